"""Rows of bridges within a canonical chain, which are its local paths between blocks."""

from typing import cast

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.sequences.avl import Item
from replanar.sequences.places import last_while, place_of
from replanar.structure.trees.anatomy import Slot
from replanar.structure.trees.navigation import upper_end


class Bridges:
    """Those of one version of the graph."""

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._tops: dict[Block, Block] = {}
        self._bottoms: dict[Block, Block] = {}

    def last(self, start: Block, *, downward: bool) -> Block:
        """The end of a bridge's row."""
        known, bridge = self._bottoms if downward else self._tops, start
        while bridge not in known:
            bridge = self._past_heavy_ones(bridge, downward=downward)
            following = self._next_in_chain(bridge, downward=downward)
            if following is None or not following.is_bridge:
                known[bridge] = bridge
            else:
                bridge = following
        known[start] = known[bridge]
        return known[start]

    def block_beyond(self, block: Block | None, *, downward: bool) -> Block | None:
        """The nearest in a chain that is no bridge, from this one on."""
        if block is None or not block.is_bridge:
            return block
        return self._next_in_chain(self.last(block, downward=downward), downward=downward)

    def _next_in_chain(self, bridge: Block, *, downward: bool) -> Block | None:
        blocks = self._blocks
        if downward:
            return blocks.heavy(blocks.far_end(bridge.key, bridge.entry))
        return blocks.upper(bridge.entry) if blocks.heavy(bridge.entry) is bridge else None

    def _past_heavy_ones(self, bridge: Block, *, downward: bool) -> Block:
        """Follows the forest's chain while the weight changes by less than a factor of two."""
        blocks = self._blocks
        top = blocks.top(bridge)
        entered_above = upper_end(top).serial == bridge.entry
        forward = entered_above == downward
        strut = blocks.summaries.next_virtual(top, forward=forward)

        def holds(item: Item) -> bool:
            slot = cast(Slot, item)
            if strut is not None and (
                slot is strut or (place_of(slot) > place_of(strut)) == forward
            ):
                return False
            other = blocks.block_at(slot)
            if (upper_end(slot).serial == other.entry) != entered_above:
                return False
            return 2 * min(other.weight, bridge.weight) > max(other.weight, bridge.weight)

        return blocks.block_at(cast(Slot, last_while(top, holds, forward=forward)))
