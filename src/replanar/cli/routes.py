"""Lets `drawing` work on the routes that draw.io or yEd shows, and leaves few traces of that."""

from replanar import Editor, Id, drawing
from replanar.drawing import attributes
from replanar.formats.common import bends, lines
from replanar.formats.routes import Route


class DrawnRoutes:
    """Stores them as polylines, and remembers what those were."""

    def __init__(self, doc: Editor, routes: dict[Id, Route]) -> None:
        self._doc = doc
        self._routes = {e: [complex(*point) for point in route] for e, route in routes.items()}
        self._before = {edge: doc.graph.edge_attrs(edge) for edge in routes}
        with doc.transaction("Store the drawn routes", skip_unchanged=True):
            for edge, route in self._routes.items():
                doc.set_edge_attrs(edge, bends.as_attrs(route))

    def take_out(self, picture: drawing.Picture) -> None:
        """Those that are still as they were, unless the plain line would add a crossing."""
        drawn = set(picture.crossings())
        taken = {}
        for edge, route in self._routes.items():
            line = attributes.polyline(self._doc.graph.edge_attrs(edge))
            shift = line[0] - route[0] if line else 0j
            if lines.coincide([point + shift for point in route], line):
                taken[edge] = line
                self._restore(edge, shift)
        while pairs := [p for p in picture.crossings() if p not in drawn and taken.keys() & p]:
            pinned: set[Id] = set()
            for pair in pairs:
                if pinned.isdisjoint(pair):  # one of the two may be enough
                    edge = next(edge for edge in pair if edge in taken)
                    self._doc.set_edge_attrs(edge, bends.as_attrs(taken.pop(edge)))
                    pinned.add(edge)

    def _restore(self, edge: Id, shift: complex) -> None:
        before = self._before[edge]
        if "polyline" not in before:
            self._doc.remove_edge_attrs(edge, "polyline")
        elif lines.coincide([shift], [0j]) or not (line := attributes.polyline(before)):
            self._doc.set_edge_attrs(edge, {"polyline": before["polyline"]})
        else:
            self._doc.set_edge_attrs(edge, bends.as_attrs([point + shift for point in line]))
