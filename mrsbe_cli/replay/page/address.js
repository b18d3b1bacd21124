// The moment in the page's address, as `#t=16900`, so that it can be shared and returned to.

import { story } from "./data.js";
import { addView, goTo, state } from "./state.js";

const REST_MILLISECONDS = 150;
// As the clock prints a time, or with the spaces or underscores of other habits.
const THOUSANDS = /^\d{1,3}([,_\s]\d{3})+$/;

const firstMoment = story?.opening ?? 0;
let addressTimer = 0;

function readAddress() {
  const text = new URLSearchParams(location.hash.slice(1)).get("t")?.trim() || `${firstMoment}`;
  const time = Number(THOUSANDS.test(text) ? text.replace(/\D/g, "") : text);
  if (Number.isFinite(time)) goTo(time, { isPlaying: false, marked: [] });
}

/** @param {"pushState" | "replaceState"} how */
function writeAddress(how) {
  clearTimeout(addressTimer);
  if (!location.hash && state.time === firstMoment) return;
  try {
    history[how](null, "", `#t=${Math.floor(state.time)}`);
  } catch {
    // A frame that was filled through `srcdoc`, as in Jupyter, has no address to change.
  }
}

/**
 * Goes to a moment, so that the browser's Back button returns from it.
 * @param {number} time
 * @param {Partial<typeof state>} changes
 */
export function jumpTo(time, changes) {
  const isElsewhere = Math.floor(state.time) !== time;
  writeAddress("replaceState");
  goTo(time, { ...changes, isPlaying: false });
  if (isElsewhere) writeAddress("pushState");
}

export function setUpAddress() {
  window.addEventListener("popstate", () => clearTimeout(addressTimer));
  window.addEventListener("hashchange", readAddress);
  readAddress();
  // It waits until the clock rests, since browsers limit how often the address may change.
  addView(() => {
    clearTimeout(addressTimer);
    if (!state.isPlaying)
      addressTimer = window.setTimeout(() => writeAddress("replaceState"), REST_MILLISECONDS);
  });
}
