"""The edges round a hub within each piece, as rings that can be bisected.

The faces say the same one edge at a time, which is too slow where two hubs coincide.
"""

from typing import cast

from mypy_extensions import mypyc_attr

from replanar.sequences import avl, rings
from replanar.sequences.avl import Item
from replanar.sequences.sums import at_weight, weight_before


@mypyc_attr(acyclic=True)
class Spoke(Item):
    """An edge's end at a hub. Its ports are the edge's sides."""

    def __init__(self, edge: int) -> None:
        super().__init__(1)
        self.edge = edge


class Spokes:
    """Takes flags as `Faces` numbers them."""

    def __init__(self) -> None:
        self._spokes: dict[int, Spoke] = {}

    def __contains__(self, flag: int) -> bool:
        return flag >> 1 in self._spokes

    def add(self, flag: int) -> None:
        self._spokes[flag >> 1] = Spoke(flag >> 3)

    def discard(self, flag: int) -> None:
        self._spokes.pop(flag >> 1, None)

    def meet(self, flag: int, other: int) -> bool:
        beside, port = rings.mate(self._spokes[flag >> 1], flag & 1)
        return beside is self._spokes[other >> 1] and port == other & 1

    def join(self, flag: int, other: int) -> None:
        """Follows the faces, in which these two flags now meet."""
        if not self.meet(flag, other):
            rings.splice(self._spokes[flag >> 1], flag & 1, self._spokes[other >> 1], other & 1)

    def degree(self, flag: int) -> int:
        return avl.root(self._spokes[flag >> 1]).total

    def turn(self, flag: int, steps: int) -> int:
        """The edge that lies so many steps round, starting across this flag."""
        spoke = self._spokes[flag >> 1]
        ring = avl.root(spoke)
        offset = weight_before(spoke) + (steps if rings.faces_forward(spoke, flag & 1) else -steps)
        return cast(Spoke, at_weight(ring, offset % ring.total)[0]).edge

    def release(self) -> None:
        for spoke in self._spokes.values():
            spoke.forget()
        self._spokes = {}
