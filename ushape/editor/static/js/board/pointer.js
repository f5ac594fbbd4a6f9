/** The board by mouse, pen or finger. */

import { byId, closest } from "../base/dom.js";
import { listenToPresses } from "../base/gesture.js";
import { choose, handleOf, taskAt } from "../views/selection.js";
import { aimOf } from "./spots.js";

/** @import { Project } from "../project.js" */
/** @import { Hold } from "./hold.js" */

/**
 * @param {Project} project
 * @param {Hold} hold
 */
export function listenToPointer(project, hold) {
  /**
   * The head of a stage stands for all its tasks.
   * @param {EventTarget | null} target
   */
  function headed(target) {
    const stage = project.board.stages[(aimOf(closest(target, ".head"))?.stage ?? 0) - 1];
    return stage ? [...stage.front, ...stage.back] : [];
  }

  listenToPresses(byId("board"), byId("scroller"), (press) => {
    const task = taskAt(press.target);
    hold.putBack();
    if (closest(press.target, "button") || press.target === byId("scroller")) return null;
    if (task === undefined) return { tap: () => choose(project, headed(press.target), press) };
    return {
      tap: () => choose(project, [task], press),
      lift() {
        handleOf(project, task)?.focus({ preventScroll: true });
        hold.pickUp(task);
      },
      move(x, y) {
        hold.aimAt(aimOf(document.elementFromPoint(x, y)));
        hold.card.follow(x, y);
      },
      drop: () => hold.drop(),
      cancel: () => hold.putBack(),
    };
  });
}
