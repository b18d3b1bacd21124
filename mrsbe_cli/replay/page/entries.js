// The findings and the waits: what choosing one does, and how it stays in view.

import { byId, make } from "./dom.js";
import { addView, state } from "./state.js";

/**
 * @typedef {object} Entry A finding, one moment of it, or a wait.
 * @property {HTMLElement} item What holds its button and its details.
 * @property {number | undefined} time
 * @property {number[]} robots
 * @property {number[]} nodes
 */

/** @type {Entry[]} */
export const entries = [];

/** Gives the lines of the chosen entry, for a screen on which its list is out of sight. */
export function chosenWords() {
  const item = state.entry?.item;
  if (!item) return [];
  const headline = item.matches(".part") ? [item.parentElement?.firstElementChild] : [];
  return [...headline, ...item.children].map((line) => line?.textContent ?? "");
}

/**
 * @param {Entry} entry
 * @param {boolean} mayScrollPage
 */
export function bringIntoView({ item }, mayScrollPage) {
  const lists = byId("lists", HTMLElement);
  // On a small screen the lists stand below the map, and it is the map that has to be seen.
  if (getComputedStyle(lists).overflowY === "visible") {
    if (mayScrollPage) byId("map", HTMLCanvasElement).scrollIntoView({ block: "start" });
    return;
  }
  for (const part of [item.closest("li"), item]) part?.scrollIntoView({ block: "nearest" });
}

/** @param {HTMLElement} text An entry's first line, as Python has written it. */
function entryOf(text) {
  const [[time], robots, nodes] = ["time", "robots", "tasks"].map((key) =>
    (text.dataset[key] ?? "").split(" ").filter(Boolean).map(Number),
  );
  return { item: text.parentElement ?? text, time, robots, nodes };
}

/**
 * @param {HTMLElement} text
 * @param {Entry[]} choices The entries that it stands for, of which it chooses the first.
 * @param {(entry: Entry) => void} choose
 */
function makeButton(text, choices, choose) {
  const button = make("button", "", ...text.childNodes);
  Object.assign(button.dataset, text.dataset);
  text.replaceWith(button);
  button.addEventListener("click", ({ detail }) => {
    // The first click may unfold a finding, so the second of a double click hits another entry.
    if (detail < 2) choose(choices[0]);
  });
  addView(() => {
    button.ariaPressed = `${choices.some((entry) => entry === state.entry)}`;
  });
}

/** @param {(entry: Entry) => void} choose */
export function setUpEntries(choose) {
  for (const item of document.querySelectorAll("aside li:has(> p[data-time])")) {
    const [headline, ...parts] = item.querySelectorAll("p[data-time]");
    const texts = (parts.length ? parts : [headline]).filter((p) => p instanceof HTMLElement);
    const itemEntries = texts.map(entryOf);
    entries.push(...itemEntries);
    for (const [at, text] of texts.entries()) makeButton(text, [itemEntries[at]], choose);
    if (parts.length && headline instanceof HTMLElement) makeButton(headline, itemEntries, choose);
  }
}

/**
 * Finds the first finding at a time, or the first that has no time.
 * @param {number | undefined} time
 */
export function findingAt(time) {
  return entries.find((entry) => entry.time === time && entry.item.closest("#findings")) ?? null;
}

/**
 * Gives the changes of the state that choose an entry, or none.
 * @param {Entry | null} entry
 */
export function choiceOf(entry) {
  // The nodes are copied, so that the map takes the same choice for a new one.
  if (entry) return { entry, nodes: [...entry.nodes] };
  return { entry, nodes: state.entry?.nodes.length ? [] : state.nodes };
}
