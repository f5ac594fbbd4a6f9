/** The form for a line's pace, shape and stage limits, on the start page and on the board. */

import { field, menu, numberBox, plain, toggle } from "../base/controls.js";
import { make } from "../base/dom.js";
import { limitsForm } from "./limits.js";

/** @import { Setup } from "./types.js" */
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
 * @returns {{ element: HTMLElement, read: () => Setup }}
 */
export function setupForm(setup, columns) {
  const pace = paceForm(setup);
  const layout = toggle(
    "Layout",
    [
      ["u", "U-shaped"],
      ["straight", "Straight"],
    ],
    setup.layout,
  );
  const limits = limitsForm(setup.limits, columns);
  const output = outputForm(setup);
  const parts = [pace, layout, limits, output].map((part) => part.element);
  return {
    element: make("div", { class: "setup" }, ...parts),
    read: () => ({
      ...pace.read(),
      ...output.read(),
      layout: layout.value(),
      limits: limits.read(),
    }),
  };
}

/** @param {Setup} setup */
function paceForm(setup) {
  const way = toggle(
    "Pace",
    [
      ["given", "By cycle time"],
      ["demand", "By demand and hours"],
    ],
    setup.cycleTime === null ? "demand" : "given",
  );
  const cycleTime = numberBox(setup.cycleTime ?? "");
  const demand = numberBox(setup.demand);
  const hours = make("input", { value: setup.hours, placeholder: "7.5 or 7:30" });
  const oee = numberBox(setup.oee, "100%");
  const balancedTo = numberBox(setup.balancedTo);
  const unit = unitMenu(setup.unit ?? "");
  const [given, derived] = [field("Cycle time", cycleTime), field("Units to make", demand)];
  const show = () => {
    given.hidden = way.value() !== "given";
    derived.hidden = !given.hidden;
  };
  way.element.addEventListener("change", show);
  show();
  const element = make(
    "div",
    { class: "setup" },
    way.element,
    make("div", { class: "fields" }, given, derived, field("Times are in", unit)),
    make("div", { class: "fields" }, field("Working hours", hours), field("OEE", oee)),
    setup.balancedTo &&
      field("Balanced to this cycle time; empty it to follow the pace above", balancedTo),
  );
  const read = () => ({
    cycleTime: given.hidden ? null : cycleTime.value,
    balancedTo: balancedTo.value,
    demand: demand.value,
    hours: hours.value,
    oee: oee.value,
    unit: unit.value,
  });
  return { element, read };
}

/** @param {string} unit */
function unitMenu(unit) {
  if (!unit) return menu([["", "not stated"], ...UNITS], unit);
  const isUsual = UNITS.some(([name]) => name === unit);
  return menu(isUsual ? UNITS : [...UNITS, ...plain([unit])], unit);
}

/** @param {Setup} setup */
function outputForm(setup) {
  const buffer = numberBox(setup.buffer, "1");
  const variation = numberBox(setup.variation, "as the deviations");
  const element = make(
    "details",
    { open: Boolean(variation.value) || !["", "1"].includes(buffer.value) },
    make("summary", {}, "Expected output"),
    make(
      "div",
      { class: "fields" },
      field("Units that may wait between places", buffer),
      field("Variation of every task time (%)", variation),
    ),
  );
  return { element, read: () => ({ buffer: buffer.value, variation: variation.value }) };
}
