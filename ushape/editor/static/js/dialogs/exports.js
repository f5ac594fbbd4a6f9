/** Saving the project, and downloading the line. */

import { download } from "../base/api.js";
import { dialogOf } from "../base/controls.js";
import { all, byId } from "../base/dom.js";

const NOT_FEASIBLE = "The line is not feasible: the report shows why, and there is no workbook.";

/** @param {import("../project.js").Project} project */
export function offerExports(project) {
  const [dialog, note] = [dialogOf("export-dialog"), byId("export-note")];

  /** @param {string | undefined} kind */
  async function save(kind) {
    let outcome = "";
    note.textContent = "Preparing the file…";
    try {
      await project.send("view"); // waits for an edit that is still on its way
      const form = { project: project.key, revision: project.view.revision, kind };
      outcome = `Downloaded ${await download(form)}`;
    } finally {
      note.textContent = outcome;
    }
  }

  byId("open-export").addEventListener("click", () => {
    const broken = project.board.findings.length > 0;
    for (const button of all("[data-needs-balance]")) button.toggleAttribute("disabled", broken);
    note.textContent = broken ? NOT_FEASIBLE : "";
    dialog.showModal();
  });
  for (const button of all("[data-export]")) {
    button.addEventListener("click", () => save(button.dataset.export));
  }
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    save("project");
  });
}
