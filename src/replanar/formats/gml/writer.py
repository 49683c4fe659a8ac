"""Writes GML that networkx reads, with groups and bends as yEd writes them."""

from collections.abc import Container, Iterator, Mapping

from replanar import Id
from replanar.formats.common import bends, groups
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import distinct
from replanar.formats.common.values import as_text
from replanar.formats.diagram import Attrs, Diagram
from replanar.formats.errors import excerpt
from replanar.formats.gml import graphics, syntax


def render(diagram: Diagram, notices: Notices) -> str:
    numbered = all(isinstance(vertex, int) for vertex in diagram.vertices)
    ids = {vertex: vertex if numbered else i for i, vertex in enumerate(diagram.vertices)}
    parents = groups.parents(diagram, max_depth=len(ids))  # the lists do not nest with the groups
    nodes = list(_nodes(diagram, ids, parents, notices))
    edges = list(_edges(diagram, ids, notices))
    graph: Attrs = {"directed": int(diagram.directed)}
    if len({frozenset(edge[:2]) for edge in diagram.edges}) < len(edges):
        graph["multigraph"] = 1
    graph |= _except(diagram.attrs, {"directed", "multigraph", "node", "edge"})
    if parents:
        graph["hierarchic"] = 1
    _note_omissions([graph, *nodes, *edges], notices)
    graph |= {name: items for name, items in (("node", nodes), ("edge", edges)) if items}
    return "".join(syntax.lines("graph", graph, ""))


def _nodes(
    diagram: Diagram, ids: Mapping[Id, Id], parents: Mapping[Id, Id], notices: Notices
) -> Iterator[Attrs]:
    # networkx names the nodes by their labels, and refuses one that is missing or repeated.
    texts = [as_text(attrs.get("label", vertex)) for vertex, attrs in diagram.vertices.items()]
    labels = zip(texts, distinct(texts), strict=True)
    with_members = set(parents.values())
    for (vertex, attrs), (text, label) in zip(diagram.vertices.items(), labels, strict=True):
        node: Attrs = {"id": ids[vertex], "label": label} | _except(attrs, {"id", "label", "gid"})
        _show_in_yed(node, text)
        graphics.write_box(node)
        if vertex in with_members:
            node["isGroup"] = 1
        if vertex in parents:
            node["gid"] = ids[node.pop("parent")]
        elif groups.has_parent(node, ids):
            notices.add("left out groups that nest in a circle", excerpt(node["parent"]))
        yield node


def _edges(diagram: Diagram, ids: Mapping[Id, Id], notices: Notices) -> Iterator[Attrs]:
    for source, target, id, attrs in diagram.edges:
        edge: Attrs = {"source": ids[source], "target": ids[target]}
        if isinstance(id, int):
            edge["id"] = id
        edge |= _except(attrs, {"source", "target", "id", "key"})
        if isinstance(edge.get("label"), str):
            _show_in_yed(edge, as_text(edge["label"]))
        graphics.write_bends(diagram.vertices[source], edge, diagram.vertices[target])
        if bends.points(edge)[1:-1]:
            ends = f"{excerpt(source)} to {excerpt(target)}"
            notices.add("left out the bends of edges whose ends have no usable position", ends)
        yield edge


def _show_in_yed(item: Attrs, text: str) -> None:
    """yEd shows `LabelGraphics` rather than `label`, and takes what starts with <html> for HTML."""
    if text.lstrip().lower().startswith("<html"):
        text = f"\u200b{text}"
    found = item.get("LabelGraphics")
    first, *others = found if isinstance(found, list) and found else [found]
    look = first if isinstance(first, dict) else {}
    if as_text(look.get("text", item["label"])) != text:
        item["LabelGraphics"] = [look | {"text": text}, *others]


def _note_omissions(items: list[Attrs], notices: Notices) -> None:
    clusters = items[0].get("clusters")
    for cluster in clusters if isinstance(clusters, dict) else ():
        notices.add("left out the frames of DOT's clusters", excerpt(cluster))
    if any("label_markup" in item for item in items):
        notices.add("left out the formatting of labels")
    for name in {name: None for item in items for name in item}:
        if not syntax.KEY.fullmatch(name):
            what = "only replanar will read the attributes whose names GML does not allow"
            notices.add(what, excerpt(name))


def _except(attrs: Attrs, reserved: Container[str]) -> Attrs:
    return {name: value for name, value in attrs.items() if name not in reserved}
