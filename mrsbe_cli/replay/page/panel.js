// The lists beside the map: the robots, and the details of what is chosen.

import { jumpTo } from "./address.js";
import { barredNodes, barredTasks } from "./conflicts.js";
import {
  cell,
  colourOf,
  enabledBy,
  faultsOf,
  firstTask,
  nameOf,
  nextWorkOf,
  phaseOf,
  playback,
  robots,
  spelled,
  statusOf,
  visits,
  workOf,
} from "./data.js";
import { byId, make, setText } from "./dom.js";
import { chosenWords, setUpEntries } from "./entries.js";
import { addView, markedRobots, state, update } from "./state.js";

/**
 * Lists ordered labels, with three or more in a row as a range: `4 5 9-12`.
 * @param {number[]} labels
 * @param {string} otherwise
 */
function inRuns(labels, otherwise) {
  /** @type {number[][]} */
  const runs = [];
  for (const label of labels) {
    if (runs.at(-1)?.at(-1) === label - 1) runs.at(-1)?.push(label);
    else runs.push([label]);
  }
  const words = runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(" ")));
  return words.join(" ") || otherwise;
}

/** @param {number} node */
function enablersOf(node) {
  const labels = [...cell.enablers[node]].sort((a, b) => a - b);
  const starts = labels.filter((label) => label < firstTask && label % 2 === 0);
  const others = labels.filter((label) => !starts.includes(label));
  const names = [...starts.map((start) => `robot ${start / 2}'s start`), inRuns(others, "")];
  return names.filter(Boolean).join(", ") || "it needs none";
}

/** @param {number} robot */
function addRobotEntry(robot) {
  const badge = make("span", "badge", `${robot}`);
  badge.style.borderColor = colourOf(robot);
  const [text, source] = [make("span", ""), make("span", "faint source")];
  const fault = make("span", "fault");
  const button = make("button", "", badge, text, fault, source);
  const entry = make("li", "", button);
  entry.dataset.robot = `${robot}`;
  entry.addEventListener("click", () => update({ robot: state.robot === robot ? null : robot }));
  byId("robots", HTMLUListElement).append(entry);
  addView(() => {
    const phase = phaseOf(robot, state.time);
    entry.dataset.node = phase.node;
    setText(text, phase.text);
    setText(source, phase.source);
    const faults = faultsOf(robot, state.time);
    if (faults.length) entry.dataset.fault = faults[0].rule;
    else delete entry.dataset.fault;
    setText(fault, faults.map((one) => `\u2716 ${one.rule}: ${one.text}`).join("\n"));
    button.ariaPressed = `${state.robot === robot}`;
    button.classList.toggle("marked", markedRobots().includes(robot));
  });
}

/** @param {number} node */
function aboutTheVisit(node) {
  if (!playback || node < firstTask) return [];
  const { visit } = playback.tasks[node - firstTask];
  const when = visit
    ? `robot ${visit.robot} does it from ${spelled(visit.start)} to ${spelled(visit.done)}`
    : "no robot gets to it";
  const status = statusOf(node, state.time);
  return [status === "never done" ? "No robot does it" : `Now ${status}; ${when}`];
}

/** @param {number[]} nodes */
function aboutNodes(nodes) {
  const [tail, head] = [nodes[0], nodes[nodes.length - 1]];
  const reaching = robots.filter((robot) => visits(robot, head));
  const anyOne = cell.enablers[head].length > 1 ? " (any one will do)" : "";
  return [
    tail === head
      ? `${nameOf(head)} takes ${cell.times[head]}`
      : `the move from ${tail} to ${head}`,
    ...aboutTheVisit(head),
    `Robots that reach it: ${inRuns(reaching, "none")}`,
    `Its enablers: ${enablersOf(head)}${anyOne}`,
    `It enables: ${inRuns(enabledBy(tail), "none")}`,
  ];
}

/** @param {number} robot */
function aboutTheRoute(robot) {
  if (!playback) return [];
  const next = nextWorkOf(robot, state.time);
  const labels = workOf(robot).map(({ head }) => head);
  return [
    next
      ? `Robot ${robot}'s next task is ${next.head}, from ${spelled(next.start)}`
      : `Robot ${robot} starts no further task`,
    `Its route: ${labels.join(", ") || "no task"}`,
  ];
}

/**
 * Says what a robot on the chosen nodes bars, or with none chosen what is barred to it now.
 * @param {number} robot
 */
function aboutConflicts(robot) {
  const foreign = state.nodes.find((node) => !visits(robot, node));
  if (foreign !== undefined) return [`Robot ${robot} cannot reach ${nameOf(foreign)}`];
  if (!cell.collisions) return [];
  if (!state.nodes.length) {
    if (!playback) return [];
    const barred = inRuns(barredTasks(robot, state.time), "none");
    return [`Tasks barred to robot ${robot} now: ${barred}`];
  }
  const lines = robots.flatMap((other) => {
    const nodes = barredNodes(robot, state.nodes, other);
    return nodes.length
      ? [`With robot ${robot} here, barred to robot ${other}: ${inRuns(nodes, "")}`]
      : [];
  });
  return lines.length ? lines : [`Robot ${robot} has no conflict here`];
}

function showAbout() {
  const lines = [
    ...(state.nodes.length ? aboutNodes(state.nodes) : []),
    ...(state.robot === null
      ? []
      : [...aboutConflicts(state.robot), ...aboutTheRoute(state.robot)]),
  ];
  if (state.nodes.length && state.robot === null && cell.collisions)
    lines.push("Choose a robot too, to see its conflicts here");
  const words = chosenWords();
  showLines(byId("entry-words", HTMLElement), words);
  showLines(byId("details", HTMLElement), lines);
  byId("about", HTMLElement).hidden = !lines.length && !words.length;
}

/**
 * @param {HTMLElement} box
 * @param {string[]} lines
 */
function showLines(box, lines) {
  if (box.textContent !== lines.join(""))
    box.replaceChildren(...lines.map((line) => make("p", "", line)));
}

export function clearChoice() {
  update({ nodes: [], robot: null, entry: null });
}

function addCloseButton() {
  const button = make("button", "");
  Object.assign(button, { id: "close", title: "Escape", ariaLabel: "Clear the choice" });
  button.addEventListener("click", clearChoice);
  byId("about", HTMLElement).prepend(button);
}

/** On a small screen the box of details stands on the controls, and so needs their height. */
function publishHeightOfControls() {
  const controls = byId("controls", HTMLElement);
  const publish = () =>
    document.body.style.setProperty("--controls-height", `${controls.offsetHeight}px`);
  new ResizeObserver(publish).observe(controls);
}

export function setUpPanel() {
  byId("notice", HTMLElement).hidden = cell.collisions !== null;
  for (const robot of robots) addRobotEntry(robot);
  // Without a schedule nothing rewraps, and the height is left to follow the text.
  if (playback) document.body.style.setProperty("--robots", `${robots.length}`);
  setUpEntries(jumpTo);
  addCloseButton();
  publishHeightOfControls();
  addView(showAbout);
  byId("hint", HTMLElement).textContent = playback
    ? "Space plays, the arrows step (with Shift they glide), and + and - change the speed. In the " +
      "chart, drag to move through time, scroll to zoom, and drag with Shift to pan. Choose a " +
      "task and a robot to see conflicts."
    : "Choose a task and a robot to see reach, enablers and conflicts. Drag to pan, and scroll to zoom.";
}
