"""Keeps the items up to date from patches, at a cost proportional to each."""

from collections.abc import Iterable
from operator import attrgetter

from PySide6.QtCore import QPointF, QRectF, Qt

from replanar import Editor, Id, Patch, drawing

from . import attributes, looks
from .attributes import Attrs, Box
from .index import Index
from .items import WRAPPED, Item, Line, Shape

DEPTH = attrgetter("depth")


class Scene:
    def __init__(self, doc: Editor) -> None:
        self.doc = doc
        self.picture = drawing.Picture(doc)
        self.shapes: dict[Id, Shape] = {}
        self.lines: dict[Id, Line] = {}
        self.index = Index()
        self.defaults: Attrs = {}  # what the document says for all its edges
        self.apply(doc.graph.as_patch())

    def apply(self, patch: Patch) -> tuple[set[Item], set[Item]]:
        """Returns the items that went, and those that came. A change is one of each."""
        self._gone, self._new = set(), set()
        self._update_shapes(patch)
        self._update_lines(patch, moved=[shape.id for shape in self._new])
        return self._gone, self._new

    def box_of(self, vertex: Id) -> Box:
        return self.shapes[vertex].box

    def at(self, point: QPointF, kind: type[Item]) -> Id | None:
        """The id of the topmost shape or line there."""
        near = self.index.within(QRectF(point.x() - 1, point.y() - 1, 2, 2))
        hits = [item for item in near if isinstance(item, kind) and item.is_at(point)]
        return max(hits, key=DEPTH).id if hits else None

    def _put(self, items: dict[Id, Item], id: Id, item: Item | None) -> None:
        if old := items.pop(id, None):
            self.index.remove(old)
            self._gone.add(old)
        if item:
            items[id] = item
            self.index.add(item)
            self._new.add(item)

    def _remove_absent(self, items: dict[Id, Item], entries: list) -> dict[Id, int]:
        """Returns the order of each of the others."""
        for entry in entries:
            if not entry["after"]:
                self._put(items, entry["id"], None)
        return {entry["id"]: entry["after"]["order"] for entry in entries if entry["after"]}

    def _update_shapes(self, patch: Patch) -> None:
        orders = self._remove_absent(self.shapes, patch["vertices"])
        left = [e["before"]["attrs"].get("parent") for e in patch["vertices"] if e["before"]]
        nested, cyclic = _with_groups(self.doc, [*orders, *left])
        for vertex in nested:
            old, attrs = self.shapes.get(vertex), self.doc.graph.vertex_attrs(vertex)
            order = orders.get(vertex, old and old.order)
            members = [] if vertex in cyclic else self.doc.graph.children(vertex)
            box = attributes.stored_box(attrs) or self._missing_box(vertex, attrs, members, order)
            if vertex in orders or (box, bool(members)) != (old.box, old.is_group):
                shape = Shape(vertex, order, attrs, box, is_group=bool(members))
                self._put(self.shapes, vertex, shape)

    def _missing_box(self, vertex: Id, attrs: Attrs, members: list[Id], order: int) -> Box:
        """Only for showing: the document gets nothing that the user did not ask for."""
        if members:
            return Box.framing(map(self.box_of, members))
        row, column = divmod(order, 8)
        centre = attributes.position(attrs) or (160 * column, -70 * (row + 1))
        text = attributes.text(vertex, attrs)[:100]
        label = looks.measure(text, QRectF(0, 0, 130, 0), WRAPPED | Qt.AlignCenter)
        return Box(*centre, *attributes.size(attrs) or (label.width() + 20, label.height() + 16))

    def _update_lines(self, patch: Patch, moved: Iterable[Id]) -> None:
        graph = self.doc.graph
        orders = self._remove_absent(self.lines, patch["edges"])
        stale = {*orders, *(edge for vertex in moved for edge in graph.incident(vertex))}
        # Parallel edges fan out, and a loop keeps clear of the other edges at its vertex.
        pairs = {(e["source"], e["target"]) for entry in patch["edges"] if (e := entry["before"])}
        pairs.update(map(graph.endpoints, stale))
        for u, v in pairs | {(end, end) for pair in pairs for end in pair}:
            if u in self.shapes and v in self.shapes:
                stale.update(graph.edges_between(u, v))
        if "directed" in patch["attrs"]["before"] | patch["attrs"]["after"]:
            self.defaults = {"directed": graph.attrs().get("directed")}
            stale.update(self.lines)
        for edge in stale:
            old, attrs = self.lines.get(edge), self.defaults | graph.edge_attrs(edge)
            source, target = (self.shapes[end] for end in graph.endpoints(edge))
            route = source.box.centre, *self.picture.line(edge)[1:-1], target.box.centre
            line = Line(edge, orders.get(edge, old and old.order), attrs, route, source, target)
            self._put(self.lines, edge, line)


def _with_groups(doc: Editor, named: Iterable[object]) -> tuple[list[Id], set[Id]]:
    """These vertices and the groups around them, members first; and those in a cycle of parents."""
    outermost_first: dict[Id, None] = {}
    cyclic = set()
    for name in named:
        chain, vertex = [], attributes.existing(doc, name)
        while vertex is not None and vertex not in outermost_first and vertex not in chain:
            chain.append(vertex)
            vertex = attributes.parent(doc, vertex)
        if vertex in chain:
            cyclic.update(chain[chain.index(vertex) :])
        outermost_first.update(dict.fromkeys(reversed(chain)))
    return list(reversed(outermost_first)), cyclic
