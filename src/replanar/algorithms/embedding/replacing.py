"""From one embedding to any other, by lifting edges and placing them again."""

from replanar.events.embedding import Lift, Place
from replanar.structure.topology import Topology


def edits_to(topology: Topology, rotations: dict[int, list[int]]) -> list[Place | Lift]:
    """Lifts the edges where the rotation is another, and places what is due."""
    lifted: set[int] = set()
    before: dict[tuple[int, int], int] = {}
    after: dict[tuple[int, int], int] = {}
    for vertex, ring in rotations.items():
        if len(set(ring)) < len(ring):
            raise ValueError(f"the rotation of vertex {vertex} lists an edge twice")
        for at, edge in enumerate(ring):
            before[vertex, edge], after[vertex, ring[at - 1]] = ring[at - 1], edge
        now = topology.embedding.rotation(vertex)
        if any(before.get((vertex, edge)) != now[at - 1] for at, edge in enumerate(now)):
            lifted.update(now)
    # Taking the edges out of the goal, newest first, shows where each must be placed.
    places: list[Place | Lift] = []
    for edge in sorted({edge for _, edge in before}, reverse=True):
        if topology.embedding.is_embedded(edge) and edge not in lifted:
            continue
        corners: list[int] = []
        for vertex in topology.ends(edge):
            previous, following = before.pop((vertex, edge)), after.pop((vertex, edge))
            corners.append(-1 if previous == edge else previous)
            if previous != edge:
                after[vertex, previous], before[vertex, following] = following, previous
        places.append(Place(edge, corners[0], corners[1], 0))
    if any(vertex not in topology.ends(edge) for vertex, edge in before):
        raise ValueError("a rotation lists an edge that does not end at its vertex")
    lifts: list[Place | Lift] = [Lift(edge, -1, -1, 0) for edge in sorted(lifted, reverse=True)]
    return lifts + places[::-1]
