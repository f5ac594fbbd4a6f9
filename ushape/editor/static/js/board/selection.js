/** Mark the selected task with its predecessors and successors, in both views. */

import { all, byId, closest } from "../base/dom.js";
import { blockOf, elementsOf } from "./task.js";

/** @import { Project } from "../project.js" */

/** @param {Project} project */
export function showSelection(project) {
  byId("board").addEventListener("focusin", (event) => {
    const task = closest(event.target, "[data-task]")?.dataset.task;
    if (task) project.select(task);
  });
  project.watch(["drawing", "selection"], () => {
    for (const element of all("[data-relation]")) delete element.dataset.relation;
    const task = project.tasks.get(project.selected ?? "");
    const relations = task
      ? { before: task.predecessors, after: task.successors, self: [task.id] }
      : {};
    for (const [relation, ids] of Object.entries(relations)) {
      for (const element of ids.flatMap(elementsOf)) element.dataset.relation = relation;
    }
    // The whole board is one stop for the Tab key.
    for (const element of all('.task[tabindex="0"]')) element.tabIndex = -1;
    const stop = task ? blockOf(task.id) : byId("board").querySelector(".task[tabindex]");
    stop?.setAttribute("tabindex", "0");
  });
}

/**
 * Scroll to a task, and select it by giving it the focus.
 * @param {string | undefined} id
 */
export function goTo(id) {
  const block = id === undefined ? id : blockOf(id);
  block?.focus({ preventScroll: true });
  block?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
