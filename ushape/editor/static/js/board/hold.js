/** A task in the hand, whether a mouse, a finger or the keyboard holds it. */

import { all, byId, fill, find, make } from "../base/dom.js";
import { icon } from "../base/icons.js";
import { sentence } from "../base/words.js";
import { Spots, wipe, zonesOf } from "./spots.js";

/** @import { Project } from "../project.js" */
/** @import { Aim } from "./spots.js" */

const MARGIN = 16;

export class Hold {
  /** @type {{ task: string, spots: Spots, aim: Aim | null } | null} */
  #held = null;
  #project;
  #card = byId("carried");

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
    project.watch(["drawing"], () => this.putBack()); // its places may no longer be there
  }

  get holding() {
    return this.#held !== null;
  }

  /** Where the task would land. */
  get place() {
    return this.#held?.aim ? this.#held.spots.choose(this.#held.aim) : null;
  }

  /** @param {string} task */
  async pickUp(task) {
    const held = { task, spots: new Spots(this.#project, task), aim: null };
    const description = this.#project.tasks.get(task)?.description;
    this.#held = held;
    this.#project.select(task);
    document.body.classList.add("holding");
    find("strong", HTMLElement, this.#card).textContent = `${task} ${description}`;
    this.#card.hidden = false;
    await held.spots.known;
    if (held !== this.#held) return;
    held.spots.paint();
    this.aimAt(this.#held.aim);
  }

  /** @param {Aim | null} aim */
  aimAt(aim) {
    if (!this.#held) return;
    this.#held.aim = aim;
    const { place } = this;
    unmark("aimed");
    for (const zone of place ? zonesOf(place) : []) zone.classList.add("aimed");
    const words = find("div", HTMLElement, this.#card);
    const fault = place && this.#held.spots.faultAt(place);
    const where = place && `${place.new ? "New stage" : "Stage"} ${place.stage}, ${place.side}`;

    if (!where) fill(words, "Let go to put it back");
    else if (fault === undefined) fill(words, where);
    else if (fault)
      fill(
        words,
        `${where}: `,
        make("p", { class: "bad" }, icon("warning"), `${sentence(fault.text)}.`),
      );
    else fill(words, `${where}: `, make("p", { class: "good" }, icon("check"), "It fits."));
  }

  /**
   * Keep the card beside a point, and within the window.
   * @param {number} x
   * @param {number} y
   */
  follow(x, y) {
    const { offsetWidth, offsetHeight } = this.#card;
    const left = x + MARGIN + offsetWidth < innerWidth ? x + MARGIN : x - MARGIN - offsetWidth;
    const top = y + MARGIN + offsetHeight < innerHeight ? y + MARGIN : y - MARGIN - offsetHeight;
    this.#card.style.translate = `${Math.max(0, left)}px ${top}px`;
  }

  /** The marks stay until the verdict takes their place, which saves drawing the board twice. */
  async drop() {
    const held = this.#held;
    this.#held = null;
    try {
      if (held?.aim) await this.#move(held.task, held.aim, held.spots);
    } finally {
      if (!this.#held) this.putBack();
    }
  }

  putBack() {
    this.#held = null;
    if (this.#card.hidden) return;
    this.#card.hidden = true;
    wipe();
    unmark("aimed");
    unmark("holding");
  }

  /**
   * @param {string} task
   * @param {Aim} aim
   * @param {Spots} spots
   */
  async #move(task, aim, spots) {
    if (!aim.side) await spots.known;
    const place = spots.choose(aim);
    const { stage, side } = this.#project.places.get(task) ?? {};
    if (place.new || place.stage !== stage || place.side !== side) {
      await this.#project.change("move", { task, ...place });
    }
  }
}

/** @param {string} name */
function unmark(name) {
  for (const element of all(`.${name}`)) element.classList.remove(name);
}
