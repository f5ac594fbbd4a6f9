/** The figures that are always in view. */

import { byId, fill, make } from "../base/dom.js";
import { counted, percent, timed } from "../base/words.js";

/** @import { Project } from "../project.js" */
/** @import { Board, Output } from "../types.js" */

/** @param {Project} project */
export function showFigures(project) {
  let [drawn, fixed] = ["", false];
  project.watch(["job"], () => {
    const { board, view } = project;
    const { moves, unit, stages, unplaced } = board;
    const load = unplaced.length
      ? `${counted(unplaced.length, "task")} to place`
      : `highest load ${timed(board.highestLoad, unit)}`;
    fixed = view.output?.fixed ?? fixed; // the name holds still while the next figure is on its way
    const output = {
      id: "output",
      name: fixed ? "Output, if no time varies" : "Expected output",
      value: expected(view.output, view.forecasting),
      note: obstacle(board) || ofDemand(board),
      detail: view.output?.detail,
      short: view.output?.meets === false,
    };
    const figures = [
      {
        id: "stations",
        name: "Stations",
        value: board.stations,
        note: `in ${counted(stages.length, "stage")}, at ${timed(board.cycleTime, unit)}`,
      },
      { id: "bound", name: "Proved bound", value: board.bound, note: distance(board) },
      { id: "efficiency", name: "Efficiency", value: efficiency(board), note: load },
      output,
      ...(moves
        ? [{ id: "moves", name: "Moves", value: moves.tasks.length, note: "from today" }]
        : []),
    ];
    if (drawn !== (drawn = JSON.stringify(figures))) fill(byId("figures"), ...figures.map(figure));
  });
}

/**
 * How a line stands to its bound. Only a feasible one can be optimal.
 * @param {Board} board
 */
export function distance({ stations, bound, findings, asked, cycleTime, unit }) {
  if (!stations) return "stations, at least";
  if (stations > bound) return `the line is ${stations - bound} above`;
  if (stations < bound) return `the line is ${bound - stations} short`;
  if (findings.length) return "met, but not feasible";
  return asked ? `met, for ${timed(cycleTime, unit)} only` : "met: optimal";
}

/** @param {Board} board */
export function ofDemand({ perHour }) {
  return perHour ? `of ${perHour} an hour` : "of the demand";
}

/**
 * Why a line cannot be simulated, if the board shows why.
 * @param {Board} board
 */
function obstacle({ unplaced, findings }) {
  if (unplaced.length) return "place all tasks first";
  return findings.some(({ kind }) => kind === "precedence") && "mend the order first";
}

/** @param {Board} board */
export function efficiency(board) {
  return board.efficiency === null ? "–" : percent(board.efficiency);
}

/**
 * @param {Output | null | undefined} output
 * @param {boolean} forecasting
 */
export function expected(output, forecasting) {
  return output?.text ?? (forecasting ? "…" : "–");
}

/**
 * @param {object} figure
 * @param {string} figure.id
 * @param {string} figure.name
 * @param {string | number} figure.value
 * @param {string} figure.note
 * @param {string} [figure.detail]
 * @param {boolean} [figure.short] Whether it falls short of what is asked.
 */
function figure({ id, name, value, note, detail, short }) {
  return make(
    "div",
    { id, title: detail },
    make("dt", {}, name),
    make("dd", { class: short ? "value bad" : "value" }, value),
    make("dd", { class: "note" }, note),
  );
}
