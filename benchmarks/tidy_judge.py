"""Measures a picture from its geometry alone, whoever drew it."""

from typing import NamedTuple

import numpy as np
import shapely

WIDTH, HEIGHT = 80.0, 40.0
SLACK = 0.5  # Graphviz rounds its coordinates, so a box or a line may graze a box by this much
NUDGE = np.array([np.pi, np.e]) * 1e-8


class Verdict(NamedTuple):
    crossings: int
    through: int  # pairs of a line and a box that is not one of its ends
    overlaps: int  # pairs of boxes
    area: float  # of the bounding rectangle, in boxes for each vertex
    bends: float  # for each edge, outside the boxes of its ends


def judge(edges, centres, waypoints):
    """Each edge runs from the centre of its first end through its waypoints to the other."""
    ends, centres = np.array(edges), np.array(centres, float)
    routes = zip(centres[ends[:, 0]], waypoints, centres[ends[:, 1]], strict=True)
    lines = np.array([shapely.LineString([start, *between, end]) for start, between, end in routes])
    inner, outer = _boxes(centres, -SLACK), _boxes(centres, SLACK)
    tree = shapely.STRtree(inner)
    line, box = tree.query(lines, predicate="intersects")
    left, top, right, bottom = shapely.total_bounds([*_boxes(centres, 0), *lines])
    return Verdict(
        crossings=_crossings(lines, ends, outer),
        through=int((ends[line] != box[:, None]).all(axis=1).sum()),
        overlaps=(tree.query(inner, predicate="intersects").shape[1] - len(inner)) // 2,
        area=float((right - left) * (bottom - top) / (WIDTH * HEIGHT * len(centres))),
        bends=_bends(lines, ends, outer) / len(lines),
    )


def _boxes(centres, margin):
    half = np.array([WIDTH, HEIGHT]) / 2 + margin
    return shapely.box(*(centres - half).T, *(centres + half).T)


def _crossings(lines, ends, boxes):
    """The places where a line changes sides of another, except in the box of an end of both.

    Any other box hides nothing, or a heap of boxes would have the fewest crossings.
    """
    pairs = shapely.STRtree(lines).query(lines, predicate="intersects")
    one, other = pairs[:, pairs[0] < pairs[1]]
    meetings = shapely.buffer(shapely.intersection(lines[one], lines[other]), 1e-3, quad_segs=1)
    places, pair = shapely.get_parts(meetings, return_index=True)
    # Lines that only touch or run together meet an even number of times once one is nudged.
    nudged = shapely.transform(lines, lambda points: points + NUDGE)
    hits = shapely.intersection(lines[one], nudged[other])
    counts = shapely.get_num_coordinates(shapely.intersection(hits[pair], places)) % 2 == 1
    for end in ends[one[pair]].T:
        is_shared = (ends[other[pair]] == end[:, None]).any(axis=1)
        counts &= ~(is_shared & shapely.intersects(places, boxes[end]))
    return int(counts.sum())


def _bends(lines, ends, boxes):
    shown = shapely.difference(shapely.difference(lines, boxes[ends[:, 0]]), boxes[ends[:, 1]])
    pieces = shapely.get_parts(shown[~shapely.is_empty(shown)])
    return int((shapely.get_num_coordinates(shapely.simplify(pieces, SLACK)) - 2).sum())
