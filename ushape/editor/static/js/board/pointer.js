/** Dragging, by mouse, pen or finger. */

import { byId, closest, find } from "../base/dom.js";
import { aimOf } from "./spots.js";
import { blockOf } from "./task.js";

/** @import { Project } from "../project.js" */
/** @import { Hold } from "./hold.js" */

const SLACK = 5; // pixels that a press may wander before it is a drag
const EDGE = 36; // within so many pixels of its edge, the board scrolls
const SPEED = 14; // by so many a frame

/**
 * @param {Project} project
 * @param {Hold} hold
 * @param {(task: string) => void} edit
 */
export function listenToPointer(project, hold, edit) {
  const board = byId("board");
  board.addEventListener("pointerdown", (press) => {
    if (!press.isPrimary || press.button !== 0) return;
    const task = closest(press.target, "[data-task]")?.dataset.task;
    hold.putBack();
    project.select(task ?? null);
    if (task === undefined) return;
    press.preventDefault(); // or the focus would follow the press, and leave the task
    blockOf(task)?.focus({ preventScroll: true });
    drag(press, task, hold);
  });
  board.addEventListener("dblclick", (event) => {
    const task = closest(event.target, "[data-task]")?.dataset.task;
    if (task !== undefined) edit(task);
  });
}

/**
 * @param {PointerEvent} press
 * @param {string} task
 * @param {Hold} hold
 */
function drag(press, task, hold) {
  const over = new AbortController();
  let [latest, lifted] = [press, false];

  function aim() {
    hold.aimAt(aimOf(document.elementFromPoint(latest.x, latest.y)));
    hold.follow(latest.x, latest.y);
  }

  function keepScrolling() {
    if (over.signal.aborted) return;
    if (scrollAtEdge(latest, press)) aim();
    requestAnimationFrame(keepScrolling);
  }

  /**
   * @param {"pointermove" | "pointerup" | "pointercancel"} kind
   * @param {() => unknown} react
   */
  function on(kind, react) {
    const listener = (/** @type {PointerEvent} */ event) => {
      if (event.pointerId !== press.pointerId) return;
      latest = event;
      if (kind !== "pointermove") over.abort();
      react();
    };
    addEventListener(kind, listener, { signal: over.signal });
  }

  on("pointermove", () => {
    if (!lifted && Math.hypot(latest.x - press.x, latest.y - press.y) > SLACK) {
      lifted = true;
      hold.pickUp(task);
      requestAnimationFrame(keepScrolling);
    }
    if (lifted) aim();
  });
  on("pointerup", () => hold.drop());
  on("pointercancel", () => hold.putBack());
}

/**
 * Return whether the board moved.
 * @param {PointerEvent} pointer
 * @param {PointerEvent} press
 */
function scrollAtEdge({ x, y }, press) {
  const scroller = byId("scroller");
  const { right, top, bottom } = scroller.getBoundingClientRect();
  const left = find(".axis", HTMLElement).getBoundingClientRect().right;
  const { scrollLeft, scrollTop } = scroller;
  scroller.scrollBy(push(x, press.x, left, right), push(y, press.y, top, bottom));
  return scroller.scrollLeft !== scrollLeft || scroller.scrollTop !== scrollTop;
}

/**
 * A task that was picked up near an edge does not scroll until it is carried toward that edge.
 * @param {number} at
 * @param {number} from
 * @param {number} low
 * @param {number} high
 */
function push(at, from, low, high) {
  if (at > Math.max(high - EDGE, from + 3 * SLACK)) return SPEED;
  return at < Math.min(low + EDGE, from - 3 * SLACK) ? -SPEED : 0;
}
