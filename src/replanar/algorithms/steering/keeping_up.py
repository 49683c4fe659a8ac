"""Whether the canonical embedding follows an edit at once, or is drawn anew after a batch."""

from replanar.structure.topology import Topology
from replanar.structure.trees.navigation import root_piece

# Neither is Final, so that tests can lower them.
FEWEST = 64  # edits that are ever left to a redrawing
EDGES_PER_EDIT = 16  # so many are redrawn in the time that one edit is followed


def is_worth_following(topology: Topology, edits: int, vertices: list[int]) -> bool:
    """Of so many edits in the components of these vertices. It is not, once it lags."""
    if not topology.is_canonical or topology.stale:
        return False
    if edits < FEWEST:
        return True
    anchors = [topology.plane.vertices[vertex].anchor for vertex in vertices]
    roots = {root_piece(anchor) for anchor in anchors if anchor is not None}
    return EDGES_PER_EDIT * edits < sum([int(root.total) for root in roots])
