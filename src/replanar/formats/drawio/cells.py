"""One cell of a page: what it means, and how to change one thing about it."""

import html
import re
from xml.etree.ElementTree import Element, SubElement

from replanar.formats.common import kept, rerouting
from replanar.formats.common.boxes import Box, all_near, near, spelled
from replanar.formats.common.drawn import STYLE
from replanar.formats.common.markup import html_label
from replanar.formats.common.values import composed
from replanar.formats.diagram import Attrs
from replanar.formats.drawio import placeholders

_PROPERTY_NAME = re.compile(r"(?!xml|id\Z|placeholder\Z|replanar\.)[a-z_][a-z0-9_.-]*", re.I | re.A)


class Cell:
    """An <mxCell>, and the element around it that holds its id and properties, if it has any."""

    def __init__(self, outer: Element, inner: Element) -> None:
        self.outer = outer
        self.inner = inner

    @classmethod
    def of(cls, outer: Element) -> "Cell | None":
        inner = outer if outer.tag == "mxCell" else outer.find("mxCell")
        return None if inner is None else cls(outer, inner)

    @classmethod
    def new(cls, kind: str | None) -> "Cell":
        """A "vertex", an "edge", or else a layer."""
        element = Element("mxCell", {"id": ""} | ({"value": "", kind: "1"} if kind else {}))
        cell = cls(element, element)
        if kind:
            cell._geometry()
        return cell

    @property
    def id(self) -> str:
        return self.outer.get("id") or self.inner.get("id", "")

    def set_id(self, id: str) -> None:
        self.outer.set("id", id)
        if "id" in self.inner.attrib:
            self.inner.set("id", id)

    @property
    def parent(self) -> str:
        return self.inner.get("parent", "")

    @property
    def ends(self) -> tuple[str, str]:
        return self.inner.get("source", ""), self.inner.get("target", "")

    @property
    def style(self) -> str:
        return self.inner.get("style", "")

    def is_a(self, kind: str) -> bool:
        return self.inner.get(kind) in ("1", "true")

    @property
    def is_layer(self) -> bool:
        """True of the root too, which is the one without a parent."""
        return not self.is_a("vertex") and not self.is_a("edge")

    def property_(self, name: str) -> str | None:
        return None if self.outer is self.inner else self.outer.get(name)

    @property
    def template(self) -> str:
        """The label as it is stored."""
        return self.property_("label") or self.inner.get("value", "")

    @property
    def has_placeholders(self) -> bool:
        return self.property_("placeholders") == "1"

    def attrs(self) -> Attrs:
        """The properties, the style and the label."""
        attrs: Attrs = {}
        if self.outer is not self.inner:
            for name, text in self.outer.attrib.items():
                if name not in ("id", "label") and not kept.is_ours(name):
                    attrs[composed(name)] = composed(text)
        if style := self.inner.get("style"):
            attrs[STYLE] = composed(style)
        shown = kept.memo(self.inner, "shown")
        if label := composed(self.template if shown is None else shown):
            attrs |= html_label(label) if self._is_html() else {"label": label}
        return attrs

    def label(self) -> str:
        return str(self.attrs().get("label", ""))

    def set_label(self, text: str) -> None:
        """Makes draw.io show `text` as it is."""
        if self._is_html():
            text = html.escape(text, quote=False).replace("\n", "<br>")
        kept.drop_memo(self.inner, "shown")
        if self.has_placeholders:
            kept.set_memo(self.inner, "shown", text)
            self.outer.attrib.pop("placeholder", None)
            text = placeholders.escaped(text)
        if self.outer is self.inner:
            self.inner.set("value", text)
        else:
            self.outer.set("label", text)
            self.inner.attrib.pop("value", None)

    def set_property(self, name: str, text: str | None) -> None:
        """None removes it. A name that cannot be a property is passed over."""
        if text is None:
            if self.outer is not self.inner:
                self.outer.attrib.pop(name, None)
        elif self.property_(name) is not None or _PROPERTY_NAME.fullmatch(name):
            if self.outer is self.inner:
                attrib = self.inner.attrib
                self.outer = Element("object", label=attrib.pop("value", ""))
                if "id" in attrib:
                    self.outer.set("id", attrib.pop("id"))
                self.outer.append(self.inner)
            if name != "id":
                self.outer.set(name, text)

    def box(self, container: Box) -> Box:
        """Where a shape is on the page, given where its container is."""
        geometry = self.inner.find("mxGeometry")
        if geometry is None:
            return container
        box = Box.parse(geometry.attrib)
        if geometry.get("relative") == "1":
            point = geometry.find("mxPoint[@as='offset']")
            offset = Box() if point is None else Box.parse(point.attrib)
            x, y = box.x * container.width + offset.x, box.y * container.height + offset.y
            box = box._replace(x=x, y=y)
        return box.moved(container.corner)

    def set_box(self, box: Box, container: Box) -> bool:
        """Returns whether that changed anything. A port keeps its anchor and gets an offset."""
        old = self.box(container)
        if all(map(near, box, old)):
            return False
        geometry = self._geometry()
        if geometry.get("relative") != "1":
            box.moved(-container.corner).write(geometry)
            return True
        Box.parse(geometry.attrib)._replace(width=box.width, height=box.height).write(geometry)
        if not near(box.corner, old.corner):
            offset = _child(geometry, "mxPoint", "offset")
            Box.parse(offset.attrib).moved(box.corner - old.corner).write(offset)
        return True

    def unanchor(self) -> None:
        """Makes a port an ordinary shape, whose box is then to be set."""
        geometry = self.inner.find("mxGeometry[@relative='1']")
        if geometry is not None:
            del geometry.attrib["relative"]
            geometry[:] = [child for child in geometry if child.get("as") != "offset"]

    def waypoints(self, origin: complex) -> list[complex]:
        points = self.inner.findall("mxGeometry/Array/mxPoint")
        return [Box.parse(point.attrib).corner + origin for point in points]

    def has_waypoints(self, points: list[complex], origin: complex) -> bool:
        return all_near(self.waypoints(origin), points)

    def set_waypoints(self, points: list[complex], origin: complex) -> None:
        geometry = self._geometry()
        geometry[:] = [child for child in geometry if child.tag != "Array"]
        for point in (point - origin for point in points):
            array = _child(geometry, "Array", "points")
            SubElement(array, "mxPoint", x=spelled(point.real), y=spelled(point.imag))

    @property
    def is_marked(self) -> bool:
        return rerouting.is_marked(self.inner.find("mxGeometry"))

    def mark(self, waypoints: list[complex], line: list[complex]) -> None:
        geometry = self._geometry()
        rerouting.mark(geometry, waypoints, line)
        if "as" in geometry.attrib:  # draw.io has it last
            geometry.set("as", geometry.attrib.pop("as"))

    def draw_label_near(self) -> None:
        """Keeps a label's place along its connector, but not the offsets that led it elsewhere."""
        for geometry in self.inner.iterfind("mxGeometry"):
            box = Box.parse(geometry.attrib)
            if geometry.get("relative") == "1" and abs(box.y) > rerouting.BESIDE:
                box._replace(y=0).write(geometry)
            for offset in geometry.findall("mxPoint[@as='offset']"):
                x, y, *_ = Box.parse(offset.attrib)
                if abs(x) > box.width or abs(y) > box.height:  # less only centres a picture
                    Box().write(offset)

    def move_line(self, by: complex) -> None:
        """Moves a connector's waypoints and loose ends."""
        for point in self.inner.iterfind("mxGeometry//mxPoint"):
            if point.get("as") != "offset":
                Box.parse(point.attrib).moved(by).write(point)

    def note_container(self, origin: complex, layer: str) -> None:
        """Records what will be needed if the container moves or goes."""
        kept.set_memo(self.inner, "origin", f"{origin.real!r} {origin.imag!r}")
        kept.set_memo(self.inner, "layer", layer)

    @property
    def origin_as_read(self) -> complex:
        x, _, y = (kept.memo(self.inner, "origin") or "").partition(" ")
        return Box.parse({"x": x, "y": y}).corner

    @property
    def was_in_container(self) -> bool:
        return kept.memo(self.inner, "origin") is not None

    @property
    def layer_as_read(self) -> str:
        layer = kept.memo(self.inner, "layer")
        return self.parent if layer is None else layer

    def _is_html(self) -> bool:
        return "html=1" in self.style.split(";")

    def _geometry(self) -> Element:
        geometry = self.inner.find("mxGeometry")
        if geometry is None:
            kind = {"relative": "1"} if self.is_a("edge") else {}
            geometry = SubElement(self.inner, "mxGeometry", kind | {"as": "geometry"})
        return geometry


def cells_in(holder: Element) -> tuple[list[Cell], list[Cell]]:
    """The cells in the kept XML of a vertex or an edge: its own, and the free lines inside it."""
    cells = list(filter(None, map(Cell.of, holder)))
    own = [cell for cell in cells if not kept.memo(cell.outer, "spare")]
    return own, cells[len(own) :]


def joined_label(cells: list[Cell]) -> Attrs:
    """The label of a connector and those that ride on it, a line or more each."""
    label = "\n".join(filter(None, (cell.label() for cell in cells)))
    return {"label": label} if label else {}


def _child(parent: Element, tag: str, role: str) -> Element:
    child = parent.find(f"{tag}[@as='{role}']")
    return SubElement(parent, tag, {"as": role}) if child is None else child
