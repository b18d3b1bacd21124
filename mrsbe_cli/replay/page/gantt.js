// The Gantt chart: a row a robot, on the map's clock and in its colours.

import { colourOf, phaseIndex, phaseOf, robots, spelled } from "./data.js";
import { ALARM, byId, followPointer, freshPen, INK, make, onButton } from "./dom.js";
import { drawCross, legendEntry } from "./marks.js";
import { addView, goTo, markedRobots, state, update, windowFrom } from "./state.js";

/** @typedef {import("./data.js").Playback} Playback */

const LEFT = 64;
const RIGHT = 36;
const AXIS = 22;
const CHAIN = "#5b21b6";
const ROW = Math.max(Math.min(30, 200 / robots.length), 1);

const ganttCanvas = byId("gantt", HTMLCanvasElement);

function pixelsATick() {
  return (ganttCanvas.clientWidth - LEFT - RIGHT) / (state.window[1] - state.window[0]);
}

/** @param {number} x */
function timeAt(x) {
  const [first, last] = state.window;
  return Math.min(Math.max(first + (x - LEFT) / pixelsATick(), first), last);
}

/** Makes the hatching of a wait, which sets it apart from work without any colour. */
function hatching() {
  const tile = document.createElement("canvas");
  const pen = freshPen(tile, 6, 6);
  pen.strokeStyle = "#666";
  pen.stroke(new Path2D("M-1 1L1 -1M0 6L6 0M5 7L7 5"));
  return pen.createPattern(tile, "repeat") ?? "#aaa";
}

const WAIT_FILL = hatching();

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Playback} schedule
 * @param {number} robot
 * @param {(time: number) => number} xOf
 */
function drawRow(pen, schedule, robot, xOf) {
  const route = schedule.routes[robot];
  const top = robot * ROW;
  const [first, last] = state.window.map((time) => phaseIndex(route, time));
  let chosen = null;
  for (let index = first; index <= last; index++) {
    const { kind, start, head, node } = route[index];
    const left = xOf(start);
    const width = xOf(route[index + 1]?.start ?? schedule.horizon) - left;
    if (kind === "work") {
      pen.fillStyle = colourOf(robot);
      pen.fillRect(left, top + 0.12 * ROW, width > 8 ? width - 1 : width + 1, 0.76 * ROW);
      if (state.nodes.includes(head)) chosen = [left, width];
      const labelWidth = 7 * node.length + 4;
      if (width > labelWidth + 2 && ROW >= 14) {
        pen.fillStyle = "white";
        pen.fillRect(left + (width - labelWidth) / 2, top + ROW / 2 - 6, labelWidth, 12);
        pen.fillStyle = INK;
        pen.fillText(node, left + width / 2, top + ROW / 2 + 0.5);
      }
    } else if (kind !== "rest") {
      const height = kind === "wait" ? 0.5 * ROW : 0.14 * ROW;
      pen.fillStyle = kind === "wait" ? WAIT_FILL : INK;
      pen.fillRect(left, top + (ROW - height) / 2, width, height);
    }
  }
  if (chosen) {
    pen.strokeStyle = INK;
    pen.lineWidth = 3;
    pen.strokeRect(chosen[0] - 2, top + 1.5, chosen[1] + 3, ROW - 3);
  }
}

/**
 * Frames a robot's faults, and puts a cross where each begins. Those that touch share a frame.
 * @param {CanvasRenderingContext2D} pen
 * @param {Playback} schedule
 * @param {number} robot
 * @param {(time: number) => number} xOf
 */
function drawFaults(pen, schedule, robot, xOf) {
  const [first, last] = state.window;
  /** @type {number[][]} */
  const frames = [];
  for (const { start, end } of schedule.faults[robot]) {
    const open = frames.at(-1);
    if (end < first || start > last) continue;
    if (open && xOf(start) <= open[1] + 2) open[1] = Math.max(open[1], xOf(end));
    else frames.push([xOf(start), xOf(end)]);
  }
  for (const [left, right] of frames) {
    pen.strokeStyle = ALARM;
    pen.lineWidth = 3;
    pen.strokeRect(left, robot * ROW + 2, Math.max(right - left, 2), Math.max(ROW - 4, 1));
  }
  const radius = Math.min(Math.max(ROW / 4, 4), 7);
  for (const [left] of frames) drawCross(pen, left, robot * ROW + radius, radius);
}

/**
 * Draws the chain that sets the makespan, along the foot of its robots' rows.
 * @param {CanvasRenderingContext2D} pen
 * @param {Playback} schedule
 * @param {(time: number) => number} xOf
 */
function drawChain(pen, schedule, xOf) {
  const [first, last] = state.window;
  pen.beginPath();
  for (const { robot, start, end } of schedule.chain)
    if (end >= first && start <= last)
      for (const time of [start, end]) pen.lineTo(xOf(time), (robot + 0.93) * ROW);
  for (const [colour, width] of /** @type {const} */ ([
    ["white", 5],
    [CHAIN, 3],
  ])) {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }
}

/** @param {Playback} schedule */
function showChartLegend(schedule) {
  /** @type {(text: string, height: number, fill: string | CanvasPattern) => HTMLElement} */
  const entry = (text, height, fill) => {
    const canvas = make("canvas", "");
    const pen = freshPen(canvas, 22, 22);
    pen.fillStyle = fill;
    pen.fillRect(2, 11 - height / 2, 18, height);
    return make("li", "", canvas, text);
  };
  const entries = [
    entry("work", 14, "#8c8c8c"),
    entry("travel", 3, INK),
    entry("wait", 10, WAIT_FILL),
  ];
  if (schedule.chain.length) entries.push(entry("the chain that sets the makespan", 3, CHAIN));
  if (schedule.faults.flat().length) entries.push(legendEntry("fault"));
  if (schedule.skipped.length) {
    const [task, ...others] = schedule.skipped;
    const more = others.length ? ` and ${spelled(others.length)} more` : "";
    entries.push(legendEntry("never done", `in no row: task ${task}${more}`));
  }
  byId("chart-legend", HTMLUListElement).append(...entries);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {(time: number) => number} xOf
 */
function drawAxis(pen, xOf) {
  const [first, last] = state.window;
  const least = Math.max(110 / pixelsATick(), 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
  for (let time = Math.ceil(first / step) * step; time <= last; time += step) {
    pen.fillStyle = "#ddd";
    pen.fillRect(xOf(time), 0, 1, robots.length * ROW + 3);
    pen.fillStyle = INK;
    pen.fillText(spelled(time), xOf(time), robots.length * ROW + AXIS / 2 + 1);
  }
}

/** @param {Playback} schedule */
function drawGantt(schedule) {
  const width = ganttCanvas.clientWidth;
  const pen = freshPen(ganttCanvas, width, robots.length * ROW + AXIS);
  const [first, last] = state.window;
  const scale = pixelsATick();
  /** @type {(time: number) => number} */
  const xOf = (time) => LEFT + (Math.min(Math.max(time, first), last) - first) * scale;
  for (const robot of robots.filter((one) => one === state.robot || markedRobots().includes(one))) {
    pen.fillStyle = "#fff2c2";
    pen.fillRect(0, robot * ROW, width, ROW);
  }
  drawAxis(pen, xOf);
  for (const robot of robots) {
    drawRow(pen, schedule, robot, xOf);
    pen.fillStyle = INK;
    if (robot % Math.ceil(12 / ROW) === 0)
      pen.fillText(`robot ${robot}`, LEFT / 2, (robot + 0.5) * ROW);
  }
  drawChain(pen, schedule, xOf);
  if (first <= state.time && state.time <= last) {
    pen.fillStyle = INK;
    pen.fillRect(xOf(state.time) - 1, 0, 2, robots.length * ROW + 3);
  }
  for (const robot of robots) drawFaults(pen, schedule, robot, xOf);
}

/**
 * Zooms so that one time stays where it is.
 * @param {number} factor
 * @param {number} time
 */
function zoomGantt(factor, time) {
  const [first, last] = state.window;
  update({ window: windowFrom(time - (time - first) / factor, (last - first) / factor) });
}

/** @type {(x: number, y: number) => void} */
function chooseInGantt(x, y) {
  const robot = Math.floor(y / ROW);
  if (x < LEFT && robot < robots.length) {
    update({ robot: state.robot === robot ? null : robot });
    return;
  }
  const phase = robot < robots.length ? phaseOf(robot, timeAt(x)) : null;
  const nodes = phase?.kind === "work" ? [phase.head] : state.nodes;
  goTo(Math.round(timeAt(x)), { nodes, isPlaying: false });
}

/** @param {Playback} schedule */
export function setUpGantt(schedule) {
  ganttCanvas.style.height = `${robots.length * ROW + AXIS}px`;
  showChartLegend(schedule);
  followPointer(ganttCanvas, {
    click: chooseInGantt,
    drag: (x, dx, _, hasShift) => {
      const [first, last] = state.window;
      if (hasShift) update({ window: windowFrom(first - dx / pixelsATick(), last - first) });
      else update({ time: Math.round(timeAt(x)), isPlaying: false });
    },
    zoom: (factor, x) => zoomGantt(factor, timeAt(x)),
  });
  onButton("gantt-in", () => zoomGantt(2, state.time));
  onButton("gantt-out", () => zoomGantt(0.5, state.time));
  onButton("gantt-fit", () => update({ window: [0, schedule.horizon] }));
  new ResizeObserver(() => drawGantt(schedule)).observe(ganttCanvas);
  addView(() => drawGantt(schedule));
}
