"""Embeds a part, one heavy path of its SPQR tree at a time (the paper's §6.2 to §6.4).

Every part is embedded with an *open side*: the one of its two outer faces from which an edge can
follow its heavy path down. Every choice is made so that negating the side given to a part mirrors
all of it.
"""

from typing import Final

from replanar.algorithms.canonical.definition.parts import REAL, TwoPolePart
from replanar.algorithms.canonical.definition.rings import HIGH, LOW, Rings
from replanar.algorithms.canonical.definition.skeletons import PARALLEL, SERIES
from replanar.events import codes

# A side of an edge is a bool, so that `not` gives the other one. This is the side whose face comes
# clockwise after the edge at its lower end.
AFTER: Final = True


def embed_part(whole: TwoPolePart, rings: Rings, *, side: bool) -> None:
    """Replaces the part's stand-in, which must be in its rings, by the part."""
    waiting = [(whole, side)]
    while waiting:
        part, side = waiting.pop()
        if part.kind == SERIES:  # a local path, so all of it takes one side, heavy or not
            sides = _embed_series(part.edge, part.children, rings, side=side)
            waiting.extend(zip(part.children, sides, strict=True))
        elif part.kind != REAL:
            waiting.extend(_embed_heavy_path(part, rings, side=side))


def _embed_heavy_path(
    part: TwoPolePart, rings: Rings, *, side: bool
) -> list[tuple[TwoPolePart, bool]]:
    """Embeds the heavy path from `part` down. Returns the parts that hang on it, with sides."""
    light: list[TwoPolePart] = []
    while part.kind != REAL:
        heavy = part.heavy_child()
        children = part.children
        if part.kind == SERIES:
            children = _presplit(part, heavy, rings)
            side = _embed_series(part.edge, children, rings, side=side)[children.index(heavy)]
        elif part.kind == PARALLEL:
            _embed_parallel(part, rings, side=side)
        else:
            side = _embed_rigid(part, heavy.edge, rings, side=side)
        light.extend([child for child in children if child is not heavy])
        part = heavy
    return _with_flip_parities(light, part.edge, rings)


def _with_flip_parities(
    light: list[TwoPolePart], last_heavy: int, rings: Rings
) -> list[tuple[TwoPolePart, bool]]:
    """Gives each light part the side on which, at its lower pole, the lower neighbour lies.

    A mirror negates that, so the part turns over with the heavy path, in the same flip (the
    paper's §6.3). Only the path's own edges count; any other is higher than all of them.
    """
    key: dict[int, int] = {}
    for end in range(2):
        dart = codes.dart(last_heavy, end)
        key[dart] = _sort_key(rings.far_vertex(dart), heavy=True)
        for part in light:
            dart = codes.dart(part.edge, end)
            key[dart] = _sort_key(rings.far_vertex(dart), heavy=False)
    highest = _sort_key(len(rings.vertex), heavy=False)
    sided: list[tuple[TwoPolePart, bool]] = []
    for part in light:
        if part.kind != REAL:
            dart = codes.dart(part.edge, LOW)
            after, before = rings.after[dart], rings.before[dart]
            sided.append((part, key.get(after, highest) < key.get(before, highest)))
    return sided


def _sort_key(far_vertex: int, *, heavy: bool) -> int:
    """Orders the darts of a heavy path at one vertex.

        high bits    low bit
        -----------  ----------------------------
        far vertex   1 for the last heavy edge

    Only that edge can be parallel to another, so one bit breaks every tie.
    """
    return 2 * far_vertex + int(heavy)


def _presplit(series: TwoPolePart, heavy: TwoPolePart, rings: Rings) -> list[TwoPolePart]:
    """The heavy child between the groups before and after it, if any (the paper's §4.4)."""
    index = series.children.index(heavy)
    low, high = rings.ends(series.edge)
    children = [heavy]
    if index > 0:
        children.insert(0, _group(low, series.children[:index], rings))
    if index + 1 < len(series.children):
        children.append(_group(high, series.children[:index:-1], rings))
    return children


def _group(start: int, children: list[TwoPolePart], rings: Rings) -> TwoPolePart:
    """One part for children that lead away from the vertex `start`."""
    if len(children) == 1:
        return children[0]
    end = start
    for child in children:
        end = rings.far_vertex(rings.dart_at(child.edge, end))
    upwards = children[:: 1 if start < end else -1]
    return TwoPolePart(SERIES, rings.add_upward_edge(start, end), upwards)


def _embed_series(
    stand_in: int, children: list[TwoPolePart], rings: Rings, *, side: bool
) -> list[bool]:
    """Returns the side of each child that lies in the given side of the series."""
    darts: list[int] = []
    vertex = rings.vertex[codes.dart(stand_in, LOW)]
    for child in children:
        dart = rings.dart_at(child.edge, vertex)
        if darts:
            rings.join(codes.opposite_dart(darts[-1]), dart)
        darts.append(dart)
        vertex = rings.far_vertex(dart)
    _substitute(codes.dart(stand_in, LOW), darts[0], rings)
    _substitute(codes.dart(stand_in, HIGH), codes.opposite_dart(darts[-1]), rings)
    return [side == _side_after(dart) for dart in darts]


def _embed_parallel(part: TwoPolePart, rings: Rings, *, side: bool) -> None:
    """Puts the heavy branch on the open side: last at one pole, and so first at the other."""
    for end in range(2):
        stand_in = codes.dart(part.edge, end)
        heavy = codes.dart(part.children[0].edge, end)
        others = codes.dart(part.children[1].edge, end)
        rings.join(heavy, others)
        _substitute(stand_in, heavy if side == _side_after(stand_in) else others, rings)


def _embed_rigid(part: TwoPolePart, heavy: int, rings: Rings, *, side: bool) -> bool:
    """Embeds the skeleton with its way down on the open side. Returns the heavy child's side."""
    assert part.skeleton is not None
    rotations = part.skeleton.rotations(rings)
    if rotations is None:
        raise ValueError("a graph that is not planar has no canonical embedding")
    # The stand-in is in the parent's rings, so a new edge takes its place in the skeleton.
    low, high = rings.ends(part.edge)
    outside = rings.add_edge(low, high)
    edges = [outside if edge == part.edge else edge for edge in part.skeleton.edges]
    for vertex, positions in rotations.items():
        rings.close([rings.dart_at(edges[position], vertex) for position in positions])

    outside_side, heavy_side = _way_through(outside, heavy, rings)
    if outside_side == side:  # what comes after the outside comes before the part
        rings.mirror(edges)
        heavy_side = not heavy_side
    for end in range(2):
        _substitute(codes.dart(part.edge, end), rings.remove(codes.dart(outside, end)), rings)
    return heavy_side


def _way_through(first: int, second: int, rings: Rings) -> tuple[bool, bool]:
    """A side of each of two edges of a rigid skeleton: their common face, if they have one.

    The rule treats the two alike, so reversing a heavy path changes nothing.
    """
    for end in range(2):
        start = codes.dart(first, end)
        dart = _next_on_face(start, rings)
        while dart != start:
            if codes.edge_of_dart(dart) == second:
                return _side_after(start), _side_after(dart)
            dart = _next_on_face(dart, rings)
    return _towards_lower_neighbour(first, rings), _towards_lower_neighbour(second, rings)


def _side_after(dart: int) -> bool:
    """The side of the dart's edge whose face comes clockwise after the dart."""
    return codes.end_of_dart(dart) == LOW


def _next_on_face(dart: int, rings: Rings) -> int:
    """The dart at the far vertex that the same face comes after."""
    return rings.before[codes.opposite_dart(dart)]


def _towards_lower_neighbour(edge: int, rings: Rings) -> bool:
    dart = codes.dart(edge, LOW)
    return rings.far_vertex(rings.after[dart]) < rings.far_vertex(rings.before[dart])


def _substitute(stand_in: int, last: int, rings: Rings) -> None:
    """Replaces a dart by a whole other ring, opened after its dart `last`."""
    rings.join(stand_in, last)
    rings.remove(stand_in)
