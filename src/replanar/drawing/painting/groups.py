"""Which boxes hold others."""

from collections import defaultdict

import numpy as np
import shapely

from replanar import Id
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
        if vertex in figures and parent in figures:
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
