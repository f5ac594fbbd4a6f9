/** Two lines side by side, drawn to one scale. */

import { make } from "../base/dom.js";
import { counted, timed } from "../base/words.js";
import { fitLabels } from "../board/geometry.js";
import { layers } from "../board/task.js";
import { inWords } from "../panels/about.js";
import { distance, efficiency, expected, ofDemand } from "../panels/figures.js";

/** @import { Board, Comparison, Output, Side } from "../types.js" */
/** @typedef {Board & { output: string, fixed?: boolean }} Judged A line with its expected output. */

const HEIGHT = 210;
const MOST_LISTED = 60;

/** @type {Record<string, (board: Judged) => string>} */
const FIGURES = {
  Verdict: ({ findings }) => (findings.length ? counted(findings.length, "problem") : "feasible"),
  Stations: ({ stations, stages }) => `${stations} in ${counted(stages.length, "stage")}`,
  "Proved bound": (board) => `${board.bound}, ${distance(board)}`,
  "Cycle time": ({ cycleTime, asked, unit }) =>
    timed(cycleTime, unit) + (asked ? `; the demand asks for ${timed(asked, unit)}` : ""),
  "Expected output": (board) =>
    `${board.output} ${ofDemand(board)}${board.fixed ? ", if no time varies" : ""}`,
  Efficiency: efficiency,
  "Highest load": ({ highestLoad, unit }) => timed(highestLoad, unit),
  Layout: ({ layout, crossings }) =>
    layout === "u" ? `U, ${counted(crossings, "stage")} on both legs` : "straight",
  "Moves from today": ({ moves }) => String(moves?.tasks.length ?? "–"),
  "Stage limits": ({ limits }) => limits.join("; ") || "none",
};

/**
 * @param {Comparison} comparison
 * @param {(Output | null)[]} outputs What the left line and the right one are expected to make.
 * @param {boolean} forecasting
 */
export function sideBySide({ left, right, moves }, outputs, forecasting) {
  const [first, second] = [left, right].map((board, at) => ({
    ...board,
    output: expected(outputs[at], forecasting),
    fixed: outputs[at]?.fixed,
  }));
  const heights = [left, right].flatMap((board) => [
    board.cycleTime,
    ...board.stages.map((stage) => stage.busy),
  ]);
  const pixels = (HEIGHT - 8) / Math.max(...heights.map((height) => height.value));
  const moved = new Set(moves.tasks.map((move) => move.task));
  const changes = inWords(moves);
  const listed = changes.slice(0, MOST_LISTED).map((change) => make("li", {}, change));
  return [
    ...[left, right].map((board) => yamazumi(board, pixels, moved)),
    figures(first, second),
    figures(second, first),
    make(
      "h3",
      {},
      `${counted(moved.size, "move")} from left to right${moved.size ? ", hatched above" : ""}`,
    ),
    make(
      "ul",
      {},
      ...listed,
      changes.length > MOST_LISTED && make("li", {}, `and ${changes.length - MOST_LISTED} more`),
    ),
  ];
}

/**
 * @param {Board} board
 * @param {number} pixels For a unit of time.
 * @param {Set<string>} moved
 */
function yamazumi(board, pixels, moved) {
  const tasks = new Map(board.tasks.map((task) => [task.id, task]));
  const bars = board.stages.map(({ front, back, walk, stations }, at) => {
    const size = (time = 0) => ({ "--share": time / stations / board.cycleTime.value });
    /** @type {(side: Side) => (id: string) => HTMLElement} */
    const block = (side) => (id) => {
      const kind = `block ${side} ${moved.has(id) ? "differs" : ""}`;
      const label = make("b", { class: "label" }, id);
      const { time, parts = [] } = tasks.get(id) ?? {};
      const looks = { ...size(time?.value), "--parts": layers(parts) };
      return make("div", { class: kind, title: id, ...looks }, label);
    };
    return make(
      "div",
      { class: "bar", "data-name": `${at + 1}${stations > 1 ? ` ×${stations}` : ""}` },
      ...front.map(block("front")),
      walk.value > 0 && make("div", { class: "block walk", ...size(walk.value) }),
      ...back.map(block("back")),
    );
  });
  const cycle = pixels * board.cycleTime.value;
  const sizes = { "--bar": `${HEIGHT}px`, "--cycle": `${cycle}px` };
  return fitLabels(make("div", { class: "miniature", ...sizes }, ...bars), cycle);
}

/**
 * @param {Judged} board
 * @param {Judged} other
 */
function figures(board, other) {
  const rows = Object.entries(FIGURES).map(([name, of]) =>
    make(
      "div",
      { class: of(board) !== of(other) && "differs" },
      make("dt", {}, name),
      make("dd", {}, of(board)),
    ),
  );
  return make("dl", {}, ...rows);
}
