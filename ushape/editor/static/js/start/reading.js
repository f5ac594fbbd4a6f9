/** The step between a table and the board: see how it was read, and set up the line. */

import { ask } from "../base/api.js";
import { onSubmit } from "../base/controls.js";
import { byId, fill, find } from "../base/dom.js";
import { setupForm } from "../setup/form.js";
import { showChoices } from "./choices.js";
import { columnNames, showTable } from "./table.js";

/** @import { Choices, Table } from "../types.js" */
/** @import { Setup } from "../setup/types.js" */
/** @import { Opening } from "./types.js" */

const OWN_ROLES = ["id", "predecessors", "successors", "description"];

/** @type {Reading | undefined} */
let current;

/** @param {Opening} opening */
export async function showReading(opening) {
  if (!current) onSubmit(find("#begin", HTMLFormElement), async () => current?.begin());
  current = new Reading(opening);
  await current.read();
  byId("home").hidden = true;
  byId("reading").hidden = false;
  byId("table-name").focus();
}

class Reading {
  #upload;
  #choices;
  /** @type {() => Setup} */
  #setup;
  #shown = { request: "", form: "" };

  /** @param {Opening} opening */
  constructor({ upload, choices = {}, setup = { layout: "u", limits: {} } }) {
    this.#upload = upload;
    this.#choices = choices;
    this.#setup = () => setup;
  }

  /** Have the table read as is now chosen, unless that is what the page shows. */
  async read() {
    const form = this.#form();
    const request = JSON.stringify(form);
    if (request === this.#shown.request) return;
    this.#shown.request = request;
    /** @type {Table} */
    const table = await ask("table", form);
    if (request !== this.#shown.request) return;
    showTable(table);
    showChoices(table, this.#choices, (choices) => this.#choose(choices));
    this.#showSetup(table);
    find("#open-board", HTMLButtonElement).disabled = Boolean(table.error);
  }

  async begin() {
    const { key } = await ask("begin", { ...this.#form(), setup: this.#setup() });
    location.assign(`board.html?project=${key}`);
  }

  /** @param {Choices} choices */
  #choose(choices) {
    this.#choices = choices;
    return this.read();
  }

  /** The columns that limits name are read with the table, so that a fault in one has its row. */
  #form() {
    const { models = {}, spread, max_sum = {}, max_kinds = {} } = this.#setup().limits;
    const named = {
      models: Object.keys(models),
      spread,
      max_sum: Object.keys(max_sum),
      max_kinds: Object.keys(max_kinds),
    };
    return { upload: this.#upload, choices: { ...this.#choices, ...named } };
  }

  /**
   * Make the form anew, with what was entered, if it has other columns or another unit to offer.
   * @param {Table} table
   */
  #showSetup(table) {
    const columns = columnNames(table).filter(
      (_, at) => !OWN_ROLES.includes(table.roles[at] ?? ""),
    );
    const offered = JSON.stringify([columns, table.unit]);
    if (offered === this.#shown.form) return;
    this.#shown.form = offered;
    const entered = this.#setup();
    const form = setupForm(
      {
        ...entered,
        cycleTime: entered.cycleTime === null ? null : entered.cycleTime || table.cycleTime,
        unit: table.unit ?? entered.unit,
      },
      columns,
    );
    form.element.addEventListener("change", () => this.read());
    this.#setup = form.read;
    fill(byId("setup"), form.element);
  }
}
