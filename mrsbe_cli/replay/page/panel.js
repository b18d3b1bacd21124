// The lists beside the map: robots, the chosen task, findings and waits.

import { barredNodes, barredTasks } from "./conflicts.js";
import {
  cell,
  colourOf,
  enabledBy,
  firstTask,
  nameOf,
  phaseOf,
  robots,
  spelled,
  statusOf,
  story,
} from "./data.js";
import { byId, make, setText } from "./dom.js";
import { addView, goTo, state, update } from "./state.js";

const MOST_LISTED = 30;

/**
 * @param {number[]} items
 * @param {string} otherwise
 */
function listed(items, otherwise) {
  const more = items.length > MOST_LISTED ? ` and ${spelled(items.length - MOST_LISTED)} more` : "";
  return items.length ? items.slice(0, MOST_LISTED).join(", ") + more : otherwise;
}

/** @param {number} robot */
function addRobotEntry(robot) {
  const badge = make("span", "badge", `${robot}`);
  badge.style.borderColor = colourOf(robot);
  const [text, source] = [make("span", ""), make("span", "faint source")];
  const button = make("button", "", badge, text, source);
  const entry = make("li", "", button);
  entry.dataset.robot = `${robot}`;
  entry.addEventListener("click", () => update({ robot: state.robot === robot ? null : robot }));
  byId("robots", HTMLUListElement).append(entry);
  addView(() => {
    const phase = phaseOf(robot, state.time);
    entry.dataset.node = phase.node;
    setText(text, phase.text);
    setText(source, phase.source);
    button.ariaPressed = `${state.robot === robot}`;
    button.classList.toggle("marked", state.marked.includes(robot));
  });
}

/** @param {number} node */
function aboutTheVisit(node) {
  if (!story || node < firstTask) return [];
  const { visit } = story.tasks[node - firstTask];
  const when = visit
    ? `robot ${visit.robot} does it from ${spelled(visit.start)} to ${spelled(visit.done)}`
    : "no robot gets to it";
  return [`Now ${statusOf(node, state.time)}; ${when}`];
}

/** @param {number[]} nodes */
function aboutNodes(nodes) {
  const [tail, head] = [nodes[0], nodes[nodes.length - 1]];
  const reaching = robots.filter(
    (robot) => cell.reach[robot].includes(head) || head >> 1 === robot,
  );
  return [
    tail === head
      ? `${nameOf(head)} takes ${cell.times[head]}`
      : `the move from ${tail} to ${head}`,
    ...aboutTheVisit(head),
    `Robots that reach it: ${listed(reaching, "none")}`,
    `Its enablers: ${listed(cell.enablers[head], "it needs none")}`,
    `It enables: ${listed(enabledBy(tail), "none")}`,
  ];
}

/** @param {number} robot */
function aboutConflicts(robot) {
  if (!cell.collisions) return [];
  if (story)
    return [
      `Tasks barred to robot ${robot} now: ${listed(barredTasks(robot, state.time), "none")}`,
    ];
  if (!state.nodes.length) return [];
  const lines = robots.flatMap((other) => {
    const nodes = barredNodes(robot, state.nodes, other);
    return nodes.length
      ? [`With robot ${robot} here, barred to robot ${other}: ${listed(nodes, "")}`]
      : [];
  });
  return lines.length ? lines : [`Robot ${robot} has no conflict here`];
}

function showAbout() {
  const about = byId("about", HTMLElement);
  const lines = [
    ...(state.nodes.length ? aboutNodes(state.nodes) : []),
    ...(state.robot === null ? [] : aboutConflicts(state.robot)),
  ];
  about.hidden = !lines.length;
  if (about.textContent !== lines.join(""))
    about.replaceChildren(...lines.map((line) => make("p", "", line)));
}

/**
 * @param {string} id
 * @param {import("./data.js").Moment[]} moments
 */
function listMoments(id, moments) {
  const section = byId(id, HTMLElement);
  section.hidden = !moments.length;
  for (const { title, text, time, robots: marked } of moments) {
    const button = make("button", "", make("strong", "", title), `: ${text}`);
    button.disabled = time === null;
    button.addEventListener("click", () => goTo(time ?? 0, { marked, isPlaying: false }));
    addView(() => {
      button.ariaPressed = `${state.marked === marked}`;
    });
    section.querySelector("ul")?.append(make("li", "", button));
  }
}

export function setUpPanel() {
  byId("notice", HTMLElement).hidden = cell.collisions !== null;
  for (const robot of robots) addRobotEntry(robot);
  listMoments("findings", story?.findings ?? []);
  listMoments("waits", story?.waits ?? []);
  addView(showAbout);
  byId("hint", HTMLElement).textContent = story
    ? "Space plays, the arrows step (with Shift they glide), and + and - change the speed. In the " +
      "chart, a bar is work, a line travel and hatching a wait. Drag to move through time, scroll " +
      "to zoom, and drag with Shift to pan."
    : "Choose a task and a robot to see reach, enablers and conflicts. Drag to pan, and scroll to zoom.";
}
