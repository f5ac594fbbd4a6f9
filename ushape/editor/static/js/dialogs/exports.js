/** Downloading the line. */

import { download } from "../base/api.js";
import { dialogOf } from "../base/controls.js";
import { all, byId } from "../base/dom.js";

const NOT_FEASIBLE = "The report and the workbook are for a feasible line. Repair this one first.";

/** @param {import("../project.js").Project} project */
export function offerExports(project) {
  const [dialog, note] = [dialogOf("export-dialog"), byId("export-note")];
  byId("open-export").addEventListener("click", () => {
    const broken = project.board.findings.length > 0;
    for (const button of all("[data-needs-balance]")) button.toggleAttribute("disabled", broken);
    note.textContent = broken ? NOT_FEASIBLE : "";
    dialog.showModal();
  });
  for (const button of all("[data-export]")) {
    button.addEventListener("click", async () => {
      const form = {
        project: project.key,
        revision: project.view.revision,
        kind: button.dataset.export,
      };
      let outcome = "";
      note.textContent = "Preparing the file…";
      try {
        outcome = `Downloaded ${await download(form)}`;
      } finally {
        note.textContent = outcome;
        await project.catchUp();
      }
    });
  }
}
