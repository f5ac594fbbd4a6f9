/** Keeping the board under a name, bringing it back, and choosing two lines to compare. */

import { dialogOf, onSubmit, plain, setOptions } from "../base/controls.js";
import { byId, fill, find, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted } from "../base/words.js";
import { sideBySide } from "./comparison.js";

/** @import { Project } from "../project.js" */
/** @import { Comparison, Scenario } from "../types.js" */

const NONE_YET = "Keep the board under a name, try something else, and compare the two here.";

/** @param {Project} project */
export function offerScenarios(project) {
  const dialog = dialogOf("scenarios-dialog");
  const name = find("input", HTMLInputElement, dialog);
  const [left, right] = ["#left", "#right"].map((id) => find(id, HTMLSelectElement));
  /** @type {Comparison | null} */
  let compared = null;

  function show() {
    const { scenarios } = project.view;
    const kept = plain(scenarios.map(({ name }) => name));
    fill(
      byId("scenarios"),
      ...scenarios.map(item),
      !kept.length && make("li", { class: "quiet" }, NONE_YET),
    );
    setOptions(left, [...kept, ["", "The board"]], left.value || kept[0]?.[0]);
    setOptions(right, [["", "The board"], ...kept], right.value);
    byId("comparison").hidden = !kept.length;
    if (kept.length) compare();
  }

  async function compare() {
    const chosen = { left: left.value, right: right.value };
    compared = null;
    const comparison = await project.ask("compare", chosen);
    if (chosen.left !== left.value || chosen.right !== right.value) return;
    compared = comparison;
    draw();
  }

  /** The expected outputs come later than the rest. */
  function draw() {
    const { output, scenarioOutputs, forecasting } = project.view;
    const outputs = [left, right].map(({ value }) => (value ? scenarioOutputs[value] : output));
    if (compared) fill(byId("compared"), ...sideBySide(compared, outputs, forecasting));
  }

  /** @param {Scenario} scenario */
  function item({ name, stations, feasible }) {
    const recall = () => project.change("recall", { name }).then(() => dialog.close());
    return make(
      "li",
      {},
      make("strong", { dir: "auto" }, name),
      make(
        "span",
        { class: feasible ? "quiet" : "bad" },
        !feasible && icon("warning"),
        counted(stations, "station"),
      ),
      make("button", { class: "link", "aria-label": `Open ${name}`, onclick: recall }, "Open"),
      make(
        "button",
        {
          class: "link",
          "aria-label": `Delete ${name}`,
          onclick: () => project.change("forget", { name }),
        },
        "Delete",
      ),
    );
  }

  byId("open-scenarios").addEventListener("click", () => {
    dialog.showModal();
    show();
  });
  project.watch(["view"], () => dialog.open && show());
  project.watch(["job"], () => dialog.open && draw());
  byId("comparison").addEventListener("change", compare);
  onSubmit(find("form", HTMLFormElement, dialog), async () => {
    await project.change("keep", { name: name.value });
    name.value = "";
  });
}
