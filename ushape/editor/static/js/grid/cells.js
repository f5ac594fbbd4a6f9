/**
 * What the grid's cells hold: the server's text, or a draft on top of it.
 *
 * A draft is what was typed and is not yet answered, so that typing never waits. If the server
 * refuses it, it stays in its cell with the cause, until it is mended or given up.
 */

import { Refusal } from "../base/api.js";

/** @import { Project } from "../project.js" */
/** @import { Cell } from "./cursor.js" */
/** @typedef {Cell & { text: string, refusal?: string, task?: string }} Draft */

export class Cells {
  /** @type {Map<string, Draft>} */
  #drafts = new Map();
  #project;
  #changed;

  /**
   * @param {Project} project
   * @param {() => void} changed
   */
  constructor(project, changed) {
    this.#project = project;
    this.#changed = changed;
    project.watch(["view"], () => this.#dropMisplaced());
  }

  /** The successors are left out: they repeat what the predecessors say. */
  get columns() {
    return this.#project.board.grid.filter(({ holds }) => holds !== "successors");
  }

  /** The last cell of the empty row, in which a new task is typed. */
  get last() {
    const typed = [...this.#drafts.values()].map(({ row }) => row + 1);
    const row = Math.max(this.#project.board.tasks.length, ...typed);
    return { row, column: this.columns.length - 1 };
  }

  get refused() {
    return [...this.#drafts.values()].filter((draft) => draft.refusal);
  }

  /** @param {Cell} cell */
  draftAt(cell) {
    return this.#drafts.get(keyOf(cell));
  }

  /** @param {Cell} cell */
  textAt(cell) {
    return (
      this.draftAt(cell)?.text ?? this.#project.board.tasks[cell.row]?.cells[cell.column] ?? ""
    );
  }

  /**
   * @param {Cell} cell
   * @param {string} text
   * @param {number} [revision] On which the typing began, if another tab may have been used since.
   */
  async type(cell, text, revision) {
    if (text === this.textAt(cell) && !this.draftAt(cell)?.refusal) return;
    if (!text && this.giveUp(cell)) return;
    /** @type {Draft} */
    const draft = { ...cell, text };
    this.#drafts.set(keyOf(cell), draft);
    this.#changed();
    try {
      await this.#project.change("cells", { cells: [{ ...cell, text }], revision });
      if (this.draftAt(cell) === draft) this.#drafts.delete(keyOf(cell));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      draft.refusal = error.message;
      draft.task = this.#project.board.tasks[cell.row]?.id;
    }
    this.#changed();
  }

  /**
   * Write many cells as one step, which is taken or refused as a whole.
   * @param {Cell[]} cells
   * @param {(cell: Cell) => string} textOf
   */
  async fill(cells, textOf) {
    const { tasks, grid } = this.#project.board;
    const written = cells
      .filter(({ row, column }) => row < tasks.length && grid[column].holds !== "derived")
      .map((cell) => ({ ...cell, text: textOf(cell) }));
    for (const cell of cells) this.giveUp(cell);
    if (written.length) await this.#project.change("cells", { cells: written });
  }

  /**
   * Take a refused draft out of a cell. Return whether there was one.
   * @param {Cell} cell
   */
  giveUp(cell) {
    if (!this.draftAt(cell)?.refusal) return false;
    this.#drafts.delete(keyOf(cell));
    this.#changed();
    return true;
  }

  /** A refused draft does not pass to another task when rows shift. */
  #dropMisplaced() {
    for (const draft of this.refused) {
      const there = this.#project.board.tasks[draft.row]?.id;
      draft.task ??= there;
      if (draft.task !== there || !this.columns[draft.column]) this.#drafts.delete(keyOf(draft));
    }
  }
}

/** @param {Cell} cell */
function keyOf({ row, column }) {
  return `${row} ${column}`;
}
