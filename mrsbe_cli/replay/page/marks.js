// The marks of the map. Each has a shape of its own, so that none relies on its colour.

import { freshPen, INK, make } from "./dom.js";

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

const SQUARE = { corners: 4, turn: Math.PI / 4 };

/** @type {Record<string, Mark>} */
export const MARKS = {
  done: (pen, x, y, size, fill) => shape(pen, x, y, 1.25 * size, { ...SQUARE, fill }),
  "in work": (pen, x, y, size, fill) => shape(pen, x, y, size + 1, { fill, line: INK, width: 2 }),
  enabled: (pen, x, y, size) => shape(pen, x, y, size, { fill: "white", line: INK }),
  "not yet enabled": (pen, x, y, size) => shape(pen, x, y, Math.max(size / 2, 1), { fill: GREY }),
  "in reach": (pen, x, y, size, fill) => shape(pen, x, y, size, { fill, line: INK, width: 0.6 }),
  start: (pen, x, y, _, line) => shape(pen, x, y, 10, { corners: 3, turn: -Math.PI / 2, line }),
  terminal: (pen, x, y, _, line) => shape(pen, x, y, 10, { corners: 3, turn: Math.PI / 2, line }),
  chosen: (pen, x, y, size) => shape(pen, x, y, size + 5, { line: INK, width: 2.5 }),
  "its enablers": (pen, x, y, size) => shape(pen, x, y, 1.4 * size + 4, { ...SQUARE, line: INK }),
  "it enables": (pen, x, y, size) => shape(pen, x, y, 1.4 * size + 4, { corners: 4, line: INK }),
  barred: (pen, x, y, size) =>
    shape(pen, x, y, size + 4, { corners: 8, turn: Math.PI / 8, fill: "#f0b4ac" }),
};

/**
 * Draws a robot as its number in a ring. The ring is broken while it waits.
 * @param {Pen} pen
 * @param {number[]} at
 * @param {number} robot
 * @param {string} colour
 * @param {{isWaiting: boolean, isMarked: boolean}} look
 */
export function drawRobot(pen, [x, y], robot, colour, { isWaiting, isMarked }) {
  if (isMarked) shape(pen, x, y, ROBOT_RADIUS + 6, { fill: "#fff2c2", line: INK, width: 2 });
  pen.setLineDash(isWaiting ? [5, 3] : []);
  shape(pen, x, y, ROBOT_RADIUS, { fill: "white", line: colour, width: 4 });
  pen.setLineDash([]);
  pen.fillStyle = INK;
  pen.font = "bold 12px system-ui, sans-serif";
  pen.fillText(`${robot}`, x, y + 0.5);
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
 * Makes an entry of the legend.
 * @param {string} mark A key of MARKS, or "waits for".
 * @param {string} text
 */
export function legendEntry(mark, text = mark) {
  const canvas = make("canvas", "");
  const pen = freshPen(canvas, 22, 22);
  if (mark in MARKS) MARKS[mark](pen, 11, 11, 4.5, GREY);
  else drawArrow(pen, [1, 11], [21, 11], 0);
  return make("li", "", canvas, text);
}
