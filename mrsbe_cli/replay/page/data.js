// What Python has worked out, and look-ups in it. Nothing here decides a verdict or a cause.

/**
 * @typedef {object} Cell The instance. Arrays are by label, and `reach` is by robot.
 * @property {number[]} x
 * @property {number[]} y
 * @property {string[]} times
 * @property {number[][]} reach
 * @property {number[][]} enablers
 * @property {{pairs: number[][], bits: string} | null} collisions Null if they were left out.
 *
 * @typedef {object} Phase What a robot does from `start` until its next phase.
 * @property {number} start
 * @property {"work" | "travel" | "wait" | "rest"} kind
 * @property {string} text
 * @property {string} source The line of the instance behind a wait.
 * @property {number | null} by The robot that it waits for.
 * @property {number[]} named The V nodes besides its own that the text names.
 * @property {string} node The V node or IV that it holds.
 * @property {number} tail
 * @property {number} head
 *
 * @typedef {object} Task
 * @property {number | null} enabled When its first enabler is left, if ever.
 * @property {{robot: number, start: number, done: number} | null} visit
 *
 * @typedef {object} Fault What is wrong with a robot from `start` up to `end`.
 * @property {number} start
 * @property {number} end
 * @property {string} rule
 * @property {string} text
 * @property {number | null} other The robot that it collides with.
 *
 * @typedef {object} Playback The schedule.
 * @property {string} unit "time", or "step" for faulty routes that have no times.
 * @property {number} horizon
 * @property {number[]} window The first window of time.
 * @property {number[]} focus The nodes that are held in it, unless it is the whole.
 * @property {Phase[][]} routes By robot.
 * @property {Task[]} tasks From the first task on.
 * @property {Fault[][]} faults By robot, in order of time.
 * @property {number[]} skipped The tasks that no robot does.
 * @property {{robot: number, start: number, end: number}[]} chain What sets the makespan.
 * @property {number} opening The time that the page opens at, unless its address has one.
 *
 * @typedef {object} Data
 * @property {string[]} colours
 * @property {Cell} cell
 * @property {Playback | null} playback
 * @property {{nodes: number[], robot: number} | null} chosen
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
export const { cell, playback } = data;
export const robots = cell.reach.map((_, robot) => robot);
export const firstTask = 2 * robots.length;
export const tasks = cell.x.map((_, node) => node).slice(firstTask);

/** @param {number} robot */
export function colourOf(robot) {
  return data.colours[robot % data.colours.length];
}

/** @param {number} number */
export function spelled(number) {
  return Math.floor(number).toLocaleString("en-US");
}

/** @param {number} node */
export function nameOf(node) {
  if (node >= firstTask) return `task ${node}`;
  return `robot ${Math.floor(node / 2)}'s ${node % 2 ? "terminal" : "start"} (node ${node})`;
}

/**
 * Whether a V node is a robot's start, its terminal or in its reach.
 * @param {number} robot
 * @param {number} node
 */
export function visits(robot, node) {
  return node < firstTask ? node >> 1 === robot : cell.reach[robot].includes(node);
}

/**
 * Finds the last phase that has begun, so a step that starts at this very time has been taken.
 * @param {Phase[]} route
 * @param {number} time
 */
export function phaseIndex(route, time) {
  let low = 0;
  let high = route.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (route[middle].start <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Gives what a robot does at a time. Without a schedule it is on its start.
 * @param {number} robot
 * @param {number} time
 * @returns {Phase}
 */
export function phaseOf(robot, time) {
  if (playback) return playback.routes[robot][phaseIndex(playback.routes[robot], time)];
  const text = `reaches ${spelled(cell.reach[robot].length)} of the tasks`;
  const start = 2 * robot;
  return {
    start: 0,
    kind: "rest",
    text,
    source: "",
    by: null,
    named: [],
    node: `${start}`,
    tail: start,
    head: start,
  };
}

/**
 * Lists a robot's faults at a time, the latest first. One of no length shows in its instant.
 * @param {number} robot
 * @param {number} time
 */
export function faultsOf(robot, time) {
  const lasting = playback?.faults[robot].filter(
    ({ start, end }) => start <= time && time < Math.max(end, start + 1),
  );
  return lasting?.reverse() ?? [];
}

/**
 * Gives the phases in which a robot does a task.
 * @param {number} robot
 */
export function workOf(robot) {
  return playback?.routes[robot].filter(({ kind }) => kind === "work") ?? [];
}

/**
 * @param {number} robot
 * @param {number} time
 */
export function nextWorkOf(robot, time) {
  return workOf(robot).find(({ start }) => start > time);
}

const skippedTasks = new Set(playback?.skipped);

/**
 * @param {number} task
 * @param {number} time
 */
export function statusOf(task, time) {
  if (!playback) return "enabled";
  if (skippedTasks.has(task)) return "never done";
  const { enabled, visit } = playback.tasks[task - firstTask];
  if (visit && visit.done <= time) return "done";
  if (visit && visit.start <= time) return "in work";
  return enabled !== null && enabled <= time ? "enabled" : "not yet enabled";
}

/** @param {number} node */
export function enabledBy(node) {
  return tasks.filter((task) => cell.enablers[task].includes(node));
}
