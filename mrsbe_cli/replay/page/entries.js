// The findings and the waits: what choosing one does, and how it stays in view.

import { jumpTo } from "./address.js";
import { data } from "./data.js";
import { byId, make } from "./dom.js";
import { addView, state, update } from "./state.js";

/**
 * @typedef {object} Entry A finding, one moment of it, or a wait.
 * @property {HTMLElement} item What holds its button and its details.
 * @property {number | undefined} time
 * @property {number[]} marked Its robots. This very array in the state means that it is chosen.
 * @property {number[]} nodes
 */

/** @type {Entry[]} */
const entries = [];

/** Gives the lines of the chosen entry, for a screen on which its list is out of sight. */
export function chosenWords() {
  const item = entries.find(({ marked }) => marked === state.marked)?.item;
  if (!item) return [];
  const headline = item.matches(".part") ? [item.parentElement?.firstElementChild] : [];
  return [...headline, ...item.children].map((line) => line?.textContent ?? "");
}

/** @param {Entry} entry */
function bringIntoView({ item }) {
  const lists = byId("lists", HTMLElement);
  // On a small screen the lists stand below the map, and it is the map that has to be seen.
  if (getComputedStyle(lists).overflowY === "visible") {
    byId("map", HTMLCanvasElement).scrollIntoView({ block: "start" });
    return;
  }
  for (const part of [item.closest("li"), item]) part?.scrollIntoView({ block: "nearest" });
}

/** @param {HTMLElement} text An entry's first line, as Python has written it. */
function entryOf(text) {
  const [[time], marked, nodes] = ["time", "robots", "tasks"].map((key) =>
    (text.dataset[key] ?? "").split(" ").filter(Boolean).map(Number),
  );
  return { item: text.parentElement ?? text, time, marked, nodes };
}

/**
 * @param {HTMLElement} text
 * @param {Entry[]} own The entries that it stands for, of which it chooses the first.
 */
function makeButton(text, own) {
  const button = make("button", "", ...text.childNodes);
  Object.assign(button.dataset, text.dataset);
  text.replaceWith(button);
  button.addEventListener("click", () => {
    const { time, marked, nodes } = own[0];
    // The nodes are copied, so that the map takes the same choice for a new one.
    jumpTo(time ?? Math.floor(state.time), { marked, nodes: [...nodes] });
    bringIntoView(own[0]);
  });
  addView(() => {
    button.ariaPressed = `${own.some(({ marked }) => marked === state.marked)}`;
  });
}

export function setUpEntries() {
  for (const item of document.querySelectorAll("aside li:has(> p[data-time])")) {
    const [headline, ...parts] = item.querySelectorAll("p[data-time]");
    const texts = (parts.length ? parts : [headline]).filter((p) => p instanceof HTMLElement);
    const own = texts.map(entryOf);
    entries.push(...own);
    for (const [at, text] of texts.entries()) makeButton(text, [own[at]]);
    if (parts.length && headline instanceof HTMLElement) makeButton(headline, own);
  }
}

/** Chooses the finding that the page opens on, unless `--node` has chosen something else. */
export function chooseOpeningFinding() {
  const findings = entries.filter(({ item }) => item.closest("#findings"));
  const timeless = location.hash ? undefined : findings.find(({ time }) => time === undefined);
  const first = findings.find(({ time }) => time === state.time) ?? timeless;
  if (first && !data.chosen) update({ marked: first.marked, nodes: first.nodes });
}
