/** The board by keyboard: go from task to task, and carry one from stage to stage. */

import { byId } from "../base/dom.js";
import { listenToTaskKeys, selectionKeys } from "../views/selection.js";
import { zonesOf } from "./spots.js";

/** @import { Project } from "../project.js" */
/** @import { Place } from "../types.js" */
/** @import { Hold } from "./hold.js" */
/** @import { Keys } from "../views/selection.js" */

/**
 * @param {Project} project
 * @param {Hold} hold
 * @param {(task: string) => void} edit
 */
export function listenToKeys(project, hold, edit) {
  const board = byId("board");
  board.addEventListener("focusout", () => hold.putBack());
  listenToTaskKeys(board, (task, event) => {
    if (hold.holding) return carrying(project, hold);
    const first = {
      stage: 1,
      side: /** @type {const} */ ("front"),
      new: !project.board.stages.length,
    };
    return {
      ...selectionKeys(project, event, waysFrom(project, task)),
      Enter: () => edit(task),
      " ": () => {
        hold.pickUp(task);
        carryTo(hold, project.places.get(task) ?? first);
      },
    };
  });
}

/**
 * The task that each key goes to.
 * @param {Project} project
 * @param {string} task
 */
function waysFrom(project, task) {
  const { unplaced, stages } = project.board;
  const stacks = [unplaced, ...stages.map(({ front, back }) => [...front, ...back])].filter(
    (stack) => stack.length,
  );
  const at = stacks.findIndex((stack) => stack.includes(task));
  const height = stacks[at].indexOf(task);
  const level = (/** @type {string[] | undefined} */ stack) => stack?.[height] ?? stack?.at(-1);
  return {
    ArrowUp: stacks[at][height + 1],
    ArrowDown: stacks[at][height - 1],
    ArrowRight: level(stacks[at + 1]),
    ArrowLeft: level(stacks[at - 1]),
    Home: stacks[0][0],
    End: stacks.at(-1)?.[0],
  };
}

/**
 * @param {Project} project
 * @param {Hold} hold
 * @returns {Keys}
 */
function carrying(project, hold) {
  const { place } = hold;
  const ending = { " ": () => hold.drop(), Enter: () => hold.drop(), Escape: () => hold.putBack() };
  if (!place) return ending;
  const beyond = project.board.stages.length + 1;
  const toStage = (/** @type {number} */ wish, opening = false) => {
    const stage = Math.max(1, Math.min(wish, beyond));
    carryTo(hold, { ...place, stage, new: opening || stage === beyond });
  };
  return {
    ...ending,
    ArrowLeft: () => toStage(place.stage - 1),
    ArrowRight: () => toStage(place.stage + Number(!place.new)),
    Home: () => toStage(1),
    End: () => toStage(beyond),
    n: () => toStage(place.stage, !place.new),
    ArrowUp: () => carryTo(hold, { ...place, side: "front" }),
    ArrowDown: () => carryTo(hold, { ...place, side: "back" }),
  };
}

/**
 * @param {Hold} hold
 * @param {Place} place
 */
function carryTo(hold, place) {
  const [zone] = zonesOf(place);
  hold.aimAt(place);
  zone.scrollIntoView({ block: "nearest", inline: "nearest" });
  const { right, top } = zone.getBoundingClientRect();
  hold.card.follow(right, Math.max(top, byId("scroller").getBoundingClientRect().top));
}
