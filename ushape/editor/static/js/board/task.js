/** A task on the board: a block in the yamazumi, and a chip on the line from above. */

import { all, make } from "../base/dom.js";
import { icon } from "../base/icons.js";

/** @import { Project } from "../project.js" */
/** @import { Amount, Side, Task } from "../types.js" */

/**
 * @typedef {object} Tile All that is drawn of a task.
 * @property {string} id
 * @property {string} description
 * @property {Amount} time
 * @property {boolean} pinned
 * @property {boolean} moved
 * @property {boolean} broken It is itself at fault, not merely in a stage that is too full.
 */

/** Findings about a whole stage, which mark the stage rather than each of its tasks. */
const OF_THE_STAGE = ["cycle_time", "peak", "on_time"];

/**
 * @param {Project} project
 * @param {string} model Whose times to show; "" for the mix.
 * @returns {(id: string) => Tile}
 */
export function tilesOf({ board, view, tasks }, model) {
  const pinned = new Set(board.pins);
  const moved = new Set(board.moves?.tasks.map((move) => move.task));
  const own = board.findings.filter(({ kind }) => !OF_THE_STAGE.includes(kind));
  const broken = new Set([...own.flatMap((finding) => finding.tasks), ...(view.news?.tasks ?? [])]);
  return (id) => {
    const { description, time, models } = /** @type {Task} */ (tasks.get(id));
    const marks = { pinned: pinned.has(id), moved: moved.has(id), broken: broken.has(id) };
    return { id, description, time: models[model] ?? time, ...marks };
  };
}

/**
 * @param {Tile} tile
 * @param {Side} side
 * @param {number} capacity The time that its stage has.
 */
export function block(tile, side, capacity) {
  const attributes = {
    ...handle(tile, `block ${side}`),
    ...focusable(tile, `on the ${side}`),
    "--share": tile.time.value / capacity,
  };
  return make("div", attributes, label(tile));
}

/**
 * @param {Tile} tile
 * @param {Side} side
 */
export function chip(tile, side) {
  return make(
    "span",
    handle(tile, `chip ${side}`),
    marks(tile).find(Boolean),
    make("b", {}, tile.id),
  );
}

/** @param {Tile} tile */
export function trayItem(tile) {
  return make("div", { ...handle(tile, "loose"), ...focusable(tile, "in no stage") }, label(tile));
}

/**
 * Every element that stands for a task.
 * @param {string} id
 */
export function elementsOf(id) {
  return all(`#board [data-task="${CSS.escape(id)}"]`);
}

/**
 * The one of them that takes the focus.
 * @param {string} id
 */
export function blockOf(id) {
  return elementsOf(id).find((element) => element.role === "button");
}

/** @param {Tile} tile */
function label(tile) {
  return make(
    "span",
    { class: "label" },
    make("span", { class: "time" }, tile.time.text),
    ...marks(tile),
    make("b", {}, tile.id),
    " ",
    make("span", { class: "description" }, tile.description),
  );
}

/** @param {Tile} tile */
function marks({ broken, pinned, moved }) {
  return [broken && icon("warning"), pinned && icon("pin"), moved && icon("moved")];
}

/**
 * @param {Tile} tile
 * @param {string} classes
 */
function handle({ id, description, time, broken }, classes) {
  const title = [id, description, time.text].filter(Boolean).join(" · ");
  return { class: `task ${classes} ${broken ? "broken" : ""}`, "data-task": id, title };
}

/**
 * @param {Tile} tile
 * @param {string} where
 */
function focusable({ id, description, time, pinned, broken }, where) {
  const words = [
    `Task ${id}`,
    description,
    time.text,
    where,
    pinned && "pinned",
    broken && "breaks something",
  ];
  return { role: "button", tabindex: -1, "aria-label": words.filter(Boolean).join(", ") };
}
