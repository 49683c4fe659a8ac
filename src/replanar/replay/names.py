"""The *names* in a record, by which it describes itself after the graph has moved on.

An attribute's event has only an id, and an embedding's event only serial numbers. A name has what
they lack. journal/README.md specifies them.
"""

from typing import Any, Final

from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import AddAttribute, AttributeEvent, ChangeAttribute, RemoveAttribute
from replanar.events.values import Id
from replanar.journal.records import Name
from replanar.replay.flips import runs_of
from replanar.structure.graph.graph import Graph

_VERTEX_BY_ID: Final = 0
_EDGE_BY_ID: Final = 1
_VERTEX_BY_SERIAL: Final = 2
_EDGE_BY_SERIAL: Final = 3
_OF_INTEREST: Final = frozenset(
    {AddAttribute, ChangeAttribute, RemoveAttribute, Place, Lift, Reflect, Slide}
)

# An ordered set of pairs: one of the four codes, and the id or serial number.
Mentions = dict[tuple[int, Any], None]
# How many serial numbers of vertices, and of edges, the records before this one have used.
Used = tuple[int, int]
# A serial number, and for an edge the ids of its ends.
Location = tuple[int, tuple[Id, Id] | None]


def used_in(graph: Graph) -> Used:
    return graph.vertices.next_serial, graph.edges.next_serial


def note_mentions(mentions: Mentions, events: list[Event], used: Used) -> None:
    """Passes over the new serial numbers: the events that add them have their ids."""
    vertices, edges = used
    for event in events:
        if type(event) not in _OF_INTEREST:
            continue
        if isinstance(event, AttributeEvent):
            if event.id is not None:
                code = _VERTEX_BY_ID if event.owner == "vertex" else _EDGE_BY_ID
                mentions[code, event.id] = None
        elif isinstance(event, (Place, Lift)):
            if event.edge < edges:
                mentions[_EDGE_BY_SERIAL, event.edge] = None
        elif isinstance(event, (Reflect, Slide)):
            for vertex, *run in runs_of(event):
                if vertex < vertices:
                    mentions[_VERTEX_BY_SERIAL, vertex] = None
                for edge in run:
                    if 0 <= edge < edges:
                        mentions[_EDGE_BY_SERIAL, edge] = None


def names_of(mentions: Mentions, graph: Graph) -> tuple[Name, ...]:
    """Passes over what the graph has lost: the events that removed it say all."""
    vertices, edges = graph.vertices, graph.edges
    names: list[Name] = []
    for code, key in mentions:
        if code == _VERTEX_BY_ID:
            if key in vertices.serials:
                names.append((code, key, vertices.serials[key]))
        elif code == _EDGE_BY_ID:
            if key in edges.serials:
                source, target = graph.end_ids(edges.serials[key])
                names.append((code, key, edges.serials[key], source, target))
        else:
            ids = vertices.ids if code == _VERTEX_BY_SERIAL else edges.ids
            if key in ids:
                names.append((code, key, ids[key]))
    return tuple(names)


def locate_in(graph: Graph, owner: str, id: Id) -> Location:
    if owner == "vertex":
        return graph.vertices.serials[id], None
    return graph.edges.serials[id], graph.end_ids(graph.edges.serials[id])


class Names:
    """Those of some records, for looking up."""

    def __init__(self) -> None:
        self.vertex_ids: dict[int, Id] = {}
        self.edge_ids: dict[int, Id] = {}
        self._locations: dict[tuple[str, Id], Location] = {}

    def add(self, names: tuple[Name, ...]) -> None:
        for code, key, value, *ends in names:
            if code == _VERTEX_BY_ID:
                self._locations["vertex", key] = value, None
            elif code == _EDGE_BY_ID:
                self._locations["edge", key] = value, (ends[0], ends[1])
            else:
                (self.vertex_ids if code == _VERTEX_BY_SERIAL else self.edge_ids)[key] = value

    def locate(self, owner: str, id: Id) -> Location:
        """Of something whose attributes the records set, and which they neither add nor remove."""
        return self._locations[owner, id]

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, ()  # it is filled again from the records
