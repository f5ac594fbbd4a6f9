/** What the check says of the board, and what the solver last said. */

import { byId, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted, isolated, sentence } from "../base/words.js";

/** @import { Project } from "../project.js" */

const MOST_LISTED = 40;

/** @param {Project} project */
export function showVerdict(project) {
  project.watch(["view"], () => {
    const { news } = project.view;
    const findings = gathered(project.board);
    const [title, count] = [byId("verdict-title"), findings.length];
    const begun = project.board.stages.length > 0;
    const judged = count
      ? [icon("warning"), counted(count, "problem")]
      : [icon("check"), "Feasible"];
    title.className = count ? "bad" : "good";
    fill(title, ...(begun ? judged : ["Not balanced yet"]));
    byId("verdict").classList.toggle("unbegun", !begun);
    byId("news").className = news?.bad ? "bad" : "";
    byId("news").textContent = isolated(sentence(news?.text ?? ""), news?.tasks ?? []);
    const items = findings.slice(0, MOST_LISTED).map(({ text, tasks }) => {
      const onclick = () => project.reveal(tasks[0]);
      return make("li", {}, make("button", { onclick }, `${isolated(sentence(text), tasks)}.`));
    });
    fill(
      byId("findings"),
      ...items,
      count > MOST_LISTED && make("li", {}, `and ${count - MOST_LISTED} more`),
    );
  });
}

/**
 * Several tasks that are in no stage are one problem, which the solver mends at once.
 * @param {import("../types.js").Board} board
 */
function gathered({ findings, unplaced }) {
  if (unplaced.length < 2) return findings;
  const text = `${counted(unplaced.length, "task")} are in no stage yet. Solve places them`;
  return [{ text, tasks: unplaced }, ...findings.filter(({ kind }) => kind !== "assignment")];
}
