/** What the check says of the board, and what the solver last said. */

import { byId, fill, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { counted, sentence } from "../base/words.js";
import { goTo } from "../board/selection.js";

/** @import { Project } from "../project.js" */

const MOST_LISTED = 40;

/** @param {Project} project */
export function showVerdict(project) {
  project.watch(["view"], () => {
    const { news } = project.view;
    const { findings } = project.board;
    const [title, count] = [byId("verdict-title"), findings.length];
    title.className = count ? "bad" : "good";
    fill(title, icon(count ? "warning" : "check"), count ? counted(count, "problem") : "Feasible");
    byId("news").className = news?.bad ? "bad" : "";
    byId("news").textContent = sentence(news?.text ?? "");
    const items = findings
      .slice(0, MOST_LISTED)
      .map(({ text, tasks }) =>
        make("li", {}, make("button", { onclick: () => goTo(tasks[0]) }, `${sentence(text)}.`)),
      );
    fill(
      byId("findings"),
      ...items,
      count > MOST_LISTED && make("li", {}, `and ${count - MOST_LISTED} more`),
    );
  });
}
