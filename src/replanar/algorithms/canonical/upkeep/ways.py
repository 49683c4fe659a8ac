"""The suspects within one block: those at the light edges of some ways down its tree."""

from typing import cast

from replanar.algorithms.canonical.upkeep.parts import Part
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.events.trees import PARALLEL, SERIES


class Goals:
    """Where the ways lead, within one block."""

    def __init__(self, vertices: list[int], edges: list[int]) -> None:
        self.vertices = dict.fromkeys(vertices)
        self.edges = edges


def suspect_ways(sides: Sides, goals: Goals) -> None:
    """The node above a light edge may have had another heavy child, or be about to get one.

    So its own rim and its heavy child's are suspect too, and likewise where a way ends.
    """
    parts, lone = sides.parts, sides.lone
    found = dict.fromkeys([parts.of_edge(edge) for edge in goals.edges])
    ends = [parts.parent(part) for part in found]
    for serial in goals.vertices:
        vertex = lone.forest.vertices[serial]
        ends.append(parts.highest_with(vertex))
        if ends[-1].kind == SERIES:  # a new edge or strut would split it here
            child = cast(Part, parts.child_with(ends[-1], lone.edge_at(vertex)))
            lone.flipper.suspects.add_rim(lone.rotation(serial), parts.run(child, vertex))
    if parts.root.kind == PARALLEL:  # where its strut lies depends on the sides of its branches
        ends.append(parts.root)
    passed: set[Part] = set() if sides.has_strut() else {parts.root}
    for part in ends:
        while part not in passed:
            passed.add(part)
            found[part] = found[parts.heavy(part)] = None
            top = parts.top(part)
            if top is not parts.root:
                found[top] = None
                part = parts.parent(top)
    for part in list(found):
        if part.kind == SERIES:  # which the other version may have as a chain, or in a longer one
            found[parts.heavy(part)] = None
    for part in found:
        for pole in (part.u, part.v):
            lone.flipper.suspects.add_rim(lone.rotation(pole.serial), sides.run(part, pole))
