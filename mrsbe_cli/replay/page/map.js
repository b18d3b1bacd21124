// The map: tasks, robots, and who waits for whom.

import { barredNodes, barredTasks } from "./conflicts.js";
import {
  cell,
  colourOf,
  enabledBy,
  firstTask,
  phaseIndex,
  phaseOf,
  robots,
  statusOf,
  story,
  tasks,
} from "./data.js";
import { byId, followPointer, freshPen, INK, onButton } from "./dom.js";
import { drawArrow, drawRobot, legendEntry, MARKS, ROBOT_RADIUS } from "./marks.js";
import { addView, state, update } from "./state.js";
import { Viewport } from "./viewport.js";

// A robot that waits on a move stops short of its head, which it has not entered.
const SHORT_OF_THE_HEAD = 0.8;
const MOST_LABELS = 260;
const LABEL_CELL = 8;
const TRAIL_PHASES = 14;
const PAN_KEYS = new Map([
  ["ArrowLeft", [40, 0]],
  ["ArrowRight", [-40, 0]],
  ["ArrowUp", [0, 40]],
  ["ArrowDown", [0, -40]],
]);

const mapCanvas = byId("map", HTMLCanvasElement);
export const viewport = new Viewport();
/** @type {number[][]} Where each robot's ring was last drawn. */
let rings = [];

/** @param {number} robot */
function robotPoint(robot) {
  if (!story) return viewport.pointOf(2 * robot);
  const route = story.routes[robot];
  const index = phaseIndex(route, state.time);
  const [phase, next] = [route[index], route[index + 1]];
  let share = SHORT_OF_THE_HEAD;
  if (phase.kind === "travel" && next) {
    const whole = next.node === phase.node ? SHORT_OF_THE_HEAD : 1;
    share = (whole * (state.time - phase.start)) / (next.start - phase.start);
  }
  const [tail, head] = [viewport.pointOf(phase.tail), viewport.pointOf(phase.head)];
  return tail.map((from, axis) => from + share * (head[axis] - from));
}

/**
 * Puts each robot's ring beside its place, where it hides neither its task nor another ring.
 * @param {number[][]} points
 */
function placeRings(points) {
  /** @type {number[][]} */
  const placed = [];
  for (const [x, y] of points) {
    let ring = [x, y];
    for (let tries = 0; tries < 40; tries++) {
      const angle = -Math.PI / 3 + tries;
      const distance = 24 + 2.2 * tries;
      ring = [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
      const isFree = placed
        .slice(-40)
        .every(([a, b]) => Math.hypot(a - ring[0], b - ring[1]) > 2.4 * ROBOT_RADIUS);
      if (isFree) break;
    }
    placed.push(ring);
  }
  return placed;
}

/** Lists the nodes to shade: those barred to the chosen robot, or by it to the others. */
function shadedNodes() {
  const { robot, nodes } = state;
  if (robot === null) return [];
  if (story) return barredTasks(robot, state.time);
  return [...new Set(robots.flatMap((other) => barredNodes(robot, nodes, other)))];
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {number} size
 */
function drawTasks(pen, points, size) {
  const reach = new Set(state.robot === null ? [] : cell.reach[state.robot]);
  for (const task of tasks) {
    if (!viewport.shows(points[task])) continue;
    let mark = /** @type {string} */ (statusOf(task, state.time));
    if (!story && state.robot !== null) mark = reach.has(task) ? "in reach" : "not yet enabled";
    const robot = story?.tasks[task - firstTask].visit?.robot ?? state.robot ?? 0;
    MARKS[mark](pen, points[task][0], points[task][1], size, colourOf(robot));
  }
}

/**
 * Draws each robot's last few moves and its present one.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 */
function drawTrails(pen, points) {
  story?.routes.forEach((route, robot) => {
    const now = phaseIndex(route, state.time);
    pen.strokeStyle = colourOf(robot);
    pen.lineWidth = 2;
    for (let index = Math.max(0, now - TRAIL_PHASES); index <= now; index++) {
      pen.globalAlpha = 0.8 * (1 - (now - index) / (TRAIL_PHASES + 1));
      pen.beginPath();
      for (const end of [route[index].tail, route[index].head])
        pen.lineTo(points[end][0], points[end][1]);
      pen.stroke();
    }
  });
  pen.globalAlpha = 1;
}

/**
 * Labels the tasks that have room for it, and the chosen ones always.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {number[]} visible
 * @param {number} size
 */
function drawLabels(pen, points, visible, size) {
  /** @type {(x: number, y: number) => string} */
  const cellAt = (x, y) => `${Math.round(x / LABEL_CELL)},${Math.round(y / LABEL_CELL)}`;
  const taken = new Set(visible.map((task) => cellAt(points[task][0], points[task][1])));
  pen.strokeStyle = "white";
  pen.lineWidth = 3;
  pen.fillStyle = INK;
  for (const task of new Set([...state.nodes, ...(visible.length <= MOST_LABELS ? visible : [])])) {
    const [x, y] = points[task];
    const isChosen = state.nodes.includes(task);
    const half = 3.3 * `${task}`.length;
    const away = size + half + (isChosen ? 9 : 4);
    // A label beyond a close neighbour would be read as that neighbour's.
    const close = visible.filter(
      (other) => Math.hypot(points[other][0] - x, points[other][1] - y) < away,
    );
    const sides = [
      [away, 0],
      [-away, 0],
      [0, size + 9],
      [0, -size - 9],
    ]
      .filter(([dx, dy]) =>
        close.every((other) => dx * (points[other][0] - x) + dy * (points[other][1] - y) <= away),
      )
      .map(([dx, dy]) => [x + dx, y + dy]);
    /** @type {(side: number[]) => string[]} */
    const cellsOf = ([a, b]) =>
      [a - half + 2, a, a + half - 2].flatMap((c) => [cellAt(c, b - 3), cellAt(c, b + 3)]);
    const own = close.map((other) => cellAt(points[other][0], points[other][1]));
    const free = sides.find(
      (side) => !cellsOf(side).some((key) => taken.has(key) && !own.includes(key)),
    );
    const side = free ?? (isChosen ? [x + away, y] : null);
    if (!side) continue;
    for (const key of cellsOf(side)) taken.add(key);
    pen.strokeText(`${task}`, side[0], side[1]);
    pen.fillText(`${task}`, side[0], side[1]);
  }
}

/** @param {CanvasRenderingContext2D} pen */
function drawRobots(pen) {
  const points = robots.map(robotPoint);
  const phases = robots.map((robot) => phaseOf(robot, state.time));
  rings = placeRings(points);
  phases.forEach(({ by }, robot) => {
    pen.beginPath();
    for (const [x, y] of [points[robot], rings[robot]]) pen.lineTo(x, y);
    pen.strokeStyle = colourOf(robot);
    pen.lineWidth = 3;
    pen.stroke();
    if (by !== null && by !== robot) drawArrow(pen, rings[robot], rings[by], ROBOT_RADIUS + 3);
  });
  phases.forEach(({ kind }, robot) => {
    const isMarked = state.robot === robot || state.marked.includes(robot);
    drawRobot(pen, rings[robot], robot, colourOf(robot), { isWaiting: kind === "wait", isMarked });
  });
}

function drawMap() {
  viewport.width = mapCanvas.clientWidth;
  viewport.height = mapCanvas.clientHeight;
  const pen = freshPen(mapCanvas, viewport.width, viewport.height);
  const points = cell.x.map((_, node) => viewport.pointOf(node));
  const visible = tasks.filter((task) => viewport.shows(points[task]));
  const size = Math.min(
    Math.max(Math.sqrt((viewport.width * viewport.height) / visible.length) / 11, 2),
    5,
  );
  /** @type {(mark: string, nodes: number[], colour?: string) => void} */
  const drawAll = (mark, nodes, colour = INK) => {
    for (const node of nodes) MARKS[mark](pen, points[node][0], points[node][1], size, colour);
  };
  drawAll("barred", shadedNodes());
  drawTrails(pen, points);
  for (const robot of robots) {
    drawAll("start", [2 * robot], colourOf(robot));
    drawAll("terminal", [2 * robot + 1], colourOf(robot));
  }
  drawTasks(pen, points, size);
  if (state.nodes.length) {
    drawAll("its enablers", cell.enablers[state.nodes[state.nodes.length - 1]]);
    drawAll("it enables", enabledBy(state.nodes[0]));
    drawAll("chosen", state.nodes);
  }
  drawLabels(pen, points, visible, size);
  drawRobots(pen);
}

/** @type {(x: number, y: number) => void} */
function chooseOnMap(x, y) {
  /** @type {(point: number[]) => number} */
  const distance = ([a, b]) => Math.hypot(a - x, b - y);
  const robot = rings.findIndex((ring) => distance(ring) <= ROBOT_RADIUS + 2);
  if (robot >= 0) {
    update({ robot: state.robot === robot ? null : robot });
    return;
  }
  const near = tasks
    .map((task) => [distance(viewport.pointOf(task)), task])
    .filter(([away]) => away < 14);
  near.sort((first, second) => first[0] - second[0]);
  update({ nodes: near.slice(0, 1).map(([, task]) => task) });
}

function showLegend() {
  const states = ["done", "in work", "enabled", "not yet enabled", "waits for"].map((mark) =>
    legendEntry(mark),
  );
  const reach = [
    legendEntry("in reach", "in the chosen robot's reach"),
    legendEntry("not yet enabled", "out of it"),
  ];
  const barred = legendEntry(
    "barred",
    story ? "barred to the chosen robot" : "barred to another robot",
  );
  const always = ["start", "terminal", "its enablers", "it enables"].map((mark) =>
    legendEntry(mark),
  );
  byId("legend", HTMLUListElement).append(...(story ? states : reach), barred, ...always);
}

export function setUpMap() {
  showLegend();
  /** @type {(change: () => void) => void} */
  const redrawAfter = (change) => {
    change();
    drawMap();
  };
  followPointer(mapCanvas, {
    click: chooseOnMap,
    drag: (_, dx, dy) => redrawAfter(() => viewport.pan(dx, dy)),
    zoom: (factor, x, y) => redrawAfter(() => viewport.zoomBy(factor, x, y)),
  });
  let isReachedByTab = false;
  mapCanvas.addEventListener("focus", () => {
    isReachedByTab = mapCanvas.matches(":focus-visible");
  });
  mapCanvas.addEventListener("keydown", (event) => {
    const way = PAN_KEYS.get(event.key);
    // After a click the arrows still step through time; they pan only once Tab has led here.
    if (!way || !isReachedByTab) return;
    event.preventDefault();
    redrawAfter(() => viewport.pan(way[0], way[1]));
  });
  onButton("map-in", () => redrawAfter(() => viewport.zoomBy(1.6)));
  onButton("map-out", () => redrawAfter(() => viewport.zoomBy(1 / 1.6)));
  onButton("map-fit", () => redrawAfter(() => viewport.fit([])));
  drawMap();
  viewport.fit(story?.focus ?? []);
  new ResizeObserver(drawMap).observe(mapCanvas);
  addView(drawMap);
}
