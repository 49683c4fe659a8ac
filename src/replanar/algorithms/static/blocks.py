"""The blocks of a whole multigraph, in linear time."""

from replanar.algorithms.static.palm_tree import PalmTree
from replanar.events.codes import NONE


def blocks(ends: list[tuple[int, int]]) -> list[list[int]]:
    """The edges of each. Loops are in none."""
    tree = PalmTree(ends)
    found: list[list[int]] = []
    above = [NONE] * len(tree.parent)  # the block of the tree edge above each vertex
    for v, parent in enumerate(tree.parent):
        if parent != NONE and tree.lowpoint[v] < parent:
            above[v] = above[parent]
        elif parent != NONE:
            above[v] = len(found)
            found.append([])
    for edge, lower in enumerate(tree.lower_end):
        if lower != NONE:
            found[above[lower]] += [edge, *tree.parallels.get(edge, [])]
    return found
