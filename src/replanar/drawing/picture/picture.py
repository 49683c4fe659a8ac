"""The document as the user sees it."""

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

from replanar import Editor, Id, UsageError
from replanar.drawing import attributes, redrawing
from replanar.drawing.picture import adopting
from replanar.drawing.picture.pages import Pages
from replanar.drawing.picture.roles import Roles
from replanar.drawing.picture.routing import Router
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.picture.storing import store_line
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Point
from replanar.editor.tracking import Tracker

CROSSING_COST = 200.0

Route = tuple[Point, ...]


class Picture:
    """Boxes from `x`, `y`, `width` and `height`, and lines from `polyline`.

    It follows the document for as long as it is kept, at a cost proportional to each change.

    >>> doc = Editor()
    >>> for v, x in ("a", 0), ("b", 100), ("c", 200):
    ...     _ = doc.add_vertex(v, attrs={"x": x, "y": 0, "width": 40, "height": 20})
    >>> picture = Picture(doc)
    >>> picture.route("a", "b")
    ((0.0, 0.0), (100.0, 0.0))
    >>> len(picture.line(picture.connect("a", "c")))  # round b
    3
    """

    def __init__(self, doc: Editor) -> None:
        self._doc = doc
        self._tracker = Tracker(doc)
        self._pages: Pages | None = None  # until it is needed, and while it is half read

    def line(self, e: Id) -> Route:
        """An edge's polyline from centre to centre. Empty if an end has no position."""
        self._doc.graph.endpoints(e)  # raises for an unknown id
        return _as_route(self._current().line(e))

    def crossings(self) -> list[tuple[Id, Id]]:
        """The pairs of edges whose lines cross, outside the boxes of their own ends."""
        crossed = (item for sheet in self._current().sheets for item in sheet.crossed().items())
        pairs = ((e, f) for e, others in crossed for f in others if _rank(e) < _rank(f))
        return sorted(pairs, key=lambda pair: (_rank(pair[0]), _rank(pair[1])))

    def crossed_by(self, u: Id, v: Id, route: Iterable[Point]) -> list[Id]:
        """The edges that a line from u to v along this route would cross."""
        line = attributes.polyline({"polyline": [float(c) for x, y in route for c in (x, y)]})
        if not line:
            raise ValueError("a route has at least two points, all of them finite")
        return sorted(self._sheet_of_both(u, v).crossed_by((u, v), line), key=_rank)

    def route(self, u: Id, v: Id, *, crossing_cost: float = CROSSING_COST) -> Route:
        """A polyline from centre to centre, round the other boxes; straight where that is clear.

        A crossing is worth a detour of `crossing_cost` pixels. With `math.inf` it has the fewest
        possible. Raises ValueError unless u and v have positions on one page.
        """
        return _as_route(self._route(u, v, _as_cost(crossing_cost)))

    def connect(
        self,
        u: Id,
        v: Id,
        *,
        id: Id | None = None,
        attrs: Mapping[str, Any] | None = None,
        crossing_cost: float = CROSSING_COST,
        keep_planar: bool = False,
    ) -> Id:
        """Adds an edge along `route(u, v)` as one step, and returns its id. Nothing else moves.

        It lies in the face that the route runs through. Only with `keep_planar` can it be refused,
        as in `Editor.add_edge`. If there can be no route, the edge is added without one.
        """
        doc, cost = self._doc, _as_cost(crossing_cost)
        pages, has_twin = self._current(), bool(doc.graph.edges_between(u, v))
        sheet = pages.sheet_of[u]
        line = self._route(u, v, cost) if u in sheet.boxes and v in sheet.boxes else []
        loops = {e: pages.line(e) for end in (u, v) for e in doc.graph.edges_between(end, end)}
        is_free = doc.policy != "canonical" and u != v and bool(line)
        if is_free and (crossed := sheet.crossed_by((u, v), line)):
            is_free = not any(map(self._is_embedded, crossed))
        options: dict[str, Any] = {"id": id, "attrs": attrs, "keep_planar": keep_planar}
        with doc.transaction("Connect"):
            edge = self._add_in_face(u, v, line, options) if is_free else None
            is_adrift = is_free and edge is None
            edge = doc.add_edge(u, v, **options) if edge is None else edge
            if len(line) > 2 or (line and (has_twin or (attrs and "polyline" in attrs))):
                store_line(doc, edge, line)
            for loop, old in loops.items():
                if self._current().line(loop) != old:
                    store_line(doc, loop, old)
            if is_adrift:
                self.adopt()
        return edge

    def adopt(self) -> None:
        """Makes the embedding follow the picture, as one step that moves nothing.

        If no lines cross, each rotation is the one that the user sees. Raises UsageError under the
        canonical policy.
        """
        if self._doc.policy == "canonical":
            raise UsageError(
                "cannot adopt the picture under the canonical policy, where the graph alone decides"
                ' the embedding; create the document with the policy "stable" or "bounded"'
            )
        with self._doc.transaction("Adopt the picture"):
            adopting.adopt(self._doc, self._current())

    def untangle(self, *, on_progress: Callable[[float], object] | None = None) -> list[Id]:
        """Takes out what crossings it can, as one step. Returns the few vertices that moved.

        The picture of a planar graph is left with none, and no box lies on a box or a line.
        `on_progress` is called with the share of the work that is done.
        """
        return redrawing.untangle(self._doc, on_progress)

    def _current(self) -> Pages:
        pages, self._pages = self._pages, None
        touched = self._tracker.take()
        if pages is not None and pages.is_of(self._doc):
            pages.read_again(*touched)
        else:
            pages = Pages(self._doc)
        self._pages = pages
        return pages

    def _sheet_of_both(self, u: Id, v: Id) -> Sheet:
        for end in u, v:
            self._doc.graph.vertex_attrs(end)  # raises for an unknown id
        sheet_of = self._current().sheet_of
        if sheet_of[u] is not sheet_of[v]:
            raise ValueError(f"the vertices {u!r} and {v!r} are on different pages")
        for end in u, v:
            sheet_of[u].centre(end)  # raises if it has none
        return sheet_of[u]

    def _route(self, u: Id, v: Id, crossing_cost: float) -> Polyline:
        sheet = self._sheet_of_both(u, v)
        return Router(sheet, Roles(sheet), (u, v), crossing_cost).best()

    def _is_embedded(self, edge: Id) -> bool:
        return edge in self._doc.embedding.rotation(self._doc.graph.endpoints(edge)[0])

    def _add_in_face(self, u: Id, v: Id, line: Polyline, options: dict[str, Any]) -> Id | None:
        """None if the embedding has no such face."""
        corners = adopting.corners_along(self._doc, self._current(), (u, v), line)
        if corners is not None:
            with suppress(ValueError):  # one with another cause comes again
                return self._doc.add_edge(u, v, face=corners or None, **options)
        return None


def _as_route(line: Polyline) -> Route:
    return tuple((point.real, point.imag) for point in line)


def _as_cost(crossing_cost: float) -> float:
    if not isinstance(crossing_cost, Real):
        raise TypeError(f"crossing_cost is a number of pixels, not {crossing_cost!r}")
    if not crossing_cost >= 0:
        raise ValueError(f"crossing_cost must be zero or more, not {crossing_cost!r}")
    return float(min(crossing_cost, sys.float_info.max))


def _rank(edge: Id) -> tuple[bool, Any]:
    return isinstance(edge, str), edge
