"""What the trees are made of. docs/algorithm.md shows how the parts fit together."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i32, mypyc_attr

from replanar.sequences.avl import Item
from replanar.sequences.levels import NO_LEVEL, Levelled
from replanar.structure.embedding.faces import Side

# Marks on the slots of a chain. Bit k of ASKEW: at end k the blocks do not face each other.
ASKEW: Final = 3
LOOSE: Final = 4  # the strut lies across no face of its block


@mypyc_attr(acyclic=True)
class Vertex:
    """A vertex, and the C node of the BC tree if pieces hang from it."""

    def __init__(self, serial: int) -> None:
        self.serial: i32 = serial
        self.tree_edges: i32 = 0  # how many have it as a pole; see Forest.pole
        self.anchor: Slot | None = None  # bears the weight of `hooks`; None if there is no edge
        self.hooks: Item | None = None  # a sequence, in no particular order
        self.listed: Slot | None = None  # see Pairs

    def hanging(self) -> int:
        return 0 if self.hooks is None else self.hooks.total

    def forget(self) -> None:
        self.anchor = None
        self.hooks = None
        self.listed = None


@mypyc_attr(acyclic=True)
class Hook(Item):
    """A dashed edge of the BC tree: a piece hangs from a vertex. It weighs as much as the piece."""

    def __init__(self, vertex: Vertex, slot: Slot) -> None:
        super().__init__(0)
        self.vertex = vertex
        self.slot = slot  # of the piece, at the vertex


@mypyc_attr(acyclic=True)
class Slot(Item):
    """An edge of a skeleton, in the ring of its node. In S nodes and chains, ports are ends.

    It weighs 1 if real, or as much as its dashed child, plus what is anchored to it.
    """

    def __init__(self, code: int, u: Vertex, v: Vertex) -> None:
        super().__init__(1 - (code & 1))
        self.placed = False  # whether it is in a ring
        self.code: i32 = code
        self.u = u
        self.v = v
        self.link: TreeEdge | None = None  # None if real
        self.node: Node | None = None  # valid at the root of the ring only
        self.hook: Hook | None = None
        self.next_listed: Slot | None = None  # see Pairs
        self.previous_listed: Slot | None = None

    def end(self, index: int) -> Vertex:
        return self.v if index else self.u

    def end_at(self, vertex: Vertex) -> int:
        return int(vertex is not self.u)

    def touches(self, vertex: Vertex) -> bool:
        return vertex is self.u or vertex is self.v

    def opposite(self, vertex: Vertex) -> Vertex:
        return self.v if vertex is self.u else self.u

    def forget(self) -> None:
        super().forget()
        self.link = None
        self.node = None
        self.hook = None
        self.next_listed = self.previous_listed = None


@mypyc_attr(acyclic=True)
class Segment(Levelled):
    """A member of a solid path, where nodes and tree edges alternate from the top down."""

    def __init__(self, level: int) -> None:
        super().__init__(level)
        self.above: Item | None = None  # at the root only: the path's dashed TreeEdge or Hook

    def forget(self) -> None:
        super().forget()
        self.above = None


@mypyc_attr(acyclic=True)
class Node(Segment):
    """A node or a chain; or, beside a contracted tree edge, a constituent of an R node."""

    def __init__(self, kind: int) -> None:
        super().__init__(NO_LEVEL)
        self.kind = kind  # a constituent keeps the kind that it will have once expanded
        self.ring: Item | None = None

    def forget(self) -> None:
        super().forget()
        self.ring = None


@mypyc_attr(acyclic=True)
class TreeEdge(Segment):
    """An edge of an SPQR tree. Its level counts the contractions that cover it.

    Slot `one` is in the upper node, unless the edge is turned.
    """

    def __init__(self, serial: int, u: Vertex, v: Vertex) -> None:
        super().__init__(0)
        self.serial: i32 = serial
        self.solid = False
        self.one = Slot(4 * serial + 1, u, v)
        self.other = Slot(4 * serial + 3, u, v)
        self.gates: tuple[Side, Side, Side, Side] | None = None  # by 2 * end + side
        # If this is the strut of an R node: slots there at u and at v, and whether inserting
        # the strut contracted a path. Stale otherwise.
        self.witness_at_u: i32 = -1
        self.witness_at_v: i32 = -1
        self.contracted = False
        self.one.link = self.other.link = self

    def gate(self, index: int) -> Side:
        assert self.gates is not None
        first, second, third, fourth = self.gates
        if index < 2:
            return second if index else first
        return fourth if index & 1 else third

    def forget(self) -> None:
        super().forget()
        self.one.forget()
        self.other.forget()
        if self.gates is not None:
            for index in range(4):
                self.gate(index).forget()
