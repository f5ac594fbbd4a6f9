/** The project's name, the state of the autosave, and undo and redo. */

import { byId, closest, fill } from "../base/dom.js";
import { icon } from "../base/icons.js";

/** @import { Project } from "../project.js" */

const WAYS = /** @type {const} */ (["undo", "redo"]);

/** @param {Project} project */
export function showHeader(project) {
  project.watch(["view"], () => {
    const { view } = project;
    document.title = `${view.name} · ushape`;
    if (document.activeElement !== byId("title")) byId("title").textContent = view.name;
    byId("saved").className = view.unsaved ? "pill bad" : "";
    byId("saved").title =
      view.unsaved ?? "Every change is saved at once. Your own file is never written.";
    fill(
      byId("saved"),
      icon(view.unsaved ? "warning" : "check"),
      view.unsaved ? "Not saved" : "Saved",
    );
    for (const way of WAYS) {
      byId(way).ariaDisabled = String(!view[way]);
      byId(way).title = view[way] ? `${byId(way).ariaLabel}: ${view[way]}` : `Nothing to ${way}`;
    }
  });
  offerRenaming(project);
  for (const way of WAYS) byId(way).addEventListener("click", () => project.change(way));
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (
      (key !== "z" && key !== "y") ||
      closest(event.target, "input:not(.ready), #title, dialog[open]")
    )
      return;
    event.preventDefault();
    project.change(key === "y" || event.shiftKey ? "redo" : "undo");
  });
}

/** @param {Project} project */
function offerRenaming(project) {
  const title = byId("title");
  title.addEventListener("keydown", (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (event.key === "Escape") title.textContent = project.view.name;
    title.blur();
  });
  title.addEventListener("blur", async () => {
    if (title.textContent === project.view.name) return;
    try {
      await project.ask("rename", { name: title.textContent });
    } finally {
      await project.send("view");
    }
  });
}
