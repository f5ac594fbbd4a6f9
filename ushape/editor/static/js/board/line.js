/** The yamazumi with the U beneath it. They share their columns, so they are always in step. */

import { byId, closest, fill, find, icon, make } from "../base/dom.js";
import { timed } from "../base/words.js";
import { column, lastColumn } from "./column.js";
import { blockOf, tilesOf, trayItem } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Board } from "../types.js" */

/** @param {Project} project */
export function showLine(project) {
  const [line, model] = [byId("line"), find("#model", HTMLSelectElement)];
  const [first, last] = [make("div", { class: "axis" }), make("div", { class: "stage last" })];
  /** @type {{ drawn: string, element: HTMLElement }[]} */
  const columns = [];
  line.append(first, last);

  function draw() {
    const { board } = project;
    const focused = closest(document.activeElement, "[data-task]")?.dataset.task;
    const tile = tilesOf(project, model.value);
    const faulty = new Set(board.findings.map((finding) => finding.stage));
    scale(line, board, model.value);
    fill(first, ...axis(board));
    board.stages.forEach((stage, at) => {
      const facts = {
        ...stage,
        number: at + 1,
        front: stage.front.map(tile),
        back: stage.back.map(tile),
        shown: stage.models[model.value] ?? stage.busy,
        broken: faulty.has(at + 1),
        today: board.moves?.kept[at + 1],
      };
      const drawn = JSON.stringify(facts);
      if (columns[at]?.drawn === drawn) return; // a drop redraws two columns, not hundreds of tasks
      const element = column(facts, project);
      if (columns[at]) columns[at].element.replaceWith(element);
      else last.before(element);
      columns[at] = { drawn, element };
    });
    for (const { element } of columns.splice(board.stages.length)) element.remove();
    last.dataset.stage = String(board.stages.length + 1);
    fill(last, ...lastColumn());
    byId("tray").hidden = !board.unplaced.length;
    fill(
      byId("tray"),
      make("strong", {}, icon("warning"), "In no stage"),
      ...board.unplaced.map(tile).map(trayItem),
    );
    if (focused) blockOf(focused)?.focus();
  }

  project.watch(["view"], draw);
  model.addEventListener("change", draw);
}

/**
 * Tell the style sheet what the bars are measured against. The top moves in steps, so that the
 * board holds still under most drops.
 * @param {HTMLElement} line
 * @param {Board} board
 * @param {string} model
 */
function scale(line, board, model) {
  const cycle = board.cycleTime.value;
  const highest = Math.max(
    0,
    ...board.stages.map((stage) => (stage.models[model] ?? stage.busy).value),
  );
  const top = Math.max(1.1, Math.ceil((4 * highest) / cycle) / 4) * cycle;
  const crowd = Math.round(board.tasks.length / Math.max(1, board.bound));
  for (const [name, value] of Object.entries({ cycle, top, crowd })) {
    line.style.setProperty(`--${name}`, String(value));
  }
  const bent = board.setup.layout === "u";
  line.classList.toggle("straight", !bent);
  line.classList.toggle("one-leg", !bent && !board.stages.some((stage) => stage.back.length));
}

/** @param {Board} board */
function axis(board) {
  const cycle = make(
    "span",
    { class: "cycle" },
    make("small", {}, "Cycle time"),
    timed(board.cycleTime, board.unit),
  );
  return [
    make("div", { class: "head" }, "Load per station"),
    make("div", { class: "bar" }, cycle, make("span", { class: "zero" }, "0")),
    make("div", { class: "gauges" }),
    make("div", { class: "leg front" }, "Front →"),
    make("div", { class: "crew" }, "Stations"),
    make("div", { class: "leg back" }, "← Back"),
  ];
}
