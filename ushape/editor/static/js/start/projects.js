/** The list of all projects, each to open, rename or delete. */

import { ask } from "../base/api.js";
import { dialogOf, onSubmit } from "../base/controls.js";
import { byId, fill, find, make } from "../base/dom.js";
import { counted } from "../base/words.js";

/** @import { Home, Saved } from "./types.js" */

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {Saved[]} saved */
export function offerProjects(saved) {
  const name = find("#new-name", HTMLInputElement);
  const askToRename = questionDialog("rename", show, () => ({ name: name.value }));
  const askToDelete = questionDialog("delete", show, () => ({}));

  /** @param {Saved} project */
  function row(project) {
    const rename = () => {
      name.value = project.name;
      askToRename(project);
      name.select();
    };
    const about = `${counted(project.tasks, "task")} · ${WHEN.format(1000 * project.changed)}`;
    /** @type {(label: string, onclick: () => void) => HTMLElement} */
    const action = (label, onclick) =>
      make("button", { class: "link", "aria-label": `${label} ${project.name}`, onclick }, label);
    return make(
      "li",
      {},
      make("a", { href: `board.html?project=${project.key}` }, make("bdi", {}, project.name)),
      make("span", { class: "quiet" }, about),
      action("Rename", rename),
      action("Delete", () => askToDelete(project)),
    );
  }

  /** @param {Saved[]} projects */
  function show(projects) {
    byId("saved").hidden = !projects.length;
    fill(byId("projects"), ...projects.map(row));
  }

  show(saved);
}

/**
 * Return what opens the dialog of a question about one project.
 * @param {"rename" | "delete"} question
 * @param {(saved: Saved[]) => void} show
 * @param {() => object} entered
 * @returns {(project: Saved) => void}
 */
function questionDialog(question, show, entered) {
  const dialog = dialogOf(`${question}-dialog`);
  let key = "";
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    /** @type {Home} */
    const home = await ask(question, { project: key, ...entered() });
    dialog.close();
    show(home.saved);
  });
  return (project) => {
    key = project.key;
    find("bdi", HTMLElement, dialog).textContent = project.name;
    dialog.showModal();
  };
}
