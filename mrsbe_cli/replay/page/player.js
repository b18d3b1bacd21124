// The clock: playing, stepping and the keys.

import { spelled } from "./data.js";
import { byId, onButton, setText } from "./dom.js";
import { addView, goTo, state, update } from "./state.js";

/** @typedef {import("./data.js").Playback} Schedule */

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32];
// At speed 1 a robot has about this many phases a second, but no schedule ends in a blink.
const PHASES_A_SECOND = 3;
const LEAST_SECONDS = 8;

export class Player {
  #schedule;
  #events;
  #ticksASecond;
  /** @type {number | null} When the last frame was drawn, while the schedule plays. */
  #lastFrame = null;

  /** @param {Schedule} schedule */
  constructor(schedule) {
    this.#schedule = schedule;
    const starts = [...schedule.routes, ...schedule.faults].flat().map(({ start }) => start);
    this.#events = [...new Set([0, ...starts, schedule.horizon])].sort((a, b) => a - b);
    const longest = schedule.routes.reduce((most, route) => Math.max(most, route.length), 0);
    this.#ticksASecond = schedule.horizon / Math.max(longest / PHASES_A_SECOND, LEAST_SECONDS);
  }

  setUp() {
    const slider = byId("time", HTMLInputElement);
    const speed = byId("speed", HTMLSelectElement);
    slider.max = `${this.#schedule.horizon}`;
    slider.addEventListener("input", () => this.#pauseAt(slider.valueAsNumber));
    speed.append(...SPEEDS.map((factor) => new Option(`${factor}\u00d7`, `${factor}`)));
    speed.addEventListener("change", () => update({ speed: Number(speed.value) }));
    onButton("play", () => this.#toggle());
    onButton("next", () => this.#step(1));
    onButton("previous", () => this.#step(-1));
    document.addEventListener("keydown", (event) => this.#onKey(event));
    addView(() => {
      const { unit, horizon } = this.#schedule;
      slider.valueAsNumber = Math.floor(state.time);
      if (speed.value !== `${state.speed}`) speed.value = `${state.speed}`;
      setText(byId("play", HTMLButtonElement), state.isPlaying ? "Pause" : "Play");
      setText(
        byId("clock", HTMLOutputElement),
        `${unit} ${spelled(state.time)} of ${spelled(horizon)}`,
      );
    });
  }

  /** @param {number} time */
  #pauseAt(time) {
    goTo(time, { isPlaying: false });
  }

  #toggle() {
    if (state.isPlaying) {
      this.#pauseAt(Math.floor(state.time));
      return;
    }
    goTo(state.time < this.#schedule.horizon ? state.time : 0, { isPlaying: true, entry: null });
    if (this.#lastFrame === null) {
      this.#lastFrame = performance.now();
      requestAnimationFrame((now) => this.#frame(now));
    }
  }

  /** @param {number} now */
  #frame(now) {
    // A hidden tab gets no frames, and should go on where it was.
    const seconds = Math.min(Math.max(now - (this.#lastFrame ?? now), 0) / 1000, 0.25);
    this.#lastFrame = state.isPlaying ? now : null;
    if (!state.isPlaying) return;
    const time = state.time + seconds * state.speed * this.#ticksASecond;
    goTo(time, { isPlaying: time < this.#schedule.horizon });
    requestAnimationFrame((next) => this.#frame(next));
  }

  /** @param {1 | -1} way */
  #step(way) {
    const later = this.#events.find((time) => time > state.time);
    const earlier = this.#events.findLast((time) => time < state.time);
    this.#pauseAt((way > 0 ? later : earlier) ?? state.time);
  }

  /** @param {1 | -1} way */
  #changeSpeed(way) {
    update({ speed: SPEEDS[SPEEDS.indexOf(state.speed) + way] ?? state.speed });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key, target, shiftKey } = event;
    // The list of speeds keeps its up and down arrows, and a label has no spaces.
    const isTaken =
      (key !== " " && target === byId("label", HTMLInputElement)) ||
      (key === " " && target instanceof HTMLButtonElement);
    if (isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const stride = Math.ceil((state.window[1] - state.window[0]) / 100);
    /** @type {Record<string, () => void>} */
    const actions = {
      " ": () => this.#toggle(),
      ArrowRight: () => (shiftKey ? this.#pauseAt(Math.floor(state.time) + stride) : this.#step(1)),
      ArrowLeft: () => (shiftKey ? this.#pauseAt(Math.floor(state.time) - stride) : this.#step(-1)),
      Home: () => this.#pauseAt(0),
      End: () => this.#pauseAt(this.#schedule.horizon),
      "+": () => this.#changeSpeed(1),
      "=": () => this.#changeSpeed(1),
      "-": () => this.#changeSpeed(-1),
    };
    if (Object.hasOwn(actions, key)) {
      event.preventDefault();
      actions[key]();
    }
  }
}
