"""The net effect of some events on the graph. Patches, rules and reverts all stand on it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Final, NamedTuple

from replanar.events.base import Event
from replanar.events.graph import (
    AddAttribute,
    AddEdge,
    AddVertex,
    AttributeEvent,
    ChangeAttribute,
    EdgeEvent,
    Owner,
    RemoveAttribute,
    VertexEvent,
)
from replanar.events.values import Id, equal
from replanar.replay.names import Location
from replanar.structure.graph.graph import Graph

_ABSENT: Final = object()  # as the value of a key
_DOCUMENT: Final[Location] = (0, None)


class Version(NamedTuple):
    """A vertex, an edge or the document, on one side of a difference. The values are frozen."""

    serial: int
    ends: tuple[Id, Id] | None
    attrs: dict[str, Any]


class Entry(NamedTuple):
    """A side is None where the thing is absent. If neither is, they hold the keys that differ."""

    owner: Owner
    id: Id | None
    before: Version | None
    after: Version | None


class _Track:
    """The first and the last that the events tell of one vertex, edge or document."""

    def __init__(self) -> None:
        self.is_whole = False  # once it has come or gone, which tells all its keys and its location
        self.first: Location | None = None
        self.last: Location | None = None
        self.old: dict[str, Any] = {}
        self.new: dict[str, Any] = {}

    def set_key(self, key: str, old: Any, new: Any) -> None:
        if not self.is_whole and key not in self.old:
            self.old[key] = old
        self.new[key] = new

    def come(self, location: Location, attrs: dict[str, Any]) -> None:
        self.is_whole, self.last, self.new = True, location, dict(attrs)

    def go(self, location: Location, attrs: dict[str, Any]) -> None:
        if not self.is_whole:
            self.first, self.old = location, {**attrs, **self.old}
        self.is_whole, self.last, self.new = True, None, {}

    def entry(self, owner: Owner, id: Id | None) -> Entry | None:
        first, last, old, new = self.first, self.last, _present(self.old), _present(self.new)
        if first is not None and last is not None:
            for key in [key for key in old if key in new and equal(old[key], new[key])]:
                del old[key], new[key]
        if first == last and not old and not new:
            return None
        before = None if first is None else Version(first[0], first[1], old)
        return Entry(owner, id, before, None if last is None else Version(last[0], last[1], new))


def difference(events: Iterable[Event], locate: Callable[[str, Id], Location]) -> list[Entry]:
    """Oldest first. Afterwards `locate` is asked for each thing that neither came nor went."""
    tracks: dict[tuple[Owner, Id | None], _Track] = {}
    for event in events:
        if isinstance(event, AttributeEvent):
            track = _track(tracks, event.owner, event.id)
            if isinstance(event, ChangeAttribute):
                track.set_key(event.key, event.old, event.new)
            elif isinstance(event, AddAttribute):
                track.set_key(event.key, _ABSENT, event.value)
            elif isinstance(event, RemoveAttribute):
                track.set_key(event.key, event.value, _ABSENT)
        elif isinstance(event, VertexEvent):
            track = _track(tracks, "vertex", event.id)
            move = track.come if isinstance(event, AddVertex) else track.go
            move((event.serial, None), event.attrs)
        elif isinstance(event, EdgeEvent):
            track = _track(tracks, "edge", event.id)
            move = track.come if isinstance(event, AddEdge) else track.go
            move((event.serial, (event.source, event.target)), event.attrs)
    entries = []
    for (owner, id), track in tracks.items():
        if not track.is_whole:
            track.first = track.last = _DOCUMENT if id is None else locate(owner, id)
        entry = track.entry(owner, id)
        if entry is not None:
            entries.append(entry)
    return sorted(entries, key=_serial)


def from_nothing(graph: Graph) -> Iterator[Entry]:
    own = graph.attrs_of("document", None)
    yield Entry("document", None, Version(0, None, {}), Version(0, None, own))
    vertices, edges = graph.vertices, graph.edges
    for v in vertices.in_order():
        yield Entry("vertex", vertices.ids[v], None, Version(v, None, vertices.attrs.in_order(v)))
    for e in edges.in_order():
        version = Version(e, graph.end_ids(e), edges.attrs.in_order(e))
        yield Entry("edge", edges.ids[e], None, version)


def _track(tracks: dict[tuple[Owner, Id | None], _Track], owner: Owner, id: Id | None) -> _Track:
    track = tracks.get((owner, id))
    if track is None:
        track = tracks[owner, id] = _Track()
    return track


def _present(attrs: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in attrs.items() if value is not _ABSENT}


def _serial(entry: Entry) -> int:
    version = entry.before if entry.after is None else entry.after
    assert version is not None
    return version.serial
