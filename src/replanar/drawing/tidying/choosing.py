"""Draws a plan in the way that suits it."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from replanar.drawing.picture.grid import Bounds
from replanar.drawing.tidying import organic, orthogonal
from replanar.drawing.tidying.crossings import crossings_along
from replanar.drawing.tidying.embedding import embedded
from replanar.drawing.tidying.layers import as_hierarchy
from replanar.drawing.tidying.plan import Drawn, Plan

_LARGE = 120  # boxes
_HUGE, _LONG_FACES = 2000, 20  # boxes; boxes for each face
# Times the area of the boxes, beyond which the other way is tried too: the quick one, the slow one.
_ROOMY, _VAST = 18, 45
_MOST_TRIES, _PIECES_TRIED = 8, 600
_MOST_FACES = 3000  # with more, right angles are too slow to be worth a try
_BEND_COST = 60


def drawn(plan: Plan, report: Callable[[float], None]) -> Drawn:
    """With more crossings than boxes it keeps to right angles, at which lines can be followed."""
    if hierarchy := as_hierarchy(plan):
        return hierarchy
    crossings = crossings_along(plan.ends, lambda share: report(0.3 * share))
    boxes, passes = len(plan.sizes), sum(map(len, crossings))
    pieces = len(plan.ends) + passes

    def square(seed: int, report: Callable[[float], None]) -> Drawn:
        return orthogonal.drawn(embedded(plan, crossings, seed), report)

    def emptiness(drawing: Drawn) -> float:
        return _extent(drawing).area / sum(size.real * size.imag for size in plan.sizes)

    if boxes <= _LARGE or plan.frames or passes >= 2 * boxes:
        # The embedding and the ties between equal shapes decide much, so a small plan gets several.
        tries = max(1, min(_MOST_TRIES, _PIECES_TRIED // pieces, pieces // 2))
        shares = (partial(_report_try, report, seed, tries) for seed in range(tries))
        return min(map(square, range(tries), shares), key=_sprawl)
    # Relaxing is slow where faces are long, and right angles are where faces are many.
    faces = len(plan.ends) - boxes + 2
    is_long = boxes > max(_HUGE, _LONG_FACES * faces)
    found = [square(0, lambda share: report(0.3))] if is_long else []
    if all(emptiness(drawing) > _VAST for drawing in found):
        net = embedded(plan, crossings, seed=0)
        found += filter(None, [organic.drawn(net, lambda share: report(0.3 + 0.65 * share))])
    if not is_long and (not found or (emptiness(found[0]) > _ROOMY and faces <= _MOST_FACES)):
        found.append(square(0, lambda share: report(0.95 + 0.05 * share)))
    return min(found, key=_sprawl)


def _report_try(report: Callable[[float], None], done: int, tries: int, share: float) -> None:
    report(0.4 + 0.6 * (done + share) / tries)


def _extent(drawing: Drawn) -> Bounds:
    corners = (corner for frame in drawing.frames for corner in frame.corners)
    return Bounds.around([*corners, *(point for line in drawing.lines for point in line)])


def _sprawl(drawing: Drawn) -> float:
    """In pixels of line. It favours a page that is wider than high."""
    size, lines = _extent(drawing).size, drawing.lines
    length = sum(abs(b - a) + _BEND_COST for line in lines for a, b in pairwise(line))
    return length + (size.real + 1.3 * size.imag) * float(len(lines) ** 0.5)
