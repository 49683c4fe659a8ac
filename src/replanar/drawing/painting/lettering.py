"""Sets a label in lines of a size that fits its box."""

from xml.etree.ElementTree import Element

from attrs import evolve, frozen

from replanar.drawing.labels import LINE_HEIGHT, USUAL_WIDTH, cut, flow, narrowest, size_of
from replanar.drawing.looks import Look
from replanar.drawing.markup import FONT_SIZE, add, coordinates
from replanar.drawing.painting.figures import Figure

_SMALLEST = 9.0  # font size
_LEAST_INSET = 2.0
_INSET = 6 + 4j
_WIDE = 80.0  # a box that is worth reading even if it cuts its label
_ANCHORS = {-1: "start", 1: "end"}


@frozen
class Lettering:
    lines: list[str]
    font_size: float = FONT_SIZE
    align: float = 0  # -1 is left, 1 is right
    is_turned: bool = False  # to be read upward

    @property
    def half(self) -> complex:
        half = size_of(self.lines) * self.font_size / FONT_SIZE / 2
        return complex(half.imag, half.real) if self.is_turned else half

    def within(self, box: Figure, side: complex) -> complex:
        """The centre at which it lies against that side of the box."""
        spare = box.half - self.half
        inset = complex(min(spare.real, _INSET.real), min(spare.imag, _INSET.imag))
        return box.towards(side, self.half + inset)

    def write(self, layer: Element, centre: complex) -> None:
        scale = self.font_size / FONT_SIZE
        half = size_of(self.lines) * scale / 2
        for row, line in enumerate(self.lines):
            baseline = centre.imag - half.imag + (row * LINE_HEIGHT + FONT_SIZE - 1) * scale
            text = add(layer, "text", line, x=centre.real + self.align * half.real, y=baseline)
            if self.font_size != FONT_SIZE:
                text.set("font-size", f"{self.font_size:.3g}")
            if self.align:
                text.set("text-anchor", _ANCHORS[int(self.align)])
            if self.is_turned:
                text.set("transform", f"rotate(-90,{coordinates([centre])})")


def inside(text: str, size: complex, look: Look) -> Lettering | None:
    """The label as it goes in a box of that size, or None if it had better go beside it."""
    if found := whole(text, size, look):
        return found
    if size.imag > 2 * size.real and (found := turned(text, size, look)):
        return found
    return shortened(text, size, look) if size.real >= _WIDE else None


def whole(text: str, size: complex, look: Look) -> Lettering | None:
    """All of the text with no ordinary word broken, in the largest font that fits, if any does."""
    least_width, font_size = min(narrowest(text), USUAL_WIDTH), look.font_size
    while True:
        width, rows = _room(size, font_size)
        if least_width <= width and len(lines := flow(text, width)) <= rows:
            return Lettering(lines, font_size, look.side.real)
        if font_size <= _SMALLEST:
            return None
        font_size = max(_SMALLEST, round(0.9 * font_size))


def turned(text: str, size: complex, look: Look) -> Lettering | None:
    found = whole(text, complex(size.imag, size.real), look)
    return found and evolve(found, is_turned=True, align=0)


def shortened(text: str, size: complex, look: Look) -> Lettering | None:
    """As much as fits, if one line does."""
    font_size = min(look.font_size, _SMALLEST + 1)
    width, rows = _room(size, font_size)
    if not rows or width < 2 * FONT_SIZE:
        return None
    return Lettering(cut(flow(text, width), rows, width), font_size, look.side.real)


def outside(text: str) -> Lettering:
    """For the side of a shape."""
    return unconfined(text, 0j, Look(), 3)


def unconfined(text: str, size: complex, look: Look, rows: int = 20) -> Lettering:
    """Text that may spill out of its box, up to the usual width and that many rows."""
    font_size = min(look.font_size, FONT_SIZE - 1)
    width, fitting = _room(size, font_size)
    width = max(width, USUAL_WIDTH)
    return Lettering(cut(flow(text, width), max(fitting, rows), width), font_size, look.side.real)


def _room(size: complex, font_size: float) -> tuple[float, int]:
    """The width in the measure of the usual font, and the number of rows."""
    scale = font_size / FONT_SIZE
    return (size.real - 2 * _LEAST_INSET) / scale, max(0, int(size.imag / (LINE_HEIGHT * scale)))
