/** Where the held tasks may go. The server judges every place; this only shows its answers. */

import { all, closest } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Place, Side, Spot } from "../types.js" */
/** @typedef {{ stage: number, new: boolean, side?: Side }} Aim A bar leaves the leg open. */

/** A word for each kind of fault that is not about a stage's load or limits. */
const ORDER = new Map([
  ["precedence", "order"],
  ["together", "rule"],
  ["fixed_stage", "rule"],
  ["fixed_side", "rule"],
]);

export class Spots {
  /** @type {Map<string, Spot>} */
  #spots = new Map();
  #stages;
  /** @type {Side[]} */
  #sides;

  /**
   * @param {Project} project
   * @param {string[]} tasks
   */
  constructor(project, tasks) {
    const onBack = tasks.every((task) => project.places.get(task)?.side === "back");
    this.#stages = project.board.stages;
    if (project.board.layout === "straight") this.#sides = ["front"];
    else this.#sides = onBack ? ["back", "front"] : ["front", "back"];
    this.known = project
      .ask("spots", { tasks })
      .then((/** @type {{ spots: Spot[] }} */ { spots }) => {
        for (const spot of spots) this.#spots.set(keyOf(spot), spot);
      });
  }

  /**
   * What would be wrong there: null for nothing, and undefined while that is not known.
   * @param {Place} place
   */
  faultAt(place) {
    return this.#spots.get(keyOf(place))?.fault;
  }

  /**
   * The stations that the stage would have, if they are more than it has.
   * @param {Place} place
   */
  moreStationsAt(place) {
    const stations = this.#spots.get(keyOf(place))?.stations ?? 0;
    return stations > (place.new ? 1 : this.#stages[place.stage - 1].stations) ? stations : null;
  }

  /**
   * Settle an open leg: one that fits, best with no further station; else one in the right order.
   * @param {Aim} aim
   * @returns {Place}
   */
  choose(aim) {
    const sides = this.#sides.filter((side) => side === aim.side);
    const places = (sides.length ? sides : this.#sides).map((side) => ({ ...aim, side }));
    return (
      places.find((place) => !this.faultAt(place) && !this.moreStationsAt(place)) ??
      places.find((place) => !this.faultAt(place)) ??
      places.find((place) => !ORDER.has(this.faultAt(place)?.kind ?? "")) ??
      places[0]
    );
  }

  paint() {
    for (const zone of all(".stage :is(.fit, .leg, .gap, .new)")) {
      const place = this.choose(/** @type {Aim} */ (aimOf(zone)));
      const [fault, stations] = [this.faultAt(place), this.moreStationsAt(place)];
      const word =
        fault && (ORDER.get(fault.kind) ?? (fault.kind === "cycle_time" ? "full" : "limit"));
      zone.dataset.fit = word ?? "fits";
      if (stations && !fault) zone.dataset.stations = `×${stations}`;
    }
  }
}

/** Take off what `paint` put on. */
export function wipe() {
  for (const zone of all("[data-fit]")) {
    delete zone.dataset.fit;
    delete zone.dataset.stations;
  }
}

/**
 * What dropping on an element would mean.
 * @param {Element | null} element
 * @returns {Aim | null}
 */
export function aimOf(element) {
  const stage = closest(element, ".stage");
  if (!stage) return null;
  const side = /** @type {Side | undefined} */ (closest(element, "[data-side]")?.dataset.side);
  return {
    stage: Number(stage.dataset.stage),
    new: Boolean(closest(element, ".gap, .last")),
    side,
  };
}

/**
 * The elements that stand for a place, the yamazumi's first.
 * @param {Place} place
 */
export function zonesOf(place) {
  const [stage] = all(`.stage[data-stage="${place.stage}"]`);
  const between = place.new && !stage.matches(".last");
  return all(between ? ".gap" : `.bar, .leg.${place.side}`, stage);
}

/** @param {Place} place */
function keyOf(place) {
  return `${place.stage} ${place.side} ${place.new}`;
}
