/** The start page: from a table to a project. */

import { ask } from "./base/api.js";
import { byId } from "./base/dom.js";
import { showIcons } from "./base/icons.js";
import { showRefusals } from "./base/toast.js";
import { showHome } from "./start/home.js";
import { showReading } from "./start/reading.js";

/** @import { Home, Landing } from "./start/types.js" */

/** @type {Landing} What the command line or a dropped balance has said about the next table. */
let said = {};

async function main() {
  /** @type {Home} */
  const home = await ask("home");
  const { project, upload } = home.landing;
  const justOpened = !location.search;
  if (!project && !upload) said = home.landing;
  if (justOpened && project) location.replace(`board.html?project=${project}`);
  else if (justOpened && upload) await open(home.landing);
  else showHome(home, open);
}

/** @param {Landing} landing */
async function open({ project, upload, remark, ...given }) {
  if (project) location.assign(`board.html?project=${project}`);
  else if (upload) await showReading({ ...said, ...given, upload });
  else {
    said = { ...said, ...given };
    byId("notice").textContent = remark ?? "";
  }
}

showIcons();
showRefusals();
main();
