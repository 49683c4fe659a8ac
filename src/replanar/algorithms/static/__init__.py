"""Algorithms that take a whole graph at once, as a list of pairs of ints, and keep no state."""
