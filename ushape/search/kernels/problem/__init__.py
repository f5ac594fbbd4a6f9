"""The problem as arrays: tasks, rules, and what a stage may hold."""
