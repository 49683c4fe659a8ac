"""Chooses flips that mend k torn corners: O(k) of them, none of which tears a whole corner."""

from typing import Final

from replanar.algorithms.canonical.mismatches import Flip, Seams
from replanar.events.base import Event

# Rounds that take only flips which leave so many of their corners torn. The bound does not need
# them; they keep a poor flip from going before a good one.
_WASTE_BY_ROUND: Final = (0, 0, 1, 2, 0, 3)


def mend(seams: Seams) -> list[Event]:
    """The flips that lead to the goal."""
    events: list[Event | None] = []
    for allowed in _WASTE_BY_ROUND:
        for flag in list(seams.across):
            if flag in seams.across:
                flips = _mending_flips(seams, flag)
                if flips and seams.waste(best := min(flips, key=seams.waste)) <= allowed:
                    events.append(seams.apply(best))
    for flag in list(seams.across):
        while flag in seams.across:
            flips = _mending_flips(seams, flag) or _preparing_flips(seams, flag)
            events.append(seams.apply(min(flips, key=seams.waste)))
    return [event for event in events if event is not None] + seams.mirror_components()


def _mending_flips(seams: Seams, flag: int) -> list[Flip]:
    """The flips that bring the flag and its wanted mate together at once."""
    wanted = seams.wanted[flag]
    if seams.faces_clockwise(flag) == seams.faces_clockwise(wanted):
        return _reflects(seams, seams.corner(flag), seams.corner(wanted))
    if seams.faces_clockwise(wanted):
        flag, wanted = wanted, flag
    start = seams.corner(wanted)
    ends = _corners_up_to(seams, seams.across[wanted], flag)
    return [flip for end in ends for flip in _slides(seams, start, end, flag)]


def _preparing_flips(seams: Seams, flag: int) -> list[Flip]:
    """Flips that bring the wanted mate one level nearer, where no single flip reaches it."""
    wanted = seams.wanted[flag]
    own = seams.corner(wanted)
    ahead = _corners_up_to(seams, seams.across[wanted], flag)
    behind = {id(seams.face(c)): c for c in _corners_up_to(seams, wanted, flag)}

    # A face that comes twice puts the two in different blocks.
    for corner in ahead:
        if seams.face(corner) is seams.face(own):
            return _reflects(seams, own, corner)
    for corner in ahead:
        other = behind.get(id(seams.face(corner)))
        if other is not None:
            cut = [other, corner] if seams.faces_clockwise(wanted) else [corner, other]
            return [[[*cut, own]]]

    # Turn the largest part that ends in the wanted flag; a larger part then ends in it.
    for corner in reversed(ahead):
        flips = _reflects(seams, own, corner)
        if flips:
            return flips
    raise ValueError("the drawing or its goal is not a plane embedding")


def _corners_up_to(seams: Seams, start: int, stop: int) -> list[int]:
    """The torn corners of a vertex, from the flag `start` outwards, as far as the arc of `stop`."""
    corners = [seams.corner(start)]
    while stop not in (seams.mate[start], seams.across[seams.mate[start]]):
        start = seams.across[seams.mate[start]]
        corners.append(seams.corner(start))
    return corners


def _reflects(seams: Seams, start: int, end: int) -> list[Flip]:
    """The reflects of the run between two corners."""
    first, second = seams.face(start), seams.face(end)
    if first is second:
        return [[[start, end]]]
    shared = _shared_vertices([first, second], seams.vertex(start))
    return [[[start, end], [second[v], first[v]]] for v in shared]


def _slides(seams: Seams, start: int, end: int, to: int) -> list[Flip]:
    """The slides that exchange two of the runs between three corners, which are given clockwise."""
    cut = [start, end, to]
    faces = [seams.face(corner) for corner in cut]
    for i in range(3):
        if faces[i - 2] is faces[i - 1]:
            return [[[cut[i - 2], cut[i - 1], cut[i]]]]
    shared = _shared_vertices(faces, seams.vertex(start))
    return [[cut, [faces[1][v], faces[0][v], faces[2][v]]] for v in shared]


def _shared_vertices(faces: list[dict[int, int]], but: int) -> list[int]:
    return [v for v in min(faces, key=len) if v != but and all(v in face for face in faces)]
