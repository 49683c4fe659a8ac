"""Makes vertices of a page's shapes, and edges of the connectors between them."""

import json
from collections import defaultdict
from contextlib import suppress
from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement

from replanar.formats.common import bends, corrections, kept, limits, pages, rerouting
from replanar.formats.common.boxes import Box
from replanar.formats.common.reading import Reading
from replanar.formats.common.values import composed, printable
from replanar.formats.common.xmltree import COMMENT, unindent
from replanar.formats.diagram import DRAWIO_XML, Attrs
from replanar.formats.drawio import placeholders
from replanar.formats.drawio.cells import Cell, joined_label
from replanar.formats.drawio.envelopes import Unpacker, root_of
from replanar.formats.drawio.routing import drawn_line
from replanar.formats.drawio.shapes import Shape
from replanar.formats.errors import FormatError, excerpt


def parse(text: str, reading: Reading) -> None:
    file = root_of(text, lambda share: reading.report(share / 3))
    if file.tag == "mxGraphModel":
        model, file = file, Element("mxfile")
        kept.set_memo(file, "bare", "1")
        SubElement(file, "diagram").append(model)
    keeper = None if kept.is_sealed(text) else kept.Keeper(DRAWIO_XML)
    elements = file.findall("diagram")
    names = [composed(page.get("name", "")) for page in elements]
    titles = pages.titles(names)
    unpacker, filler = Unpacker(), _Filler(file, len(elements))
    diagrams = []
    for index in reading.pages(names, "page"):
        page = elements[index]
        filler.turn_to(index + 1, names[index])
        root = _cell_list(unpacker.model_of(page))
        _PageReader(root, index, keeper, reading).read(names[index], filler)
        kept.set_memo(page, "read", "all" if reading.options.all_pages else "alone")
        if reading.options.all_pages:
            kept.set_memo(page, "title", titles[index])
        diagrams.append(reading.diagram)
    if keeper:
        unindent(file)
        keeper.finish(diagrams[0].attrs, file, lambda items: reading.tracked(items, 0.7, 1))


def _cell_list(model: Element | None) -> Element:
    """The <root> element, with the cells of any further one moved into it."""
    if model is None or model.find("root") is None:
        return Element("root")
    root, *others = model.findall("root")
    for other in others:
        root.extend(other)
        model.remove(other)
    return root


class _Filler:
    """Fills the placeholders of one file, up to the limit on what a file may unpack to."""

    def __init__(self, file: Element, page_count: int) -> None:
        self._variables = {"pagecount": str(page_count)}
        self._size = 0
        with suppress(ValueError, AttributeError, RecursionError):
            variables = json.loads(file.get("vars", "{}"))
            self._variables |= {k: v for k, v in variables.items() if isinstance(v, str)}

    def turn_to(self, number: int, name: str) -> None:
        self._variables |= {"page": name, "pagenumber": str(number)}

    def shown(self, lineage: list[Cell]) -> str:
        """The label of the first cell. The others are its ancestors."""

        def value_of(name: str) -> str | None:
            own = (cell.property_(name) for cell in lineage)
            value = next((text for text in own if text is not None), self._variables.get(name))
            self._size += len(value or "")
            if self._size > limits.MAX_UNPACKED_BYTES:
                raise FormatError(
                    "the placeholders in labels stand for more text than the limit of "
                    f"{limits.MAX_UNPACKED_BYTES >> 20} MiB"
                )
            return value

        if name := lineage[0].property_("placeholder"):
            return value_of(name) or ""
        return placeholders.filled(lineage[0].template, value_of)


class _PageReader:
    def __init__(self, root: Element, index: int, keeper: kept.Keeper | None, reading: Reading):
        self.root = root
        self.index = index
        self.keeper = keeper
        self.reading = reading
        self.cells: dict[str, Cell] = {}
        self.positions: dict[str, int] = {}
        self.shapes: dict[str, Cell] = {}
        self.riders: dict[str, list[str]] = defaultdict(list)  # texts on each connector
        self.lines: dict[str, list[str]] = defaultdict(list)  # in each cell, with no end attached
        self.layer_labels: dict[str, str] = {}
        self.boxes: dict[str, Box] = {}
        self.styles: dict[str, str] = {}  # of the shapes, whose kept cells lose them

    def read(self, name: str, filler: _Filler) -> None:
        self.collect_cells()
        cells, reading = self.cells, self.reading
        connectors = {id: cell for id, cell in cells.items() if cell.is_a("edge")}
        attrs: Attrs = {"name": name} if name else {}
        for id, cell in cells.items():
            if cell.has_placeholders:
                kept.set_memo(cell.inner, "shown", filler.shown(self.lineage(id, cells)))
            if cell.is_a("vertex") and cell.parent in connectors:
                self.riders[cell.parent].append(id)
            elif cell.is_a("vertex"):
                self.shapes[id] = cell
            elif cell.is_layer:
                self.layer_labels[id] = cell.label()
                attrs |= {} if cell.parent else cell.attrs()
            elif not any(cell.ends):
                self.lines[cell.parent].append(id)
        reading.set_attrs(attrs, directed=True)
        for id in reading.tracked([*self.shapes], 0, 0.3):
            self.read_shape(id)
        for id in reading.tracked([*connectors], 0.3, 0.7):
            self.read_connector(id)

    def collect_cells(self) -> None:
        for position, element in enumerate(self.root):
            cell = Cell.of(element)
            if cell is None:
                if element.tag != COMMENT:
                    self.reading.note(
                        "passed over elements that hold no cell", excerpt(element.tag)
                    )
                continue
            id = given = cell.id or f"cell{len(self.cells)}"
            while id in self.cells:
                id = f"{id}_{len(self.cells)}"
            if id != given:
                self.reading.note("renamed repeated ids", f"{excerpt(given)} to {excerpt(id)}")
            if id != cell.id:
                kept.set_memo(cell.inner, "name", id)
            self.cells[id], self.positions[id] = cell, position

    def read_shape(self, id: str) -> None:
        cell = self.cells[id]
        self.styles[id] = cell.style
        attrs = cell.attrs() | self.box(id).as_attrs()
        if cell.parent in self.shapes:
            attrs["parent"] = composed(cell.parent)
        elif layer := self.layer_labels.get(cell.parent):
            attrs["layer"] = layer
        self.note_container(cell)
        self.reading.add_vertex(composed(id), attrs)
        self.keep([id], self.reading.diagram.vertices[composed(id)])

    def read_connector(self, id: str) -> None:
        cell, ids = self.cells[id], [id, *self.riders.get(id, ())]
        attrs = cell.attrs()
        if len(ids) > 1:
            attrs |= joined_label([self.cells[id] for id in ids])
        origin = self.note_container(cell)
        source, target = cell.ends
        if source in self.shapes and target in self.shapes:
            waypoints = cell.waypoints(origin)
            if cell.is_marked:
                shapes = {end: self.shape(end) for end in cell.ends}
                line = drawn_line(cell.style, shapes[source], waypoints, shapes[target])
                rerouting.note_line(cell.inner, line)
                attrs |= bends.as_attrs(line)
            elif waypoints:
                ends = self.box(source).as_attrs(), self.box(target).as_attrs()
                attrs |= bends.polyline(ends[0], waypoints, ends[1])
            if id not in self.shapes:
                self.keep(ids, attrs)
            self.reading.add_edge(composed(source), composed(target), composed(id), attrs)
        else:
            label = f" ({excerpt(attrs['label'])})" if "label" in attrs else ""
            what = "kept for draw.io, but left out connectors with an end on no shape"
            self.reading.note(what, excerpt(id) + label)

    def note_container(self, cell: Cell) -> complex:
        """Returns the point that the cell's coordinates count from."""
        if cell.parent not in self.shapes:
            return 0j
        origin = self.box(cell.parent).corner
        cell.note_container(origin, self.lineage(cell.parent, self.shapes)[-1].parent)
        return origin

    def shape(self, id: str) -> Shape:
        return Shape(self.box(id), self.styles[id])

    def box(self, id: str) -> Box:
        if id not in self.boxes:
            box = Box()
            for cell in reversed(self.lineage(id, self.shapes)):
                box = cell.box(box)
            self.boxes[id] = box
        return self.boxes[id]

    def lineage(self, id: str, among: dict[str, Cell]) -> list[Cell]:
        """The cell and its ancestors, innermost first."""
        found: list[Cell] = []
        while id in among:
            if len(found) == limits.MAX_NESTING:
                raise FormatError(
                    f"shape {excerpt(id)} contains itself, or is nested deeper than "
                    f"the limit of {limits.MAX_NESTING} levels"
                )
            found.append(among[id])
            id = among[id].parent
        return found

    def keep(self, ids: list[str], attrs: Attrs) -> None:
        """Moves cells from the page to the keeper, and leaves holes.

        A container's free lines stay on the page too, where they can outlive it.
        """
        if self.keeper is None:
            return
        holder = Element("cells")
        for id in ids:
            cell, position = self.cells[id], self.positions[id]
            kept.set_memo(
                holder if id == ids[0] else cell.inner, "hole", f"{self.index}.{position}"
            )
            self.root[position] = Element(kept.HOLE, {"id": id} if id == cell.id else {})
            cell.outer.tail = None
            holder.append(cell.outer)
        for line in self.lines.get(ids[0], ()) if ids[0] in self.shapes else ():
            for id in (line, *self.riders.get(line, ())):
                holder.append(deepcopy(self.cells[id].outer))
                kept.set_memo(holder[-1], "spare", "1")
        first = self.cells[ids[0]]
        style = first.inner.get("style")
        if style and style == printable(style) and not first.property_(corrections.KEY):
            first.inner.set("style", "")  # a plain attribute has it, and it may be a whole picture
        unindent(holder)
        self.keeper.keep(attrs, holder)
