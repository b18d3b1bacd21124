// The map: tasks, robots, and who waits for whom.

import { barredNodes, barredTasks } from "./conflicts.js";
import {
  cell,
  colourOf,
  enabledBy,
  faultsOf,
  firstTask,
  nextWorkOf,
  phaseIndex,
  phaseOf,
  playback,
  robots,
  statusOf,
  tasks,
  visits,
} from "./data.js";
import { byId, followPointer, freshPen, INK, onButton } from "./dom.js";
import { drawLabels, placeRings } from "./labels.js";
import { drawArrow, drawClash, drawRobot, legendEntry, MARKS, ROBOT_RADIUS } from "./marks.js";
import { addView, markedRobots, state, update } from "./state.js";
import { Viewport } from "./viewport.js";

// A robot that waits on a move stops short of its head, which it has not entered.
const SHORT_OF_THE_HEAD = 0.8;
const MOST_ROBOTS_NAMED = 24;
const TRAIL_PHASES = 14;
const PAN_KEYS = new Map([
  ["ArrowLeft", [40, 0]],
  ["ArrowRight", [-40, 0]],
  ["ArrowUp", [0, 40]],
  ["ArrowDown", [0, -40]],
]);

const mapCanvas = byId("map", HTMLCanvasElement);
const viewport = new Viewport();
/** @type {number[][]} Where each robot's ring was last drawn. */
let rings = [];

/** @param {number} robot */
function robotPoint(robot) {
  if (!playback) return viewport.pointOf(2 * robot);
  const route = playback.routes[robot];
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

/** Lists the nodes that the chosen robot bars from the chosen ones, or else those barred to it. */
function shadedNodes() {
  const { robot, nodes } = state;
  if (robot === null) return [];
  if (!nodes.length) return playback ? barredTasks(robot, state.time) : [];
  if (!nodes.every((node) => visits(robot, node))) return [];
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
    if (!playback && state.robot !== null) mark = reach.has(task) ? "in reach" : "not yet enabled";
    const robot = playback?.tasks[task - firstTask].visit?.robot ?? state.robot ?? 0;
    MARKS[mark](pen, points[task][0], points[task][1], size, colourOf(robot));
  }
}

/**
 * Draws each robot's last few moves and its present one.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 */
function drawTrails(pen, points) {
  playback?.routes.forEach((route, robot) => {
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
 * Draws the chosen robot's whole route, dotted where it is still to come, and marks its next task.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {number} size
 */
function drawChosenRoute(pen, points, size) {
  if (!playback || state.robot === null) return;
  const route = playback.routes[state.robot];
  const now = phaseIndex(route, state.time);
  pen.strokeStyle = colourOf(state.robot);
  pen.lineWidth = 2;
  for (const part of [route.slice(0, now + 1), route.slice(now)]) {
    pen.beginPath();
    for (const { head } of part) pen.lineTo(points[head][0], points[head][1]);
    pen.stroke();
    pen.setLineDash([3, 4]);
  }
  pen.setLineDash([]);
  const next = nextWorkOf(state.robot, state.time);
  if (next) MARKS["next task"](pen, points[next.head][0], points[next.head][1], size, INK);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points Where each robot is.
 */
function drawRobots(pen, points) {
  const phases = robots.map((robot) => phaseOf(robot, state.time));
  const faults = robots.map((robot) => faultsOf(robot, state.time));
  phases.forEach(({ by }, robot) => {
    pen.beginPath();
    for (const [x, y] of [points[robot], rings[robot]]) pen.lineTo(x, y);
    pen.strokeStyle = colourOf(robot);
    pen.lineWidth = 3;
    pen.stroke();
    if (by !== null && by !== robot) drawArrow(pen, rings[robot], rings[by], ROBOT_RADIUS + 3);
    for (const { other } of faults[robot])
      if (other !== null && other > robot) drawClash(pen, rings[robot], rings[other]);
  });
  phases.forEach(({ kind }, robot) => {
    drawRobot(pen, rings[robot], robot, colourOf(robot), {
      isWaiting: kind === "wait",
      isMarked: state.robot === robot || markedRobots().includes(robot),
      isAtFault: faults[robot].length > 0,
    });
  });
}

/** Lists the tasks that the panel names just now, which must stay in sight and have a label. */
function namedTasks() {
  const phases = robots.slice(0, MOST_ROBOTS_NAMED).map((robot) => phaseOf(robot, state.time));
  const next = state.robot === null ? undefined : nextWorkOf(state.robot, state.time);
  const nodes = [
    ...state.nodes,
    ...(next ? [next.head] : []),
    ...phases.flatMap(({ tail, head, named }) => [tail, head, ...named]),
    ...(playback?.skipped.slice(0, MOST_ROBOTS_NAMED) ?? []),
  ];
  return [...new Set(nodes)].filter((node) => node >= firstTask || state.nodes.includes(node));
}

/** @param {number} robot */
function endsWhereItStarts(robot) {
  return [cell.x, cell.y].every((axis) => axis[2 * robot] === axis[2 * robot + 1]);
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
  drawChosenRoute(pen, points, size);
  for (const robot of robots) {
    const marks = endsWhereItStarts(robot) ? ["start and terminal"] : ["start", "terminal"];
    for (const [end, mark] of marks.entries()) drawAll(mark, [2 * robot + end], colourOf(robot));
  }
  drawTasks(pen, points, size);
  if (state.nodes.length) {
    drawAll("its enablers", cell.enablers[state.nodes[state.nodes.length - 1]]);
    drawAll("it enables", enabledBy(state.nodes[0]));
    drawAll("chosen", state.nodes);
  }
  drawAll("never done", playback?.skipped ?? []);
  const [named, robotPoints] = [namedTasks(), robots.map(robotPoint)];
  rings = placeRings(
    robotPoints,
    named.map((node) => points[node]),
    viewport,
  );
  drawRobots(pen, robotPoints);
  drawLabels(pen, points, { visible, named, rings }, size);
}

/** Lists the nodes of what was chosen last: a task, or the places of a finding's robots. */
function chosenNodes() {
  if (state.nodes.length) return state.nodes;
  const phases = markedRobots().map((robot) => phaseOf(robot, state.time));
  return phases.flatMap(({ tail, head }) => [head, tail]);
}

/** Brings each new choice into view. Otherwise the map stays where the person has put it. */
function followChoices() {
  let { nodes, entry } = state;
  addView(() => {
    const isNew = nodes !== state.nodes || (entry !== state.entry && markedRobots().length > 0);
    ({ nodes, entry } = state);
    if (isNew) viewport.reveal(chosenNodes());
  });
}

/** @param {number} factor Zooms around the choice, so that it stays in view. */
function zoomOnChoice(factor) {
  const first = chosenNodes().slice(0, 1);
  viewport.reveal(first);
  const [x, y] = first.length ? viewport.pointOf(first[0]) : [];
  viewport.zoomBy(factor, x, y);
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
  const faults = playback?.faults.flat() ?? [];
  const states = [
    ...(faults.length ? ["fault"] : []),
    ...(faults.some(({ other }) => other !== null) ? ["collides with"] : []),
    ...(playback?.skipped.length ? ["never done"] : []),
    ...["done", "in work", "enabled", "not yet enabled", "next task", "waits for"],
  ].map((mark) => legendEntry(mark));
  const reach = [
    legendEntry("in reach", "in the chosen robot's reach"),
    legendEntry("not yet enabled", "out of it"),
  ];
  const barred = ["the chosen", "another"].map((whom) =>
    legendEntry("barred", `barred to ${whom} robot`),
  );
  addView(() => {
    barred[0].hidden = !playback || state.nodes.length > 0;
    barred[1].hidden = !barred[0].hidden;
  });
  const always = [
    ...(robots.some(endsWhereItStarts) ? ["start and terminal"] : []),
    ...(robots.every(endsWhereItStarts) ? [] : ["start", "terminal"]),
    ...["its enablers", "it enables"],
  ].map((mark) => legendEntry(mark));
  byId("legend", HTMLUListElement).append(...(playback ? states : reach), ...barred, ...always);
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
  onButton("map-in", () => redrawAfter(() => zoomOnChoice(1.6)));
  onButton("map-out", () => redrawAfter(() => zoomOnChoice(1 / 1.6)));
  onButton("map-fit", () => redrawAfter(() => viewport.fit([])));
  drawMap();
  viewport.fit(playback?.focus ?? []);
  new ResizeObserver(drawMap).observe(mapCanvas);
  followChoices();
  addView(drawMap);
}
