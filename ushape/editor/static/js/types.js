/** The shapes that the server sends. `ushape/editor/views/` makes them. */

/**
 * @typedef {"front" | "back"} Side
 * @typedef {{ value: number, text: string }} Amount A number to draw with, and how it is written.
 * @typedef {{ stage: number, side: Side, new: boolean }} Place Stages count from 1.
 * @typedef {{ kind: string, text: string, tasks: string[] }} Fault
 * @typedef {Place & { stations: number, fault: Fault | null }} Spot
 * @typedef {Fault & { stage: number | null, whole: boolean }} Finding `whole`: no task is to blame.
 * @typedef {{ name: string, text: string, broken: boolean, note: string }} Gauge
 * @typedef {{ task: string, from: string, to: string }} Move In words.
 * @typedef {{ tasks: Move[], kept: Record<number, string>, restaffed: string[] }} Moves
 * @typedef {{ colour: string, share: number }} Part Of a task's time.
 * @typedef {Part & { name: string }} Category With its share of all the work.
 * @typedef {{ text: string, group?: { rule: string, label: string } }} Rule
 */

/**
 * @typedef {object} Column Of the task grid. `Column` in state/columns.py.
 * @property {string} name
 * @property {string} header
 * @property {string} holds
 * @property {string} hint
 * @property {string} role
 * @property {boolean} removable
 */

/**
 * @typedef {object} Offer A kind of column that can be added. `Offer` in state/columns.py.
 * @property {string} kind
 * @property {string} group
 * @property {string} title
 * @property {string | null} name
 * @property {string} number
 * @property {string} hint
 */

/**
 * @typedef {object} Layers Of the precedence graph, with x in widths of a task.
 * @property {number} width
 * @property {{ task: string, x: number, layer: number }[]} nodes The tasks that have an arc.
 * @property {{ ends: string[], bends: number[] }[]} routes The arcs that no others imply.
 */

/**
 * @typedef {object} Task
 * @property {string} id
 * @property {string} description
 * @property {Amount} time
 * @property {Record<string, Amount>} models
 * @property {string[]} cells For each column of the board's `grid`, as it would be typed.
 * @property {string[]} predecessors
 * @property {string[]} successors
 * @property {Rule[]} rules
 * @property {Part[]} parts
 */

/**
 * @typedef {object} Stage
 * @property {string[]} front
 * @property {string[]} back
 * @property {number} stations
 * @property {Amount} walk
 * @property {Amount} busy Per station.
 * @property {Amount} idle Per station; below 0 if the stage is overloaded.
 * @property {Record<string, Amount>} models Busy per station, if both legs hold this model.
 * @property {Gauge[]} gauges
 */

/**
 * @typedef {object} Board
 * @property {string | null} unit
 * @property {string[]} warnings
 * @property {string[]} limits In words.
 * @property {string} layout
 * @property {Amount} cycleTime
 * @property {Amount | null} asked The cycle time of the demand, if the line has another.
 * @property {string | null} perHour The units that the demand asks for.
 * @property {Task[]} tasks
 * @property {Column[]} grid
 * @property {Category[]} categories
 * @property {string[]} models
 * @property {string[]} columns
 * @property {Stage[]} stages
 * @property {string[]} unplaced
 * @property {string[]} pins
 * @property {Finding[]} findings
 * @property {number} stations
 * @property {number} bound
 * @property {string | null} reason Why the bound holds.
 * @property {number | null} efficiency
 * @property {number} crossings
 * @property {Amount} highestLoad
 * @property {Moves | null} moves From today's line.
 */

/**
 * @typedef {{ label: string, progress: string, seconds: number }} Job
 * @typedef {{ text: string, detail: string, meets: boolean | null, fixed: boolean }} Output Simulated.
 * @typedef {{ name: string, stations: number, feasible: boolean }} Scenario
 * @typedef {{ left: Board, right: Board, moves: Moves }} Comparison
 * @typedef {Pulse & Standing} View
 */

/**
 * @typedef {object} Pulse The little that changes while the user does nothing.
 * @property {number} revision
 * @property {Job | null} job
 * @property {boolean} forecasting Whether an output is still being simulated.
 * @property {Output | null} output
 * @property {Record<string, Output | null>} scenarioOutputs
 */

/**
 * @typedef {object} Standing
 * @property {string} name
 * @property {import("./setup/types.js").Setup} setup
 * @property {Board} board
 * @property {string} timeLimit
 * @property {Scenario[]} scenarios
 * @property {string | null} undo
 * @property {string | null} redo
 * @property {string | null} unsaved Why the autosave is behind.
 * @property {{ text: string, bad: boolean, tasks: string[], offers: string[] } | null} news
 */

export {};
