"""The flips that make two vertices share a face of the embedding itself.

It follows one face from the first vertex, and bisection finds where that stops, as `spqr.fitting`
does in the forest's own faces. A canonical embedding is good, so that happens O(log n) times.
"""

from typing import cast

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.runs import BlockRotation
from replanar.algorithms.spqr.critical_paths import CriticalPath, slot_towards
from replanar.events import codes
from replanar.events.codes import NONE
from replanar.events.trees import PARALLEL, RIGID
from replanar.sequences.avl import Item
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import (
    kind_of,
    link_of,
    lower_slot,
    node_of,
    root_piece,
    twin,
    upper_slot,
    weight_below,
)


def fit_across_blocks(blocks: Blocks, flipper: Flipper, x: int, y: int) -> tuple[int, int]:
    """Returns the edges at x and at y after which that face comes. An edge x-y must fit."""
    block, at, start = blocks.towards(x, y), x, NONE
    while True:
        out = blocks.gateway(block, y)
        earlier = None if at == x else blocks.towards(at, x)
        later = None if out == y else blocks.towards(out, y)
        behind = NONE if earlier is None else _facing(blocks, earlier, block, at)
        way_in, way_out = _fit_passage(blocks, flipper, block, (at, out), (earlier, later))
        if earlier is None:
            start = way_in
        else:
            _join(blocks, flipper, at, earlier, behind, block, way_in)
        if later is None:
            return _corner(blocks, start), _corner(blocks, way_out)
        _join(blocks, flipper, out, block, way_out, later, _facing(blocks, later, block, out))
        block = _last_reached(blocks, later, x, y, blocks.embedding.faces.face(start))
        at = blocks.gateway(block, x)


def _corner(blocks: Blocks, flag: int) -> int:
    """The edge, of whatever block, that comes before the corner at a flag."""
    embedding = blocks.embedding
    return codes.edge_of_flag(flag if embedding.is_after(flag) else embedding.faces.beyond(flag))


def _facing(blocks: Blocks, block: Block, other: Block, vertex: int) -> int:
    """A flag of the block's corner that holds another block."""
    rotation = BlockRotation(blocks, block, vertex)
    corner = rotation.corner_holding(blocks.edge_in(other, vertex), blocks.edge_in(block, vertex))
    return rotation.flag(corner, clockwise=True)


def _last_reached(blocks: Blocks, block: Block, x: int, y: int, face: Item) -> Block:
    def is_reached(other: Block) -> bool:
        at = blocks.gateway(other, x)
        return (
            blocks.embedding.faces.face(_facing(blocks, other, blocks.towards(at, x), at)) is face
        )

    return blocks.furthest(block, y, is_reached)


def _join(
    blocks: Blocks, flipper: Flipper, vertex: int, one: Block, flag: int, other: Block, far: int
) -> None:
    """Slides two blocks until the corners at these flags lie in one face."""
    faces = blocks.embedding.faces
    mine, theirs = BlockRotation(blocks, one, vertex), BlockRotation(blocks, other, vertex)
    edge, far_edge = codes.edge_of_flag(flag), codes.edge_of_flag(far)
    if theirs.corner_holding(edge, far_edge) != theirs.corner_at(far):
        run = mine.run_after(mine.corner_holding(far_edge, edge))
        flipper.slide_hanging(mine, run, theirs.corner_at(far))
    if faces.face(flag) is not faces.face(far):
        flipper.slide_hanging(theirs, theirs.run_after(theirs.corner_at(far)), mine.corner_at(flag))
    flipper.suspects.add_glued(mine, mine.run_after(mine.corner_at(flag)))
    flipper.suspects.add_glued(theirs, theirs.run_after(theirs.corner_at(far)))


def _fit_passage(
    blocks: Blocks,
    flipper: Flipper,
    block: Block,
    ends: tuple[int, int],
    beside: tuple[Block | None, Block | None],
) -> tuple[int, int]:
    """Given a choice, it takes the face in which the block before or after it lies."""
    u, v = ends
    if block.is_bridge:
        return blocks.embedding.flag_after(u, block.key), blocks.embedding.flag_after(v, block.key)
    earlier, later = beside
    wanted = NONE if later is None else _facing(blocks, block, later, v)
    wanted = wanted if earlier is None else _facing(blocks, block, earlier, u)
    lone = LoneBlock(blocks, block, flipper)
    flags = Fitting(lone, lone.critical_path(u, v)).carry_out(wanted)
    lone.restore()
    return flags


class Fitting:
    """In one block. Its *stages* are a slot at x, the tree edges of the path, and a slot at y."""

    def __init__(self, lone: LoneBlock, path: CriticalPath) -> None:
        self._lone = lone
        self._path = path
        self._faces = lone.blocks.embedding.faces
        self._last = max(0, path.stop - path.start) + 1
        self._at_x, self._at_y = path.at_x, path.at_y
        if path.pair is None:
            self._at_x = self._end_slot(path.x, path.at_x, path.start)
            self._at_y = self._end_slot(path.y, path.at_y, path.stop - 1)

    def carry_out(self, wanted: int) -> tuple[int, int]:
        """Returns flags of the face at x and y: that of the flag `wanted`, if it has a choice."""
        path = self._path
        if path.pair is not None:
            self._at_x = self._at_y = self._branch(path.pair, wanted)
            self._lone.suspect_rim(self._at_x)  # a new P node may part it from the rest
        options = [(self._reach(flag), flag) for flag in self._flags(self._at_x, path.x)]
        reached, start = options[0]
        if options[1][0] > reached or (
            options[1][0] == reached and self._is(options[1][1], wanted)
        ):
            reached, start = options[1]
        while reached < self._last:
            self._mend(reached, self._faces.face(start))
            reached = self._reach(start)
        one, other = self._flags(self._at_y, path.y)
        return start, one if self._is(one, start) else other

    def _is(self, flag: int, other: int) -> bool:
        """Whether they lie on one face."""
        return other != NONE and self._faces.face(flag) is self._faces.face(other)

    def _branch(self, pair: Slot, wanted: int) -> Slot:
        """A slot from x to y whose edges are consecutive. In a P node, that with the flag."""
        if pair.link is not None and kind_of(node_of(twin(pair))) == PARALLEL:
            pair = twin(pair)
        if kind_of(node_of(pair)) != PARALLEL:
            return pair
        goal = self._lone.forest.real[
            self._lone.block.key if wanted == NONE else codes.edge_of_flag(wanted)
        ]
        pair = slot_towards(node_of(pair), goal)
        while _splits_a_bond(pair):
            pair = slot_towards(node_of(twin(pair)), goal)
        return pair

    def _end_slot(self, vertex: Vertex, witness: Slot, index: int) -> Slot:
        """One that the face must touch. The forest's own faces tell which that is in an R node."""
        if kind_of(node_of(witness)) != RIGID:
            return witness
        forest, path, faces = self._lone.forest, self._path, self._lone.blocks.topology.faces
        if path.start >= path.stop:
            flag = faces.flag_on(
                vertex.serial, cast(Item, faces.shared_face(path.x.serial, path.y.serial))
            )
        else:
            slot = path.tree_path.near_slot(index)
            flag = faces.flag_on(vertex.serial, forest.face(slot, 0))
            if flag == NONE:
                flag = faces.flag_on(vertex.serial, forest.face(slot, 1))
        flag = min(flag, faces.across(flag))  # either would do, but an index must not choose
        return slot_towards(node_of(witness), forest.slot_at_flag(flag))

    def _stage(self, index: int) -> Slot:
        """A tree edge within a P node bounds nothing in the embedding, so it is passed over."""
        while index < self._last:
            slot = self._path.tree_path.near_slot(self._path.start + index - 1)
            if not _splits_a_bond(slot):
                return slot
            index += 1
        return self._at_y

    def _flags(self, slot: Slot, pole: Vertex) -> list[int]:
        """Those on either hand of its run: the clockwise one first."""
        rotation, run = self._lone.rotation(pole.serial), self._lone.run(slot, pole)
        return [rotation.flag(run.last, clockwise=True), rotation.flag(run.first, clockwise=False)]

    def _faces_beside(self, slot: Slot) -> list[Item]:
        return [self._faces.face(flag) for flag in self._flags(slot, slot.u)]

    def _reach(self, flag: int) -> int:
        """The last stage that the flag's face touches. It never comes back once it has left."""
        face = self._faces.face(flag)
        low, high, probe = 0, self._last + 1, self._last
        while high - low > 1:
            if face in self._faces_beside(self._stage(probe)):
                low = probe
            else:
                high = probe
            probe = (low + high) // 2
        return low

    def _mend(self, index: int, face: Item) -> None:
        lone = self._lone
        way_in, way_out = self._stage(index), self._stage(index + 1)
        onward = self._faces_beside(way_out)
        if any(beside in onward for beside in self._faces_beside(way_in)):
            link = link_of(way_in)
            is_lighter = 2 * weight_below(link) <= root_piece(way_in).total if link.solid else True
            lone.reflect(upper_slot(link) if is_lighter else lower_slot(link))
            return
        # Only a P node is left. At one pole the face comes after the branch that leads back.
        back = twin(way_in)
        lone.slide_after(way_out, back, back.u if self._faces_beside(back)[0] is face else back.v)


def _splits_a_bond(slot: Slot) -> bool:
    """Whether it is half of a tree edge between two P nodes."""
    if slot.link is None:
        return False
    return kind_of(node_of(slot)) == PARALLEL and kind_of(node_of(twin(slot))) == PARALLEL
