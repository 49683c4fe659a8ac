"""The multigraph with its ids, order and attributes, and how the graph's events change it.

The tables are flat dictionaries of numbers and strings, which the garbage collector skips.
"""

from collections.abc import Callable
from typing import Any, Final

from replanar.errors import UnknownIdError
from replanar.events.graph import (
    AddAttribute,
    AttributeEvent,
    ChangeAttribute,
    EdgeEvent,
    RemoveAttribute,
    VertexEvent,
)
from replanar.events.values import NO_ATTRS, FrozenMap, Id, as_id, freeze_attrs, same

# An integer id this far above the generated ones is a hash or the like, and does not move them.
_FAR: Final = 1 << 48


class Table:
    """The vertices, or the edges. Their order is that of their serial numbers."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.ids: dict[int, Id] = {}
        self.serials: dict[Id, int] = {}
        self.attrs: dict[int, dict[str, Any]] = {}  # none is empty
        self.next_serial = 0
        self.next_id = 0

    def serial(self, id: object) -> int:
        """Looks up an id that comes from outside."""
        key: Any = id if type(id) is str or type(id) is int else as_id(id)
        serial = self.serials.get(key)
        if serial is None:
            raise UnknownIdError(f"no {self.noun} has the id {key!r}")
        return serial

    def in_order(self) -> list[int]:
        return sorted(self.ids)

    def attrs_of(self, serial: int) -> FrozenMap:
        attrs = self.attrs.get(serial)
        return NO_ATTRS if attrs is None else FrozenMap(attrs)

    def fresh_id(self) -> int:
        while self.next_id in self.serials:
            self.next_id += 1
        return self.next_id

    def add(self, serial: int, id: Id, attrs: FrozenMap) -> None:
        if id is None or id in self.serials:
            raise ValueError(f"a new {self.noun} cannot have the id {id!r}")
        if serial in self.ids or not 0 <= serial <= self.next_serial:
            raise ValueError(f"a new {self.noun} cannot have the serial number {serial}")
        self.ids[serial] = id
        self.serials[id] = serial
        if attrs:
            self.attrs[serial] = dict(attrs)
        if serial == self.next_serial:
            self.next_serial += 1
        if isinstance(id, int) and 0 <= id - self.next_id < _FAR:
            self.next_id = id + 1

    def remove(self, serial: int, id: Id, attrs: FrozenMap) -> None:
        if self.serial(id) != serial or not same(self.attrs_of(serial), attrs):
            raise ValueError(f"the {self.noun} {id!r} is not as its removal describes it")
        del self.ids[serial]
        del self.serials[id]
        self.attrs.pop(serial, None)

    def dump(self) -> list[Any]:
        serials = self.in_order()
        ids = [self.ids[serial] for serial in serials]
        return [self.next_serial, self.next_id, serials, ids, sorted(self.attrs.items())]

    def load(self, value: Any) -> None:
        self.next_serial, self.next_id, serials, ids, attrs = value
        self.ids = dict(zip(serials, ids, strict=True))
        self.serials = dict(zip(ids, serials, strict=True))
        self.attrs = {serial: dict(freeze_attrs(values)) for serial, values in attrs}

    def check(self) -> None:
        for counter in self.next_serial, self.next_id:
            _require(type(counter) is int and counter >= 0, f"a {self.noun} counter is wrong")
        _require(len(self.ids) == len(self.serials), f"two {self.noun} ids are the same")
        for serial, id in self.ids.items():
            _require(self.serial(id) == serial, f"the {self.noun} index is wrong")
            _require(0 <= serial < self.next_serial, f"a {self.noun} is out of order")
        for serial, attrs in self.attrs.items():
            _require(serial in self.ids and len(attrs) > 0, f"stray {self.noun} attributes")


class Graph:
    """Each change raises ValueError or UnknownIdError if the event does not fit the graph."""

    def __init__(self) -> None:
        self.vertices = Table("vertex")
        self.edges = Table("edge")
        self.attrs: dict[str, Any] = {}
        self.source: dict[int, int] = {}
        self.target: dict[int, int] = {}
        self.incident: dict[int, dict[int, None]] = {}  # sets of edges, in no fixed order
        # A weak reference to a list that collects the edges that come and go, while it lives.
        self.trail: Callable[[], list[EdgeEvent] | None] | None = None

    def vertex_id(self, serial: int) -> Id:
        return self.vertices.ids[serial]

    def edge_id(self, serial: int) -> Id:
        return self.edges.ids[serial]

    def far_end(self, edge: int, vertex: int) -> int:
        source = self.source[edge]
        return self.target[edge] if source == vertex else source

    def add_vertex(self, event: VertexEvent) -> None:
        self.vertices.add(event.serial, event.id, event.attrs)
        self.incident[event.serial] = {}

    def remove_vertex(self, event: VertexEvent) -> None:
        if self.incident.get(event.serial):
            raise ValueError(f"the vertex {event.id!r} is removed before its edges")
        self.vertices.remove(event.serial, event.id, event.attrs)
        del self.incident[event.serial]

    def add_edge(self, event: EdgeEvent) -> None:
        source = self.vertices.serial(event.source)
        target = self.vertices.serial(event.target)
        self.edges.add(event.serial, event.id, event.attrs)
        self._attach(event.serial, source, target)
        self._leave_trail(event)

    def remove_edge(self, event: EdgeEvent) -> None:
        edge = event.serial
        source = self.vertices.serial(event.source)
        target = self.vertices.serial(event.target)
        if self.source.get(edge) != source or self.target[edge] != target:
            raise ValueError(f"the edge {event.id!r} has other ends than its removal says")
        self.edges.remove(edge, event.id, event.attrs)
        del self.source[edge]
        del self.target[edge]
        del self.incident[source][edge]
        self.incident[target].pop(edge, None)
        self._leave_trail(event)

    def attrs_of(self, owner: str, id: object) -> dict[str, Any]:
        """The attributes of a vertex, an edge or the document, to be read only."""
        if owner == "document" and id is None:
            return self.attrs
        table = self._table(owner)
        return table.attrs.get(table.serial(id)) or {}

    def change_attribute(self, event: AttributeEvent) -> None:
        attrs = self.attrs_of(event.owner, event.id)
        key = event.key
        if isinstance(event, ChangeAttribute) and key in attrs and same(attrs[key], event.old):
            attrs[key] = event.new
            return
        if isinstance(event, AddAttribute) and key not in attrs:
            _insert(attrs, key, event.value, event.position)
        elif isinstance(event, RemoveAttribute) and _holds(attrs, event):
            del attrs[key]
        else:
            raise ValueError(f"the attribute {key!r} is not as {event.kind} describes it")
        if attrs is not self.attrs:
            table = self._table(event.owner)
            if attrs:
                table.attrs[table.serial(event.id)] = attrs
            else:
                del table.attrs[table.serial(event.id)]

    def describe(self) -> list[Any]:
        """What the digest covers: all but the serial numbers and the order of keys."""
        vertices, edges = self.vertices, self.edges
        return [
            _sorted(self.attrs),
            [[vertices.ids[v], _sorted(vertices.attrs.get(v))] for v in vertices.in_order()],
            [
                [
                    edges.ids[e],
                    vertices.ids[self.source[e]],
                    vertices.ids[self.target[e]],
                    _sorted(edges.attrs.get(e)),
                ]
                for e in edges.in_order()
            ],
        ]

    def dump(self) -> list[Any]:
        edges = self.edges.in_order()
        sources, targets = [self.source[e] for e in edges], [self.target[e] for e in edges]
        return [self.attrs, self.vertices.dump(), self.edges.dump(), sources, targets]

    @staticmethod
    def load(value: Any) -> "Graph":
        attrs, vertices, edges, sources, targets = value
        graph = Graph()
        graph.attrs = dict(freeze_attrs(attrs))
        graph.vertices.load(vertices)
        graph.edges.load(edges)
        graph.incident = {vertex: {} for vertex in graph.vertices.ids}
        for edge, source, target in zip(graph.edges.ids, sources, targets, strict=True):
            graph._attach(edge, source, target)
        return graph

    def check(self) -> None:
        self.vertices.check()
        self.edges.check()
        _require(self.source.keys() == self.target.keys() == self.edges.ids.keys(), "stray ends")
        incident: dict[int, dict[int, None]] = {vertex: {} for vertex in self.vertices.ids}
        for edge in self.edges.ids:
            incident[self.source[edge]][edge] = incident[self.target[edge]][edge] = None
        _require(incident == self.incident, "the incidence lists disagree with the edges")

    def _attach(self, edge: int, source: int, target: int) -> None:
        self.source[edge] = source
        self.target[edge] = target
        self.incident[source][edge] = None
        self.incident[target][edge] = None

    def _leave_trail(self, event: EdgeEvent) -> None:
        trail = None if self.trail is None else self.trail()
        if trail is not None:
            trail.append(event)

    def _table(self, owner: str) -> Table:
        if owner == "vertex":
            return self.vertices
        if owner == "edge":
            return self.edges
        raise ValueError(f"{owner!r} has no attributes")


def position_of(attrs: dict[str, Any], key: str) -> int:
    """How many keys come before this one. Constant time for the newest."""
    return len(attrs) - 1 if next(reversed(attrs)) == key else list(attrs).index(key)


def _holds(attrs: dict[str, Any], event: RemoveAttribute) -> bool:
    key = event.key
    return (
        key in attrs and same(attrs[key], event.value) and position_of(attrs, key) == event.position
    )


def _insert(attrs: dict[str, Any], key: str, value: Any, position: int) -> None:
    if not 0 <= position <= len(attrs):
        raise ValueError(f"the attribute {key!r} cannot stand at position {position}")
    later = [attrs.popitem() for _ in range(len(attrs) - position)]
    attrs[key] = value
    attrs.update(reversed(later))


def _sorted(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _sorted(value[key]) for key in sorted(value)}
    if isinstance(value, tuple):
        return [_sorted(item) for item in value]
    return value


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise AssertionError(fault)
