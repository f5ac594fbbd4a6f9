/** The card that goes with what is in the hand, and says what letting go would do. */

import { byId, fill, find, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { sentence } from "../base/words.js";

/** @import { Child } from "../base/dom.js" */

const MARGIN = 16;

export class Card {
  #element = byId("carried");

  /** @param {Child[]} title */
  show(...title) {
    fill(find("strong", HTMLElement, this.#element), ...title);
    this.#element.hidden = false;
  }

  hide() {
    this.#element.hidden = true;
  }

  /**
   * @param {string} words
   * @param {{ good: boolean, text: string }} [verdict]
   */
  say(words, verdict) {
    const judged =
      verdict &&
      make(
        "p",
        { class: verdict.good ? "good" : "bad" },
        icon(verdict.good ? "check" : "warning"),
        `${sentence(verdict.text)}.`,
      );
    fill(find("div", HTMLElement, this.#element), words, judged);
  }

  /**
   * Stay beside a point, and within the window.
   * @param {number} x
   * @param {number} y
   */
  follow(x, y) {
    const { offsetWidth, offsetHeight } = this.#element;
    const left = x + MARGIN + offsetWidth < innerWidth ? x + MARGIN : x - MARGIN - offsetWidth;
    const top = y + MARGIN + offsetHeight < innerHeight ? y + MARGIN : y - MARGIN - offsetHeight;
    this.#element.style.translate = `${Math.max(0, left)}px ${top}px`;
  }
}
