/** One stage: its bar in the yamazumi, and its piece of the line from above. */

import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted, timed } from "../base/words.js";
import { block, chip } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Amount, Board, Gauge, Side, Stage } from "../types.js" */
/** @import { Tile } from "./task.js" */

/**
 * @typedef {object} Shown
 * @property {number} number
 * @property {Tile[]} front
 * @property {Tile[]} back
 * @property {Amount} shown The height of the bar: of the mix, or of one model.
 * @property {number} cycleTime
 * @property {boolean} broken
 * @property {string | undefined} today Its label in today's line.
 * @typedef {Omit<Stage, Side> & Shown} Facts
 */

const MOST_FIGURES = 4;

/**
 * @param {Facts} stage
 * @param {Project} project
 */
export function column(stage, project) {
  const { number, broken } = stage;
  const named = { "data-stage": number, role: "group", "aria-label": `Stage ${number}` };
  return make(
    "div",
    { class: broken ? "stage broken" : "stage", ...named },
    head(stage, project),
    bar(stage, project),
    make("dl", { class: "gauges" }, ...stage.gauges.map(gauge)),
    leg("front", stage.front),
    crew(stage),
    leg("back", stage.back),
    make("div", { class: "gap" }, icon("plus")),
  );
}

/**
 * What stands to the left of the first stage. It names the gauges if the stages are too narrow.
 * @param {Board} board
 */
export function axis({ cycleTime, asked, unit, stages }) {
  const names = stages[0]?.gauges.map(({ name, note }) =>
    make("bdi", { class: note && "noted" }, name),
  );
  const cycle = [
    make("small", {}, "Cycle time"),
    timed(cycleTime, unit),
    asked && make("small", {}, `demand: ${timed(asked, unit)}`),
  ];
  return [
    make("div", { class: "head" }, "Load per station"),
    make("div", { class: "bar" }, make("span", { class: "cycle" }, ...cycle), make("span", {}, 0)),
    make("div", { class: "gauges" }, ...(names ?? [])),
    make("div", { class: "leg front" }, "Front →"),
    make("div", { class: "crew" }, "Stations"),
    make("div", { class: "leg back" }, "← Back"),
  ];
}

/** The place for a new stage after the last, and the bend of the U. */
export function lastColumn() {
  return make(
    "div",
    { class: "stage last" },
    make("div", { class: "head" }),
    make("div", { class: "bar" }, make("span", { class: "new" }, icon("plus"), "New stage")),
    make("div", { class: "gauges" }),
    leg("front", []),
    make("div", { class: "crew" }),
    leg("back", []),
  );
}

/**
 * @param {Facts} stage
 * @param {Project} project
 */
function head(stage, project) {
  const { number, today = `${number}`, shown, busy, idle, stations } = stage;
  const formerly = today !== `${number}` && (/^\d+$/.test(today) ? `was ${today}` : today);
  const roomy = !formerly || (stations === 1 && !stage.broken);
  const slack = idle.value < 0 ? `${idle.text.slice(1)} over` : `${idle.text} idle`;
  const parallel = { class: "parallel", title: counted(stations, "parallel station") };
  const name = [
    stage.broken && icon("warning"),
    make("strong", {}, roomy && make("span", {}, "Stage "), number),
    formerly && make("small", { title: `Today: ${today}` }, formerly),
    stations > 1 && make("span", parallel, `×${stations}`),
    pinAll(stage, project),
  ];
  const load = [make("b", {}, shown.text), shown === busy && make("small", {}, slack)];
  return make(
    "div",
    { class: "head" },
    make("div", { class: "name" }, ...name),
    make("div", { class: "load" }, ...load, make("span", { class: "fit" })),
  );
}

/**
 * @param {Facts} stage
 * @param {Project} project
 */
function pinAll({ number, front, back }, project) {
  const tiles = [...front, ...back];
  const pin = tiles.some((tile) => !tile.pinned);
  const title = `${pin ? "Pin" : "Unpin"} all of stage ${number}`;
  const onclick = () => project.change("pin", { tasks: tiles.map((tile) => tile.id), pin });
  const attributes = { class: !pin && "pinned", tabindex: -1, title, onclick };
  return tiles.length > 0 && make("button", attributes, icon("pin"));
}

/**
 * @param {Facts} stage
 * @param {Project} project
 */
function bar({ number, front, back, walk, shown, stations, cycleTime }, project) {
  const capacity = stations * cycleTime;
  const excess = shown.value / cycleTime - 1;
  const close = () => project.change("close", { stage: number });
  const walking = { class: "block walk", title: "Walking", "--share": walk.value / capacity };
  return make(
    "div",
    { class: "bar" },
    !front.length && !back.length && make("button", { onclick: close }, "Close stage"),
    ...front.map((tile) => block(tile, "front", capacity)),
    walk.value > 0 && make("div", walking, make("span", { class: "label" }, `walk ${walk.text}`)),
    ...back.map((tile) => block(tile, "back", capacity)),
    excess > 0 && make("div", { class: "excess", "--share": excess }),
  );
}

/** @param {Gauge} gauge */
function gauge({ name, text, broken, note }) {
  return make(
    "div",
    { class: broken && "bad", title: `${name} ${text}${note && ` (${note})`}` },
    make("dt", {}, broken && icon("warning"), make("bdi", {}, name)),
    make("dd", {}, text),
    note && make("dd", { class: "note", dir: "auto" }, note),
  );
}

/**
 * @param {Side} side
 * @param {Tile[]} tiles
 */
function leg(side, tiles) {
  const attributes = { class: `leg ${side}`, "data-side": side, "aria-hidden": "true" };
  return make("div", attributes, ...tiles.map((tile) => chip(tile, side)));
}

/** @param {Facts} stage */
function crew({ stations, front, back }) {
  const many = stations > MOST_FIGURES;
  const figures = Array.from({ length: many ? 1 : stations }, () => icon("person"));
  return make(
    "div",
    { class: `crew ${front.length ? "to-front" : ""} ${back.length ? "to-back" : ""}` },
    make("span", { title: counted(stations, "station") }, ...figures, many && `×${stations}`),
  );
}
