"""What becomes of containers in a layout other than the stored one, which knows no groups."""

import cmath
from collections.abc import Iterable
from itertools import chain
from typing import Self

from attrs import evolve, frozen

from replanar import Id
from replanar.drawing.labels import box_for, wrap
from replanar.drawing.layouts import Layout
from replanar.drawing.looks import Look
from replanar.drawing.painting.discs import DOT
from replanar.drawing.painting.groups import Members, figures_at, held, tucked_away
from replanar.drawing.sketch import Sketch


@frozen
class Ungrouped:
    """A container keeps its members if none of them has an edge. Any other is torn."""

    whole: Sketch
    free: Sketch  # what is to be laid out
    carriers: dict[Id, Id]  # of the other vertices

    @classmethod
    def of(cls, sketch: Sketch) -> Self:
        members = _meant(sketch)
        bound = set(chain(*sketch.ends.values())) | (sketch.labels.keys() - sketch.stored.keys())
        torn = {
            container
            for container, inside in members.items()
            if container not in sketch.stored or not bound.isdisjoint(inside)
        }
        carriers: dict[Id, Id] = {}
        for container in sorted(members, key=lambda vertex: -abs(sketch.sizes[vertex])):
            for vertex in () if container in torn else members[container]:
                if vertex not in carriers and _carrier(carriers, container) != vertex:
                    carriers[vertex] = container
        whole = _torn(sketch, members, torn)
        rotations = {v: ring for v, ring in whole.rotations.items() if v not in carriers}
        sizes = {v: size for v, size in whole.sizes.items() if v not in carriers}
        return cls(whole, evolve(whole, rotations=rotations, sizes=sizes), carriers)

    def placed(self, layout: Layout) -> tuple[Sketch, Layout]:
        """What to render, given a layout of `free`."""
        stored, positions = self.whole.stored, {}
        for vertex in self.whole.rotations:
            carrier = _carrier(self.carriers, vertex)
            positions[vertex] = complex(*layout.positions[carrier])
            if carrier != vertex:
                positions[vertex] += stored[vertex] - stored[carrier]
        points = {vertex: (at.real, at.imag) for vertex, at in positions.items()}
        return evolve(self.whole, stored=positions), evolve(layout, positions=points)


def fitted(sketch: Sketch, positions: dict[Id, complex]) -> Sketch:
    """With the sizes that suit the positions.

    Boxes grow with an enlarged picture. In any other layout than the stored one, a container
    that has lost most of its members is torn.
    """
    if scale := _enlargement(sketch, positions):
        return evolve(sketch, sizes={v: size * scale for v, size in sketch.sizes.items()})
    members, figures = _meant(sketch), figures_at(sketch, positions, DOT)
    lost = (
        container
        for container, inside in members.items()
        if 2 * sum(figures[container].beyond(positions[v]) > 0 for v in inside) > len(inside)
    )
    return _torn(sketch, members, lost)


def _carrier(carriers: dict[Id, Id], vertex: Id) -> Id:
    while vertex in carriers:
        vertex = carriers[vertex]
    return vertex


def _meant(sketch: Sketch) -> Members:
    """What each box holds in the stored picture, and by `parent`."""
    if not sketch.sizes:
        return {}
    figures = figures_at(sketch, sketch.stored, DOT)
    hosts = tucked_away(sketch, figures)
    members = held(sketch, {v: figure for v, figure in figures.items() if v not in hosts})
    for vertex, parent in chain(sketch.parents.items(), hosts.items()):
        if parent in sketch.sizes:
            members.setdefault(parent, []).append(vertex)
    return {container: list(dict.fromkeys(inside)) for container, inside in members.items()}


def _torn(sketch: Sketch, members: Members, containers: Iterable[Id]) -> Sketch:
    """Shrinks each to a box for its title and the number of its members."""
    sizes, looks = dict(sketch.sizes), dict(sketch.looks)
    for vertex in containers:
        title = [] if looks[vertex].is_blank else wrap(sketch.labels[vertex])
        looks[vertex] = Look(stand_in="\n".join([*title, f"(group of {len(members[vertex]):,})"]))
        sizes[vertex] = box_for(looks[vertex].stand_in)
    return evolve(sketch, sizes=sizes, looks=looks)


def _enlargement(sketch: Sketch, positions: dict[Id, complex]) -> float | None:
    """The factor by which the positions are the stored ones, if there is one."""
    if not sketch.stored:
        return None
    vertex, farthest = max(sketch.stored.items(), key=lambda item: abs(item[1]))
    scale = max(1.0, abs(positions[vertex] / farthest)) if farthest else 1.0
    pairs = ((positions[v], at * scale) for v, at in sketch.stored.items())
    return scale if all(cmath.isclose(a, b, abs_tol=0.01) for a, b in pairs) else None
