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
