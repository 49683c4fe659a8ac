"""The state, and how each event changes it."""
