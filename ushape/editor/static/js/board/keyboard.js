/** The board by keyboard: go from task to task, and carry one from stage to stage. */

import { byId, closest } from "../base/dom.js";
import { goTo } from "./selection.js";
import { zonesOf } from "./spots.js";

/** @import { Project } from "../project.js" */
/** @import { Place } from "../types.js" */
/** @import { Hold } from "./hold.js" */
/** @typedef {Record<string, (() => unknown) | undefined>} Keys */

/**
 * @param {Project} project
 * @param {Hold} hold
 * @param {(task: string) => void} edit
 */
export function listenToKeys(project, hold, edit) {
  const board = byId("board");
  board.addEventListener("focusout", () => hold.putBack());
  board.addEventListener("keydown", (event) => {
    const task = closest(event.target, "[data-task]")?.dataset.task;
    if (task === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    const keys = hold.holding ? carrying(project, hold) : browsing(project, hold, edit, task);
    const act = keys[event.key] ?? keys[event.key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    act();
  });
}

/**
 * @param {Project} project
 * @param {Hold} hold
 * @param {(task: string) => void} edit
 * @param {string} task
 * @returns {Keys}
 */
function browsing(project, hold, edit, task) {
  const { unplaced, stages } = project.board;
  const stacks = [unplaced, ...stages.map(({ front, back }) => [...front, ...back])].filter(
    (stack) => stack.length,
  );
  const at = stacks.findIndex((stack) => stack.includes(task));
  const height = stacks[at].indexOf(task);
  const level = (/** @type {string[] | undefined} */ stack) => stack?.[height] ?? stack?.at(-1);
  const place = project.places.get(task);
  return {
    ArrowUp: () => goTo(stacks[at][height + 1]),
    ArrowDown: () => goTo(stacks[at][height - 1]),
    ArrowLeft: () => goTo(level(stacks[at - 1])),
    ArrowRight: () => goTo(level(stacks[at + 1])),
    Home: () => goTo(stacks[0][0]),
    End: () => goTo(stacks.at(-1)?.[0]),
    Enter: () => edit(task),
    p: () => project.togglePin(task),
    Delete: async () => {
      await project.change("remove", { task });
      goTo(
        stacks[at][height + 1] ?? stacks[at][height - 1] ?? level(stacks[at + 1] ?? stacks[at - 1]),
      );
    },
    " ": () => {
      hold.pickUp(task);
      carryTo(hold, place ?? { stage: 1, side: "front", new: !stages.length });
    },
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
  hold.follow(right, Math.max(top, byId("scroller").getBoundingClientRect().top));
}
