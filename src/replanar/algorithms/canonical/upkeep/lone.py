"""A block that is taken out of its chain for a moment, and the runs that its slots stand for."""

from replanar.algorithms.bc import pieces
from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.runs import BlockRotation, Run
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr.critical_paths import CriticalPath
from replanar.algorithms.work import Work
from replanar.events import codes
from replanar.events.trees import PLANE
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import (
    dashed_above,
    hook_of,
    lower_slot,
    node_of,
    path_of,
    piece_of,
    rank_of,
    twin,
    upper_slot,
)


class LoneBlock:
    """Until `restore`, the forest is in another shape, and no other block can be looked up.

    Those events are not journalled. The flips are, since the forest does not follow them.
    """

    def __init__(self, blocks: Blocks, block: Block, flipper: Flipper) -> None:
        self.blocks = blocks
        self.block = block
        self.flipper = flipper
        self.forest = blocks.forest
        self.work = Work(blocks.topology, [], PLANE)
        self._runs: tuple[dict[Slot, Run], dict[Slot, Run]] = {}, {}  # at either end
        self._read_at = blocks.rotations.changes
        self._rotations: dict[int, BlockRotation] = {}
        pieces.unchain_block(self.work, self.forest.real[block.key])

    def hang_from_entry(self) -> None:
        """After this its slots weigh what they do in the canonical tree."""
        member = self.forest.real[self.block.key]
        hook = hook_of(piece_of(member))
        if hook is not None and hook.vertex.serial != self.block.entry:
            self.work.take_back()
            pieces.evert(self.work, self.forest.vertices[self.block.entry])
            pieces.unchain_block(self.work, member)

    def restore(self) -> None:
        self.work.take_back()

    def rotation(self, vertex: int) -> BlockRotation:
        rotation = self._rotations.get(vertex)
        if rotation is None:
            rotation = self._rotations[vertex] = BlockRotation(self.blocks, self.block, vertex)
        return rotation

    def slot_at(self, vertex: Vertex) -> Slot:
        return pieces.slot_in(piece_of(self.forest.real[self.block.key]), vertex)

    def edge_at(self, vertex: Vertex) -> int:
        return self._edge_behind(self.slot_at(vertex), vertex)

    def critical_path(self, u: int, v: int) -> CriticalPath:
        x, y = self.forest.vertices[u], self.forest.vertices[v]
        return CriticalPath(self.forest, x, self.slot_at(x), y, self.slot_at(y))

    def run(self, slot: Slot, pole: Vertex) -> Run:
        """The edges that a slot stands for, which must be consecutive."""
        link = slot.link
        if link is None:
            return Run(pole.serial, slot.edge(), slot.edge())
        if self._read_at != self.blocks.rotations.changes:
            self._runs, self._read_at = ({}, {}), self.blocks.rotations.changes
        runs = self._runs[0] if pole is slot.u else self._runs[1]
        run = runs.get(slot)
        if run is None:
            lower, is_upper = lower_slot(link), slot is upper_slot(link)
            run = self.rotation(pole.serial).run_around(
                self._edge_behind(slot, pole),
                self._edge_behind(twin(slot), pole),
                lambda edge: _is_below(lower, self.forest.real[edge]) == is_upper,
            )
            runs[slot] = run
        return run

    def suspect_rim(self, slot: Slot) -> None:
        for pole in (slot.u, slot.v):
            self.flipper.suspects.add_rim(self.rotation(pole.serial), self.run(slot, pole))

    def reflect(self, slot: Slot) -> None:
        at_u, at_v = self.run(slot, slot.u), self.run(slot, slot.v)
        self.flipper.reflect_part(
            self.rotation(at_u.vertex), at_u, self.rotation(at_v.vertex), at_v
        )

    def slide_after(self, slot: Slot, beside: Slot, pole: Vertex) -> None:
        """Moves a branch of a P node to just after what a slot stands for, as seen from a pole."""
        far = slot.opposite(pole)
        near_run, far_run = self.run(slot, pole), self.run(slot, far)
        after, before = self.run(beside, pole).last, self.run(beside, far).first
        self.flipper.slide_part(
            self.rotation(pole.serial), near_run, after, self.rotation(far.serial), far_run, before
        )

    def _edge_behind(self, slot: Slot, pole: Vertex) -> int:
        return codes.edge_of_flag(flips.outermost(self.work, slot, pole, 0))


def _is_below(lower: Slot, slot: Slot) -> bool:
    """Whether a slot is in the subtree that begins with the lower half of a tree edge."""
    top = node_of(lower)
    path, node = path_of(top), node_of(slot)
    here = path_of(node)
    while here is not path:
        link = dashed_above(here)
        if link is None or here.total >= path.total:
            return False
        node = node_of(upper_slot(link))
        here = path_of(node)
    return rank_of(node) >= rank_of(top)
