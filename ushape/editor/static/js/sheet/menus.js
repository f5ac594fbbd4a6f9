/** The fields that say how a sheet is read. They do by keyboard what pointing does. */

import { field, menu, numberBox, plain } from "../base/controls.js";
import { make } from "../base/dom.js";
import { rangeOf } from "./cells.js";
import { columnNames, elsewhere, withRole } from "./roles.js";

/** @import { Choice, Table } from "./types.js" */
/** @import { Option } from "../base/controls.js" */

/** @typedef {[label: string, control: HTMLInputElement | HTMLSelectElement, means: (value: string) => Choice]} Entry */

/** @type {Option} */
const AS_FOUND = ["", "as found"];
/** @type {Option[]} */
const ORDERS = [
  ["none", "none: any order"],
  ["rows", "each follows the row above"],
];
/** @type {Option[]} */
const ORIENTATIONS = [
  ["down", "a row"],
  ["across", "a column"],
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

/**
 * Return the fields that are mostly needed, and the others.
 * @param {Table} table
 * @param {Choice} choice
 * @param {(choice: Choice) => unknown} choose
 */
export function menus(table, choice, choose) {
  /** @param {Entry} entry */
  function labelled([label, control, means]) {
    control.dataset.focus = label;
    control.addEventListener("change", () => choose(means(control.value)));
    return field(label, control);
  }
  const usual = [...placeEntries(table, choice), ...columnEntries(table, choice)];
  return { usual: usual.map(labelled), further: furtherEntries(table, choice).map(labelled) };
}

/**
 * @param {Table} table
 * @param {Choice} choice
 * @returns {Entry[]}
 */
function placeEntries({ sheets, sheet, grid, area }, choice) {
  const range = String(choice.plan.range ?? "");
  /** @type {Entry} */
  const sheetEntry = [
    "Sheet",
    menu([["", "choose…"], ...plain(sheets)], sheet ?? ""),
    (value) => ({ plan: { sheet: value || null }, current: null }),
  ];
  /** @type {Entry} */
  const rangeEntry = [
    "Range",
    make("input", { value: range, placeholder: area ? rangeOf(area) : "A5:H40" }),
    (value) => elsewhere(choice, { sheet, range: value.trim() || null }),
  ];
  return [...(sheets.length > 1 ? [sheetEntry] : []), ...(grid.length ? [rangeEntry] : [])];
}

/**
 * @param {Table} table
 * @param {Choice} choice
 * @returns {Entry[]}
 */
function columnEntries(table, choice) {
  const { header, roles, error } = table;
  const { plan } = choice;
  if (!header.length) return [];
  const columns = header.map(
    (text, at) => /** @type {Option} */ ([`${at + 1}`, text || `column ${at + 1}`]),
  );
  /** @type {(label: string, role: string, others: Option[]) => Entry} */
  const column = (label, role, others) => {
    const option = `${role}_column`;
    const isOpen = error && !roles.includes(role);
    const chosen = role === "predecessors" && plan.in_order ? "rows" : roles.indexOf(role) + 1;
    return [
      label,
      menu(
        [isOpen ? ["", "choose…"] : AS_FOUND, ...columns, ...others],
        `${chosen || plan[option]}`,
      ),
      (value) => {
        if (Number(value)) return withRole(table, choice, Number(value) - 1, role);
        const order = role === "predecessors" && { in_order: value === "rows" };
        return {
          ...choice,
          plan: { ...plan, ...order, [option]: value === "none" ? value : null },
        };
      },
    ];
  };
  return [
    column("Task column", "id", [["none", "none: number the rows"]]),
    column("Time column", "time", []),
    column("Predecessors", "predecessors", ORDERS),
    [
      "Today's station",
      menu([["", "none"], ...plain(columnNames(table))], choice.current ?? ""),
      (value) => ({ plan, current: value || null }),
    ],
  ];
}

/**
 * @param {Table} table
 * @param {Choice} choice
 * @returns {Entry[]}
 */
function furtherEntries({ sheets, sheet }, choice) {
  const chosen = (/** @type {string} */ option) => String(choice.plan[option] ?? "");
  /** @type {(option: string) => (value: string) => Choice} */
  const sets = (option) => (value) => ({
    ...choice,
    plan: { ...choice.plan, [option]: value.trim() || null },
  });
  /** @type {(label: string, option: string, options: Option[]) => Entry} */
  const oneOf = (label, option, options) => [
    label,
    menu([AS_FOUND, ...options], chosen(option)),
    sets(option),
  ];
  return [
    ["Rating of all times", numberBox(chosen("rating"), "100%"), sets("rating")],
    ["Allowance", numberBox(chosen("allowance"), "0%"), sets("allowance")],
    [
      "A task is",
      menu([AS_FOUND, ...ORIENTATIONS], chosen("orientation")),
      (value) => elsewhere(choice, { orientation: value || null }),
    ],
    oneOf("Header rows", "header_rows", plain(["0", "1", "2", "3"])),
    oneOf("Decimal mark", "decimal", MARKS),
    sheets.length > 1
      ? oneOf("Sheet of arcs", "arcs", plain(sheets.filter((name) => name !== sheet)))
      : oneOf("Encoding", "encoding", ENCODINGS),
  ];
}
