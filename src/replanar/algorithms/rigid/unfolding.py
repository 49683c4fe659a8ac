"""Turning an R node that lacks an edge into the solid path that the edge would contract.

The smaller nodes move out, slot by slot, and the largest stays in place. The contracted tree
edges that they leave behind in it are dissolved as they are met, which keeps the space linear.
"""

from replanar.algorithms import moves
from replanar.algorithms.rigid.dissolving import dissolve
from replanar.algorithms.rigid.separation import NewNode, Separation
from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.spqr import heavy_paths
from replanar.algorithms.work import Work
from replanar.events import codes, trees
from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.structure.trees.anatomy import Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    contracted_beside,
    hook_of,
    kind_of,
    link_of,
    node_of,
    piece_of,
    twin,
)


def unfold(work: Work, skeleton: Skeleton, x: Vertex, y: Vertex, spared: TreeEdge | None) -> bool:
    """Returns whether the node fell apart. The child below `spared` stays as it is."""
    separation = Separation(skeleton, x, y)
    if not separation.from_each_end[0] and not separation.from_each_end[1]:
        return False
    rest = separation.cycle
    for nodes in separation.from_each_end:
        for node in nodes:
            _clear_around(work, skeleton, node.slots)
    if rest is not None:
        _clear_around(work, skeleton, rest)
        contracted = contracted_beside(node_of(skeleton.any_at(x)))
        while contracted is not None:
            dissolve(work, skeleton, contracted)
            contracted = contracted_beside(node_of(skeleton.any_at(x)))
    carved = [_carve_all(work, nodes, spared) for nodes in separation.from_each_end]
    if rest is not None:
        cycle = rest + [links[-1].other for links in carved if links]
        _line_up(work, _in_series(cycle, cycle[0].u))
        work.emit(trees.Retype(work.tag, cycle[0].port(0), node_of(cycle[0]).kind, SERIES))
        _take_back_secondaries(work, rest, SERIES, spared)
    for index, links in enumerate(carved):
        for link in reversed(links):
            work.emit(trees.Solidify(work.tag, link.serial))
        if index == 0 and links:
            work.emit(trees.Reverse(work.tag, links[0].one.code))
    return True


def _clear_around(work: Work, skeleton: Skeleton, slots: list[Slot]) -> None:
    """Frees slots that are about to move from the contracted tree edges near them."""
    for slot in slots:
        for end in range(2):
            _hand_over_from_contracted(work, slot.end(end), slot)
        contracted = contracted_beside(node_of(slot))
        if contracted is not None:
            dissolve(work, skeleton, contracted)
        if work.has_faces:
            for end in range(2):
                for side in range(2):
                    _dissolve_beyond(work, skeleton, slot, end, side)


def _dissolve_beyond(work: Work, skeleton: Skeleton, slot: Slot, end: int, side: int) -> None:
    """Dissolves the contracted tree edges whose gates stand in a corner of the slot."""
    while True:
        contracted = work.forest.slot_at_flag(moves.beyond(work, slot, end, side)).link
        if contracted is None or not contracted.solid:
            return
        dissolve(work, skeleton, contracted)


def _hand_over_from_contracted(work: Work, vertex: Vertex, slot: Slot) -> None:
    """A contracted slot stays behind when its vertex leaves, so it must not hold the vertex."""
    hook = hook_of(piece_of(slot))
    for held in (vertex.anchor, None if hook is None or hook.vertex is not vertex else hook.slot):
        if held is None or held.link is None:
            continue
        if avl.root(held.link) is avl.root(node_of(slot)):
            moves.hand_over(work, held, vertex, slot)


def _carve_all(work: Work, nodes: list[NewNode], spared: TreeEdge | None) -> list[TreeEdge]:
    """Makes each node a dashed child of the next. Returns the tree edges above them."""
    links: list[TreeEdge] = []
    for node in nodes:
        slots = [*node.slots, links[-1].other] if links else node.slots
        rim = _rim(work, slots, node) if node.kind == RIGID and work.has_faces else []
        if node.kind == SERIES:
            row = _in_series(slots, node.u)
        elif node.kind == PARALLEL:
            row = [(slot, 0) for slot in slots]
        else:
            row = _from_pole_to_pole(slots, node)
        _line_up(work, row)
        link = moves.split(work, row[0][0], row[0][1], row[-1][0], 1 - row[-1][1], node.kind)
        for index, flag in enumerate(rim):
            end, side = divmod(index, 2)
            work.emit(trees.Seam(link.serial, end, side, flag))
        _take_back_secondaries(work, node.slots, node.kind, spared)
        links.append(link)
    return links


def _in_series(slots: list[Slot], start: Vertex) -> list[tuple[Slot, int]]:
    """The few slots of an S node in order, each with the port by which it is entered."""
    row: list[tuple[Slot, int]] = []
    waiting = list(slots)
    while waiting:
        slot = next(slot for slot in waiting if slot.touches(start))
        waiting.remove(slot)
        row.append((slot, slot.end_at(start)))
        start = slot.opposite(start)
    return row


def _from_pole_to_pole(slots: list[Slot], node: NewNode) -> list[tuple[Slot, int]]:
    """Any order that begins at one pole and ends at the other, which is how a split names them."""
    first = next(slot for slot in slots if slot.touches(node.u))
    last = next(slot for slot in slots if slot.touches(node.v) and slot is not first)
    between = [(slot, 0) for slot in slots if slot is not first and slot is not last]
    return [(first, first.end_at(node.u)), *between, (last, 1 - last.end_at(node.v))]


def _line_up(work: Work, row: list[tuple[Slot, int]]) -> None:
    for index in range(1, len(row)):
        before, entered = row[index - 1]
        moves.move_beside(work, row[index][0], row[index][1], before, 1 - entered)


def _rim(work: Work, slots: list[Slot], node: NewNode) -> list[int]:
    """The four flags at which the faces leave a node, in the order of a tree edge's gates."""
    inside = {slot.code for slot in slots}
    rim: list[int] = []
    for pole in (node.u, node.v):
        for slot in slots:
            for side in range(2):
                if slot.touches(pole):
                    beyond = moves.beyond(work, slot, slot.end_at(pole), side)
                    if codes.slot_of_flag(beyond) not in inside:
                        rim.append(slot.flag_at(pole, side))
    if work.forest.face_at(rim[0]) is not work.forest.face_at(rim[2]):
        rim[2], rim[3] = rim[3], rim[2]
    return rim


def _take_back_secondaries(
    work: Work, slots: list[Slot], kind: int, spared: TreeEdge | None
) -> None:
    """A child of the new node's own kind is now a secondary, and may have none of its own."""
    for slot in slots:
        if kind != RIGID and slot.link is not None and link_of(slot) is not spared:
            child = node_of(twin(slot))
            if kind_of(child) == kind:
                heavy_paths.unsplit(work, child)
