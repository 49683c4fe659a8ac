"""Draws a plan in the way that suits it."""

from collections.abc import Callable
from itertools import pairwise

from replanar.drawing.picture.grid import Bounds
from replanar.drawing.tidying import organic, orthogonal
from replanar.drawing.tidying.crossings import crossings_along
from replanar.drawing.tidying.embedding import embedded
from replanar.drawing.tidying.layers import as_hierarchy
from replanar.drawing.tidying.plan import Drawn, Plan

_LARGE = 120  # boxes
_ROOMY = 25  # times the area of the boxes, beyond which a second way is tried
_MOST_TRIES, _PIECES_TRIED = 8, 600
_MOST_FACES = 3000  # with more, right angles are too slow to be worth a try
_BEND_COST = 60


def drawn(plan: Plan, report: Callable[[float], None]) -> Drawn:
    """With more crossings than boxes it keeps to right angles, at which lines can be followed."""
    if hierarchy := as_hierarchy(plan):
        return hierarchy
    crossings = crossings_along(plan.ends, lambda share: report(0.3 * share))
    boxes, passes = len(plan.sizes), sum(map(len, crossings))
    found = []
    if boxes > _LARGE and not plan.frames and passes < 2 * boxes:
        net = embedded(plan, crossings, seed=0)
        if relaxed := organic.drawn(net, lambda share: report(0.3 + 0.65 * share)):
            found.append(relaxed)
            roomy = _ROOMY * sum(size.real * size.imag for size in plan.sizes)
            if _extent(relaxed).area < roomy or len(plan.ends) - boxes > _MOST_FACES:
                return relaxed
    # The embedding and the ties between equal shapes decide much, so a small plan gets several.
    pieces = len(plan.ends) + passes
    tries = max(1, min(_MOST_TRIES, _PIECES_TRIED // pieces, pieces // 2))
    for seed in range(tries):

        def report_share(share: float, done: int = seed) -> None:
            report(0.4 + 0.6 * (done + share) / tries)

        found.append(orthogonal.drawn(embedded(plan, crossings, seed), report_share))
    return min(found, key=_sprawl)


def _extent(drawing: Drawn) -> Bounds:
    corners = (corner for frame in drawing.frames for corner in frame.corners)
    return Bounds.around([*corners, *(point for line in drawing.lines for point in line)])


def _sprawl(drawing: Drawn) -> float:
    """In pixels of line. It favours a page that is wider than high."""
    size, lines = _extent(drawing).size, drawing.lines
    length = sum(abs(b - a) + _BEND_COST for line in lines for a, b in pairwise(line))
    return length + (size.real + 1.3 * size.imag) * float(len(lines) ** 0.5)
