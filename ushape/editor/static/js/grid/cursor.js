/** The active cell of the grid, and the range that reaches from it. Both count from 0. */

/** @typedef {{ row: number, column: number }} Cell */

export class Cursor {
  /** @type {Cell} */
  at = { row: 0, column: 0 };
  /** @type {Cell} The far corner of the range. */
  reach = this.at;
  /** @type {number | null} Where a run of Tabs began. Enter comes back to that column. */
  #firstTab = null;
  #last;
  #changed;

  /**
   * @param {() => Cell} last The grid's last cell, which is in its empty row.
   * @param {() => void} changed
   */
  constructor(last, changed) {
    this.#last = last;
    this.#changed = changed;
  }

  get range() {
    const [top, bottom] = [this.at.row, this.reach.row].sort((a, b) => a - b);
    const [left, right] = [this.at.column, this.reach.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** The cells of the range, row by row. */
  get cells() {
    const { top, bottom, left, right } = this.range;
    return span(top, bottom).map((row) => span(left, right).map((column) => ({ row, column })));
  }

  get spansRows() {
    return this.range.left === 0 && this.range.right === this.#last().column;
  }

  /**
   * @param {Cell} at
   * @param {Cell} reach
   */
  goTo(at, reach = at) {
    this.at = this.#within(at);
    this.reach = this.#within(reach);
    this.#firstTab = null;
    this.#changed();
  }

  /** Stay on the grid, which may have shrunk. */
  settle() {
    this.at = this.#within(this.at);
    this.reach = this.#within(this.reach);
  }

  /**
   * @param {number} down
   * @param {number} right
   * @param {boolean} stretch Move the range's far corner, and not the cursor.
   */
  step(down, right, stretch = false) {
    const from = stretch ? this.reach : this.at;
    const to = { row: from.row + down, column: from.column + right };
    this.goTo(stretch ? this.at : to, to);
  }

  /**
   * Go on as text is read. Return whether there was a cell to go to.
   * @param {1 | -1} way
   */
  tab(way) {
    const [last, first] = [this.#last(), this.#firstTab ?? this.at.column];
    const width = last.column + 1;
    const place = this.at.row * width + this.at.column + way;
    const next = { row: Math.floor(place / width), column: place % width };
    if (place < 0 || next.row > last.row) return false;
    const sameRow = next.row === this.at.row;
    this.goTo(next);
    this.#firstTab = sameRow ? Math.min(first, next.column) : null;
    return true;
  }

  /** @param {1 | -1} way */
  enter(way) {
    this.goTo({ row: this.at.row + way, column: this.#firstTab ?? this.at.column });
  }

  /** @param {Cell} cell */
  #within({ row, column }) {
    const last = this.#last();
    return {
      row: Math.max(0, Math.min(row, last.row)),
      column: Math.max(0, Math.min(column, last.column)),
    };
  }
}

/**
 * @param {number} first
 * @param {number} last
 */
export function span(first, last) {
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}
