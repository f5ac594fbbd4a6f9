/** The board page: each part watches the one project. */

import { showIcons } from "./base/icons.js";
import { showRefusals } from "./base/toast.js";
import { Hold } from "./board/hold.js";
import { listenToKeys } from "./board/keyboard.js";
import { showLine } from "./board/line.js";
import { showOverview } from "./board/overview.js";
import { listenToPointer } from "./board/pointer.js";
import { offerColumns } from "./dialogs/column.js";
import { offerExports } from "./dialogs/exports.js";
import { offerScenarios } from "./dialogs/scenarios.js";
import { offerSetup } from "./dialogs/setup.js";
import { offerTaskForm } from "./dialogs/task.js";
import { offerUpdate } from "./dialogs/update.js";
import { showGraph } from "./graph/graph.js";
import { Grid } from "./grid/grid.js";
import { showAbout } from "./panels/about.js";
import { showFigures } from "./panels/figures.js";
import { showHeader } from "./panels/header.js";
import { showInspector } from "./panels/inspector.js";
import { showSolver } from "./panels/solver.js";
import { showVerdict } from "./panels/verdict.js";
import { Project } from "./project.js";
import { showSelection } from "./views/selection.js";
import { offerTools } from "./views/tools.js";

async function main() {
  const project = await Project.open(new URLSearchParams(location.search).get("project") ?? "");
  const edit = offerTaskForm(project);
  offerSetup(project);
  offerScenarios(project);
  offerExports(project);
  offerUpdate(project);

  showHeader(project);
  showFigures(project);
  showSolver(project);
  showVerdict(project);
  showInspector(project, edit);
  showAbout(project);

  offerTools(project);
  showLine(project);
  showOverview(project);
  const hold = new Hold(project);
  listenToPointer(project, hold);
  listenToKeys(project, hold, edit);
  const grid = new Grid(project);
  offerColumns(project, (column) => grid.goTo({ row: 0, column }));
  showGraph(project, edit);
  showSelection(project);

  addEventListener("focus", () => project.catchUp());
  document.body.classList.remove("loading");
  project.announce("reveal");
}

showIcons();
showRefusals();
main();
