/** What a column can be used for, and what pointing at one does to the reading plan. */

import { LIMITS } from "../setup/limits.js";

/** @import { Choice, Table } from "./types.js" */

/** By role: the plan's option, the tag over a column, and the entry in the menu. */
export const ROLES = new Map(
  [
    ["id", "id_column", "task", "Task id"],
    ["description", "description_column", "description", "Description"],
    ["time", "time_column", "time", "Time"],
    ["predecessors", "predecessors_column", "predecessors", "Predecessors"],
    ["successors", "successors_column", "successors", "Successors"],
    ["time_mean", "time_mean", "reading", "One of several stopwatch readings"],
    ["time_sum", "time_sum", "part of time", "One of several parts of the time"],
    ["rating_column", "rating_column", "rating", "Rating"],
    ["allowance_column", "allowance_column", "allowance", "Allowance"],
    ["category", "category", "category", "Category of work"],
    ["current", "", "today", "Today's station"],
  ].map(([role, option, tag, label]) => [role, { option, tag, label }]),
);

const TIMES = ["time_column", "time_mean", "time_sum"];
const SEVERAL = ["time_mean", "time_sum"];

/** @param {string} role One of `ROLES`, a limit or a rule. */
export function tagOf(role) {
  return ROLES.get(role)?.tag ?? LIMITS.find(({ name }) => name === role)?.role ?? role;
}

/**
 * What to call each column: its header, or its number where that would not tell it apart.
 * @param {Table} table
 */
export function columnNames({ header }) {
  const alone = (/** @type {string} */ text) => header.indexOf(text) === header.lastIndexOf(text);
  return header.map((text, at) => (text && alone(text) ? text : String(at + 1)));
}

/**
 * Return the choice with another role for one column. With no role, the reader decides again.
 * @param {Table} table
 * @param {Choice} choice
 * @param {number} at The column's place in the table, from 0.
 * @param {string | null} role
 * @returns {Choice}
 */
export function withRole(table, choice, at, role) {
  const plan = { ...choice.plan };
  const name = columnNames(table)[at] ?? String(at + 1);
  for (const [other, { option }] of ROLES) {
    if (SEVERAL.includes(option)) {
      const read = table.roles.flatMap((its, place) => (its === other ? [place + 1] : []));
      const pointed = [plan[option]].flat().filter((column) => typeof column === "number");
      plan[option] = [...new Set([...read, ...pointed])].filter((column) => column !== at + 1);
    } else if (plan[option] === at + 1 || table.roles[at] === other) delete plan[option];
  }
  const current = role === "current" ? name : choice.current === name ? null : choice.current;
  const option = ROLES.get(role ?? "")?.option;
  if (!option) return { plan, current };
  const others = /** @type {number[]} */ (plan[option]);
  if (TIMES.includes(option)) for (const time of TIMES) delete plan[time];
  if (role === "predecessors") delete plan.in_order;
  plan[option] = SEVERAL.includes(option) ? [...others, at + 1].sort((a, b) => a - b) : at + 1;
  return { plan, current };
}

/**
 * Return the choice for another place of the table. Columns count from there, so they are let go.
 * @param {Choice} choice
 * @param {Choice["plan"]} place
 * @returns {Choice}
 */
export function elsewhere({ plan }, place) {
  const columns = [...ROLES.values()].map(({ option }) => option);
  const kept = Object.entries(plan).filter(([option]) => !columns.includes(option));
  return { plan: { ...Object.fromEntries(kept), ...place }, current: null };
}
