"""Yamazumi charts: work stacked stage by stage."""
