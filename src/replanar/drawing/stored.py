"""Layouts kept in a document's attributes: `x` and `y` on vertices, `polyline` on edges."""

import math
from collections import defaultdict
from statistics import median

from replanar import Editor, Id
from replanar.drawing import routes
from replanar.drawing.layouts import SPACING, Layout, finished, layout, require_complete
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch


def stored_layout(doc: Editor, *, spacing: float = 0) -> Layout:
    """A drawing with each vertex at its attributes `x` and `y`, whatever crosses there.

    Vertices without both go in rows below. If no vertex has both, this is `layout(doc)`.
    The drawing is enlarged if its median edge is shorter than `spacing`.
    """
    if not 0 <= spacing < math.inf:
        raise ValueError(f"spacing must be zero or a positive number, not {spacing!r}")
    sketch = Sketch.of(doc)
    return as_stored(sketch, spacing) if sketch.stored else layout(doc, spacing=spacing or SPACING)


def store_layout(doc: Editor, layout: Layout) -> None:
    """Writes a layout into the attributes that `stored_layout` reads, as one undo step."""
    require_complete(layout, doc.graph.vertices(), doc.graph.edges())
    with doc.transaction("Lay out"):
        for vertex in doc.graph.vertices():
            x, y = layout.positions[vertex]
            doc.set_vertex_attrs(vertex, {"x": round(x, 2), "y": round(y, 2)})
        for edge in doc.graph.edges():
            route = layout.routes[edge]
            if len(route) > 2:
                doc.set_edge_attrs(edge, {"polyline": [round(c, 2) for at in route for c in at]})
            else:
                doc.remove_edge_attrs(edge, "polyline")


def as_stored(sketch: Sketch, spacing: float) -> Layout:
    scale = _enlargement(sketch, spacing)
    positions = {vertex: at * scale for vertex, at in sketch.stored.items()}
    unplaced = [vertex for vertex in sketch.rotations if vertex not in positions]
    left = min(point.real for point in positions.values())
    bottom = max(point.imag for point in positions.values())
    for index, vertex in enumerate(unplaced):
        row, column = divmod(index, math.isqrt(2 * len(unplaced)))
        positions[vertex] = complex(left + column * SPACING, bottom + (row + 1) * SPACING)

    return finished(sketch, positions, _lines(sketch, positions), 1)


def _enlargement(sketch: Sketch, spacing: float) -> float:
    at = sketch.stored
    lengths = (abs(at[u] - at[v]) for u, v in sketch.ends.values() if u in at and v in at)
    return max(1, spacing / median([length for length in lengths if length > 1e-9] or [math.inf]))


def _lines(sketch: Sketch, positions: dict[Id, complex]) -> dict[Id, Polyline]:
    bundles = sketch.bundles(sketch.ends)
    neighbours = defaultdict(list)
    for u, v in bundles:
        if u != v and u in sketch.stored and v in sketch.stored:
            neighbours[u].append(positions[v])
            neighbours[v].append(positions[u])
    lines: dict[Id, Polyline] = {}
    for (u, v), bundle in bundles.items():
        members = [(sketch.ends[e][0] == u, sketch.stored_routes.get(e, [])) for e in bundle]
        loop = routes.loops_at(positions[u], sketch.sizes.get(u), neighbours[u]) if u == v else None
        found = routes.of_bundle(positions[u], positions[v], members, loop)
        lines.update(zip(bundle, found, strict=True))
    return lines
