"""Draws a two-terminal part, one heavy path of its SPQR tree at a time.

Every part is drawn with an *open side*: the one of its two outer faces from which an edge can
follow its heavy path down. A side of an edge is given as a bool, true for the face that comes
clockwise after the edge at its lower end. Every choice is made so that negating the side given
to a part mirrors all of it.
"""

from replanar.algorithms.canonical.parts import REAL, Part
from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.canonical.skeletons import PARALLEL, SERIES


def draw_part(whole: Part, side: bool, rings: Rings) -> None:
    """Replaces the part's stand-in, which must be in its rings, by the part."""
    waiting = [(whole, side)]
    while waiting:
        part, side = waiting.pop()
        if part.kind == SERIES:
            sides = _draw_series(part.edge, part.children, side, rings)
            waiting.extend(zip(part.children, sides, strict=True))
        elif part.kind != REAL:
            waiting.extend(_draw_spine(part, side, rings))


def _draw_spine(part: Part, side: bool, rings: Rings) -> list[tuple[Part, bool]]:
    """Draws the heavy path from `part` down. Returns the parts that hang on it, with sides."""
    light: list[Part] = []
    while part.kind != REAL:
        heavy = part.heavy_child()
        children = part.children
        if part.kind == SERIES:
            children = _presplit(part, heavy, rings)
            side = _draw_series(part.edge, children, side, rings)[children.index(heavy)]
        elif part.kind == PARALLEL:
            _draw_parallel(part, side, rings)
        else:
            side = _draw_rigid(part, heavy.edge, side, rings)
        light.extend([child for child in children if child is not heavy])
        part = heavy

    # The spine's only parallel edges are the last heavy edge and the one beside it, so that
    # one bit breaks every tie. Edges off the spine come last.
    order = {2 * part.edge + end: 2 * rings.vertex[2 * part.edge + 1 - end] + 1 for end in (0, 1)}
    for child in light:
        for dart in range(2 * child.edge, 2 * child.edge + 2):
            order[dart] = 2 * rings.vertex[dart ^ 1]
    last = 2 * len(rings.vertex)
    return [
        (c, order.get(rings.after[2 * c.edge], last) < order.get(rings.before[2 * c.edge], last))
        for c in light
        if c.kind != REAL
    ]


def _presplit(series: Part, heavy: Part, rings: Rings) -> list[Part]:
    """The heavy child between the segments before and after it, where there are any."""
    index = series.children.index(heavy)
    low, high = rings.ends(series.edge)
    pieces = [heavy]
    if index > 0:
        pieces.insert(0, _segment(low, series.children[:index], rings))
    if index + 1 < len(series.children):
        pieces.append(_segment(high, series.children[:index:-1], rings))
    return pieces


def _segment(start: int, children: list[Part], rings: Rings) -> Part:
    """One part for children that lead away from the vertex `start`."""
    if len(children) == 1:
        return children[0]
    end = start
    for child in children:
        end = rings.vertex[rings.dart(child.edge, end) ^ 1]
    return Part(SERIES, rings.add_upward_edge(start, end), children[:: 1 if start < end else -1])


def _draw_series(stand_in: int, children: list[Part], side: bool, rings: Rings) -> list[bool]:
    """Returns the side of each child that lies in the given side of the series."""
    darts: list[int] = []
    vertex = rings.vertex[2 * stand_in]
    for child in children:
        dart = rings.dart(child.edge, vertex)
        if darts:
            rings.join(darts[-1] ^ 1, dart)
        darts.append(dart)
        vertex = rings.vertex[dart ^ 1]
    _substitute(2 * stand_in, darts[0], rings)
    _substitute(2 * stand_in + 1, darts[-1] ^ 1, rings)
    return [side == (dart & 1 == 0) for dart in darts]


def _draw_parallel(part: Part, side: bool, rings: Rings) -> None:
    """Puts the heavy branch on the open side."""
    heavy, others = 2 * part.children[0].edge, 2 * part.children[1].edge
    rings.join(heavy, others)
    rings.join(heavy + 1, others + 1)
    _substitute(2 * part.edge, heavy if side else others, rings)
    _substitute(2 * part.edge + 1, others + 1 if side else heavy + 1, rings)


def _draw_rigid(part: Part, heavy: int, side: bool, rings: Rings) -> bool:
    """Draws the skeleton with its way down on the open side. Returns the heavy child's side."""
    assert part.skeleton is not None
    rotations = part.skeleton.rotations(rings)
    if rotations is None:
        raise ValueError("a graph that is not planar has no canonical embedding")
    low, high = rings.ends(part.edge)
    outside = rings.add_edge(low, high)
    edges = [outside if edge == part.edge else edge for edge in part.skeleton.edges]
    for vertex, positions in rotations.items():
        rings.close([rings.dart(edges[position], vertex) for position in positions])

    outside_side, heavy_side = _way_through(outside, heavy, rings)
    if outside_side == side:  # what comes after the outside comes before the part
        rings.mirror(edges)
        heavy_side = not heavy_side
    for end in range(2):
        _substitute(2 * part.edge + end, rings.remove(2 * outside + end), rings)
    return heavy_side


def _way_through(first: int, second: int, rings: Rings) -> tuple[bool, bool]:
    """A side of each of two edges of a rigid skeleton: their common face, if they have one.

    The rule treats the two alike, so reversing a heavy path changes nothing.
    """
    for start in range(2 * first, 2 * first + 2):
        dart = rings.before[start ^ 1]
        while dart != start:
            if dart >> 1 == second:
                return start & 1 == 0, dart & 1 == 0
            dart = rings.before[dart ^ 1]
    return _towards_lower_neighbour(first, rings), _towards_lower_neighbour(second, rings)


def _towards_lower_neighbour(edge: int, rings: Rings) -> bool:
    return rings.vertex[rings.after[2 * edge] ^ 1] < rings.vertex[rings.before[2 * edge] ^ 1]


def _substitute(stand_in: int, last: int, rings: Rings) -> None:
    """Replaces a dart by a whole other ring, opened after its dart `last`."""
    rings.join(stand_in, last)
    rings.remove(stand_in)
