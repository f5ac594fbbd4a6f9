/** Form controls and dialogs. */

import { Refusal } from "./api.js";
import { all, find, make } from "./dom.js";

/** @typedef {[value: string, label: string]} Option */

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  control.ariaLabel = label;
  return make("label", { class: "field" }, make("span", {}, label), control);
}

/**
 * A box for a number. It is sent as typed, so that the server reads it exactly.
 * @param {string | number | undefined} value
 * @param {string} placeholder
 */
export function numberBox(value, placeholder = "") {
  return make("input", { value, placeholder, inputmode: "decimal", autocomplete: "off" });
}

/**
 * @param {Option[]} options
 * @param {string} chosen
 */
export function menu(options, chosen) {
  return setOptions(make("select"), options, chosen);
}

/**
 * @param {HTMLSelectElement} select
 * @param {Option[]} options
 * @param {string} chosen The first option stands in if there is no such value.
 */
export function setOptions(select, options, chosen) {
  select.replaceChildren(
    ...options.map(([value, label]) =>
      make("option", { value, selected: value === chosen }, label),
    ),
  );
  return select;
}

/**
 * A row of radio buttons that looks like one switch.
 * @param {string} name
 * @param {Option[]} options
 * @param {string} chosen
 */
export function toggle(name, options, chosen) {
  const buttons = options.map(([value, label]) =>
    make(
      "label",
      {},
      make("input", { type: "radio", name, value, checked: value === chosen }),
      label,
    ),
  );
  const element = make(
    "div",
    { class: "toggle", role: "radiogroup", "aria-label": name },
    ...buttons,
  );
  return { element, value: () => find(":checked", HTMLInputElement, element).value };
}

/**
 * Run `submit` for a form, and show a refusal inside it, where the entry can be mended.
 * @param {HTMLFormElement} form
 * @param {() => Promise<unknown>} submit
 */
export function onSubmit(form, submit) {
  const refusal = find(".refusal", HTMLElement, form);
  form.closest("dialog")?.addEventListener("close", () => refusal.replaceChildren());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    refusal.replaceChildren();
    try {
      await submit();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = error.message;
    }
  });
}

/**
 * Find a dialog, and make its `data-close` buttons close it.
 * @param {string} id
 */
export function dialogOf(id) {
  const dialog = find(`#${id}`, HTMLDialogElement);
  for (const button of all("[data-close]", dialog)) {
    button.addEventListener("click", () => dialog.close());
  }
  return dialog;
}

/**
 * Options that are called what they are.
 * @param {string[]} names
 * @returns {Option[]}
 */
export function plain(names) {
  return names.map((name) => [name, name]);
}
