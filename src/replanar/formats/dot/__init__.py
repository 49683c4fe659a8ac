"""Graphviz's DOT language."""

from replanar.formats.dot.reader import parse
from replanar.formats.dot.writer import render

__all__ = ["parse", "render"]
