/** The selected tasks: their facts, their place, and what can be done with them. */

import { field, menu, plain } from "../base/controls.js";
import { byId, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted, isolated, sentence, timed } from "../base/words.js";

/** @import { Project } from "../project.js" */
/** @import { Task } from "../types.js" */

const MOST_LISTED = 24;

/** @type {Record<string, string>} */
const HINTS = {
  board: "Drag a task to another stage or leg. Select one to pin it, or to change its time.",
  tasks: "Type in the empty row to add a task, or paste cells from a spreadsheet.",
  graph: "Drag from a task to one that comes after it. Select an arc to remove it.",
};

/**
 * @param {Project} project
 * @param {(task: string) => void} edit
 */
export function showInspector(project, edit) {
  project.watch(["view", "selection", "look"], () => {
    const { selection, shown } = project;
    if (!selection.length) fill(byId("inspector"), make("p", { class: "quiet" }, HINTS[shown]));
    else if (selection.length > 1) fill(byId("inspector"), ...several(project));
    else fill(byId("inspector"), ...single(project, project.task(selection[0]), edit));
  });
}

/**
 * @param {Project} project
 * @param {Task} task
 * @param {(task: string) => void} edit
 */
function single(project, task, edit) {
  const name = [make("bdi", { class: "id" }, task.id), make("bdi", {}, task.description)];
  const editing = button("Edit", () => edit(task.id));
  return [
    make("h2", {}, ...name),
    make("div", { class: "row" }, pinButton(project), editing, removeButton(project)),
    placeMenus(project),
    facts(project, task),
    ...rules(project, [task]),
  ];
}

/** @param {Project} project */
function several(project) {
  const { selection, board } = project;
  const tasks = selection.map((id) => project.task(id));
  const total = Number(tasks.reduce((sum, { time }) => sum + time.value, 0).toFixed(3));
  const keep = (/** @type {string} */ rule) =>
    button(`Keep ${rule}`, () => project.change("group", { tasks: selection, rule }));
  return [
    make("h2", {}, `${counted(tasks.length, "task")} selected`),
    make("div", { class: "row" }, pinButton(project), removeButton(project)),
    make("div", { class: "row" }, keep("together"), keep("apart")),
    placeMenus(project),
    make(
      "dl",
      {},
      ...fact("Time", [timed({ value: total, text: `${total}` }, board.unit)]),
      ...fact("Tasks", links(project, selection)),
    ),
    ...rules(project, tasks),
  ];
}

/**
 * @param {Project} project
 * @param {Task} task
 */
function facts(project, task) {
  const { grid, moves, unit } = project.board;
  const further = grid.flatMap(({ name, header, role }, at) => {
    const own = ["", "time", "description"].includes(name) || role === "rule";
    return own || !task.cells[at] ? [] : fact(header, [make("bdi", {}, task.cells[at])]);
  });
  const move = moves?.tasks.find((move) => move.task === task.id);
  return make(
    "dl",
    {},
    ...fact("Time", [timed(task.time, unit)]),
    ...fact("Predecessors", links(project, task.predecessors)),
    ...fact("Successors", links(project, task.successors)),
    ...further,
    ...fact("Today in", move ? [move.from] : []),
  );
}

/**
 * @param {string} name
 * @param {(string | HTMLElement)[]} values
 */
function fact(name, values) {
  return values.length ? [make("dt", { dir: "auto" }, name), make("dd", {}, ...values)] : [];
}

/**
 * @param {Project} project
 * @param {string[]} ids
 */
function links(project, ids) {
  const link = (/** @type {string} */ id) =>
    make("button", { class: "id", dir: "auto", onclick: () => project.reveal(id) }, id);
  const more = ids.length - MOST_LISTED;
  return [...ids.slice(0, MOST_LISTED).map(link), ...(more > 0 ? [`and ${more} more`] : [])];
}

/**
 * @param {Project} project
 * @param {Task[]} tasks
 */
function rules(project, tasks) {
  const byText = new Map(tasks.flatMap((task) => task.rules.map((rule) => [rule.text, rule])));
  return [...byText.values()].slice(0, MOST_LISTED).map(({ text, group }) => {
    const lift = { class: "link", onclick: () => project.change("ungroup", group) };
    const words = isolated(sentence(text), project.selection);
    return make("p", { class: "quiet" }, `${words}. `, group && make("button", lift, "Lift"));
  });
}

/**
 * Moving without dragging, which is also the quick way along a long line.
 * @param {Project} project
 */
function placeMenus(project) {
  const { selection: tasks, board } = project;
  const places = tasks.map((task) => project.places.get(task));
  const stage = places.every((place) => place?.stage === places[0]?.stage) && places[0]?.stage;
  const side = places.every((place) => place?.side === places[0]?.side) && places[0]?.side;
  const numbers = plain(board.stages.map((_, at) => `${at + 1}`));
  const stages = menu([...numbers, [`${numbers.length + 1}`, "a new one"]], `${stage}`);
  const sides = menu(plain(["front", "back"]), side || "front");
  if (!stage) stages.selectedIndex = -1;
  if (stage && !side) sides.selectedIndex = -1;
  sides.disabled = !stage;
  stages.dataset.focus = "stage";
  sides.dataset.focus = "side";
  const menus = make("div", { class: "fields" }, field("Stage", stages), field("Leg", sides));
  menus.addEventListener("change", () => {
    const place = { stage: Number(stages.value), side: sides.value || "front" };
    project.change("move", { tasks, ...place, new: place.stage > numbers.length });
  });
  return menus;
}

/** @param {Project} project */
function pinButton(project) {
  const { selection, places } = project;
  const attributes = {
    "data-focus": "pin",
    disabled: !selection.every((task) => places.has(task)),
    onclick: () => project.togglePins(selection),
  };
  return make("button", attributes, icon("pin"), project.allPinned(selection) ? "Unpin" : "Pin");
}

/** @param {Project} project */
function removeButton(project) {
  return button("Remove", () => project.change("remove", { tasks: project.selection }));
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 */
function button(text, onclick) {
  return make("button", { "data-focus": text, onclick }, text);
}
