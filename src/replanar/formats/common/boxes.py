"""Between centres, which documents store, and the rectangles that diagram editors need."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from replanar import Id
from replanar.formats.common.bends import centre
from replanar.formats.common.values import is_number, parse_number
from replanar.formats.diagram import Attrs

GEOMETRY = ("x", "y", "width", "height")
_GAP = 60.0  # between the boxes of a grid
_PADDING, _TITLE = 20.0, 40.0  # around the members of a group, and above them


class Box(NamedTuple):
    """A rectangle by its top left corner."""

    x: float = 0.0
    y: float = 0.0
    width: float = 0.0
    height: float = 0.0

    @classmethod
    def parse(cls, attrib: dict[str, str]) -> "Box":
        """From XML attributes in any case; one that is missing is zero."""
        lowered = {name.lower(): text.strip() for name, text in attrib.items()}
        return cls(*(float(parse_number(lowered.get(name, "")) or 0) for name in GEOMETRY))

    @property
    def corner(self) -> complex:
        return complex(self.x, self.y)

    @property
    def centre(self) -> complex:
        return complex(self.x + self.width / 2, self.y + self.height / 2)

    def moved(self, by: complex) -> "Box":
        return Box(self.x + by.real, self.y + by.imag, self.width, self.height)

    def as_attrs(self) -> Attrs:
        x, y, width, height = self
        return {"x": x + width / 2, "y": y + height / 2, "width": width, "height": height}

    def updated(self, attrs: Attrs) -> "Box":
        """With each part of the centre and the size that `attrs` has as a number."""
        x, y, width, height = (
            float(attrs[name]) if is_number(attrs.get(name)) else own
            for name, own in self.as_attrs().items()
        )
        return Box(x - width / 2, y - height / 2, width, height)

    def write(self, element: Element) -> bool:
        """Sets the XML attributes that say something else. Returns whether there were any."""
        names = {name.lower(): name for name in element.attrib}
        found = zip(GEOMETRY, self, Box.parse(element.attrib), strict=True)
        changed = {names.get(n, n): spelled(new) for n, new, old in found if not near(new, old)}
        element.attrib |= changed
        if changed and "as" in element.attrib:  # draw.io has it last
            element.set("as", element.attrib.pop("as"))
        return bool(changed)


def near(a: complex, b: complex) -> bool:
    """Whether two numbers differ by no more than converting them back and forth can explain."""
    parts = (a.real, b.real), (a.imag, b.imag)
    return all(x == y or math.isclose(x, y, rel_tol=1e-12, abs_tol=1e-7) for x, y in parts)


def all_near(a: list[complex], b: list[complex]) -> bool:
    return len(a) == len(b) and all(map(near, a, b))


def spelled(number: float) -> str:
    """A coordinate without the noise of arithmetic."""
    if not math.isfinite(number):
        return "0"
    rounded = round(number, 6) + 0.0
    return repr(rounded if abs(rounded - number) < 1e-10 else number).removesuffix(".0")


_SHAPE = Box(width=80.0, height=40.0)


def boxes(
    vertices: Mapping[Id, Attrs], parents: Mapping[Id, Id], size: Box = _SHAPE
) -> dict[Id, Box]:
    """A rectangle for each vertex.

    Those without a position go in a grid below their siblings if their group has room there.
    A group without one goes round its members.
    """
    members: dict[Id | None, list[Id]] = defaultdict(list)
    for vertex in vertices:
        members[parents.get(vertex)].append(vertex)
    found: dict[Id, Box] = {}

    def move(vertex: Id, by: complex) -> None:
        found[vertex] = found[vertex].moved(by)
        for member in members.get(vertex, ()):
            move(member, by)

    def place(vertex: Id) -> bool:
        """Returns whether the vertex or one inside it has a position, so that it must stay."""
        attrs, inside = vertices[vertex], members.get(vertex, [])
        found[vertex] = box = size.updated(attrs)
        is_fixed = centre(attrs) is not None
        if inside:
            floor = box.y + box.height if is_fixed and "height" in attrs else math.inf
            has_fixed = arrange(inside, box.corner + complex(_PADDING, _TITLE), floor)
            hull = _hull([found[member] for member in inside])
            width, height = hull.width + 2 * _PADDING, hull.height + _PADDING + _TITLE
            found[vertex] = Box(hull.x - _PADDING, hull.y - _TITLE, width, height).updated(attrs)
            return is_fixed or has_fixed
        return is_fixed

    def arrange(siblings: list[Id], start: complex, floor: float) -> bool:
        fixed = {vertex: found[vertex] for vertex in siblings if place(vertex)}
        free = [vertex for vertex in siblings if vertex not in fixed]
        if fixed and free:
            hull = _hull(list(fixed.values()))
            if (top := hull.y + hull.height + _GAP) + found[free[0]].height <= floor:
                start = complex(hull.x, top)
        per_row = math.isqrt(len(free)) + 1
        for row in (free[first : first + per_row] for first in range(0, len(free), per_row)):
            corner = start
            for vertex in row:
                move(vertex, corner - found[vertex].corner)
                corner += found[vertex].width + _GAP
            start += complex(0, max(found[vertex].height for vertex in row) + _GAP)
        return bool(fixed)

    arrange(members[None], complex(40, 40), math.inf)
    return found


def _hull(inside: list[Box]) -> Box:
    x, y = min(box.x for box in inside), min(box.y for box in inside)
    right = max(box.x + box.width for box in inside)
    return Box(x, y, right - x, max(box.y + box.height for box in inside) - y)
