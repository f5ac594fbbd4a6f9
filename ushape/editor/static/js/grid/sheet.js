/** Drawing the grid. Only the rows in view exist, so a long table costs no more than a short one. */

import { byId, closest, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { marks, stageBadge, tilesOf } from "../board/task.js";
import { span } from "./cursor.js";

/** @import { Project } from "../project.js" */
/** @import { Column } from "../types.js" */
/** @import { Cells } from "./cells.js" */
/** @import { Cell, Cursor } from "./cursor.js" */

const HEAD = 44; // pixels
const GUTTER = 96;
const LETTER = 7.2;
const PADDING = 22;
const WIDTHS = { least: 72, most: 360, description: 280, predecessors: 140 };
const SPARE_ROWS = 8; // that are drawn beyond each edge

export class Sheet {
  rowHeight = matchMedia("(pointer: coarse)").matches ? 38 : 28;
  /** @type {Map<number, { drawn: string, element: HTMLElement }>} */
  #rows = new Map();
  #edges = [GUTTER];
  #head = "";
  #scroller = byId("grid");
  #project;
  #cells;

  /**
   * @param {Project} project
   * @param {Cells} cells
   */
  constructor(project, cells) {
    this.#project = project;
    this.#cells = cells;
  }

  get rowsInView() {
    return Math.floor((this.#scroller.clientHeight - HEAD) / this.rowHeight);
  }

  draw() {
    const { columns, last } = this.#cells;
    const widths = columns.map((column, at) => this.#widthOf(column, at));
    this.#edges = [GUTTER];
    for (const [at, width] of widths.entries()) this.#edges.push(this.#edges[at] + width);
    const { style } = byId("sheet");
    style.setProperty("--columns", [GUTTER, ...widths].map((width) => `${width}px`).join(" "));
    style.setProperty("--row", `${this.rowHeight}px`);
    style.height = `${HEAD + (last.row + 2) * this.rowHeight}px`;
    this.#scroller.ariaRowCount = String(last.row + 2);
    if (this.#head !== (this.#head = JSON.stringify(columns))) {
      const corner = make("div", { class: "gutter", role: "columnheader" }, "Stage");
      fill(byId("heads"), corner, ...columns.map((column, at) => this.#header(column, at)));
    }
    this.drawRows();
  }

  drawRows() {
    const top = Math.floor(this.#scroller.scrollTop / this.rowHeight);
    const bottom = Math.min(this.#cells.last.row, top + this.rowsInView + SPARE_ROWS);
    const wanted = span(Math.max(0, Math.min(top, bottom) - SPARE_ROWS), bottom);
    const tileOf = tilesOf(this.#project, "");
    for (const [row, { element }] of this.#rows) {
      if (wanted.includes(row)) continue;
      element.remove();
      this.#rows.delete(row);
    }
    for (const row of wanted) {
      const facts = this.#factsOf(row, tileOf);
      const [drawn, old] = [JSON.stringify(facts), this.#rows.get(row)];
      if (old?.drawn === drawn) continue;
      const element = rowOf(facts, HEAD + row * this.rowHeight);
      old?.element.remove();
      byId("rows").insertBefore(element, this.#rowAfter(row));
      this.#rows.set(row, { drawn, element });
    }
    this.#project.announce("drawing");
  }

  /**
   * Lay an element over some cells.
   * @param {HTMLElement} element
   * @param {Cursor["range"]} range
   */
  cover(element, { top, bottom, left, right }) {
    element.style.left = `${this.#edges[left]}px`;
    element.style.width = `${this.#edges[right + 1] - this.#edges[left]}px`;
    element.style.top = `${HEAD + top * this.rowHeight}px`;
    element.style.height = `${(bottom - top + 1) * this.rowHeight}px`;
  }

  /**
   * @param {Cell} cell
   * @param {number} context How many rows above and below it come into view too.
   */
  scrollTo({ row, column }, context = 0) {
    const scroller = this.#scroller;
    const [top, left] = [(row - context) * this.rowHeight, this.#edges[column] - GUTTER];
    const lowest = HEAD + (row + 1 + context) * this.rowHeight - scroller.clientHeight;
    const rightmost = this.#edges[column + 1] - scroller.clientWidth;
    scroller.scrollTop = Math.min(top, Math.max(scroller.scrollTop, lowest));
    scroller.scrollLeft = Math.min(left, Math.max(scroller.scrollLeft, rightmost));
  }

  /**
   * The cell at a point of the window. It may lie beyond the last.
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const { left, top } = byId("sheet").getBoundingClientRect();
    const column = this.#edges.findLastIndex((edge) => edge <= x - left);
    return { row: Math.floor((y - top - HEAD) / this.rowHeight), column };
  }

  /** @param {number} row */
  #rowAfter(row) {
    const later = [...this.#rows.keys()].filter((other) => other > row);
    return this.#rows.get(Math.min(...later))?.element ?? null;
  }

  /**
   * @param {Column} column
   * @param {number} at
   */
  #widthOf({ name, header, role, holds, removable }, at) {
    const longest = this.#project.board.tasks.reduce(
      (most, { cells }) => Math.max(most, cells[at].length),
      Math.max(header.length + 3 * Number(removable), 0.85 * role.length),
    );
    const least = name === "description" ? name : holds === "predecessors" ? holds : "least";
    return Math.ceil(Math.min(Math.max(WIDTHS[least], PADDING + LETTER * longest), WIDTHS.most));
  }

  /**
   * @param {Column} column
   * @param {number} at
   */
  #header({ header, role, holds, hint, removable }, at) {
    const title = `Remove the column ${header}`;
    const onclick = () => this.#project.change("drop_column", { column: at });
    return make(
      "div",
      { role: "columnheader", class: holds, title: hint },
      make("bdi", {}, header),
      role && make("small", {}, role),
      removable && make("button", { title, "aria-label": title, onclick }, icon("cross")),
    );
  }

  /**
   * @param {number} row
   * @param {ReturnType<typeof tilesOf>} tileOf
   */
  #factsOf(row, tileOf) {
    const id = this.#project.board.tasks.at(row)?.id;
    return {
      row,
      tile: id === undefined ? undefined : tileOf(id),
      place: this.#project.places.get(id ?? ""),
      empty: row === this.#cells.last.row,
      cells: this.#cells.columns.map(({ holds }, column) => ({
        holds,
        text: this.#cells.textAt({ row, column }),
        refusal: this.#cells.draftAt({ row, column })?.refusal,
      })),
    };
  }
}

/**
 * @param {object} facts
 * @param {number} facts.row
 * @param {import("../board/task.js").Tile} [facts.tile]
 * @param {import("../types.js").Place} [facts.place]
 * @param {boolean} facts.empty
 * @param {{ holds: string, text: string, refusal?: string }[]} facts.cells
 * @param {number} top
 */
function rowOf({ row, tile, place, empty, cells }, top) {
  const gutter = tile ? [stageBadge(place), ...marks(tile)] : [icon("plus")];
  return make(
    "div",
    {
      role: "row",
      class: empty && "empty",
      "aria-rowindex": row + 2,
      "data-task": tile?.id,
      "--top": `${top}px`,
    },
    make("div", { class: "gutter", role: "rowheader" }, ...gutter),
    ...cells.map(({ holds, text, refusal }) => {
      const state = { "aria-invalid": refusal && "true", title: refusal || undefined };
      const dir = holds === "text" && "auto";
      return make("div", { role: "gridcell", class: holds, dir, ...state }, text);
    }),
  );
}

/**
 * Whether a press is on the head of a row, or of a column.
 * @param {EventTarget | null} target
 */
export function headsAt(target) {
  return { row: Boolean(closest(target, ".gutter")), column: Boolean(closest(target, "#heads")) };
}
