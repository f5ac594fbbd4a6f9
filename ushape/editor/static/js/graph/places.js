/** Where the graph's tasks and arcs are drawn, in pixels, from the server's layers. */

/** @import { Layers, Task } from "../types.js" */
/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ from: string, to: string, implied: boolean, path: string, middle: Point }} Arc */

export const NODE_HEIGHT = 52;
const MARGIN = 20;
const GAP = 12; // between two tasks of a layer
const SLOTS = { least: 116, most: 180 }; // the width of a task with its gap
const PITCHES = { least: 80, most: 100 }; // from one layer to the next
const SLOPED = { least: 0, most: 130 }; // a wide graph needs more, or its arcs would lie flat
const SLOPE = 1 / 40;
const SHELF_PITCH = NODE_HEIGHT + 20;
const SHELF_TITLE = 40;
const ARROW = 5; // what an arc leaves free for the tip of its arrow
const FAN = 9; // between the arrows that end at one task

export class Places {
  /** @type {Map<string, Point>} The middle of each task. */
  nodes = new Map();
  /** @type {Arc[]} */
  arcs = [];
  /** @type {number | null} The top of the rows of the tasks that have no arc, if any has none. */
  shelf = null;

  /**
   * @param {Layers} layers
   * @param {Task[]} tasks
   * @param {{ width: number, height: number }} room
   */
  constructor(layers, tasks, room) {
    const across = room.width - 2 * MARGIN;
    const depth = layers.nodes.reduce((most, { layer }) => Math.max(most, layer + 1), 0);
    const slot = within(SLOTS, across / layers.width);
    const pitch = Math.max(
      within(PITCHES, (room.height - MARGIN) / (depth + 1)),
      within(SLOPED, NODE_HEIGHT + SLOPE * slot * layers.width),
    );
    const left = MARGIN + Math.max(0, across - slot * layers.width) / 2;
    this.nodeWidth = slot - GAP;
    this.width = Math.max(room.width, 2 * MARGIN + slot * layers.width);
    this.height = MARGIN + depth * pitch;
    for (const { task, x, layer } of layers.nodes) {
      this.nodes.set(task, { x: left + x * slot, y: MARGIN + NODE_HEIGHT / 2 + layer * pitch });
    }

    const routes = new Map(
      layers.routes.map(({ ends, bends }) => [
        JSON.stringify(ends),
        bends.map((x) => left + x * slot),
      ]),
    );
    for (const { id, predecessors } of tasks) {
      const arcs = predecessors.map((from) => ({
        from,
        bends: routes.get(JSON.stringify([from, id])),
      }));
      this.#addArcsTo(id, arcs, pitch);
    }
    const unlinked = tasks.filter(({ id }) => !this.nodes.has(id));
    if (unlinked.length) this.#shelve(unlinked, Math.max(1, Math.floor(across / slot)), slot);
  }

  /** @param {string} task */
  of(task) {
    return /** @type {Point} */ (this.nodes.get(task));
  }

  /**
   * An arc runs straight down through a layer, and sideways only between two. One that a longer
   * path implies has no bends, and swings out beside its ends.
   * @param {string} to
   * @param {{ from: string, bends?: number[] }[]} arcs
   * @param {number} pitch
   */
  #addArcsTo(to, arcs, pitch) {
    const half = NODE_HEIGHT / 2;
    const comingFrom = (/** @type {typeof arcs[0]} */ arc) =>
      arc.bends?.at(-1) ?? this.of(arc.from).x;
    const routed = arcs.filter(({ bends }) => bends).sort((a, b) => comingFrom(a) - comingFrom(b));
    const fan = Math.min(FAN, this.nodeWidth / routed.length);
    routed.forEach(({ from, bends = [] }, at) => {
      const [start, end] = [this.of(from), this.of(to)];
      const points = [
        { x: start.x, y: start.y + half },
        ...bends.flatMap((x, step) =>
          [-half, half].map((edge) => ({ x, y: start.y + (step + 1) * pitch + edge })),
        ),
        { x: end.x + fan * (at - (routed.length - 1) / 2), y: end.y - half - ARROW },
      ];
      const [above, below] = points.slice(points.length / 2 - 1);
      const middle = { x: (above.x + below.x) / 2, y: (above.y + below.y) / 2 };
      this.arcs.push({ from, to, implied: false, path: downward(points), middle });
    });
    for (const { from } of arcs.filter(({ bends }) => !bends)) {
      this.arcs.push({ from, to, implied: true, ...this.#swing(this.of(from), this.of(to)) });
    }
  }

  /**
   * @param {Point} start
   * @param {Point} end
   */
  #swing(start, end) {
    const side = end.x > start.x ? -1 : 1;
    const [from, to] = [
      start.x + (side * this.nodeWidth) / 2,
      end.x + side * (this.nodeWidth / 2 + ARROW),
    ];
    const out = side * Math.min(60, (end.y - start.y) / 4);
    return {
      path: `M${from} ${start.y}C${from + out} ${start.y} ${to + out} ${end.y} ${to} ${end.y}`,
      middle: { x: (from + to) / 2 + 0.75 * out, y: (start.y + end.y) / 2 },
    };
  }

  /**
   * @param {Task[]} tasks
   * @param {number} inRow
   * @param {number} slot
   */
  #shelve(tasks, inRow, slot) {
    const left = (this.width - inRow * slot) / 2;
    const top = (this.shelf = this.height) + SHELF_TITLE;
    tasks.forEach(({ id }, at) => {
      const [row, column] = [Math.floor(at / inRow), at % inRow];
      this.nodes.set(id, {
        x: left + (column + 0.5) * slot,
        y: top + NODE_HEIGHT / 2 + row * SHELF_PITCH,
      });
    });
    this.height = top + Math.ceil(tasks.length / inRow) * SHELF_PITCH;
  }
}

/**
 * A smooth path that leaves and reaches each point going down.
 * @param {Point[]} points
 */
export function downward(points) {
  const curves = points.slice(1).map(({ x, y }, at) => {
    const [before, half] = [points[at], Math.abs(y - points[at].y) / 2];
    return `C${before.x} ${before.y + half} ${x} ${y - half} ${x} ${y}`;
  });
  return `M${points[0].x} ${points[0].y}${curves.join("")}`;
}

/**
 * @param {{ least: number, most: number }} range
 * @param {number} value
 */
function within({ least, most }, value) {
  return Math.floor(Math.min(Math.max(least, value), most));
}
