// Finding and making elements, and what the two canvases share.

const DRAG_PIXELS = 4;
export const INK = "#1a1a1a";
export const ALARM = "#c40000";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * Makes an element. Text is never read as HTML, since it may come from a user's file.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} id
 * @param {() => void} action
 */
export function onButton(id, action) {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

/**
 * Clears a canvas, and gives a pen that counts in CSS pixels and is sharp on any screen.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function freshPen(canvas, width, height) {
  const ratio = window.devicePixelRatio;
  if (canvas.width !== Math.round(width * ratio)) canvas.width = Math.round(width * ratio);
  if (canvas.height !== Math.round(height * ratio)) canvas.height = Math.round(height * ratio);
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = "11px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  return pen;
}

/** @type {(first: PointerEvent, second: PointerEvent) => number} */
function apart(first, second) {
  return Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY);
}

/**
 * Tells clicks from drags, and turns the wheel or a pinch into a factor.
 * @param {HTMLCanvasElement} canvas
 * @param {object} on
 * @param {(x: number, y: number) => void} on.click
 * @param {(x: number, dx: number, dy: number, hasShift: boolean) => void} on.drag
 * @param {(factor: number, x: number, y: number) => void} on.zoom
 */
export function followPointer(canvas, on) {
  /** @type {Map<number, PointerEvent>} The last event of the mouse, or of each finger. */
  const held = new Map();
  /** @type {"click" | "drag" | "pinch"} */
  let gesture = "click";
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, event);
    gesture = held.size > 1 ? "pinch" : "click";
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = held.get(event.pointerId);
    if (!last) return;
    if (gesture === "click" && apart(event, last) > DRAG_PIXELS) gesture = "drag";
    if (gesture === "click") return;
    held.set(event.pointerId, event);
    const other = [...held.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    if (gesture === "drag") {
      on.drag(
        event.offsetX,
        event.clientX - last.clientX,
        event.clientY - last.clientY,
        event.shiftKey,
      );
    } else if (other) {
      // What is under the resting finger stays there.
      const { left, top } = canvas.getBoundingClientRect();
      const factor = Math.max(apart(event, other), 1) / Math.max(apart(last, other), 1);
      on.zoom(factor, other.clientX - left, other.clientY - top);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (held.delete(event.pointerId) && gesture === "click") on.click(event.offsetX, event.offsetY);
  });
  for (const name of ["pointercancel", "contextmenu"])
    canvas.addEventListener(name, () => held.clear());
  canvas.addEventListener(
    "wheel",
    (event) => {
      // In one column the page itself scrolls, and a canvas must not trap the wheel.
      if (document.documentElement.scrollHeight > window.innerHeight && !event.ctrlKey) return;
      event.preventDefault();
      on.zoom(2 ** (-event.deltaY / 300), event.offsetX, event.offsetY);
    },
    { passive: false },
  );
}
