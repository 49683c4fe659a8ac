"""Flips of the embedding, named by ids."""

from collections.abc import Callable
from typing import Literal

from attrs import frozen

from replanar.events.embedding import Reflect, Slide
from replanar.events.values import Id


@frozen
class Run:
    """The edges at `vertex` from `first` clockwise to `last`, before the flip.

    In a slide, they leave their place after the edge `origin` for the one after `destination`.
    """

    vertex: Id
    first: Id
    last: Id
    origin: Id | None = None
    destination: Id | None = None


@frozen
class Flip:
    """Mirrors or moves a part of the graph that meets the rest only in one or two runs."""

    kind: Literal["reflect", "slide"]
    runs: tuple[Run, ...]

    @property
    def vertices(self) -> tuple[Id, ...]:
        """The cut vertex or the separation pair."""
        return tuple(run.vertex for run in self.runs)

    @property
    def edges(self) -> tuple[Id, ...]:
        """The edges that bound the part."""
        return tuple(dict.fromkeys(edge for run in self.runs for edge in (run.first, run.last)))


def runs_of(event: Reflect | Slide) -> list[tuple[int, ...]]:
    """The fields of each Run, as serial numbers."""
    at_u: tuple[int, ...] = event.u, event.first_at_u, event.last_at_u
    at_v: tuple[int, ...] = event.v, event.first_at_v, event.last_at_v
    if isinstance(event, Slide):
        at_u += event.from_at_u, event.to_at_u
        at_v += event.from_at_v, event.to_at_v
    return [at_u] if event.v < 0 else [at_u, at_v]


def flip_of(
    event: Reflect | Slide, vertex_id: Callable[[int], Id], edge_id: Callable[[int], Id]
) -> Flip:
    runs = (
        Run(
            vertex_id(vertex),
            edge_id(first),
            edge_id(last),
            *(None if edge < 0 else edge_id(edge) for edge in places),
        )
        for vertex, first, last, *places in runs_of(event)
    )
    return Flip("slide" if isinstance(event, Slide) else "reflect", tuple(runs))
