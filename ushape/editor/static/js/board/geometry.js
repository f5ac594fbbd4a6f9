/**
 * The sizes that all columns share, in pixels.
 *
 * A style sheet could work these out, but only by laying out every task after every drop. With
 * fixed sizes, the browser lays out just the columns that changed and are in view.
 */

import { all } from "../base/dom.js";

/** @import { Board, Side, Task } from "../types.js" */

/**
 * @typedef {object} Geometry
 * @property {number} column The width of a stage,
 * @property {number} last of the place for a new one,
 * @property {number} chipWidth and of a task on the line from above.
 * @property {number} chipHeight
 * @property {number} bar The heights of the rows.
 * @property {number} gauges
 * @property {number} front
 * @property {number} back
 * @property {number} cycle The height of the cycle time in a bar.
 */

const AXIS = 72;
const NARROWEST = 58; // a stage is made so narrow, if the whole line then fits
const LOWEST = 170; // and its bar so low
const HEAD_AND_CREW = 44 + 42;
const SCROLL_BAR = 16;
const TEXT_LINE = 15;
const DIGIT = 7;
const LETTER = 8;
const GAP = 3;
const TOKEN = [9, 9]; // zoomed out, a chip has no room for a name
const HEADROOM = 1.15; // cycle times that a bar has room for at least

/**
 * @param {Board} board
 * @param {{ width: number, height: number }} room
 * @param {number} zoom
 * @param {number} highest The highest bar, in cycle times.
 * @returns {Geometry}
 */
export function measure(board, room, zoom, highest) {
  const { stages, tasks } = board;
  // Crowded stages are drawn wider and taller, so that their tasks can still be read.
  const crowd = tasks.length / Math.max(1, board.bound);
  const [across, roomy] = [room.width - AXIS - SCROLL_BAR, clamp(108, 7 * crowd, 164)];
  const spread = across / (stages.length + 1);
  const fitting = (across - NARROWEST) / stages.length;
  const squeezed = spread < roomy && fitting >= NARROWEST;
  const usual = squeezed ? Math.min(fitting, roomy) : roomy;
  const column = Math.floor(Math.max(spread, zoom * usual));
  const last = squeezed ? Math.max(NARROWEST, Math.floor(across - column * stages.length)) : column;

  const lines = stages[0]?.gauges.reduce((sum, { note }) => sum + (note ? 2 : 1), 0) ?? 0;
  const gauges = TEXT_LINE * lines + 12;
  const height = room.height - SCROLL_BAR - HEAD_AND_CREW - gauges;
  let legs = legsOf(board, column, zoom < 1 ? TOKEN : chipSize(tasks, column));
  if (squeezed && zoom === 1 && height - legs.front - legs.back < LOWEST) {
    legs = legsOf(board, column, TOKEN);
  }
  const left = height - legs.front - legs.back;
  const least = squeezed && zoom === 1 ? LOWEST : clamp(200, 24 * crowd, 1000);
  const bar = Math.floor(Math.max(left * Math.max(1, zoom), least * zoom));
  // The top moves in steps, so that the board holds still under most drops.
  const top = highest <= HEADROOM ? HEADROOM : Math.ceil(3 * highest) / 3;
  return { column, last, ...legs, gauges, bar, cycle: bar / top };
}

/**
 * The heights that the legs need for chips of this size.
 * @param {Board} board
 * @param {number} column
 * @param {number[]} chip
 */
function legsOf({ stages, layout }, column, [chipWidth, chipHeight]) {
  const inRow = Math.max(1, Math.floor((column - 6 + GAP) / (chipWidth + GAP)));

  /** @param {Side} side */
  function leg(side) {
    const most = Math.max(0, ...stages.map((stage) => stage[side].length));
    if (!most && side === "back" && layout === "straight") return 0;
    return Math.max(1, Math.ceil(most / inRow)) * (chipHeight + GAP) + 11;
  }

  return { chipWidth, chipHeight, front: leg("front"), back: leg("back") };
}

/**
 * Room for the longest id, and for a finger if that is what points.
 * @param {Task[]} tasks
 * @param {number} column
 */
function chipSize(tasks, column) {
  const widest = Math.max(...tasks.map(({ id }) => id.length * (/\D/.test(id) ? LETTER : DIGIT)));
  const height = matchMedia("(pointer: coarse)").matches ? 30 : 22;
  return [clamp(height + 4, widest + 10, column - 8), height];
}

/**
 * Tell each block how many lines of text it has room for.
 * @param {HTMLElement} within
 * @param {number} cycle The height of the cycle time.
 */
export function fitLabels(within, cycle) {
  for (const block of all(".block", within)) {
    const height = cycle * Number(block.style.getPropertyValue("--share"));
    const lines = height < 11 ? 0 : Math.max(1, Math.floor((height - 5) / TEXT_LINE));
    block.dataset.lines = String(lines);
    block.style.setProperty("--lines", String(lines));
  }
  return within;
}

/**
 * @param {number} low
 * @param {number} value
 * @param {number} high
 */
function clamp(low, value, high) {
  return Math.min(Math.max(low, value), high);
}
