"""Reads GraphML. A group is a vertex, and its members' `parent`."""

from xml.etree.ElementTree import Element

from replanar.formats.common import bends, kept, rerouting
from replanar.formats.common.reading import Reading
from replanar.formats.common.values import composed
from replanar.formats.common.xmltree import COMMENT, parse_xml, unindent
from replanar.formats.diagram import GRAPHML_XML, Attrs, Edge
from replanar.formats.errors import FormatError, excerpt
from replanar.formats.graphml import paths, yed
from replanar.formats.graphml.elements import VERBATIM, attrs_of
from replanar.formats.graphml.keys import BOOLEANS, Keys


def parse(text: str, reading: Reading) -> None:
    root = parse_xml(text, report=lambda share: reading.report(share / 2))
    if root.tag != "graphml":
        raise FormatError(f"the root element is <{root.tag}>, not <graphml>")
    keys = Keys(root, reading.note)
    has_graphics = keys.is_yed or any(len(data) for data in root.iter("data"))
    keeper = kept.Keeper(GRAPHML_XML) if has_graphics and not kept.is_sealed(text) else None
    if keeper:
        unindent(root, VERBATIM)
    graphs = root.findall("graph")
    diagrams = []
    for index in reading.pages([composed(graph.get("id", "")) for graph in graphs], "graph"):
        _GraphReader(keys, index, keeper, reading).read(root, graphs[index])
        kept.set_memo(graphs[index], "read", "all" if reading.options.all_pages else "alone")
        diagrams.append(reading.diagram)
    if keeper:
        keeper.finish(diagrams[0].attrs, root, lambda items: reading.tracked(items, 0.6, 1))


class _GraphReader:
    def __init__(
        self, keys: Keys, index: int, keeper: kept.Keeper | None, reading: Reading
    ) -> None:
        self.keys = keys
        self.index = index
        self.keeper = keeper
        self.reading = reading
        self.directed = True
        self.holes = 0
        self.bent: list[tuple[Edge, Element]] = []

    def read(self, root: Element, graph: Element) -> None:
        self.directed = graph.get("edgedefault") != "undirected"
        attrs = attrs_of(root, self.keys) | attrs_of(graph, self.keys)
        self.reading.set_attrs(attrs, self.directed)
        for position in self.reading.tracked(range(len(graph)), 0, 0.6 if self.keeper else 1):
            self.read_child(graph, position, parent=None)
        vertices, edges = self.reading.diagram.vertices, self.reading.diagram.edges
        for edge, element in self.bent:
            source, target = vertices.get(edge.source, {}), vertices.get(edge.target, {})
            if line := paths.polyline(source, element, target):
                edge.attrs.update(line)
                if paths.is_marked(element):
                    rerouting.note_line(element, bends.points(line))
            else:
                kept.set_memo(element, "unplaced", "1")  # an end has no position
        if self.keeper:
            for id in dict.fromkeys(e for edge in edges for e in edge[:2] if e not in vertices):
                graph.append(Element(kept.HOLE, implied=str(id)))

    def read_child(self, graph: Element, position: int, parent: str | None) -> None:
        element = graph[position]
        if element.tag == "node":
            graph[position] = self.read_node(element, parent)
        elif element.tag == "edge":
            graph[position] = self.read_edge(element, graph)
        elif element.tag not in ("data", "desc", COMMENT):
            fate = "left out" if self.keeper is None else "kept for GraphML, but left out"
            self.reading.note(f"{fate} <{element.tag}> elements", element.get("id"))

    def read_inner_graphs(self, element: Element, parent: str | None) -> None:
        for graph in element.findall("graph"):
            for position in range(len(graph)):
                self.read_child(graph, position, parent)

    def read_node(self, node: Element, parent: str | None) -> Element:
        """Returns what stands for it in the shell, as `read_edge` does."""
        vertices = self.reading.diagram.vertices
        if "id" not in node.attrib:
            raise FormatError(f"node {len(vertices) + 1} has no id")
        id = composed(node.attrib["id"])
        attrs = attrs_of(node, self.keys) | ({} if parent is None else {"parent": parent})
        if parent is not None and self.keeper:
            kept.set_memo(node, "nested", "1")
        is_repeated = id in vertices
        self.reading.add_vertex(id, attrs)
        inner_data = node.iterfind("graph/data")
        if self.keeper is None and any(data.text or len(data) for data in inner_data):
            self.reading.note("left out the data of graphs inside nodes", excerpt(id))
        self.read_inner_graphs(node, parent=id)
        return node if is_repeated else self.keep(node, vertices[id])

    def read_edge(self, edge: Element, graph: Element) -> Element:
        default = {"directed": True, "undirected": False}.get(graph.get("edgedefault", ""))
        directed = BOOLEANS.get(edge.get("directed", ""), default)
        if directed not in (None, self.directed):
            kept.set_memo(edge, "directed", str(directed).lower())
        attrs, edges = attrs_of(edge, self.keys), self.reading.diagram.edges
        source, target, id = (_composed(edge.get(name)) for name in ("source", "target", "id"))
        self.reading.add_edge(source, target, id, attrs)
        has_ends = source is not None and target is not None
        if has_ends and (yed.read_bends(edge) or paths.is_marked(edge)):
            self.bent.append((edges[-1], edge))
        self.read_inner_graphs(edge, parent=None)
        return self.keep(edge, attrs) if has_ends else edge

    def keep(self, element: Element, attrs: Attrs) -> Element:
        """Hands the element to the keeper, and returns a hole. That takes over any inner graphs."""
        if self.keeper is None:
            return element
        self.holes += 1
        hole = Element(kept.HOLE, n=f"{self.index}.{self.holes}")
        for position, child in enumerate(element):
            if child.tag == "graph":
                hole.append(child)
                element[position] = Element(kept.HOLE)
        kept.set_memo(element, "hole", hole.attrib["n"])
        self.keeper.keep(attrs, element)
        return hole


def _composed(text: str | None) -> str | None:
    return None if text is None else composed(text)
