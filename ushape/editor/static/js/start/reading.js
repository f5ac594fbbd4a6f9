/** The step between a table and the board: see how it is read, and set up the line. */

import { ask } from "../base/api.js";
import { onSubmit } from "../base/controls.js";
import { byId, fill, find } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { setupForm } from "../setup/form.js";
import { LIMITS } from "../setup/limits.js";
import { Picker } from "../sheet/picker.js";
import { columnNames } from "../sheet/roles.js";

/** @import { Table } from "../sheet/types.js" */
/** @import { Setup } from "../setup/types.js" */
/** @import { Opening } from "./types.js" */

const OWN_ROLES = ["id", "predecessors", "successors", "description"];

/** @type {Reading | undefined} */
let shown;

/** @param {Opening} opening */
export async function showReading(opening) {
  if (!shown) onSubmit(find("#begin", HTMLFormElement), async () => shown?.begin());
  shown = new Reading(opening);
  await shown.picker.read();
  fill(byId("picker"), shown.picker.element);
  byId("home").hidden = true;
  byId("reading").hidden = false;
  byId("table-name").focus();
}

class Reading {
  /** @type {() => Setup} */
  #setup;
  #start;
  #offered = "";

  /** @param {Opening} opening */
  constructor({ upload, plan = {}, current = null, start, setup = { layout: "u", limits: {} } }) {
    this.#setup = () => setup;
    this.#start = start;
    this.picker = new Picker(
      upload,
      { plan, current },
      {
        limits: () => this.#limitsWithColumns(),
        onRead: (table) => this.#show(table),
        onLimits: (limits) => this.#takeLimits(limits),
      },
    );
  }

  async begin() {
    const form = { ...this.picker.form, setup: this.#setup(), start: this.#start };
    location.assign(`board.html?project=${(await ask("begin", form)).key}`);
  }

  #limitsWithColumns() {
    const { limits } = this.#setup();
    const names = LIMITS.filter(({ role }) => role).map(({ name }) => name);
    return Object.fromEntries(names.map((name) => [name, limits[name]]));
  }

  /** @param {Setup["limits"]} limits */
  #takeLimits(limits) {
    const setup = this.#setup();
    this.#setup = () => ({ ...setup, limits: { ...setup.limits, ...limits } });
    this.#offered = "";
  }

  /** @param {Table} table */
  #show(table) {
    const { name, error, outcome, work } = table;
    byId("table-work").textContent = work;
    byId("table-name").textContent = name;
    byId("table-verdict").classList.toggle("bad", Boolean(error));
    fill(
      byId("table-verdict"),
      icon(error ? "warning" : "check"),
      error ? "Needs your help" : outcome,
    );
    find("#open-board", HTMLButtonElement).disabled = Boolean(error);
    this.#showSetup(table);
  }

  /**
   * Make the form anew, with what was entered, if it has other columns or another unit to offer.
   * @param {Table} table
   */
  #showSetup(table) {
    const columns = [
      ...columnNames(table).filter((_, at) => !OWN_ROLES.includes(table.roles[at] ?? "")),
      ...table.computed,
    ];
    const offered = JSON.stringify([columns, table.unit]);
    if (offered === this.#offered) return;
    this.#offered = offered;
    const entered = this.#setup();
    const cycleTime = entered.cycleTime === null ? null : entered.cycleTime || table.cycleTime;
    const form = setupForm({ ...entered, cycleTime, unit: table.unit ?? entered.unit }, columns);
    form.element.addEventListener("change", () => this.picker.read());
    this.#setup = form.read;
    fill(byId("setup"), form.element);
  }
}
