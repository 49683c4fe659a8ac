"""Changes of the BC and SPQR trees. docs/glossary.md explains the words.

`forest` is `WHOLE` for the trees of the whole graph, `PLANE` for those of its embedded edges,
or `BOTH` while the two are alike. Events without it concern the faces, which only `PLANE` has.

Slots, ports, flags and spots are packed as `codes` says, and -1 stands for none.
"""

from operator import attrgetter
from typing import ClassVar, Final

from attrs import fields, frozen

from replanar.events.base import Event

BOTH: Final = 0
WHOLE: Final = 1
PLANE: Final = 2

# The kinds of node. A chain is an S node that lacks one edge: a solid path of the BC tree.
SERIES: Final = 0
PARALLEL: Final = 1
RIGID: Final = 2
CHAIN: Final = 3


@frozen
class _Paired(Event):
    """An event whose inverse is its opposite kind with the same fields."""

    _opposite: ClassVar[type[Event]]
    _values: ClassVar["attrgetter[tuple[int, ...]]"]

    def inverse(self) -> Event:
        return self._opposite(*self._values(self))


@frozen
class _Splitting(_Paired):
    forest: int
    slot: int
    first: int
    last: int
    node_kind: int
    labels: int


@frozen
class Split(_Splitting):
    """Moves a stretch of a ring to a new dashed child of kind `node_kind`.

    `first` and `last` are the ports at which the stretch meets the rest. Unless the child is a P
    node, each one's index is also the end of its slot that becomes a pole. `slot` is the code that
    the child's half of the new tree edge gets. `labels` is 0, but in the inverse of a merge, where
    its bits restore the numbers of the old ports, ends and sides.
    """

    kind = "split"


@frozen
class Merge(_Splitting):
    """Merges a dashed child that has no solid child into its parent."""

    kind = "merge"


@frozen
class _Linking(_Paired):
    forest: int
    slot: int
    u: int
    v: int
    beside: int
    witness_at_u: int
    witness_at_v: int
    contracted: int


@frozen
class Link(_Linking):
    """Adds the strut u-v to the root of a block, below a new chain that holds only `slot`."""

    kind = "link"


@frozen
class Cut(_Linking):
    """Takes the strut out of a block that is alone in its chain."""

    kind = "cut"


@frozen
class _Melding(_Paired):
    forest: int
    upper: int
    lower: int
    twisted: int
    askew: int


@frozen
class Meld(_Melding):
    """Appends the chain that starts with slot `lower` to the one that ends with `upper`.

    `askew` says that the two blocks do not face each other in the embedding.
    """

    kind = "meld"


@frozen
class Sever(_Melding):
    """Splits a chain between two slots."""

    kind = "sever"


@frozen
class _OfTreeEdge(_Paired):
    forest: int
    link: int


@frozen
class Solidify(_OfTreeEdge):
    """Makes a dashed tree edge solid."""

    kind = "solidify"


@frozen
class Dash(_OfTreeEdge):
    """Makes a solid tree edge dashed."""

    kind = "dash"


@frozen
class _OfPath(_Paired):
    forest: int
    slot: int


@frozen
class Contract(_OfPath):
    """Turns the solid path that holds a slot into one R node, however long it is."""

    kind = "contract"


@frozen
class Expand(_OfPath):
    """Takes back the latest contraction of an R node."""

    kind = "expand"


@frozen
class Reverse(_OfPath):
    """Turns the solid path or the chain that holds a slot upside down."""

    kind = "reverse"


@frozen
class Toggle(Event):
    """Toggles the flip bit of a tree edge: its two faces cross over to the other sides."""

    kind = "toggle"
    link: int

    def inverse(self) -> Event:
        return self


@frozen
class Move(Event):
    """Takes a slot from beside one port and puts it beside another."""

    kind = "move"
    forest: int
    slot: int
    origin: int
    to: int

    def inverse(self) -> Event:
        return Move(self.forest, self.slot, self.to, self.origin)


@frozen
class _AcrossFace(_Paired):
    slot: int
    at_u: int
    at_v: int


@frozen
class Draw(_AcrossFace):
    """Lays a slot across a face, so that its side 0 meets the two given flags."""

    kind = "draw"


@frozen
class Erase(_AcrossFace):
    """Takes a slot out from between its two faces."""

    kind = "erase"


@frozen
class _Seaming(_Paired):
    link: int
    end: int
    side: int
    at: int


@frozen
class Seam(_Seaming):
    """Puts one gate of a tree edge into a face, with its port 0 at the given flag."""

    kind = "seam"


@frozen
class Unseam(_Seaming):
    """Takes one gate out of its face."""

    kind = "unseam"


@frozen
class _Fusing(_Paired):
    forest: int
    slot: int
    u: int
    v: int
    level: int
    upper_kind: int
    lower_kind: int
    upper_port: int
    upper_mate: int
    lower_port: int
    fused: int


@frozen
class Fuse(_Fusing):
    """Forgets a contracted tree edge, and joins the constituents beside it into `fused`."""

    kind = "fuse"


@frozen
class Unfuse(_Fusing):
    """Parts a constituent again, with `slot` as the upper half of the tree edge between."""

    kind = "unfuse"


@frozen
class Retype(Event):
    """Changes the kind of a node. A chain begins at `port`."""

    kind = "retype"
    forest: int
    port: int
    old: int
    new: int

    def inverse(self) -> Event:
        return Retype(self.forest, self.port, self.new, self.old)


@frozen
class _Holding(Event):
    forest: int
    vertex: int
    old: int
    new: int

    def inverse(self) -> Event:
        return type(self)(self.forest, self.vertex, self.new, self.old)


@frozen
class Anchor(_Holding):
    """Moves the weight of all that hangs from a vertex from one slot to another."""

    kind = "anchor"


@frozen
class Hang(_Holding):
    """Hangs a piece from a vertex by a slot, changes that slot, or takes the piece off."""

    kind = "hang"


@frozen
class _Witnessing(_Paired):
    forest: int
    link: int
    witness_at_u: int
    witness_at_v: int
    contracted: int


@frozen
class Witness(_Witnessing):
    """Notes a slot at each end of a strut, and whether the strut contracted a path."""

    kind = "witness"


@frozen
class Unwitness(_Witnessing):
    """Drops that note."""

    kind = "unwitness"


@frozen
class Respan(Event):
    """Swaps one edge of the embedding's spanning forest for another."""

    kind = "respan"
    leaving: int
    entering: int

    def inverse(self) -> Event:
        return Respan(self.entering, self.leaving)


@frozen
class Diverge(Event):
    """From here on the two forests change separately."""

    kind = "diverge"

    def inverse(self) -> Event:
        return Converge()


@frozen
class Converge(Event):
    """The two forests are alike again."""

    kind = "converge"

    def inverse(self) -> Event:
        return Diverge()


_OPPOSITES: Final[list[tuple[type[_Paired], type[_Paired]]]] = [
    (Split, Merge),
    (Link, Cut),
    (Meld, Sever),
    (Solidify, Dash),
    (Contract, Expand),
    (Reverse, Reverse),
    (Draw, Erase),
    (Seam, Unseam),
    (Fuse, Unfuse),
    (Witness, Unwitness),
]
for _one, _other in _OPPOSITES:
    _one._opposite, _other._opposite = _other, _one
    _one._values = _other._values = attrgetter(*(field.name for field in fields(_one)))

# An event's code in a journal is its place here, from 1. A change needs a new ENGINE_VERSION.
TREE_EVENTS: Final[tuple[type[Event], ...]] = (
    *(Split, Merge, Link, Cut, Meld, Sever, Solidify, Dash, Contract, Expand, Reverse),
    *(Draw, Erase, Seam, Unseam, Fuse, Unfuse, Witness, Unwitness, Toggle),
    *(Move, Retype, Anchor, Hang, Respan, Diverge, Converge),
)
