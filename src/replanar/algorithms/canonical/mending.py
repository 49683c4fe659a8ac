"""Chooses flips that mend k mismatched corners: O(k) of them, none through a matched corner.

The paper's §2 defines the flips, and bounds the distance between two canonical embeddings. This
way of finding the flips is not the paper's.
"""

from typing import Final

from replanar.algorithms.canonical.mismatches import FlipCorners, Mismatches
from replanar.events.base import Event

# Rounds that take only flips which leave at most so many of their corners mismatched. The bound
# does not need them; they keep a poor flip from going before a good one.
_MOST_LEFT_BY_ROUND: Final = (0, 0, 1, 2, 0, 3)


def mend(mismatches: Mismatches) -> list[Event]:
    """The flips that lead to the goal."""
    events: list[Event | None] = []
    unmended = mismatches.around  # a flank leaves it when its corner is mended
    for allowed in _MOST_LEFT_BY_ROUND:
        for flank in list(unmended):
            if flank in unmended:
                flips = _mending_flips(mismatches, flank)
                if flips:
                    best = min(flips, key=mismatches.left_by)
                    if mismatches.left_by(best) <= allowed:
                        events.append(mismatches.apply(best))
    for flank in list(unmended):
        while flank in unmended:
            flips = _mending_flips(mismatches, flank) or _preparing_flips(mismatches, flank)
            events.append(mismatches.apply(min(flips, key=mismatches.left_by)))
    return [event for event in events if event is not None] + mismatches.mirror_components()


def _mending_flips(mismatches: Mismatches, flank: int) -> list[FlipCorners]:
    """The flips that bring the flank and its wanted mate together at once.

    Mates face opposite ways. So two that face alike need a reflect, and the others a slide.
    """
    wanted = mismatches.wanted[flank]
    if mismatches.faces_clockwise(flank) == mismatches.faces_clockwise(wanted):
        return _reflects(mismatches, mismatches.corner(flank), mismatches.corner(wanted))
    if mismatches.faces_clockwise(wanted):
        flank, wanted = wanted, flank
    start = mismatches.corner(wanted)
    ends = _corners_up_to(mismatches, mismatches.around[wanted], flank)
    return [flip for end in ends for flip in _slides(mismatches, start, end, flank)]


def _preparing_flips(mismatches: Mismatches, flank: int) -> list[FlipCorners]:
    """Flips that bring the wanted mate one tree node nearer, where no single flip reaches it."""
    wanted = mismatches.wanted[flank]
    own = mismatches.corner(wanted)
    ahead = _corners_up_to(mismatches, mismatches.around[wanted], flank)
    behind = {id(mismatches.face(c)): c for c in _corners_up_to(mismatches, wanted, flank)}

    # A face that comes twice puts the two in different blocks.
    for corner in ahead:
        if mismatches.face(corner) is mismatches.face(own):
            return _reflects(mismatches, own, corner)
    for corner in ahead:
        other = behind.get(id(mismatches.face(corner)))
        if other is not None:
            corners = [other, corner] if mismatches.faces_clockwise(wanted) else [corner, other]
            return [[[*corners, own]]]

    # Turn the largest part that ends in the wanted flank; a larger part then ends in it.
    for corner in reversed(ahead):
        flips = _reflects(mismatches, own, corner)
        if flips:
            return flips
    raise ValueError("the embedding or its goal is not plane")


def _corners_up_to(mismatches: Mismatches, start: int, stop: int) -> list[int]:
    """The mismatched corners of a vertex, going the way that the flank `start` faces.

    The first is its own, and the last comes just before the run that holds the flank `stop`.
    """
    corners = [mismatches.corner(start)]
    while stop not in (mismatches.mate[start], mismatches.around[mismatches.mate[start]]):
        start = mismatches.around[mismatches.mate[start]]
        corners.append(mismatches.corner(start))
    return corners


def _reflects(mismatches: Mismatches, start: int, end: int) -> list[FlipCorners]:
    """The reflects of the run between two corners.

    If the corners share a face, their vertex alone cuts the run off. Otherwise it does so together
    with any other vertex that lies on both faces.
    """
    first, second = mismatches.face(start), mismatches.face(end)
    if first is second:
        return [[[start, end]]]
    shared = _shared_vertices([first, second], mismatches.vertex(start))
    return [[[start, end], [second[v], first[v]]] for v in shared]


def _slides(mismatches: Mismatches, start: int, end: int, to: int) -> list[FlipCorners]:
    """The slides that exchange two of the runs between three corners, which are given clockwise.

    As for a reflect, two of the corners must share a face, or all three faces a second vertex.
    """
    corners = [start, end, to]
    faces = [mismatches.face(corner) for corner in corners]
    for i in range(3):
        if faces[i - 2] is faces[i - 1]:
            return [[[corners[i - 2], corners[i - 1], corners[i]]]]
    shared = _shared_vertices(faces, mismatches.vertex(start))
    return [[corners, [faces[1][v], faces[0][v], faces[2][v]]] for v in shared]


def _shared_vertices(faces: list[dict[int, int]], but: int) -> list[int]:
    return [v for v in min(faces, key=len) if v != but and all(v in face for face in faces)]
