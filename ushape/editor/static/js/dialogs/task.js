/** Editing a task, or adding one, for a what-if. */

import { dialogOf, field, onSubmit } from "../base/controls.js";
import { byId, fill, find, make } from "../base/dom.js";
import { goTo } from "../board/selection.js";

/** @import { Project } from "../project.js" */
/** @import { Board, Task } from "../types.js" */

/**
 * @param {Project} project
 * @returns {(task: string) => void} Opens the form for a task.
 */
export function offerTaskForm(project) {
  const dialog = dialogOf("task-dialog");
  let save = async () => {};

  /** @param {Task} [task] */
  function open(task) {
    const form = taskForm(project.board, task);
    byId("task-title").textContent = task ? `Task ${task.id}` : "Add a task";
    fill(byId("task-fields"), ...form.fields);
    dialog.showModal();
    form.first.select();
    save = async () => {
      await project.change(task ? "edit" : "add", form.read());
      dialog.close();
      goTo(task?.id ?? project.board.tasks.at(-1)?.id);
    };
  }

  onSubmit(find("form", HTMLFormElement, dialog), () => save());
  byId("add-task").addEventListener("click", () => open());
  return (id) => open(project.tasks.get(id));
}

/**
 * @param {Board} board
 * @param {Task} [task]
 */
function taskForm({ fields, unit }, task) {
  const id = make("input", { value: task?.id, required: true });
  const description = make("input", { value: task?.description });
  const values = fields.map((name) =>
    make("input", { name, value: task?.values[name], autocomplete: "off" }),
  );
  const [before, after] = [task?.predecessors, task?.successors].map(idList);
  const time = unit ? `Time (${unit})` : "Time";
  return {
    first: task ? values[0] : id,
    fields: [
      !task && field("Id", id),
      field("Description", description),
      ...values.map((box) => field(box.name === "time" ? time : box.name, box)),
      field("Predecessors", before.box),
      field("Successors", after.box),
    ],
    read: () => ({
      task: task?.id ?? id.value,
      description: description.value,
      values: Object.fromEntries(values.map((box) => [box.name, box.value])),
      predecessors: before.read(),
      successors: after.read(),
    }),
  };
}

/**
 * A box with ids between commas. Left alone, it gives back even ids that hold a comma.
 * @param {string[]} ids
 */
function idList(ids = []) {
  const box = make("input", { value: ids.join(", "), placeholder: "ids, with commas between" });
  const typed = () => box.value.split(/[,;]/).flatMap((id) => id.trim() || []);
  return { box, read: () => (box.value === box.defaultValue ? ids : typed()) };
}
