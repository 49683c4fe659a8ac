"""A smallest vertex separator, by augmenting paths (Menger's theorem).

Vertex w is split into an entrance, 2w, and an exit, 2w + 1, with room for one path between them.
"""

from replanar.algorithms.static.kuratowski import Neighbours


def smallest_separator(source: int, target: int, neighbours: Neighbours) -> list[int]:
    """Of the smallest separators of two distinct, non-adjacent vertices, that nearest `source`.

    Takes one breadth-first search more than the separator has vertices.
    """
    fed_by: dict[int, int] = {}  # the previous vertex on its path, for each vertex in use
    while True:
        came_from = _search(source, target, neighbours, fed_by)
        if 2 * target not in came_from:
            return [w for w in fed_by if 2 * w in came_from and 2 * w + 1 not in came_from]
        half = came_from[2 * target]
        while half >> 1 != source:
            previous = came_from[half]
            if half & 1 == 0:
                if previous == half + 1:
                    del fed_by[half >> 1]
                else:
                    fed_by[half >> 1] = previous >> 1
            half = previous


def _search(
    source: int, target: int, neighbours: Neighbours, fed_by: dict[int, int]
) -> dict[int, int]:
    """Searches the residual graph, and returns the step back from each half that it reached."""
    came_from = {2 * source: -1, 2 * source + 1: -1}
    queue = [2 * source + 1]
    for half in queue:
        w = half >> 1
        if half & 1:
            steps = [2 * other for _, other in neighbours(w)]
            if w in fed_by:
                steps.append(2 * w)
        else:
            steps = [2 * fed_by.get(w, w) + 1]
        for step in steps:
            if step not in came_from:
                came_from[step] = half
                queue.append(step)
        if 2 * target in came_from:
            break
    return came_from
