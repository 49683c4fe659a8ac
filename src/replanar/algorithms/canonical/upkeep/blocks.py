"""The BC trees as the canonical embedding sees them: rooted at their lowest vertices. Read-only.

The forest has another root and other chains. But seen from any root, what lies beyond a cut vertex
is either what the forest hangs there or all the rest, so weights and summaries answer everything.
"""

from collections.abc import Callable
from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.bc.passages import find_way
from replanar.algorithms.embedding import flips
from replanar.algorithms.work import Work
from replanar.events import codes
from replanar.events.codes import LOOSE, NONE
from replanar.events.trees import PLANE
from replanar.sequences.avl import Item
from replanar.sequences.places import last_while, place_of
from replanar.sequences.sums import weight_before
from replanar.structure.embedding.rotations import Rotations
from replanar.structure.graph.id_order import Priority, is_lower, winner
from replanar.structure.topology import Topology
from replanar.structure.trees.anatomy import Hook, Node, Slot, Vertex
from replanar.structure.trees.navigation import (
    anchor_of,
    dashed_child,
    hook_of,
    is_chain,
    lower_end,
    next_in_chain,
    node_of,
    path_of,
    previous_in_chain,
    root_piece,
    top_slot,
    upper_end,
)
from replanar.structure.trees.summaries import Summaries


class Block:
    """It holds nothing of the forest, which may be reshaped and restored while it lives."""

    def __init__(self, lowest: Priority, entry: int, weight: int, *, is_bridge: bool) -> None:
        self.lowest = lowest
        self.key: int = lowest.owner  # its lowest edge
        self.entry = entry
        self.weight = weight  # with all below it
        self.is_bridge = is_bridge
        self.knows_exit = False
        self.exit = NONE  # see Blocks.exit_of


class Blocks:
    """Those of one version of the embedded graph. Vertices and edges go by serial."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.forest = topology.plane
        self.embedding = topology.embedding
        self.summaries = cast(Summaries, topology.plane.summaries)
        self.rotations = cast(Rotations, topology.embedding.rotations)
        self.graph = self.summaries.graph
        self.reader = Work(topology, [], PLANE)  # for functions that emit nothing
        self._keys: dict[int, int] = {}
        self._blocks: dict[int, Block] = {}
        self._uppers: dict[int, Block | None] = {}
        self._heavies: dict[int, Block | None] = {}

    def is_lower_vertex(self, one: int, other: int) -> bool:
        return is_lower(self.graph.vertex_id(one), self.graph.vertex_id(other))

    def is_lower_edge(self, one: int, other: int) -> bool:
        return is_lower(self.graph.edge_id(one), self.graph.edge_id(other))

    def far_end(self, edge: int, vertex: int) -> int:
        return self.topology.incidence.far_end(edge, vertex)

    def has_edges(self, vertex: int) -> bool:
        member = self.forest.vertices.get(vertex)
        return member is not None and member.anchor is not None

    def is_cut(self, vertex: int) -> bool:
        member = self.forest.vertices[vertex]
        return member.hooks is not None or len(self._tops_at(member)) == 2

    def root_of(self, vertex: int) -> int:
        piece = root_piece(anchor_of(self.forest.vertices[vertex]))
        return cast(Priority, self.summaries.of(piece).lowest_vertex).owner

    def key_of(self, edge: int) -> int:
        """The lowest edge of its block. This and `lies_beyond` also work in a reshaped forest."""
        key = self._keys.get(edge, NONE)
        if key == NONE:
            key = self.summaries.lowest_edge_of_block(top_slot(self.forest.real[edge])).owner
            self._keys[edge] = key
        return key

    def lies_beyond(self, block: Block, vertex: int, edge: int) -> bool:
        """Whether a vertex of the block parts an edge from it."""
        slot = self.forest.real[edge]
        if self.key_of(edge) == block.key:
            return False
        return _gateway(self.top(block), slot, slot.u).serial == vertex

    def block_of(self, edge: int) -> Block:
        return self.block_at(top_slot(self.forest.real[edge]))

    def edge_in(self, block: Block, vertex: int) -> int:
        """Any of the block's edges at one of its vertices."""
        top, member = self.top(block), self.forest.vertices[vertex]
        piece = path_of(node_of(top))
        hook = hook_of(piece)
        if is_chain(piece) and top.touches(member):
            slot = moves.witness_of(self.reader, top, member) if top.marks & LOOSE else top
        elif hook is not None and hook.vertex is member:
            slot = hook.slot
        else:
            slot = anchor_of(member)
        return codes.edge_of_flag(flips.outermost(self.reader, slot, member, 0))

    def gateway(self, block: Block, goal: int) -> int:
        """The block's vertex that is the goal, or that leads to it."""
        member = self.forest.vertices[goal]
        return _gateway(self.top(block), anchor_of(member), member).serial

    def towards(self, vertex: int, goal: int) -> Block:
        """The first block on the way to another vertex."""
        member, end = self.forest.vertices[vertex], self.forest.vertices[goal]
        for top in self._tops_at(member):
            if _gateway(top, anchor_of(end), end) is not member:
                return self.block_at(top)
        while True:
            hook = cast(Hook, hook_of(path_of(node_of(top_slot(anchor_of(end))))))
            if hook.vertex is member:
                return self.block_at(top_slot(hook.slot))
            end = hook.vertex

    def common_block(self, x: int, y: int) -> Block | None:
        way = find_way(self.forest.vertices[x], self.forest.vertices[y])
        passage = None if way is None else way.block()
        return None if passage is None else self.block_at(passage.first)

    def upper(self, vertex: int) -> Block | None:
        """The block that leads to the root; None at the root."""
        if vertex not in self._uppers:
            root = self.root_of(vertex)
            self._uppers[vertex] = None if vertex == root else self.towards(vertex, root)
        return self._uppers[vertex]

    def heavy(self, vertex: int) -> Block | None:
        """The block into which a chain goes on at this vertex, if one does."""
        if vertex not in self._heavies:
            upper = self.upper(vertex)
            goes_on = upper is not None and self.exit_of(upper) == vertex
            self._heavies[vertex] = self.heaviest_at(vertex, [upper]) if goes_on else None
        return self._heavies[vertex]

    def heaviest_at(self, vertex: int, but: list[Block | None]) -> Block | None:
        """Of the other blocks at a vertex. Those left out must include the upper one."""
        member = self.forest.vertices[vertex]
        keys = [block.key for block in but if block is not None]
        found = self.summaries.heaviest_but(member.hooks, keys)
        for top in self._tops_at(member):
            block = self.block_at(top)
            if block.key not in keys:
                found = winner(found, Priority(block.weight, block.lowest.id, block.key))
        return None if found is None else self.block_of(found.owner)

    def exit_of(self, block: Block) -> int:
        """The vertex with the most below it, or NONE in a leaf block."""
        if not block.knows_exit:
            top, entry = self.top(block), self.forest.vertices[block.entry]
            piece = path_of(node_of(top))
            hook = hook_of(piece)
            ends = [top.u, top.v] if is_chain(piece) else [] if hook is None else [hook.vertex]
            found = self.summaries.fullest_but(
                dashed_child(top) if is_chain(piece) else piece, entry
            )
            for end in ends:
                weight = 0 if end is entry else _weight_beyond(top, end)
                if weight:
                    found = winner(found, self.summaries.of_vertex(end, weight))
            block.knows_exit, block.exit = True, NONE if found is None else int(found.owner)
        return block.exit

    def weight_below(self, vertex: int) -> int:
        member, upper = self.forest.vertices[vertex], self.upper(vertex)
        if upper is None:
            return root_piece(anchor_of(member)).total
        return _weight_beyond(self.top(upper), member)

    def furthest(self, block: Block, goal: int, holds: Callable[[Block], bool]) -> Block:
        """Goes from a block towards a vertex while a test holds, which never holds again after."""
        member = self.forest.vertices[goal]
        while True:
            top = self.top(block)
            out = _gateway(top, anchor_of(member), member)
            if out is not member and _is_end_of_chain_slot(top, out):
                block = self._along_chain(top, member, holds, forward=out is lower_end(top))
                out = _gateway(self.top(block), anchor_of(member), member)
            if out is member:
                return block
            following = self.towards(out.serial, goal)
            if not holds(following):
                return block
            block = following

    def top(self, block: Block) -> Slot:
        """Its slot in a chain, or else one on the top path of its tree."""
        return top_slot(self.forest.real[block.key])

    def block_at(self, top: Slot) -> Block:
        lowest = self.summaries.lowest_edge_of_block(top)
        block = self._blocks.get(lowest.owner)
        if block is None:
            whole = root_piece(top)
            root = self.forest.vertices[
                cast(Priority, self.summaries.of(whole).lowest_vertex).owner
            ]
            entry = _gateway(top, anchor_of(root), root)
            weight = whole.total - _weight_beyond(top, entry)
            is_bridge = top.link is None and is_chain(node_of(top))
            block = Block(lowest, entry.serial, weight, is_bridge=is_bridge)
            self._blocks[block.key] = block
        return block

    def _along_chain(
        self, top: Slot, goal: Vertex, holds: Callable[[Block], bool], *, forward: bool
    ) -> Block:
        def is_passed(item: Item) -> bool:
            slot = cast(Slot, item)
            near = upper_end(slot) if forward else lower_end(slot)
            return _gateway(slot, anchor_of(goal), goal) is not near and holds(self.block_at(slot))

        return self.block_at(cast(Slot, last_while(top, is_passed, forward=forward)))

    def _tops_at(self, vertex: Vertex) -> list[Slot]:
        """For the one or two blocks that have the vertex and do not hang from it."""
        top = top_slot(anchor_of(vertex))
        if not _is_end_of_chain_slot(top, vertex):
            return [top]
        other = next_in_chain(top) if vertex is lower_end(top) else previous_in_chain(top)
        return [top] if other is None else [top, other]


def _is_end_of_chain_slot(top: Slot, vertex: Vertex) -> bool:
    return top.touches(vertex) and is_chain(node_of(top))


def _gateway(top: Slot, slot: Slot, vertex: Vertex) -> Vertex:
    """For the block with this top slot, and a goal that is given with any slot at it."""
    piece = path_of(node_of(top))
    while True:
        other = top_slot(slot)
        here = path_of(node_of(other))
        if here is piece:
            if other is top or not is_chain(piece):
                return vertex
            return upper_end(top) if place_of(other) < place_of(top) else lower_end(top)
        hook = hook_of(here)
        if hook is None or hook.vertex.anchor is None:
            return upper_end(top) if is_chain(piece) else cast(Hook, hook_of(piece)).vertex
        vertex, slot = hook.vertex, hook.vertex.anchor


def _weight_beyond(top: Slot, vertex: Vertex) -> int:
    """Of all that a vertex parts from the block with this top slot."""
    piece = path_of(node_of(top))
    if not is_chain(piece):
        hook = hook_of(piece)
        if hook is not None and hook.vertex is vertex:
            return root_piece(top).total - piece.total
    elif top.touches(vertex):
        bottom, inside = lower_end(top), dashed_child(top)
        below: int = cast(Node, piece).total - weight_before(top) - top.weight
        below += bottom.hanging() if bottom.anchor is top else 0
        if vertex is bottom:
            return below
        return int(root_piece(top).total) - below - (1 if inside is None else int(inside.total))
    return vertex.hanging()
