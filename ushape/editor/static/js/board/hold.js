/** Tasks in the hand, whether a mouse, a finger or the keyboard holds them. */

import { all } from "../base/dom.js";
import { counted, isolated } from "../base/words.js";
import { Card } from "../views/card.js";
import { Spots, wipe, zonesOf } from "./spots.js";
import { named } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Aim } from "./spots.js" */

export class Hold {
  card = new Card();
  /** @type {{ tasks: string[], spots: Spots, aim: Aim | null } | null} */
  #held = null;
  #project;

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
    project.watch(["drawing"], () => this.putBack()); // their places may no longer be there
  }

  get holding() {
    return this.#held !== null;
  }

  /** Where the tasks would land. */
  get place() {
    return this.#held?.aim ? this.#held.spots.choose(this.#held.aim) : null;
  }

  /**
   * Pick up a task and, if it is selected, the others that are.
   * @param {string} task
   */
  async pickUp(task) {
    const project = this.#project;
    const tasks = project.selection.includes(task) ? project.selection : [task];
    const held = { tasks, spots: new Spots(project, tasks), aim: null };
    this.#held = held;
    project.select(tasks);
    document.body.classList.add("holding");
    if (tasks.length > 1) this.card.show(counted(tasks.length, "task"));
    else this.card.show(...named(project.task(task)));
    await held.spots.known;
    if (held !== this.#held) return;
    held.spots.paint();
    this.aimAt(this.#held.aim);
  }

  /** @param {Aim | null} aim */
  aimAt(aim) {
    if (!this.#held) return;
    this.#held.aim = aim;
    const { place, card } = this;
    unmark("aimed");
    if (!place) return card.say("Let go to put it back");
    for (const zone of zonesOf(place)) zone.classList.add("aimed");
    const fault = this.#held.spots.faultAt(place);
    const where = `${place.new ? "New stage" : "Stage"} ${place.stage}, ${place.side}`;
    if (fault === undefined) return card.say(where);
    const stations = this.#held.spots.moreStationsAt(place);
    const fits = stations ? `it fits, and the stage then has ${stations} stations` : "it fits";
    const text = fault ? isolated(fault.text, fault.tasks) : fits;
    return card.say(`${where}: `, { good: !fault, text });
  }

  /** The marks stay until the verdict takes their place, which saves drawing the board twice. */
  async drop() {
    const held = this.#held;
    this.#held = null;
    try {
      if (held?.aim) await this.#move(held.tasks, held.aim, held.spots);
    } finally {
      if (!this.#held) this.putBack();
    }
  }

  putBack() {
    this.#held = null;
    if (!document.body.classList.contains("holding")) return;
    this.card.hide();
    wipe();
    unmark("aimed");
    unmark("holding");
  }

  /**
   * @param {string[]} tasks
   * @param {Aim} aim
   * @param {Spots} spots
   */
  async #move(tasks, aim, spots) {
    if (!aim.side) await spots.known;
    const place = spots.choose(aim);
    const stays = tasks.every((task) => {
      const { stage, side } = this.#project.places.get(task) ?? {};
      return !place.new && place.stage === stage && place.side === side;
    });
    if (!stays) await this.#project.change("move", { tasks, ...place });
  }
}

/** @param {string} name */
function unmark(name) {
  for (const element of all(`.${name}`)) element.classList.remove(name);
}
