"""The events that lead from one plane embedding to another: flips (the paper's §2), then edges."""

from collections.abc import Callable
from typing import Final, Protocol

from replanar.algorithms.canonical.mending import mend
from replanar.algorithms.canonical.mismatches import Mismatches
from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.canonical.zones import Zones
from replanar.events import codes
from replanar.events.base import Event
from replanar.events.codes import NONE
from replanar.events.embedding import Lift, Place

# Mending takes quadratic time, so it is kept to this many corners for each bit of the edge
# count. Only a batch of edits comes near it: one edge has been seen to cause about ten.
_MISMATCHES_PER_BIT: Final = 64


class CurrentEmbedding(Protocol):
    """A live view of the embedding: it changes with each event that is emitted."""

    def rotation(self, vertex: int, /) -> list[int]: ...

    def mirrored(self, edge: int, /) -> int: ...


def move_to(
    rotations: dict[int, list[int]],
    ends: dict[int, tuple[int, int]],
    embedding: CurrentEmbedding,
    emit: Callable[[Event], None],
) -> None:
    """Flips the embedded edges into the given rotations, and then places the others.

    If a batch of edits has moved too much for that, the edges that moved are lifted instead.
    """
    serials = sorted(ends)
    index = {serial: edge for edge, serial in enumerate(serials)}
    goal = Rings()
    for serial in serials:
        goal.add_edge(ends[serial][0], ends[serial][1])
    current = goal.copy()
    is_embedded = [False] * len(serials)
    for vertex, rotation in rotations.items():
        goal.close([goal.dart_at(index[serial], vertex) for serial in rotation])
        darts = [current.dart_at(index[serial], vertex) for serial in embedding.rotation(vertex)]
        if darts:
            current.close(darts)
            for dart in darts:
                is_embedded[codes.edge_of_dart(dart)] = True

    # Without the new edges, the goal embeds the same graph as `current`. They go back in the
    # reverse order, so that each finds the neighbours that it had when it was taken out.
    embedded = [edge for edge, known in enumerate(is_embedded) if known]
    places = [_take_out(edge, goal, serials) for edge, known in enumerate(is_embedded) if not known]
    if current.after != goal.after:
        zones = Zones(current, goal, embedded)
        if len(zones.mismatched) <= _MISMATCHES_PER_BIT * len(serials).bit_length():
            for event in mend(Mismatches(zones, serials)):
                emit(event)
        else:
            mismatched_at = {current.vertex[corner] for corner in zones.mismatched}
            for edge in embedded:
                if zones.mirrored[edge] or not mismatched_at.isdisjoint(current.ends(edge)):
                    serial, at_source, at_target = _take_out(edge, current, serials)
                    emit(Lift(serial, at_source, at_target, embedding.mirrored(serial)))
                    places.append(_take_out(edge, goal, serials))
    for serial, at_source, at_target in reversed(places):
        emit(Place(serial, at_source, at_target, 0))


def _take_out(edge: int, rings: Rings, serials: list[int]) -> tuple[int, int, int]:
    """Returns the serials of the edge and of those that it came after at its two ends."""
    at_source, at_target = rings.remove(codes.dart(edge, 0)), rings.remove(codes.dart(edge, 1))
    return (
        serials[edge],
        NONE if at_source == NONE else serials[codes.edge_of_dart(at_source)],
        NONE if at_target == NONE else serials[codes.edge_of_dart(at_target)],
    )
