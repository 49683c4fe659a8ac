"""A smallest vertex separator, by augmenting paths (Menger's theorem).

Each vertex is split into two *copies*, an entrance and an exit, with room for one path between
them. An edge leads from the exit of either end to the entrance of the other.

    code   high bits   low bit
    -----  ----------  ------------------------------------
    copy   vertex      0 for the entrance, 1 for the exit
"""

from replanar.algorithms.static.kuratowski import Neighbours
from replanar.events.codes import NONE


def smallest_separator(source: int, target: int, neighbours: Neighbours) -> list[int]:
    """Of the smallest separators of two distinct, non-adjacent vertices, that nearest `source`.

    Takes one breadth-first search more than the separator has vertices.
    """
    fed_by: dict[int, int] = {}  # the previous vertex on its path, for each vertex in use
    while True:
        came_from = _search(source, target, neighbours, fed_by)
        if _entrance(target) not in came_from:
            return [w for w in fed_by if _entrance(w) in came_from and _exit(w) not in came_from]
        copy = came_from[_entrance(target)]
        while _vertex_of(copy) != source:
            w, previous = _vertex_of(copy), came_from[copy]
            if not _is_exit(copy):
                if previous == _exit(w):  # the new path went backwards through w, and frees it
                    del fed_by[w]
                else:
                    fed_by[w] = _vertex_of(previous)
            copy = previous


def _search(
    source: int, target: int, neighbours: Neighbours, fed_by: dict[int, int]
) -> dict[int, int]:
    """Searches the residual graph, and returns the copy before each one that it reached."""
    came_from = {_entrance(source): NONE, _exit(source): NONE}
    queue = [_exit(source)]
    for copy in queue:
        w = _vertex_of(copy)
        if _is_exit(copy):
            onward = [_entrance(other) for _, other in neighbours(w)]
            if w in fed_by:
                onward.append(_entrance(w))
        else:  # through w if it is free, or else back along the path that uses it
            onward = [_exit(fed_by.get(w, w))]
        for reached in onward:
            if reached not in came_from:
                came_from[reached] = copy
                queue.append(reached)
        if _entrance(target) in came_from:
            break
    return came_from


def _entrance(vertex: int) -> int:
    return 2 * vertex


def _exit(vertex: int) -> int:
    return 2 * vertex + 1


def _vertex_of(copy: int) -> int:
    return copy >> 1


def _is_exit(copy: int) -> bool:
    return copy & 1 != 0
