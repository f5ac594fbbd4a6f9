/** The form for a line's pace, shape and stage limits, on the start page and on the board. */

import { field, menu, numberBox, toggle } from "../base/controls.js";
import { make } from "../base/dom.js";
import { limitsForm } from "./limits.js";

/** @import { Setup } from "../types.js" */
/** @import { Option } from "../base/controls.js" */

/** @type {Option[]} */
const UNITS = [
  ["s", "seconds"],
  ["min", "minutes"],
  ["h", "hours"],
];

/**
 * @param {Setup} setup What the form starts with.
 * @param {string[]} columns Those that a limit may name.
 * @param {string | null} unit Of the task times, if the table states it.
 * @returns {{ element: HTMLElement, read: () => Setup }}
 */
export function setupForm(setup, columns, unit) {
  const pace = paceForm(setup, unit);
  const layout = toggle(
    "Layout",
    [
      ["u", "U-shaped"],
      ["straight", "Straight"],
    ],
    setup.layout,
  );
  const limits = limitsForm(setup.limits, columns);
  return {
    element: make("div", { class: "setup" }, pace.element, layout.element, limits.element),
    read: () => ({ ...pace.read(), layout: layout.value(), limits: limits.read() }),
  };
}

/**
 * @param {Setup} setup
 * @param {string | null} unit
 */
function paceForm(setup, unit) {
  const way = toggle(
    "Pace",
    [
      ["given", "By cycle time"],
      ["demand", "By demand and hours"],
    ],
    setup.hours === undefined ? "given" : "demand",
  );
  const [cycleTime, demand, hours] = [setup.cycleTime, setup.demand, setup.hours].map((value) =>
    numberBox(value),
  );
  const units = menu([["", "choose…"], ...UNITS], setup.unit ?? "");
  const given = make(
    "div",
    { class: "fields" },
    field(`Cycle time${unit ? ` (${unit})` : ""}`, cycleTime),
  );
  const derived = make(
    "div",
    { class: "fields" },
    field("Units to make", demand),
    field("Working hours", hours),
    !unit && field("Times are in", units),
  );
  const show = () => {
    given.hidden = way.value() !== "given";
    derived.hidden = !given.hidden;
  };
  way.element.addEventListener("change", show);
  show();
  return {
    element: make("div", { class: "setup" }, way.element, given, derived),
    read: () =>
      derived.hidden
        ? { cycleTime: cycleTime.value }
        : { demand: demand.value, hours: hours.value, unit: unit ?? units.value },
  };
}
