"""Puts the cells of one page together: each in its old place, and new ones on top."""

from collections.abc import Container, Iterator
from xml.etree.ElementTree import Element

from replanar import Id
from replanar.formats.common import bends, groups, lines, rerouting
from replanar.formats.common.boxes import GEOMETRY, Box, boxes
from replanar.formats.common.drawn import STYLE, drawn_keys
from replanar.formats.common.limits import MAX_NESTING
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import Names, numbered
from replanar.formats.diagram import Attrs, Diagram, Edge
from replanar.formats.drawio import connectors
from replanar.formats.drawio.cells import Cell
from replanar.formats.drawio.items import Item
from replanar.formats.drawio.layers import Layers
from replanar.formats.drawio.routing import drawn_line
from replanar.formats.drawio.shapes import Shape
from replanar.formats.drawio.stack import Stack
from replanar.formats.errors import excerpt

_GROUP_STYLE = "container=1;collapsible=0;fillColor=none;verticalAlign=top;"
_UNDIRECTED_STYLE = "endArrow=none;"


class Page:
    """The items of a page. `root` has the page's other cells, and the holes."""

    def __init__(self, root: Element, index: int, *, is_own: bool) -> None:
        self.root = root
        self.index = index
        self.is_own = is_own  # no file lies behind it, so each attribute is to come back exactly
        self.shapes: dict[Id, Item] = {}
        self.connectors: list[tuple[Edge, Item]] = []
        self._stack = Stack(root, index)
        others = list(self._stack.others.values())
        self._names = Names(cell.id for cell in others)
        self.layers = Layers(others, self._names)
        self._on_top: list[Item] = []
        self._shape_named: dict[str, Id] = {}
        self._parents: dict[Id, Id] = {}
        self._boxes: dict[Id, Box] = {}  # as a reader will find them
        self._old_boxes: dict[Id, Box] = {}  # as a reader found them

    def write(
        self, moved: Container[str], notices: Notices, *, directed: bool, has_pages: bool
    ) -> None:
        """`moved` has the names of the items that went to another page."""
        for item in (*self.shapes.values(), *(item for _, item in self.connectors)):
            item.is_in_place = self._stack.put_back(item)
            if item.is_in_place:
                self._names.take(item.name, *(cell.id for cell in item.cells))
            else:
                self._on_top.append(item)
        self._name_new_cells()
        self._shape_named = {item.name: vertex for vertex, item in self.shapes.items()}
        with_members = {item.cell.parent for item in self.shapes.values() if item.is_in_place}
        for cell in self._stack.remove_dependents(ungrouped=with_members):
            if any(end in moved for end in cell.ends):
                notices.add(
                    "left out loose connectors of shapes that changed page", excerpt(cell.id)
                )
        for cell in self._stack.others.values():
            if cell.parent in self._stack.gone:
                cell.move_line(cell.origin_as_read)
                cell.inner.set("parent", self._former_layer(cell))
        self._write_shapes(("page",) if has_pages else ())
        for edge, item in self.connectors:
            self._write_connector(edge, item, "" if directed else _UNDIRECTED_STYLE)

    def finish(self) -> None:
        """Lists the cells. Until now one may have got an element around it."""
        self.root[:] = [
            *(cell.outer for cell in self.layers.added if not cell.parent),
            *self._stack.elements(),
            *(cell.outer for cell in self.layers.added if cell.parent),
            *(cell.outer for item in self._on_top for cell in (*item.cells, *item.lines)),
        ]

    def drawn_lines(self) -> Iterator[tuple[Edge, lines.Line]]:
        """What draw.io will draw, once the page is written."""
        for edge, item in self.connectors:
            yield edge, self._drawn_line(edge, item.cell)

    def _name_new_cells(self) -> None:
        items = self._on_top
        wanted = numbered(item.id for item in items)
        for item, name in zip(items, self._names.all_new(wanted), strict=True):
            item.name = name
            item.refer()
        for item in items:
            new_ids: dict[str, str] = {}
            for cell in (*item.cells[1:], *item.lines):
                cell.inner.set("parent", new_ids.get(cell.parent, item.name))
                new_ids[cell.id] = id = self._names.new(f"{item.name}-part")
                cell.set_id(id)

    def _write_shapes(self, also_drawn: tuple[str, ...]) -> None:
        nested = {
            vertex: item.attrs | ({"parent": None} if _parent_is_property(item) else {})
            for vertex, item in self.shapes.items()
        }
        self._parents = groups.parents(Diagram(nested), max_depth=MAX_NESTING - 1)
        containers = set(self._parents.values())
        has_new = any(item.is_new for item in self.shapes.values())
        for_new = boxes(nested, self._parents) if has_new else {}
        for vertex in sorted(nested, key=lambda v: len(groups.lineage(v, self._parents))):
            item = self.shapes[vertex]
            drawn = drawn_keys(item.attrs, (*GEOMETRY, "parent", "layer", *also_drawn))
            item.write_attrs(drawn, _GROUP_STYLE if vertex in containers else "")
            laid_out = self._place(vertex, for_new[vertex] if item.is_new else None)
            if vertex in self._parents:
                container = self.shapes[self._parents[vertex]]
                if container.meant_id != container.name:
                    drawn.discard("parent")
            item.correct(laid_out, drawn, exactly=self.is_own)

    def _place(self, vertex: Id, new_box: Box | None) -> Attrs:
        """Writes a shape's parent and geometry, and returns what a reader makes of them."""
        item = self.shapes[vertex]
        cell, laid_out = item.cell, {}
        old_container = self._old_boxes.get(self._shape_named.get(cell.parent, ""), Box())
        x, y = cell.origin_as_read.real, cell.origin_as_read.imag
        self._old_boxes[vertex] = cell.box(old_container._replace(x=x, y=y))
        if vertex in self._parents:
            parent = laid_out["parent"] = self.shapes[self._parents[vertex]].refer()
            around = self._boxes[self._parents[vertex]]
        else:
            parent, around = self._layer_for(item), Box()
            if parent in self.layers and (label := self.layers.label(parent)):
                laid_out["layer"] = label
        if parent != cell.parent:
            if vertex not in self._parents or item.is_in_place:
                cell.unanchor()
            cell.inner.set("parent", parent)
            item.is_edited = True
        item.is_edited |= cell.set_box((new_box or cell.box(around)).updated(item.attrs), around)
        self._boxes[vertex] = cell.box(around)
        return self._boxes[vertex].as_attrs() | laid_out

    def _layer_for(self, item: Item) -> str:
        """The parent of a shape that is in no container."""
        cell, label = item.cell, item.attrs.get("layer")
        names_layer = isinstance(label, str) and label not in ("", cell.property_("layer"))
        if cell.parent in self.layers:
            own = self.layers.label(cell.parent)
            stays = own == label if names_layer else label is not None or not own
        else:  # whatever else the file meant by its parent
            stays = item.is_in_place and not cell.was_in_container
        if stays and cell.parent not in self._stack.gone:
            return cell.parent
        if names_layer:
            return self.layers.labelled(str(label))
        return self._former_layer(cell) if cell.was_in_container else self.layers.default()

    def _former_layer(self, cell: Cell) -> str:
        return cell.layer_as_read if cell.layer_as_read in self.layers else self.layers.default()

    def _write_connector(self, edge: Edge, item: Item, default_style: str) -> None:
        cell, drawn = item.cell, drawn_keys(item.attrs, ["polyline"])
        item.write_attrs(drawn, default_style)
        stays = item.is_in_place and cell.parent not in self._stack.gone
        if not stays and (parent := self._around(edge)):
            cell.inner.set("parent", parent)
        source, target = self.shapes[edge.source], self.shapes[edge.target]
        ends = source.refer(), target.refer()
        is_reconnected = item.is_in_place and ends != cell.ends
        cell.inner.attrib |= {"source": ends[0], "target": ends[1]}
        self._route(edge, item, stays=stays, is_reconnected=is_reconnected)
        if item.is_untouched:
            return
        start, end = (self._boxes[vertex].as_attrs() for vertex in (edge.source, edge.target))
        laid_out = bends.polyline(start, cell.waypoints(self._origin(cell)), end)
        if cell.is_marked:
            laid_out = bends.as_attrs(self._drawn_line(edge, cell))
        item.correct(laid_out, drawn, exactly=self.is_own)

    def _route(self, edge: Edge, item: Item, *, stays: bool, is_reconnected: bool) -> None:
        cell, line, origin = item.cell, bends.points(item.attrs), self._origin(item.cell)
        had = cell.waypoints(cell.origin_as_read)
        old_ends = (None if is_reconnected else self._old_boxes[end].centre for end in edge[:2])
        old = rerouting.as_read(cell.inner, next(old_ends), had, next(old_ends))
        ends = self._boxes[edge.source].centre, self._boxes[edge.target].centre
        shift = rerouting.carried_by(old, line, *ends)
        if line and shift is None and self._reroute(edge, item, line, had):
            item.is_edited = True
            return
        points = line[1:-1]
        if cell.is_marked and shift is not None:
            points = [point + shift for point in had]
        elif cell.is_marked:
            cell.mark(points, [])
        drift = bends.drift(
            self.shapes[edge.source].attrs, item.attrs, self.shapes[edge.target].attrs
        )
        if drift and not item.is_in_place:
            points = [point + drift for point in points]
        # A polyline that was left behind by its ends moves with its container, as in draw.io.
        is_carried = stays and drift != 0 and cell.has_waypoints(points, cell.origin_as_read)
        if not is_carried and not cell.has_waypoints(points, origin):
            cell.set_waypoints(points, origin)
            item.is_edited = True

    def _reroute(self, edge: Edge, item: Item, line: lines.Line, had: lines.Line) -> bool:
        """Returns whether the polyline is a route to draw, rather than mere waypoints."""
        source, target = self._ends(edge)
        is_placed = all(bends.centre(self.shapes[end].attrs) is not None for end in edge[:2])
        if not is_placed or not lines.in_reach(*line, *source.outline[:2], *target.outline[:2]):
            return False
        line = rerouting.fitted(source.outline, line, target.outline)
        if item.is_new and STYLE in item.attrs and connectors.is_hints(source, line, target):
            return False
        connectors.route(item.cells, source, line, target, had, self._origin(item.cell))
        return True

    def _drawn_line(self, edge: Edge, cell: Cell) -> lines.Line:
        source, target = self._ends(edge)
        return drawn_line(cell.style, source, cell.waypoints(self._origin(cell)), target)

    def _ends(self, edge: Edge) -> tuple[Shape, Shape]:
        shapes = {end: Shape(self._boxes[end], self.shapes[end].cell.style) for end in edge[:2]}
        return shapes[edge.source], shapes[edge.target]

    def _origin(self, connector: Cell) -> complex:
        """The point that its waypoints count from."""
        container = self._shape_named.get(connector.parent)
        return 0j if container is None else self._boxes[container].corner

    def _around(self, edge: Edge) -> str:
        """The innermost container of both ends, or else the source's layer."""
        from_source = groups.lineage(edge.source, self._parents)
        from_target = groups.lineage(edge.target, self._parents)[1:]
        for container in from_source[1:]:
            if container in from_target:
                return self.shapes[container].refer()
        layer = self.shapes[from_source[-1]].cell.parent
        return layer if layer in self.layers or not self.layers else self.layers.default()


def _parent_is_property(item: Item) -> bool:
    """A property that happens to be called `parent` nests nothing."""
    if item.cell.was_in_container or "parent" not in item.attrs:
        return False
    return bool(item.cell.property_("parent") == item.attrs["parent"])
