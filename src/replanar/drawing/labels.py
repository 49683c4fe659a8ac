"""Puts each label where it hides the least."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from xml.etree.ElementTree import Element

from replanar.drawing.markup import FONT_SIZE, PAPER, Extent, add, shorten, text_width

_CELL = 5  # pixels
_MAX_CELLS_PER_SEGMENT = 200
_LINE_HEIGHT = FONT_SIZE + 2
_COLUMNS = 24
_BREAKS = re.compile(" "), re.compile(r"(?<=[-_/:;,=&|])\w|[(\[]"), re.compile("(?<=[a-z])[A-Z]")
_MARGIN = 10 + 10j  # what lies this near a label could be taken for its owner
_PADDING = 10 + 8j
_SIDES = (1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)


def wrap(label: str) -> list[str]:
    """At most three short lines, broken at a space, or else where an identifier has a joint."""
    lines: list[str] = []
    rest = shorten(label, 3 * _COLUMNS + 1)
    while len(rest) > _COLUMNS and len(lines) < 2:
        breaks = ([m.start() for m in rule.finditer(rest, 8, _COLUMNS + 1)] for rule in _BREAKS)
        at = next(filter(None, breaks), [_COLUMNS])[-1]
        lines.append(rest[:at].rstrip())
        rest = rest[at:].lstrip()
    return [*lines, shorten(rest, _COLUMNS)] if rest else lines


def size_of(lines: list[str]) -> complex:
    return complex(max(map(text_width, lines), default=0), len(lines) * _LINE_HEIGHT)


def box_for(text: str) -> complex:
    """The size of a box that holds the label. Its sides are even, so its corners can be whole."""
    half = size_of(wrap(text) or [""]) / 2 + _PADDING
    return 2 * complex(math.ceil(max(half.real, half.imag)), math.ceil(half.imag))


class Labeller:
    """Keeps a coarse map of what has been drawn, and writes labels in the emptiest spots."""

    def __init__(self) -> None:
        self._cost: Counter[tuple[int, int]] = Counter()
        self.corners: list[complex] = []

    def avoid_line(self, route: Iterable[complex]) -> None:
        self._cost.update(_cells_along(route))

    def avoid_box(self, box: Extent) -> None:
        for cell in _cells(box):
            self._cost[cell] += 4

    def write(
        self,
        parent: Element,
        label: str,
        beside: list[complex],
        gap: float,
        own_line: Iterable[complex] = (),
    ) -> None:
        """Writes the label `gap` away from one of the points, preferring the earlier ones."""
        lines = wrap(label)
        if not lines:
            return
        half = size_of(lines) / 2
        own = Counter(_cells_along(own_line))

        def badness(at: complex) -> int:
            hidden = sum(self._cost.get(cell, 0) for cell in _cells((at - half, at + half)))
            around = _cells((at - half - _MARGIN, at + half + _MARGIN)) if own else ()
            return 2 * hidden + sum(self._cost.get(cell, 0) - own.get(cell, 0) for cell in around)

        least, centre = math.inf, beside[0]
        for point, side in product(beside, _SIDES):
            at = point + gap * side / abs(side)
            at += complex(side.real * half.real, side.imag * half.imag)
            if (cost := badness(at)) < least:
                least, centre = cost, at
            if least == 0:
                break
        self.avoid_box((centre - half, centre + half))
        self.corners += [centre - half, centre + half]
        for row, line in enumerate(lines):
            baseline = centre.imag - half.imag + row * _LINE_HEIGHT + FONT_SIZE - 1
            add(parent, "text", line, x=centre.real, y=baseline)


def label_layer(svg: Element, colour: str, **attributes: str | float) -> Element:
    """A group whose text has a pale rim, to stay readable over a line."""
    return add(
        svg,
        "g",
        None,
        fill=colour,
        stroke=PAPER,
        stroke_width=3,
        stroke_linejoin="round",
        paint_order="stroke",
        text_anchor="middle",
        **attributes,
    )


def _cell(point: complex) -> tuple[int, int]:
    return int(point.real // _CELL), int(point.imag // _CELL)


def _cells_along(route: Iterable[complex]) -> Iterator[tuple[int, int]]:
    for start, end in pairwise(route):
        steps = min(int(abs(end - start) / _CELL) + 1, _MAX_CELLS_PER_SEGMENT)
        yield from (_cell(start + (end - start) * step / steps) for step in range(steps))


def _cells(box: Extent) -> Iterator[tuple[int, int]]:
    (left, top), (right, bottom) = map(_cell, box)
    return product(range(left, right + 1), range(top, bottom + 1))
