"""The corners that draw.io gives an orthogonal connector without waypoints, nearly always."""

import math
from itertools import pairwise
from typing import NamedTuple

from replanar.formats.common.lines import Line, Outline, simplified
from replanar.formats.drawio.shapes import Shape
from replanar.formats.drawio.styles import Style

_SIDES = {"north": -1j, "south": 1j, "west": -1 + 0j, "east": 1 + 0j}


class End(NamedTuple):
    """One end of a connector."""

    box: Outline
    port: complex | None
    stub: float  # how far the line runs straight out of the box
    sides: list[complex]  # that it may leave by, as directions

    @classmethod
    def of(cls, shape: Shape, connector: Style, *, is_source: bool) -> "End":
        role, port, arrow = ("source", "exit", "start") if is_source else ("target", "entry", "end")
        key = f"{role}JettySize" if f"{role}JettySize" in connector else "jettySize"
        stub = connector.number(key, 10)
        if connector.get(key) == "auto":
            has_arrow = connector.get(f"{arrow}Arrow", "none" if is_source else "") != "none"
            stub = 10 + 10 * max(1, math.ceil(has_arrow * connector.number(f"{arrow}Size") / 10))
        allowed = shape.style.get("portConstraint", connector.get(f"{role}PortConstraint", ""))
        sides = [side for name, side in _SIDES.items() if name in allowed] or [*_SIDES.values()]
        return cls(shape.outline, shape.port(connector, port), stub, sides)

    @property
    def start(self) -> complex:
        return self.box.centre if self.port is None else self.port

    @property
    def extent(self) -> Outline:
        """The box, or else the port, which is all that most styles then look at."""
        return self.box if self.port is None else Outline(self.port, 0j)


def corners(source: End, target: End) -> Line:
    """Of the few ways between the two stubs, the simplest that keeps out of both boxes."""
    source, target = (end._replace(box=_upright(end.box)) for end in (source, target))
    leaving, entering = _sides(source, target)
    a, b = _stub_end(source, leaving), _stub_end(target, entering)
    room = ((b - a) / leaving).real + source.stub + target.stub
    if leaving == -entering and room > 0:  # they face each other
        out = max(room + source.stub - target.stub, 2 * source.stub) / 2
        turn = a + leaving * ((out if out < room else room / 2) - source.stub)
        across = leaving * 1j * ((b - a) / leaving).imag
        return [turn, turn + across] if across else []
    xs, ys = (_lanes(source, target, axis) for axis in (1, 1j))
    ways = [(complex(x, a.imag), complex(x, b.imag)) for x in (*xs, a.real, b.real)]
    ways += [(complex(a.real, y), complex(b.real, y)) for y in ys]
    if leaving.imag:  # among equals, the one that first goes straight on
        ways = ways[-len(ys) :] + ways[: -len(ys)]

    def cost(line: Line) -> tuple[int, int, int, int]:
        steps = [q - p for p, q in pairwise(line) if p != q]
        reversals = sum((p * q.conjugate()).real < -1e-6 for p, q in pairwise(steps))
        cuts = sum(
            _cuts(end.box, *piece) for end in (source, target) for piece in pairwise(line[1:-1])
        )
        return reversals, cuts, len(simplified(line)), round(sum(map(abs, steps)))

    best = min(([source.start, a, *way, b, target.start] for way in ways), key=cost)
    return simplified(best)[1:-1]


def gap(a: Outline, b: Outline, axis: complex) -> float:
    """The room between two boxes along an axis; negative if they overlap on it."""
    return abs(((a.centre - b.centre) / axis).real) - _reach(a, axis) - _reach(b, axis)


def midway(a: Outline, b: Outline, axis: complex) -> float:
    """The middle of that room, or of the overlap."""
    low = max((box.centre / axis).real - _reach(box, axis) for box in (a, b))
    high = min((box.centre / axis).real + _reach(box, axis) for box in (a, b))
    return (low + high) / 2


def _sides(source: End, target: End) -> tuple[complex, complex]:
    """Sideways out and upright in if there is room for both, else across the gap that there is."""
    way = target.box.centre - source.box.centre
    across, down = 1 + 0j if way.real > 0 else -1 + 0j, 1j if way.imag > 0 else -1j
    is_beside, is_above = (gap(source.box, target.box, axis) > 0 for axis in (1, 1j))
    if is_beside and is_above and (across not in source.sides or -down not in target.sides):
        return _side(source, [down, across]), _side(target, [-across, -down])
    leaving = [across, down] if is_beside else [down, across]
    entering = [-across, -down] if is_beside and not is_above else [-down, -across]
    return _side(source, leaving), _side(target, entering)


def _side(end: End, wanted: list[complex]) -> complex:
    if end.port is not None:
        for side in _SIDES.values():
            if abs(((end.port - end.box.centre) / side).real - _reach(end.box, side)) <= 1:
                return side
    return next((side for side in wanted if side in end.sides), end.sides[0])


def _stub_end(end: End, side: complex) -> complex:
    aside = ((end.start - end.box.centre) / side).imag
    return end.box.centre + side * complex(_reach(end.box, side) + end.stub, aside)


def _lanes(source: End, target: End, axis: complex) -> list[float]:
    """Where on an axis a line may pass: between the boxes, or round either."""
    ends = sorted((source, target), key=lambda end: (end.box.centre / axis).real)
    middle = midway(source.box, target.box, axis) + (ends[0].stub - ends[1].stub) / 2
    return [middle] * (gap(source.box, target.box, axis) > 0) + [
        (end.box.centre / axis).real + sign * (_reach(end.box, axis) + end.stub)
        for end in ends
        for sign in (-1, 1)
    ]


def _reach(box: Outline, side: complex) -> float:
    return abs((box.size / side).real) / 2


def _cuts(box: Outline, start: complex, end: complex) -> bool:
    step = end - start
    piece = Outline((start + end) / 2, complex(abs(step.real), abs(step.imag)))
    return gap(box, piece, 1) < 0 and gap(box, piece, 1j) < 0


def _upright(box: Outline) -> Outline:
    cos, sin = abs(box.turn.real), abs(box.turn.imag)
    return Outline(box.centre, cos * box.size + sin * complex(box.size.imag, box.size.real))
