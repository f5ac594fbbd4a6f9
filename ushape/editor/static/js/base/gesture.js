/**
 * A press, which turns out to be a tap, a drag or a swipe.
 *
 * A mouse drags as soon as it moves. A finger that moves at once scrolls, so it must first rest on
 * what it wants to drag, unless that is a handle: an element with `touch-action: none`.
 */

/**
 * @typedef {object} Gesture
 * @property {() => unknown} tap
 * @property {() => unknown} [lift] Without it, there is nothing to drag.
 * @property {(x: number, y: number) => unknown} [move]
 * @property {() => unknown} [drop]
 * @property {() => unknown} [cancel]
 */

const SLACK = 6; // pixels that a press may wander and still be a tap
const REST_MS = 300; // for which a finger rests before it drags
const EDGE = 36; // within so many pixels of its edge, the view scrolls
const SPEED = 14; // by so many pixels a frame

/**
 * @param {HTMLElement} area
 * @param {HTMLElement} scroller What scrolls when a drag comes near its edge.
 * @param {(press: PointerEvent) => Gesture | null} gestureOf
 */
export function listenToPresses(area, scroller, gestureOf) {
  /** @type {Press | null} */
  let latest = null;
  area.addEventListener("pointerdown", (event) => {
    const gesture = event.isPrimary && event.button === 0 && gestureOf(event);
    if (event.isPrimary) latest = gesture ? new Press(event, gesture, scroller) : null;
  });
  // The gesture decides where the focus goes. After a finger's tap, this event would come last.
  area.addEventListener("mousedown", (event) => latest && event.preventDefault());
  for (const kind of ["touchmove", "contextmenu"]) {
    area.addEventListener(kind, (event) => latest?.dragging && event.preventDefault(), {
      passive: false,
    });
  }
}

class Press {
  dragging = false;
  #over = new AbortController();
  #first;
  #latest;
  #gesture;
  #scroller;

  /**
   * @param {PointerEvent} press
   * @param {Gesture} gesture
   * @param {HTMLElement} scroller
   */
  constructor(press, gesture, scroller) {
    this.#first = this.#latest = press;
    this.#gesture = gesture;
    this.#scroller = scroller;
    const onHandle = getComputedStyle(/** @type {Element} */ (press.target)).touchAction === "none";
    const mustRest = press.pointerType !== "mouse" && !onHandle;
    if (mustRest) setTimeout(() => this.#lift(), REST_MS);

    this.#on("pointermove", ({ x, y }) => {
      if (this.dragging) gesture.move?.(x, y);
      else if (Math.hypot(x - press.x, y - press.y) <= SLACK) return;
      else if (mustRest) this.#end();
      else this.#lift();
    });
    this.#on("pointerup", () => (this.#end() ? gesture.drop?.() : gesture.tap()));
    this.#on("pointercancel", () => this.#end() && gesture.cancel?.());
  }

  /**
   * @param {"pointermove" | "pointerup" | "pointercancel"} kind
   * @param {(event: PointerEvent) => unknown} react
   */
  #on(kind, react) {
    const listener = (/** @type {PointerEvent} */ event) => {
      if (event.pointerId !== this.#first.pointerId) return;
      this.#latest = event;
      react(event);
    };
    addEventListener(kind, listener, { signal: this.#over.signal });
  }

  #lift() {
    if (this.#over.signal.aborted || !this.#gesture.lift) return;
    this.dragging = true;
    this.#gesture.lift();
    this.#gesture.move?.(this.#latest.x, this.#latest.y);
    requestAnimationFrame(() => this.#scrollAtEdge());
  }

  /** Return whether it was a drag. */
  #end() {
    const { dragging } = this;
    this.dragging = false;
    this.#over.abort();
    return dragging;
  }

  #scrollAtEdge() {
    if (!this.dragging) return;
    const [scroller, from, { x, y }] = [this.#scroller, this.#first, this.#latest];
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    const covered = parseFloat(getComputedStyle(scroller).scrollPaddingLeft) || 0;
    const { scrollLeft, scrollTop } = scroller;
    scroller.scrollBy(push(x, from.x, left + covered, right), push(y, from.y, top, bottom));
    if (scroller.scrollLeft !== scrollLeft || scroller.scrollTop !== scrollTop) {
      this.#gesture.move?.(x, y);
    }
    requestAnimationFrame(() => this.#scrollAtEdge());
  }
}

/**
 * A drag that began near an edge does not scroll until it goes toward that edge.
 * @param {number} at
 * @param {number} from
 * @param {number} low
 * @param {number} high
 */
function push(at, from, low, high) {
  if (at > Math.max(high - EDGE, from + 3 * SLACK)) return SPEED;
  return at < Math.min(low + EDGE, from - 3 * SLACK) ? -SPEED : 0;
}
