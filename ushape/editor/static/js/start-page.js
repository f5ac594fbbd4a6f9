/** The start page: from a table to a project. */

import { ask } from "./base/api.js";
import { showIcons } from "./base/icons.js";
import { showRefusals } from "./base/toast.js";
import { showHome } from "./start/home.js";
import { showReading } from "./start/reading.js";

async function main() {
  /** @type {import("./types.js").Home} */
  const home = await ask("home");
  const { project, upload, ...given } = home.landing;
  const justOpened = !location.search;
  if (justOpened && project) location.replace(`board.html?project=${project}`);
  else if (justOpened && upload) await showReading({ upload, ...given });
  else showHome(home, (opening) => showReading({ ...(upload ? {} : given), ...opening }));
}

showIcons();
showRefusals();
main();
