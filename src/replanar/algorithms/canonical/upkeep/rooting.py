"""Rooting a block's tree at its strut, by the steps that would insert the strut."""

from typing import cast

from replanar.algorithms.canonical.upkeep.fitting import Fitting
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.parts import Parts
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.algorithms.spqr import fitting, heavy_paths, seats
from replanar.events.codes import NONE
from replanar.events.trees import PARALLEL, RIGID
from replanar.sequences import avl
from replanar.structure.trees.anatomy import Node
from replanar.structure.trees.navigation import kind_of, node_of, path_of


class Strut:
    """In a cross block the heavy path must lead on to `goal`; in any other that is NONE."""

    def __init__(self, u: int, v: int, goal: int) -> None:
        self.u = u
        self.v = v
        self.goal = goal


def root_at_strut(lone: LoneBlock, strut: Strut) -> Sides:
    """First flips the embedding until the strut fits."""
    lone.hang_from_entry()
    work, path = lone.work, lone.critical_path(strut.u, strut.v)
    flags = NONE, NONE
    if path.pair is None and (path.start < path.stop or kind_of(node_of(path.at_x)) == RIGID):
        flags = Fitting(lone, path).carry_out(NONE)
    seat = seats.prepare(work, path, fitting.FLIP, None)
    root = cast(Node, avl.first(path_of(node_of(seat.at_x))))
    if kind_of(root) == PARALLEL:
        heavy_paths.conceal(work, root)
    parts = Parts(lone, root, path.x, path.y)
    if strut.goal != NONE:  # as its infinite weight would
        goal = lone.forest.vertices[strut.goal]
        heavy_paths.expose(work, work.pin(goal, parts.highest_slot(goal)))
    sides = Sides(parts, [])
    sides.lay_strut(flags[0], flags[1])
    return sides
