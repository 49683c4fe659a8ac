"""Putting the light blocks at a vertex side by side, in the order of their lowest edges there."""

from replanar.algorithms.canonical.upkeep.blocks import Block
from replanar.algorithms.canonical.upkeep.junctions import side_of
from replanar.algorithms.canonical.upkeep.openings import Openings
from replanar.algorithms.canonical.upkeep.rows import BACKWARDS, EITHER_WAY, FORWARDS, Row
from replanar.algorithms.canonical.upkeep.runs import BlockRotation, Rotation, Run
from replanar.events.codes import NONE


def stray_blocks(openings: Openings, vertex: int) -> list[Block]:
    """The light blocks with a suspect dart at the vertex, and one more, which finds the rest."""
    blocks = openings.blocks
    chain = [blocks.upper(vertex), blocks.heavy(vertex)]
    edges = list(openings.flipper.suspects.at.get(vertex, {}))
    if chain[0] is None:  # the row closes up round a root, and this is where it begins
        edges.append(blocks.rotations.lowest_at(vertex))
    strays = [block for block in dict.fromkeys(map(blocks.block_of, edges)) if block not in chain]
    other = blocks.heaviest_at(vertex, [*chain, *strays])
    return strays if other is None else [*strays, other]


class Lights(Row):
    """Each is open outwards already, so its edges are consecutive."""

    def __init__(self, openings: Openings, vertex: int, *, side: bool) -> None:
        super().__init__(vertex)
        self._openings = openings
        self._blocks = openings.blocks
        self._side = side
        self._rotation = Rotation(openings.blocks, vertex)
        self._lowest: dict[int, int] = {}  # by the block's key

    def put_in_order(self, strays: list[Block], start: int) -> list[Block]:
        """Returns those whose chains may still have the wrong side: strays, and lone bridges."""
        blocks, vertex = self._blocks, self.vertex
        runs = [self.run_of(block) for block in strays]
        chain = [
            block for block in (blocks.upper(vertex), blocks.heavy(vertex)) if block is not None
        ]
        keys = {block.key for block in strays + chain}
        # Between two of these edges there is at most one sorted run that touches a stray.
        known = [blocks.edge_in(block, vertex) for block in chain]
        known += [edge for run in runs for edge in (run.first, run.last)]
        known += [
            e
            for e in self._openings.flipper.suspects.at.get(vertex, {})
            if blocks.key_of(e) in keys
        ]
        ordered: dict[int, Run] = {}
        for run in runs:
            for edge, clockwise in (run.last, True), (run.first, False):
                near = self.neighbour(edge, clockwise=clockwise)
                if blocks.key_of(near) not in keys:
                    far = self._end_of_row(near, known, keys, clockwise=clockwise)
                    first, last = (near, far) if clockwise else (far, near)
                    ordered[first] = Run(vertex, first, last)
        self.arrange(runs, list(ordered.values()), start)
        return strays + [blocks.block_of(e) for e, run in ordered.items() if run.last == e]

    def run_of(self, block: Block) -> Run:
        if block.is_bridge:
            return Run(self.vertex, block.key, block.key)
        rotation = BlockRotation(self._blocks, block, self.vertex)
        return rotation.run_after(rotation.corner_at(self._openings.of(block).at_entry))

    def precedes(self, edge: int, other: int) -> bool:
        one, another = self._lowest_of(edge), self._lowest_of(other)
        return one != another and self._blocks.is_lower_edge(one, another) == self._side

    def neighbour(self, edge: int, *, clockwise: bool) -> int:
        return self._rotation.adjacent(edge, clockwise=clockwise)

    def last_on_its_hand(self, run: Run, member: int) -> int:
        hand = self.precedes(run.first, member)
        return self._rotation.boundary(
            run.first, run.last, lambda edge: self.precedes(edge, member) == hand, clockwise=True
        )

    def direction_of(self, member: int) -> int:
        """A bridge has no side of its own, and nor has a cycle that is all there is."""
        blocks = self._blocks
        block = blocks.block_of(member)
        if block.is_bridge or (
            blocks.rotations.degree(self.vertex) == 2 and self._is_bare_cycle(block)
        ):
            return EITHER_WAY
        return FORWARDS if side_of(self._openings, block) == self._side else BACKWARDS

    def reflect(self, run: Run) -> None:
        self._openings.flipper.reflect_hanging(self._rotation, run)

    def slide(self, run: Run, after: int) -> None:
        self._openings.flipper.slide_hanging(self._rotation, run, after)

    def _is_bare_cycle(self, block: Block) -> bool:
        return self._blocks.exit_of(block) == NONE and self._openings.fixed(block).is_cycle

    def _lowest_of(self, edge: int) -> int:
        key = self._blocks.key_of(edge)
        if key not in self._lowest:
            block = self._blocks.block_of(edge)
            self._lowest[key] = BlockRotation(self._blocks, block, self.vertex).lowest(edge)
        return self._lowest[key]

    def _end_of_row(self, start: int, known: list[int], keys: set[int], *, clockwise: bool) -> int:
        rotation, blocks = self._rotation, self._blocks
        by_steps = {rotation.steps(start, edge, clockwise=clockwise): edge for edge in known}
        return rotation.boundary(
            start,
            by_steps[min(by_steps)],
            lambda edge: blocks.key_of(edge) not in keys,
            clockwise=clockwise,
        )
