"""Each vertex's rotation as a ring that can be bisected, and that knows its lowest edge.

Only the canonical policy keeps this index. Its rings have no direction, so a flip changes only
those at its poles.
"""

from __future__ import annotations

from typing import cast

from mypy_extensions import i32, mypyc_attr

from replanar.events import codes
from replanar.events.codes import NONE
from replanar.sequences import avl, rings
from replanar.sequences.avl import Item
from replanar.sequences.sums import at_weight, weight_before
from replanar.sequences.table import Table
from replanar.structure.graph.graph import Graph
from replanar.structure.graph.id_order import Priority, winner


@mypyc_attr(acyclic=True)
class Dart(Item):
    """Its ports are the edge's sides."""

    def __init__(self, own: Priority) -> None:
        super().__init__(1)
        self.own = own
        self.lowest = own  # in the subtree
        self.opposite: Dart | None = None

    def refresh(self) -> bool:
        changed, old = super().refresh(), self.lowest
        self.lowest = cast(
            Priority, winner(self.own, winner(_lowest(self.left), _lowest(self.right)))
        )
        return changed or old is not self.lowest

    def forget(self) -> None:
        super().forget()
        self.opposite = None


class Rotations:
    """Takes real flags. Steps are counted from a flag's edge, starting across that flag."""

    def __init__(self, graph: Graph) -> None:
        self.changes = 0  # what was read at another count may no longer hold
        self._graph = graph
        self._darts: Table[Dart] = Table()  # at the source of each edge
        self._at_vertex: Table[Dart] = Table()  # any one

    def add(self, edge: int) -> None:
        """Adds an edge that touches no other."""
        own = Priority(0, self._graph.edge_id(edge), edge)
        at_source, at_target = Dart(own), Dart(own)
        at_source.opposite, at_target.opposite = at_target, at_source
        self._darts[edge] = at_source
        source, target = self._graph.incidence.ends(edge)
        self._at_vertex[source], self._at_vertex[target] = at_source, at_target

    def remove(self, edge: int) -> None:
        self.changes += 1
        darts = [self._dart(codes.real_flag(edge, end, 0)) for end in range(2)]
        for end, dart in enumerate(darts):
            vertex, rest = self._graph.incidence.end(edge, end), avl.remove(dart)
            if rest is None:
                self._at_vertex.discard(vertex)
            else:
                self._at_vertex[vertex] = cast(Dart, rest)
            dart.forget()
        self._darts.discard(edge)

    def splice(self, flag: int, other: int) -> None:
        """Makes two flags at one vertex meet, and their former mates too."""
        self.changes += 1
        port, other_port = codes.side_of_flag(flag), codes.side_of_flag(other)
        rings.splice(self._dart(flag), port, self._dart(other), other_port)

    def degree(self, vertex: int) -> int:
        dart = self._at_vertex.get(vertex)
        return 0 if dart is None else int(avl.root(dart).total)

    def lowest_at(self, vertex: int) -> int:
        """The edge with the lowest id, or NONE."""
        dart = self._at_vertex.get(vertex)
        return NONE if dart is None else int(cast(Dart, avl.root(dart)).lowest.owner)

    def meet(self, flag: int, other: int) -> bool:
        dart, port = rings.mate(self._dart(flag), codes.side_of_flag(flag))
        return dart is self._dart(other) and port == codes.side_of_flag(other)

    def turn(self, flag: int, steps: int) -> int:
        dart = self._dart(flag)
        ring = avl.root(dart)
        offset = weight_before(dart) + (steps if self._runs_forward(flag) else -steps)
        return cast(Dart, at_weight(ring, offset % ring.total)[0]).own.owner

    def steps(self, flag: int, other: int) -> int:
        """To the edge of another flag at the same vertex."""
        dart = self._dart(flag)
        ahead = weight_before(self._dart(other)) - weight_before(dart)
        return (ahead if self._runs_forward(flag) else -ahead) % int(avl.root(dart).total)

    def lowest_within(self, flag: int, steps: int) -> int:
        """Of the flag's edge and so many more, the one with the lowest id."""
        dart = self._dart(flag)
        ring = cast(Dart, avl.root(dart))
        start: i32 = (weight_before(dart) - (0 if self._runs_forward(flag) else steps)) % ring.total
        stop: i32 = start + steps + 1
        found = winner(_lowest_in(ring, start, stop), _lowest_in(ring, 0, stop - ring.total))
        return cast(Priority, found).owner

    def release(self) -> None:
        for dart in self._darts.values():
            cast(Dart, dart.opposite).forget()
            dart.forget()
        self._darts, self._at_vertex = Table(), Table()

    def _runs_forward(self, flag: int) -> bool:
        return rings.faces_forward(self._dart(flag), codes.side_of_flag(flag))

    def _dart(self, flag: int) -> Dart:
        dart = self._darts[codes.edge_of_flag(flag)]
        return cast(Dart, dart.opposite) if codes.end_of_flag(flag) else dart


def _lowest(top: Item | None) -> Priority | None:
    return None if top is None else cast(Dart, top).lowest


def _lowest_in(top: Item | None, start: i32, stop: i32) -> Priority | None:
    if top is None or stop <= 0 or start >= top.total:
        return None
    if start <= 0 and stop >= top.total:
        return _lowest(top)
    top.push()
    at: i32 = 0
    if top.left is not None:
        at = top.left.total
    found = winner(
        _lowest_in(top.left, start, stop), _lowest_in(top.right, start - at - 1, stop - at - 1)
    )
    return winner(found, cast(Dart, top).own) if start <= at < stop else found
