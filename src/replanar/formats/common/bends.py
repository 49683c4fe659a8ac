"""Between the bends that files list and `polyline`, which runs from centre to centre."""

import cmath
from collections.abc import Sequence

from replanar.formats.common.values import is_number
from replanar.formats.diagram import Attrs

_NEAR = 0.011  # stored layouts are rounded to hundredths


def centre(attrs: Attrs) -> complex | None:
    """Where a vertex is, if it has a position."""
    x, y = attrs.get("x"), attrs.get("y")
    return complex(x, y) if is_number(x) and is_number(y) else None


def polyline(source: Attrs, bends: Sequence[complex], target: Attrs) -> Attrs:
    """The attribute for an edge between these vertices; none without bends or positions."""
    start, end = centre(source), centre(target)
    if not bends or start is None or end is None:
        return {}
    return as_attrs([start, *bends, end])


def as_attrs(line: Sequence[complex]) -> Attrs:
    if not all(map(cmath.isfinite, line)):
        return {}
    return {"polyline": [c for point in line for c in (point.real, point.imag)]}


def points(attrs: Attrs) -> list[complex]:
    """An edge's polyline with its two ends, or nothing. Two points say that it is straight."""
    line = attrs.get("polyline")
    if not isinstance(line, list | tuple) or len(line) < 4 or len(line) % 2:
        return []
    return list(map(complex, line[::2], line[1::2])) if all(map(is_number, line)) else []


def drift(source: Attrs, attrs: Attrs, target: Attrs) -> complex | None:
    """How far both ends have moved since the polyline was stored; None unless they moved alike."""
    line, start, end = points(attrs), centre(source), centre(target)
    if not line or start is None or end is None:
        return None
    shift = start - line[0]
    if _length(end - line[-1] - shift) > 2 * _NEAR:
        return None
    return shift if _length(shift) > _NEAR else 0j


def bends(source: Attrs, attrs: Attrs, target: Attrs) -> list[complex]:
    """The bends of an edge. They follow two ends that moved alike, as those of a pasted copy do."""
    shift = drift(source, attrs, target) or 0j
    return [point + shift for point in points(attrs)[1:-1]]


def _length(step: complex) -> float:
    return abs(step.real) + abs(step.imag)  # abs() of a huge complex number raises
