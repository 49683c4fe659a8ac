"""When an edit lies in a large R node, and so far from its heavy path that no strut is needed.

The *bulk* of a component is an R node from which nothing heavy hangs. Whatever the root, every edge
on the way to it is heavy. Only a few of its slots can be on its heavy path: those towards the entry
and the exit, and the heaviest of the rest. If an edit keeps clear of them, the strut, that path
and every side on it stay as they are, and the bulk can stand in for the root.
"""

from typing import Final, cast

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.parts import Parts
from replanar.algorithms.spqr import heavy_paths
from replanar.algorithms.spqr.critical_paths import slot_towards
from replanar.events.codes import NONE
from replanar.events.trees import RIGID
from replanar.sequences.avl import Item
from replanar.sequences.sums import at_weight
from replanar.structure.graph.id_order import Priority
from replanar.structure.trees.anatomy import Node, Slot, Vertex
from replanar.structure.trees.navigation import (
    hook_of,
    is_chain,
    kind_of,
    node_of,
    path_of,
    piece_of,
    solid_below,
)

# Nothing that hangs from a bulk has more than this share of the weight. Even with that of its two
# poles it is then well under half, so the same node is in the middle before and after an edit.
_SHARE: Final = 8


def open_bulk(blocks: Blocks, block: Block, flipper: Flipper) -> Parts | None:
    """Roots the block at the node in the middle of its component, if that is one of its R nodes."""
    piece = piece_of(blocks.forest.real[block.key])
    if is_chain(piece) or hook_of(piece) is not None:
        return None
    node = cast(Node, at_weight(piece, piece.total - piece.total // 2 - 1)[0])
    if kind_of(node) != RIGID or node.ring is None:
        return None
    lone, slot = LoneBlock(blocks, block, flipper), cast(Slot, node.ring)
    heavy_paths.evert(lone.work, lone.work.pin(slot.u, slot))
    return Parts(lone, node, slot.u, slot.v)


class Clearance:
    """Whether an edge x-y keeps clear of the heavy path. Ask in the version that lacks the edge."""

    def __init__(self, parts: Parts, x: int, y: int) -> None:
        self._parts = parts
        self._blocks = parts.lone.blocks
        self._forest = parts.lone.forest
        self._node = cast(Node, parts.root.node)
        self._x, self._y = self._forest.vertices[x], self._forest.vertices[y]
        self._slots: list[Slot] = []  # that may be on the heavy path
        self._vertices: list[Vertex] = []  # the entry and the exit, if the bulk has them itself
        self.held: list[Vertex] = []  # the ends of those slots

    def is_clear(self, edge_id: object, ends_of_block: list[int]) -> bool:
        third = self._find_heaviest()
        if third is None:
            return False
        for serial in ends_of_block:
            vertex = self._forest.vertices[serial]
            slot = self._child_with(vertex)
            if slot is None:  # the strut may lie beside its lowest edge
                lone = self._parts.lone
                lowest = lone.rotation(serial).lowest(lone.edge_at(vertex))
                slot = slot_towards(self._node, self._forest.real[lowest])
                self._vertices.append(vertex)
            self._slots.append(slot)
        self.held = [end for slot in self._slots for end in (slot.u, slot.v)]
        if self._x in self.held or self._y in self.held:
            return False
        children = [slot for slot in map(self._child_with, (self._x, self._y)) if slot is not None]
        faces = [self._forest.face(slot, side) for slot in children for side in range(2)]
        if not children:
            pair = self._parts.lone.critical_path(self._x.serial, self._y.serial).pair
            if pair is None:
                face = self._blocks.topology.faces.shared_face(self._x.serial, self._y.serial)
                return third.beats(Priority(1, edge_id, NONE)) and self._is_free(cast(Item, face))
            children = [slot_towards(self._node, pair)]
        stay_light = all(self._stays_light(slot, third) for slot in children)
        return stay_light and all(self._is_free(face) for face in faces)

    def _find_heaviest(self) -> Priority | None:
        """Notes three slots, as two may be taken. Returns the third, or None if this is no bulk."""
        summaries, path = self._blocks.summaries, path_of(self._node)
        fullest = summaries.of(path).fullest
        has_heavy_vertex = fullest is not None and _SHARE * fullest.weight > path.total
        if has_heavy_vertex or solid_below(self._node) is not None:
            return None
        found: Priority | None = None
        for _ in range(3):
            found = summaries.heaviest_but(path, [slot.code for slot in self._slots])
            if found is None or _SHARE * found.weight > path.total:
                return None
            self._slots.append(self._forest.slot(found.owner))
        return found

    def _child_with(self, vertex: Vertex) -> Slot | None:
        """None for a vertex of the bulk itself."""
        slot = self._parts.highest_slot(vertex)
        is_own = path_of(node_of(slot)) is path_of(self._node)
        return None if is_own else slot_towards(self._node, slot)

    def _stays_light(self, slot: Slot, third: Priority) -> bool:
        weight = cast(Priority, self._blocks.summaries.own(slot).heaviest).weight
        return weight + 1 < third.weight and slot.u not in self.held and slot.v not in self.held

    def _is_free(self, face: Item) -> bool:
        """Whether splitting it can part no two things that the heavy path or the strut joins."""
        faces = self._blocks.topology.faces
        if any(self._forest.side_on(slot, face) >= 0 for slot in self._slots):
            return False
        return all(faces.flag_on(vertex.serial, face) == NONE for vertex in self._vertices)
