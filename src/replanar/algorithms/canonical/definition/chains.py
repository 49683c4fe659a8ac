"""Embeds a graph one chain at a time: the blocks on a heavy path of its BC tree.

A chain is embedded as the series that an edge between its ends would make of it, which is a good
embedding in the sense of the paper's §7.2. The face that this edge would cross is the *open* one.
The chain's side is `AFTER` if that face comes clockwise after its edges at the top vertex.

Chains are then glued to each other as in the paper's §7.1 and §7.4.
"""

from replanar.algorithms.canonical.definition.glue import GlueCorners
from replanar.algorithms.canonical.definition.heavy_paths import AFTER, embed_part
from replanar.algorithms.canonical.definition.parts import nest
from replanar.algorithms.canonical.definition.rings import HIGH, LOW, Rings
from replanar.algorithms.canonical.definition.skeletons import StaticSkeleton, with_strut
from replanar.events import codes
from replanar.events.codes import NONE


class Block:
    """A block with its SPQR tree. Edges numbered below `real_count` are real."""

    def __init__(self, tree: list[StaticSkeleton], rings: Rings, real_count: int) -> None:
        self.tree = tree
        self.edges = [edge for node in tree for edge in node.edges if edge < real_count]
        self.edges.sort()
        self.lowest_dart: dict[int, int] = {}  # at each of its vertices
        for edge in self.edges:
            for end in range(2):
                dart = codes.dart(edge, end)
                self.lowest_dart.setdefault(rings.vertex[dart], dart)
        self.entry = NONE  # the vertex towards the root
        self.weight = len(self.edges)  # with all that hangs below it

    def priority(self) -> tuple[int, int]:
        return self.weight, -self.edges[0]

    def entry_dart(self) -> int:
        return self.lowest_dart[self.entry]


def embed_blocks(blocks: list[Block], rings: Rings, vertex_count: int) -> None:
    """Links the darts of all real edges into the canonical embedding."""
    _RootedBlocks(blocks, rings, vertex_count).embed()


class _RootedBlocks:
    """The BC trees, each rooted at its lowest vertex."""

    def __init__(self, blocks: list[Block], rings: Rings, vertex_count: int) -> None:
        self.rings = rings
        self.roots: list[int] = []
        # The blocks entered at each vertex, less the one that a chain has gone on into.
        self.below: list[list[Block]] = [[] for _ in range(vertex_count)]
        self.hanging = [0] * vertex_count  # the weight of the blocks below each vertex
        self.infinity = 1 + sum([block.weight for block in blocks])
        for block in blocks:
            for vertex in block.lowest_dart:
                self.below[vertex].append(block)
        for vertex in range(vertex_count):
            if self.below[vertex] and self.below[vertex][0].entry == NONE:
                self._root_at(vertex)

    def _root_at(self, root: int) -> None:
        """Takes each block out of `below` at all its vertices but the entry, and weighs it."""
        self.roots.append(root)
        order: list[Block] = []
        vertices = [root]
        for vertex in vertices:
            for block in self.below[vertex]:
                block.entry = vertex
                order.append(block)
                for lower in block.lowest_dart:
                    if lower != vertex:
                        self.below[lower].remove(block)
                        vertices.append(lower)
        for block in reversed(order):
            block.weight += sum([self.hanging[v] for v in block.lowest_dart if v != block.entry])
            self.hanging[block.entry] += block.weight

    def embed(self) -> None:
        """Glues the chains that start at each vertex side by side, in the order of their edges."""
        waiting = [(root, NONE, AFTER) for root in self.roots]  # vertex, glue corner, side
        while waiting:
            vertex, corner, side = waiting.pop()
            for block in sorted(self.below[vertex], key=Block.entry_dart, reverse=not side):
                last = self._embed_chain(block, waiting, side=side)
                if corner != NONE:
                    self.rings.join(corner, last)
                corner = last

    def _embed_chain(
        self, first: Block, waiting: list[tuple[int, int, bool]], *, side: bool
    ) -> int:
        """Returns the outer corner at the chain's top, and queues vertices with light blocks."""
        chain = [first]
        glue = GlueCorners(self.rings, first.entry, side=side)
        outer = corner = NONE
        for block in chain:
            exit_ = self._exit(block)
            at_entry, at_exit, side = self._embed_block(block, exit_, side=side)
            if block is first:
                outer = at_entry
            else:
                self.rings.join(corner, at_entry)
            corner = at_exit
            if self.below[exit_]:
                chain.append(max(self.below[exit_], key=Block.priority))
                self.below[exit_].remove(chain[-1])
        # Glue corners read the whole chain, and nothing that hangs on it.
        for block in chain:
            for vertex, dart in block.lowest_dart.items():
                if vertex != block.entry and self.below[vertex]:
                    corner, follows = glue.at(dart)
                    waiting.append((vertex, corner, follows))
        return outer

    def _exit(self, block: Block) -> int:
        """The vertex with the most below it; in a leaf block, a neighbour of the entry."""
        weight, negated = max(
            [(self.hanging[v], -v) for v in block.lowest_dart if v != block.entry]
        )
        return -negated if weight else self.rings.far_vertex(block.entry_dart())

    def _embed_block(self, block: Block, exit_: int, *, side: bool) -> tuple[int, int, bool]:
        """Returns the block's outer corners at its entry and exit, and the next block's side."""
        if len(block.edges) == 1:
            return block.entry_dart(), codes.opposite_dart(block.entry_dart()), side
        corners = self._embed_between(block, block.entry, exit_, side=side)
        if corners is not None:
            return corners[0], corners[1], side

        # No edge can pass this cross block, but a new root can: treat its two ends alike.
        # An infinite weight makes the heavy path lead from the lower end to the higher.
        low, high = min(block.entry, exit_), max(block.entry, exit_)
        weight, self.hanging[high] = self.hanging[high], self.infinity
        self._embed_between(block, low, self.rings.far_vertex(block.lowest_dart[low]), side=AFTER)
        self.hanging[high] = weight
        if GlueCorners(self.rings).at(block.entry_dart())[1] != side:
            self.rings.mirror(block.edges)
        glue = GlueCorners(self.rings)
        at_exit, follows = glue.at(block.lowest_dart[exit_])
        return glue.at(block.entry_dart())[0], at_exit, not follows

    def _embed_between(self, block: Block, u: int, v: int, *, side: bool) -> tuple[int, int] | None:
        """Embeds the block with u and v outside and returns their outer corners, if it can."""
        rings = self.rings
        strut = rings.add_upward_edge(u, v)
        tree = with_strut(block.tree, strut, rings)
        if tree is None:
            return None
        # The block replaces the strut. A second edge beside it keeps hold of the outer corners.
        outside = rings.add_upward_edge(u, v)
        rings.join(codes.dart(outside, LOW), codes.dart(strut, LOW))
        rings.join(codes.dart(outside, HIGH), codes.dart(strut, HIGH))
        # `side` is as seen from u, and the side of a part as seen from its lower pole.
        embed_part(nest(tree, strut, self.hanging, rings), rings, side=side == (u < v))
        return rings.remove(rings.dart_at(outside, u)), rings.remove(rings.dart_at(outside, v))
