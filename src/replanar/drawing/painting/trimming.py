"""Cuts a route down to the line that is seen, from the border of one end to that of the other."""

import math

from replanar.drawing.painting.figures import Figure
from replanar.drawing.routes import Polyline

_MOST_BENDS = 12  # a route with more is a curve
_ON_BORDER = 0.5  # pixels, as files round their numbers
_SHORTEST = 10.0  # a line that shows its arrowhead


def trimmed(route: Polyline, source: Figure, target: Figure) -> Polyline:
    if source.area < target.area:  # a container's end comes first
        return trimmed(route[::-1], target, source)[::-1]
    line = _from_border(route, source, target)
    line = _from_border(line[::-1], target, source)[::-1]
    # Where the two boxes overlap nothing may be left, but an edge must not vanish.
    return line if any(point != line[0] for point in line) else route


def trimmed_loop(route: Polyline, figure: Figure) -> Polyline:
    """A loop that its own box would hide starts from the border instead of the centre."""
    way = max((point - route[0] for point in route), key=abs)
    if not way:
        return route
    if len(route) == 3:  # there and back would look like one line
        aside = 1j * way / abs(way) * min(6, figure.half.real / 2, figure.half.imag / 2)
        route = [route[0] + step for step in (0, aside, way + aside, way - aside, -aside, 0)]
    if max(map(figure.beyond, route)) < _SHORTEST:
        # Straight out of one side, or it would run back into a wide box.
        side = complex(math.copysign(1, way.real)) if abs(way.real) > abs(way.imag) else 0j
        side = side or complex(0, math.copysign(1, way.imag))
        turn = side * min(abs(way), 70) / way
        base = figure.towards(side) - side * min(10, figure.half.real, figure.half.imag)
        route = [base + (point - route[0]) * turn for point in route]
    return trimmed(route, figure, figure)


def _from_border(route: Polyline, own: Figure, other: Figure) -> Polyline:
    for index, point in enumerate(route):
        if own.beyond(point) > _ON_BORDER:
            return [_exit(own, route[index - 1], point), *route[index:]] if index else route
    if own.area <= other.area or own.is_round:
        return route
    # The line joins a container to something inside it.
    for index in range(len(route) - 2, 0, -1):
        if own.beyond(route[index]) > -_ON_BORDER:
            return route[index:]
    if len(route) < 3 or len(route) > _MOST_BENDS + 2:
        return _spoke(own, other, _bulge(route))
    return [_nearest_side(route[1], own, other), *route[1:]]


def _spoke(container: Figure, member: Figure, aside: float) -> Polyline:
    """A straight line to the member, that far to the side of its centre."""
    way = _nearest_side(member.centre, container, member) - member.centre
    shift = 1j * aside * way / abs(way) if way else 0j
    return [member.centre + way + shift, member.centre + shift]


def _bulge(route: Polyline) -> float:
    """What tells a curve from those parallel to it, whichever way they point."""
    chord = route[-1] - route[0]
    return ((route[len(route) // 2] - route[0]) * abs(chord) / chord).imag if chord else 0


def _nearest_side(at: complex, container: Figure, member: Figure) -> complex:
    """The nearest point of the container's border that leaves room for an arrowhead."""
    low, high = container.extent
    feet = [complex(x, at.imag) for x in (low.real, high.real)]
    feet += [complex(at.real, y) for y in (high.imag, low.imag)]
    return min(feet, key=lambda foot: (member.beyond(foot) < _SHORTEST, abs(foot - at)))


def _exit(figure: Figure, inside: complex, outside: complex) -> complex:
    if figure.beyond(inside) >= 0:
        return inside
    start, way = inside - figure.centre, outside - inside
    if figure.is_round:
        near = start * abs(way) / way  # turned so that the line runs to the right
        share = (math.sqrt(figure.half.real**2 - near.imag**2) - near.real) / abs(way)
    else:
        axes = (start.real, way.real, figure.half.real), (start.imag, way.imag, figure.half.imag)
        share = min((math.copysign(half, step) - at) / step for at, step, half in axes if step)
    return inside + way * share
