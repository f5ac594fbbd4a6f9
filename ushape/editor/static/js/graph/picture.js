/**
 * Drawing the precedence graph, from top to bottom as the report does.
 *
 * The layers are asked for only while the graph is shown, and only when the arcs have changed.
 * So the verdict on a new arc never waits for them.
 */

import { byId, fill, find, make, shape } from "../base/dom.js";
import { node, tilesOf } from "../board/task.js";
import { NODE_HEIGHT, Places } from "./places.js";

/** @import { Project } from "../project.js" */
/** @import { Layers } from "../types.js" */
/** @import { Arc } from "./places.js" */

const SCROLL_BAR = 16;
const FAR = 0.5; // the zoom below which a description cannot be read
const MOST_GLIDING = 80; // tasks; more jump to their new places

export class Picture {
  /** @type {Places | null} */
  places = null;
  /** @type {Arc | null} The selected arc. */
  arc = null;
  /** @type {Map<Element, Arc>} */
  #arcs = new Map();
  /** @type {Map<string, { drawn: string, element: HTMLElement }>} */
  #nodes = new Map();
  /** @type {Layers | null} Null while they are behind the arcs. */
  #layers = null;
  #askedFor = "";
  #scroller = byId("graph");
  #project;

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
    project.watch(["view"], () => this.#update());
    project.watch(["look"], () => this.#update(true));
    project.watch(["selection"], () => this.selectArc(null));
    new ResizeObserver(() => this.#update(true)).observe(this.#scroller, { box: "border-box" });
  }

  /** @param {EventTarget | null} target */
  arcAt(target) {
    return this.#arcs.get(/** @type {Element} */ (target).parentElement ?? this.#scroller);
  }

  /**
   * A point of the window, on the picture.
   * @param {number} x
   * @param {number} y
   */
  pointAt(x, y) {
    const { left, top } = byId("canvas").getBoundingClientRect();
    const zoom = this.#project.zoom.graph;
    return { x: (x - left) / zoom, y: (y - top) / zoom };
  }

  /**
   * @param {Arc | null} arc
   * @param {import("./places.js").Point | undefined} at Where its button goes.
   */
  selectArc(arc, at = arc?.middle) {
    const button = byId("remove-arc");
    this.arc = arc;
    button.hidden = !arc;
    if (arc && at) {
      button.style.translate = `${at.x}px ${at.y}px`;
      find("span", HTMLElement, button).textContent = `Remove ${arc.from} → ${arc.to}`;
    }
    this.#markArcs();
  }

  /** @param {boolean} resized */
  #update(resized = false) {
    const { shown, board } = this.#project;
    if (shown !== "graph") return;
    const arcs = JSON.stringify(board.tasks.map((task) => [task.id, task.predecessors]));
    if (arcs !== this.#askedFor) this.#askForLayers(arcs);
    else if (resized) this.#arrange();
    else this.#drawNodes();
  }

  /** @param {string} arcs Those that this tab has. An answer is dropped if they change meanwhile. */
  async #askForLayers(arcs) {
    const [project, first] = [this.#project, !this.places];
    this.#askedFor = arcs;
    this.#layers = null;
    const layers = await project.ask("graph").catch((refusal) => {
      this.#askedFor = "";
      throw refusal;
    });
    if (arcs !== this.#askedFor) return;
    if (matches(layers, project)) {
      this.#layers = layers;
      this.#arrange();
      if (first) this.#begin();
    } else {
      this.#askedFor = ""; // the server is ahead of this tab; its view makes the graph ask again
      await project.send("view");
    }
  }

  /** A wide graph opens on its current task, or else on one at its top. */
  #begin() {
    const [top] = [...(this.places?.nodes.values() ?? [])].sort((a, b) => a.y - b.y);
    if (top) this.#scroller.scrollLeft = top.x - this.#scroller.clientWidth / 2;
    this.#project.announce("reveal");
  }

  /** The current task stays where it is on the screen, as far as scrolling allows. */
  #arrange() {
    const { board, zoom, current = "", shown } = this.#project;
    if (!this.#layers || shown !== "graph") return;
    const { width, height } = this.#scroller.getBoundingClientRect();
    const room = { width: (width - SCROLL_BAR) / zoom.graph, height: height / zoom.graph };
    const before = this.#nodes.get(current)?.element.getBoundingClientRect();
    const places = (this.places = new Places(this.#layers, board.tasks, room));

    const canvas = byId("canvas");
    const sizes = { width: places.width, height: places.height, shelf: places.shelf ?? 0 };
    const all = { ...sizes, nodeWidth: places.nodeWidth, nodeHeight: NODE_HEIGHT };
    for (const [name, pixels] of Object.entries(all)) {
      this.#scroller.style.setProperty(`--${name}`, `${pixels}px`);
    }
    this.#scroller.style.setProperty("--zoom", String(zoom.graph));
    canvas.classList.toggle("gliding", board.tasks.length <= MOST_GLIDING);
    canvas.classList.toggle("far", zoom.graph < FAR);
    byId("shelf").hidden = places.shelf === null;
    this.#arcs = new Map(places.arcs.map((arc) => [arcShape(arc), arc]));
    fill(find("#arcs", SVGElement), shape("g", {}, ...this.#arcs.keys()));
    this.#drawNodes();
    this.selectArc(null);

    const after = places.nodes.get(current);
    if (before && after) {
      const was = this.pointAt(before.x + before.width / 2, before.y + before.height / 2);
      this.#scroller.scrollBy((after.x - was.x) * zoom.graph, (after.y - was.y) * zoom.graph);
    }
  }

  #drawNodes() {
    const [project, places] = [this.#project, this.places];
    if (!this.#layers || !places) return;
    const tileOf = tilesOf(project, "");
    const hadFocus = byId("nodes").contains(document.activeElement);
    for (const [id, { element }] of this.#nodes) {
      if (project.tasks.has(id)) continue;
      element.remove();
      this.#nodes.delete(id);
    }
    for (const [id, { x, y }] of places.nodes) {
      const [tile, place] = [tileOf(id), project.places.get(id)];
      const [drawn, old] = [JSON.stringify([tile, place]), this.#nodes.get(id)];
      const element = old?.drawn === drawn ? old.element : node(tile, place);
      element.style.translate = `${x}px ${y}px`;
      if (element === old?.element) continue;
      element.append(make("i", { class: "port", title: "Drag to a task that comes after it" }));
      if (old) old.element.replaceWith(element);
      else byId("nodes").append(element);
      this.#nodes.set(id, { drawn, element });
    }
    if (hadFocus) this.#nodes.get(project.current ?? "")?.element.focus({ preventScroll: true });
    this.#markArcs();
    project.announce("drawing");
  }

  #markArcs() {
    if (this.#project.shown !== "graph") return;
    const selected = new Set(this.#project.selection);
    const against = this.#project.board.findings.filter(({ kind }) => kind === "precedence");
    const broken = new Set(against.map(({ tasks }) => JSON.stringify(tasks)));
    for (const [{ classList }, arc] of this.#arcs) {
      classList.toggle("selected", arc === this.arc);
      classList.toggle("near", selected.has(arc.from) || selected.has(arc.to));
      classList.toggle("broken", broken.size > 0 && broken.has(JSON.stringify([arc.from, arc.to])));
    }
  }
}

/**
 * Whether these layers are those of the tasks that this tab has.
 * @param {Layers} layers
 * @param {Project} project
 */
function matches({ nodes }, { board, tasks }) {
  const linked = board.tasks.filter((task) => task.predecessors.length + task.successors.length);
  const known = new Set(nodes.map(({ task }) => task));
  return nodes.every(({ task }) => tasks.has(task)) && linked.every(({ id }) => known.has(id));
}

/**
 * A thin line to see, and a wide one to hit.
 * @param {Arc} arc
 */
function arcShape({ from, to, implied, path }) {
  return shape(
    "g",
    { class: implied ? "arc implied" : "arc", "data-from": from, "data-to": to },
    shape("path", { class: "target", d: path }),
    shape("path", { d: path }),
  );
}
