"""Whether two lines cross. They do not where they merely run together, as a trunk does."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import NDArray

Geometries = NDArray[np.object_]

_HAIR = 1.5  # lines that are so near look like one


def crossing_pairs(
    lines: Geometries, others: Geometries, common_boxes: Callable[[int, int], Geometries | None]
) -> list[tuple[int, int]]:
    """Their indices. `common_boxes` gives those at which two lines both end, if any."""
    ones, twos = shapely.STRtree(others).query(lines, predicate="intersects")
    is_other = np.array([lines[i] is not others[j] for i, j in zip(ones, twos, strict=True)], bool)
    ones, twos = ones[is_other], twos[is_other]
    is_plain = shapely.crosses(lines[ones], others[twos]).tolist()
    return [
        (one, two)
        for one, two, crosses in zip(ones.tolist(), twos.tolist(), is_plain, strict=True)
        if ((boxes := common_boxes(one, two)) is None and crosses)
        or _meet_apart_from_trunks(lines[one], others[two], boxes)
    ]


def _meet_apart_from_trunks(
    one: shapely.Geometry, two: shapely.Geometry, boxes: Geometries | None
) -> bool:
    parts = shapely.get_parts(shapely.intersection(one, two))
    points = parts[shapely.get_dimensions(parts) == 0]
    points = points[~shapely.intersects(points, shapely.union(one.boundary, two.boundary))]
    if boxes is None or not len(points):
        return bool(len(points))
    together = shapely.get_parts(shapely.intersection(one.buffer(_HAIR), two.buffer(_HAIR)))
    trunks = together[shapely.dwithin(boxes[:, None], together, _HAIR).any(axis=0)]
    return not shapely.intersects(trunks[:, None], points).any(axis=0).all()
