/** The shapes of the setup form. `views/setup.py` fills them, and `web/setup.py` reads them. */

/**
 * @typedef {Record<string, string>} ByColumn A number, as typed, for each of some columns.
 * @typedef {Record<string, string | ByColumn | undefined>} Limits By the name of each limit.
 */

/**
 * @typedef {object} Limit What the model says about one stage limit.
 * @property {string} name
 * @property {"number" | "share" | "column" | "columns"} takes
 * @property {string} group
 * @property {string} label
 * @property {string} blank What an empty field means.
 * @property {string} row What the button adds, if the limit takes columns.
 * @property {string} [role] The tag over a column that it names.
 * @property {string} [looksLike]
 */

/**
 * @typedef {object} Setup Every number is text, as it was typed.
 * @property {string} layout
 * @property {Limits} limits
 * @property {string | null} [cycleTime] Null if it follows from the demand and the hours.
 * @property {string} [balancedTo] Another cycle time than that, to which the line is balanced.
 * @property {string} [demand]
 * @property {string} [hours]
 * @property {string} [oee]
 * @property {string | null} [unit] Of the task times.
 * @property {string} [buffer]
 * @property {string} [variation]
 */

export {};
