"""The workbook of a result. Its formulas follow when tasks are moved."""
