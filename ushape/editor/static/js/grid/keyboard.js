/** The grid's keys and its clipboard, as in a spreadsheet. */

import { find } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Keys } from "../views/selection.js" */
/** @import { Grid } from "./grid.js" */

const FAR = 1e9; // cells: as far as the grid goes

/**
 * @param {Project} project
 * @param {Grid} grid
 */
export function listenToGridKeys(project, grid) {
  const { entry, cursor } = grid;
  entry.box.addEventListener("keydown", (event) => {
    if (event.isComposing || event.altKey) return;
    const way = event.shiftKey ? -1 : 1;
    if (event.key === "Tab") {
      entry.commit();
      if (cursor.tab(way)) event.preventDefault();
      return;
    }
    /** @type {Keys} */
    const moves = { Enter: () => cursor.enter(way) };
    if (entry.mode !== "amending") Object.assign(moves, arrows(project, grid, event));
    const others = entry.mode === "ready" ? commands(project, grid, event) : typing(grid);
    const act = moves[event.key] ?? others[event.key];
    if (!act) return;
    event.preventDefault();
    if (event.key in moves) entry.commit();
    act();
  });
  for (const kind of /** @type {const} */ (["copy", "cut", "paste"])) {
    entry.box.addEventListener(kind, (event) => {
      if (entry.mode !== "ready" || !event.clipboardData) return;
      event.preventDefault();
      if (kind === "paste") paste(project, grid, event.clipboardData.getData("text/plain"));
      else event.clipboardData.setData("text/plain", copied(grid));
      if (kind === "cut") grid.cells.fill(cursor.cells.flat(), () => "");
    });
  }
}

/**
 * @param {Project} project
 * @param {Grid} grid
 * @param {KeyboardEvent} event
 * @returns {Keys}
 */
function arrows(project, { cursor, sheet }, { shiftKey, ctrlKey, metaKey }) {
  const far = ctrlKey || metaKey;
  const toLastTask = project.board.tasks.length - 1 - (shiftKey ? cursor.reach : cursor.at).row;
  /** @type {(down: number, right: number) => () => void} */
  const step = (down, right) => () => cursor.step(down, right, shiftKey);
  return {
    ArrowUp: step(far ? -FAR : -1, 0),
    ArrowDown: step(far ? Math.max(1, toLastTask) : 1, 0),
    ArrowLeft: step(0, far ? -FAR : -1),
    ArrowRight: step(0, far ? FAR : 1),
    PageUp: step(-sheet.rowsInView, 0),
    PageDown: step(sheet.rowsInView, 0),
    Home: step(far ? -FAR : 0, -FAR),
    End: step(far ? toLastTask : 0, FAR),
  };
}

/**
 * @param {Grid} grid
 * @returns {Keys}
 */
function typing({ entry }) {
  return { Escape: () => entry.cancel(), F2: () => entry.amend() };
}

/**
 * @param {Project} project
 * @param {Grid} grid
 * @param {KeyboardEvent} event
 * @returns {Keys}
 */
function commands(project, { cells, cursor, entry }, { shiftKey, ctrlKey, metaKey }) {
  const { top, bottom } = cursor.range;
  /** @type {(first: number, last: number) => () => void} */
  const rows = (first, last) => () =>
    cursor.goTo({ row: first, column: 0 }, { row: last, column: FAR });
  if (ctrlKey || metaKey) {
    const source = top === bottom ? top - 1 : top;
    const fillDown = () =>
      cells.fill(cursor.cells.flat(), ({ column }) => cells.textAt({ row: source, column }));
    return { a: rows(0, project.board.tasks.length - 1), d: () => source >= 0 && fillDown() };
  }
  const clear = () => {
    if (cursor.spansRows) return project.change("remove", { tasks: project.selection });
    return cells.giveUp(cursor.at) || cells.fill(cursor.cells.flat(), () => "");
  };
  return {
    F2: () => entry.amend(),
    Delete: clear,
    Backspace: clear,
    Escape: () => cells.giveUp(cursor.at) || find("[data-view=tasks]", HTMLElement).focus(),
    " ": shiftKey ? rows(top, bottom) : undefined,
  };
}

/**
 * The range as a spreadsheet would copy it.
 * @param {Grid} grid
 */
function copied({ cells, cursor }) {
  const quoted = (/** @type {string} */ text) =>
    /["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return cursor.cells.map((row) => row.map((at) => quoted(cells.textAt(at))).join("\t")).join("\n");
}

/**
 * One cell fills the whole range. A block is put down at the range's first cell.
 * @param {Project} project
 * @param {Grid} grid
 * @param {string} text
 */
function paste(project, { cells, cursor }, text) {
  const [single, range] = [text.replace(/\r?\n$/, ""), cursor.cells.flat()];
  if (/[\t\r\n]|^"/.test(single)) return project.change("paste", { ...range[0], text });
  return range.length > 1 ? cells.fill(range, () => single) : cells.type(cursor.at, single);
}
