/** The shapes of a sheet and of how it is read. `views/table.py` makes them. */

/** @import { Limits } from "../setup/types.js" */

/**
 * @typedef {string | number} Column A header, or a number from 1 within the range.
 * @typedef {Record<string, Column | Column[] | boolean | null>} Plan The options of a reading plan.
 * @typedef {{ top: number, left: number, bottom: number, right: number }} Area From 0, ends included.
 * @typedef {{ kind: string, columns: string[] }} Hint Its kind is a limit or a role.
 * @typedef {{ meaning: string, outcome: string, plan: Plan, limits: Limits }} Advice
 */

/**
 * @typedef {object} Choice All that the user has said about a file.
 * @property {Plan} plan
 * @property {string | null} current The column of today's stations.
 */

/**
 * @typedef {object} Table
 * @property {string} name
 * @property {string[]} sheets
 * @property {string | null} sheet
 * @property {string[][]} grid The sheet as it is, from A1.
 * @property {boolean} cut Whether the sheet goes on below that.
 * @property {Area | null} area Where the table is, with its header.
 * @property {boolean} across Whether a task is a column. Its "columns" are then rows.
 * @property {number[]} headerRows From 0, as are the next.
 * @property {number[]} taskRows
 * @property {string[]} header
 * @property {(string | null)[]} roles Of each column of the area.
 * @property {string[]} computed Columns that the reader adds, such as the deviation of readings.
 * @property {Hint[]} hints
 * @property {string | null} error
 * @property {Advice[]} advice
 * @property {string} outcome What was read, in a few words.
 * @property {string} work The total time, in words.
 * @property {string[]} warnings
 * @property {string | null} unit
 * @property {string} cycleTime
 */

export {};
