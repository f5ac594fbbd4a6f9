/** One task's row of the grid as a form, for a what-if that does not leave the board. */

import { Refusal } from "../base/api.js";
import { dialogOf, field, onSubmit } from "../base/controls.js";
import { byId, closest, fill, find, make } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Column, Task } from "../types.js" */
/** @typedef {{ column: Column, box: HTMLInputElement, seen: string }} Field `seen` was in its cell. */

/**
 * @param {Project} project
 * @returns {(task: string) => void} Opens the form for a task.
 */
export function offerTaskForm(project) {
  const dialog = dialogOf("task-dialog");
  let save = async () => {};

  /** @param {Task} [task] */
  function open(task) {
    const fields = project.board.grid.flatMap((column, at) => {
      const seen = task?.cells[at] ?? "";
      const box = make("input", { value: seen, autocomplete: "off", dir: "auto" });
      return column.holds === "derived" ? [] : { column, box, seen };
    });
    byId("task-title").replaceChildren(task ? "Task " : "Add a task", make("bdi", {}, task?.id));
    fill(byId("task-fields"), ...fields.map(({ column, box }) => field(column.header, box)));
    dialog.showModal();
    const time = fields.find(({ column }) => column.holds === "times");
    ((task && time) || fields[0]).box.select();
    save = async () => {
      const { tasks } = project.board;
      const row = task ? tasks.findIndex(({ id }) => id === task.id) : tasks.length;
      if (row < 0) throw new Refusal("This task was removed or renamed meanwhile, in another tab.");
      const cells = changedCells(project, row, fields);
      if (cells.length) await project.change("cells", { cells });
      dialog.close();
      project.reveal(project.board.tasks[row]?.id);
    };
  }

  onSubmit(find("form", HTMLFormElement, dialog), () => save());
  byId("add-task").addEventListener("click", () => open());
  byId("views").addEventListener("dblclick", ({ target }) => {
    const id = closest(target, ".task")?.dataset.task;
    if (id !== undefined) open(project.tasks.get(id));
  });
  return (id) => open(project.tasks.get(id));
}

/**
 * Only what the user changed is sent, and never over a cell that another tab has changed unseen.
 * @param {Project} project
 * @param {number} row
 * @param {Field[]} fields
 */
function changedCells({ board }, row, fields) {
  const changed = fields.filter(({ box }) => box.value !== box.defaultValue);
  return changed.map((field) => {
    const { name, header } = field.column;
    const column = board.grid.findIndex((other) => other.name === name && other.header === header);
    if (column < 0) throw new Refusal(`The column ${header} was removed meanwhile.`);
    const now = board.tasks[row]?.cells[column] ?? "";
    if (now !== field.seen) {
      field.seen = now;
      throw new Refusal(
        `${header} was changed to “${now}” meanwhile, in another tab. Apply again to replace that.`,
      );
    }
    return { row, column, text: field.box.value };
  });
}
