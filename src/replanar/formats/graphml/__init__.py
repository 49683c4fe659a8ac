"""GraphML, plain or with yEd's graphics.

Read `reader` first. `keys` has the declarations of data, `elements` the attributes of one node,
edge or graph, and `yed` the graphics inside those. `writer` has `items` write each vertex and edge,
and `nesting` put it in its graph. `paths` has the lines that yEd draws. `losses` names what
only this format can show.
"""

from replanar.formats.graphml.losses import report_left_behind
from replanar.formats.graphml.reader import parse
from replanar.formats.graphml.writer import drawn_lines, render

__all__ = ["drawn_lines", "parse", "render", "report_left_behind"]
