/** The table as it was read, with all that the reader has to say about it. */

import { byId, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted, sentence } from "../base/words.js";

/** @import { Table } from "../types.js" */

/** @type {Record<string, string>} */
const ROLES = {
  id: "task",
  spread: "deviation",
  max_sum: "summed",
  max_kinds: "kinds",
  current: "today",
};

/** @type {Record<string, string>} */
const HINTS = {
  models: "the times of several models; name them under Stage limits",
  spread: "standard deviations; name them under Stage limits",
  max_sum: "something that a stage's sum could be limited in, under Stage limits",
  max_kinds: "machines or tools, which can be limited under Stage limits",
  current: "today's stations; choose it above to start from them",
};

/** @param {Table} table */
export function showTable(table) {
  byId("table-name").textContent = table.name;
  const verdict = byId("table-verdict");
  const read = `${counted(table.tasks, "task")}, ${counted(table.arcs, "arc")}`;
  verdict.classList.toggle("bad", Boolean(table.error));
  fill(verdict, icon(table.error ? "warning" : "check"), table.error ? "Needs your help" : read);
  fill(byId("remarks"), ...remarks(table));
  fill(byId("cells"), table.header.length > 0 && grid(table));
}

/**
 * What to call each column: its header, or its number where that would not tell it apart.
 * @param {Table} table
 */
export function columnNames({ header }) {
  const alone = (/** @type {string} */ text) => header.indexOf(text) === header.lastIndexOf(text);
  return header.map((text, at) => (text && alone(text) ? text : String(at + 1)));
}

/** @param {Table} table */
function remarks({ error, warnings, hints }) {
  const known = hints.filter(({ kind }) => kind in HINTS);
  return [
    error && make("li", { class: "bad" }, icon("warning"), sentence(error)),
    ...warnings.map((text) => make("li", { class: "doubt" }, icon("warning"), sentence(text))),
    ...known.map(({ kind, columns }) =>
      make(
        "li",
        {},
        icon("sliders"),
        `${columns.map((name) => `“${name}”`).join(", ")} may be ${HINTS[kind]}.`,
      ),
    ),
  ];
}

/** @param {Table} table */
function grid({ header, rows, rowNumbers, roles, tasks }) {
  const heads = header.map((text, at) => {
    const role = roles[at];
    return make(
      "th",
      { class: role && "used" },
      role && make("small", {}, ROLES[role] ?? role),
      text,
    );
  });
  const body = rows.map((row, line) =>
    make(
      "tr",
      {},
      make("td", {}, rowNumbers[line]),
      ...header.map((_, at) => make("td", { class: roles[at] && "used" }, row[at])),
    ),
  );
  return make(
    "table",
    {},
    tasks > rows.length && make("caption", {}, `The first ${counted(rows.length, "row")}`),
    make("thead", {}, make("tr", {}, make("th", {}, "Row"), ...heads)),
    make("tbody", {}, ...body),
  );
}
