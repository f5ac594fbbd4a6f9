/** The start page: from a table to a project. */

import { ask } from "./base/api.js";
import { showIcons } from "./base/icons.js";
import { showRefusals } from "./base/toast.js";
import { showHome } from "./start/home.js";
import { showReading } from "./start/reading.js";

/** @import { Home, Landing } from "./start/types.js" */

async function main() {
  /** @type {Home} */
  const home = await ask("home");
  const { project, upload, ...given } = home.landing;
  const justOpened = !location.search;
  if (justOpened && project) location.replace(`board.html?project=${project}`);
  else if (justOpened && upload) await open(home.landing);
  else showHome(home, (landing) => open({ ...(upload ? {} : given), ...landing }));
}

/** @param {Landing} landing */
async function open({ project, upload, ...given }) {
  if (project) location.assign(`board.html?project=${project}`);
  else if (upload) await showReading({ upload, ...given });
}

showIcons();
showRefusals();
main();
