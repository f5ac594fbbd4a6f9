/** The shapes that the server sends to the start page. `web/start.py` makes them. */

/** @import { Setup } from "../setup/types.js" */

/**
 * @typedef {object} Opening A table to read.
 * @property {string} upload
 * @property {import("../sheet/types.js").Plan} [plan]
 * @property {string | null} [current] The column of today's stations.
 * @property {Setup} [setup]
 * @property {string} [start] The upload of a balance to put on the board.
 */

/**
 * @typedef {Partial<Opening> & { project?: string, remark?: string }} Landing
 * @typedef {{ key: string, name: string, tasks: number, changed: number }} Saved
 */

/**
 * @typedef {object} Home
 * @property {Landing} landing What the command line gave.
 * @property {number} mostBytes
 * @property {{ file: string, title: string, about: string }[]} examples
 * @property {Saved[]} saved
 */

export {};
