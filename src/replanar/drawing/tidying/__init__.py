"""Tidy."""
