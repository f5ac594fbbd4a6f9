"""From a grid of cells to tasks and arcs. docs/tables.md says what a table may look like."""
