/** A file as it is read, with every way to say how it should be. The start page and Update use it. */

import { ask } from "../base/api.js";
import { fill, make } from "../base/dom.js";
import { LIMITS } from "../setup/limits.js";
import { Cells } from "./cells.js";
import { menus } from "./menus.js";
import { remarks } from "./remarks.js";
import { ROLES, elsewhere, withRole } from "./roles.js";

/** @import { Advice, Choice, Hint, Table } from "./types.js" */
/** @import { ByColumn, Limits } from "../setup/types.js" */

/**
 * @typedef {object} Host
 * @property {() => Limits} limits Their columns are read too, so that a fault in one has its row.
 * @property {(table: Table) => unknown} onRead
 * @property {(limits: Limits) => unknown} [onLimits] The user has followed advice or a hint to these.
 */

export class Picker {
  #usual = make("div", { class: "fields" });
  #further = make("div", { class: "fields" });
  #more = make("details", {}, make("summary", {}, "Rating, allowance and more"), this.#further);
  #remarks = make("ul", { id: "remarks" });
  #roles = make("dialog", { class: "roles", "aria-label": "What this column holds" });
  #cells = new Cells(
    (range) => this.#choose(elsewhere(this.#choice, { sheet: this.#sheet, range })),
    (at, near) => this.#askRole(at, near),
  );
  element = make(
    "div",
    { class: "picker" },
    this.#usual,
    this.#more,
    this.#remarks,
    this.#cells.element,
    this.#roles,
  );
  /** @type {Table | undefined} */
  #table;
  #requested = "";
  #upload;
  #choice;
  #host;

  /**
   * @param {string} upload
   * @param {Choice} choice
   * @param {Host} host
   */
  constructor(upload, choice, host) {
    this.#upload = upload;
    this.#choice = choice;
    this.#host = host;
    this.#roles.addEventListener("pointerdown", (event) => {
      if (event.target === this.#roles) this.#roles.close(); // on its backdrop
    });
  }

  /** What the server needs in order to read the file so. */
  get form() {
    return { upload: this.#upload, ...this.#choice, limits: this.#host.limits() };
  }

  get #sheet() {
    return this.#table && this.#table.sheets.length > 1 ? this.#table.sheet : null;
  }

  /** Have the file read as is now chosen, unless that is what the page shows. */
  async read() {
    const request = JSON.stringify(this.form);
    if (request === this.#requested) return;
    this.#requested = request;
    /** @type {Table} */
    const table = await ask("table", this.form);
    if (request === this.#requested) this.#show(table);
  }

  /** @param {Table} table */
  #show(table) {
    this.#table = table;
    const { usual, further } = menus(table, this.#choice, (choice) => this.#choose(choice));
    fill(this.#usual, ...usual);
    fill(this.#further, ...further);
    this.#more.hidden = !usual.length && !table.error; // a format without columns
    const use = this.#host.onLimits && ((/** @type {Hint} */ hint) => this.#use(table, hint));
    fill(this.#remarks, ...remarks(table, (advice) => this.#follow(advice), use));
    this.#cells.show(table);
    this.#host.onRead(table);
  }

  /** @param {Advice} advice */
  #follow({ plan, limits }) {
    if (Object.keys(limits).length) this.#host.onLimits?.(limits);
    return this.#choose({ ...this.#choice, plan });
  }

  /**
   * A limit that takes a number for each column leaves that for the user to fill in.
   * @param {Table} table
   * @param {Hint} hint
   */
  #use(table, { kind, columns }) {
    const limit = LIMITS.find(({ name }) => name === kind);
    const [first] = columns;
    if (!limit)
      return this.#choose(withRole(table, this.#choice, table.header.indexOf(first), kind));
    const earlier = /** @type {ByColumn | undefined} */ (this.#host.limits()[kind]);
    const byColumn = { ...Object.fromEntries(columns.map((name) => [name, ""])), ...earlier };
    this.#host.onLimits?.({ [kind]: limit.takes === "columns" ? byColumn : first });
    return this.#choose(this.#choice);
  }

  /** @param {Choice} choice */
  async #choose(choice) {
    const before = this.#choice;
    this.#choice = choice;
    this.#requested = "";
    try {
      await this.read();
    } catch (refusal) {
      this.#choice = before;
      throw refusal;
    }
  }

  /**
   * @param {number} at
   * @param {HTMLElement} near
   */
  #askRole(at, near) {
    const table = /** @type {Table} */ (this.#table);
    /** @type {(role: string | null, label: string) => HTMLElement} */
    const entry = (role, label) => {
      const isChosen = Boolean(role) && role === table.roles[at];
      const onclick = () => {
        this.#roles.close();
        return this.#choose(withRole(table, this.#choice, at, role));
      };
      return make("button", { type: "button", "aria-pressed": `${isChosen}`, onclick }, label);
    };
    const entries = [...ROLES].map(([role, { label }]) => entry(role, label));
    const title = make("h3", { dir: "auto" }, table.header[at] || "This column");
    fill(this.#roles, make("div", {}, title, ...entries, entry(null, "Let ushape decide")));
    const { left, bottom } = near.getBoundingClientRect();
    this.#roles.showModal();
    const { offsetWidth, offsetHeight } = this.#roles;
    this.#roles.style.left = `${Math.max(0, Math.min(left, innerWidth - offsetWidth))}px`;
    this.#roles.style.top = `${Math.max(0, Math.min(bottom, innerHeight - offsetHeight))}px`;
  }
}
