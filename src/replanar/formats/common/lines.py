"""The geometry of a connector: its line, and the outlines of the shapes at its ends."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from replanar.formats.common.bends import centre
from replanar.formats.common.values import is_number
from replanar.formats.diagram import Attrs

Line = list[complex]

_SAME = 0.05  # routes are stored rounded to hundredths
_MARGIN = 0.5  # a port may have been rounded to just outside its box
_FARTHEST = 1e12  # keeps the arithmetic finite


class Outline(NamedTuple):
    centre: complex
    size: complex
    kind: Literal["box", "ellipse", "rhombus"] = "box"
    turn: complex = 1  # its rotation, as a factor

    def holds(self, point: complex, margin: float = _MARGIN) -> bool:
        """Whether the point is in the box, taken as upright."""
        return self.spans_x(point, margin) and self.spans_y(point, margin)

    def spans_x(self, point: complex, margin: float = 0) -> bool:
        return abs(point.real - self.centre.real) <= self.size.real / 2 + margin

    def spans_y(self, point: complex, margin: float = 0) -> bool:
        return abs(point.imag - self.centre.imag) <= self.size.imag / 2 + margin

    def hit(self, start: complex, towards: complex) -> complex | None:
        """Where a ray from outside first meets the outline, if it does."""
        if min(self.size.real, self.size.imag) < _SAME or abs(towards - start) < _SAME:
            return None
        at = self._in_unit_shape(start)
        step = self._in_unit_shape(towards) - at
        share = (_into_circle if self.kind == "ellipse" else _into_square)(at, step)
        return None if share is None or share < 0 else start + share * (towards - start)

    def _in_unit_shape(self, point: complex) -> complex:
        at = 2 * (point - self.centre) / self.turn
        at = complex(at.real / self.size.real, at.imag / self.size.imag)
        return at * (1 + 1j) if self.kind == "rhombus" else at


def outline(vertex: Attrs) -> Outline | None:
    """The box of a vertex that has a position."""
    at = centre(vertex)
    size = (vertex[key] if is_number(vertex.get(key)) else 0 for key in ("width", "height"))
    return None if at is None else Outline(at, complex(*size))


class Parts(NamedTuple):
    """The bends of a line. Without a port, an end aims at its shape's centre."""

    exit: complex | None
    waypoints: Line
    entry: complex | None

    def line(self, source: Outline, target: Outline) -> Line:
        points = source.centre, self.exit, *self.waypoints, self.entry, target.centre
        return [point for point in points if point is not None]

    def is_orthogonal(self, source: Outline, target: Outline) -> bool:
        line = self.line(source, target)
        return is_orthogonal(line[self.exit is not None : len(line) - (self.entry is not None)])

    def on_outlines(self, source: Outline, target: Outline) -> "Parts":
        """The same line, with each port slid along it to where it meets its shape."""
        line, exit, entry = self.line(source, target), self.exit, self.entry
        if exit is not None and (hit := source.hit(line[2], exit)) is not None:
            exit = hit
        if entry is not None and (hit := target.hit(line[-3], entry)) is not None:
            entry = hit
        return Parts(exit, self.waypoints, entry)


def parts(source: Outline, bends: Line, target: Outline) -> Parts:
    """The last of the bends that lie in an end's box is its port, and those before it go."""
    leading = _hidden(bends, source, target)
    trailing = _hidden(bends[::-1], target, source)
    if leading + trailing > len(bends):  # the boxes touch
        leading = min(leading, max(1, len(bends) - trailing))
        trailing = len(bends) - leading
    return Parts(
        bends[leading - 1] if leading else None,
        bends[leading : len(bends) - trailing],
        bends[-trailing] if trailing else None,
    )


def clipped(source: Outline, line: Line, target: Outline) -> Line:
    """With its ports on the outlines, and no bends within."""
    if not in_reach(*line, *source[:2], *target[:2]):
        return line
    return parts(source, line[1:-1], target).on_outlines(source, target).line(source, target)


def _hidden(bends: Line, own: Outline, other: Outline) -> int:
    """How many bends lie in an end's box. A line to a shape within it shows from the border on."""
    if own.holds(other.centre) and own.size.real > other.size.real:
        return int(bool(bends) and own.holds(bends[0]) and not own.holds(bends[0], -_MARGIN))
    return next((n for n, bend in enumerate(bends) if not own.holds(bend)), len(bends))


def simplified(line: Sequence[complex]) -> Line:
    """Without the points at which it goes straight on."""
    found = [line[0]]
    for point, following in pairwise(line[1:]):
        if _distance(point, found[-1], following) > _SAME:
            found.append(point)
    return [*found, line[-1]]


def coincide(a: Sequence[complex], b: Sequence[complex]) -> bool:
    """Whether two lines have the same points, but for rounding."""
    return len(a) == len(b) and all(abs(p - q) <= 2 * _SAME for p, q in zip(a, b, strict=True))


def look_alike(a: Sequence[complex], b: Sequence[complex]) -> bool:
    return coincide(a, b) or coincide(simplified(a), simplified(b))


def is_orthogonal(line: Sequence[complex]) -> bool:
    return all(min(abs((b - a).real), abs((b - a).imag)) <= _SAME for a, b in pairwise(line))


def in_reach(*points: complex) -> bool:
    return all(abs(point.real) + abs(point.imag) < _FARTHEST for point in points)


def _distance(point: complex, start: complex, end: complex) -> float:
    if abs(end - start) < _SAME:
        return abs(point - start)
    share = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(start + share * (end - start) - point)


def _into_circle(at: complex, step: complex) -> float | None:
    seen = -at / step  # the centre, where the ray runs from 0 through 1
    squared = 1 / abs(step) ** 2 - seen.imag**2
    return seen.real - math.sqrt(squared) if squared >= 0 else None


def _into_square(at: complex, step: complex) -> float | None:
    enters, leaves = -math.inf, math.inf
    for place, speed in (at.real, step.real), (at.imag, step.imag):
        if speed:
            first, last = sorted(((-1 - place) / speed, (1 - place) / speed))
            enters, leaves = max(enters, first), min(leaves, last)
        elif abs(place) > 1:
            return None
    return enters if enters <= leaves else None
