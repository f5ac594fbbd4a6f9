/** Ways to look at the board, which change nothing: finding, zooming, and one model's times. */

import { Refusal } from "../base/api.js";
import { setOptions } from "../base/controls.js";
import { byId, find } from "../base/dom.js";
import { goTo } from "./selection.js";

/** @import { Project } from "../project.js" */
/** @import { Option } from "../base/controls.js" */

const ZOOMS = [0.4, 0.7, 1, 1.4, 2];

/** @param {Project} project */
export function offerTools(project) {
  offerFinding(project);
  offerZoom(project);
  const model = find("#model", HTMLSelectElement);
  model.addEventListener("change", () => project.announce("look"));
  project.watch(["view"], () => {
    const options = project.board.models.map(
      (name) => /** @type {Option} */ ([name, `Model ${name}`]),
    );
    model.hidden = !options.length;
    setOptions(model, [["", "The mix of models"], ...options], model.value);
  });
}

/**
 * Enter goes to the task with that id, else to the next whose id or description has the text.
 * @param {Project} project
 */
function offerFinding(project) {
  const box = find("#find", HTMLInputElement);
  box.addEventListener("keydown", async (event) => {
    const text = box.value.trim().toLowerCase();
    if (event.key !== "Enter" || !text) return;
    event.preventDefault();
    const found = project.board.tasks.filter((task) =>
      `${task.id} ${task.description}`.toLowerCase().includes(text),
    );
    const next = found.findIndex((task) => task.id === project.selected) + 1;
    const task = found.find(({ id }) => id.toLowerCase() === text) ?? found[next % found.length];
    if (!task) throw new Refusal(`No task has “${box.value}” in its id or description.`);
    goTo(task.id);
  });
}

/** @param {Project} project */
function offerZoom(project) {
  let level = ZOOMS.indexOf(1);
  for (const [id, step] of Object.entries({ "zoom-out": -1, "zoom-in": 1 })) {
    byId(id).addEventListener("click", () => {
      level = Math.max(0, Math.min(level + step, ZOOMS.length - 1));
      project.zoom = ZOOMS[level];
      project.announce("look");
    });
  }
}
