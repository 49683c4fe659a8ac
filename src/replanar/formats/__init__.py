"""Graph files: GraphML, yEd, draw.io, DOT, GML, JSON, graph6, tables, Mermaid and JSON Canvas.

`load` and `write` go between a file and a document. `read` stops at a `Diagram`, plain data that
can be added to any document. Whatever is left out or assumed is reported as a `FormatWarning`.

Read `transfer` first, which has those functions, then `registry`, which lists the formats, and
`recognition`, which tells the format of a file. Below them:

- `graphml`, `drawio`, `dot`, `gml`, `nodelink`, `graph6`, `table`, `mermaid` and `canvas` each
  parse and render their formats; `graph6` is the shortest;
- `routes` asks the first two what their programs would draw;
- `common` has what they share;
- `diagram` has the plain data, and `errors` the exceptions.
"""

from replanar.formats.diagram import Diagram, Edge
from replanar.formats.errors import FormatError, FormatWarning
from replanar.formats.registry import FORMATS
from replanar.formats.routes import drawn_routes
from replanar.formats.transfer import dumps, load, read, write

__all__ = [
    "FORMATS",
    "Diagram",
    "Edge",
    "FormatError",
    "FormatWarning",
    "drawn_routes",
    "dumps",
    "load",
    "read",
    "write",
]
