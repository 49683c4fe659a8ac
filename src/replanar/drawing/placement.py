"""Positions for the points of one component, in units of an ordinary edge."""

import cmath
import warnings

import numpy as np

from replanar.drawing.bends import Bent
from replanar.drawing.geometry import Points, cross
from replanar.drawing.plane import Rotations, edges, faces
from replanar.drawing.relax import Relaxation
from replanar.drawing.schnyder import grid_drawing

MAX_RELAXED = 1500  # points; a step of relaxation takes cubic time
_LEAST, _TYPICAL = 0.35, 0.75  # the share of its wanted gap that any point gets, and that most do
# A gentle pull finds the wishes that the embedding allows; a hard one then grants those.
_PULLS = (1, np.inf), (6, 1.0), (200, 0.35)  # the strength, and the largest miss that is pulled


def place(component: Bent, wishes: Points, hold: bool) -> Points:
    """A crossing-free drawing, turned towards the wishes that are not NaN, and maybe held there."""
    rotations = component.rotations
    wished = ~np.isnan(wishes)
    if len(rotations) == 1:
        return np.where(wished, wishes, 0)
    outer = _outer_face(rotations, wishes)
    places = np.array(grid_drawing(rotations, outer))
    if len(rotations) > MAX_RELAXED:
        warnings.warn(
            f"a component of more than {MAX_RELAXED:,} vertices and bends gets a drawing that has"
            " no crossings but is hardly legible; use stored positions, or draw a part of it",
            stacklevel=1,
        )
        return places
    relaxation = Relaxation(rotations, len(component.vertices))
    places = relaxation.settle(relaxation.rescale(places))
    places = _upright(places, rotations, outer)
    if not wished.any():
        return _legible(places, relaxation)

    anchors = np.where(wished, wishes, 0)
    places = _turned_towards(places, anchors, wished)
    for strength, tolerance in _PULLS if hold else ():
        miss = np.abs(places - anchors)
        relaxation.anchor(anchors, strength * (wished & (miss < tolerance)) / (1 + miss))
        places = relaxation.settle(places)
    return _legible(places, relaxation, _LEAST if hold else _TYPICAL)


def _legible(places: Points, relaxation: Relaxation, typical: float = _TYPICAL) -> Points:
    """Enlarges a drawing in which one point, or most of them, are too close to an edge."""
    room, centre = relaxation.room(places), complex(places.mean())
    return centre + (places - centre) * float(
        max(1, _LEAST / room.min(), typical / np.median(room))
    )


def _outer_face(rotations: Rotations, wishes: Points) -> list[int]:
    """The face that encloses most of the wished drawing, or else the longest."""

    def merit(walk: list[int]) -> tuple[float, int, int]:
        corners = wishes[walk][~np.isnan(wishes[walk])]
        area = float(cross(corners, np.roll(corners, -1)).sum())
        # A mirrored drawing keeps its outside, but of a cycle's two faces the clockwise one wins.
        return round(abs(area) + area / 20, 2), len(walk), sum(len(rotations[p]) for p in walk)

    return max(faces(rotations), key=merit)


def _upright(places: Points, rotations: Rotations, outer: list[int]) -> Points:
    """Lays a long drawing on its side, stands a round one on an edge, and squares up a grid."""
    places = places - complex(places.mean())
    elongation = complex((places**2).sum() / (np.abs(places) ** 2).sum())
    if abs(elongation) > 0.08:
        angle = cmath.phase(elongation) / 2
    else:
        angle = cmath.phase(places[outer[0]] - places[outer[1]])
    places = places * cmath.rect(1, -angle)
    starts, ends = places[np.array(edges(rotations)).T]
    squareness = complex(np.exp(4j * np.angle(ends - starts)).mean())
    if abs(squareness) > 0.6:
        places = places * cmath.rect(1, -cmath.phase(squareness) / 4)
    return places


def _turned_towards(places: Points, anchors: Points, wished: np.ndarray) -> Points:
    """The rigid motion that fits best, giving ever less weight to the points that fit worst."""
    weights = wished.astype(float)
    for _ in range(8):
        centre = np.average(anchors, weights=weights)
        places = places - np.average(places, weights=weights)
        agreement = complex((weights * (anchors - centre) * places.conj()).sum())
        places = centre + places * cmath.rect(1, cmath.phase(agreement))
        weights = wished / (0.3 + np.abs(places - anchors))
    return places
