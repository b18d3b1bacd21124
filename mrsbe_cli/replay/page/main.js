// Starts the views. The modules are joined into one script, so their top-level names must differ.

import { unpackCollisions } from "./conflicts.js";
import { data, firstTask, story, tasks } from "./data.js";
import { byId } from "./dom.js";
import { setUpGantt } from "./gantt.js";
import { setUpMap, viewport } from "./map.js";
import { setUpPanel } from "./panel.js";
import { Player } from "./player.js";
import { state, update, windowFrom } from "./state.js";

/** Chooses the task whose label was typed, and brings it into both views. */
function findTask() {
  const input = byId("label", HTMLInputElement);
  const task = tasks.find((label) => `${label}` === input.value.trim());
  const known = `The tasks are ${firstTask} to ${firstTask + tasks.length - 1}.`;
  input.setCustomValidity(task === undefined ? known : "");
  if (!input.reportValidity() || task === undefined) return;
  viewport.reveal(task);
  const [first, last] = state.window;
  const start = story?.tasks[task - firstTask].visit?.start ?? first;
  const isShown = first <= start && start < last;
  update({
    nodes: [task],
    window: isShown ? state.window : windowFrom(start - (last - first) / 2, last - first),
  });
}

document.title = `${data.name} - mrsbe`;
byId("name", HTMLElement).textContent = data.name;
byId("summary", HTMLElement).textContent = data.verdict
  ? `${data.sizes}; ${data.verdict}`
  : data.sizes;
byId("label", HTMLInputElement).addEventListener("input", () =>
  byId("label", HTMLInputElement).setCustomValidity(""),
);
byId("find", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  findTask();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") update({ nodes: [], robot: null, marked: [] });
});

setUpPanel();
if (story) {
  byId("player", HTMLElement).hidden = false;
  setUpGantt(story);
  new Player(story).setUp();
}
setUpMap();
update();
unpackCollisions().then(() => update());
