/** The part of the setup that limits what a stage may hold. The server describes each limit. */

import { ask } from "../base/api.js";
import { field, menu, numberBox, plain } from "../base/controls.js";
import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";

/** @import { ByColumn, Limit, Limits } from "./types.js" */

/** @type {Limit[]} */
export const LIMITS = (await ask("limits")).limits;

/**
 * @param {Limits} limits
 * @param {string[]} columns
 * @returns {{ element: HTMLElement, read: () => Limits }}
 */
export function limitsForm(limits, columns) {
  const parts = LIMITS.map((limit) => ({ limit, ...control(limit, limits[limit.name], columns) }));
  const groups = [...new Set(LIMITS.map(({ group }) => group))].map((title) =>
    group(title, ...parts.filter(({ limit }) => limit.group === title).map((p) => p.element)),
  );
  const element = make(
    "details",
    { open: Object.values(limits).some(Boolean) },
    make("summary", {}, "Stage limits"),
    ...groups,
  );
  const read = () => Object.fromEntries(parts.map(({ limit, read }) => [limit.name, read()]));
  return { element, read };
}

/**
 * @param {Limit} limit
 * @param {Limits[string]} value
 * @param {string[]} columns
 * @returns {{ element: HTMLElement, read: () => Limits[string] }}
 */
function control({ takes, label, blank, row }, value, columns) {
  if (typeof value === "object") return columnList(row, label, value, columns);
  if (takes === "columns") return columnList(row, label, {}, columns);
  const box = takes === "column" ? columnMenu(columns, value) : numberBox(value, blank);
  return { element: field(label, box), read: () => box.value || undefined };
}

/**
 * Any number of rows, each a column with a number.
 * @param {string} what
 * @param {string} label Of the number.
 * @param {ByColumn} values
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

  /** @param {[string?, string?]} entry */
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

  Object.entries(values).forEach(add);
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
