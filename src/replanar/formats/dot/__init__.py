"""Graphviz's DOT language.

Read `reader` first: it gives a meaning to the syntax tree that `grammar` builds. `writer` goes the
other way, and `labels` has the escapes and record fields of DOT's labels.
"""

from replanar.formats.dot.reader import parse
from replanar.formats.dot.writer import render

__all__ = ["parse", "render"]
