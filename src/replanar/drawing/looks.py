"""How a vertex that has a size is shown."""

import re
from typing import Self

from attrs import frozen

from replanar import Id
from replanar.drawing import attributes
from replanar.drawing.markup import FONT_SIZE

_SIDES = {"left": -1, "right": 1, "top": -1, "bottom": 1}
_FONT_SIZE = re.compile(r"[1-9][0-9]?(\.[0-9]+)?")
_CANVAS_ID = re.compile("[0-9a-f]{16}")


@frozen
class Look:
    is_blank: bool = False
    is_text: bool = False
    is_collapsed: bool = False
    side: complex = 0j  # where in its box the label goes: -1 - 1j is the top left
    beyond: complex = 0j  # the side of its box on which the label goes, if it is outside
    font_size: float = FONT_SIZE
    stand_in: str = ""  # the text of a container that is drawn apart from its members

    @classmethod
    def of(cls, vertex: Id, attrs: attributes.Attrs) -> Self:
        entries = str(attrs.get("drawio_style", "")).split(";")
        style = dict(entry.split("=", 1) for entry in entries if "=" in entry)
        side = complex(*(_SIDES.get(style.get(key, ""), 0) for key in ("align", "verticalAlign")))
        # For a label outside its shape, these say which side of the label touches the shape.
        keys = "labelPosition", "verticalLabelPosition"
        beyond = complex(*(_SIDES.get(style.get(key, ""), 0) for key in keys))
        font_size = _FONT_SIZE.fullmatch(style.get("fontSize", ""))
        return cls(
            is_blank=attributes.label(attrs) is None and _has_made_up_id(vertex, attrs),
            is_text=attributes.is_text(attrs),
            is_collapsed=attributes.is_collapsed(attrs),
            side=0j if beyond else side,
            beyond=beyond,
            font_size=float(font_size[0]) if font_size else FONT_SIZE,
        )


def _has_made_up_id(vertex: Id, attrs: attributes.Attrs) -> bool:
    """Whether it is a shape of draw.io, yEd or a JSON Canvas, where nobody sees the ids."""
    return (
        "drawio_xml" in attrs
        or "drawio_style" in attrs
        or "Geometry" in str(attrs.get("graphml_xml"))
        or (attrs.get("type") == "group" and bool(_CANVAS_ID.fullmatch(str(vertex))))
    )
