/** Small pieces that texts are made of. */

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Give a message a capital, unless it starts with the name of a file.
 * @param {string} text
 */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z]*\s)/, (letter) => letter.toUpperCase());
}

/** @param {number} share From 0 to 1. */
export function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/**
 * @param {import("../types.js").Amount} amount
 * @param {string | null} unit
 */
export function timed(amount, unit) {
  return unit ? `${amount.text} ${unit}` : amount.text;
}

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/**
 * The `dir` for an element with a user's text. Most need none, and are then quicker to lay out.
 * @param {string} text
 */
export function directionOf(text) {
  return RIGHT_TO_LEFT.test(text) && "auto";
}

/**
 * Set off the names in a text that run from right to left, as `<bdi>` does in markup. Otherwise
 * their brackets and digits would change places with those of the words around them.
 * @param {string} text
 * @param {string[]} names
 */
export function isolated(text, names) {
  const turned = names.filter((name) => RIGHT_TO_LEFT.test(name));
  if (!turned.length) return text;
  const longestFirst = turned.sort((a, b) => b.length - a.length);
  const patterns = longestFirst.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return text.replace(new RegExp(patterns.join("|"), "g"), "\u2068$&\u2069");
}
