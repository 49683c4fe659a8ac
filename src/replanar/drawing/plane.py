"""Connected simple plane graphs on the points 0, 1, 2, ..., and their faces.

The y axis points down, as on a screen, and clockwise means clockwise on the screen.
"""

Rotations = list[list[int]]
"""The neighbours of each point, clockwise."""


def successors(rotations: Rotations) -> list[dict[int, int]]:
    """For each point, the neighbour that follows each of its neighbours."""
    return [dict(zip(ring, ring[1:] + ring[:1], strict=True)) for ring in rotations]


def faces(rotations: Rotations) -> list[list[int]]:
    """The walk round each face, with the face on its left: only the outer one runs clockwise."""
    unvisited = successors(rotations)
    walks = []
    for start, ring in enumerate(rotations):
        for neighbour in ring:
            walk = []
            tail, head = start, neighbour
            while tail in unvisited[head]:
                walk.append(tail)
                tail, head = head, unvisited[head].pop(tail)
            if walk:
                walks.append(walk)
    return walks


def edges(rotations: Rotations) -> list[tuple[int, int]]:
    """Each edge once."""
    return [(u, v) for u, ring in enumerate(rotations) for v in ring if u < v]
