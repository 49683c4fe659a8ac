"""The algorithms that decide which events happen."""
