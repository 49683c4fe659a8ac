"""Balanced sequences that know nothing of graphs."""
