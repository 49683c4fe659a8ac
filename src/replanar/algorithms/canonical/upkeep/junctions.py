"""The rotation of a vertex within its chain, and the rules that join a chain's blocks."""

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.openings import Openings
from replanar.algorithms.canonical.upkeep.runs import BlockRotation, Run
from replanar.events.codes import NONE


class ChainRotation:
    """The edges of one block at a vertex, and of the next in its chain, as they are now."""

    def __init__(self, blocks: Blocks, vertex: int, block: Block, following: Block | None) -> None:
        self.blocks = blocks
        self.rotations = [BlockRotation(blocks, block, vertex)]
        self.edges = [blocks.edge_in(block, vertex)]  # any one of each
        self.runs: list[Run] = []  # each as the other sees it, if there are two
        if following is not None:
            self.rotations.append(BlockRotation(blocks, following, vertex))
            self.edges.append(blocks.edge_in(following, vertex))
            for at, rotation in enumerate(self.rotations):
                corner = rotation.corner_holding(self.edges[1 - at], self.edges[at])
                self.runs.append(rotation.run_after(corner))

    def neighbour(self, edge: int, *, clockwise: bool) -> int:
        at = 0 if self.rotations[0].is_own(edge) else 1
        if self.runs and edge == (self.runs[at].last if clockwise else self.runs[at].first):
            return self.runs[1 - at].first if clockwise else self.runs[1 - at].last
        return self.rotations[at].neighbour(edge, clockwise=clockwise)

    def has_three_edges(self) -> bool:
        edge = self.edges[0]
        return self.neighbour(edge, clockwise=True) != self.neighbour(edge, clockwise=False)

    def lowest(self) -> int:
        found = [rotation.lowest(self.edges[at]) for at, rotation in enumerate(self.rotations)]
        return found[0] if self.blocks.is_lower_edge(found[0], found[-1]) else found[-1]

    def lower_follows(self, edge: int) -> bool:
        """Whether the lower of its two neighbours comes clockwise after an edge."""
        after, before = self.neighbour(edge, clockwise=True), self.neighbour(edge, clockwise=False)
        return self.blocks.is_lower_edge(after, before)


def chain_at(blocks: Blocks, vertex: int, upper: Block) -> ChainRotation:
    return ChainRotation(blocks, vertex, upper, blocks.heavy(vertex))


def open_outwards(openings: Openings, block: Block, others: list[int]) -> None:
    """Slides these edges at its entry, with all in the same corners, to its outer corner."""
    if block.is_bridge:
        return
    blocks, flag = openings.blocks, openings.of(block).at_entry
    rotation = BlockRotation(blocks, block, block.entry)
    outer = rotation.corner_at(flag)
    for edge in others:
        if not rotation.is_own(edge) and rotation.is_in(edge, rotation.after(outer), outer):
            corner = rotation.corner_holding(edge, outer)
            first = rotation.adjacent(corner, clockwise=True)
            last = rotation.adjacent(rotation.after(corner), clockwise=False)
            openings.flipper.slide_hanging(rotation, Run(block.entry, first, last), outer)


def put_in_outer_corner(openings: Openings, upper: Block, lower: Block) -> None:
    if upper.is_bridge:
        return
    chain = ChainRotation(openings.blocks, lower.entry, upper, lower)
    outer = chain.rotations[0].corner_at(openings.of(upper).at_exit)
    if chain.runs[0].last != outer:
        openings.flipper.slide_hanging(chain.rotations[1], chain.runs[1], outer)


def is_cycle(openings: Openings, block: Block) -> bool:
    return not block.is_bridge and openings.fixed(block).is_cycle


def has_two_outer_faces(openings: Openings, block: Block) -> bool:
    """Whether it is a cycle, and the next block of its chain is not in its open face."""
    blocks = openings.blocks
    exit_ = blocks.exit_of(block)
    if exit_ == NONE or not is_cycle(openings, block):
        return False
    chain = chain_at(blocks, exit_, block)
    return chain.runs[0].last != chain.rotations[0].corner_at(openings.of(block).at_exit)


def side_of(openings: Openings, block: Block) -> bool:
    return openings.blocks.embedding.is_after(openings.of(block).at_entry)


def side_beyond(openings: Openings, block: Block) -> bool:
    return not openings.blocks.embedding.is_after(openings.of(block).at_exit)


def give_side(openings: Openings, block: Block, *, side: bool) -> None:
    """To a block within a chain, and so to all below it."""
    if side_of(openings, block) != side:
        rotation = BlockRotation(openings.blocks, block, block.entry)
        outer = rotation.corner_at(openings.of(block).at_entry)
        openings.flipper.reflect_hanging(rotation, rotation.run_after(outer))
