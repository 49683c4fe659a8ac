"""The net effect of a commit, for a view that repaints only what it must."""

from collections.abc import Iterable

from attrs import frozen

from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import AddEdge, AddVertex, AttributeEvent, EdgeEvent, VertexEvent
from replanar.events.values import Id
from replanar.replay.flips import Flip, flip_of
from replanar.replay.names import Names


@frozen
class Changes:
    """What differs after a commit. Something that it both added and removed is not listed.

    A *changed* vertex or edge was there before and still is, and its attributes, its ends or its
    place in the order were set. A *redrawn* edge was there before and still is, and entered or
    left the embedding, or took another place in it.
    """

    added_vertices: tuple[Id, ...]
    removed_vertices: tuple[Id, ...]
    changed_vertices: tuple[Id, ...]
    added_edges: tuple[Id, ...]
    removed_edges: tuple[Id, ...]
    changed_edges: tuple[Id, ...]
    redrawn_edges: tuple[Id, ...]
    attrs_changed: bool
    flips: tuple[Flip, ...]


class _Fates:
    """For each id touched, whether it was there before the commit and whether it is now."""

    def __init__(self) -> None:
        self.of: dict[Id, tuple[bool, bool]] = {}

    def note(self, id: Id, *, before: bool, after: bool) -> None:
        self.of[id] = self.of.get(id, (before, after))[0], after

    def added_removed_changed(self) -> tuple[tuple[Id, ...], tuple[Id, ...], tuple[Id, ...]]:
        return (
            self._with(before=False, after=True),
            self._with(before=True, after=False),
            self._with(before=True, after=True),
        )

    def _with(self, *, before: bool, after: bool) -> tuple[Id, ...]:
        return tuple(id for id, fate in self.of.items() if fate == (before, after))


def summarize(events: Iterable[Event], names: Names) -> Changes:
    """Keeps none of the attribute values, which in a long checkout can be the whole history."""
    vertex_ids, edge_ids = names.vertex_ids, names.edge_ids
    vertices, edges = _Fates(), _Fates()
    placed_or_lifted: dict[int, None] = {}
    flips: list[Reflect | Slide] = []
    attrs_changed = False
    for event in events:
        if isinstance(event, VertexEvent):
            adds = isinstance(event, AddVertex)
            vertices.note(event.id, before=not adds, after=adds)
            vertex_ids[event.serial] = event.id
        elif isinstance(event, EdgeEvent):
            adds = isinstance(event, AddEdge)
            edges.note(event.id, before=not adds, after=adds)
            edge_ids[event.serial] = event.id
        elif isinstance(event, AttributeEvent):
            if event.id is None:
                attrs_changed = True
            else:
                fates = vertices if event.owner == "vertex" else edges
                fates.note(event.id, before=True, after=True)
        elif isinstance(event, Place | Lift):
            placed_or_lifted[event.edge] = None
        elif isinstance(event, Reflect | Slide):
            flips.append(event)
    touched = dict.fromkeys(edge_ids[edge] for edge in placed_or_lifted)
    return Changes(
        *vertices.added_removed_changed(),
        *edges.added_removed_changed(),
        tuple(edge for edge in touched if all(edges.of.get(edge, (True, True)))),
        attrs_changed,
        tuple(flip_of(flip, vertex_ids.__getitem__, edge_ids.__getitem__) for flip in flips),
    )
