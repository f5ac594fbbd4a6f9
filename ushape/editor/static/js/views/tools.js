/** Ways to look at the line, which change nothing: the three views, finding, zooming, one model. */

import { Refusal } from "../base/api.js";
import { setOptions } from "../base/controls.js";
import { all, byId, find } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Option } from "../base/controls.js" */

const ZOOMS = [0.4, 0.7, 1, 1.4, 2];

/** @param {Project} project */
export function offerTools(project) {
  offerViews(project);
  offerFinding(project);
  offerZoom(project);
  const several = byId("several");
  several.addEventListener("click", () => {
    several.ariaPressed = String(several.ariaPressed !== "true");
  });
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
 * The address names the view, so that a reload comes back to it.
 * @param {Project} project
 */
function offerViews(project) {
  const buttons = all("[data-view]");

  /** @param {string} wish */
  function show(wish) {
    project.shown = buttons.some(({ dataset }) => dataset.view === wish) ? wish : "board";
    for (const button of buttons)
      button.ariaPressed = String(button.dataset.view === project.shown);
    for (const part of all("[data-in]")) {
      part.classList.toggle("away", !part.dataset.in?.includes(project.shown));
    }
    project.announce("look");
  }

  show(location.hash.slice(1));
  for (const button of buttons) {
    button.addEventListener("click", () => {
      show(button.dataset.view ?? "");
      history.replaceState(null, "", `?${new URLSearchParams(location.search)}#${project.shown}`);
      project.announce("reveal");
    });
  }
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
    const next = found.findIndex((task) => task.id === project.current) + 1;
    const task = found.find(({ id }) => id.toLowerCase() === text) ?? found[next % found.length];
    if (!task) throw new Refusal(`No task has “${box.value}” in its id or description.`);
    project.reveal(task.id);
  });
}

/** @param {Project} project */
function offerZoom(project) {
  for (const [id, step] of Object.entries({ "zoom-out": -1, "zoom-in": 1 })) {
    byId(id).addEventListener("click", () => {
      const { zoom, shown } = project;
      zoom[shown] = ZOOMS[ZOOMS.indexOf(zoom[shown]) + step] ?? zoom[shown];
      project.announce("look");
    });
  }
}
