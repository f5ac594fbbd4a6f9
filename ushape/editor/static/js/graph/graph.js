/** The precedence graph by pointer and by keyboard: draw an arc, or select one and remove it. */

import { byId, closest } from "../base/dom.js";
import { listenToPresses } from "../base/gesture.js";
import { choose, handleOf, listenToTaskKeys, selectionKeys, taskAt } from "../views/selection.js";
import { Linking } from "./linking.js";
import { Picture } from "./picture.js";

/** @import { Project } from "../project.js" */
/** @import { Keys } from "../views/selection.js" */
/** @import { Places } from "./places.js" */

/**
 * @param {Project} project
 * @param {(task: string) => void} edit
 */
export function showGraph(project, edit) {
  const [view, picture] = [byId("graph"), new Picture(project)];
  const linking = new Linking(project, picture);

  function removeArc() {
    const { from, to } = picture.arc ?? {};
    picture.selectArc(null);
    handleOf(project, project.current)?.focus({ preventScroll: true });
    return project.change("unlink", { from, to });
  }

  listenToPresses(view, view, (press) => {
    const [task, arc] = [taskAt(press.target), picture.arcAt(press.target)];
    linking.cancel();
    if (closest(press.target, "button") || press.target === view) return null;
    const tap = () => {
      if (arc)
        handleOf(project, arc.from)?.focus({ preventScroll: true }); // for the Delete key
      else choose(project, task === undefined ? [] : [task], press);
      picture.selectArc(arc ?? null, picture.pointAt(press.x, press.y));
    };
    if (task === undefined) return { tap };
    return {
      tap,
      lift() {
        handleOf(project, task)?.focus({ preventScroll: true });
        linking.begin(task);
      },
      move(x, y) {
        linking.aimAt(taskAt(document.elementFromPoint(x, y)), picture.pointAt(x, y));
        linking.card.follow(x, y);
      },
      drop: () => linking.finish(),
      cancel: () => linking.cancel(),
    };
  });
  view.addEventListener("focusout", (event) => event.relatedTarget && linking.cancel());
  byId("remove-arc").addEventListener("click", removeArc);

  listenToTaskKeys(view, (task, event) => {
    const { places, arc } = picture;
    if (!places) return {};
    if (linking.held) return linkingKeys(project, linking, places);
    const arcs = places.arcs.filter(({ from, to }) => from === task || to === task);
    const nextArc = () => {
      picture.selectArc(arcs[(arc ? arcs.indexOf(arc) + 1 : 0) % arcs.length] ?? null);
      byId("remove-arc").scrollIntoView({ block: "nearest", inline: "nearest" });
    };
    return {
      ...selectionKeys(project, event, waysFrom(places, task)),
      ...(arc && {
        Delete: removeArc,
        Backspace: removeArc,
        Escape: () => picture.selectArc(null),
      }),
      Enter: () => edit(task),
      a: nextArc,
      " ": () => {
        linking.begin(task);
        aimByKey(project, linking, task);
      },
    };
  });
}

/**
 * @param {Project} project
 * @param {Linking} linking
 * @param {Places} places
 * @returns {Keys}
 */
function linkingKeys(project, linking, places) {
  const at = linking.held?.to ?? linking.held?.from ?? "";
  const ways = Object.entries(waysFrom(places, at));
  return {
    ...Object.fromEntries(
      ways.map(([key, to]) => [key, () => aimByKey(project, linking, to ?? at)]),
    ),
    " ": () => linking.finish(),
    Enter: () => linking.finish(),
    Escape: () => linking.cancel(),
  };
}

/**
 * @param {Project} project
 * @param {Linking} linking
 * @param {string} task
 */
function aimByKey(project, linking, task) {
  const handle = handleOf(project, task);
  if (!handle) return;
  handle.scrollIntoView({ block: "nearest", inline: "nearest" });
  linking.aimAt(task);
  const { right, top } = handle.getBoundingClientRect();
  linking.card.follow(right, top);
}

/**
 * The task that each key goes to: along the rows as text is read, or to the nearest above or below.
 * @param {Places} places
 * @param {string} task
 */
function waysFrom(places, task) {
  const here = places.of(task);
  const order = [...places.nodes].sort(([, a], [, b]) => a.y - b.y || a.x - b.x);
  const at = order.findIndex(([id]) => id === task);
  const nearest = (/** @type {number | undefined} */ y) =>
    order
      .filter(([, point]) => point.y === y)
      .sort(([, a], [, b]) => Math.abs(a.x - here.x) - Math.abs(b.x - here.x))[0]?.[0];
  const heights = order.map(([, { y }]) => y);
  return {
    ArrowDown: nearest(heights.find((y) => y > here.y)),
    ArrowUp: nearest(heights.findLast((y) => y < here.y)),
    ArrowRight: order[at + 1]?.[0],
    ArrowLeft: order[at - 1]?.[0],
    Home: order[0][0],
    End: order.at(-1)?.[0],
  };
}
