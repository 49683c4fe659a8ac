"""Positions for the points of one component, in units of an ordinary edge."""

import cmath

import numpy as np
import shapely

from replanar.drawing.bends import Bent
from replanar.drawing.boxes import Boxes
from replanar.drawing.geometry import Indices, Points, coordinates, cross
from replanar.drawing.plane import Rotations, faces
from replanar.drawing.relax import CAREFUL, Pace, Relaxation
from replanar.drawing.schnyder import grid_drawing
from replanar.drawing.tutte import spring_drawing

_LEAST, _TYPICAL = 0.35, 0.75  # the share of its wanted gap that any point gets, and that most do
# A gentle pull finds the wishes that the embedding allows; a hard one then grants those.
_PULLS = (1, np.inf), (6, 1.0), (200, 0.35)  # the strength, and the largest miss that is pulled
_MARGIN, _HELD_MARGIN, _LEAST_MARGIN = 0.3, 0.18, 0.02  # round a box: free, held, at worst
_FIRMNESSES = 150, 4000, 60_000
_NEARLY, _JAMMED = 0.75, 0.5  # shares of the room that the tightest box wants
_NESTED_ROOM = 0.05
_UNSEEN = 1e-3  # such a move is not made, so that rounded positions stay as they are
_MOST_GROWTH = 4  # for the sake of boxes


def place(component: Bent, halves: Points, wishes: Points, hold: bool) -> Points:
    """A crossing-free drawing, turned towards the wishes that are not NaN, and maybe held there.

    `halves` leads from each point to a corner of its box, and is zero if it has none.
    """
    rotations = component.rotations
    wished = ~np.isnan(wishes)
    if len(rotations) == 1:
        return np.where(wished, wishes, 0)
    hold = hold and bool(wished.any())
    anchors = np.where(wished, wishes, 0)
    relaxation = Relaxation(rotations, len(component.vertices), halves, CAREFUL)
    if hold and wished.all() and _is_drawing(wishes, rotations, relaxation.sides):
        if _shortfall(wishes, halves, relaxation, _LEAST) < 1.01:
            return wishes
        places = wishes
    else:
        outer = _outer_face(rotations, wishes)
        places = _upright(_relaxed(rotations, outer, relaxation), relaxation.sides, outer)
        if wished.any():
            places = _turned_towards(places, anchors, wished, grow=hold)
    if halves.any():
        relaxation.mind(Boxes(halves, relaxation.sides, _HELD_MARGIN if hold else _MARGIN))
        places = places if hold else relaxation.settle(places)
    for strength, tolerance in _PULLS if hold else ():
        miss = np.abs(places - anchors)
        relaxation.anchor(anchors, strength * (wished & (miss < tolerance)) / (1 + miss))
        places = relaxation.settle(places)
    centre = complex(places.mean())
    growth = _shortfall(places, halves, relaxation, _LEAST if hold else _TYPICAL)
    places = centre + (places - centre) * growth
    return np.where(wished & (np.abs(places - anchors) < _UNSEEN), anchors, places)


def place_tightly(rotations: Rotations, vertices: int, halves: Points, pace: Pace) -> Points:
    """Presses boxes apart ever harder, where `place` would enlarge all. Some may still meet."""
    relaxation = Relaxation(rotations, vertices, halves, pace)
    outer = _outer_face(rotations, np.full(len(rotations), np.nan, dtype=complex))
    places = _upright(_relaxed(rotations, outer, relaxation), relaxation.sides, outer)
    for firmness in _FIRMNESSES:
        relaxation.mind(Boxes(halves, relaxation.sides, _MARGIN, firmness))
        places = relaxation.settle(places)
        shares = relaxation.box_shares(places, Boxes(halves, relaxation.sides, _LEAST_MARGIN))
        if shares.min(initial=1) > _NEARLY:
            break
        if firmness > _FIRMNESSES[0] and shares.min() < _JAMMED:
            relaxation.slacken(places)
    return places


def _relaxed(rotations: Rotations, outer: list[int], relaxation: Relaxation) -> Points:
    if (places := spring_drawing(rotations, outer)) is not None:
        return relaxation.settle(relaxation.prepare(places))
    # Nested cycles need far more room than their stress allows, and would be slow to gain it.
    places = np.array(grid_drawing(rotations, outer))
    return relaxation.settle(relaxation.prepare(places, _NESTED_ROOM))


def _shortfall(places: Points, halves: Points, relaxation: Relaxation, typical: float) -> float:
    """The enlargement that is needed if one point or box, or most points, lack room."""
    room = relaxation.room(places)
    growth = float(max(1, _LEAST / room.min(), typical / np.median(room)))
    if halves.any():
        boxes = Boxes(halves, relaxation.sides, _LEAST_MARGIN)
        growth /= max(
            1 / _MOST_GROWTH, relaxation.box_shares(places * growth, boxes).min(initial=1)
        )
    return growth


def _is_drawing(places: Points, rotations: Rotations, sides: Indices) -> bool:
    """Whether straight edges between these places would follow the embedding."""
    at = places.tolist()
    for point, ring in enumerate(rotations):
        angles = [cmath.phase(at[other] - at[point]) for other in ring]
        if sum(angles[rank - 1] >= angle for rank, angle in enumerate(angles)) != 1:
            return False
    lines = shapely.multilinestrings(coordinates(places[sides.T]))
    return len(set(at)) == len(at) and bool(lines.is_simple)


def _outer_face(rotations: Rotations, wishes: Points) -> list[int]:
    """The face that encloses most of the wished drawing, or else the longest."""

    def merit(walk: list[int]) -> tuple[float, int, int]:
        corners = wishes[walk][~np.isnan(wishes[walk])]
        area = float(cross(corners, np.roll(corners, -1)).sum())
        # A mirrored drawing keeps its outside, but of a cycle's two faces the clockwise one wins.
        return round(abs(area) + area / 20, 2), len(walk), sum(len(rotations[p]) for p in walk)

    return max(faces(rotations), key=merit)


def _upright(places: Points, sides: Indices, outer: list[int]) -> Points:
    """Lays a long drawing on its side, stands a round one on an edge, and squares up a grid."""
    places = places - complex(places.mean())
    elongation = complex((places**2).sum() / (np.abs(places) ** 2).sum())
    if abs(elongation) > 0.08:
        angle = cmath.phase(elongation) / 2
    else:
        angle = cmath.phase(places[outer[0]] - places[outer[1]])
    places = places * cmath.rect(1, -angle)
    starts, ends = places[sides]
    squareness = complex(np.exp(4j * np.angle(ends - starts)).mean())
    if abs(squareness) > 0.6:
        places = places * cmath.rect(1, -cmath.phase(squareness) / 4)
    return places


def _turned_towards(places: Points, anchors: Points, wished: np.ndarray, grow: bool) -> Points:
    """The motion that fits best, giving ever less weight to the points that fit worst."""
    weights = wished.astype(float)
    fitted = places
    for _ in range(8):
        centre = np.average(anchors, weights=weights)
        arms = places - np.average(places, weights=weights)
        agreement = complex((weights * (anchors - centre) * arms.conj()).sum())
        scale = abs(agreement) / (weights @ np.abs(arms) ** 2 + 1e-9) if grow else 1
        fitted = centre + arms * cmath.rect(max(1, scale), cmath.phase(agreement))
        weights = wished / (0.3 + np.abs(fitted - anchors))
    return fitted
