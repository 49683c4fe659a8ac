"""Taking whole components out of a forest. The embedding stays as it is."""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces, struts
from replanar.algorithms.building.outline import Outline
from replanar.algorithms.rigid import dissolving
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.codes import NOWHERE
from replanar.events.trees import CHAIN
from replanar.sequences import avl
from replanar.structure.trees.anatomy import Node, Segment, Slot, TreeEdge
from replanar.structure.trees.navigation import (
    contracted_below,
    dashed_child,
    hook_of,
    is_chain,
    link_of,
    lower_slot,
    node_of,
    path_of,
    piece_of,
    slots_of,
    solid_below,
    top_slot,
    twin,
)


def demolish(work: Work, outline: Outline) -> None:
    """The outline has all the edges that those components have in the forest."""
    blocks = [
        [work.forest.real[outline.edges[edge]] for edge in block.edges] for block in outline.blocks
    ]
    for slots in blocks:
        for slot in slots:
            moves.anchor(work, slot.u, None)
            moves.anchor(work, slot.v, None)
    for slots in blocks:
        _set_apart(work, slots[0])
        if len(slots) > 1:
            _into_one_node(work, slots[0])
        _take_out(work, slots)


def _set_apart(work: Work, member: Slot) -> None:
    """Leaves a block without hook, neighbours and strut."""
    hook = hook_of(piece_of(member))
    if hook is not None:
        pieces.unhang(work, hook)
    slot = top_slot(member)
    if not is_chain(node_of(slot)):
        return
    struts.sever_both(work, slot)
    if slot.link is not None:
        root, expand = node_of(twin(slot)), struts.hides_a_path(slot)
        witness = moves.witness_of(work, slot, slot.u) if expand else None
        down = solid_below(root)
        if down is not None:
            work.emit(trees.Dash(work.tag, down.serial))
        struts.cut(work, slot)
        if witness is not None:  # or its marks of cross nodes would not come back with an undo
            work.emit(trees.Expand(work.tag, witness.code))
    elif avl.is_turned(slot):
        work.emit(trees.Reverse(work.tag, slot.code))


def _into_one_node(work: Work, member: Slot) -> None:
    """From the root down, so that no change has far to climb."""
    waiting = _flatten(work, piece_of(member))
    while waiting:
        link = waiting.pop()
        waiting += _flatten(work, path_of(node_of(lower_slot(link))))
        work.emit(trees.Solidify(work.tag, link.serial))
        work.emit(trees.Contract(work.tag, link.one.code))
        dissolving.dissolve_unheld(work, link)


def _flatten(work: Work, path: Segment) -> list[TreeEdge]:
    """Leaves the top node of a path alone and in one piece. Returns the tree edges below it."""
    top = cast(Node, avl.first(path))
    down = solid_below(top)
    if down is not None:
        work.emit(trees.Dash(work.tag, down.serial))
    contracted = contracted_below(top)
    while contracted is not None:
        dissolving.dissolve_unheld(work, contracted)
        contracted = contracted_below(top)
    return [link_of(slot) for slot in slots_of(top) if dashed_child(slot) is not None]


def _take_out(work: Work, slots: list[Slot]) -> None:
    for at in range(len(slots) - 1, 0, -1):
        slot = slots[at]
        if work.has_faces:
            moves.erase(work, slot)
        moves.move(work, slot, NOWHERE)
    last = slots[0]
    if len(slots) > 1:
        work.emit(trees.Retype(work.tag, last.port(0), node_of(last).kind, CHAIN))
    moves.move(work, last, NOWHERE)
