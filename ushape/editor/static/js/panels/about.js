/** What bears on the whole line: its pins, its moves, its limits and the reader's doubts. */

import { byId, fill, make } from "../base/dom.js";
import { counted, isolated, sentence, timed } from "../base/words.js";

/** @import { Project } from "../project.js" */
/** @import { Moves } from "../types.js" */

const MOST_LISTED = 30;

/** @param {Project} project */
export function showAbout(project) {
  project.watch(["view"], () => {
    const { pins, moves, limits, warnings, bound, reason, asked, cycleTime, unit } = project.board;
    const pace = asked ? ` at ${timed(cycleTime, unit)}` : "";
    const unpin = () => project.change("pin", { tasks: pins, pin: false });
    fill(
      byId("about"),
      pins.length > 0 &&
        make(
          "h3",
          { class: "row" },
          `${counted(pins.length, "task")} pinned`,
          make("button", { class: "link", onclick: unpin }, "Unpin all"),
        ),
      ...list("Not saved", [project.view.unsaved ?? ""]),
      ...list(`Why no fewer than ${counted(bound, "station")}${pace}`, [reason ?? ""]),
      ...list("Stage limits", limits),
      ...list("Moves from today", moves ? inWords(moves) : []),
      ...list("From reading the table", warnings),
    );
  });
}

/** @param {Moves} moves */
export function inWords({ tasks, restaffed }) {
  return [
    ...restaffed.map(sentence),
    ...tasks.map(({ task, from, to }) =>
      isolated(`Task ${task}: from ${from} to ${to}`, [task, from]),
    ),
  ];
}

/**
 * @param {string} title
 * @param {string[]} texts
 */
function list(title, texts) {
  const items = texts.filter(Boolean).slice(0, MOST_LISTED);
  if (texts.length > MOST_LISTED) items.push(`and ${texts.length - MOST_LISTED} more`);
  if (!items.length) return [];
  return [
    make("h3", {}, title),
    make("ul", {}, ...items.map((text) => make("li", {}, sentence(text)))),
  ];
}
