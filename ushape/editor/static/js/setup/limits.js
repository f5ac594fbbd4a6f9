/** The part of the setup that limits what a stage may hold. The server checks every value. */

import { field, menu, numberBox, plain } from "../base/controls.js";
import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";

/** @import { ByColumn, Limits, Typed } from "../types.js" */

/**
 * @param {Limits} limits
 * @param {string[]} columns
 * @returns {{ element: HTMLElement, read: () => Limits }}
 */
export function limitsForm(limits, columns) {
  const models = columnList("a model", "Demand", limits.models, columns);
  const sums = columnList("a sum, such as strain", "At most", limits.max_sum, columns);
  const kinds = columnList("kinds, such as machines", "Kinds at most", limits.max_kinds, columns);
  const peak = numberBox(limits.peak, "no limit");
  const spread = columnMenu(columns, limits.spread);
  const onTime = numberBox(limits.on_time && asPercent(limits.on_time), "no limit");
  const crossing = numberBox(limits.crossing, "0");
  const element = make(
    "details",
    { open: Object.keys(limits).length > 0 },
    make("summary", {}, "Stage limits"),
    group("Mixed models", models.element, field("Worst models within (cycle times)", peak)),
    group("Variable times", field("Standard deviation", spread), field("On time (%)", onTime)),
    group("Walking", field("Time to cross the U", crossing)),
    group("In one stage", sums.element, kinds.element),
  );
  const read = () => ({
    models: models.read(),
    peak: peak.value.trim() || undefined,
    spread: spread.value || undefined,
    on_time: onTime.value.trim() ? `${onTime.value.replace("%", "")}/100` : undefined,
    crossing: crossing.value.trim() || undefined,
    max_sum: sums.read(),
    max_kinds: kinds.read(),
  });
  return { element, read };
}

/**
 * Any number of rows, each a column with a number.
 * @param {string} what
 * @param {string} label Of the number.
 * @param {ByColumn | undefined} values
 * @param {string[]} columns
 */
function columnList(what, label, values, columns) {
  /** @type {Set<{ column: HTMLSelectElement, number: HTMLInputElement }>} */
  const rows = new Set();
  const more = make(
    "button",
    { type: "button", class: "link", onclick: () => add().focus() },
    icon("plus"),
    `Add ${what}`,
  );
  const element = make("div", { class: "column-list" }, more);

  /** @param {[string?, Typed?]} entry */
  function add([name, value] = []) {
    const row = { column: columnMenu(columns, name), number: numberBox(value) };
    const remove = make("button", { type: "button", "aria-label": "Remove" }, icon("cross"));
    const line = make(
      "div",
      { class: "fields" },
      field("Column", row.column),
      field(label, row.number),
      remove,
    );
    remove.addEventListener("click", () => {
      rows.delete(row);
      line.remove();
      more.focus();
      element.dispatchEvent(new Event("change", { bubbles: true }));
    });
    rows.add(row);
    more.before(line);
    return row.column;
  }

  Object.entries(values ?? {}).forEach(add);
  const read = () => {
    const named = [...rows].filter(({ column }) => column.value);
    const entries = named.map(({ column, number }) => [column.value, number.value]);
    return entries.length ? Object.fromEntries(entries) : undefined;
  };
  return { element, read };
}

/**
 * @param {string[]} columns
 * @param {string} chosen
 */
function columnMenu(columns, chosen = "") {
  const names = [...new Set([...columns, chosen])].filter(Boolean);
  return menu([["", "none"], ...plain(names)], chosen);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} parts
 */
function group(title, ...parts) {
  return make(
    "fieldset",
    {},
    make("legend", {}, title),
    make("div", { class: "fields" }, ...parts),
  );
}

/** @param {Typed} share */
function asPercent(share) {
  const [above, below = 1] = String(share).split("/").map(Number);
  return Number(((100 * above) / below).toPrecision(12));
}
