"""General solvers on the reduced problem, to compare with. They need the extra `peers`."""
