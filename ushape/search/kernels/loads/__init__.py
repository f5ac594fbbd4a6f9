"""The station loads that can follow a state."""
