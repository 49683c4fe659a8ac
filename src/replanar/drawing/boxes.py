"""Room for the vertices that have a size. Lengths are in units of an ordinary edge."""

import numpy as np
from attrs import frozen

from replanar.drawing.barrier import Gaps
from replanar.drawing.geometry import Indices, Points

_UNSIZED = 0.15 + 0.15j  # half of what a bend or a small vertex needs beside a box


@frozen
class Boxes:
    """`halves` leads from each point to a corner of its box, and is zero if it has none."""

    halves: Points
    sides: Indices
    margin: float
    firmness: float = 150

    def reach(self) -> Points:
        """How far each point matters, along x and y."""
        return np.where(self.halves == 0, _UNSIZED, self.halves) + self.margin * (1 + 1j)

    def gaps(self, places: Points, facing: Indices) -> Gaps:
        """Where a box is within the margin of an edge that it faces, or of another box."""
        size, sized, reach = len(places), self.halves != 0, self.reach()
        couples = np.hstack([facing[:2], facing[::2], self.sides])
        couples = np.sort(couples[:, sized[couples].any(axis=0)], axis=0)
        keys = np.sort(couples[0] * size + couples[1])
        keys = keys[np.diff(keys, prepend=-1) > 0]  # several times as fast as np.unique
        one, other = np.divmod(keys, size)
        facing = facing[:, sized[facing[0]]]
        pairs = np.hstack([facing, np.array([one, other, other])])
        # Two boxes share their margin, unless an edge is to show between them.
        shared = ~np.isin(keys, self.sides[0] * size + self.sides[1])
        joint = reach[one] + reach[other] - shared * self.margin * (1 + 1j)
        halves = np.concatenate([reach[facing[0]], joint])

        # A box is clear of a segment if it is so along x, along y or across the segment.
        point, start, end = places[pairs]
        side = np.where(start == end, 1, end - start)
        axes = np.array([np.ones_like(side), np.full_like(side, 1j), 1j * side / np.abs(side)])
        from_start, from_end = ((point - start) / axes).real, ((point - end) / axes).real
        at_end = np.abs(from_end) < np.abs(from_start)
        widths = np.where(at_end, from_end, from_start) * (from_start * from_end > 0)
        wanted = np.abs(axes.real) * halves.real + np.abs(axes.imag) * halves.imag
        along = np.vstack([at_end[:2], np.clip(((point - start) / side).real, 0, 1)])
        shares = np.abs(widths) / wanted
        near = np.flatnonzero(shares.max(axis=0) < 1)
        best = shares.argmax(axis=0)[near], near
        firmness = np.full(len(near), float(self.firmness))
        return Gaps(pairs[:, near], along[best], (widths * axes)[best], wanted[best], firmness)


def corners(places: Points, halves: Points) -> Points:
    """Four rows."""
    return places + np.array([halves, -halves, halves.conj(), -halves.conj()])
