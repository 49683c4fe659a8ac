"""Writes GraphML: into the file that a diagram came from, or a new one, plain or for yEd."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement

from replanar import Id
from replanar.formats.common import bends, groups, kept, lines, rerouting
from replanar.formats.common.boxes import GEOMETRY, Box, all_near, boxes
from replanar.formats.common.drawn import drawn_keys
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import Names, numbered
from replanar.formats.common.values import composed
from replanar.formats.common.xmltree import PREFIX, render_xml
from replanar.formats.diagram import GRAPHML_XML, Attrs, Diagram, Edge
from replanar.formats.graphml import paths, yed
from replanar.formats.graphml.elements import attrs_of
from replanar.formats.graphml.graphics import Graphics
from replanar.formats.graphml.items import Item
from replanar.formats.graphml.keys import Keys
from replanar.formats.graphml.nesting import Nesting

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_NAMED = "node", "edge", "hyperedge"
_LABEL = "label", "label_markup"


def render(diagram: Diagram, notices: Notices, *, for_yed: bool = False) -> str:
    shell = kept.shell(GRAPHML_XML, diagram.attrs, "graph", notices)
    has_kept = any(GRAPHML_XML in attrs for attrs in kept.owners(diagram))
    for_yed = for_yed or (has_kept and shell is None)
    text = render_xml(_Writer(diagram, shell, notices, for_yed=for_yed).write())
    return kept.sealed(text) if for_yed and not has_kept else text


def drawn_lines(diagram: Diagram) -> list[tuple[Edge, lines.Line]]:
    """What yEd would draw for the edges with placed ends, if the diagram were written now."""
    shell = kept.shell(GRAPHML_XML, diagram.attrs, "graph", Notices())
    writer = _Writer(diagram, shell, Notices(), for_yed=shell is None)
    writer.write()
    return [
        (edge, paths.drawn_line(item.element, source, target))
        for edge, item in writer.edges
        if yed.realizer_of(item.element) is not None
        and (source := lines.outline(diagram.vertices[edge.source]))
        and (target := lines.outline(diagram.vertices[edge.target]))
    ]


class _Writer:
    def __init__(self, diagram: Diagram, shell: Element | None, notices: Notices, *, for_yed: bool):
        self.diagram = diagram
        self.notices = notices
        self.is_own = shell is None  # no file lies behind it, so all is to come back exactly
        self.root = Element("graphml", xmlns=_NAMESPACE) if shell is None else shell
        if PREFIX in self.root.attrib:  # new elements have none
            self.root.attrib.setdefault("xmlns", _NAMESPACE)
        read = list(filter(kept.was_read, self.root.findall("graph")))
        self.graphs = read or [SubElement(self.root, "graph")]
        self.has_pages = kept.memo(self.graphs[0], "read") == "all"
        self.keys = Keys(self.root)
        self.graphics = Graphics(self.root, self.keys, for_yed=for_yed, directed=diagram.directed)
        self.holes = kept.Holes(shell, notices)
        self.strangers: dict[Item, Element] = {}  # what was kept of items from other files
        self.nodes: dict[Id, Item] = {}
        self.edges: list[tuple[Edge, Item]] = []
        self.parents: dict[Id, Id] = {}

    def write(self) -> Element:
        diagram = self.diagram
        self.keys.expect("graph", [diagram.attrs])
        self.keys.expect("node", diagram.vertices.values())
        self.keys.expect("edge", (edge.attrs for edge in diagram.edges))
        self.nodes = {id: self.item("node", id, attrs) for id, attrs in diagram.vertices.items()}
        self.edges = [(edge, self.item("edge", edge.id, edge.attrs)) for edge in diagram.edges]
        implied = self.implied_vertices()
        for id in implied:
            self.nodes[id].element.set("id", str(id))
        listed = {id: item for id, item in self.nodes.items() if id not in implied}
        nodes, edges = [*listed.values()], [item for _, item in self.edges]
        # GraphML lets a node and an edge share an id, but not every program does.
        for items in [nodes, edges] if self.is_own else [nodes + edges]:
            self.name(items, taken=map(str, implied))
        for item, stranger in self.strangers.items():
            self.graphics.borrow(item.element, stranger, self.notices)
        self.write_nodes(listed)
        for edge, item in self.edges:
            self.write_edge(edge, item)
        graph_ids = Names(graph.get("id", "") for graph in self.root.iter("graph"))
        Nesting(listed, self.edges, self.parents, graph_ids).fill(self.graphs)
        self.write_document()
        self.keys.finish()
        kept.drop_memos(self.root)
        return self.root

    def item(self, tag: str, id: Id | None, attrs: Attrs) -> Item:
        element = kept.loaded(GRAPHML_XML, attrs, self.notices)
        if element is not None and element.tag != tag:
            kept.note_damage(GRAPHML_XML, self.notices)
            element = None
        if element is not None and self.holes.is_native(element):
            item = Item(id, attrs, element, self.keys, is_new=False)
            item.hole = self.holes.claim(element, id, item.id_as_read)
            item.is_in_place = item.hole is not None
            return item
        item = Item(id, attrs, Element(tag), self.keys, is_new=True)
        if element is not None:
            self.holes.claim(element, id, element.get("id"))
            self.strangers[item] = element
        return item

    def implied_vertices(self) -> set[Id]:
        """Those that the file only mentioned, and that still need no more than that."""
        mentioned = {hole.get("implied") for hole in self.root.iter(kept.HOLE)}
        if mentioned <= {None}:
            return set()
        ends = {end for edge in self.diagram.edges for end in edge[:2]}
        parents = set(groups.parents(self.diagram).values())
        bare = {"page"} if self.has_pages else set()
        vertices = self.diagram.vertices
        return {v for v in ends - parents if v in mentioned and vertices[v].keys() <= bare}

    def name(self, items: list[Item], taken: Iterable[str]) -> None:
        """Gives an id to each item that has no hole."""
        others = (
            composed(element.get("id", "")) for element in self.root.iter() if element.tag in _NAMED
        )
        names = Names([*taken, *others, *(item.name or "" for item in items if item.hole)])
        new = [item for item in items if item.hole is None]
        wanted = numbered(item.id for item in new)
        for item, name in zip(new, names.all_new(wanted), strict=True):
            item.element.set("id", name)

    def write_nodes(self, nodes: dict[Id, Item]) -> None:
        nested = {
            id: item.attrs | ({"parent": None} if self.parent_is_data(item) else {})
            for id, item in nodes.items()
        }
        self.parents = groups.parents(Diagram(nested))
        containers = set(self.parents.values())
        for_new: dict[Id, Box] = {}
        for id, item in nodes.items():
            if item.is_new and self.graphics.are_drawn:
                for_new = for_new or boxes(nested, self.parents)
                self.graphics.add_shape(item.element, for_new[id], is_group=id in containers)
            item.draw_shape()
            item.draw_label(self.graphics)
            nesting = drawn_keys(item.attrs, ["page"] if self.has_pages else [])
            # Plain GraphML says it twice, for programs that flatten the groups.
            if self.graphics.are_drawn or not self.is_own:
                nesting |= drawn_keys(item.attrs, [] if self.parent_is_data(item) else ["parent"])
            item.write_data(nesting | self.stale_markup(item))
            laid_out = {}
            if id in self.parents:
                group = self.nodes[self.parents[id]]
                laid_out["parent"] = group.name
                if group.meant_id != group.name:
                    nesting.discard("parent")
                    item.is_edited |= not group.is_in_place
            drawn = nesting | drawn_keys(item.attrs, (*GEOMETRY, *_LABEL, "fill"))
            item.correct(laid_out, drawn, exactly=self.is_own)

    def parent_is_data(self, item: Item) -> bool:
        """Data that happens to be called `parent` nests nothing."""
        if "parent" not in item.as_read or item.has_changed("parent"):
            return False
        return kept.memo(item.element, "nested") is None

    def stale_markup(self, item: Item) -> set[str]:
        """In someone's file the markup is in the graphics, or went with the old label."""
        return set() if self.is_own else drawn_keys(item.attrs, ["label_markup"])

    def write_edge(self, edge: Edge, item: Item) -> None:
        source, target = self.nodes[edge.source], self.nodes[edge.target]
        old_ends = item.element.get("source"), item.element.get("target")
        drawn = self.attach(item, "source", source) | self.attach(item, "target", target)
        has_new_label = "label" in item.attrs and item.has_changed("label")
        if item.is_new or has_new_label:
            self.graphics.add_line(item.element, is_needed=has_new_label or self.is_own)
        ends = item.element.get("source"), item.element.get("target")
        self.route(item, source, target, is_reconnected=item.is_in_place and ends != old_ends)
        item.draw_label(self.graphics)
        laid_out = {}
        if yed.read_bends(item.element) or paths.is_marked(item.element):
            laid_out = paths.polyline(source.as_written, item.element, target.as_written)
            drawn |= drawn_keys(item.attrs, ["polyline"])
        elif self.graphics.is_live and "polyline" not in item.as_read:  # it is straight
            drawn |= drawn_keys(
                item.attrs, ["polyline"] if len(bends.points(item.attrs)) == 2 else []
            )
        item.write_data(drawn | self.stale_markup(item))
        item.correct(laid_out, drawn | drawn_keys(item.attrs, _LABEL), exactly=self.is_own)

    def route(self, item: Item, source: Item, target: Item, *, is_reconnected: bool) -> None:
        # The file may have bends that gave no polyline, or a polyline as plain data.
        element = item.element
        is_apart = "polyline" in item.as_read or kept.memo(element, "unplaced")
        if is_apart and not item.has_changed("polyline"):
            return
        line, had, shift = bends.points(item.attrs), yed.read_bends(element), None
        if line and (start := lines.outline(source.attrs)) and (end := lines.outline(target.attrs)):
            old_ends = (
                None if is_reconnected else bends.centre(n.as_read) for n in (source, target)
            )
            old = rerouting.as_read(element, next(old_ends), had, next(old_ends))
            shift = rerouting.carried_by(old, line, start.centre, end.centre)
            is_drawable = self.graphics.is_classic and lines.in_reach(*line, *start[:2], *end[:2])
            if shift is None and is_drawable:
                self.graphics.add_line(element, is_needed=True)
                paths.route(element, start, rerouting.fitted(start, line, end), end)
                item.is_edited = True
                return
        points = line[1:-1]
        if shift is None:
            paths.mark(element, points, [])
        elif paths.is_marked(element):
            points = [point + shift for point in had]
        if not item.is_in_place and (drift := bends.drift(source.attrs, item.attrs, target.attrs)):
            points = [point + drift for point in points]
        if not all_near(had, points):
            self.graphics.add_line(element, is_needed=True)
            item.is_edited |= self.graphics.set_bends(element, points)

    def attach(self, item: Item, end: str, node: Item) -> set[str]:
        """Returns the attribute that names the end's port, if the node has no such port."""
        attrib, port = item.element.attrib, f"{end}port"
        if end in attrib and composed(attrib[end]) == node.name:
            return set()
        attrib[end], item.is_edited = node.element.attrib["id"], True
        ports = (found.get("name") for found in node.element.iterfind("port"))
        if port not in attrib or attrib[port] in ports:
            return set()
        del attrib[port]
        return {port}

    def write_document(self) -> None:
        attrs, graph = self.diagram.attrs, self.graphs[0]
        in_graph = attrs_of(graph, self.keys)
        laid_out = attrs_of(self.root, self.keys) | in_graph
        was_directed = graph.get("edgedefault") != "undirected" and Diagram(attrs=laid_out).directed
        if self.is_own or self.diagram.directed != was_directed:
            for inner in graph.iter("graph"):
                inner.set("edgedefault", "directed" if self.diagram.directed else "undirected")
        outside = laid_out.keys() - in_graph.keys()
        drawn = {key for key in outside if attrs.get(key) == laid_out[key]}
        drawn |= drawn_keys(attrs, ["pages"] if self.has_pages else [])
        drawn |= set() if self.diagram.directed else {"directed"}
        item = Item(None, attrs, graph, self.keys, is_new=self.is_own)
        item.is_in_place = not self.is_own
        item.write_data(drawn)
        wanted = [item.name or "" for item in self.nodes.values()]
        is_reordered = self.is_own and wanted != [node.get("id") for node in graph.iter("node")]
        direction = {} if self.diagram.directed else {"directed": False}
        item.correct(direction, drawn, exactly=self.is_own, order=wanted if is_reordered else ())
