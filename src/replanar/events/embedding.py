"""Changes of the embedding, in the graph's own terms.

Vertices and edges are named by serial number, and -1 stands for none. A *run* at a vertex is
the edges of its rotation from `first` clockwise to `last`.
"""

from mypy_extensions import mypyc_attr

from replanar.events.base import Event, make_frozen


@mypyc_attr(acyclic=True)
class _Placing(Event):
    def __init__(
        self, edge: int, after_at_source: int, after_at_target: int, mirrored: int
    ) -> None:
        self.edge = edge
        self.after_at_source = after_at_source
        self.after_at_target = after_at_target
        self.mirrored = mirrored


@mypyc_attr(acyclic=True)
class Place(_Placing):
    """Puts an edge clockwise after the given edge at each end, or as that end's only edge.

    `mirrored` says which of the edge's sides is its left; it does not affect the rotations.
    """

    kind = "place"

    def inverse(self) -> Event:
        return Lift(self.edge, self.after_at_source, self.after_at_target, self.mirrored)


@mypyc_attr(acyclic=True)
class Lift(_Placing):
    """Takes an edge out of the embedding. The fields say where it was, as in `Place`."""

    kind = "lift"

    def inverse(self) -> Event:
        return Place(self.edge, self.after_at_source, self.after_at_target, self.mirrored)


@mypyc_attr(acyclic=True)
class Reflect(Event):
    """Mirrors the part that meets the rest of the graph only in a run at `u` and one at `v`.

    Both runs are reversed in place, and so is the rotation of every vertex inside the part.
    At a cut vertex, `v` and its run are -1. A run that is all of u's edges, with no `v`,
    mirrors the whole component.
    """

    kind = "reflect"

    def __init__(
        self, u: int, first_at_u: int, last_at_u: int, v: int, first_at_v: int, last_at_v: int
    ) -> None:
        self.u = u
        self.first_at_u = first_at_u
        self.last_at_u = last_at_u
        self.v = v
        self.first_at_v = first_at_v
        self.last_at_v = last_at_v

    def inverse(self) -> Event:
        return Reflect(
            self.u, self.last_at_u, self.first_at_u, self.v, self.last_at_v, self.first_at_v
        )


@mypyc_attr(acyclic=True)
class Slide(Event):
    """Moves such a part: each run leaves its place after `from_*` for the one after `to_*`.

    At a cut vertex, `v` and its fields are -1.
    """

    kind = "slide"

    def __init__(
        self,
        u: int,
        first_at_u: int,
        last_at_u: int,
        from_at_u: int,
        to_at_u: int,
        v: int,
        first_at_v: int,
        last_at_v: int,
        from_at_v: int,
        to_at_v: int,
    ) -> None:
        self.u = u
        self.first_at_u = first_at_u
        self.last_at_u = last_at_u
        self.from_at_u = from_at_u
        self.to_at_u = to_at_u
        self.v = v
        self.first_at_v = first_at_v
        self.last_at_v = last_at_v
        self.from_at_v = from_at_v
        self.to_at_v = to_at_v

    def inverse(self) -> Event:
        at_u = (self.u, self.first_at_u, self.last_at_u, self.to_at_u, self.from_at_u)
        at_v = (self.v, self.first_at_v, self.last_at_v, self.to_at_v, self.from_at_v)
        return Slide(*at_u, *at_v)


EMBEDDING_EVENTS: tuple[type[Event], ...] = (Place, Lift, Reflect, Slide)
make_frozen(EMBEDDING_EVENTS)
