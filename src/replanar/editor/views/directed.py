"""Whether one vertex can be reached from another along the edges' directions."""

from collections.abc import Iterator

from replanar.structure.graph.incidence import Incidence

SOURCE, TARGET = 0, 1  # the ends of an edge


def edges_by_end(incidence: Incidence, vertex: int, end: int) -> list[int]:
    """Those whose source, or whose target, is the vertex. Oldest first."""
    return [edge for edge in incidence.edges_at(vertex) if incidence.end(edge, end) == vertex]


def reaches(incidence: Incidence, start: int, goal: int) -> bool:
    """Searches from both in turns, so a miss visits twice the vertices of the smaller search."""
    ahead, behind = {start}, {goal}
    forward = _search(incidence, start, ahead, SOURCE)
    backward = _search(incidence, goal, behind, TARGET)
    return any(u in behind or v in ahead for u, v in zip(forward, backward, strict=False))


def _search(incidence: Incidence, start: int, seen: set[int], end: int) -> Iterator[int]:
    queue = [start]
    for vertex in queue:
        yield vertex
        for edge in edges_by_end(incidence, vertex, end):
            other = incidence.far_end(edge, vertex)
            if other not in seen:
                seen.add(other)
                queue.append(other)
