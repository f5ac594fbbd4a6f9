/** The selected tasks, which the board, the grid and the graph share. */

import { all, byId, closest } from "../base/dom.js";

/** @import { Project } from "../project.js" */

/**
 * Mark the selected tasks and, if there is only one, its predecessors and successors.
 * @param {Project} project
 */
export function showSelection(project) {
  byId("views").addEventListener("focusin", (event) => {
    const task = taskAt(event.target);
    if (task !== undefined && !project.selection.includes(task)) project.select([task]);
  });
  project.watch(["drawing", "selection"], () => {
    const [view, relations] = [byId(project.shown), relationsOf(project)];
    for (const element of all("[data-task]", view)) {
      const relation = relations.get(element.getAttribute("data-task") ?? "") ?? null;
      if (relation === element.getAttribute("data-relation")) continue;
      if (relation) element.dataset.relation = relation;
      else delete element.dataset.relation;
    }
    // A whole view is one stop for the Tab key.
    for (const element of all('.task[tabindex="0"]', view)) element.tabIndex = -1;
    const stop = handleOf(project, project.current) ?? view.querySelector(".task[tabindex]");
    stop?.setAttribute("tabindex", "0");
  });
  project.watch(["reveal"], () => {
    const handle = handleOf(project, project.current);
    handle?.focus({ preventScroll: true });
    handle?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}

/** @param {Project} project */
function relationsOf({ selection, tasks }) {
  const only = selection.length === 1 ? tasks.get(selection[0]) : undefined;
  const relations = { before: only?.predecessors, after: only?.successors, self: selection };
  return new Map(
    Object.entries(relations).flatMap(([relation, ids = []]) => ids.map((id) => [id, relation])),
  );
}

/**
 * The task that an element stands for, or is a part of.
 * @param {EventTarget | null} target
 */
export function taskAt(target) {
  return closest(target, "[data-task]")?.dataset.task;
}

/**
 * The element that takes the focus for a task, on the board or in the graph.
 * @param {Project} project
 * @param {string | undefined} id
 * @returns {HTMLElement | undefined}
 */
export function handleOf(project, id) {
  if (id === undefined) return undefined;
  return all(`.task[tabindex][data-task="${CSS.escape(id)}"]`, byId(project.shown))[0];
}

/**
 * Whether a click adds to the selection, rather than replacing it.
 * @param {MouseEvent} click
 */
export function adds({ ctrlKey, metaKey, shiftKey }) {
  return ctrlKey || metaKey || shiftKey || byId("several").ariaPressed === "true";
}

/**
 * Select what was clicked. A click that adds takes out what is selected already.
 * @param {Project} project
 * @param {string[]} tasks
 * @param {MouseEvent} click
 */
export function choose(project, tasks, click) {
  const kept = adds(click) ? project.selection : [];
  const others = kept.filter((task) => !tasks.includes(task));
  const again = kept.length - others.length === tasks.length;
  handleOf(project, tasks.at(-1))?.focus({ preventScroll: true });
  project.select(again ? others : [...others, ...tasks]);
}

/**
 * The keys that do the same on the board and in the graph.
 * @param {Project} project
 * @param {KeyboardEvent} event With Shift, going to a task adds it to the selection.
 * @param {Record<string, string | undefined>} ways The task that each key goes to.
 * @returns {Keys}
 */
export function selectionKeys(project, event, ways) {
  const go = (/** @type {string | undefined} */ task) => () =>
    project.reveal(task, event.shiftKey ? project.selection : []);
  return {
    ...Object.fromEntries(Object.entries(ways).map(([key, task]) => [key, go(task)])),
    Escape: go(project.current),
    p: () => project.togglePins(project.selection),
    Delete: async () => {
      const next = Object.values(ways).find((id) => id && !project.selection.includes(id));
      await project.change("remove", { tasks: project.selection });
      project.reveal(next);
    },
  };
}

/** @typedef {Record<string, (() => unknown) | undefined>} Keys */

/**
 * Act on the keys that are pressed on a task.
 * @param {HTMLElement} view
 * @param {(task: string, event: KeyboardEvent) => Keys} keysOf
 */
export function listenToTaskKeys(view, keysOf) {
  view.addEventListener("keydown", (event) => {
    const task = taskAt(event.target);
    if (task === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    const keys = keysOf(task, event);
    const act = keys[event.key] ?? keys[event.key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    act();
  });
}
