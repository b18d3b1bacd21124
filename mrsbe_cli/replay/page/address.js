// The moment and the chosen entry in the page's address, as `#t=16900&entry=3`, so that they can
// be shared and returned to.

import { data, playback } from "./data.js";
import { bringIntoView, choiceOf, entries, findingAt } from "./entries.js";
import { addView, goTo, state } from "./state.js";

/** @typedef {import("./entries.js").Entry} Entry */

const REST_MILLISECONDS = 150;
// As the clock prints a time, or with the spaces or underscores of other habits.
const THOUSANDS = /^\d{1,3}([,_\s]\d{3})+$/;

const firstMoment = playback?.opening ?? 0;
let addressTimer = 0;

/** Gives the entry of a page with no address, unless `--node` has chosen something else. */
function openingEntry() {
  return data.chosen ? null : (findingAt(firstMoment) ?? findingAt(undefined));
}

function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = fields.get("t")?.trim() || `${firstMoment}`;
  const typed = Number(THOUSANDS.test(text) ? text.replace(/\D/g, "") : text);
  const time = Number.isFinite(typed) ? typed : state.time;
  // The number may be that of an earlier run's page, so it counts only if the time fits.
  const named = entries[Number(fields.get("entry")) - 1];
  const fits = named && (named.time ?? time) === time;
  let entry = fits ? named : null;
  if (!location.hash) entry = openingEntry();
  goTo(time, { ...choiceOf(entry), isPlaying: false });
  if (entry) bringIntoView(entry, Boolean(fits));
}

function addressOfState() {
  const entry = state.entry ? `&entry=${entries.indexOf(state.entry) + 1}` : "";
  return `#t=${Math.floor(state.time)}${entry}`;
}

/** @param {"pushState" | "replaceState"} how */
function writeAddress(how) {
  clearTimeout(addressTimer);
  const isAsOpened =
    state.time === firstMoment && (state.entry ?? openingEntry()) === openingEntry();
  if (!location.hash && isAsOpened) return;
  try {
    history[how](null, "", addressOfState());
  } catch {
    // A frame that was filled through `srcdoc`, as in Jupyter, has no address to change.
  }
}

/**
 * Chooses an entry and goes to its moment, so that the browser's Back button returns from it.
 * @param {Entry} entry
 */
export function jumpTo(entry) {
  const before = addressOfState();
  writeAddress("replaceState");
  goTo(entry.time ?? Math.floor(state.time), { ...choiceOf(entry), isPlaying: false });
  if (addressOfState() !== before) writeAddress("pushState");
  bringIntoView(entry, true);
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
