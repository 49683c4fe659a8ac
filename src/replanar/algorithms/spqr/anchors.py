"""Keeping the weight of a cut vertex as high in its block's tree as matters.

The paper counts it at the highest node that holds the vertex, which changes with the root. Here
it rests on any slot at the vertex, and is hoisted across a tree edge when that edge is dashed or
probed. So no edge is solid only for the weight of its own pole, and when that weight goes to a
strut, nothing below the pole's highest node changes.

This stands in for the vertex weights of the paper's §3.3.
"""

from replanar.algorithms import moves
from replanar.algorithms.work import Work
from replanar.structure.trees.anatomy import Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    dashed_above,
    link_at,
    node_of,
    path_of,
    rank_of,
    upper_slot,
)


def hoist_over_dashed(work: Work, link: TreeEdge) -> None:
    for pole in (link.one.u, link.one.v):
        slot = _weighted_anchor(pole)
        if slot is not None and path_of(node_of(slot)).above is link:
            moves.anchor(work, pole, upper_slot(link))


def hoist_over_solid(work: Work, path: Segment, rank: int) -> bool:
    """Hoists the poles of one edge of a solid path to their highest nodes there, if they weigh."""
    hoisted = False
    link = link_at(path, rank)
    for pole in (link.one.u, link.one.v):
        slot = _weighted_anchor(pole)
        if slot is not None and path_of(node_of(slot)) is path and rank_of(node_of(slot)) > rank:
            moves.anchor(work, pole, _highest_on(path, rank, pole))
            hoisted = True
    return hoisted


def hoist_to_top_path(work: Work, vertex: Vertex) -> None:
    """Prepares a vertex for its first hook. It weighs nothing yet, so nothing needs repair."""
    slot = vertex.anchor
    if slot is not None and vertex.hooks is None:
        link = dashed_above(path_of(node_of(slot)))
        while link is not None and link.one.touches(vertex):
            slot = upper_slot(link)
            link = dashed_above(path_of(node_of(slot)))
        moves.anchor(work, vertex, slot)


def _weighted_anchor(vertex: Vertex) -> Slot | None:
    return None if vertex.hooks is None else vertex.anchor


def _highest_on(path: Segment, rank: int, pole: Vertex) -> Slot:
    low = 0
    while low < rank:
        middle = (low + rank) // 2
        if link_at(path, middle).one.touches(pole):
            rank = middle
        else:
            low = middle + 1
    return upper_slot(link_at(path, rank))
