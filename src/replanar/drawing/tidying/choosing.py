"""Draws a plan in the way that suits it."""

from collections.abc import Callable

from replanar.drawing.picture.grid import Bounds
from replanar.drawing.tidying import embedding, organic, orthogonal
from replanar.drawing.tidying.crossings import crossings_along
from replanar.drawing.tidying.layers import as_hierarchy
from replanar.drawing.tidying.plan import Drawn, Plan

_LARGE = 120  # boxes
_ROOMY = 25  # times the area of the boxes, beyond which a second way is tried


def drawn(plan: Plan, report: Callable[[float], None]) -> Drawn:
    """With many crossings it keeps to right angles, at which the eye can follow a line."""
    if hierarchy := as_hierarchy(plan):
        return hierarchy
    crossings = crossings_along(plan.ends, lambda share: report(0.3 * share))
    boxes, relaxed = len(plan.sizes), None
    if boxes > _LARGE and not plan.frames and sum(map(len, crossings)) < 2 * boxes:
        net = embedding.embedded(plan, crossings)
        relaxed = organic.drawn(net, lambda share: report(0.3 + 0.65 * share))
        if relaxed and _area(relaxed) < _ROOMY * sum(size.real * size.imag for size in plan.sizes):
            return relaxed
    net = embedding.embedded(plan, crossings)
    square = orthogonal.drawn(net, lambda share: report(0.5 + 0.5 * share))
    return min(square, relaxed or square, key=_area)


def _area(drawing: Drawn) -> float:
    return Bounds.around(point for line in drawing.lines for point in line).area
