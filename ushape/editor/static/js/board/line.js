/** The yamazumi with the U beneath it. They share their columns, so they are always in step. */

import { byId, fill, find, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { percent } from "../base/words.js";
import { handleOf, taskAt } from "../views/selection.js";
import { axis, column, lastColumn } from "./column.js";
import { fitLabels, measure } from "./geometry.js";
import { tilesOf, trayItem } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Facts } from "./column.js" */

/** @param {Project} project */
export function showLine(project) {
  const [line, model] = [byId("line"), find("#model", HTMLSelectElement)];
  const columns = new Columns(project, line);
  let room = byId("scroller").getBoundingClientRect();

  function draw() {
    const { board, shown, zoom } = project;
    if (shown !== "board") return;
    if (!room.width) room = byId("scroller").getBoundingClientRect(); // it was not shown till now
    const focused = taskAt(document.activeElement);
    const heights = board.stages.map((stage) => stage.models[model.value] ?? stage.busy);
    const highest = Math.max(0, ...heights.map(({ value }) => value)) / board.cycleTime.value;
    const geometry = measure(board, room, zoom.board, highest);
    for (const [name, pixels] of Object.entries(geometry)) {
      line.style.setProperty(`--${name}`, `${pixels}px`);
    }
    line.classList.toggle("straight", board.layout === "straight");
    line.classList.toggle("distant", geometry.chipHeight < 12);
    line.classList.toggle("narrow", geometry.column < 100);
    line.classList.toggle("tiny", geometry.column < 56);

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
    fill(byId("categories"), ...board.categories.map(category));
    handleOf(project, focused)?.focus();
    project.announce("drawing");
  }

  project.watch(["view", "look"], draw);
  new ResizeObserver(() => {
    room = byId("scroller").getBoundingClientRect();
    draw();
  }).observe(byId("scroller"), { box: "border-box" });
}

/** @param {import("../types.js").Category} category */
function category({ name, colour, share }) {
  const swatch = make("span", { class: "swatch", "--colour": colour });
  return make("span", {}, swatch, make("bdi", {}, name), make("b", {}, percent(share)));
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
