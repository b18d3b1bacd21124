// The marks of the map. Each has a shape of its own, so that none relies on its colour.

import { ALARM, freshPen, INK, make } from "./dom.js";

const GREY = "#8c8c8c";
export const ROBOT_RADIUS = 11;

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {(pen: Pen, x: number, y: number, size: number, colour: string) => void} Mark */

/**
 * Draws a circle, or a regular polygon with a corner at the angle `turn`.
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {{corners?: number, turn?: number, fill?: string, line?: string, width?: number}} look
 */
function shape(pen, x, y, radius, { corners = 0, turn = 0, fill, line, width = 1.3 }) {
  pen.beginPath();
  if (!corners) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const angle = turn + (2 * Math.PI * corner) / corners;
    pen.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
  pen.closePath();
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (line) {
    pen.strokeStyle = line;
    pen.lineWidth = width;
    pen.stroke();
  }
}

/**
 * Draws the sign of a fault: a white cross on a disc.
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function drawCross(pen, x, y, radius) {
  const arm = 0.45 * radius;
  shape(pen, x, y, radius, { fill: ALARM, line: "white", width: 1 });
  pen.lineWidth = radius / 3.5;
  pen.stroke(
    new Path2D(`M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`),
  );
}

/** @type {Mark} */
function drawHouse(pen, x, y, _, colour) {
  pen.strokeStyle = colour;
  pen.lineWidth = 1.5;
  pen.stroke(new Path2D(`M${x - 8} ${y + 8}h16v-10l-8 -8l-8 8z`));
}

const SQUARE = { corners: 4, turn: Math.PI / 4 };

/** @type {Record<string, Mark>} */
export const MARKS = {
  done: (pen, x, y, size, fill) => shape(pen, x, y, 1.25 * size, { ...SQUARE, fill }),
  "in work": (pen, x, y, size, fill) => shape(pen, x, y, size + 1, { fill, line: INK, width: 2 }),
  enabled: (pen, x, y, size) => shape(pen, x, y, size, { fill: "white", line: INK }),
  "not yet enabled": (pen, x, y, size) => shape(pen, x, y, Math.max(size / 2, 1), { fill: GREY }),
  "in reach": (pen, x, y, size, fill) => shape(pen, x, y, size, { fill, line: INK, width: 0.6 }),
  start: (pen, x, y, _, line) => shape(pen, x, y, 10, { corners: 3, turn: -Math.PI / 2, line }),
  terminal: (pen, x, y, _, line) => shape(pen, x, y, 10, { corners: 6, line }),
  "start and terminal": drawHouse,
  fault: (pen, x, y) => drawCross(pen, x, y, 8),
  "never done": (pen, x, y, size) => drawCross(pen, x, y, Math.max(size + 2, 5)),
  "next task": (pen, x, y, size, line) => {
    for (const gap of [3, 6.5]) shape(pen, x, y, size + gap, { line, width: 1.6 });
  },
  chosen: (pen, x, y, size) => shape(pen, x, y, size + 5, { line: INK, width: 2.5 }),
  "its enablers": (pen, x, y, size) => shape(pen, x, y, 1.4 * size + 4, { ...SQUARE, line: INK }),
  "it enables": (pen, x, y, size) => shape(pen, x, y, 1.4 * size + 4, { corners: 4, line: INK }),
  barred: (pen, x, y, size) =>
    shape(pen, x, y, size + 4, { corners: 8, turn: Math.PI / 8, fill: "#f0b4ac" }),
};

/**
 * Draws a robot as its number in a ring. The ring is broken while it waits, and a fault adds
 * a cross.
 * @param {Pen} pen
 * @param {number[]} at
 * @param {number} robot
 * @param {string} colour
 * @param {{isWaiting: boolean, isMarked: boolean, isAtFault: boolean}} look
 */
export function drawRobot(pen, [x, y], robot, colour, { isWaiting, isMarked, isAtFault }) {
  if (isMarked) shape(pen, x, y, ROBOT_RADIUS + 6, { fill: "#fff2c2", line: INK, width: 2 });
  pen.setLineDash(isWaiting && !isAtFault ? [5, 3] : []);
  shape(pen, x, y, ROBOT_RADIUS, { fill: "white", line: colour, width: 4 });
  pen.setLineDash([]);
  pen.fillStyle = INK;
  pen.font = "bold 12px system-ui, sans-serif";
  pen.fillText(`${robot}`, x, y + 0.5);
  if (isAtFault) drawCross(pen, x + ROBOT_RADIUS + 1, y - ROBOT_RADIUS - 1, 8);
}

/**
 * Draws an arrow that bends to its right, so that two robots can point at each other.
 * @param {Pen} pen
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} gap How far it stops short of its goal.
 */
export function drawArrow(pen, [x1, y1], [x2, y2], gap) {
  const bendX = (x1 + x2) / 2 - (y2 - y1) / 6;
  const bendY = (y1 + y2) / 2 + (x2 - x1) / 6;
  const turn = Math.atan2(y2 - bendY, x2 - bendX);
  const endX = x2 - (gap + 6) * Math.cos(turn);
  const endY = y2 - (gap + 6) * Math.sin(turn);
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.quadraticCurveTo(bendX, bendY, endX, endY);
  pen.strokeStyle = INK;
  pen.lineWidth = 1.6;
  pen.stroke();
  shape(pen, endX, endY, 6, { corners: 3, turn, fill: INK });
}

/**
 * Joins two robots that collide, with a zigzag.
 * @param {Pen} pen
 * @param {number[]} from
 * @param {number[]} to
 */
export function drawClash(pen, [x1, y1], [x2, y2]) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const teeth = Math.min(Math.max(Math.round(length / 7), 3), 300);
  pen.beginPath();
  for (let tooth = 0; tooth <= teeth; tooth++) {
    const aside = (tooth % teeth ? (tooth % 2) * 8 - 4 : 0) / length;
    const along = tooth / teeth;
    pen.lineTo(
      x1 + along * (x2 - x1) - aside * (y2 - y1),
      y1 + along * (y2 - y1) + aside * (x2 - x1),
    );
  }
  pen.strokeStyle = ALARM;
  pen.lineWidth = 2.5;
  pen.stroke();
}

/**
 * Makes an entry of the legend.
 * @param {string} mark A key of MARKS, "waits for" or "collides with".
 * @param {string} text
 */
export function legendEntry(mark, text = mark) {
  const canvas = make("canvas", "");
  const pen = freshPen(canvas, 22, 22);
  if (mark in MARKS) MARKS[mark](pen, 11, 11, 4.5, GREY);
  else if (mark === "collides with") drawClash(pen, [1, 11], [21, 11]);
  else drawArrow(pen, [1, 11], [21, 11], 0);
  return make("li", "", canvas, text);
}
