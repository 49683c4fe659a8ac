"""Where, and which way round, other blocks are glued to a vertex (the paper's §7.3).

The rule is not the paper's own example; docs/canonical.md says why.
"""

from replanar.algorithms.canonical.definition.heavy_paths import AFTER
from replanar.algorithms.canonical.definition.rings import Rings
from replanar.events.codes import NONE


class GlueCorners:
    """Picks a corner beside the lowest edge of each vertex, the same one in a mirror image.

    The vertices inside a local path all pick the same face, so that one flip moves them all.
    The graph is a chain of blocks that hangs from `top` with the open side `side`.
    """

    def __init__(self, rings: Rings, top: int = NONE, *, side: bool = AFTER) -> None:
        self._rings = rings
        self._top = top
        self._side = side
        self._on_local_paths: dict[int, int] = {}  # the glue corners of their inner vertices

    def at(self, dart: int) -> tuple[int, bool]:
        """The glue corner of the dart's vertex, and whether it comes after the lowest edge.

        A mirror negates the latter, so it serves as the side of the blocks glued there.
        """
        rings = self._rings
        lowest = min(rings.ring(dart))
        if not rings.has_degree_two(dart):
            follows = rings.after[lowest] < rings.before[lowest]
            return (lowest if follows else rings.before[lowest]), follows
        if rings.vertex[dart] not in self._on_local_paths:
            self._choose_face(dart)
        corner = self._on_local_paths[rings.vertex[dart]]
        return corner, corner == lowest

    def _choose_face(self, inner: int) -> None:
        """Picks the face for a whole local path, by the rotation at one of its ends.

        That is the end with the lower dart, but never a leaf other than the top: a leaf has only
        one corner, so it cannot tell the two faces apart.
        """
        rings = self._rings
        ends = [rings.follow_local_path(dart, self._top)[-1] for dart in rings.ring(inner)]
        end = min([d for d in ends if rings.after[d] != d or rings.vertex[d] == self._top])
        if rings.after[end] == rings.before[end]:  # the top, where no third edge tells the sides
            follows = self._side
        else:
            follows = rings.after[end] < rings.before[end]
        for entry in rings.follow_local_path(end, self._top)[:-1]:
            self._on_local_paths[rings.vertex[entry]] = rings.after[entry] if follows else entry
