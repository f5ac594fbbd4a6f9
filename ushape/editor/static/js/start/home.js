/** The ways in: a dropped or chosen file, pasted cells, an example, or nothing at all. */

import { Refusal, ask, upload } from "../base/api.js";
import { dialogOf, onSubmit } from "../base/controls.js";
import { byId, closest, fill, find, make } from "../base/dom.js";
import { offerProjects } from "./projects.js";

/** @import { Home, Landing } from "./types.js" */

/**
 * @param {Home} home
 * @param {(landing: Landing) => Promise<void>} open
 */
export function showHome(home, open) {
  /** @param {File} file */
  async function take(file) {
    if (file.size > home.mostBytes) {
      throw new Refusal(`${file.name} is larger than ${home.mostBytes / 1e6} MB, the limit.`);
    }
    await open(await ask("open", await upload(file, file.name)));
  }

  acceptFiles(take);
  acceptCells((text) => take(new File([text], "Pasted cells")));
  const examples = home.examples.map(({ file, title, about }) =>
    make(
      "button",
      { onclick: async () => open(await ask("example", { file })) },
      make("strong", {}, title),
      make("span", {}, about),
    ),
  );
  byId("examples").hidden = !examples.length;
  fill(find(".cards", HTMLElement), ...examples);
  byId("blank").addEventListener("click", async () => {
    location.assign(`board.html?project=${(await ask("blank")).project}#tasks`);
  });
  offerProjects(home.saved);
  byId("home").hidden = false;
}

/** @param {(file: File) => unknown} take */
function acceptFiles(take) {
  const [input, zone] = [find("#file", HTMLInputElement), byId("drop")];
  byId("browse").addEventListener("click", () => {
    input.value = ""; // so that the same file can be chosen again
    input.click();
  });
  input.addEventListener("change", () => input.files?.length && take(input.files[0]));
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer?.files.length) take(event.dataTransfer.files[0]);
  });
}

/** @param {(text: string) => Promise<unknown>} take */
function acceptCells(take) {
  const dialog = dialogOf("paste-dialog");
  byId("paste").addEventListener("click", () => dialog.showModal());
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    await take(find("textarea", HTMLTextAreaElement, dialog).value);
    dialog.close();
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (text && !byId("home").hidden && !closest(event.target, "dialog")) take(text);
  });
}
