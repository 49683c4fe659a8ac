"""Makes canonical how the blocks are glued together, once each is canonical in itself.

It looks at the suspect vertices alone: first at the corners in which the blocks of a chain meet,
then at their sides, and last, from the top down, at all that hangs on the chains. The rules are
those of `definition.chains` and `definition.glue`.
"""

from heapq import heappop, heappush
from typing import Final, cast

from replanar.algorithms.canonical.upkeep import junctions
from replanar.algorithms.canonical.upkeep.blocks import Block
from replanar.algorithms.canonical.upkeep.bridges import Bridges
from replanar.algorithms.canonical.upkeep.junctions import ChainRotation, chain_at
from replanar.algorithms.canonical.upkeep.lights import Lights, stray_blocks
from replanar.algorithms.canonical.upkeep.local_paths import (
    LocalPath,
    path_in_block,
    path_of_bridges,
    turn_into_one_face,
)
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.openings import Openings
from replanar.algorithms.canonical.upkeep.runs import BlockRotation
from replanar.events.codes import NONE

_SHORT_PATH: Final = 4  # edges that are walked, to see that nothing hangs on a local path


class Gluing:
    def __init__(self, openings: Openings) -> None:
        self._openings = openings
        self._blocks = openings.blocks
        self._bridges = Bridges(openings.blocks)
        self._flipper = openings.flipper
        self._suspects = openings.flipper.suspects
        self._settled: set[int] = set()  # edges of local paths that are in order
        self._corners: dict[int, int] = {}  # the glue corners of suspect vertices on those

    def carry_out(self) -> None:
        blocks, glued = self._blocks, self._suspects.glued
        seen = 0  # each step can make suspects of more vertices
        while seen < len(glued):
            fresh, seen = list(glued)[seen:], len(glued)
            for vertex in filter(blocks.is_cut, fresh):
                self._join_blocks(vertex)
        for vertex in filter(blocks.is_cut, list(glued)):
            self._align_blocks(vertex)
        waiting: list[tuple[int, int]] = []
        seen = 0
        while seen < len(glued) or waiting:
            for vertex in list(glued)[seen:]:
                heappush(waiting, (-blocks.weight_below(vertex), vertex))
            seen = len(glued)
            self._glue(heappop(waiting)[1])

    def _join_blocks(self, vertex: int) -> None:
        blocks, openings = self._blocks, self._openings
        upper, heavy = blocks.upper(vertex), blocks.heavy(vertex)
        strays = stray_blocks(openings, vertex)
        chain = [block for block in (upper, heavy) if block is not None]
        others = [blocks.edge_in(block, vertex) for block in chain + strays]
        others += list(self._suspects.at.get(vertex, {}))
        for block in strays:
            junctions.open_outwards(openings, block, others)
        if upper is not None and heavy is not None:
            junctions.open_outwards(openings, heavy, others[:1])
            junctions.put_in_outer_corner(openings, upper, heavy)
            if junctions.is_cycle(openings, upper) and blocks.upper(upper.entry) is None:
                # With nothing above it, it is open wherever the heavy block lies.
                self._suspects.add(upper.entry, blocks.edge_in(upper, upper.entry))
                self._suspects.glued[upper.entry] = None
        for block in chain[1:] + strays:
            if junctions.has_two_outer_faces(openings, block):
                exit_ = blocks.exit_of(block)
                junctions.put_in_outer_corner(openings, block, cast(Block, blocks.heavy(exit_)))

    def _align_blocks(self, vertex: int) -> None:
        blocks = self._blocks
        lower = self._bridges.block_beyond(blocks.heavy(vertex), downward=True)
        upper = lower and self._bridges.block_beyond(blocks.upper(vertex), downward=False)
        if lower is not None and upper is not None:
            side = junctions.side_beyond(self._openings, upper)
            junctions.give_side(self._openings, lower, side=side)

    def _glue(self, vertex: int) -> None:
        blocks = self._blocks
        upper = blocks.upper(vertex)
        if upper is not None:
            self._settle_paths_in_chain(vertex, upper)
        if upper is not None and not blocks.is_cut(vertex):
            return
        strays = stray_blocks(self._openings, vertex)
        if strays:
            start, side = (NONE, True) if upper is None else self._glue_corner(vertex, upper)
            lights = Lights(self._openings, vertex, side=side)
            for block in lights.put_in_order(strays, start):
                run = lights.run_of(block)
                self._settle_paths(vertex, block, [run.first, run.last])

    def _settle_paths_in_chain(self, vertex: int, upper: Block) -> None:
        blocks = self._blocks
        heavy = blocks.heavy(vertex) if blocks.is_cut(vertex) else None
        if upper.is_bridge:  # first, since it may turn the next block over
            self._settle_bridges(upper)
        if heavy is None:
            self._settle_paths(vertex, upper, [])
            return
        runs = chain_at(blocks, vertex, upper).runs
        self._settle_paths(vertex, upper, [runs[0].first, runs[0].last])
        self._settle_paths(vertex, heavy, [runs[1].first, runs[1].last])

    def _glue_corner(self, vertex: int, upper: Block) -> tuple[int, bool]:
        """The edge that it comes after, and whether that is the lowest."""
        chain = chain_at(self._blocks, vertex, upper)
        lowest = chain.lowest()
        if not chain.has_three_edges():
            return self._corners[vertex], self._corners[vertex] == lowest
        follows = chain.lower_follows(lowest)
        return lowest if follows else chain.neighbour(lowest, clockwise=False), follows

    def _side_at_top(self, first: Block) -> bool:
        """That which a chain ought to have, by where it lies now."""
        blocks, vertex = self._blocks, first.entry
        upper = blocks.upper(vertex)
        if upper is None:
            return True
        chain = chain_at(blocks, vertex, upper)
        lowest = chain.lowest()
        if chain.has_three_edges():
            return chain.lower_follows(lowest)
        other = chain.neighbour(lowest, clockwise=True)
        return chain.rotations[0].is_in(blocks.edge_in(first, vertex), lowest, other)

    def _settle_paths(self, vertex: int, block: Block, rim: list[int]) -> None:
        """Those through the block's suspect darts at the vertex, and through some more."""
        if block.is_bridge:
            self._settle_bridges(block)
            return
        rotation = BlockRotation(self._blocks, block, vertex)
        edges = [edge for edge in self._suspects.at.get(vertex, {}) if rotation.is_own(edge)] + rim
        own = self._blocks.edge_in(block, vertex) if not edges else edges[0]
        is_inner = vertex != block.entry and rotation.has_degree_two(own)
        if is_inner and self._blocks.is_cut(vertex):
            is_inner = vertex != self._blocks.exit_of(block)
            if is_inner:
                self._settle_in_block(block, own)
        if is_inner:
            edges += [own, rotation.after(own)]
        for edge in edges:
            if self._may_bear_blocks(block, vertex, edge):
                self._settle_in_block(block, edge)

    def _may_bear_blocks(self, block: Block, vertex: int, edge: int) -> bool:
        """Of the local path that leaves a vertex by an edge."""
        blocks = self._blocks
        for _ in range(_SHORT_PATH):
            vertex = blocks.far_end(edge, vertex)
            degree = blocks.rotations.degree(vertex)
            if vertex == block.entry or (degree > 2 and not blocks.is_cut(vertex)):
                return False
            if degree > 2:
                is_inner = BlockRotation(blocks, block, vertex).has_degree_two(edge)
                return is_inner and vertex != blocks.exit_of(block)
            edge = blocks.embedding.next_edge(vertex, edge)
        return blocks.exit_of(block) != NONE

    def _settle_in_block(self, block: Block, edge: int) -> None:
        if edge not in self._settled:
            blocks = self._blocks
            stops = [block.entry, blocks.exit_of(block)]
            asked = [vertex for vertex in self._suspects.glued if blocks.upper(vertex) is block]
            lone = LoneBlock(blocks, block, self._flipper)
            path = path_in_block(lone, edge, stops, asked)
            lone.restore()
            if self._settle(path, block, block):
                self._openings.forget(block)

    def _settle_bridges(self, bridge: Block) -> None:
        if bridge.key in self._settled:
            return
        blocks = self._blocks
        first = self._bridges.last(bridge, downward=False)
        last = self._bridges.last(bridge, downward=True)
        lower = blocks.heavy(blocks.far_end(last.key, last.entry))
        if lower is not None and blocks.heavy(first.entry) is not first:
            junctions.give_side(self._openings, lower, side=self._side_at_top(first))
        if first is last:
            self._settled.add(first.key)
        else:
            path = path_of_bridges(blocks, first, last, list(self._suspects.glued))
            self._settle(path, first, last)

    def _settle(self, path: LocalPath, first: Block, last: Block) -> bool:
        """Takes the blocks of its first and last edge. Returns whether it flipped."""
        blocks = self._blocks
        # A leaf cannot tell the two faces apart.
        from_start = blocks.is_lower_edge(path.first, path.last) or (
            last.is_bridge and not blocks.is_cut(path.stop)
        )
        if from_start:
            after = self._face_follows(path.start, path.first, first)
        else:
            after = not self._face_follows(path.stop, path.last, last)
        for joint in path.joints[1:-1]:
            self._corners[joint.vertex] = joint.going if after else joint.coming
            self._settled.update((joint.coming, joint.going))
        self._settled.update((path.first, path.last))
        return turn_into_one_face(blocks, self._flipper, path, after=after)

    def _face_follows(self, end: int, edge: int, block: Block) -> bool:
        """Whether the face for a local path comes after its edge at this end."""
        blocks = self._blocks
        if end != block.entry:
            return chain_at(blocks, end, block).lower_follows(edge)
        if blocks.heavy(end) is block:
            return chain_at(blocks, end, cast(Block, blocks.upper(end))).lower_follows(edge)
        chain = ChainRotation(blocks, end, block, None)
        return chain.lower_follows(edge) if chain.has_three_edges() else self._side_at_top(block)
