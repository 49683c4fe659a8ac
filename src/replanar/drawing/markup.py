"""Builds SVG as elements, never as strings, so that a label can only ever be text."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement, tostring

INK = "#1f2937"
FAINT_INK = "#556173"
LINE = "#7b8798"
PAPER = "#ffffff"
BLUE = "#2f6fb5"
PALE_BLUE = "#e4eefa"
RED = "#d1345b"
ORANGE = "#e8890c"
FONT_SIZE = 12

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")

Extent = tuple[complex, complex]
"""The top left and bottom right corners."""


class Svg(str):
    """The text of an SVG file. A notebook shows it as a picture."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)


def canvas() -> Element:
    """An empty picture, to be filled with `add` and finished with `serialise`."""
    return Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "role": "img",
            "font-family": "Helvetica, Arial, sans-serif",
            "font-size": str(FONT_SIZE),
        },
    )


def add(parent: Element, tag: str, text: str | None = None, **attributes: str | float) -> Element:
    """Appends an element. Keywords are spelt as in Python: `stroke_width`, `class_`."""
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        spelling = name.rstrip("_").replace("_", "-")
        element.set(spelling, value if isinstance(value, str) else _number(value))
    if text is not None:
        element.text = _NOT_XML.sub("\ufffd", text)
    return element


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


def serialise(svg: Element, box: Extent) -> Svg:
    """The picture's text, showing the box and a margin on a white ground."""
    corner, size = box[0] - (16 + 16j), box[1] - box[0] + (32 + 32j)
    x, y, width, height = map(_number, (corner.real, corner.imag, size.real, size.imag))
    svg.attrib.update(viewBox=f"{x} {y} {width} {height}", width=width, height=height)
    svg.insert(0, Element("rect", x=x, y=y, width=width, height=height, fill=PAPER))
    return Svg(tostring(svg, encoding="unicode"))


def bounds(points: Iterable[complex]) -> Extent:
    """The smallest box round the points, or round the origin if there are none."""
    listed = list(points) or [0j]
    xs, ys = [point.real for point in listed], [point.imag for point in listed]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def coordinates(points: Iterable[complex]) -> str:
    """The `points` attribute of a polyline or polygon."""
    return " ".join(f"{_number(point.real)},{_number(point.imag)}" for point in points)


def text_width(text: str) -> float:
    """An estimate on the generous side, as the font is the viewer's."""
    return FONT_SIZE * sum(map(_ems, text))


def shorten(text: str, length: int) -> str:
    """One line of at most that many characters."""
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"


@lru_cache(maxsize=4096)
def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "MW…":
        return 1.0
    if character in " .,:;'|!fijlrtI()":
        return 0.32
    return 0.72 if character.isupper() or character in "mw" else 0.57


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
