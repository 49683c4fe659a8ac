"""The line that draw.io draws for a connector. To most edge styles, waypoints are only hints."""

from itertools import pairwise

from replanar.formats.common.lines import Line, Outline, Parts, in_reach, simplified
from replanar.formats.drawio import orthogonal
from replanar.formats.drawio.orthogonal import End, gap, midway
from replanar.formats.drawio.shapes import Shape
from replanar.formats.drawio.styles import Style

ORTHOGONAL = "orthogonalEdgeStyle"
_ELBOWS = "elbowEdgeStyle", "sideToSideEdgeStyle", "topToBottomEdgeStyle"
_CURVE_STEPS = 4


def drawn_line(style: str, source: Shape, waypoints: Line, target: Shape) -> Line:
    """From centre to centre, with ports as bends. A loop has the same shape for both ends."""
    if not in_reach(*waypoints, *source.outline[:2], *target.outline[:2]):
        return [source.outline.centre, *waypoints, target.outline.centre]
    entries = Style(style)
    a, b = End.of(source, entries, is_source=True), End.of(target, entries, is_source=False)
    has_port = a.port is not None or b.port is not None
    exit, entry = a.port, b.port
    if (
        source is target
        and len(waypoints) < 2
        and not (has_port and entries.number("orthogonalLoop"))
    ):
        bends = waypoints if None not in (exit, entry) else _loop(a.box, waypoints, entries)
    else:
        corners = _corners(entries, a, waypoints, b)
        bends = waypoints if corners is None else corners
        if entry is None and (corners is not None or target.is_met_square):
            entry = _square_on(target, (a.start, *bends)[-1])
        if exit is None and (corners is not None or source.is_met_square):
            exit = _square_on(source, (*bends, b.start if entry is None else entry)[0])
    if entries.number("curved") == 1 and bends:
        first = a.box.hit(bends[0], a.start) if exit is None else exit
        last = b.box.hit(bends[-1], b.start) if entry is None else entry
        if first is not None and last is not None:
            exit, bends, entry = first, _curve([first, *bends, last]), last
    return Parts(exit, bends, entry).line(a.box, b.box)


def _corners(style: Style, a: End, hints: Line, b: End) -> Line | None:
    """None if the style joins the waypoints as they are."""
    name = None if style.number("noEdgeStyle") else style.get("edgeStyle")
    if name in _ELBOWS:
        is_upright = name == _ELBOWS[2] or (name == _ELBOWS[0] and _is_upright(style, a, hints, b))
        return _elbow(a.extent, hints, b.extent, 1j if is_upright else 1)
    if name == "entityRelationEdgeStyle":
        return _entity_relation(a.extent, b.extent, style.number("segment", 30))
    if name == ORTHOGONAL and not hints:
        is_cramped = None not in (a.port, b.port) and abs(a.start - b.start) < a.stub + b.stub
        if not is_cramped:
            return _outside(a, orthogonal.corners(a, b), b)
    return _segments(a, hints, b) if name in (ORTHOGONAL, "segmentEdgeStyle") else None


def _square_on(shape: Shape, bend: complex) -> complex | None:
    """Where a level or upright line from the bend meets the shape, unless it aims at the centre."""
    box = shape.outline
    if shape.draws_to_centre or box.turn != 1 or box.spans_x(bend) == box.spans_y(bend):
        return None
    x, y = (bend.real, box.centre.imag) if box.spans_x(bend) else (box.centre.real, bend.imag)
    return box.hit(bend, complex(x, y)) if abs(complex(x, y) - box.centre) > 0.01 else None


def _segments(a: End, hints: Line, b: End) -> Line:
    """Level and upright pieces by turns. Two meet at the first hint; each other adds one."""
    if not hints:
        return _outside(a, [complex(b.start.real, a.start.imag)], b)
    is_level, is_plumb = _in_line(a, hints[0])
    if is_level == is_plumb:  # then the last piece decides
        if is_level and a.port is not None and len(hints) > 1:
            hints = hints[1:]
        ends_level, ends_plumb = _in_line(b, hints[-1])
        is_level = (ends_plumb if len(hints) % 2 else ends_level) or not (ends_level or ends_plumb)
    found = [] if _in_line(a, hints[0])[not is_level] else [_onto(a.start, hints[0], is_level)]
    at = hints[0]
    for hint in hints:
        is_level = not is_level
        found.append(at := _onto(at, hint, is_level))
    if not _in_line(b, hints[-1])[not is_level]:
        found.append(_onto(b.start, at, is_level))
    return _outside(a, found, b)


def _in_line(end: End, hint: complex) -> tuple[bool, bool]:
    """Whether a level piece through the hint meets the end, and whether an upright one does."""
    margin = 0 if end.port is None else 0.99
    return end.extent.spans_y(hint, margin), end.extent.spans_x(hint, margin)


def _onto(point: complex, hint: complex, is_level: bool) -> complex:
    """The nearest point on the level or upright line through the hint."""
    return complex(point.real, hint.imag) if is_level else complex(hint.real, point.imag)


def _outside(a: End, corners: Line, b: End) -> Line:
    """An end without a port swallows the corners in its box."""
    while corners and a.extent.holds(corners[0], 0):
        corners = corners[1:]
    while corners and b.extent.holds(corners[-1], 0):
        corners = corners[:-1]
    return corners


def _is_upright(style: Style, a: End, hints: Line, b: End) -> bool:
    """Whether an elbow leaves by the top or the bottom."""
    if hints:
        must_rise, must_not = (_is_beyond(hints[0], a.box, b.box, axis) for axis in (1j, 1))
    else:
        must_rise = gap(a.box, b.box, 1) == 0
        must_not = not must_rise and gap(a.box, b.box, 1j) == 0
    return not must_not and (must_rise or style.get("elbow") == "vertical")


def _is_beyond(point: complex, a: Outline, b: Outline, axis: complex) -> bool:
    offsets = [
        ((box.centre + s * box.size / 2 - point) / axis).real for box in (a, b) for s in (1, -1)
    ]
    return min(offsets) > 0 or max(offsets) < 0


def _elbow(a: Outline, hints: Line, b: Outline, axis: complex) -> Line:
    """Along the axis, across it at the hint or halfway, and along it again."""
    hint = hints[0] / axis if hints else None
    along = (midway(a, b, axis) + 0.5) // 1 if hint is None else hint.real
    spans = Outline.spans_y if axis == 1 else Outline.spans_x
    asides = [
        ((hints[0] if hints and spans(box, hints[0]) else box.centre) / axis).imag for box in (a, b)
    ]

    halfway = midway(a, b, axis * 1j)

    def in_the_open(asides: list[float]) -> Line:
        points = (complex(along, aside) * axis for aside in asides)
        return [point for point in points if not a.holds(point, 0) and not b.holds(point, 0)]

    return in_the_open(asides) or in_the_open([halfway if hint is None else hint.imag])


def _entity_relation(a: Outline, b: Outline, stub: float) -> Line:
    """A stub out of the side of each end. Ends above each other both use the right side."""
    are_apart = gap(a, b, 1) > 0
    first, last = (
        own.centre + (own.size.real / 2 + stub) * (-1 if is_left else 1)
        for own, other in ((a, b), (b, a))
        for is_left in [are_apart and other.centre.real < own.centre.real]
    )
    if not are_apart:
        return [complex(max(first.real, last.real), at.imag) for at in (first, last)]
    if gap(a, b, 1) > 2 * stub:
        return [first, last]
    middle = (first + last).imag / 2
    return [first, complex(first.real, middle), complex(last.real, middle), last]


def _loop(box: Outline, hints: Line, style: Style) -> Line:
    """Two bends beside the shape, as far out as the hint."""
    half = style.number("segment", 10)
    if not hints or box.holds(hints[0], 0):
        side = {"north": -1j, "south": 1j, "east": -1}.get(style.get("direction", ""), 1)
        middle = box.centre + side * (abs((box.size / side).real) / 2 + 2 * half)
        spread = half * (1 if side.imag else 1j)
    elif box.spans_x(hints[0]):
        middle = complex(box.centre.real, hints[0].imag)
        spread = max(abs(hints[0].real - box.centre.real), half)
    else:
        middle = complex(hints[0].real, box.centre.imag)
        spread = 1j * max(abs(hints[0].imag - box.centre.imag), half)
    return [middle - spread, middle + spread]


def _curve(line: Line) -> Line:
    """Points on the parabolas that round each bend, from the middle of one piece to the next."""
    joints = [line[0], *((a + b) / 2 for a, b in pairwise(line[1:-1])), line[-1]]
    times = [step / _CURVE_STEPS for step in range(1, _CURVE_STEPS + 1)]
    samples = [
        (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
        for (start, end), bend in zip(pairwise(joints), line[1:-1], strict=True)
        for t in times
    ]
    return simplified([line[0], *samples])[1:-1]
