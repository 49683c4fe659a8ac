"""Tells the polyline that a file had from a new route, which its program must be made to draw.

A reader takes only a connector's waypoints for bends. Where those do not say all of a route, a
writer adds a *mark*, and a reader then gives the line that the program draws, ports included.
"""

from xml.etree.ElementTree import Element

from replanar.formats.common import kept, lines
from replanar.formats.common.lines import Line, Outline

BESIDE = 30  # a label that is no farther from its line suits any route
_MARK = "replanarRoute"


def is_marked(geometry: Element | None) -> bool:
    return geometry is not None and _MARK in geometry.attrib


def mark(geometry: Element, waypoints: Line, line: Line) -> None:
    """Marks the geometry if its waypoints fall short of the line, and else removes the mark."""
    if line and not (waypoints and lines.coincide(waypoints, line[1:-1])):
        geometry.set(_MARK, "1")
    else:
        geometry.attrib.pop(_MARK, None)


def note_line(element: Element, line: Line) -> None:
    """Records what was read for a marked connector."""
    kept.set_memo(element, "line", " ".join(map(repr, line)))


def as_read(element: Element, start: complex | None, waypoints: Line, end: complex | None) -> Line:
    """The polyline that a reader gave, from what the file had."""
    try:
        noted = [complex(word) for word in (kept.memo(element, "line") or "").split()]
    except ValueError:
        noted = []
    return noted or ([start or 0j, *waypoints, end or 0j] if waypoints else [])


def carried_by(old: Line, line: Line, start: complex, end: complex) -> complex | None:
    """How far the old polyline moved as a whole to become `line`; None if that is a new route.

    `start` and `end` are where the ends are now. A line that misses them was left behind.
    """
    if not old or not line:
        return None
    if not lines.in_reach(*old, *line, start, end):
        return 0j if old[1:-1] == line[1:-1] else None
    shift = line[0] - old[0]
    if lines.coincide([point + shift for point in old], line):
        return shift
    is_left_behind = not lines.coincide([line[0], line[-1]], [start, end])
    return 0j if is_left_behind and lines.coincide(old[1:-1], line[1:-1]) else None


def fitted(source: Outline, line: Line, target: Outline) -> Line:
    """A route for ends that may have moved since: a port follows its end, and all else both."""
    first, last = source.centre - line[0], target.centre - line[-1]
    bends = line[1:-1]
    if lines.coincide([first], [last]):
        bends = bends if lines.coincide([first], [0j]) else [bend + first for bend in bends]
    elif line[0] != line[-1]:
        old = source._replace(centre=line[0]), target._replace(centre=line[-1])
        exit, waypoints, entry = lines.parts(old[0], bends, old[1])
        bends = [*([] if exit is None else [exit + first]), *waypoints]
        bends += [] if entry is None else [entry + last]
    return [source.centre, *bends, target.centre]
