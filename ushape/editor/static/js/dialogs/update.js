/** Updating the project from a newer version of its spreadsheet, after a look at the differences. */

import { ask, upload } from "../base/api.js";
import { onSubmit } from "../base/controls.js";
import { byId, fill, make } from "../base/dom.js";
import { sentence } from "../base/words.js";
import { Picker } from "../sheet/picker.js";

/** @import { Project } from "../project.js" */
/** @import { Choice } from "../sheet/types.js" */
/** @import { Limits } from "../setup/types.js" */

/**
 * @typedef {object} Differences `views/update.py` makes them.
 * @property {number} revision
 * @property {string | null} error
 * @property {string} summary
 * @property {{ kind: string, text: string }[]} items
 */

/** @param {Project} project */
export function offerUpdate(project) {
  const dialog = new UpdateDialog(project);
  const input = make("input", { type: "file", hidden: true });
  document.body.append(input, dialog.element);

  /** @param {File | undefined} file */
  async function take(file) {
    if (!file) return;
    const sent = await upload(file, file.name);
    const opened = await ask("open", sent);
    if (opened.project) location.assign(`board.html?project=${opened.project}`);
    else await dialog.show(file.name, sent.upload);
  }

  byId("open-update").addEventListener("click", () => {
    input.value = ""; // so that the same file can be chosen again
    input.click();
  });
  input.addEventListener("change", () => take(input.files?.[0]));
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
}

class UpdateDialog {
  #title = make("h2", { id: "update-title" });
  #summary = make("p", { role: "status" });
  #items = make("ul", { id: "differences", tabindex: 0, "aria-label": "The differences" });
  #sheet = make("details");
  #apply = make("button", { class: "primary" }, "Update");
  #form = make(
    "form",
    {},
    make("p", { class: "refusal", role: "alert" }),
    make(
      "footer",
      {},
      make("button", { type: "button", onclick: () => this.element.close() }, "Cancel"),
      this.#apply,
    ),
  );
  /** @type {HTMLDialogElement} */
  element = make(
    "dialog",
    { id: "update-dialog", "aria-labelledby": "update-title" },
    this.#title,
    this.#summary,
    this.#items,
    this.#sheet,
    this.#form,
  );
  /** What the differences that are shown were made from. */
  #shown = {};
  #project;

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
    onSubmit(this.#form, async () => {
      try {
        await project.ask("update", this.#shown);
        this.element.close();
      } catch (refusal) {
        await this.#compare(this.#shown);
        throw refusal;
      } finally {
        await project.send("view");
      }
    });
  }

  /**
   * @param {string} name
   * @param {string} upload
   */
  async show(name, upload) {
    /** @type {Choice & { limits: Limits }} */
    const { limits, ...choice } = await this.#project.ask("replan", { upload });
    /** @type {Picker} */
    const picker = new Picker(upload, choice, {
      limits: () => limits,
      onRead: async (table) => {
        this.#sheet.open ||= Boolean(table.error);
        await this.#compare(picker.form);
        if (!this.element.open) this.element.showModal();
      },
    });
    this.#sheet.open = false;
    fill(this.#title, "Update from ", make("bdi", {}, name));
    fill(this.#sheet, make("summary", {}, "How the sheet is read"), picker.element);
    await picker.read();
  }

  /** @param {object} form */
  async #compare(form) {
    /** @type {Differences} */
    const { revision, error, summary, items } = await this.#project.ask("differences", form);
    this.#shown = { ...form, revision };
    this.#summary.className = error ? "refusal" : "";
    this.#summary.textContent = sentence(error ?? summary);
    this.#apply.disabled = Boolean(error) || !items.length;
    fill(this.#items, ...items.map(({ kind, text }) => make("li", { "data-kind": kind }, text)));
  }
}
