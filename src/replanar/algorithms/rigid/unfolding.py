"""Turning an R node that lacks an edge into the solid path that the edge would contract.

The smaller nodes move out, slot by slot, and the largest stays in place. The contracted tree
edges that they leave behind in it are dissolved as they are met, which keeps the space linear.
"""

from replanar.algorithms import moves
from replanar.algorithms.rigid import carving
from replanar.algorithms.rigid.dissolving import dissolve
from replanar.algorithms.rigid.guide import Guide
from replanar.algorithms.rigid.separation import NewNode, Separation
from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.spqr import heavy_paths
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.trees import RIGID, SERIES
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


def unfold(work: Work, skeleton: Skeleton, guide: Guide | None, spared: TreeEdge | None) -> bool:
    """Returns whether the node fell apart. The child below `spared` stays as it is."""
    x = skeleton.lost.u
    separation = Separation(skeleton, x, skeleton.lost.v, guide)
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
        carving.reshape(work, SERIES, cycle)
        if skeleton.lost.in_trees:  # a strut, whose place would show the R node's arbitrary order
            moves.move_beside(work, skeleton.lost, 0, cycle[0], 0)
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
        link = carving.carve(work, node.kind, slots, node.u, node.v)
        _take_back_secondaries(work, node.slots, node.kind, spared)
        links.append(link)
    return links


def _take_back_secondaries(
    work: Work, slots: list[Slot], kind: int, spared: TreeEdge | None
) -> None:
    """A child of the new node's own kind is now a secondary, and may have none of its own."""
    for slot in slots:
        if kind != RIGID and slot.link is not None and link_of(slot) is not spared:
            child = node_of(twin(slot))
            if kind_of(child) == kind:
                heavy_paths.unsplit(work, child)
