"""The colours and the SVG elements that all figures share."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

Point = tuple[float, float]

GAP = 10
INK, GREY, LINE, RULE, GROUND = "#1f2937", "#556173", "#7b8798", "#d5dce5", "#f1f4f8"
BLUE, PALE_BLUE = "#2f6fb5", "#e4eefa"
GREEN, RED, PINK = "#17854f", "#d1345b", "#fbc4d0"
AMBER, WHITE = "#ffdfa3", "#ffffff"
SANS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
MONO = "Menlo, Consolas, 'Liberation Mono', monospace"


class Sheet:
    """A row of titled panels. Its own ground keeps it legible on a dark page."""

    def __init__(self, titles: list[str], widths: list[int], height: int) -> None:
        width = GAP + sum(each + GAP for each in widths)
        size = {"width": str(width), "height": str(height + 2 * GAP)}
        box = f"0 0 {width} {size['height']}"
        self.svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=box, role="img")
        self.svg.attrib.update(size)
        add(self.svg, "title", " / ".join(titles))
        add(self.svg, "rect", rx=14, fill=GROUND, **size)
        self.panels: list[Element] = []  # each has its origin at the middle of its top
        left = GAP
        for title, each in zip(titles, widths, strict=True):
            place = f"translate({left + each / 2:g} {GAP})"
            panel = add(self.svg, "g", transform=place, font_family=SANS, text_anchor="middle")
            add(
                panel, "rect", x=-each / 2, width=each, height=height, rx=8, fill=WHITE, stroke=RULE
            )
            add(panel, "text", title, y=28, fill=INK, font_size=16, font_weight="bold")
            self.panels.append(panel)
            left += each + GAP

    def markup(self) -> str:
        indent(self.svg)
        return tostring(self.svg, encoding="unicode") + "\n"


def add(parent: Element, tag: str, text: str | None = None, **attributes: str | float) -> Element:
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        written = value if isinstance(value, str) else f"{round(value, 1) + 0:g}"
        element.set(name.replace("_", "-"), written)
    element.text = text
    return element


def shifted(parent: Element, x: float, y: float) -> Element:
    return add(parent, "g", transform=f"translate({x:g} {y:g})", stroke_linecap="round")


def line(
    parent: Element, one: Point, other: Point, colour: str, width: float, **style: str
) -> None:
    (x1, y1), (x2, y2) = one, other
    add(parent, "line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width, **style)


def note(parent: Element, at: Point, text: str, colour: str = GREY, **style: str | float) -> None:
    """Small text, centred on a point."""
    add(parent, "text", text, x=at[0], y=at[1] + 4.5, fill=colour, **{"font_size": 13, **style})


def dot(parent: Element, at: Point, name: str, colour: str | None = None, radius: int = 11) -> None:
    """A named vertex, filled with the colour if it has one."""
    fill, rim = colour or PALE_BLUE, colour or BLUE
    add(parent, "circle", cx=at[0], cy=at[1], r=radius, fill=fill, stroke=rim, stroke_width=1.5)
    note(parent, at, name, WHITE if colour else INK, font_weight="bold")
