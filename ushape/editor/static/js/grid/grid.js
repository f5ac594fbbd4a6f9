/** The tasks as a spreadsheet: a row for each, and an empty row for the next. */

import { byId, closest, fill, make } from "../base/dom.js";
import { listenToPresses } from "../base/gesture.js";
import { icon } from "../base/icons.js";
import { adds, choose, taskAt } from "../views/selection.js";
import { Cells } from "./cells.js";
import { Cursor } from "./cursor.js";
import { Entry } from "./entry.js";
import { listenToGridKeys } from "./keyboard.js";
import { Sheet, headsAt } from "./sheet.js";

/** @import { Project } from "../project.js" */
/** @import { Gesture } from "../base/gesture.js" */
/** @import { Cell } from "./cursor.js" */

export class Grid {
  #project;

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
    /** @type {Cells} */
    this.cells = new Cells(project, () => this.#draw());
    this.cursor = new Cursor(
      () => this.cells.last,
      () => this.#followCursor(),
    );
    this.sheet = new Sheet(project, this.cells);
    this.entry = new Entry(project, this.cells, this.cursor);
    // A first task that is still blank has its id already, so typing begins beside that.
    const [first, second] = project.board.tasks;
    if (!second && !first.description) this.cursor.at = this.cursor.reach = { row: 0, column: 1 };

    const scroller = byId("grid");
    project.watch(["view", "look"], () => this.#draw());
    project.watch(["reveal"], () => this.#reveal());
    scroller.addEventListener("focus", () => this.entry.focus());
    scroller.addEventListener("scroll", () => this.sheet.drawRows());
    scroller.addEventListener("dblclick", ({ target }) => {
      if (closest(target, "[role=gridcell]") && this.entry.mode === "ready") this.entry.amend();
    });
    new ResizeObserver(() => this.#draw()).observe(scroller);
    listenToPresses(scroller, scroller, (press) => this.#gestureOf(press));
    listenToGridKeys(project, this);
    byId("insert-row").addEventListener("click", async () => {
      await project.change("insert", { row: this.cursor.range.top });
      this.goTo({ row: this.cursor.range.top, column: 1 });
    });
  }

  /**
   * @param {Cell} at
   * @param {Cell} reach
   */
  goTo(at, reach = at) {
    this.entry.commit();
    this.cursor.goTo(at, reach);
    this.entry.focus();
  }

  #draw() {
    if (this.#project.shown !== "tasks") return;
    if (this.entry.mode === "ready") this.cursor.settle();
    this.sheet.draw();
    this.#drawCursor();
    // A task that was added or renamed under the cursor is selected as well.
    if (document.activeElement === this.entry.box && !this.#project.selection.length) {
      this.#selectRows();
    }
  }

  #drawCursor() {
    const { row, column } = this.cursor.at;
    const active = { top: row, bottom: row, left: column, right: column };
    this.sheet.cover(byId("range"), this.cursor.range);
    this.sheet.cover(byId("active"), active);
    this.entry.show();

    const [refused] = [this.cells.draftAt(this.cursor.at), ...this.cells.refused].filter(
      (draft) => draft?.refusal,
    );
    const onclick = () => refused && this.goTo({ row: refused.row, column: refused.column });
    const note = refused
      ? make("button", { class: "link bad", onclick }, icon("warning"), `${refused.refusal}`)
      : this.cells.columns[column]?.hint;
    fill(byId("grid-note"), note);
  }

  #followCursor() {
    this.sheet.scrollTo(this.cursor.reach);
    this.#drawCursor();
    this.#selectRows();
  }

  #selectRows() {
    const { top, bottom } = this.cursor.range;
    this.#project.select(this.#project.board.tasks.slice(top, bottom + 1).map(({ id }) => id));
  }

  /** Put the cursor on the current task, and leave the others selected. */
  #reveal() {
    const { shown, board, current, selection } = this.#project;
    if (shown !== "tasks") return;
    const row = board.tasks.findIndex(({ id }) => id === current);
    this.goTo(row < 0 ? this.cursor.at : { row, column: this.cursor.at.column });
    this.sheet.scrollTo(this.cursor.at, Math.floor(this.sheet.rowsInView / 4));
    if (row >= 0) this.#project.select(selection);
  }

  /**
   * @param {PointerEvent} press
   * @returns {Gesture | null}
   */
  #gestureOf(press) {
    const { cursor, entry } = this;
    const [heads, task] = [headsAt(press.target), taskAt(press.target)];
    if (closest(press.target, "button, input") || !closest(press.target, "#sheet")) return null;
    if (task !== undefined && adds(press) && !press.shiftKey) {
      return { tap: () => choose(this.#project, [task], press) };
    }
    const pressed = this.sheet.cellAt(press.x, press.y);
    const from = press.shiftKey ? cursor.at : pressed;
    const [lastRow, lastColumn] = [this.#project.board.tasks.length - 1, this.cells.last.column];
    const stretchTo = (/** @type {Cell} */ to) =>
      this.goTo(
        { row: heads.column ? 0 : from.row, column: heads.row ? lastColumn : from.column },
        { row: heads.column ? lastRow : to.row, column: heads.row ? 0 : to.column },
      );
    const onCursor = pressed.row === cursor.at.row && pressed.column === cursor.at.column;
    const again = press.pointerType !== "mouse" && onCursor && !heads.row && !heads.column;
    return {
      tap() {
        stretchTo(pressed);
        if (again) entry.amend();
      },
      lift: () => stretchTo(pressed),
      move: (x, y) => stretchTo(this.sheet.cellAt(x, y)),
    };
  }
}
