"""What a layout takes and gives: one connected drawing, in numbers rather than ids."""

from attrs import Factory, define, frozen

from replanar.algorithms.planarization.plane_map import PlaneMap
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.routes import Polyline


@frozen
class Frame:
    """A container that is drawn round its members."""

    members: frozenset[int]  # boxes, also those of inner frames
    title: complex  # the room that it needs at its top


@frozen
class Plan:
    """Edges and frames together connect all boxes, and each frame has an edge that leaves it."""

    sizes: list[complex]
    ends: list[tuple[int, int]]
    labels: dict[int, complex]  # the size of each edge's label
    frames: list[Frame]  # inner ones first
    directed: frozenset[int]


@define
class Net:
    """A plan as a plane map, whose first spots are the boxes. An edge owns its pieces.

    A *tie* is a piece without an owner, which holds a frame's members together and is not drawn. A
    *ring* is a cycle that will be a rectangle; the first dart of each piece runs clockwise. There
    is one for each frame, and one, a *cage*, for each box whose edges must share its sides.
    """

    plan: Plan
    plane: PlaneMap
    label_at: dict[int, int]  # spot -> edge
    frame_of: dict[int, int] = Factory(dict)  # the owner of a ring -> its frame
    caged: dict[int, int] = Factory(dict)  # the owner of a cage -> its box
    framed: set[int] = Factory(set)  # the spots inside any frame

    def is_ring(self, owner: int) -> bool:
        return owner >= len(self.plan.ends)

    def new_ring(self) -> int:
        return len(self.plan.ends) + len(self.frame_of) + len(self.caged)

    def walks(self, box_at: dict[int, int]) -> list[list[int]]:
        """The darts along each edge, from its source. `box_at` has the spots where edges end."""
        plane, ends = self.plane, self.plan.ends
        walks: list[list[int]] = [[] for _ in ends]
        for at in plane.darts():
            edge = plane.owner(at)
            is_start = 0 <= edge < len(ends) and box_at.get(plane.spot[at]) == ends[edge][0]
            if is_start and not walks[edge]:
                walks[edge].append(at)
                while plane.far_spot(at) not in box_at:
                    at = plane.onward(at)
                    while plane.owner(at) != edge:
                        at = plane.next[at]
                    walks[edge].append(at)
        return walks


@frozen
class Drawn:
    centres: list[complex]
    lines: list[Polyline]
    labels: list[Bounds]
    frames: list[Bounds]
