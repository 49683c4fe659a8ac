"""How each block lies in its chain: its strut, and the corners and sides at its entry and exit.

The rules are those of `definition.chains`.
"""

from typing import cast

from replanar.algorithms.bc.passages import Way, find_way
from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.local_paths import path_in_block
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.rooting import Strut, root_at_strut
from replanar.algorithms.canonical.upkeep.runs import BlockRotation
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.algorithms.queries import answers
from replanar.algorithms.work import Work
from replanar.events import codes
from replanar.events.codes import NONE
from replanar.events.trees import PARALLEL, PLANE


class Opening:
    """A flag in each of a block's two outer corners, which no mirror changes.

    The block's side is `AFTER` if the one at the entry is clockwise of its edge. That of the next
    block is if the one at the exit is not.
    """

    def __init__(self, at_entry: int, at_exit: int, *, is_cycle: bool) -> None:
        self.at_entry = at_entry
        self.at_exit = at_exit
        self.is_cycle = is_cycle  # then the other face would do as well

    def is_surely(self, other: "Opening") -> bool:
        is_same = self.at_entry == other.at_entry and self.at_exit == other.at_exit
        return is_same and not self.is_cycle and not other.is_cycle


class Openings:
    """Of blocks that are no bridges. A block must be canonical in itself when it is asked for."""

    def __init__(self, blocks: Blocks, flipper: Flipper) -> None:
        self.blocks = blocks
        self.flipper = flipper
        self._struts: dict[Block, Strut] = {}
        self._known: dict[Block, Opening] = {}

    def strut(self, block: Block) -> Strut:
        strut = self._struts.get(block)
        if strut is None:
            blocks, entry = self.blocks, block.entry
            exit_ = blocks.exit_of(block)
            if exit_ == NONE:
                strut = Strut(entry, self._lowest_neighbour(block, entry), NONE)
            elif self._fits(entry, exit_):
                strut = Strut(entry, exit_, NONE)
            else:
                low, high = (
                    (entry, exit_) if blocks.is_lower_vertex(entry, exit_) else (exit_, entry)
                )
                strut = Strut(low, self._lowest_neighbour(block, low), high)
            self._struts[block] = strut
        return strut

    def open_up(self, block: Block) -> Sides:
        """Reshapes the forest. The caller must `close`."""
        strut = self.strut(block)
        return root_at_strut(LoneBlock(self.blocks, block, self.flipper), strut)

    def close(self, sides: Sides) -> None:
        """Notes the block's opening, while that is cheap."""
        block, root = sides.lone.block, sides.parts.root
        if self.strut(block).goal == NONE:
            side = sides.present(root)
            flags: list[int] = []
            for pole in (root.u, root.v):
                run, rotation = sides.run(root, pole), sides.lone.rotation(pole.serial)
                flags.append(
                    rotation.flag(run.last if pole is side else run.first, clockwise=pole is side)
                )
            self._known[block] = Opening(flags[0], flags[1], is_cycle=_is_cycle(sides))
        sides.lone.restore()

    def forget(self, block: Block) -> None:
        self._known.pop(block, None)

    def fixed(self, block: Block) -> Opening:
        """As the block itself decides it, and so in either face of a cycle."""
        if block not in self._known:
            if self.strut(block).goal == NONE:
                self.close(self.open_up(block))
            else:
                at_entry = self._glue_flag(block, block.entry)
                at_exit = self._glue_flag(block, self.blocks.exit_of(block))
                self._known[block] = Opening(at_entry, at_exit, is_cycle=False)
        return self._known[block]

    def of(self, block: Block) -> Opening:
        """A cycle is open where the block above it lies now, or else the one below it."""
        opening = self.fixed(block)
        if not opening.is_cycle:
            return opening
        blocks, exit_ = self.blocks, self.blocks.exit_of(block)
        vertex, flag, other = block.entry, opening.at_entry, blocks.upper(block.entry)
        if other is None and exit_ != NONE:
            vertex, flag, other = exit_, opening.at_exit, blocks.heavy(exit_)
        other = other or blocks.heaviest_at(vertex, [block])
        if other is not None:
            rotation = BlockRotation(blocks, block, vertex)
            held = rotation.corner_holding(blocks.edge_in(other, vertex), codes.edge_of_flag(flag))
            if held != rotation.corner_at(flag):
                at_entry, at_exit = (
                    codes.other_side(opening.at_entry),
                    codes.other_side(opening.at_exit),
                )
                return Opening(at_entry, at_exit, is_cycle=True)
        return opening

    def _fits(self, u: int, v: int) -> bool:
        vertices = self.blocks.forest.vertices
        way = cast(Way, find_way(vertices[u], vertices[v]))
        return answers.can_add(Work(self.blocks.topology, [], PLANE), way)

    def _lowest_edge(self, block: Block, vertex: int) -> int:
        return BlockRotation(self.blocks, block, vertex).lowest(self.blocks.edge_in(block, vertex))

    def _lowest_neighbour(self, block: Block, vertex: int) -> int:
        return self.blocks.far_end(self._lowest_edge(block, vertex), vertex)

    def _glue_flag(self, block: Block, vertex: int) -> int:
        """Of a cross block, where the lowest edge meets the glue corner that it has on its own."""
        rotation, lowest = (
            BlockRotation(self.blocks, block, vertex),
            self._lowest_edge(block, vertex),
        )
        if not rotation.has_degree_two(lowest):
            return rotation.flag(lowest, clockwise=_lower_follows(rotation, lowest))
        lone = LoneBlock(self.blocks, block, self.flipper)
        path = path_in_block(lone, lowest, [], [vertex])
        lone.restore()
        from_start = self.blocks.is_lower_edge(path.first, path.last)
        end, edge = (path.start, path.first) if from_start else (path.stop, path.last)
        after = _lower_follows(BlockRotation(self.blocks, block, end), edge) == from_start
        return rotation.flag(lowest, clockwise=after == (lowest == path.joints[1].going))


def _lower_follows(rotation: BlockRotation, edge: int) -> bool:
    return rotation.blocks.is_lower_edge(rotation.after(edge), rotation.before(edge))


def _is_cycle(sides: Sides) -> bool:
    parts = sides.parts
    root = parts.root
    if root.kind != PARALLEL or parts.second(root) is not parts.lightest(root):
        return False
    return sides.is_plain(parts.heavy(root)) and sides.is_plain(parts.second(root))
