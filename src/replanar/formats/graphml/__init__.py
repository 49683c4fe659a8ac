"""GraphML. Read `reader` first; it and `writer` leave yEd's graphics to `yed`."""

from replanar.formats.graphml.reader import parse
from replanar.formats.graphml.writer import render

__all__ = ["parse", "render"]
