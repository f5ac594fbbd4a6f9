/**
 * The box over the active cell, which always has the grid's focus.
 *
 * While it is ready, it is unseen and holds the cell's text, all selected. So the first letter
 * that is typed replaces that text, in any script, and a screen reader reads the cell.
 */

import { find } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Cells } from "./cells.js" */
/** @import { Cursor } from "./cursor.js" */

export class Entry {
  box = find("#entry", HTMLInputElement);
  /** @type {"ready" | "typing" | "amending"} While amending, the arrows move within the text. */
  mode = "ready";
  /** @type {number | undefined} */
  #leftAtRevision;
  #cells;
  #cursor;

  /**
   * @param {Project} project
   * @param {Cells} cells
   * @param {Cursor} cursor
   */
  constructor(project, cells, cursor) {
    this.#cells = cells;
    this.#cursor = cursor;
    for (const kind of ["input", "compositionstart"]) {
      this.box.addEventListener(kind, () => this.mode === "ready" && this.#setMode("typing"));
    }
    this.box.addEventListener("focus", () => this.show());
    this.box.addEventListener("blur", () => {
      // If the whole window was left, the user may come back to finish the text.
      if (document.activeElement !== this.box) this.commit();
      else if (this.mode !== "ready") this.#leftAtRevision ??= project.view.revision;
    });
  }

  /** Take the text of the active cell, unless one is being typed. */
  show() {
    if (this.mode !== "ready") return;
    const { at } = this.#cursor;
    const { header, holds } = this.#cells.columns[at.column];
    this.box.value = this.#cells.textAt(at);
    this.box.ariaLabel = `${header}, row ${at.row + 1}`;
    this.box.readOnly = holds === "derived";
    if (document.activeElement === this.box) this.box.select();
  }

  focus() {
    this.box.focus({ preventScroll: true });
    this.show();
  }

  amend() {
    if (this.box.readOnly) return;
    if (this.mode === "ready") {
      // On taking the focus anew, a tablet shows its keyboard. It stays until an entry is given up.
      this.box.blur();
      this.box.inputMode = "text";
      this.focus();
    }
    this.#setMode("amending");
    this.box.setSelectionRange(this.box.value.length, this.box.value.length);
  }

  commit() {
    if (this.mode === "ready") return;
    const [text, revision] = [this.box.value, this.#leftAtRevision];
    this.#setMode("ready");
    this.#cells.type(this.#cursor.at, text, revision);
  }

  cancel() {
    this.#setMode("ready");
    this.box.inputMode = "none";
    this.show();
  }

  /** @param {Entry["mode"]} mode */
  #setMode(mode) {
    this.mode = mode;
    this.box.classList.toggle("ready", mode === "ready");
    if (mode === "ready") this.#leftAtRevision = undefined;
  }
}
