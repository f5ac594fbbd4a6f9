/** One stage: its bar in the yamazumi, and its piece of the line from above. */

import { icon, make } from "../base/dom.js";
import { counted } from "../base/words.js";
import { block, chip } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Amount, Gauge, Side, Stage } from "../types.js" */
/** @import { Tile } from "./task.js" */

/**
 * @typedef {object} Shown
 * @property {number} number
 * @property {Tile[]} front
 * @property {Tile[]} back
 * @property {Amount} shown The height of the bar.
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
  const { number, front, back, stations, walk } = stage;
  const empty = !front.length && !back.length;
  const excess = stage.shown.value - stage.busy.value - stage.idle.value;
  const close = () => project.change("close", { stage: number });
  return make(
    "div",
    {
      class: `stage ${stage.broken ? "broken" : ""}`,
      "data-stage": number,
      role: "group",
      "aria-label": `Stage ${number}`,
      "--stations": stations,
    },
    head(stage, project),
    make(
      "div",
      { class: "bar" },
      empty && make("button", { onclick: close }, "Close stage"),
      ...front.map((tile) => block(tile, "front")),
      walk.value > 0 &&
        make(
          "div",
          { class: "block walk", "--time": walk.value, title: `Walking, ${walk.text}` },
          make("span", { class: "label" }, `walk ${walk.text}`),
        ),
      ...back.map((tile) => block(tile, "back")),
      excess > 0 && make("div", { class: "excess", "--time": excess }),
    ),
    make("dl", { class: "gauges" }, ...stage.gauges.map(gauge)),
    leg("front", front),
    crew(stage),
    leg("back", back),
    make("div", { class: "gap" }, icon("plus")),
  );
}

/** The place for a new stage after the last, and the bend of the U. */
export function lastColumn() {
  return [
    make("div", { class: "head" }),
    make("div", { class: "bar" }, make("span", { class: "new" }, icon("plus"), "New stage")),
    make("div", { class: "gauges" }),
    leg("front", []),
    make("div", { class: "crew" }),
    leg("back", []),
  ];
}

/**
 * @param {Facts} stage
 * @param {Project} project
 */
function head({ number, today, shown, busy, idle, stations, broken, front, back }, project) {
  const tiles = [...front, ...back];
  const pinned = tiles.length > 0 && tiles.every((tile) => tile.pinned);
  const pin = () => project.change("pin", { tasks: tiles.map((tile) => tile.id), pin: !pinned });
  const slack = idle.value < 0 ? `${idle.text.slice(1)} over` : `${idle.text} idle`;
  const pinLabel = `${pinned ? "Unpin" : "Pin"} all of stage ${number}`;
  return make(
    "div",
    { class: "head" },
    make(
      "div",
      { class: "name" },
      broken && icon("warning"),
      make("strong", {}, number),
      today &&
        today !== String(number) &&
        make("small", { title: `Today: ${today}` }, /^\d+$/.test(today) ? `was ${today}` : today),
      stations > 1 &&
        make(
          "span",
          { class: "parallel", title: counted(stations, "parallel station") },
          `×${stations}`,
        ),
      make(
        "button",
        {
          class: pinned && "pinned",
          tabindex: -1,
          title: pinLabel,
          "aria-label": pinLabel,
          onclick: pin,
        },
        icon("pin"),
      ),
    ),
    make(
      "div",
      { class: "load" },
      make("b", {}, shown.text),
      shown === busy && make("small", {}, slack),
      make("span", { class: "fit" }),
    ),
  );
}

/** @param {Gauge} gauge */
function gauge({ name, text, broken, note }) {
  return make(
    "div",
    { class: broken && "bad", title: `${name} ${text}${note && ` (${note})`}` },
    make("dt", {}, broken && icon("warning"), name),
    make("dd", {}, text),
    note && make("dd", { class: "note" }, note),
  );
}

/**
 * The product meets the back from right to left, and so its chips are set.
 * @param {Side} side
 * @param {Tile[]} tiles
 */
function leg(side, tiles) {
  return make(
    "div",
    { class: `leg ${side}`, "data-side": side, "aria-hidden": "true" },
    ...tiles.map((tile) => chip(tile, side)),
  );
}

/** @param {Facts} stage */
function crew({ stations, front, back }) {
  const figures = Array.from({ length: stations > MOST_FIGURES ? 1 : stations }, () =>
    icon("person"),
  );
  const reach = `${front.length ? "to-front" : ""} ${back.length ? "to-back" : ""}`;
  return make(
    "div",
    { class: `crew ${reach}` },
    make(
      "span",
      { title: counted(stations, "station") },
      ...figures,
      stations > MOST_FIGURES && `×${stations}`,
    ),
  );
}
