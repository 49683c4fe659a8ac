"""The trees and the embedding as lists of numbers, for checkpoints and for the digest."""

from __future__ import annotations

from typing import Any, cast

from replanar.events.trees import CHAIN, RIGID
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.levels import level_of, raise_all
from replanar.sequences.sums import add_weight
from replanar.structure.embedding.embedding import Embedding, Visit
from replanar.structure.embedding.faces import Side
from replanar.structure.trees.anatomy import Hook, Node, Segment, TreeEdge
from replanar.structure.trees.forest import Forest, lone_node
from replanar.structure.trees.navigation import (
    dashed_above,
    kind_of,
    lower_slot,
    node_of,
    path_of,
    piece_of,
    slots_of,
    upper_slot,
)


class Numbering:
    """What to write for each vertex, edge and tree edge. Without tables, their serials."""

    def __init__(
        self, vertices: dict[int, int] | None, edges: dict[int, int] | None, for_digest: bool
    ) -> None:
        self.for_digest = for_digest
        self._vertices = vertices
        self._edges = edges
        self.renumbers = edges is not None
        self.links: dict[int, int] = {}

    def vertex(self, serial: int) -> int:
        return serial if self._vertices is None else self._vertices.get(serial, -1)

    def edge(self, serial: int) -> int:
        return serial if self._edges is None else self._edges[serial]

    def slot(self, code: int) -> int:
        if code < 0 or not self.renumbers:
            return code
        return 4 * self.links[code >> 2] + (code & 3) if code & 1 else 2 * self.edge(code >> 1)


def dump_forest(forest: Forest, numbering: Numbering) -> list[Any]:
    paths = _paths_in_order(forest, numbering)
    links: list[int] = []
    for serial in numbering.links:
        links += _link(forest.links[serial], numbering)
    rows: list[list[int]] = []
    marks: list[int] = []
    hooks: list[int] = []
    for path in paths:
        row: list[int] = []
        for item in avl.items(path):
            if isinstance(item, Node):
                row += _node(item, numbering, marks)
            else:
                row.append(numbering.slot(cast(TreeEdge, item).one.code))
        rows.append(row)
        hook = path.above
        if isinstance(hook, Hook):
            hooks += [numbering.vertex(hook.vertex.serial), numbering.slot(hook.slot.code)]
    anchors: list[int] = []
    for serial in forest.vertices.serials():
        anchor = forest.vertices[serial].anchor
        if anchor is not None:
            anchors += [numbering.vertex(serial), numbering.slot(anchor.code)]
    sides: list[Side] = []
    if forest.faces is not None:
        for edge in forest.faces.sides.serials():
            sides += [forest.faces.side(8 * edge), forest.faces.side(8 * edge + 1)]
        for serial in numbering.links:
            sides += [forest.links[serial].gate(0), forest.links[serial].gate(2)]
    return [links, rows, anchors, hooks, marks, _faces(sides, numbering)]


def _paths_in_order(forest: Forest, numbering: Numbering) -> list[Segment]:
    """Climbs from each edge in turn, and numbers the tree edges as they are met."""
    paths: dict[Segment, None] = {}
    numbering.links = {}
    for edge in forest.real.serials():
        if not forest.real[edge].placed:
            continue
        path = path_of(node_of(forest.real[edge]))
        while path not in paths:
            paths[path] = None
            for item in avl.items(path):
                if isinstance(item, TreeEdge):
                    numbering.links[item.serial] = len(numbering.links)
            above = dashed_above(path)
            if above is not None:
                numbering.links[above.serial] = len(numbering.links)
                path = path_of(node_of(upper_slot(above)))
    return list(paths)


def _link(link: TreeEdge, numbering: Numbering) -> list[int]:
    upper = upper_slot(link)
    row = [
        numbering.slot(upper.code),
        numbering.vertex(upper.u.serial),
        numbering.vertex(upper.v.serial),
    ]
    row.append(level_of(link) if link.solid else -1)
    # Stale witnesses come back to life only by undo, and name slots that may be gone.
    if link.witness_at_u < 0 or (numbering.renumbers and not _is_rigid_strut(link)):
        return [*row, -1, -1, 0]
    return [
        *row,
        numbering.slot(link.witness_at_u),
        numbering.slot(link.witness_at_v),
        int(link.contracted),
    ]


def _is_rigid_strut(link: TreeEdge) -> bool:
    return node_of(upper_slot(link)).kind == CHAIN and kind_of(node_of(lower_slot(link))) == RIGID


def _node(node: Node, numbering: Numbering, marks: list[int]) -> list[int]:
    """The kind, the number of slots, their first ports, and their weights."""
    slots = slots_of(node)
    ports = [2 * numbering.slot(slot.code) + int(slot.turned) for slot in slots]
    weights = [slot.weight for slot in slots]
    if node.kind == CHAIN:
        for slot in slots:
            if slot.marks:
                marks += [numbering.slot(slot.code), slot.marks]
    elif node.kind == RIGID and numbering.for_digest:  # the order of an R node's ring means nothing
        return [RIGID, len(slots), *sorted([port >> 1 for port in ports])]
    elif ports:
        start = ports.index(min(ports))
        backwards = ports[start] & 1
        ports = [port ^ backwards for port in _read_from(ports, start, backwards)]
        weights = _read_from(weights, start, backwards)
    return [node.kind, len(slots), *ports, *weights]


def _read_from(ring: list[int], start: int, backwards: int) -> list[int]:
    return ring[start::-1] + ring[:start:-1] if backwards else ring[start:] + ring[:start]


def _faces(sides: list[Side], numbering: Numbering) -> list[list[int]]:
    """Each face from the first of the sides on it: twice a side's code, plus 1 if it is turned."""
    faces: dict[Item, list[int]] = {}
    for start in sides:
        top = avl.root(start)
        if top not in faces:
            ring = [cast(Side, item) for item in avl.items(top)]
            backwards = int(start.turned)
            codes = [
                2 * (4 * numbering.slot(side.code >> 2) + (side.code & 3))
                + (side.turned ^ backwards)
                for side in ring
            ]
            faces[top] = _read_from(codes, ring.index(start), backwards)
    return list(faces.values())


def dump_embedding(embedding: Embedding, numbering: Numbering) -> list[Any]:
    tours: dict[Item, list[int]] = {}
    sides: list[Side] = []
    for edge in embedding.visits.serials():
        sides += [embedding.faces.side(8 * edge), embedding.faces.side(8 * edge + 1)]
        top = avl.root(embedding.visits[edge])
        if top not in tours:
            ring = [cast(Visit, item) for item in avl.items(top)]
            codes = [
                8 * numbering.edge(visit.code >> 1)
                + 4 * (visit.code & 1)
                + 2 * int(visit.spanning)
                + int(visit.turned)
                for visit in ring
            ]
            tours[top] = _read_from(codes, ring.index(embedding.visits[edge]), 0)
    return [list(tours.values()), _faces(sides, numbering)]


def load_forest(forest: Forest, value: Any) -> None:
    """Fills a forest that has its vertices and edges, but no trees."""
    links, rows, anchors, hooks, marks, faces = value
    dashed = _load_links(forest, list(links))
    if forest.faces is not None:
        for at in range(0, len(marks), 2):
            slot = forest.slot(marks[at])
            slot.marks = slot.all_marks = marks[at + 1]
    for row in rows:
        _load_path(forest, list(row))
    for link in dashed:
        path_of(node_of(lower_slot(link))).above = link
        forest.pairs.add(link.one)
    for at in range(0, len(anchors), 2):
        forest.vertices[anchors[at]].anchor = forest.slot(anchors[at + 1])
    for at in range(0, len(hooks), 2):
        vertex, slot = forest.vertices[hooks[at]], forest.slot(hooks[at + 1])
        piece = piece_of(slot)
        hook = piece.above = slot.hook = Hook(vertex, slot)
        add_weight(hook, piece.total)
        vertex.hooks = avl.join(vertex.hooks, hook, None)
    if forest.faces is not None:
        for edge in forest.placed_edges():
            forest.faces.create(edge)
        for face in faces:
            codes: list[int] = list(face)
            _load_ring([forest.flag_at(code >> 1)[0] for code in codes], codes)
        forest.faces.index_hubs()


def _load_links(forest: Forest, numbers: list[int]) -> list[TreeEdge]:
    """Returns the dashed ones."""
    dashed: list[TreeEdge] = []
    for at in range(0, len(numbers), 7):
        upper, level = numbers[at], numbers[at + 3]
        link = forest.add_link(
            upper >> 2, forest.pole(numbers[at + 1]), forest.pole(numbers[at + 2])
        )
        link.turned = upper & 2 != 0
        link.witness_at_u, link.witness_at_v = numbers[at + 4], numbers[at + 5]
        link.contracted = numbers[at + 6] != 0
        link.solid = level >= 0
        if link.solid:
            raise_all(link, level)
        else:
            dashed.append(link)
    return dashed


def _load_path(forest: Forest, row: list[int]) -> None:
    segments: list[Item] = []
    at = 0
    while at < len(row):
        if segments:
            segments.append(forest.links[row[at] >> 2])
            at += 1
        kind, size = row[at], row[at + 1]
        ports = row[at + 2 : at + 2 + size]
        slots: list[Item] = []
        for index, port in enumerate(ports):
            slot = forest.slot(port >> 1)
            slot.weight = row[at + 2 + size + index]
            slot.placed = True
            slots.append(slot)
            if slot.link is None:
                forest.pairs.add(slot)
        segments.append(lone_node(kind, _load_ring(slots, ports)))
        at += 2 + 2 * size
    avl.build(segments, 0, len(segments))


def _load_ring(members: list[Item], codes: list[int]) -> Item | None:
    for index, member in enumerate(members):
        if member.up is not None or member.height > 1:
            raise ValueError("an item is listed twice")
        member.turned = codes[index] & 1 != 0
    return avl.build(members, 0, len(members))


def load_embedding(embedding: Embedding, forest: Forest, value: Any) -> None:
    tours, faces = value
    for edge in forest.placed_edges():
        embedding.faces.create(edge)
        embedding.create(edge, False, False)
    for tour in tours:
        codes: list[int] = list(tour)
        visits: list[Item] = []
        for code in codes:
            visit = embedding.visits[code >> 3]
            visit.spanning = cast(Visit, visit.twin).spanning = code & 2 != 0
            visits.append(cast(Visit, visit.twin) if code & 4 else visit)
        _load_ring(visits, codes)
    for face in faces:
        codes = list(face)
        _load_ring([embedding.faces.side(code >> 1) for code in codes], codes)
    embedding.faces.index_hubs()
