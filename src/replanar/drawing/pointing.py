"""From a place in a drawing to the embedding."""

import cmath
import math

from replanar import Corner, Editor, Id
from replanar.drawing.layouts import Layout, require_complete
from replanar.drawing.sketch import Point


def corner_towards(doc: Editor, layout: Layout, vertex: Id, point: Point) -> Corner | None:
    """The corner through which a straight line to the point leaves the vertex, as drawn.

    None if the vertex has no embedded edge. `Editor.add_edge` takes corners as its `face`.
    """
    rotation = doc.embedding.rotation(vertex)
    require_complete(layout, [vertex], rotation)
    origin = complex(*layout.positions[vertex])
    heading = cmath.phase(complex(*point) - origin)

    def clockwise_turn(edge: Id) -> float:
        next_point = layout.routes[edge][1 if doc.graph.endpoints(edge)[0] == vertex else -2]
        return (cmath.phase(complex(*next_point) - origin) - heading) % math.tau

    return Corner(vertex, min(rotation, key=clockwise_turn)) if rotation else None
