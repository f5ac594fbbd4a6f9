"""Scholl's networks with what a plant adds: rules, stage limits, a running line, tidiness."""
