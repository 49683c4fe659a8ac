"""Turns each component of a multigraph into a simple plane graph, by giving edges bends."""

from collections import defaultdict
from collections.abc import Iterator

from attrs import frozen

from replanar import Id
from replanar.drawing.plane import Rotations, faces
from replanar.drawing.sketch import Sketch


@frozen
class Bent:
    """One component. Point i is `vertices[i]`, and the points after those are bends."""

    vertices: list[Id]
    rotations: Rotations
    chains: dict[Id, list[int]]  # the points along each edge, from its source


def bent_components(sketch: Sketch) -> Iterator[Bent]:
    """The components of the embedded edges, with their loops."""
    loops = defaultdict(list)
    for edge, (source, target) in sketch.ends.items():
        if source == target:
            loops[source].append(edge)
    seen: set[Id] = set()
    for first in sketch.rotations:
        if first in seen:
            continue
        seen.add(first)
        vertices = [first]
        for vertex in vertices:
            for edge in sketch.rotations[vertex]:
                other = sketch.other_end(edge, vertex)
                if other not in seen:
                    seen.add(other)
                    vertices.append(other)
        component = _without_parallels(sketch, vertices)
        _add_loops(component, [loops[vertex] for vertex in vertices])
        yield component


def _without_parallels(sketch: Sketch, vertices: list[Id]) -> Bent:
    """Bends all of a bundle of parallel edges once, except the middle one of an odd bundle."""
    point = {vertex: index for index, vertex in enumerate(vertices)}
    bundles = defaultdict(list)
    for vertex in vertices:
        for edge in sketch.rotations[vertex]:
            other = sketch.other_end(edge, vertex)
            if point[vertex] < point[other]:
                bundles[vertex, other].append(edge)
    bends: Rotations = []
    chains = {}
    for bundle in bundles.values():
        for rank, edge in enumerate(bundle):
            chains[edge] = [point[end] for end in sketch.ends[edge]]
            if 2 * rank + 1 != len(bundle):
                bends.append(list(chains[edge]))
                chains[edge].insert(1, len(vertices) + len(bends) - 1)
    rotations = [
        [chains[edge][1 if chains[edge][0] == index else -2] for edge in sketch.rotations[vertex]]
        for index, vertex in enumerate(vertices)
    ]
    return Bent(vertices, rotations + bends, chains)


def _add_loops(component: Bent, loops_at: list[list[Id]]) -> None:
    """Draws each loop as a triangle in the longest face at its vertex."""
    rotations = component.rotations
    roomiest_after: dict[int, int] = {}
    for walk in sorted(faces(rotations), key=len):
        roomiest_after.update(zip(walk, walk[-1:] + walk[:-1], strict=True))
    for point, loops in enumerate(loops_at):
        ring = rotations[point]
        corner = ring.index(roomiest_after[point]) + 1 if ring and loops else 0
        for loop in loops:
            out, back = len(rotations), len(rotations) + 1
            rotations += [[point, back], [out, point]]
            ring[corner:corner] = [out, back]
            component.chains[loop] = [point, out, back, point]
