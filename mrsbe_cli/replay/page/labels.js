// Finds room on the map for the robots' rings and the tasks' labels.

import { INK } from "./dom.js";
import { ROBOT_RADIUS } from "./marks.js";

const MOST_LABELS = 260;
const LABEL_CELL = 8;
const RING_TRIES = 60;
// A ring's reach with its highlight and its cross, and a task's with its label.
const RING_ROOM = ROBOT_RADIUS + 7;
const TASK_ROOM = 14;

/**
 * Puts each robot's ring beside its place, where it hides no named task and no other ring.
 * @param {number[][]} points
 * @param {number[][]} keptClear
 * @param {{width: number, height: number}} frame
 */
export function placeRings(points, keptClear, { width, height }) {
  /** @type {number[][]} */
  const placed = [];
  /** @type {(point: number[], margin: number) => boolean} */
  const isInside = ([x, y], margin) => Math.min(x, y, width - x, height - y) >= margin;
  for (const [x, y] of points) {
    let ring = [x, y];
    /** @type {(others: number[][], room: number) => boolean} */
    const isClearOf = (others, room) =>
      others.every(([a, b]) => Math.hypot(a - ring[0], b - ring[1]) > room);
    for (let tries = 0; tries < RING_TRIES; tries++) {
      const angle = -Math.PI / 3 + tries;
      const distance = RING_ROOM + TASK_ROOM + 1 + 1.5 * tries;
      ring = [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
      const isInView = isInside(ring, RING_ROOM) || !isInside([x, y], 0);
      const isFree = isClearOf(placed.slice(-RING_TRIES), 2 * RING_ROOM);
      if (isInView && isFree && isClearOf(keptClear, RING_ROOM + TASK_ROOM)) break;
    }
    placed.push(ring);
  }
  return placed;
}

/**
 * Labels the tasks that have room for it, and the named ones always.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {{visible: number[], named: number[], rings: number[][]}} map
 * @param {number} size
 */
export function drawLabels(pen, points, { visible, named, rings }, size) {
  /** @type {(x: number, y: number) => string} */
  const cellAt = (x, y) => `${Math.round(x / LABEL_CELL)},${Math.round(y / LABEL_CELL)}`;
  const taken = new Set(visible.map((task) => cellAt(points[task][0], points[task][1])));
  pen.font = "11px system-ui, sans-serif";
  pen.strokeStyle = "white";
  pen.lineWidth = 3;
  pen.fillStyle = INK;
  for (const task of new Set([...named, ...(visible.length <= MOST_LABELS ? visible : [])])) {
    const [x, y] = points[task];
    const isNamed = named.includes(task);
    const half = 3.3 * `${task}`.length;
    const away = size + half + (isNamed ? 8 : 4);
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
      .map(([dx, dy]) => [x + dx, y + dy])
      .filter(([a, b]) =>
        rings.every(([c, d]) => Math.hypot(a - c, b - d) > ROBOT_RADIUS + half + 2),
      );
    /** @type {(side: number[]) => string[]} */
    const cellsOf = ([a, b]) =>
      [a - half + 2, a, a + half - 2].flatMap((c) => [cellAt(c, b - 3), cellAt(c, b + 3)]);
    const closeCells = close.map((other) => cellAt(points[other][0], points[other][1]));
    const free = sides.find(
      (side) => !cellsOf(side).some((key) => taken.has(key) && !closeCells.includes(key)),
    );
    const side = free ?? (isNamed ? (sides[0] ?? [x + away, y]) : null);
    if (!side) continue;
    for (const key of cellsOf(side)) taken.add(key);
    pen.strokeText(`${task}`, side[0], side[1]);
    pen.fillText(`${task}`, side[0], side[1]);
  }
}
