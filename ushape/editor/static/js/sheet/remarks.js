/** All that the reader has to say about a sheet: its error, the advice that it tried, its doubts. */

import { make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { sentence } from "../base/words.js";
import { LIMITS } from "../setup/limits.js";
import { ROLES } from "./roles.js";

/** @import { Advice, Table } from "./types.js" */

/**
 * @param {Table} table
 * @param {(advice: Advice) => unknown} follow
 */
export function remarks({ error, advice, warnings, hints }, follow) {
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
    ...hints.map(hint),
  ];
}

/** @param {Table["hints"][number]} hint */
function hint({ kind, columns }) {
  const names = columns.map((name) => `“${name}”`).join(", ");
  const limit = LIMITS.find(({ name }) => name === kind);
  const role = ROLES.get(kind);
  const text = limit
    ? `may hold ${limit.looksLike}. See “${limit.group}” under Stage limits.`
    : role && `is not used. To use it, click its header and choose “${role.label}”.`;
  return text && make("li", {}, icon("sliders"), `${names} ${text}`);
}
