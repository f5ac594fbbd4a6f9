/** The whole line in a strip, with a frame around the part that the board shows. */

import { byId, fill, make } from "../base/dom.js";

/** @import { Project } from "../project.js" */
/** @import { Board } from "../types.js" */

/** @param {Project} project */
export function showOverview(project) {
  const [strip, scroller] = [byId("overview"), byId("scroller")];
  const frame = make("div", { class: "frame" });

  function placeFrame() {
    const { scrollLeft, scrollWidth, clientWidth } = scroller;
    strip.classList.toggle("needless", scrollWidth <= clientWidth);
    frame.style.left = `${(100 * scrollLeft) / scrollWidth}%`;
    frame.style.width = `${(100 * clientWidth) / scrollWidth}%`;
  }

  /** @param {PointerEvent} event */
  function scrollTo(event) {
    if (!event.buttons) return;
    const { left, width } = strip.getBoundingClientRect();
    strip.setPointerCapture(event.pointerId);
    scroller.scrollLeft =
      ((event.x - left) / width) * scroller.scrollWidth - scroller.clientWidth / 2;
  }

  project.watch(["view", "look"], () => {
    if (project.shown === "board") fill(strip, ...skyline(project.board), frame);
  });
  const resizes = new ResizeObserver(placeFrame);
  resizes.observe(byId("line"));
  scroller.addEventListener("scroll", placeFrame);
  strip.addEventListener("pointerdown", scrollTo);
  strip.addEventListener("pointermove", scrollTo);
}

/** @param {Board} board */
function skyline({ stages, findings, cycleTime }) {
  const culprits = new Set(findings.flatMap((finding) => finding.tasks));
  return stages.map(({ front, back, busy }) => {
    const bad = [...front, ...back].some((task) => culprits.has(task));
    return make("i", { class: bad && "bad", "--share": busy.value / cycleTime.value });
  });
}
