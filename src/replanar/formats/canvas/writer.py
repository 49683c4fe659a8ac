"""Writes a board as Obsidian does, with a line for each node and edge."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

from replanar import Id
from replanar.formats.canvas.fields import (
    ABSENT_LISTS,
    ALLOWED,
    AXES,
    KEPT,
    LISTS,
    OF_BOARD,
    OF_EDGE,
    OF_NODE,
    address_of,
    as_fields,
    as_markdown,
    is_length,
    label_of,
    length_in,
)
from replanar.formats.common import bends, groups, lines, losses
from replanar.formats.common.boxes import GEOMETRY, Box, boxes
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import distinct, numbered
from replanar.formats.common.values import as_text, printable, to_json
from replanar.formats.diagram import Attrs, Diagram, Edge
from replanar.formats.errors import excerpt

_CARD = Box(width=250.0, height=60.0)  # Obsidian's size for a new one


def render(diagram: Diagram, notices: Notices) -> str:
    names = dict(zip(diagram.vertices, _names(diagram.vertices), strict=True))
    parents = groups.parents(diagram)
    containers = set(parents.values())
    places = {
        v: _place(attrs, is_container=v in containers) for v, attrs in diagram.vertices.items()
    }
    box_of = boxes(places, parents, _CARD)

    def level(vertex: Id) -> float:
        """The first node lies lowest, and a new group must not cover its members."""
        is_new_group = vertex in containers and diagram.vertices[vertex].get("type") != "group"
        return len(groups.lineage(vertex, parents)) if is_new_group else math.inf

    nodes = [
        _node(names[v], diagram.vertices[v], box_of[v], is_container=v in containers)
        for v in sorted(diagram.vertices, key=level)
    ]
    for node in nodes:
        if address_of(node) not in (None, node.get("label", address_of(node))):
            notices.add("Obsidian shows no label on a file or a link", excerpt(node["label"]))
    edge_ids = _names(numbered(edge.id for edge in diagram.edges))
    edges = [
        _edge(id, _with_sides(edge, diagram), names, directed=diagram.directed)
        for id, edge in zip(edge_ids, diagram.edges, strict=True)
    ]
    absent = diagram.attrs.get(ABSENT_LISTS)
    members = {
        name: "[" + ",".join(f"\n\t\t{_dumps(item)}" for item in items) + "\n\t]" if items else "[]"
        for name, items in zip(LISTS, (nodes, edges), strict=True)
        if items or not (isinstance(absent, list) and name in absent)
    }
    rest = to_json(as_fields(diagram.attrs, OF_BOARD))
    members |= {k: _json_text(v) for k, v in rest.items() if k not in LISTS}
    return "{" + ",".join(f"\n\t{_dumps(k)}:{text}" for k, text in members.items()) + "\n}"


def report_losses(meant: Diagram, read: Diagram, notices: Notices) -> None:
    names = dict(zip(meant.vertices, _names(meant.vertices), strict=True))
    vertices = {vertex: _without_spellings(attrs) for vertex, attrs in meant.vertices.items()}
    attrs = {name: value for name, value in meant.attrs.items() if name != ABSENT_LISTS}
    edges = [_with_sides(edge, meant) for edge in meant.edges]
    losses.report(Diagram(vertices, edges, attrs), read, names, notices)


def _place(attrs: Attrs, *, is_container: bool) -> Attrs:
    """Only its place says what group a node is in, so a group without a size goes where it must."""
    place = {name: attrs[name] for name in GEOMETRY if is_length(attrs.get(name))}
    return {} if is_container and "width" not in place else place


def _without_spellings(attrs: Attrs) -> Attrs:
    """These only say how the file spelled another attribute, and lapse when that is edited."""
    spellings = [KEPT + name for name in ("text", *Box._fields)]
    return {name: value for name, value in attrs.items() if name not in spellings}


def _names(ids: Iterable[Id]) -> list[str]:
    return [str(name) for name in distinct([str(id) for id in ids])]


def _dumps(value: Any) -> str:
    return _json_text(to_json(value))


def _json_text(value: Any) -> str:
    """Escapes all that is not ASCII where decoding would change some of it."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text if text.isascii() or printable(text) == text else json.dumps(value)


def _node(id: str, attrs: Attrs, box: Box, *, is_container: bool) -> Attrs:
    fields = as_fields(attrs, OF_NODE)
    kind = attrs.get("type")
    if not ALLOWED["type"](kind) or (kind in ("file", "link") and address_of(fields) is None):
        kind = attrs.get(KEPT + "type", "group" if is_container else "text")
    node = {"id": id, "type": kind}
    label = attrs.get("label")
    label = label if label is None or isinstance(label, str) else as_text(label)
    text = fields.get("text")
    if kind == "text" or isinstance(text, str):
        is_current = isinstance(text, str) and label_of(text) == label
        unnamed = "" if attrs.get("type") == "text" else id
        node["text"] = text if is_current else as_markdown(unnamed if label is None else label)
    elif label is not None and label != address_of(fields | node):
        node["label"] = label
    if "label" not in node:
        fields.pop("label", None)
        fields |= {"label": attrs[KEPT + "label"]} if KEPT + "label" in attrs else {}
    return _joined(node | _geometry(box, attrs), fields)


def _geometry(box: Box, attrs: Attrs) -> Attrs:
    """Whole numbers, as the specification asks, unless the file itself had others."""
    starts, sizes = {}, {}
    for (axis, extent), start, size in zip(AXES.items(), box[:2], box[2:], strict=True):
        old_start, old_size = attrs.get(KEPT + axis), attrs.get(KEPT + extent)
        # Rounding both sides, and not the size, keeps a member inside its group.
        first, last = math.floor(start + 0.5), math.floor(start + size + 0.5)
        whole = int(size) if size == int(size) else last - first
        sizes[extent] = old_size if length_in(old_size) == size else whole
        old = length_in(old_start)
        is_current = old is not None and old + size / 2 == attrs.get(axis)
        starts[axis] = old_start if is_current else first
    return starts | sizes


def _with_sides(edge: Edge, diagram: Diagram) -> Edge:
    """The sides that an edge names follow its route, of which a board can say no more."""
    line, sides = bends.points(edge.attrs), {}
    for key, vertex, way in ("fromSide", edge.source, line), ("toSide", edge.target, line[::-1]):
        box = lines.outline(diagram.vertices[vertex]) if line and key in edge.attrs else None
        if box is not None and lines.in_reach(*line, box.size):
            out = way[1] - way[0]
            if abs(out.real) * (box.size.imag or 1) >= abs(out.imag) * (box.size.real or 1):
                sides[key] = "right" if out.real > 0 else "left"
            else:
                sides[key] = "bottom" if out.imag > 0 else "top"
    return edge._replace(attrs=edge.attrs | sides)


def _edge(id: str, edge: Edge, names: Mapping[Id, str], *, directed: bool) -> Attrs:
    fields = as_fields(edge.attrs, OF_EDGE)
    if edge.attrs.get("label") is not None:
        fields.setdefault("label", as_text(edge.attrs["label"]))
    if not directed:
        fields.setdefault("toEnd", "none")
    return _joined({"id": id, "fromNode": names[edge.source], "toNode": names[edge.target]}, fields)


def _joined(fixed: Attrs, others: Attrs) -> Attrs:
    return fixed | {name: value for name, value in others.items() if name not in fixed}
