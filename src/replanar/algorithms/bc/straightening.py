"""Making one face run along a whole chain, in an embedding that is not good.

If the chain's ends share a face of the embedding already, that takes no flip.
"""

from typing import cast

from replanar.algorithms.bc import struts
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr.seats import Wanted
from replanar.algorithms.work import Work
from replanar.events import codes
from replanar.events.codes import ASKEW, LOOSE
from replanar.sequences import avl
from replanar.sequences.sums import first_marked
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import (
    lower_end,
    next_in_chain,
    previous_in_chain,
    upper_end,
)


def straighten(work: Work, slot: Slot) -> Slot:
    """From the top down, until no strut is loose and no junction askew. Returns a slot of it."""
    marked = first_marked(avl.root(slot), LOOSE | ASKEW)
    while marked is not None:
        slot = cast(Slot, marked)
        if not slot.marks & (LOOSE | codes.askew_at(slot.end_at(upper_end(slot)))):
            slot = cast(Slot, next_in_chain(slot))
        slot = _reseat(work, slot, None) if slot.marks & LOOSE else _face_upwards(work, slot)
        marked = first_marked(avl.root(slot), LOOSE | ASKEW)
    return slot


def _face_upwards(work: Work, lower: Slot) -> Slot:
    """A strut with a choice moves to the other block's face. Only then does a block slide.

    The upper strut has no choice if it faces a block above it.
    """
    upper = cast(Slot, previous_in_chain(lower))
    junction = lower_end(upper)
    struts.sever(work, upper, lower)
    if previous_in_chain(upper) is None and struts.is_in_parallel(upper):
        upper = _reseat(work, upper, _face_round(work, lower, junction))
    if struts.is_in_parallel(lower):
        lower = _reseat(work, lower, _face_round(work, upper, junction))
    struts.meld(work, upper, lower, insist=True)
    return lower


def _face_round(work: Work, slot: Slot, junction: Vertex) -> Wanted:
    return Wanted(junction, codes.edge_of_flag(flips.outermost(work, slot, junction, 0)))


def _reseat(work: Work, slot: Slot, wanted: Wanted | None) -> Slot:
    """Puts a strut in afresh, so that it fits."""
    upper, lower = struts.sever_both(work, slot)
    top, bottom = struts.remove_strut(work, slot)
    slot = struts.add_strut(work, top, bottom, insist=True, wanted=wanted)
    assert not slot.marks & LOOSE
    if upper is not None:
        struts.meld(work, upper, slot)
    if lower is not None:
        struts.meld(work, slot, lower)
    return slot
