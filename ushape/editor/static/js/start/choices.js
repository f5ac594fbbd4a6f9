/** The menus that say which sheet and columns to read. */

import { field, menu } from "../base/controls.js";
import { byId, fill, make } from "../base/dom.js";
import { columnNames } from "./table.js";

/** @import { Choices, Table } from "../types.js" */
/** @import { Option } from "../base/controls.js" */

/** @type {Option[]} */
const ORDERS = [
  ["none", "none: any order"],
  ["rows", "each follows the row above"],
];
/** @type {Option[]} */
const MARKS = [
  ["", "as found"],
  ["point", "point: 1.5"],
  ["comma", "comma: 1,5"],
];

/**
 * @param {Table} table
 * @param {Choices} choices
 * @param {(choices: Choices) => unknown} choose
 */
export function showChoices(table, choices, choose) {
  const names = columnNames(table);
  const byPlace = table.header.map(
    (text, at) => /** @type {Option} */ ([`${at + 1}`, text || `column ${at + 1}`]),
  );

  /**
   * @param {string} label
   * @param {Option[]} options
   * @param {unknown} chosen
   * @param {(value: string) => Choices} change
   */
  function choice(label, options, chosen, change) {
    const select = menu(options, String(chosen ?? ""));
    select.dataset.focus = label;
    select.addEventListener("change", () => choose({ ...choices, ...change(select.value) }));
    return field(label, select);
  }

  /**
   * @param {string} label
   * @param {string} role
   */
  function column(label, role) {
    const found = table.roles.indexOf(role) + 1;
    return choice(label, [["", found ? "as found" : "choose…"], ...byPlace], found, (value) => ({
      [`${role}_column`]: Number(value) || null,
    }));
  }

  const order = choices.in_order
    ? "rows"
    : table.roles.indexOf("predecessors") + 1 || choices.predecessors_column;
  const columns = [
    column("Task column", "id"),
    column("Time column", "time"),
    choice("Predecessors", [["", "as found"], ...byPlace, ...ORDERS], order, (value) => ({
      in_order: value === "rows",
      predecessors_column: value === "none" ? value : Number(value) || null,
    })),
    choice("Today's station", [["", "none"], ...plain(names)], choices.current, (value) => ({
      current: value || null,
    })),
    choice("Decimal mark", MARKS, choices.decimal, (value) => ({ decimal: value || null })),
  ];
  const unchosen = { id_column: null, time_column: null, predecessors_column: null, current: null };
  const sheet = choice(
    "Sheet",
    [["", "choose…"], ...plain(table.sheets)],
    table.sheet,
    (value) => ({
      ...unchosen,
      sheet: value || null,
    }),
  );
  fill(
    byId("choices"),
    make(
      "div",
      { class: "fields" },
      table.sheets.length > 1 && sheet,
      ...(names.length ? columns : []),
    ),
  );
}

/**
 * @param {string[]} names
 * @returns {Option[]}
 */
function plain(names) {
  return names.map((name) => [name, name]);
}
