"""A small hierarchy as people draw one: the root at the top, and each generation in a row."""

import math

from attrs import evolve

from replanar.drawing.picture.grid import Bounds
from replanar.drawing.tidying.plan import Drawn, Plan

_WIDEST = 2000.0  # a row of leaves; more stand in a column, with the root on the left
_MOST_LEAVES = 80
_GAP, _DROP = 24, 20


def as_hierarchy(plan: Plan) -> Drawn | None:
    """None unless the plan is a tree whose arrows all point away from one root, or all to it."""
    size = len(plan.sizes)
    if plan.frames or not len(plan.ends) == len(plan.directed) == size - 1:
        return None
    lower = next((end for end in (1, 0) if len({e[end] for e in plan.ends}) == size - 1), None)
    if lower is None:
        return None
    children: list[list[int]] = [[] for _ in range(size)]
    for pair in plan.ends:
        children[pair[1 - lower]].append(pair[lower])
    leaves = [plan.sizes[box] for box in range(size) if not children[box]]
    if len(leaves) > _MOST_LEAVES:
        return None
    if sum(leaf.real + _GAP for leaf in leaves) <= _WIDEST:
        return _downwards(plan, lower, children)
    labels = {edge: _swapped(label) for edge, label in plan.labels.items()}
    turned = evolve(plan, sizes=list(map(_swapped, plan.sizes)), labels=labels)
    drawn = _downwards(turned, lower, children)
    lines = [list(map(_swapped, line)) for line in drawn.lines]
    rooms = [Bounds.around(map(_swapped, room.corners)) for room in drawn.labels]
    return Drawn(list(map(_swapped, drawn.centres)), lines, rooms, [])


def _swapped(point: complex) -> complex:
    return complex(point.imag, point.real)


def _downwards(plan: Plan, lower: int, children: list[list[int]]) -> Drawn:
    """`lower` is the end of each edge that is the child."""
    size = len(plan.sizes)
    above = {pair[lower]: edge for edge, pair in enumerate(plan.ends)}
    rows = [[box for box in range(size) if box not in above]]
    while row := [child for box in rows[-1] for child in children[box]]:
        rows.append(row)
    labels = {box: plan.labels.get(edge, 0j) for box, edge in above.items()}
    xs = _columns(plan, rows, children, labels)

    ys, forks, bottom = [0.0] * size, [0.0] * size, 0.0
    for upper, row in zip([[], *rows], rows, strict=False):
        reach = max((abs(xs[c] - xs[box]) for box in upper for c in children[box]), default=0)
        fork = bottom + _DROP + math.ceil(reach / 8)
        top = fork + _DROP + math.ceil(max(labels.get(box, 0j).imag for box in row))
        half = math.ceil(max(plan.sizes[box].imag for box in row) / 2)
        for box in row:
            ys[box], forks[box] = top + half, fork
        bottom = top + 2 * half
    centres = list(map(complex, xs, ys))
    lines = []
    for pair in plan.ends:
        parent, child = centres[pair[1 - lower]], centres[pair[lower]]
        bends = [complex(child.real, forks[pair[lower]])] * (parent.real != child.real)
        lines.append([parent, *bends, child][:: 1 if lower else -1])
    corners = ((complex(xs[box] - s.real / 2, forks[box]), s) for box, s in labels.items() if s)
    return Drawn(centres, lines, [Bounds.around([at, at + s]) for at, s in corners], [])


def _columns(
    plan: Plan, rows: list[list[int]], children: list[list[int]], labels: dict[int, complex]
) -> list[float]:
    """Each subtree has a column to itself, in which the lines from its root are safe."""
    widths, offsets = [0] * len(children), [0] * len(children)  # offsets: of the root within it
    starts = [0] * len(children)  # of each column within its parent's
    for box in (box for row in reversed(rows) for box in row):
        half = math.ceil((max(plan.sizes[box].real, labels.get(box, 0j).real) + _GAP) / 2)
        taken = 0
        for child in children[box]:
            starts[child], taken = taken, taken + widths[child]
        below = [starts[child] + offsets[child] for child in children[box]] or [0]
        middle = (below[len(below) // 2] + below[(len(below) - 1) // 2]) // 2
        indent = max(0, half - middle)
        for child in children[box]:
            starts[child] += indent
        offsets[box], widths[box] = indent + middle, indent + max(taken, middle + half)
    for box in (box for row in rows for box in row):
        for child in children[box]:
            starts[child] += starts[box]
    return [float(start + offset) for start, offset in zip(starts, offsets, strict=True)]
