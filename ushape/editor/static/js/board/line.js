/** The yamazumi with the U beneath it. They share their columns, so they are always in step. */

import { byId, closest, fill, find, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { axis, column, lastColumn } from "./column.js";
import { fitLabels, measure } from "./geometry.js";
import { blockOf, tilesOf, trayItem } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Facts } from "./column.js" */

/** @param {Project} project */
export function showLine(project) {
  const [line, model] = [byId("line"), find("#model", HTMLSelectElement)];
  const columns = new Columns(project, line);
  let room = byId("scroller").getBoundingClientRect();

  function draw() {
    const { board } = project;
    const focused = closest(document.activeElement, "[data-task]")?.dataset.task;
    const heights = board.stages.map((stage) => stage.models[model.value] ?? stage.busy);
    const highest = Math.max(0, ...heights.map(({ value }) => value)) / board.cycleTime.value;
    const geometry = measure(board, room, project.zoom, highest);
    for (const [name, pixels] of Object.entries(geometry)) {
      line.style.setProperty(`--${name}`, `${pixels}px`);
    }
    line.classList.toggle("straight", board.setup.layout === "straight");
    line.classList.toggle("distant", project.zoom < 1);
    line.classList.toggle("narrow", geometry.column < 100);

    const tile = tilesOf(project, model.value);
    const faulty = new Set(board.findings.map((finding) => finding.stage));
    columns.show(
      board.stages.map((stage, at) => ({
        ...stage,
        number: at + 1,
        front: stage.front.map(tile),
        back: stage.back.map(tile),
        shown: heights[at],
        cycleTime: board.cycleTime.value,
        broken: faulty.has(at + 1),
        today: board.moves?.kept[at + 1],
      })),
      geometry.cycle,
    );
    const loose = board.unplaced.map(tile).map(trayItem);
    byId("tray").hidden = !loose.length;
    fill(byId("tray"), make("strong", {}, icon("warning"), "In no stage"), ...loose);
    if (focused) blockOf(focused)?.focus();
    project.announce("drawing");
  }

  project.watch(["view", "look"], draw);
  new ResizeObserver(() => {
    room = byId("scroller").getBoundingClientRect();
    draw();
  }).observe(byId("scroller"), { box: "border-box" });
}

/** Keeps the columns that have not changed: a drop redraws two, not hundreds of tasks. */
class Columns {
  /** @type {{ drawn: string, element: HTMLElement }[]} */
  #shown = [];
  #axis = make("div", { class: "axis" });
  #last = lastColumn();
  #cycle = 0;
  #project;

  /**
   * @param {Project} project
   * @param {HTMLElement} line
   */
  constructor(project, line) {
    this.#project = project;
    line.append(this.#axis, this.#last);
  }

  /**
   * @param {Facts[]} stages
   * @param {number} cycle The height of the cycle time.
   */
  show(stages, cycle) {
    fill(this.#axis, ...axis(this.#project.board));
    stages.forEach((stage, at) => {
      const [drawn, old] = [JSON.stringify(stage), this.#shown[at]];
      if (old?.drawn === drawn) {
        if (cycle !== this.#cycle) fitLabels(old.element, cycle);
        return;
      }
      const element = fitLabels(column(stage, this.#project), cycle);
      if (old) old.element.replaceWith(element);
      else this.#last.before(element);
      this.#shown[at] = { drawn, element };
    });
    for (const { element } of this.#shown.splice(stages.length)) element.remove();
    this.#last.dataset.stage = String(stages.length + 1);
    this.#cycle = cycle;
  }
}
