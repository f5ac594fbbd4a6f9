/** Setting the solver to work, following it, and stopping it. */

import { dialogOf } from "../base/controls.js";
import { all, byId, fill, find, make } from "../base/dom.js";

/** @import { Project } from "../project.js" */

/** @param {Project} project */
export function showSolver(project) {
  const [more, timeLimit] = [dialogOf("more-dialog"), find("#time-limit", HTMLInputElement)];
  let asked = find("[data-goal]", HTMLElement);
  timeLimit.value = project.view.timeLimit;
  byId("open-more").addEventListener("click", () => more.showModal());
  byId("stop").addEventListener("click", () => project.send("stop"));
  for (const button of all("[data-goal]")) {
    button.addEventListener("click", () => {
      asked = more.contains(button) ? byId("open-more") : button;
      project.send("solve", { goal: button.dataset.goal, timeLimit: timeLimit.value });
    });
  }
  for (const button of all("[data-action]", more)) {
    button.addEventListener("click", () => project.change(button.dataset.action ?? ""));
  }

  project.watch(["view"], () => {
    byId("solve-label").textContent = project.board.pins.length ? "Solve the rest" : "Solve";
    find('[data-goal="rebalance"]', HTMLButtonElement).disabled = !project.board.moves;
    const offers = (project.view.news?.offers ?? []).map((offer) =>
      make("button", { onclick: () => project.send("solve", { offer }) }, offer),
    );
    fill(byId("trades"), ...offers);
  });
  project.watch(["job"], () => {
    const { job } = project.view;
    const hadFocus = byId("solver").contains(document.activeElement);
    if (job)
      byId("progress").textContent = `${job.label}, ${Math.floor(job.seconds)} s: ${job.progress}`;
    if (byId("job").hidden === !job) return;
    byId("job").hidden = !job;
    byId("goals").hidden = Boolean(job);
    if (hadFocus) (job ? byId("stop") : asked).focus();
  });
}
