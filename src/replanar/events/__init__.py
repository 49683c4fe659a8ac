"""Immutable events, each with an inverse."""
