"""Places the text that is not simply inside its box: titles, names beside shapes, edge labels."""

import math

import numpy as np

from replanar.drawing.geometry import Points, Reals
from replanar.drawing.looks import Look
from replanar.drawing.painting import lettering, lines
from replanar.drawing.painting.clearing import HIDING, Clearing
from replanar.drawing.painting.figures import Figure
from replanar.drawing.painting.lettering import Lettering
from replanar.drawing.routes import Polyline

_AROUND = (1j, 1, -1j, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)
_GAP = 3.0
_FAR_GAPS = 18.0, 40.0
_FAR_DISLIKE = 2 * HIDING  # so a label leaves its line rather than lie on a box or a label
_STEP = 3.0  # between the places along a line, in the finest search
_MOST_STEPS = 600
_MOST_WORK = 3_000_000  # after that, a vast tangle gets only the coarsest search


def beside(clearing: Clearing, text: Lettering, shape: Figure) -> tuple[float, Figure]:
    """Below the shape, or on whichever side is emptier."""
    half = text.half
    centres = [shape.towards(side, -half - _GAP * (1 + 1j)) for side in _AROUND]
    return clearing.best(np.array(centres), half, np.arange(len(centres)) / 20)


def title(
    clearing: Clearing, text: str, look: Look, container: Figure, members: list[Figure]
) -> tuple[Lettering, Figure]:
    """At the top of the container. If its members are there: elsewhere in it, cut, or outside."""
    size = 2 * container.half
    headroom = min(member.extent[0].imag for member in members) - container.extent[0].imag
    band = complex(size.real, headroom)
    lanes = [member for member in members if member.half.real > 0.75 * container.half.real]
    if any(lane.extent[0].imag - container.extent[0].imag < _GAP for lane in lanes):
        # A pool that its lanes fill to the top has its title up the left side.
        left = container.extent[0].real
        margin = min(member.extent[0].real for member in members) - left
        if upward := lettering.turned(text, complex(margin, size.imag), look):
            return upward, Figure(complex(left + margin / 2, container.centre.imag), upward.half)
    top = [complex(x, -1) for x in dict.fromkeys([look.side.real, -1, 0, 1])]
    top += [complex(x, -1) for x in (-0.75, 0.75, -0.5, 0.5, -0.25, 0.25)]
    elsewhere = [0j, -1 + 0j, 1 + 0j, 1j, -1 + 1j, 1 + 1j]
    full = lettering.whole(text, size, look)
    if look.is_text:
        full, top = full or lettering.unconfined(text, size, look), [look.side, *top]
    options = [
        (0.0, full, top),
        (0.1, lettering.whole(text, band, look), top),
        (1.2, full, elsewhere),
        (1.4, lettering.shortened(text, band, look), top),
    ]
    outside = lettering.outside(text)
    least, place = beside(clearing, outside, container)
    least, chosen = least + 2.5, outside
    for dislike, option, sides in options:
        if option and dislike < least:
            centres = np.array([option.within(container, side) for side in sides])
            cost, found = clearing.best(centres, option.half, np.arange(len(sides)) / 50)
            if cost + dislike < least:
                least, chosen, place = cost + dislike, option, found
    return chosen, place


def on_lines(
    clearing: Clearing, routes: list[Polyline], halves: dict[int, complex]
) -> dict[int, Figure]:
    """A place for a label of each size, by the number of its route."""
    places = {}
    # The shortest lines have the least choice.
    for number in sorted(halves, key=lambda number: lines.length(routes[number])):
        places[number] = _on_line(clearing, routes[number], number, halves[number])
        clearing.take(places[number])
    return places


def _on_line(clearing: Clearing, route: Polyline, number: int, half: complex) -> Figure:
    finest = min(int(lines.length(route) / _STEP), _MOST_STEPS)
    # Each search is made only if the best place so far costs at least its first number.
    searches = [(0.0, 5, _GAP), (0.2, 25, _GAP), (HIDING, finest + 1, _GAP)]
    searches += [(_FAR_DISLIKE, 5, gap) for gap in _FAR_GAPS]
    least, place = math.inf, Figure(route[0], half)
    for too_costly, count, gap in searches:
        if least >= too_costly:
            centres, dislikes = _along(route, half, count, gap)
            dislikes += _FAR_DISLIKE if gap > _GAP else 0
            cost, found = clearing.best(centres, half, dislikes, number)
            if cost < least:
                least, place = cost, found
        if clearing.work > _MOST_WORK:
            break
    return place


def _along(route: Polyline, half: complex, count: int, gap: float) -> tuple[Points, Reals]:
    """Places on either side of the route and on it, and how far each is from the middle."""
    points = np.array(route)
    ways = np.diff(points)
    reached = np.concatenate([[0], np.cumsum(np.abs(ways))])
    shares = np.arange(1, count + 1) / (count + 1)
    distances = shares * reached[-1]
    on = np.interp(distances, reached, points)
    way = ways[np.minimum(np.searchsorted(reached, distances, "right"), len(ways)) - 1]
    normal = np.exp(1j * np.angle(way)) * -1j
    aside = normal * (np.abs(normal.real) * half.real + np.abs(normal.imag) * half.imag + gap)
    return np.concatenate([on + aside, on - aside, on]), np.tile(0.4 * np.abs(shares - 0.5), 3)
