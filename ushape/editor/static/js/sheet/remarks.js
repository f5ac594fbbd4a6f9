/** All that the reader has to say about a sheet: its error, the advice that it tried, its doubts. */

import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { sentence } from "../base/words.js";
import { LIMITS } from "../setup/limits.js";
import { ROLES } from "./roles.js";

/** @import { Advice, Hint, Table } from "./types.js" */

/**
 * @param {Table} table
 * @param {(advice: Advice) => unknown} follow
 * @param {((hint: Hint) => unknown) | undefined} use
 */
export function remarks({ error, advice, warnings, hints }, follow, use) {
  const offers = advice.map((one) =>
    make(
      "button",
      { type: "button", onclick: () => follow(one) },
      sentence(one.meaning),
      make("span", { class: "quiet" }, one.outcome),
    ),
  );
  return [
    error && make("li", { class: "bad" }, icon("warning"), sentence(error)),
    offers.length > 0 && make("li", { class: "advice" }, ...offers),
    ...warnings.map((text) => make("li", { class: "doubt" }, icon("warning"), sentence(text))),
    ...(use ? hints.map((hint) => hinted(hint, () => use(hint))) : []),
  ];
}

/**
 * @param {Hint} hint
 * @param {() => unknown} onclick
 */
function hinted({ kind, columns }, onclick) {
  const names = columns.map((name) => `“${name}”`).join(", ");
  const looksLike =
    LIMITS.find(({ name }) => name === kind)?.looksLike ?? ROLES.get(kind)?.label.toLowerCase();
  const use = make("button", { type: "button", class: "link", onclick }, `Use ${names}`);
  return looksLike && make("li", {}, icon("sliders"), `${names} may hold: ${looksLike}.`, use);
}
