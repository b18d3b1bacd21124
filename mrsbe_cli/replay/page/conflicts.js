// The instance's listed collisions, as a matrix of bits for each two robots.

import { cell, phaseOf, robots } from "./data.js";

const matrixOfPair = new Map(cell.collisions?.pairs.map((pair, matrix) => [pair.join(), matrix]));
let bits = new Uint8Array();

export async function unpackCollisions() {
  if (!cell.collisions) return;
  const packed = Uint8Array.from(atob(cell.collisions.bits), (char) => char.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  bits = new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Lists the nodes that another robot may not be on while this one holds some nodes.
 * @param {number} robot
 * @param {number[]} held
 * @param {number} other
 */
export function barredNodes(robot, held, other) {
  const isLower = robot < other;
  const matrix = matrixOfPair.get(isLower ? `${robot},${other}` : `${other},${robot}`);
  if (matrix === undefined) return [];
  const size = cell.x.length;
  /** @type {(row: number, column: number) => boolean} */
  const isListed = (row, column) => {
    const bit = (matrix * size + row) * size + column;
    return (bits[bit >> 3] & (1 << (bit & 7))) !== 0;
  };
  const nodes = [];
  for (let node = 0; node < size; node++) {
    if (held.some((end) => (isLower ? isListed(end, node) : isListed(node, end)))) nodes.push(node);
  }
  return nodes;
}

/**
 * Lists the tasks of a robot's reach that the others bar it from at a time.
 * @param {number} robot
 * @param {number} time
 */
export function barredTasks(robot, time) {
  const barred = new Set(
    robots.flatMap((other) => {
      const { tail, head } = phaseOf(other, time);
      return barredNodes(other, [tail, head], robot);
    }),
  );
  return cell.reach[robot].filter((task) => barred.has(task));
}
