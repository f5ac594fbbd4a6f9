/** This tab's window on a project: the server's latest view, and what is shown and selected. */

import { ask } from "./base/api.js";

/** @import { Place, Pulse, Task, View } from "./types.js" */

/** @typedef {"view" | "job" | "selection" | "reveal" | "look" | "drawing"} Thing That can change. */

const PULSE_MS = 250;

export class Project {
  /** @type {string[]} In the order in which they were selected. */
  selection = [];
  /** The id of the view that is shown: "board", "tasks" or "graph". */
  shown = "board";
  /** @type {Record<string, number>} */
  zoom = { board: 1, graph: 1 };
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

  /** The task that was selected last. */
  get current() {
    return this.selection.at(-1);
  }

  /**
   * A task that is known to be there.
   * @param {string} id
   */
  task(id) {
    return /** @type {Task} */ (this.tasks.get(id));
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

  /** @param {string[]} tasks */
  select(tasks) {
    if (JSON.stringify(tasks) === JSON.stringify(this.selection)) return;
    this.selection = tasks;
    this.announce("selection");
  }

  /**
   * Select a task, and have the view that is shown scroll to it and give it the focus.
   * @param {string | undefined} task
   * @param {string[]} others Those that stay selected.
   */
  reveal(task, others = []) {
    if (task === undefined || !this.tasks.has(task)) return;
    this.select([...others.filter((other) => other !== task), task]);
    this.announce("reveal");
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
   * @param {{ revision?: number } & Record<string, unknown>} form An entry may name an earlier one.
   */
  change(action, form = {}) {
    return this.#inTurn(async () => {
      try {
        this.#show(
          await this.ask("change", {
            ...form,
            action,
            revision: form.revision ?? this.view.revision,
          }),
        );
      } catch (refusal) {
        this.#show(await this.ask("view"));
        throw refusal;
      }
    });
  }

  /** @param {string[]} tasks */
  allPinned(tasks) {
    return tasks.every((task) => this.board.pins.includes(task));
  }

  /** @param {string[]} tasks */
  togglePins(tasks) {
    return this.change("pin", { tasks, pin: !this.allPinned(tasks) });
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
    this.selection = this.selection.filter((task) => this.tasks.has(task));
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
