"""Writes DOT: all vertices first, so that they are read back in order, then clusters and edges."""

from collections.abc import Iterator

from replanar import Id
from replanar.formats.common import bends, groups
from replanar.formats.common.limits import MAX_NESTING
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import distinct, vertex_names
from replanar.formats.common.values import as_text, printable, same
from replanar.formats.diagram import Attrs, Diagram, Edge
from replanar.formats.dot import clusters, geometry, labels, splines
from replanar.formats.dot.quoting import attribute_list, identifier, quotable
from replanar.formats.errors import excerpt


def render(diagram: Diagram, notices: Notices) -> str:
    return "".join(f"{line}\n" for line in _Writer(diagram, notices).lines())


class _Writer:
    def __init__(self, diagram: Diagram, notices: Notices) -> None:
        self.diagram = diagram
        self.note = notices.add
        self.attrs = {key: value for key, value in diagram.attrs.items() if key != "charset"}
        plain = self.attrs.pop("clusters", {})
        self.plain_clusters: Attrs = plain if isinstance(plain, dict) else {}
        if any(map(self.has_new_spline, diagram.edges)):
            self.attrs = splines.without_layout(self.attrs)
            self.plain_clusters = {
                name: splines.without_layout(attrs) if isinstance(attrs, dict) else attrs
                for name, attrs in self.plain_clusters.items()
            }

        # Ids must differ as Graphviz reads them, which is after backslashes have been doubled.
        wanted = [quotable(name) for name in vertex_names(diagram).values()]
        self.names = dict(zip(diagram.vertices, map(str, distinct(wanted)), strict=True))
        self.ids = {vertex: identifier(name) for vertex, name in self.names.items()}

        self.parents = groups.parents(diagram)
        self.members: dict[Id, list[Id]] = {}
        for vertex in filter(self.parents.__contains__, diagram.vertices):
            self.members.setdefault(self.parents[vertex], []).append(vertex)
        wanted = [f"cluster_{self.names[group]}" for group in self.members]
        taken = [quotable(as_text(cluster)) for cluster in self.plain_clusters]
        self.cluster_of = dict(zip(self.members, map(str, distinct(wanted, taken)), strict=True))

    def lines(self) -> Iterator[str]:
        diagram, attrs = self.diagram, self.attrs
        name = f"{identifier(as_text(attrs.pop('name')))} " if "name" in attrs else ""
        if not diagram.directed:
            del attrs["directed"]
        yield f"{'digraph' if diagram.directed else 'graph'} {name}{{"

        held: dict[str, list[str]] = {cluster: [] for cluster in self.plain_clusters}
        for vertex in diagram.vertices:
            shown = self.vertex_attrs(vertex)
            if isinstance(shown.get("cluster"), str) and shown["cluster"] in held:
                if vertex in self.parents or vertex in self.members:
                    self.note("left groups and their members out of clusters", excerpt(vertex))
                else:
                    held[shown.pop("cluster")].append(self.ids[vertex])
            yield f"  {self.ids[vertex]}{attribute_list(shown)};"
        for cluster, ids in held.items():
            yield _plain_cluster(cluster, self.plain_clusters, ids)
        for group in self.members:
            if group not in self.parents:
                yield from self.group_lines(group, "  ")

        arrow = "->" if diagram.directed else "--"
        for edge in diagram.edges:
            shown = self.edge_attrs(edge)
            if clipping := self.clipping(edge):
                shown |= clipping
                attrs["compound"] = "true"
            ends = f"{self.ids[edge.source]} {arrow} {self.ids[edge.target]}"
            yield f"  {ends}{attribute_list(shown)};"
        if attrs:  # last, or the clusters would inherit them
            yield f"  graph{attribute_list(attrs)};"
        yield "}"

    def vertex_attrs(self, vertex: Id) -> Attrs:
        attrs = self.diagram.vertices[vertex]
        self.note_formatting(attrs)
        if vertex in self.members:
            attrs = clusters.stand_in(attrs, self.cluster_of[vertex])
        shown = geometry.with_place(attrs)
        if vertex in self.parents:
            del shown["parent"]
        elif groups.has_parent(shown, self.names):
            self.note("left out groups that nest too deep or in a circle", excerpt(shown["parent"]))
        if "label" not in shown and not self.shows_its_id(vertex, labels.is_record(shown)):
            shown["label"] = str(vertex)
        return shown

    def shows_its_id(self, vertex: Id, in_record: bool) -> bool:
        """Graphviz reads the name as a label, and replaces one that starts with %."""
        name = self.names[vertex]
        is_literal = name == labels.escaped(name, in_record) and not name.startswith("%")
        return is_literal and name == printable(str(vertex))

    def group_lines(self, group: Id, indent: str) -> Iterator[str]:
        yield f"{indent}subgraph {identifier(self.cluster_of[group])} {{"
        yield f"{indent}  {self.ids[group]};"
        for member in self.members[group]:
            if member in self.members:
                yield from self.group_lines(member, indent + "  ")
            else:
                yield f"{indent}  {self.ids[member]};"
        frame = clusters.frame(self.diagram.vertices[group], str(group))
        yield f"{indent}  graph{attribute_list(frame)};"  # last, or inner clusters would inherit it
        yield f"{indent}}}"

    def edge_attrs(self, edge: Edge) -> Attrs:
        self.note_formatting(edge.attrs)
        source, target = self.diagram.vertices[edge.source], self.diagram.vertices[edge.target]
        attrs = splines.with_pos(source, edge.attrs, target, self.diagram.directed)
        if bends.points(attrs)[1:-1]:
            ends = f"{excerpt(edge.source)} to {excerpt(edge.target)}"
            self.note("left out the bends of edges whose ends have no usable position", ends)
        shown: Attrs = {} if edge.id is None else {"id": edge.id}
        return shown | {key: value for key, value in attrs.items() if key not in ("id", "key")}

    def has_new_spline(self, edge: Edge) -> bool:
        """Whether its route replaces one of Graphviz's, whose whole layout is then out of date."""
        if "pos" not in edge.attrs:
            return False
        source, target = self.diagram.vertices[edge.source], self.diagram.vertices[edge.target]
        shown = splines.with_pos(source, edge.attrs, target, self.diagram.directed)
        return not same(shown["pos"], edge.attrs["pos"])

    def clipping(self, edge: Edge) -> Attrs:
        """Stops an edge at the frame of a group, unless it never leaves that frame."""
        ends = ("ltail", edge.source, edge.target), ("lhead", edge.target, edge.source)
        return {
            key: self.cluster_of[end]
            for key, end, other in ends
            if end in self.members and end not in groups.lineage(other, self.parents)
        }

    def note_formatting(self, attrs: Attrs) -> None:
        if "label_markup" in attrs and not (labels.is_record(attrs) and labels.has_fields(attrs)):
            self.note("left out the formatting of labels")


def _plain_cluster(name: str, known: Attrs, members: list[str]) -> str:
    """One cluster inside its ancestors, which DOT allows to be opened again."""
    attrs = dict(known[name]) if isinstance(known[name], dict) else {}
    parent = attrs.pop("parent", None)
    body = [f"graph{attribute_list(attrs)};"] if attrs else []
    text = f"subgraph {identifier(as_text(name))} {{ {' '.join(body + members)} }}"
    for _ in range(MAX_NESTING - 2):
        if not isinstance(parent, str) or not isinstance(known.get(parent), dict):
            break
        text = f"subgraph {identifier(as_text(parent))} {{ {text} }}"
        parent = known[parent].get("parent")
    return f"  {text}"
