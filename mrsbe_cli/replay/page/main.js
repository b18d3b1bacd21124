// Starts the views. The modules are joined into one script, so their top-level names must differ.

import { setUpAddress } from "./address.js";
import { unpackCollisions } from "./conflicts.js";
import { firstTask, playback, tasks } from "./data.js";
import { byId } from "./dom.js";
import { setUpGantt } from "./gantt.js";
import { setUpMap } from "./map.js";
import { clearChoice, setUpPanel } from "./panel.js";
import { Player } from "./player.js";
import { state, update, windowFrom } from "./state.js";

/** Chooses the task whose label was typed, and brings it into both views. */
function findTask() {
  const input = byId("label", HTMLInputElement);
  const task = tasks.find((label) => `${label}` === input.value.trim());
  const known = `The tasks are ${firstTask} to ${firstTask + tasks.length - 1}.`;
  input.setCustomValidity(task === undefined ? known : "");
  if (task === undefined) return;
  const [first, last] = state.window;
  const start = playback?.tasks[task - firstTask].visit?.start ?? first;
  const isShown = first <= start && start < last;
  update({
    nodes: [task],
    window: isShown ? state.window : windowFrom(start - (last - first) / 2, last - first),
  });
}

document.body.classList.add("live");
byId("no-script", HTMLElement).remove();
for (const part of document.querySelectorAll("[data-live]")) part.removeAttribute("hidden");

// It is no form, since a sandbox such as Jupyter's blocks those.
const labelInput = byId("label", HTMLInputElement);
// The next search replaces the last. A click would move the caret again after the focus has come.
for (const name of ["focus", "click"]) labelInput.addEventListener(name, () => labelInput.select());
// The browser's message about a refused number may take the selection away again.
labelInput.addEventListener("beforeinput", ({ data }) => {
  if (data && !labelInput.validity.valid) labelInput.value = "";
});
labelInput.addEventListener("input", () => labelInput.setCustomValidity(""));
labelInput.addEventListener("change", findTask);
labelInput.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    labelInput.value = "";
    labelInput.blur();
    labelInput.setCustomValidity("");
  }
  if (event.key !== "Enter") return;
  findTask();
  if (labelInput.reportValidity())
    labelInput.blur(); // The arrows step through time again.
  else labelInput.select();
});
// A button keeps the focus only for the keyboard. After a click, Space is for playing.
document.addEventListener("click", ({ detail, target }) => {
  if (detail > 0 && target instanceof Element) target.closest("button")?.blur();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") clearChoice();
});

setUpPanel();
if (playback) {
  byId("player", HTMLElement).hidden = false;
  setUpGantt(playback);
  new Player(playback).setUp();
  setUpAddress();
}
setUpMap();
update();
unpackCollisions().then(() => update());
