"""The trees and the embedding as lists of numbers, for checkpoints and for the digest."""

from __future__ import annotations

from typing import Any, cast

from replanar.events import codes
from replanar.events.codes import ASKEW, LOOSE
from replanar.events.trees import CHAIN, RIGID
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.levels import level_of, raise_all
from replanar.sequences.sums import add_weight
from replanar.structure.embedding.embedding import Embedding, Visit
from replanar.structure.embedding.faces import Side
from replanar.structure.trees import cross_nodes
from replanar.structure.trees.anatomy import Hook, Node, Segment, TreeEdge
from replanar.structure.trees.forest import Forest, lone_node
from replanar.structure.trees.navigation import (
    dashed_above,
    kind_of,
    link_of,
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
        self,
        vertices: dict[int, int] | None = None,
        edges: dict[int, int] | None = None,
        *,
        for_digest: bool = False,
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
        if codes.is_virtual(code):
            link = self.links[codes.link_of_slot(code)]
            return codes.virtual_slot(link, codes.half_of_slot(code))
        return codes.real_slot(self.edge(codes.edge_of_slot(code)))

    def flag(self, code: int) -> int:
        slot = self.slot(codes.slot_of_flag(code))
        return codes.flag(slot, codes.end_of_flag(code), codes.side_of_flag(code))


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
            sides += forest.faces.sides_of(edge)
        for serial in numbering.links:
            sides += [forest.links[serial].gate(0, 0), forest.links[serial].gate(1, 0)]
    return [links, rows, anchors, hooks, marks, _faces(sides, numbering)]


def _paths_in_order(forest: Forest, numbering: Numbering) -> list[Segment]:
    """Climbs from each edge in turn, and numbers the tree edges as they are met."""
    paths: dict[Segment, None] = {}
    numbering.links = {}
    for edge in forest.real.serials():
        if not forest.real[edge].in_trees:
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
        link.noted()[2],
    ]


def _is_rigid_strut(link: TreeEdge) -> bool:
    return node_of(upper_slot(link)).kind == CHAIN and kind_of(node_of(lower_slot(link))) == RIGID


def _node(node: Node, numbering: Numbering, marks: list[int]) -> list[int]:
    """The kind, the number of slots, the slots as members, and their weights."""
    slots = slots_of(node)
    members = [codes.member(numbering.slot(slot.code), turned=slot.turned) for slot in slots]
    weights = [slot.weight for slot in slots]
    if node.kind == CHAIN:
        for slot in slots:
            if slot.marks & (ASKEW | LOOSE):
                marks += [numbering.slot(slot.code), slot.marks & (ASKEW | LOOSE)]
    elif node.kind == RIGID and numbering.for_digest:  # the order of its ring means nothing
        return [RIGID, len(slots), *sorted([codes.code_of_member(each) for each in members])]
    elif members:
        start = members.index(min(members))
        backwards = codes.is_turned_member(members[start])
        if backwards:
            members = [codes.turned_round(each) for each in members]
        members = _read_from(members, start, backwards=backwards)
        weights = _read_from(weights, start, backwards=backwards)
    return [node.kind, len(slots), *members, *weights]


def _read_from(ring: list[int], start: int, *, backwards: bool) -> list[int]:
    return ring[start::-1] + ring[:start:-1] if backwards else ring[start:] + ring[:start]


def _faces(sides: list[Side], numbering: Numbering) -> list[list[int]]:
    """The members of each face, from the first of the given sides on it and in its direction."""
    faces: dict[Item, list[int]] = {}
    for start in sides:
        top = avl.root(start)
        if top not in faces:
            ring = [cast(Side, item) for item in avl.items(top)]
            backwards = start.turned
            members = [
                codes.member(numbering.flag(side.code), turned=side.turned != backwards)
                for side in ring
            ]
            faces[top] = _read_from(members, ring.index(start), backwards=backwards)
    return list(faces.values())


def dump_embedding(embedding: Embedding, numbering: Numbering) -> list[Any]:
    tours: dict[Item, list[int]] = {}
    sides: list[Side] = []
    for edge in embedding.visits.serials():
        sides += embedding.faces.sides_of(edge)
        start = embedding.visits[edge]
        top = avl.root(start)
        if top not in tours:
            ring = [cast(Visit, item) for item in avl.items(top)]
            members = [_visit(visit, numbering) for visit in ring]
            tours[top] = _read_from(members, ring.index(start), backwards=False)
    return [list(tours.values()), _faces(sides, numbering)]


def _visit(visit: Visit, numbering: Numbering) -> int:
    code = codes.visit(numbering.edge(visit.edge()), visit.index(), spanning=visit.spanning)
    return codes.member(code, turned=visit.turned)


def load_forest(forest: Forest, value: Any) -> None:
    """Fills a forest that has its vertices and edges, but no trees."""
    links, rows, anchors, hooks, marks, faces = value
    dashed = _load_links(forest, list(links))
    if forest.faces is not None:
        for at in range(0, len(marks), 2):
            slot = forest.slot(marks[at])
            loose = link_of(slot).marks_if_loose() if marks[at + 1] & LOOSE else 0
            slot.marks = slot.all_marks = marks[at + 1] | loose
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
        for edge in forest.edges_in_trees():
            forest.faces.create(edge)
        for face in faces:
            members: list[int] = list(face)
            _load_ring([forest.side_at(codes.code_of_member(each)) for each in members], members)
        forest.faces.index_hubs()
        for path in forest.paths():
            cross_nodes.mark_path(forest, path)


def _load_links(forest: Forest, numbers: list[int]) -> list[TreeEdge]:
    """Returns the dashed ones."""
    dashed: list[TreeEdge] = []
    for at in range(0, len(numbers), 7):
        upper, level = numbers[at], numbers[at + 3]
        link = forest.add_link(
            codes.link_of_slot(upper), forest.pole(numbers[at + 1]), forest.pole(numbers[at + 2])
        )
        link.turned = codes.half_of_slot(upper) == 1
        link.note(numbers[at + 4], numbers[at + 5], numbers[at + 6])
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
            segments.append(forest.links[codes.link_of_slot(row[at])])
            at += 1
        kind, size = row[at], row[at + 1]
        members = row[at + 2 : at + 2 + size]
        slots: list[Item] = []
        for index, member in enumerate(members):
            slot = forest.slot(codes.code_of_member(member))
            slot.weight = row[at + 2 + size + index]
            slot.in_trees = True
            slots.append(slot)
            if slot.link is None:
                forest.pairs.add(slot)
        segments.append(lone_node(kind, _load_ring(slots, members)))
        at += 2 + 2 * size
    avl.build(segments, 0, len(segments))


def _load_ring(items: list[Item], members: list[int]) -> Item | None:
    for index, item in enumerate(items):
        if item.up is not None or item.height > 1:
            raise ValueError("an item is listed twice")
        item.turned = codes.is_turned_member(members[index])
    return avl.build(items, 0, len(items))


def load_embedding(embedding: Embedding, forest: Forest, value: Any) -> None:
    tours, faces = value
    for edge in forest.edges_in_trees():
        embedding.faces.create(edge)
        embedding.create(edge, spanning=False, mirrored=False)
    for tour in tours:
        members: list[int] = list(tour)
        visits: list[Item] = []
        for member in members:
            code = codes.code_of_member(member)
            visit = embedding.visits[codes.edge_of_visit(code)]
            visit.spanning = cast(Visit, visit.twin).spanning = codes.is_spanning(code)
            visits.append(cast(Visit, visit.twin) if codes.index_of_visit(code) else visit)
        _load_ring(visits, members)
    for face in faces:
        members = list(face)
        _load_ring([embedding.faces.side(codes.code_of_member(each)) for each in members], members)
