/** Changing the pace, the layout or the limits of the line on the board. */

import { Refusal } from "../base/api.js";
import { dialogOf, onSubmit } from "../base/controls.js";
import { byId, fill, find } from "../base/dom.js";
import { setupForm } from "../setup/form.js";

const OVERTAKEN =
  "The setup was changed meanwhile, in another tab or by the solver. " +
  "This is how it stands now; nothing was overwritten.";

/** @param {import("../project.js").Project} project */
export function offerSetup(project) {
  const dialog = dialogOf("setup-dialog");
  let read = () => project.view.setup;
  let filledWith = "";

  function fillIn() {
    const form = setupForm(project.view.setup, project.board.columns);
    [read, filledWith] = [form.read, JSON.stringify(project.view.setup)];
    fill(byId("setup"), form.element);
  }

  byId("open-setup").addEventListener("click", () => {
    fillIn();
    dialog.showModal();
  });
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    await project.catchUp();
    if (filledWith !== JSON.stringify(project.view.setup)) {
      fillIn();
      throw new Refusal(OVERTAKEN);
    }
    await project.change("setup", { setup: read(), revision: project.view.revision });
    dialog.close();
  });
}
