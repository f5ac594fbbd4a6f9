/** The sheet as it is. Dragging over it gives the range, and a click on a header asks its role. */

import { all, closest, fill, make } from "../base/dom.js";
import { tagOf } from "./roles.js";

/** @import { Area, Table } from "./types.js" */

/** @typedef {{ row: number, column: number }} Cell From 0. */

const HOW = "Drag over the table with its header. Then click a header to say what it holds.";
const HOW_TO_GO_ON = "Now click the opposite corner of the table.";
const LETTERS = 26;

export class Cells {
  #how = make("p", { class: "quiet" });
  #scroller = make("div", { id: "cells", tabindex: 0, role: "region", "aria-label": "The sheet" });
  element = make("div", { class: "sheet" }, this.#how, this.#scroller);
  /** @type {Table | undefined} */
  #table;
  /** @type {Cell | null} */
  #pressed = null;
  /** @type {Cell | null} A corner that was clicked. That is how a finger points, as a swipe scrolls. */
  #corner = null;
  #chooseRange;
  #askRole;

  /**
   * @param {(range: string) => unknown} chooseRange
   * @param {(at: number, near: HTMLElement) => unknown} askRole
   */
  constructor(chooseRange, askRole) {
    this.#chooseRange = chooseRange;
    this.#askRole = askRole;
    this.#scroller.addEventListener("pointerdown", (event) => {
      this.#pressed = event.button === 0 ? cellOf(event.target) : null;
    });
    this.#scroller.addEventListener("pointerover", (event) => {
      const [from, to] = [(event.buttons && this.#pressed) || this.#corner, cellOf(event.target)];
      if (from && to) this.#mark(spanned(from, to));
    });
    this.#scroller.addEventListener("pointercancel", () => (this.#pressed = null));
    this.#scroller.addEventListener("pointerup", (event) => this.#release(event));
    this.#scroller.addEventListener("click", (event) => this.#click(event));
  }

  /** @param {Table} table */
  show(table) {
    this.#table = table;
    this.#setCorner(null);
    this.element.hidden = !table.grid.length;
    fill(this.#scroller, this.#drawn(table));
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [from, to] = [this.#pressed, cellOf(event.target)];
    this.#pressed = null;
    if (from && to && !isSame(from, to)) this.#span(from, to);
    else if (!to) this.#setCorner(null);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const [cell, corner, table] = [cellOf(event.target), this.#corner, this.#table];
    if (!cell || !table) return;
    if (corner && isSame(corner, cell)) this.#setCorner(null);
    else if (corner) this.#span(corner, cell);
    else if (!isHeader(table, cell)) this.#setCorner(cell);
    else this.#askRole(placeOf(table, cell), /** @type {HTMLElement} */ (event.target));
  }

  /**
   * @param {Cell} one
   * @param {Cell} other
   */
  #span(one, other) {
    const [area, { cut, grid }] = [spanned(one, other), /** @type {Table} */ (this.#table)];
    this.#chooseRange(rangeOf(area, cut && area.bottom === grid.length - 1));
  }

  /** @param {Cell | null} corner */
  #setCorner(corner) {
    this.#corner = corner;
    this.#how.textContent = corner ? HOW_TO_GO_ON : HOW;
    this.#mark(corner && spanned(corner, corner));
  }

  /** @param {Area | null} area */
  #mark(area) {
    for (const element of all("td", this.#scroller)) {
      element.classList.toggle("pointed", holds(area, /** @type {Cell} */ (cellOf(element))));
    }
  }

  /** @param {Table} table */
  #drawn(table) {
    const { grid, area, across, cut } = table;
    const width = Math.max(0, ...grid.map((cells) => cells.length));
    const columns = Array.from({ length: width }, (_, column) => column);
    const taskRows = new Set(table.taskRows);
    const heads = columns.map((column) =>
      this.#head(table, letters(column), !across && area && { row: area.top, column }),
    );
    const rows = grid.map((texts, row) =>
      make(
        "tr",
        {},
        this.#head(table, String(row + 1), across && area && { row, column: area.left }),
        ...columns.map((column) => {
          const kind = kindOf(table, taskRows, { row, column });
          return make("td", { class: kind, "data-row": row, "data-column": column }, texts[column]);
        }),
      ),
    );
    return make(
      "table",
      {},
      cut &&
        make(
          "caption",
          {},
          "The sheet goes on. A range that reaches this row takes all below it too.",
        ),
      make("thead", {}, make("tr", {}, make("th"), ...heads)),
      make("tbody", {}, ...rows),
    );
  }

  /**
   * A column's letter or a row's number. Over a column of the table, it is a button with its role.
   * @param {Table} table
   * @param {string} name
   * @param {Cell | false | null} first The first cell of that column.
   */
  #head(table, name, first) {
    if (!first || !holds(table.area, first)) return make("th", {}, name);
    const at = placeOf(table, first);
    const role = table.roles[at];
    /** @type {HTMLElement} */
    const button = make(
      "button",
      {
        type: "button",
        "data-focus": name,
        "aria-label": `${name}: ${role ? tagOf(role) : "no role"}`,
        "aria-haspopup": "dialog",
        onclick: () => this.#askRole(at, button),
      },
      name,
      role && make("small", {}, tagOf(role)),
    );
    return make("th", { class: role && "used" }, button);
  }
}

/**
 * @param {Area} area
 * @param {boolean} isOpen Whether it goes on to the end of the sheet.
 */
export function rangeOf({ top, left, bottom, right }, isOpen = false) {
  return `${letters(left)}${top + 1}:${letters(right)}${isOpen ? "" : bottom + 1}`;
}

/**
 * @param {number} column From 0.
 * @returns {string}
 */
function letters(column) {
  const before = column < LETTERS ? "" : letters(Math.floor(column / LETTERS) - 1);
  return before + String.fromCharCode("A".charCodeAt(0) + (column % LETTERS));
}

/**
 * @param {Table} table
 * @param {Set<number>} taskRows
 * @param {Cell} cell
 */
function kindOf(table, taskRows, cell) {
  if (!holds(table.area, cell)) return "outside";
  if (isHeader(table, cell)) return "header";
  const isTask = !taskRows.size || taskRows.has(table.across ? cell.column : cell.row);
  return isTask && table.roles[placeOf(table, cell)] ? "used" : undefined;
}

/**
 * @param {Table} table
 * @param {Cell} cell
 */
function isHeader({ area, across, headerRows }, cell) {
  return holds(area, cell) && headerRows.includes(across ? cell.column : cell.row);
}

/**
 * The place of a cell's column in the table, from 0.
 * @param {Table} table
 * @param {Cell} cell
 */
function placeOf({ area, across }, { row, column }) {
  return across ? row - (area?.top ?? 0) : column - (area?.left ?? 0);
}

/**
 * @param {Area | null} area
 * @param {Cell} cell
 */
function holds(area, { row, column }) {
  if (!area) return false;
  return area.top <= row && row <= area.bottom && area.left <= column && column <= area.right;
}

/**
 * @param {Cell} one
 * @param {Cell} other
 * @returns {Area}
 */
function spanned(one, other) {
  return {
    top: Math.min(one.row, other.row),
    left: Math.min(one.column, other.column),
    bottom: Math.max(one.row, other.row),
    right: Math.max(one.column, other.column),
  };
}

/**
 * @param {Cell} one
 * @param {Cell} other
 */
function isSame(one, other) {
  return one.row === other.row && one.column === other.column;
}

/**
 * @param {EventTarget | null} target
 * @returns {Cell | null}
 */
function cellOf(target) {
  const place = closest(target, "td")?.dataset;
  return place ? { row: Number(place.row), column: Number(place.column) } : null;
}
