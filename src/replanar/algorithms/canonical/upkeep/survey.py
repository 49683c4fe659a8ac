"""Finds the O(log n) places at which an edit can change what the canonical rules ask.

An edit changes weights only on the ways from the root to its ends, and to any new root or strut.
Where such a way takes a heavy edge both before and after the edit, every rule there reads the same,
in either direction. So the suspects are at the light edges of those ways, in either version, and
where they end. A few rules reach one node further, and `block_repair` looks that far from each.
"""

from typing import cast

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.openings import Opening, Openings
from replanar.algorithms.canonical.upkeep.runs import BlockRotation, Rotation, Run
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.algorithms.canonical.upkeep.ways import Goals, suspect_ways
from replanar.events.codes import NONE
from replanar.structure.topology import Topology

# A block's entry and exit, and its strut's two ends. Two versions are compared by these.
Bearings = tuple[int, int, int, int]


class Survey:
    """Of one version of the graph, which must be the present one whenever it is used."""

    def __init__(self, topology: Topology, flipper: Flipper) -> None:
        self.blocks = Blocks(topology)
        self.openings = Openings(self.blocks, flipper)
        self.roots: dict[int, None] = {}
        self.bearings: dict[Bearings, Block] = {}  # of the blocks that a way leaves by a light edge
        self.goals: dict[Block, Goals] = {}  # in those, as far as they are yet to be looked at
        self.opened: dict[Bearings, Opening] = {}  # of those that have been
        self.edited: list[Bearings] = []  # of the block with the edited edge, unless it is a bridge
        self.is_parted = False  # whether it lacks that edge, and a cut vertex parts the ends
        self._suspects = flipper.suspects
        self._meeting: dict[int, list[Block]] = {}

    def follow_edit(self, ends: list[int], edges: list[int]) -> None:
        """Takes the ends of the edges that come or go, and those of them that this version has."""
        blocks = self.blocks
        for vertex in ends:
            if blocks.has_edges(vertex):
                self.roots[blocks.root_of(vertex)] = None
                self._follow(vertex, is_edited=True)
        if not edges and len(self.roots) == 1 and all(map(blocks.has_edges, ends)):
            self.is_parted = blocks.common_block(ends[0], ends[1]) is None
        for edge in edges:
            block = blocks.block_of(edge)
            if not block.is_bridge:
                self._goals_in(block).edges.append(edge)
                self.edited = [self.bearings_of(block)]
            self.suspect_edge(edge)

    def suspect_edge(self, edge: int) -> None:
        for end in self.blocks.topology.ends(edge):
            self._suspects.add_glued(Rotation(self.blocks, end), Run(end, edge, edge))

    def suspect_ends(self, block: Block) -> None:
        """Its entry and exit, where its outer corners or its sides may be others now."""
        blocks = self.blocks
        self._suspects.add(block.entry, blocks.edge_in(block, block.entry))
        self._suspect_gluing(block.entry, block)
        if blocks.exit_of(block) != NONE:
            self._suspect_gluing(blocks.exit_of(block), None)

    def visit(self, vertices: list[int], moved: list[Bearings]) -> None:
        """Takes the roots and the blocks that one version alone has, and the vertices of those."""
        for vertex in dict.fromkeys(vertices):
            if self.blocks.has_edges(vertex):
                self._follow(vertex, is_edited=False)
                self._suspect_gluing(vertex, None)
        for block in [self.bearings[bearings] for bearings in moved if bearings in self.bearings]:
            self._goals_in(block).vertices[self.openings.strut(block).u] = None

    def look_into(self, sides: Sides) -> None:
        """At the goals in a block that has been opened up."""
        suspect_ways(sides, self.goals.pop(sides.lone.block, Goals([], [])))

    def look_into_all(self) -> None:
        """In the version that is canonical."""
        for block in list(self.goals):
            sides = self.openings.open_up(block)
            self.look_into(sides)
            self.openings.close(sides)
            self.opened[self.bearings_of(block)] = self.openings.fixed(block)

    def bearings_of(self, block: Block) -> Bearings:
        strut = self.openings.strut(block)
        return block.entry, self.blocks.exit_of(block), strut.u, strut.v

    def guard_roots(self, vertices: list[int]) -> None:
        """From now on, a flip that mirrors the root of one of their components makes it suspect."""
        blocks = self.blocks
        roots = [blocks.root_of(vertex) for vertex in vertices if blocks.has_edges(vertex)]
        self.openings.flipper.guard_roots([(v, blocks.rotations.lowest_at(v)) for v in roots])

    def _follow(self, goal: int, *, is_edited: bool) -> None:
        """Skips by bisection the blocks that pass on more than half their weight."""
        blocks = self.blocks
        vertex = root = blocks.root_of(goal)
        is_light = blocks.is_cut(vertex)
        while vertex != goal:
            block = blocks.towards(vertex, goal)
            if is_light or (vertex != root and blocks.heavy(vertex) is not block):
                self._suspect_gluing(vertex, block)
            block = self._last_of_half_its_weight(block, goal)
            vertex, is_light = blocks.gateway(block, goal), False
            if not block.is_bridge and (
                (vertex == goal and is_edited) or blocks.exit_of(block) != vertex
            ):
                self._goals_in(block).vertices[vertex] = None
        if is_edited:
            self._suspect_gluing(goal, None)

    def _last_of_half_its_weight(self, block: Block, goal: int) -> Block:
        return self.blocks.furthest(block, goal, lambda other: 2 * other.weight > block.weight)

    def _goals_in(self, block: Block) -> Goals:
        if block not in self.goals:
            self.bearings[self.bearings_of(block)] = block
            # In a cross block one of the two ends is no pole of the root, but lies deep below it.
            goal = self.openings.strut(block).goal
            self.goals[block] = Goals([] if goal == NONE else [goal], [])
        return self.goals[block]

    def _suspect_gluing(self, vertex: int, onward: Block | None) -> None:
        """The corners in which the blocks of the chain and of the ways hold each other."""
        blocks, suspects = self.blocks, self._suspects
        suspects.glued[vertex] = None
        if not blocks.is_cut(vertex):
            return
        meeting = self._meeting.setdefault(vertex, [])
        upper = blocks.upper(vertex)
        first = blocks.block_of(blocks.rotations.lowest_at(vertex)) if upper is None else upper
        for block in (first, blocks.heavy(vertex), onward):
            if block is not None and block not in meeting:
                for other in meeting:
                    self._suspect_corner(vertex, block, other)
                    self._suspect_corner(vertex, other, block)
                meeting.append(block)
        if upper is None and len(meeting) == 1:
            self._suspect_corner(vertex, first, cast(Block, blocks.heaviest_at(vertex, [first])))

    def _suspect_corner(self, vertex: int, block: Block, held: Block) -> None:
        blocks = self.blocks
        rotation = BlockRotation(blocks, block, vertex)
        corner = rotation.corner_holding(
            blocks.edge_in(held, vertex), blocks.edge_in(block, vertex)
        )
        self._suspects.add_glued(rotation, rotation.run_after(corner))
