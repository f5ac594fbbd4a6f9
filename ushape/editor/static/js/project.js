/** This tab's window on a project: the server's latest view, the selection and the zoom. */

import { ask } from "./base/api.js";

/** @import { Place, Pulse, Task, View } from "./types.js" */

/** @typedef {"view" | "job" | "selection" | "look" | "drawing"} Thing That can change. */

const PULSE_MS = 250;

export class Project {
  /** @type {string | null} */
  selected = null;
  zoom = 1;
  /** @type {Map<string, Task>} */
  tasks = new Map();
  /** @type {Map<string, Place>} */
  places = new Map();
  #events = new EventTarget();
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #pulseTimer = 0;

  /** @param {string} key */
  static async open(key) {
    return new Project(key, await ask("view", { project: key }));
  }

  /**
   * @param {string} key
   * @param {View} view
   */
  constructor(key, view) {
    this.key = key;
    this.view = view;
    this.#show(view);
  }

  get board() {
    return this.view.board;
  }

  /**
   * Call `listener` now, and whenever one of these things changes.
   * @param {Thing[]} things
   * @param {() => void} listener
   */
  watch(things, listener) {
    for (const thing of things) this.#events.addEventListener(thing, listener);
    listener();
  }

  /** @param {Thing} thing */
  announce(thing) {
    this.#events.dispatchEvent(new Event(thing));
  }

  /** @param {string | null} task */
  select(task) {
    if (task === this.selected) return;
    this.selected = task;
    this.announce("selection");
  }

  /**
   * @param {string} question
   * @param {object} form
   */
  ask(question, form = {}) {
    return ask(question, { ...form, project: this.key });
  }

  /**
   * Take a step. It names the revision that this tab shows, so it cannot overwrite another tab's.
   * @param {string} action One of web/actions.py, or "undo" or "redo".
   * @param {object} form
   */
  change(action, form = {}) {
    return this.#inTurn(async () => {
      try {
        this.#show(await this.ask("change", { revision: this.view.revision, ...form, action }));
      } catch (refusal) {
        this.#show(await this.ask("view"));
        throw refusal;
      }
    });
  }

  /** @param {string} task */
  togglePin(task) {
    return this.change("pin", { tasks: [task], pin: !this.board.pins.includes(task) });
  }

  /**
   * Ask a question that is answered with the view.
   * @param {"view" | "solve" | "stop"} question
   * @param {object} form
   */
  send(question, form = {}) {
    return this.#inTurn(async () => this.#show(await this.ask(question, form)));
  }

  /** Catch up with the solver, with the simulation, or with another tab. */
  async catchUp() {
    /** @type {Pulse} */
    const pulse = await this.ask("pulse");
    if (pulse.revision !== this.view.revision || Boolean(pulse.job) !== Boolean(this.view.job)) {
      await this.send("view");
    } else {
      Object.assign(this.view, pulse);
      this.#followJob();
    }
  }

  /** @param {() => Promise<void>} work */
  #inTurn(work) {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => {});
    return turn.then(); // a promise of its own, so that a refusal nobody handles is still reported
  }

  /** @param {View} view */
  #show(view) {
    this.view = view;
    this.tasks = new Map(view.board.tasks.map((task) => [task.id, task]));
    this.places = new Map();
    view.board.stages.forEach((legs, at) => {
      for (const side of /** @type {const} */ (["front", "back"])) {
        for (const task of legs[side]) this.places.set(task, { stage: at + 1, side, new: false });
      }
    });
    if (!this.tasks.has(this.selected ?? "")) this.selected = null;
    this.announce("view");
    this.#followJob();
  }

  #followJob() {
    this.announce("job");
    clearTimeout(this.#pulseTimer);
    const { job, forecasting } = this.view;
    if (job || forecasting) this.#pulseTimer = setTimeout(() => this.catchUp(), PULSE_MS);
  }
}
