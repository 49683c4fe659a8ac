"""The heavy path decomposition of a pre-split SPQR tree: expose, conceal and evert.

Between operations a child is solid exactly if it weighs more than half as much as its parent.
An S or P node between a parent and a solid child is *pre-split*: on either side of the path it
has at most one slot, which may lead to a *secondary* node of its own kind. So a solid path can be
contracted as it stands. A secondary need not be pre-split, nor need a dashed child of an R node,
which is why a contraction leaves nothing to repair.

See the paper's §3.2 for the operations, and its §4.4 for pre-splitting.
"""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr import anchors
from replanar.algorithms.work import Pin, Work
from replanar.events import trees
from replanar.events.trees import CHAIN, PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.sequences.rings import faces_forward
from replanar.sequences.sums import at_weight
from replanar.structure.trees.anatomy import Node, Segment, Slot, TreeEdge
from replanar.structure.trees.navigation import (
    dashed_above,
    dashed_child,
    kind_of,
    last_rank,
    link_at,
    link_of,
    lower_slot,
    mate,
    neighbour_at,
    node_of,
    parent_link,
    path_of,
    rank_of,
    solid_above,
    solid_below,
    twin,
    upper_slot,
    weight_below,
)


def expose(work: Work, pin: Pin) -> None:
    """Makes the path from the root of the block to the pin's node solid, and ends it there."""
    clear(work, pin.slot)
    link = dashed_above(path_of(node_of(pin.slot)))
    while link is not None:
        if is_secondary(link):
            detach(work, node_of(upper_slot(link)))
        else:
            clear(work, upper_slot(link))
            attach(work, link)
        link = dashed_above(path_of(node_of(pin.slot)))


def evert(work: Work, pin: Pin) -> None:
    """Makes the pin's node the root of its block."""
    if parent_link(node_of(pin.slot)) is not None:
        expose(work, pin)
        work.emit(trees.Reverse(work.tag, pin.slot.code))
        conceal(work, node_of(pin.slot))


def conceal(work: Work, member: Segment, down_to: Node | None = None) -> None:
    """Makes solid exactly the heavy children along the whole solid path that has this member.

    It works from the top down, and `rest` is the weight below all that it has seen. Each round
    probes the lowest node that outweighs half of `rest`. The nodes that this skips are in order,
    as their solid children outweigh that half too. So `rest` halves, and there are O(log n) rounds.

    With `down_to`, the caller promises that nothing below that node needs repair.
    """
    path = path_of(member)
    rest = path.total
    while True:
        probed, _ = at_weight(path, path.total - (rest // 2 + 1))
        node = cast(Node, probed)  # or a constituent, which has its node's rank
        rank, bottom = rank_of(node), last_rank(path)
        if _hoist_around(work, path, rank, bottom):
            continue  # weight has moved up within `rest`; each pole's does so only once
        subtree_weight = weight_below(link_at(path, rank - 1)) if rank else int(path.total)
        if rank == bottom:
            _attach_heavy_child(work, node, subtree_weight)
            return
        finished = down_to is not None and rank_of(down_to) <= rank  # before the ranks change
        down = link_at(path, rank)
        child_weight = weight_below(down)
        if 2 * child_weight <= subtree_weight:
            detach(work, node)
            _attach_heavy_child(work, node, subtree_weight)
            path = path_of(node_of(lower_slot(down)))
        if finished:
            return
        rest = child_weight


def _hoist_around(work: Work, path: Segment, rank: int, bottom: int) -> bool:
    """What hangs from a pole must weigh above its tree edge. Returns whether any weight moved."""
    if rank > 0 and anchors.hoist_over_solid(work, path, rank - 1):
        return True
    return rank < bottom and anchors.hoist_over_solid(work, path, rank)


def repair(work: Work, slot: Slot) -> Segment:
    """Conceals every path above a slot whose weight has changed. Returns the piece."""
    node = node_of(slot)
    while node.kind != CHAIN:
        link = dashed_above(path_of(node))
        if link is None:
            top = cast(Node, avl.first(path_of(node)))  # stays in the top path, as `node` may not
            conceal(work, node, node)
            return path_of(top)
        conceal(work, node, node)
        node = node_of(upper_slot(link))
    return node


def attach(work: Work, link: TreeEdge) -> None:
    """Makes an edge solid. Its parent has no solid child."""
    work.emit(trees.Solidify(work.tag, link.serial))
    presplit(work, node_of(upper_slot(link)))
    presplit(work, node_of(lower_slot(link)))
    if work.has_faces and not work.avoids_flips:
        rank = rank_of(link)
        flips.align(work, path_of(link), rank, rank + 4)  # the bits that depend on this edge


def detach(work: Work, node: Node) -> None:
    """Dashes a node's solid child, if it has one, and takes its secondaries back."""
    down = solid_below(node)
    if down is None:
        return
    kind = kind_of(node)
    soles = [] if kind == RIGID else _sole_children(node, down)
    work.emit(trees.Dash(work.tag, down.serial))
    anchors.hoist_over_dashed(work, down)
    for slot in soles:
        adopt(work, slot)
    if kind == RIGID:
        unsplit(work, node_of(lower_slot(down)))


def clear(work: Work, slot: Slot) -> None:
    """Leaves the slot in a primary node that has no solid child."""
    node = node_of(slot)
    link = None if node.kind == RIGID else parent_link(node)
    if link is not None and is_secondary(link):
        node = node_of(upper_slot(link))
    detach(work, node)


def adopt(work: Work, slot: Slot) -> None:
    """Suits a dashed child to an S or P node that is not pre-split: merges or pre-splits it."""
    child = node_of(twin(slot))
    if is_secondary(link_of(slot)):
        detach(work, child)
        moves.merge(work, link_of(slot))
    else:
        presplit(work, child)


def unsplit(work: Work, node: Node) -> None:
    """Takes a node's secondaries back, but leaves its solid child."""
    down = None if kind_of(node) == RIGID else solid_below(node)
    if down is not None:
        for slot in _sole_children(node, down):
            if is_secondary(link_of(slot)):
                adopt(work, slot)


def presplit(work: Work, node: Node) -> None:
    """Pre-splits a node, unless it need not be or is already."""
    if kind_of(node) == RIGID:
        return
    up, down = parent_link(node), solid_below(node)
    if up is None or down is None:
        return
    if not up.solid and kind_of(node_of(upper_slot(up))) in (RIGID, node.kind):
        return
    parent, child = lower_slot(up), upper_slot(down)
    if node.kind == PARALLEL and not are_neighbours(parent, child):
        if work.avoids_flips:
            return
        bring_together(work, parent, child)
    for port in range(2):
        first, first_port = mate(parent, port)
        split_up_to(work, first, first_port, child)


def are_neighbours(slot: Slot, other: Slot) -> bool:
    return neighbour_at(slot, 0) is other or neighbour_at(slot, 1) is other


def bring_together(work: Work, parent: Slot, child: Slot) -> None:
    """Slides a branch of a P node next to the node's parent."""
    beside, port = mate(parent, 0)
    flips.shift(work, child, beside, port)


def split_up_to(work: Work, first: Slot, first_port: int, stop: Slot) -> None:
    """Moves the slots from a port up to `stop` into a secondary, if they are two or more."""
    if first is stop:
        return
    towards = int(faces_forward(first, first_port) != faces_forward(stop, 0))
    last, last_port = mate(stop, towards)
    if last is not first:
        link = moves.split(work, first, first_port, last, last_port, node_of(first).kind)
        finish_secondary(work, link)


def finish_secondary(work: Work, link: TreeEdge) -> None:
    """Gives a node that has just been split off its solid child."""
    anchors.hoist_over_dashed(work, link)
    extend(work, node_of(link.one))


def extend(work: Work, node: Node) -> None:
    """Gives the node at the bottom of a solid path its solid child, if it has a heavy one."""
    up = solid_above(node)
    _attach_heavy_child(work, node, int(path_of(node).total) if up is None else weight_below(up))


def _attach_heavy_child(work: Work, node: Node, weight: int) -> None:
    """The node ends its path and has this weight. A heavy child covers the middle of that."""
    path = path_of(node)
    constituent, offset = at_weight(path, path.total - weight + weight // 2)
    ring = cast(Node, constituent).ring
    assert ring is not None
    slot = cast(Slot, at_weight(ring, offset)[0])
    if 2 * slot.weight > weight:
        child = dashed_child(slot)
        if child is not None and 2 * child.total > weight:
            attach(work, link_of(slot))


def is_secondary(link: TreeEdge) -> bool:
    one, other = node_of(link.one), node_of(link.other)
    if one.kind != other.kind or (one.kind != SERIES and one.kind != PARALLEL):
        return False
    return kind_of(one) != RIGID and kind_of(other) != RIGID


def _sole_children(node: Node, down: TreeEdge) -> list[Slot]:
    """The virtual slots that stand alone between the parent and the solid child."""
    up = parent_link(node)
    soles: list[Slot] = []
    if up is not None:
        for port in range(2):
            slot, at = mate(lower_slot(up), port)
            if slot.link is not None and neighbour_at(slot, 1 - at).link is down:
                soles.append(slot)
    return soles
