/** The menus that say which sheet and columns to read. */

import { field, menu, plain } from "../base/controls.js";
import { byId, fill, make } from "../base/dom.js";
import { columnNames } from "./table.js";

/** @import { Choices, Table } from "../types.js" */
/** @import { Option } from "../base/controls.js" */

/**
 * @typedef {object} Menu
 * @property {string} label
 * @property {Option[]} options
 * @property {unknown} chosen
 * @property {(value: string) => Choices} means
 */

/** @type {Option} */
const AS_FOUND = ["", "as found"];
/** @type {Option[]} */
const ORDERS = [
  ["none", "none: any order"],
  ["rows", "each follows the row above"],
];
/** @type {Option[]} */
const MARKS = [
  ["point", "point: 1.5"],
  ["comma", "comma: 1,5"],
];
/** @type {Option[]} */
const ENCODINGS = [
  ["cp1252", "Western European"],
  ["cp1250", "Central European"],
  ["cp1254", "Turkish"],
  ["cp1251", "Cyrillic"],
  ["cp1253", "Greek"],
  ["gb18030", "Chinese, simplified"],
  ["cp950", "Chinese, traditional"],
  ["cp932", "Japanese"],
  ["cp949", "Korean"],
];
const NO_COLUMNS = { id_column: null, time_column: null, predecessors_column: null, current: null };

/**
 * @param {Table} table
 * @param {Choices} choices
 * @param {(choices: Choices) => unknown} choose
 */
export function showChoices(table, choices, choose) {
  const menus = [
    ...fileMenus(table, choices),
    ...(table.header.length ? columnMenus(table, choices) : []),
  ];
  const fields = menus.map(({ label, options, chosen, means }) => {
    const select = menu(options, String(chosen ?? ""));
    select.dataset.focus = label;
    select.addEventListener("change", () => choose({ ...choices, ...means(select.value) }));
    return field(label, select);
  });
  fill(byId("choices"), make("div", { class: "fields" }, ...fields));
}

/**
 * @param {Table} table
 * @param {Choices} choices
 * @returns {Menu[]}
 */
function fileMenus({ sheets, sheet, error, warnings }, choices) {
  if (sheets.length > 1) {
    const others = plain(sheets.filter((name) => name !== sheet));
    return [
      {
        label: "Sheet",
        options: [["", "choose…"], ...plain(sheets)],
        chosen: sheet,
        means: (value) => ({ ...NO_COLUMNS, arcs: null, sheet: value || null }),
      },
      simple("Sheet of arcs", "arcs", [AS_FOUND, ...others], choices),
    ];
  }
  const doubted = choices.encoding || [error, ...warnings].join().includes("“Encoding”");
  return doubted ? [simple("Encoding", "encoding", [AS_FOUND, ...ENCODINGS], choices)] : [];
}

/**
 * @param {Table} table
 * @param {Choices} choices
 * @returns {Menu[]}
 */
function columnMenus(table, choices) {
  const { header, roles, error } = table;
  const byPlace = header.map(
    (text, at) => /** @type {Option} */ ([`${at + 1}`, text || `column ${at + 1}`]),
  );
  /** @type {(label: string, role: string) => Menu} */
  const column = (label, role) => ({
    label,
    options: [error && !roles.includes(role) ? ["", "choose…"] : AS_FOUND, ...byPlace],
    chosen: roles.indexOf(role) + 1 || choices[`${role}_column`],
    means: (value) => ({ [`${role}_column`]: Number(value) || null }),
  });
  return [
    column("Task column", "id"),
    column("Time column", "time"),
    {
      label: "Predecessors",
      options: [AS_FOUND, ...byPlace, ...ORDERS],
      chosen: choices.in_order
        ? "rows"
        : (choices.predecessors_column ?? roles.indexOf("predecessors") + 1),
      means: (value) => ({
        in_order: value === "rows",
        predecessors_column: value === "none" ? value : Number(value) || null,
      }),
    },
    simple("Today's station", "current", [["", "none"], ...plain(columnNames(table))], choices),
    simple("Decimal mark", "decimal", [AS_FOUND, ...MARKS], choices),
  ];
}

/**
 * A menu for just one choice.
 * @param {string} label
 * @param {string} name
 * @param {Option[]} options
 * @param {Choices} choices
 * @returns {Menu}
 */
function simple(label, name, options, choices) {
  return { label, options, chosen: choices[name], means: (value) => ({ [name]: value || null }) };
}
