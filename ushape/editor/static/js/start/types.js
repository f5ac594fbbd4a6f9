/** The shapes that the server sends to the start page. `web/start.py` makes them. */

/** @import { Setup } from "../setup/types.js" */

/**
 * @typedef {{ upload: string, choices?: import("../types.js").Choices, setup?: Setup }} Opening
 * @typedef {Partial<Opening> & { project?: string }} Landing A project, or a table to read.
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
