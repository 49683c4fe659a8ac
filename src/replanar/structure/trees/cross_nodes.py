"""Marks on the cross nodes within solid paths, so that no query depends on the flip bits.

An R node between two solid edges is *cross* if they share no face (the paper's §6.2). Both edges
then carry a mark for the half that lies in it. A mark outlasts a contraction, as the levels do.
"""

from itertools import pairwise, takewhile
from typing import Final, cast

from replanar.events import codes
from replanar.events.codes import LOOSE
from replanar.events.trees import RIGID
from replanar.sequences import avl
from replanar.sequences.sums import next_marked, set_marks
from replanar.structure.trees.anatomy import Segment, Slot, TreeEdge
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.navigation import (
    dashed_above,
    kind_of,
    last_rank,
    link_at,
    link_of,
    lower_slot,
    node_of,
    path_of,
    rank_of,
    upper_slot,
)

_EITHER_HALF: Final = 3


def is_cross(forest: Forest, way_in: Slot, way_out: Slot) -> bool:
    """Of the node that holds both."""
    return forest.common_side(way_in, way_out) < 0 and kind_of(node_of(way_in)) == RIGID


def is_marked(slot: Slot) -> bool:
    return link_of(slot).marks & _mark_of(slot) != 0


def mark_node(forest: Forest, member: Segment, below: int = 0) -> None:
    """After a change of faces or solid edges: the node so many ranks below the member's."""
    path = path_of(member)
    if last_rank(path) > 1:
        rank = rank_of(member) + below
        if 0 < rank < last_rank(path):
            way_in, way_out = lower_slot(link_at(path, rank - 1)), upper_slot(link_at(path, rank))
            _mark(way_in, way_out, cross=is_cross(forest, way_in, way_out))


def unmark_around(link: TreeEdge) -> None:
    """Before it is dashed."""
    if link.marks:
        path, rank = path_of(link), rank_of(link)
        if is_marked(upper_slot(link)):
            _mark(lower_slot(link_at(path, rank - 1)), upper_slot(link), cross=False)
        if is_marked(lower_slot(link)):
            _mark(lower_slot(link), upper_slot(link_at(path, rank + 1)), cross=False)


def mark_path(forest: Forest, path: Segment) -> None:
    """For a snapshot."""
    for way_in, way_out, cross in due_marks(forest, path):
        _mark(way_in, way_out, cross=cross)


def due_marks(forest: Forest, path: Segment) -> list[tuple[Slot, Slot, bool]]:
    """The way into and out of each inner node of a path, and whether it is cross.

    That includes the nodes which a loose strut has contracted. No other contraction hides one.
    """
    links = [item for item in avl.items(path) if isinstance(item, TreeEdge)]
    found = _between(forest, links, 0)
    strut = dashed_above(path)
    if strut is not None and strut.contracted and upper_slot(strut).marks & LOOSE:
        found += _between(forest, list(takewhile(lambda link: link.level > 0, links)), 1)
    return found


def _between(forest: Forest, links: list[TreeEdge], level: int) -> list[tuple[Slot, Slot, bool]]:
    """The nodes between these tree edges, once those of this level are not contracted."""
    found: list[tuple[Slot, Slot, bool]] = []
    for above, below in pairwise([at for at, link in enumerate(links) if link.level == level]):
        way_in, way_out = lower_slot(links[above]), upper_slot(links[below])
        is_rigid = below > above + 1 or node_of(way_in).kind == RIGID
        found.append((way_in, way_out, is_rigid and forest.common_side(way_in, way_out) < 0))
    return found


def cross_ranks(path: Segment, top: int, bottom: int, most: int) -> list[int]:
    """The ranks of the first few cross nodes between the tree edges below these two ranks."""
    ranks: list[int] = []
    link = next_marked(link_at(path, top), _EITHER_HALF) if path.all_marks else None
    while link is not None and len(ranks) < most and rank_of(cast(TreeEdge, link)) <= bottom:
        if is_marked(upper_slot(cast(TreeEdge, link))):
            ranks.append(rank_of(cast(TreeEdge, link)))
        link = next_marked(link, _EITHER_HALF)
    return ranks


def _mark(way_in: Slot, way_out: Slot, *, cross: bool) -> None:
    for slot in (way_in, way_out):
        if is_marked(slot) != cross:
            set_marks(link_of(slot), link_of(slot).marks ^ _mark_of(slot))


def _mark_of(slot: Slot) -> int:
    return 1 << codes.half_of_slot(slot.code)
