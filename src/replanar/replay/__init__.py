"""Applies recorded events, without the algorithms that chose them."""
