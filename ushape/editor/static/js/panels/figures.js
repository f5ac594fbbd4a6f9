/** The figures that are always in view. */

import { byId, fill, make } from "../base/dom.js";
import { counted, percent, timed } from "../base/words.js";

/** @import { Project } from "../project.js" */
/** @import { Board } from "../types.js" */

/** @param {Project} project */
export function showFigures(project) {
  project.watch(["view"], () => {
    const { board } = project;
    const { moves, unit } = board;
    const setToday = make(
      "button",
      { class: "link", onclick: () => project.change("today") },
      "Count from here",
    );
    fill(
      byId("figures"),
      figure("stations", "Stations", board.stations, `in ${counted(board.stages.length, "stage")}`),
      figure("bound", "Proved bound", board.bound, distance(board)),
      figure(
        "efficiency",
        "Efficiency",
        percent(board.efficiency),
        `highest load ${timed(board.highestLoad, unit)}`,
      ),
      figure("moves", "Moves", moves?.tasks.length ?? "–", moves ? "from today's line" : setToday),
    );
  });
}

/**
 * How a line stands to its bound. Only a feasible one can be optimal.
 * @param {Board} board
 */
export function distance({ stations, bound, findings }) {
  if (stations > bound) return `the line is ${stations - bound} above`;
  if (stations < bound) return `the line is ${bound - stations} short`;
  return findings.length ? "met, but not feasible" : "met: optimal";
}

/**
 * @param {string} id
 * @param {string} name
 * @param {string | number} value
 * @param {string | HTMLElement} note
 */
function figure(id, name, value, note) {
  return make(
    "div",
    { id },
    make("dt", {}, name),
    make("dd", { class: "value" }, value),
    make("dd", { class: "note" }, note),
  );
}
