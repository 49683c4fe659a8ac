"""The graphics that yEd and yEd Live put inside GraphML's data elements."""

import re
from xml.etree.ElementTree import Element, SubElement

from replanar.formats.common.boxes import Box
from replanar.formats.common.markup import html_label
from replanar.formats.common.values import as_text
from replanar.formats.diagram import Attrs

NAMESPACE = "http://www.yworks.com/xml/graphml"
_LABELS = {"NodeLabel", "EdgeLabel", "Label.Text", "Label"}
_COLOUR = re.compile(r"#[0-9A-Fa-f]{6}")
_DEFAULT_FILL = "#FFFFFF"


def read_graphics(data: Element) -> Attrs:
    """The label, the box and the fill colour in a data element."""
    realizers = data.find(".//Realizers")
    if realizers is not None and len(realizers):
        # A group has one look for when it is open and another for when it is closed.
        data = realizers[-1 if realizers.get("active") == "1" else 0]
    attrs: Attrs = {}
    texts = []
    for element in data.iter():
        if element.tag in _LABELS:
            texts.append(element.get("Text", element.text or "").strip())
        elif element.tag in ("Geometry", "RectD") and "x" not in attrs:
            attrs |= Box.parse(element.attrib).as_attrs()
        elif element.tag == "Fill" and element.get("color", _DEFAULT_FILL) != _DEFAULT_FILL:
            attrs.setdefault("fill", element.get("color"))
    if label := "\n".join(filter(None, texts)):
        attrs |= html_label(label) if _is_html(label) else {"label": label}
    return attrs


def write_vertex(data: Element, name: str, attrs: Attrs, box: Box) -> None:
    shape = SubElement(data, "y:ShapeNode")
    SubElement(shape, "y:Geometry", box.as_xml())
    SubElement(shape, "y:Fill", color=attrs["fill"] if has_fill(attrs) else _DEFAULT_FILL)
    _write_label(shape, "y:NodeLabel", attrs.get("label", name))


def write_edge(data: Element, attrs: Attrs, directed: bool) -> None:
    line = SubElement(data, "y:PolyLineEdge")
    SubElement(line, "y:Arrows", source="none", target="standard" if directed else "none")
    if "label" in attrs:
        _write_label(line, "y:EdgeLabel", attrs["label"])


def has_fill(attrs: Attrs) -> bool:
    return isinstance(attrs.get("fill"), str) and _COLOUR.fullmatch(attrs["fill"]) is not None


def _is_html(label: str) -> bool:
    return label[:6].lower() == "<html>"


def _write_label(parent: Element, tag: str, label: object) -> None:
    text = as_text(label)
    # yEd renders a label that starts with <html>; a zero-width space keeps it text.
    SubElement(parent, tag).text = "\u200b" + text if _is_html(text.lstrip()) else text
