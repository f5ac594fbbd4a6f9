/** Adding a column to the grid. The server says which kinds there are. */

import { dialogOf, field, numberBox, onSubmit } from "../base/controls.js";
import { byId, fill, find, make } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Offer } from "../types.js" */

/**
 * @param {Project} project
 * @param {(column: number) => void} goTo
 */
export function offerColumns(project, goTo) {
  const dialog = dialogOf("column-dialog");
  const [kind, name, number] = [make("select"), make("input", { dir: "auto" }), numberBox("")];
  const kindField = field("Kind of column", kind);
  /** @type {Offer[]} */
  let offers = [];

  function showFields() {
    const offer = offers[kind.selectedIndex];
    name.value = offer.name ?? "";
    byId("column-hint").textContent = offer.hint;
    fill(
      byId("column-fields"),
      offer.name !== null && field("Name", name),
      offer.number && field(offer.number, number),
    );
  }

  byId("column-hint").before(kindField);
  kind.addEventListener("change", showFields);
  byId("add-column").addEventListener("click", async () => {
    ({ offers } = await project.ask("offers"));
    const groups = [...new Set(offers.map(({ group }) => group))];
    offers.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group));
    const options = (/** @type {string} */ label) =>
      offers
        .filter(({ group }) => group === label)
        .map((offer) => make("option", { value: offer.kind }, offer.title));
    fill(kind, ...groups.map((label) => make("optgroup", { label }, ...options(label))));
    showFields();
    dialog.showModal();
  });
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    const form = { kind: kind.value, name: name.value, number: number.value };
    await project.change("add_column", form);
    dialog.close();
    goTo(project.board.grid.length);
  });
}
