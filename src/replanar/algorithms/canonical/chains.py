"""Draws a graph one *chain* at a time: the blocks on a heavy path of its BC tree.

A chain is drawn as the series that an edge between its ends would make of it. Its side is true
if the open face comes clockwise after its edges at the top vertex.
"""

from replanar.algorithms.canonical.glue import GlueCorners
from replanar.algorithms.canonical.heavy_paths import draw_part
from replanar.algorithms.canonical.parts import nest
from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.canonical.skeletons import Skeleton, with_strut


class Block:
    """A block with its SPQR tree. Edges numbered below `real_count` are real."""

    def __init__(self, tree: list[Skeleton], rings: Rings, real_count: int) -> None:
        self.tree = tree
        self.edges = [edge for node in tree for edge in node.edges if edge < real_count]
        self.edges.sort()
        self.lowest_dart: dict[int, int] = {}  # at each of its vertices
        for edge in self.edges:
            for dart in range(2 * edge, 2 * edge + 2):
                self.lowest_dart.setdefault(rings.vertex[dart], dart)
        self.entry = -1  # the vertex towards the root
        self.weight = len(self.edges)  # with all that hangs below it

    def priority(self) -> tuple[int, int]:
        return self.weight, -self.edges[0]

    def entry_dart(self) -> int:
        return self.lowest_dart[self.entry]


def draw_blocks(blocks: list[Block], rings: Rings, vertex_count: int) -> None:
    """Links the darts of all real edges into the canonical embedding."""
    _Forest(blocks, rings, vertex_count).draw()


class _Forest:
    """The BC trees, each rooted at its lowest vertex."""

    def __init__(self, blocks: list[Block], rings: Rings, vertex_count: int) -> None:
        self.rings = rings
        self.roots: list[int] = []
        self.below: list[list[Block]] = [[] for _ in range(vertex_count)]
        self.hanging = [0] * vertex_count  # the weight of the blocks below each vertex
        self.infinity = 1 + sum([block.weight for block in blocks])
        for block in blocks:
            for vertex in block.lowest_dart:
                self.below[vertex].append(block)
        for vertex in range(vertex_count):
            if self.below[vertex] and self.below[vertex][0].entry < 0:
                self._root_at(vertex)

    def _root_at(self, root: int) -> None:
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

    def draw(self) -> None:
        """Glues the chains that start at each vertex side by side, in the order of their edges."""
        waiting = [(root, -1, True) for root in self.roots]
        while waiting:
            vertex, corner, side = waiting.pop()
            for block in sorted(self.below[vertex], key=Block.entry_dart, reverse=not side):
                last = self._draw_chain(block, side, waiting)
                if corner >= 0:
                    self.rings.join(corner, last)
                corner = last

    def _draw_chain(self, first: Block, side: bool, waiting: list[tuple[int, int, bool]]) -> int:
        """Returns the outer corner at the chain's top, and queues vertices with light blocks."""
        chain = [first]
        glue = GlueCorners(self.rings, first.entry, side)
        outer = corner = -1
        for block in chain:
            exit_ = self._exit(block)
            at_entry, at_exit, side = self._draw_block(block, exit_, side)
            if block is first:
                outer = at_entry
            else:
                self.rings.join(corner, at_entry)
            corner = at_exit
            if self.below[exit_]:
                chain.append(max(self.below[exit_], key=Block.priority))
                self.below[exit_].remove(chain[-1])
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
        return -negated if weight else self.rings.vertex[block.entry_dart() ^ 1]

    def _draw_block(self, block: Block, exit_: int, side: bool) -> tuple[int, int, bool]:
        """Returns the block's outer corners at its entry and exit, and the next block's side."""
        if len(block.edges) == 1:
            return block.entry_dart(), block.entry_dart() ^ 1, side
        corners = self._draw_between(block, block.entry, exit_, side)
        if corners is not None:
            return corners[0], corners[1], side

        # No edge can pass this cross block, but a new root can: treat its two ends alike.
        low, high = min(block.entry, exit_), max(block.entry, exit_)
        weight, self.hanging[high] = self.hanging[high], self.infinity
        self._draw_between(block, low, self.rings.vertex[block.lowest_dart[low] ^ 1], True)
        self.hanging[high] = weight
        if GlueCorners(self.rings).at(block.entry_dart())[1] != side:
            self.rings.mirror(block.edges)
        glue = GlueCorners(self.rings)
        at_exit, follows = glue.at(block.lowest_dart[exit_])
        return glue.at(block.entry_dart())[0], at_exit, not follows

    def _draw_between(self, block: Block, u: int, v: int, side: bool) -> tuple[int, int] | None:
        """Draws the block with u and v outside and returns their outer corners, if it can."""
        rings = self.rings
        strut = rings.add_upward_edge(u, v)
        tree = with_strut(block.tree, strut, rings)
        if tree is None:
            return None
        outside = rings.add_upward_edge(u, v)
        rings.join(2 * outside, 2 * strut)
        rings.join(2 * outside + 1, 2 * strut + 1)
        draw_part(nest(tree, strut, self.hanging, rings), side == (u < v), rings)
        return rings.remove(rings.dart(outside, u)), rings.remove(rings.dart(outside, v))
