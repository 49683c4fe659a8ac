"""Which boxes hold others, and what becomes of those that a layout takes from their members."""

import cmath
from collections import defaultdict
from collections.abc import Collection

import numpy as np
import shapely
from attrs import evolve

from replanar import Id
from replanar.drawing.labels import box_for, wrap
from replanar.drawing.looks import Look
from replanar.drawing.painting.discs import DOT
from replanar.drawing.painting.figures import Figure
from replanar.drawing.sketch import Sketch

Members = dict[Id, list[Id]]

_HELD = 0.8  # of its area; shapes that people place often stick out a little


def figures_at(sketch: Sketch, positions: dict[Id, complex], radius: float) -> dict[Id, Figure]:
    """A vertex without a size is a disc of that radius."""
    figures = {}
    for vertex, at in positions.items():
        if size := sketch.sizes.get(vertex):
            figures[vertex] = Figure(at, complex(max(size.real, 1), max(size.imag, 1)) / 2)
        else:
            figures[vertex] = Figure(at, radius * (1 + 1j), is_round=True)
    return figures


def held(sketch: Sketch, figures: dict[Id, Figure]) -> Members:
    """The smaller figures that lie on each box, at any depth and whatever their `parent`."""
    vertices, listed = list(figures), list(figures.values())
    if not listed:
        return {}
    centres, halves = np.array([figure[:2] for figure in listed]).T
    low, high = centres - halves, centres + halves
    tree = shapely.STRtree(shapely.points(centres.real, centres.imag))
    pairs = tree.query(shapely.box(low.real, low.imag, high.real, high.imag))
    areas = halves.real * halves.imag
    members = defaultdict(list)
    for outer, inner in pairs[:, areas[pairs[0]] > areas[pairs[1]]].T.tolist():
        is_on = listed[outer].shared_area(listed[inner]) >= _HELD * listed[inner].area
        if is_on and vertices[outer] in sketch.sizes:
            members[vertices[outer]].append(vertices[inner])
    return dict(members)


def tucked_away(sketch: Sketch, figures: dict[Id, Figure]) -> dict[Id, Id]:
    """The members of collapsed containers, each with the container that is seen instead.

    They keep the places that they have when it is open, which other shapes may have taken.
    """
    children = defaultdict(list)
    for vertex, parent in sketch.parents.items():
        children[parent].append(vertex)
    hosts: dict[Id, Id] = {}
    for container, look in sketch.looks.items():
        if look.is_collapsed and container not in hosts:
            inside = list(children[container])
            if any(figures[container].beyond(figures[v].centre) > 0 for v in inside):
                for vertex in inside:
                    if vertex != container:  # `parent` may close a cycle
                        hosts[vertex] = container
                        inside += children[vertex]
    return hosts


def ungrouped(sketch: Sketch) -> Sketch:
    """For a layout that knows no groups: every container is torn, and no position counts."""
    members = _meant(sketch)
    return evolve(_torn(sketch, members, members), stored={}, parents={})


def fitted(sketch: Sketch, positions: dict[Id, complex]) -> Sketch:
    """With the sizes that suit the positions.

    Boxes grow with an enlarged picture. In any other layout than the stored one, a container
    that has lost most of its members is torn.
    """
    if scale := _enlargement(sketch, positions):
        return evolve(sketch, sizes={v: size * scale for v, size in sketch.sizes.items()})
    members, figures = _meant(sketch), figures_at(sketch, positions, DOT)
    lost = [
        container
        for container, inside in members.items()
        if 2 * sum(figures[container].beyond(positions[v]) > 0 for v in inside) > len(inside)
    ]
    return _torn(sketch, members, lost)


def _meant(sketch: Sketch) -> Members:
    """What each box holds in the stored picture, and by `parent`."""
    if not sketch.sizes:
        return {}
    members = held(sketch, figures_at(sketch, sketch.stored, DOT))
    for vertex, parent in sketch.parents.items():
        if parent in sketch.sizes:
            members.setdefault(parent, []).append(vertex)
    return {container: list(dict.fromkeys(inside)) for container, inside in members.items()}


def _torn(sketch: Sketch, members: Members, containers: Collection[Id]) -> Sketch:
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
