/** Changing the cycle time, the layout or the limits of the line on the board. */

import { dialogOf, onSubmit } from "../base/controls.js";
import { byId, fill, find } from "../base/dom.js";
import { setupForm } from "../setup/form.js";

/** @param {import("../project.js").Project} project */
export function offerSetup(project) {
  const dialog = dialogOf("setup-dialog");
  let read = () => project.board.setup;
  byId("open-setup").addEventListener("click", () => {
    const { setup, columns, unit } = project.board;
    const form = setupForm(setup, columns, unit);
    read = form.read;
    fill(byId("setup"), form.element);
    dialog.showModal();
  });
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    await project.change("setup", { setup: read() });
    dialog.close();
  });
}
