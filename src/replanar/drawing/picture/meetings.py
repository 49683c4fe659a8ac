"""Whether two lines cross. They do not where they merely run together, as a trunk does."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import NDArray

from replanar.drawing.geometry import Points, cross

Geometries = NDArray[np.object_]

_HAIR = 1.5  # lines that meet so near their box leave it together
_PARALLEL = 0.01  # the sine of an angle that the eye takes for none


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
    points = points[~shapely.dwithin(boxes[:, None], points, _HAIR).any(axis=0)]
    return any(abs(cross(_heading(one, at), _heading(two, at))) > _PARALLEL for at in points)


def _heading(line: shapely.Geometry, point: shapely.Geometry) -> Points:
    along = line.project(point) + np.array([-_HAIR, _HAIR])
    rows = shapely.get_coordinates(shapely.line_interpolate_point(line, np.maximum(along, 0)))
    step = (rows[1] - rows[0]) @ np.array([1, 1j])
    return np.asarray(step / max(abs(step), 1e-12))
