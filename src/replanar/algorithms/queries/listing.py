"""Blocks and strict SPQR trees, written out in time linear in their size."""

from typing import cast

from replanar.algorithms.bc import struts
from replanar.algorithms.work import Work
from replanar.events.trees import CHAIN, RIGID
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.structure.trees.anatomy import Node, Segment, Slot, TreeEdge
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.navigation import (
    dashed_child,
    is_chain,
    link_of,
    node_of,
    piece_of,
    slots_of,
    top_slot,
)

# A node's kind, its real edges, and its virtual edges as (u, v, index of the neighbour).
StrictNode = tuple[str, list[int], list[tuple[int, int, int]]]


def blocks(forest: Forest) -> list[list[int]]:
    """The edges of each block, oldest first."""
    found: dict[Item, list[int]] = {}
    for edge in forest.real.serials():
        if forest.real[edge].in_trees:
            top = top_slot(forest.real[edge])
            name: Item = top if node_of(top).kind == CHAIN else piece_of(top)
            found.setdefault(name, []).append(edge)
    return list(found.values())


def block(slot: Slot) -> list[int]:
    top = top_slot(slot)
    if top is slot and is_chain(node_of(top)):
        return [slot.edge()]
    root = cast(Segment, dashed_child(top)) if is_chain(node_of(top)) else piece_of(top)
    return sorted([edge for _, edges, _ in _strict_nodes(root) for edge in edges])


def spqr_tree(work: Work, slot: Slot) -> list[StrictNode]:
    """Takes the block's strut out first. The caller takes the events back."""
    top = top_slot(slot)
    if is_chain(node_of(top)):
        if top is slot:
            return []
        struts.sever_both(work, top)
        struts.remove_strut(work, top)
    nodes = _strict_nodes(piece_of(slot))
    return [] if len(nodes) == 1 and len(nodes[0][1]) < 3 else nodes


def _strict_nodes(root: Segment) -> list[StrictNode]:
    nodes: list[StrictNode] = []
    waiting: list[tuple[Segment, int, TreeEdge | None]] = [(root, -1, None)]
    while waiting:
        path, index, link = waiting.pop()
        segments = avl.items(path)
        starts_node = True
        for at, segment in enumerate(segments):
            if isinstance(segment, TreeEdge):
                link, starts_node = segment, segment.level == 0
                continue
            node = cast(Node, segment)
            if starts_node:
                constituent = at + 1 < len(segments) and cast(TreeEdge, segments[at + 1]).level > 0
                index = _enter(nodes, index, link, RIGID if constituent else node.kind)
            for slot in slots_of(node):
                child = dashed_child(slot)
                if slot.link is None:
                    nodes[index][1].append(slot.edge())
                elif child is not None:
                    waiting.append((child, index, link_of(slot)))
    for _, edges, _ in nodes:
        edges.sort()
    return nodes


def _enter(nodes: list[StrictNode], parent: int, link: TreeEdge | None, kind: int) -> int:
    """The index of the strict node that a child belongs to."""
    letter = "SPR"[kind]
    if link is not None and kind != RIGID and nodes[parent][0] == letter:
        return parent
    nodes.append((letter, [], []))
    if link is not None:
        u, v = link.one.u.serial, link.one.v.serial
        nodes[parent][2].append((u, v, len(nodes) - 1))
        nodes[-1][2].append((u, v, parent))
    return len(nodes) - 1
