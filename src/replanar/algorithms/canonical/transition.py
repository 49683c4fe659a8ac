"""The events that lead from one plane embedding to another."""

from collections.abc import Callable
from typing import Final, Protocol

from replanar.algorithms.canonical.mending import mend
from replanar.algorithms.canonical.mismatches import Seams
from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.canonical.zones import Patches
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place

# Mending takes quadratic time, so it is kept to this many corners for each bit of the edge
# count. Only a batch of edits comes near it: one edge has been seen to tear about ten.
_TORN_PER_BIT: Final = 64


class Drawing(Protocol):
    """A live view of the embedding."""

    def rotation(self, vertex: int, /) -> list[int]: ...

    def mirrored(self, edge: int, /) -> int: ...


def move_to(
    rotations: dict[int, list[int]],
    ends: dict[int, tuple[int, int]],
    drawing: Drawing,
    emit: Callable[[Event], None],
) -> None:
    """Flips the drawn edges into the given rotations, and then places the others.

    If a batch of edits has moved too much for that, the edges that moved are lifted instead.
    """
    serials = sorted(ends)
    index = {serial: edge for edge, serial in enumerate(serials)}
    goal = Rings()
    for serial in serials:
        goal.add_edge(ends[serial][0], ends[serial][1])
    current = goal.copy()
    is_drawn = [False] * len(serials)
    for vertex, rotation in rotations.items():
        goal.close([goal.dart(index[serial], vertex) for serial in rotation])
        darts = [current.dart(index[serial], vertex) for serial in drawing.rotation(vertex)]
        if darts:
            current.close(darts)
            for dart in darts:
                is_drawn[dart >> 1] = True

    drawn = [edge for edge, known in enumerate(is_drawn) if known]
    places = [_take_out(edge, goal, serials) for edge, known in enumerate(is_drawn) if not known]
    if current.after != goal.after:
        patches = Patches(current, goal, drawn)
        if len(patches.torn) <= _TORN_PER_BIT * len(serials).bit_length():
            for event in mend(Seams(patches, serials)):
                emit(event)
        else:
            torn_at = {current.vertex[corner] for corner in patches.torn}
            for edge in drawn:
                if patches.mirrored[edge] or not torn_at.isdisjoint(current.ends(edge)):
                    serial, at_source, at_target = _take_out(edge, current, serials)
                    emit(Lift(serial, at_source, at_target, drawing.mirrored(serial)))
                    places.append(_take_out(edge, goal, serials))
    for serial, at_source, at_target in reversed(places):
        emit(Place(serial, at_source, at_target, 0))


def _take_out(edge: int, rings: Rings, serials: list[int]) -> tuple[int, int, int]:
    """Returns the serials of the edge and of those that it came after at its two ends."""
    at_source, at_target = rings.remove(2 * edge), rings.remove(2 * edge + 1)
    return (
        serials[edge],
        serials[at_source >> 1] if at_source >= 0 else -1,
        serials[at_target >> 1] if at_target >= 0 else -1,
    )
