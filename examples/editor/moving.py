"""Moves shapes. Positions are absolute, so members, bends and frames follow only here. No Qt."""

from collections.abc import Callable, Collection, Sequence

from replanar import Editor, Id, drawing

from . import attributes
from .attributes import Box, Point

BoxOf = Callable[[Id], Box]  # as it is shown


class Move:
    """Remembers where everything began, so each step of a drag counts from there."""

    def __init__(
        self, doc: Editor, picture: drawing.Picture, box_of: BoxOf, chosen: Collection[Id]
    ) -> None:
        self._doc, graph = doc, doc.graph
        members = [member for vertex in chosen for member in graph.descendants(vertex)]
        self._moved = {vertex: box_of(vertex) for vertex in (*chosen, *members)}
        self._groups: dict[Id, Box] = {}  # those that stay, and grow to keep their members in
        self._nests: list[list[Id]] = []  # each a moved shape, and the groups that hold it
        for vertex in set(chosen).difference(members):
            self._nests.append([vertex])
            for group in attributes.ancestors(doc, vertex):
                box = attributes.stored_box(graph.vertex_attrs(group))
                if box and box.holds(*self._moved[vertex].corners()):
                    self._groups[group] = box
                    self._nests[-1].append(group)
        self._boxes = self._moved | self._groups
        self._grown: set[Id] = set()
        edges = {edge for vertex in self._boxes for edge in graph.incident(vertex)}
        self._routes = {e: picture.line(e) for e in edges if "polyline" in graph.edge_attrs(e)}

    def by(self, shift: Point) -> None:
        doc = self._doc
        boxes = {v: Box(*_shifted(box.centre, shift), *box[2:]) for v, box in self._moved.items()}
        shifts = dict.fromkeys(boxes, shift)
        self._grow_groups(boxes)
        with doc.transaction():  # one patch for all of them
            for vertex in self._moved:
                doc.set_vertex_attrs(vertex, {"x": boxes[vertex].x, "y": boxes[vertex].y})
            for group in self._grown:
                start, box = self._groups[group], boxes[group]
                shifts[group] = box.x - start.x, box.y - start.y
                doc.set_vertex_attrs(group, box._asdict())
            for edge, route in self._routes.items():
                source, target = doc.graph.endpoints(edge)
                if route and (source in shifts or target in shifts):
                    store_route(doc, edge, self._following(route, source, target, shifts))

    def _grow_groups(self, boxes: dict[Id, Box]) -> None:
        for member, *groups in self._nests:
            for group in groups:
                box = boxes.get(group, self._groups[group])
                boxes[group] = box.holding(boxes[member])
                if boxes[group] != box:
                    self._grown.add(group)
                member = group

    def _following(
        self, route: Sequence[Point], source: Id, target: Id, shifts: dict[Id, Point]
    ) -> Sequence[Point]:
        if shifts.get(source) == shifts.get(target):
            return [_shifted(point, shifts[source]) for point in route]
        for end in source, target:
            if end in shifts:
                route = _with_start_moved(route, self._boxes[end], shifts[end])
            route = route[::-1]
        return route


def store_route(doc: Editor, edge: Id, route: Sequence[Point]) -> None:
    doc.set_edge_attrs(edge, {"polyline": [number for point in route for number in point]})


def _with_start_moved(route: Sequence[Point], box: Box, shift: Point) -> list[Point]:
    """A port goes with its box. The next bend slides, if that keeps the line level or upright."""
    last = len(route) - 1
    first_free = next((i for i in range(1, last) if not box.holds(route[i])), last)
    moved = [*(_shifted(point, shift) for point in route[:first_free]), *route[first_free:]]
    if first_free < last:
        (port_x, port_y), (x, y) = route[first_free - 1 : first_free + 1]
        slide = shift[0] * (abs(x - port_x) < 1), shift[1] * (abs(y - port_y) < 1)
        moved[first_free] = _shifted((x, y), slide)
    return moved


def _shifted(point: Point, shift: Point) -> Point:
    return point[0] + shift[0], point[1] + shift[1]
