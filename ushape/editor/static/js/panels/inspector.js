/** The selected task: its facts, its place, and what can be done with it. */

import { field, menu, plain } from "../base/controls.js";
import { byId, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { sentence, timed } from "../base/words.js";
import { goTo } from "../board/selection.js";

/** @import { Project } from "../project.js" */
/** @import { Task } from "../types.js" */

const HINT = "Drag a task to another stage or leg. Select one to pin it, or to change its time.";

/**
 * @param {Project} project
 * @param {(task: string) => void} edit
 */
export function showInspector(project, edit) {
  project.watch(["view", "selection"], () => {
    const task = project.tasks.get(project.selected ?? "");
    if (!task) return fill(byId("inspector"), make("p", { class: "quiet" }, HINT));
    return fill(
      byId("inspector"),
      make("h2", {}, make("span", { class: "id" }, task.id), task.description),
      buttons(project, task.id, edit),
      placeMenus(project, task.id),
      facts(project, task),
      ...task.rules.map((rule) => make("p", { class: "quiet" }, `${sentence(rule)}.`)),
    );
  });
}

/**
 * @param {Project} project
 * @param {Task} task
 */
function facts({ board }, task) {
  const links = (/** @type {string[]} */ ids) =>
    ids.map((id) => make("button", { class: "id", onclick: () => goTo(id) }, id));
  const others = Object.entries(task.values).filter(([name, text]) => name !== "time" && text);
  const move = board.moves?.tasks.find((move) => move.task === task.id);
  return make(
    "dl",
    {},
    ...fact("Time", [timed(task.time, board.unit)]),
    ...others.flatMap(([name, text]) => fact(name, [text])),
    ...fact("Predecessors", links(task.predecessors)),
    ...fact("Successors", links(task.successors)),
    ...fact("Today in", move ? [move.from] : []),
  );
}

/**
 * @param {string} name
 * @param {(string | HTMLElement)[]} values
 */
function fact(name, values) {
  return values.length ? [make("dt", {}, name), make("dd", {}, ...values)] : [];
}

/**
 * Moving without dragging, which is also the quick way along a long line.
 * @param {Project} project
 * @param {string} task
 */
function placeMenus(project, task) {
  const [place, count] = [project.places.get(task), project.board.stages.length];
  const numbers = plain(project.board.stages.map((_, at) => `${at + 1}`));
  const stages = menu([...numbers, [`${count + 1}`, "a new one"]], `${place?.stage}`);
  const sides = menu(plain(["front", "back"]), place?.side ?? "front");
  if (!place) stages.selectedIndex = -1;
  sides.disabled = !place;
  stages.dataset.focus = "stage";
  sides.dataset.focus = "side";
  const menus = make("div", { class: "fields" }, field("Stage", stages), field("Leg", sides));
  menus.addEventListener("change", () => {
    const stage = Number(stages.value);
    project.change("move", { task, stage, side: sides.value, new: stage > count });
  });
  return menus;
}

/**
 * @param {Project} project
 * @param {string} task
 * @param {(task: string) => void} edit
 */
function buttons(project, task, edit) {
  const pin = {
    "data-focus": "pin",
    disabled: !project.places.has(task),
    onclick: () => project.togglePin(task),
  };
  return make(
    "div",
    { class: "row" },
    make("button", pin, icon("pin"), project.board.pins.includes(task) ? "Unpin" : "Pin"),
    make("button", { "data-focus": "edit", onclick: () => edit(task) }, "Edit"),
    make("button", { onclick: () => project.change("remove", { task }) }, "Remove"),
  );
}
