/** An arc in the hand, from one task to wherever the pointer or the keyboard has gone. */

import { all, find } from "../base/dom.js";
import { isolated } from "../base/words.js";
import { Card } from "../views/card.js";
import { handleOf } from "../views/selection.js";
import { NODE_HEIGHT, downward } from "./places.js";

/** @import { Project } from "../project.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Point } from "./places.js" */

const MOST_NAMED = 14; // tasks of a cycle

export class Linking {
  card = new Card();
  /** @type {{ from: string, to?: string } | null} */
  held = null;
  #line = find("#new-arc", SVGElement);
  #project;
  #picture;

  /**
   * @param {Project} project
   * @param {Picture} picture
   */
  constructor(project, picture) {
    this.#project = project;
    this.#picture = picture;
    project.watch(["view", "look"], () => {
      if (!project.tasks.has(this.held?.from ?? "") || project.shown !== "graph") this.cancel();
    });
  }

  /** @param {string} from */
  begin(from) {
    this.held = { from };
    this.#project.select([from]);
    this.card.show(isolated(`A new arc from task ${from}`, [from]));
  }

  /**
   * @param {string | undefined} task The task that the arc would end at.
   * @param {Point} [point] Where it ends without one.
   */
  aimAt(task, point) {
    const { held } = this;
    const start = held && this.#picture.places?.nodes.get(held.from);
    if (!held || !start) return;
    const to = (held.to = task === held.from ? undefined : task);
    const fault = to === undefined ? null : this.#faultOf(held.from, to);
    const target = this.#picture.places?.nodes.get(to ?? "");
    this.#line.setAttribute("d", pathOf(start, target, point));
    this.#line.classList.toggle("broken", Boolean(fault));
    this.#unaim();
    handleOf(this.#project, to)?.classList.add("aimed");
    if (to === undefined) this.card.say("Go to a task that comes after it.");
    else
      this.card.say("", {
        good: !fault,
        text: fault ?? isolated(`task ${held.from} comes before task ${to}`, [held.from, to]),
      });
  }

  /** An arc that closes a cycle is sent too: the server's refusal stays in view to be read. */
  async finish() {
    const { from, to } = this.held ?? {};
    this.cancel();
    if (to !== undefined) await this.#project.change("link", { from, to });
  }

  cancel() {
    if (!this.held) return;
    this.held = null;
    this.card.hide();
    this.#line.removeAttribute("d");
    this.#unaim();
  }

  #unaim() {
    for (const element of all(".node.aimed")) element.classList.remove("aimed");
  }

  /**
   * @param {string} from
   * @param {string} to
   */
  #faultOf(from, to) {
    if (this.#project.tasks.get(from)?.successors.includes(to)) return "this arc is there already";
    const back = shortestPath(this.#project, to, from);
    if (!back) return null;
    const cycle = [from, ...back].map((id) => isolated(id, [id]));
    const hidden = cycle.length - MOST_NAMED;
    if (hidden > 1) cycle.splice(MOST_NAMED / 2, hidden, `(${hidden} more)`);
    return `this would close a cycle: ${cycle.join(" → ")}`;
  }
}

/**
 * Down, the line curves as the arc will. Up or sideways, it runs straight to what it points at.
 * @param {Point} start
 * @param {Point | undefined} task
 * @param {Point} point
 */
function pathOf(start, task, point = start) {
  const end = task ?? point;
  const half = (end.y > start.y ? 1 : -1) * (NODE_HEIGHT / 2);
  const from = { x: start.x, y: start.y + half };
  const to = task && task.y !== start.y ? { x: task.x, y: task.y - 1.2 * half } : end;
  return end.y > start.y ? downward([from, to]) : `M${from.x} ${from.y}L${to.x} ${to.y}`;
}

/**
 * @param {Project} project
 * @param {string} first
 * @param {string} last
 */
function shortestPath({ tasks }, first, last) {
  /** @type {Map<string, string | undefined>} Each task that is reached, and the one before it. */
  const reached = new Map([[first, undefined]]);
  for (const task of reached.keys()) {
    for (const next of tasks.get(task)?.successors ?? []) {
      if (!reached.has(next)) reached.set(next, task);
    }
  }
  if (!reached.has(last)) return null;
  const path = [last];
  for (let task = reached.get(last); task !== undefined; task = reached.get(task)) path.push(task);
  return path.reverse();
}
