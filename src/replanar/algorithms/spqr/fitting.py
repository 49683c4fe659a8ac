"""Whether a new edge fits across its critical path, and the flips that make it fit.

See the paper's §6.2 for happy and cross nodes, and its §7.5 for the test.
"""

from typing import Final

from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr import heavy_paths
from replanar.algorithms.spqr.critical_paths import CriticalPath, TreePath, slot_towards
from replanar.algorithms.work import Work
from replanar.events.trees import RIGID
from replanar.sequences.avl import Item
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.navigation import kind_of, link_of, node_of, twin

# The remedies: what `fit` does where the edge needs a flip.
FLIP: Final = 0  # makes it; only a child can slide, so a path through wide P nodes must lead down
FEW_FLIPS: Final = 1  # the same, but gives up beyond what a good embedding could need
AS_IS: Final = 2  # gives up, so that it finds only a face that is shared already

_FEW: Final = 4
_EITHER: Final = 2  # in place of side 0 or 1: both will do


def fits(work: Work, path: CriticalPath) -> bool:
    """Whether any flips would let `path.x` and `path.y` share a face."""
    if path.start >= path.stop:
        return _shared_face(work, path) is not None
    first, last = path.tree_path.near_slot(path.start), path.tree_path.near_slot(path.stop - 1)
    return (
        _side_towards(work, first, path.x, path.at_x) >= 0
        and _side_towards(work, twin(last), path.y, path.at_y) >= 0
        and not path.tree_path.cross_nodes(work.forest, path.start, path.stop, 1)
    )


def fit(work: Work, path: CriticalPath, remedy: int) -> Item | None:
    """The face that `path.x` and `path.y` share, or None. Its flips change the state.

    It follows one face from x down the path: the one on `side` of `slot`. Bisection finds the node
    where that face stops. In a good embedding this happens only at the ends of the path, at dashed
    edges and at cross nodes, and so O(log n) times. An S node stops no face.
    """
    forest, tree_path = work.forest, path.tree_path
    if path.start >= path.stop:
        return _shared_face(work, path)
    index = path.start
    slot = tree_path.near_slot(index)
    side = _side_towards(work, slot, path.x, path.at_x)
    if side < 0:
        return None
    mended = 0
    while True:
        missed = _first_missed(forest, tree_path, index, path.stop, slot, side)
        if missed == path.stop:
            return _arrive(work, path, slot, side, remedy)
        if remedy == AS_IS or (remedy == FEW_FLIPS and mended == _FEW):
            return None
        mended += 1
        way_in, way_out = twin(tree_path.near_slot(missed - 1)), tree_path.near_slot(missed)
        if forest.common_side(way_in, way_out) >= 0:  # the other face of the way in gets through
            flips.toggle(work, link_of(way_in))
            side = forest.common_side(way_out, way_in)
        elif kind_of(node_of(way_in)) == RIGID:  # a cross node, which no flip changes
            return None
        else:  # a P node that was not pre-split, so as to avoid this slide
            heavy_paths.bring_together(work, way_in, way_out)
            heavy_paths.presplit(work, node_of(way_in))
            continue
        index, slot = missed, way_out


def barriers(work: Work, path: CriticalPath) -> list[tuple[Slot | None, Slot | None]]:
    """The R nodes that no flip gets the edge through, from x on, as their ways in and out.

    The first node has no way in but x, and the last no way out but y.
    """
    forest, tree_path = work.forest, path.tree_path
    if path.start >= path.stop:
        return [(None, None)] if _shared_face(work, path) is None else []
    found: list[tuple[Slot | None, Slot | None]] = []
    way_out = tree_path.near_slot(path.start)
    if _side_towards(work, way_out, path.x, path.at_x) < 0:
        found.append((None, way_out))
    for index in tree_path.cross_nodes(forest, path.start, path.stop, tree_path.length):
        found.append((twin(tree_path.near_slot(index - 1)), tree_path.near_slot(index)))
    way_in = twin(tree_path.near_slot(path.stop - 1))
    if _side_towards(work, way_in, path.y, path.at_y) < 0:
        found.append((way_in, None))
    return found


def _arrive(work: Work, path: CriticalPath, slot: Slot, side: int, remedy: int) -> Item | None:
    """Joins y to the face on one side of a slot, which reaches the last edge of the path."""
    forest = work.forest
    last = twin(path.tree_path.near_slot(path.stop - 1))
    y_side = _side_towards(work, last, path.y, path.at_y)
    if y_side < 0:
        return None
    if y_side == _EITHER:
        return forest.face(slot, forest.common_side(slot, last) if side == _EITHER else side)
    if not _touches(forest, forest.face(last, y_side), slot, side):
        if remedy == AS_IS:
            return None
        flips.toggle(work, link_of(last))
        y_side = _side_towards(work, last, path.y, path.at_y)  # a toggle renumbers one half's sides
    return forest.face(last, y_side)


def corner(work: Work, vertex: Vertex, witness: Slot, face: Item) -> int:
    """A flag at the vertex, on the face, that belongs to the witness's node."""
    forest = work.forest
    # The witness may be contracted, and then its ends need not lie on the same faces.
    for side in range(2):
        flag = witness.flag_at(vertex, side)
        if forest.face_at(flag) is face:
            return flag
    real = work.topology.faces.flag_on(vertex.serial, face)
    real = min(real, work.topology.faces.across(real))  # either would do
    slot = slot_towards(node_of(witness), forest.slot_at_flag(real))
    return slot.flag_at(vertex, forest.side_on(slot, face))


def _shared_face(work: Work, path: CriticalPath) -> Item | None:
    forest = work.forest
    if path.pair is not None:
        return forest.face(path.pair, 0)
    if kind_of(node_of(path.at_x)) != RIGID:
        return forest.face(path.at_x, 0)
    return work.topology.faces.shared_face(path.x.serial, path.y.serial)


def _side_towards(work: Work, slot: Slot, vertex: Vertex, witness: Slot) -> int:
    """The side of a slot whose face touches a vertex of its node: either in an S node, or -1."""
    if kind_of(node_of(witness)) != RIGID:
        return _EITHER
    for side in range(2):
        if work.topology.faces.flag_on(vertex.serial, work.forest.face(slot, side)) >= 0:
            return side
    return -1


def _touches(forest: Forest, face: Item, slot: Slot, side: int) -> bool:
    found = forest.side_on(slot, face)
    return found >= 0 if side == _EITHER else found == side


def _first_missed(
    forest: Forest, tree_path: TreePath, low: int, stop: int, slot: Slot, side: int
) -> int:
    """The first index after `low` whose tree edge the face on `side` of `slot` misses, or `stop`.

    A face that has left the path never comes back to it, which is why bisection works.
    """
    high, probe = stop, stop - 1
    while high - low > 1:
        other = tree_path.near_slot(probe)
        if _touches(forest, forest.face(other, 0), slot, side) or _touches(
            forest, forest.face(other, 1), slot, side
        ):
            low = probe
        else:
            high = probe
        probe = (low + high) // 2
    return high
