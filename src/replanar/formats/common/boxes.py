"""Between centres, which documents store, and the rectangles that diagram editors need."""

import math
from typing import NamedTuple

from replanar.formats.common.values import as_text, is_number, parse_number
from replanar.formats.diagram import Attrs, Diagram

GEOMETRY = ("x", "y", "width", "height")
_DEFAULT_SIZE = 80.0, 40.0


class Box(NamedTuple):
    """A rectangle by its top left corner."""

    x: float
    y: float
    width: float
    height: float

    @classmethod
    def parse(cls, attrib: dict[str, str]) -> "Box":
        """From XML attributes in any case; one that is missing is zero."""
        lowered = {name.lower(): text.strip() for name, text in attrib.items()}
        return cls(*(float(parse_number(lowered.get(name, "")) or 0) for name in GEOMETRY))

    def as_attrs(self) -> Attrs:
        x, y, width, height = self
        return {"x": x + width / 2, "y": y + height / 2, "width": width, "height": height}

    def as_xml(self) -> dict[str, str]:
        return {name: as_text(value) for name, value in self._asdict().items()}


def boxes(diagram: Diagram) -> list[Box]:
    """A rectangle for each vertex. Those without a position are set out in a grid."""
    per_row = math.isqrt(len(diagram.vertices)) + 1
    result = []
    for index, attrs in enumerate(diagram.vertices.values()):
        row, column = divmod(index, per_row)
        defaults = 80.0 + 140 * column, 60.0 + 100 * row, *_DEFAULT_SIZE
        x, y, width, height = (
            float(attrs[name]) if is_number(attrs.get(name)) else default
            for name, default in zip(GEOMETRY, defaults, strict=True)
        )
        result.append(Box(x - width / 2, y - height / 2, width, height))
    return result
