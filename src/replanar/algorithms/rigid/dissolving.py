"""Forgetting contracted tree edges, which take up more room than the edges of the graph.

Only a strut is ever taken out by expanding what it contracted. Undo has the inverse events.
"""

from typing import Final, cast

from replanar.algorithms import moves
from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.codes import NOWHERE
from replanar.sequences import avl
from replanar.sequences.levels import level_of
from replanar.sequences.sums import at_weight
from replanar.structure.embedding.faces import flag_beyond
from replanar.structure.embedding.piece_faces import HUB_DEGREE
from replanar.structure.trees.anatomy import Node, Slot, TreeEdge
from replanar.structure.trees.navigation import (
    contracted_above,
    contracted_below,
    contracted_beside,
    dashed_child,
    empty_spot,
    last_rank,
    mate_code,
    node_of,
    twin,
    upper_slot,
)

_AT_A_TIME: Final = 8  # everyday contractions take in fewer than this, so none pile up


def dissolve_near(work: Work, slot: Slot) -> None:
    """Dissolves a few beside a slot. Its R node is alone in its path, and has no strut."""
    skeleton = Skeleton(work, slot)
    for _ in range(_AT_A_TIME):
        link = contracted_beside(node_of(slot))
        # A hub may have any number of edges outside the node, among which to seek one inside.
        if link is None or max(map(skeleton.degree, (link.one.u, link.one.v))) >= HUB_DEGREE:
            return
        dissolve(work, skeleton, link)


def dissolve_below(work: Work, cycle: Node) -> None:
    """The same in the heavy block of a chain that was just closed, whose strut contracted them."""
    ring = cast(Slot, cycle.ring)
    slot = cast(Slot, at_weight(ring, ring.total // 2)[0])
    block = dashed_child(slot)
    if block is not None and 2 * slot.weight > ring.total and last_rank(block) == 0:
        dissolve_near(work, twin(slot))


def dissolve(work: Work, skeleton: Skeleton, link: TreeEdge) -> None:
    """Forgets a contracted tree edge of the skeleton's node."""
    for slot in (link.one, link.other):
        for vertex in (slot.u, slot.v):
            if vertex.anchor is slot or (slot.hook is not None and slot.hook.vertex is vertex):
                moves.hand_over(work, slot, vertex, skeleton.any_at(vertex))
    dissolve_unheld(work, link)


def dissolve_unheld(work: Work, link: TreeEdge) -> None:
    """The same, for one whose slots hold no vertex."""
    moves.move(work, link.one, NOWHERE)
    moves.move(work, link.other, NOWHERE)
    moves.unwitness(work, link)
    if work.has_faces:
        for end in range(2):
            for side in range(2):
                at = flag_beyond(link.gate(end, side), 0)
                work.emit(trees.Unseam(link.serial, end, side, at))
    upper = cast(Node, avl.previous_item(link))
    lower = cast(Node, avl.next_item(link))
    upper_port = upper_mate = lower_port = -1
    if upper.ring is not None:
        upper_port = cast(Slot, upper.ring).port(0)
        upper_mate = mate_code(cast(Slot, upper.ring), 0)
    if lower.ring is not None:
        lower_port = cast(Slot, lower.ring).port(0)
    fused = max(upper_port, lower_port)
    if fused < 0:
        above = contracted_above(upper)
        fused = empty_spot(above or contracted_below(lower), below=above is not None)
    edge = (upper_slot(link).code, link.one.u.serial, link.one.v.serial, level_of(link))
    ports = (upper_port, upper_mate, lower_port, fused)
    work.emit(trees.Fuse(work.tag, *edge, upper.kind, lower.kind, *ports))
