"""Paints the edges, with their arrowheads and their marks."""

from collections.abc import Collection
from itertools import pairwise
from xml.etree.ElementTree import Element

import shapely
from attrs import frozen

from replanar import Id
from replanar.drawing import markup
from replanar.drawing.markup import add, coordinates
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch

_FEW_CROSSINGS = 10  # more are drawn faint, or they would drown the rest


@frozen
class Marks:
    highlight: Collection[Id]
    crossing: Collection[Id]
    only_seen_crossings: bool


def paint(
    svg: Element, sketch: Sketch, routes: dict[Id, Polyline], marks: Marks, setback: float
) -> None:
    """Each arrowhead's tip is `setback` from the end of its route. An empty route is hidden."""
    band = add(svg, "g", class_="highlight", fill="none", stroke=markup.ORANGE, stroke_width=9)
    band.attrib.update({"opacity": "0.5", "stroke-linecap": "round"})
    layer = add(svg, "g", fill="none", stroke=markup.LINE, stroke_width=1.5)
    crossing = _seen(marks.crossing, routes) if marks.only_seen_crossings else marks.crossing
    for edge, route in routes.items():
        if edge in marks.highlight:
            add(band, "polyline", points=coordinates(route))
        line = add(layer, "polyline", class_="edge", points=coordinates(route))
        ends = " \N{EN DASH} ".join(sketch.labels[end] for end in sketch.ends[edge])
        title = f"Edge {edge}: {ends}"
        if edge in sketch.edge_labels:
            title += f"\n{sketch.edge_labels[edge]}"
        add(line, "title", title)
        if edge in crossing:
            line.attrib.update(
                {"class": "edge crossing", "stroke": markup.RED, "stroke-dasharray": "6 4"}
            )
            if len(crossing) > _FEW_CROSSINGS:
                line.attrib.update({"stroke-width": "1", "stroke-opacity": "0.6"})
        if route and edge in sketch.directed:
            head, colour = coordinates(arrowhead(route, setback)), line.get("stroke", markup.LINE)
            add(layer, "polygon", class_="arrow", points=head, fill=colour, stroke="none")


def arrowhead(route: Polyline, setback: float = 0) -> Polyline:
    tip, base = along(route[::-1], setback), along(route[::-1], setback + 9)
    return [tip, base + 0.4j * (tip - base), base - 0.4j * (tip - base)]


def length(route: Polyline) -> float:
    return sum(abs(end - start) for start, end in pairwise(route))


def along(route: Polyline, distance: float) -> complex:
    """The point that far along the route, or its end."""
    for start, end in pairwise(route):
        if distance < abs(end - start):
            return start + (end - start) * distance / abs(end - start)
        distance -= abs(end - start)
    return route[-1]


def _seen(edges: Collection[Id], routes: dict[Id, Polyline]) -> set[Id]:
    """Those of the edges whose lines cross another."""
    if not edges:
        return set()
    shapes = {
        edge: shapely.LineString([(point.real, point.imag) for point in route])
        for edge, route in routes.items()
        if route
    }
    tree = shapely.STRtree(list(shapes.values()))

    def crosses(line: shapely.LineString) -> bool:
        # A few at a time: in a tangle, one of the first will do.
        near = tree.geometries[tree.query(line)]
        return any(shapely.crosses(line, near[i : i + 16]).any() for i in range(0, len(near), 16))

    return {edge for edge in edges if edge in shapes and crosses(shapes[edge])}
