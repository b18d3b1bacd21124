// Which part of the panel the map shows.

import { cell } from "./data.js";

const MARGIN_PIXELS = 44;
const SMALLEST_SHARE = 0.1;
const MOST_ZOOM = 1e4;

/** @param {number[]} nodes */
function extent(nodes) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const node of nodes) {
    box.left = Math.min(box.left, cell.x[node]);
    box.right = Math.max(box.right, cell.x[node]);
    box.bottom = Math.min(box.bottom, cell.y[node]);
    box.top = Math.max(box.top, cell.y[node]);
  }
  const centre = [(box.left + box.right) / 2, (box.bottom + box.top) / 2];
  return { centre, width: box.right - box.left, height: box.top - box.bottom };
}

export class Viewport {
  width = 1;
  height = 1;
  #whole = extent(cell.x.map((_, node) => node));
  #centre = this.#whole.centre;
  #zoom = 1;

  /** Pixels for a unit of length. */
  get scale() {
    return this.#zoom * this.#scaleFor(this.#whole);
  }

  /** @param {{width: number, height: number}} box */
  #scaleFor(box) {
    const across = Math.max(this.width - 2 * MARGIN_PIXELS, 1) / box.width;
    const up = Math.max(this.height - 2 * MARGIN_PIXELS, 1) / box.height;
    // With all coordinates equal, any scale will do.
    return Number.isFinite(Math.min(across, up)) ? Math.min(across, up) : 1;
  }

  /** @param {number} node */
  pointOf(node) {
    const scale = this.scale;
    const x = this.width / 2 + (cell.x[node] - this.#centre[0]) * scale;
    return [x, this.height / 2 - (cell.y[node] - this.#centre[1]) * scale];
  }

  /** @param {number[]} point */
  shows([x, y]) {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** @param {number[]} nodes Those to bring into view, or none for all. */
  fit(nodes) {
    const box = nodes.length ? extent(nodes) : this.#whole;
    const zoom = this.#scaleFor(box) / this.#scaleFor(this.#whole);
    this.#centre = box.centre;
    this.#zoom = box.width || box.height ? Math.min(zoom, 1 / SMALLEST_SHARE) : 1;
  }

  /** @param {number[]} nodes Those to bring into view, with no more zooming out than they need. */
  reveal(nodes) {
    if (nodes.every((node) => this.shows(this.pointOf(node)))) return;
    const box = extent(nodes);
    this.#centre = box.centre;
    if (box.width || box.height)
      this.#zoom = Math.min(this.#zoom, this.#scaleFor(box) / this.#scaleFor(this.#whole));
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.#centre = [this.#centre[0] - dx / this.scale, this.#centre[1] + dy / this.scale];
  }

  /**
   * Zooms so that one point stays where it is.
   * @param {number} factor
   */
  zoomBy(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.#zoom = Math.min(Math.max(this.#zoom * factor, 0.5), MOST_ZOOM);
    this.pan(x - this.width / 2, y - this.height / 2);
  }
}
