// What the person has chosen. Every view is drawn from this alone.

import { data, playback } from "./data.js";

export const state = {
  time: playback?.opening ?? 0,
  isPlaying: false,
  speed: 1,
  /** @type {number[]} The chosen node, or the two ends of a move. */
  nodes: data.chosen?.nodes ?? [],
  /** @type {number | null} */
  robot: data.chosen?.robot ?? null,
  /** @type {import("./entries.js").Entry | null} The chosen finding or wait. */
  entry: null,
  /** The part of the time that the chart shows. */
  window: playback?.window ?? [0, 1],
};

/** @type {(() => void)[]} */
const views = [];

/** @param {() => void} draw Is called after every change. */
export function addView(draw) {
  views.push(draw);
}

/** @param {Partial<typeof state>} changes */
export function update(changes = {}) {
  Object.assign(state, changes);
  const hasLeftEntry = (state.entry?.time ?? state.time) !== state.time;
  if (hasLeftEntry) state.entry = null;
  for (const draw of views) draw();
}

/** Gives the robots of the chosen finding or wait. */
export function markedRobots() {
  return state.entry?.robots ?? [];
}

/**
 * Gives a window of some length, moved as little as keeps it inside the schedule.
 * @param {number} start
 * @param {number} length
 */
export function windowFrom(start, length) {
  const horizon = playback?.horizon ?? 1;
  const kept = Math.min(Math.max(length, 1), horizon);
  const first = Math.min(Math.max(start, 0), horizon - kept);
  return [first, first + kept];
}

/**
 * Sets the clock, and lets the chart follow if the time has left it.
 * @param {number} wanted
 * @param {Partial<typeof state>} changes
 */
export function goTo(wanted, changes = {}) {
  const time = Math.min(Math.max(wanted, 0), playback?.horizon ?? 0);
  const [first, last] = state.window;
  const isShown = first <= time && time <= last;
  const window = isShown ? state.window : windowFrom(time - (last - first) / 5, last - first);
  update({ time, window, ...changes });
}
