/** A task as it is drawn: a block in the yamazumi, a chip on the line, and a node of the graph. */

import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { directionOf, isolated } from "../base/words.js";

/** @import { Project } from "../project.js" */
/** @import { Amount, Part, Place, Side, Task } from "../types.js" */

/**
 * @typedef {object} Tile All that is drawn of a task.
 * @property {string} id
 * @property {string} description
 * @property {Amount} time
 * @property {Part[]} parts
 * @property {boolean} pinned
 * @property {boolean} moved
 * @property {boolean} broken It is itself at fault, not merely in a stage that is too full.
 */

const GOLDEN_ANGLE = 137.5; // degrees

/**
 * @param {Project} project
 * @param {string} model Whose times to show; "" for the mix.
 * @returns {(id: string) => Tile}
 */
export function tilesOf({ board, view, tasks }, model) {
  const pinned = new Set(board.pins);
  const moved = new Set(board.moves?.tasks.map((move) => move.task));
  const own = board.findings.filter(({ whole, kind }) => !whole && kind !== "assignment");
  const broken = new Set([...own.flatMap((finding) => finding.tasks), ...(view.news?.tasks ?? [])]);
  return (id) => {
    const { description, time, models, parts } = /** @type {Task} */ (tasks.get(id));
    const marks = { pinned: pinned.has(id), moved: moved.has(id), broken: broken.has(id) };
    return { id, description, time: models[model] ?? time, parts, ...marks };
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
    "--parts": layers(tile.parts),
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
    make("b", { dir: directionOf(tile.id) }, tile.id),
  );
}

/** @param {Tile} tile */
export function trayItem(tile) {
  return make("div", { ...handle(tile, "loose"), ...focusable(tile, "in no stage") }, label(tile));
}

/**
 * @param {Tile} tile
 * @param {Place | undefined} place
 */
export function node(tile, place) {
  const where = place ? `in stage ${place.stage}, ${place.side}` : "in no stage";
  return make(
    "div",
    { ...handle(tile, `node ${place?.side ?? ""}`), ...focusable(tile, where) },
    make("span", { class: "name" }, ...named(tile)),
    make("span", { class: "place" }, stageBadge(place), ...marks(tile)),
    make("span", { class: "time" }, tile.time.text),
  );
}

/**
 * A task's stage. Stages that follow each other get hues far apart.
 * @param {Place | undefined} place
 */
export function stageBadge(place) {
  if (!place) return make("span", { class: "badge none" }, "no stage");
  const { stage, side } = place;
  const attributes = {
    class: "badge",
    title: `Stage ${stage}, ${side}`,
    "--hue": 110 + GOLDEN_ANGLE * stage,
  };
  return make("span", attributes, side === "front" ? `${stage} →` : `← ${stage}`);
}

/**
 * The id and the description, each in its own direction of writing.
 * @param {{ id: string, description: string }} task
 */
export function named({ id, description }) {
  return [
    make("b", { dir: directionOf(id) }, id),
    " ",
    make("span", { class: "description", dir: directionOf(description) }, description),
  ];
}

/**
 * The colours of a task's categories, one on top of the other.
 * @param {Part[]} parts
 */
export function layers(parts) {
  let height = 0;
  const stops = parts.map(
    ({ colour, share }) => `${colour} ${height}% ${(height += 100 * share)}%`,
  );
  return stops.length > 0 && `linear-gradient(to top, ${stops.join(", ")})`;
}

/** @param {Tile} tile */
function label(tile) {
  return make(
    "span",
    { class: "label" },
    make("span", { class: "time" }, tile.time.text),
    ...marks(tile),
    ...named(tile),
  );
}

/** @param {Tile} tile */
export function marks({ broken, pinned, moved }) {
  return [broken && icon("warning"), pinned && icon("pin"), moved && icon("moved")];
}

/**
 * @param {Tile} tile
 * @param {string} classes
 */
function handle({ id, description, time, broken }, classes) {
  const title = isolated([id, description, time.text].filter(Boolean).join(" · "), [
    id,
    description,
  ]);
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
