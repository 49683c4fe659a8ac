"""Draws the rings of a net: round each frame's members, and in place of each crowded box.

A frame's ring is the outline of a tree that spans its members, as in G. Di Battista, W. Didimo and
A. Marcandalli, Planarization of clustered graphs, GD 2001. Edges may cross it freely.
"""

from collections import deque

from replanar.algorithms.planarization.flood import Flood
from replanar.algorithms.planarization.plane_map import PlaneMap
from replanar.drawing.tidying.plan import Frame, Net
from replanar.events.codes import NONE, edge_of_dart, opposite_dart

_SCAFFOLD = -2  # the owner of pieces that join a frame's tree only until it has its ring


def add_frames(net: Net) -> None:
    held: list[set[int]] = []  # the spots on and within each ring
    for index, frame in enumerate(net.plan.frames):
        inner = [k for k in range(index) if net.plan.frames[k].members <= frame.members]
        wanted = set(frame.members).union(*(held[k] for k in inner))
        foreign = set().union(*held) - wanted
        spots, tree = _spanning_tree(net, frame, wanted, foreign)
        owner = net.new_ring()
        net.frame_of[owner] = index
        ring = _enclose(net.plane, _leaving(net.plane, min(spots), tree), owner)
        _remove_scaffold(net.plane)
        net.framed |= spots
        held.append(spots | {net.plane.far_spot(at) for at in ring})
    _remove_spare_ties(net)


def add_cages(net: Net) -> None:
    """For boxes with more edges than sides, and for those with parallel ones."""
    plane, ends = net.plane, net.plan.ends
    for box in range(len(net.plan.sizes)):
        darts = plane.around(box)
        pairs = [ends[owner] for owner in map(plane.owner, darts) if owner != NONE]
        neighbours = [u + v - box for u, v in pairs if u != v]
        if len(darts) > 4 or len(set(neighbours)) < len(neighbours):
            owner = net.new_ring()
            net.caged[owner] = box
            for stub in _enclose(plane, darts, owner):
                if box in net.framed:
                    net.framed.add(plane.far_spot(stub))
                plane.remove(stub)


def _spanning_tree(
    net: Net, frame: Frame, wanted: set[int], foreign: set[int]
) -> tuple[set[int], set[int]]:
    """Its spots and its pieces. It follows the frame's own edges as far as those reach."""
    plane, plan = net.plane, net.plan

    def may_pass(at: int) -> bool:
        spot, owner = plane.far_spot(at), plane.owner(at)
        if spot in wanted or spot in foreign or spot < len(plan.sizes):
            return spot in wanted
        if owner < 0 or net.is_ring(owner):
            return owner == _SCAFFOLD
        return frame.members.issuperset(plan.ends[owner])

    def offer(spot: int) -> None:
        """An inner frame is spanned as soon as it is reached, or this ring would cut through it."""
        for at in filter(may_pass, plane.around(spot)):
            is_inner = net.is_ring(plane.owner(at)) or spot in net.framed
            (
                waiting.appendleft
                if is_inner or plane.far_spot(at) in net.framed
                else waiting.append
            )(at)

    spots, tree = {min(wanted)}, set[int]()
    waiting: deque[int] = deque()
    offer(min(wanted))
    while waiting or not wanted <= spots:
        if not waiting:
            offer(_add_scaffold(net, spots, tree, wanted - spots))
        elif (spot := plane.far_spot(at := waiting.popleft())) not in spots:
            tree.add(edge_of_dart(at))
            spots.add(spot)
            offer(spot)
    return spots, tree


def _add_scaffold(net: Net, spots: set[int], tree: set[int], missing: set[int]) -> int:
    """From the tree to the nearest missing spot. Returns the spot where it starts."""
    plane, flood, darts = net.plane, Flood(net.plane), net.plane.darts()
    closed = {at for at in darts if edge_of_dart(at) in tree or net.is_ring(plane.owner(at))}
    flood.spread([at for at in darts if plane.spot[at] in spots], NONE, len(darts), closed)
    corners = ((k, at) for k, entry in enumerate(flood.entries) for at in plane.face(entry))
    index, goal = next((k, at) for k, at in corners if plane.spot[at] in missing)
    start, crossed = flood.way_to(index)
    plane.join_across(start, crossed, goal, _SCAFFOLD)
    return plane.spot[start]


def _remove_scaffold(plane: PlaneMap) -> None:
    for at in plane.darts():
        if at < opposite_dart(at) and plane.owner(at) == _SCAFFOLD:
            plane.remove(at)


def _remove_spare_ties(net: Net) -> None:
    """Rings now hold most members together."""
    plane = net.plane
    ties = [at for at in plane.darts() if plane.owner(at) == NONE]
    for at in ties:
        if plane.spot[at] != NONE and opposite_dart(at) not in plane.face(at):
            plane.remove(at)


def _leaving(plane: PlaneMap, root: int, tree: set[int]) -> list[int]:
    """The darts that leave a tree, clockwise, less the pieces that come back round nothing else."""
    found: deque[int] = deque()
    at = plane.first[root]
    while True:
        if edge_of_dart(at) in tree:
            at = opposite_dart(at)
        elif found and found[-1] == opposite_dart(at):
            found.pop()
        else:
            found.append(at)
        at = plane.next[at]
        if at == plane.first[root]:
            break
    while found[0] == opposite_dart(found[-1]):
        found.pop()
        found.popleft()
    return list(found)


def _enclose(plane: PlaneMap, leaving: list[int], owner: int) -> list[int]:
    """Draws a ring across these darts. Returns those that now lead to it from within."""
    moved: dict[int, int] = {}  # where both darts of a piece leave, the second is another by then
    stubs = []
    for at in leaving:
        stubs.append(moved.get(at, at))
        moved[opposite_dart(at)] = opposite_dart(plane.subdivide(stubs[-1]))
    inward = list(map(opposite_dart, stubs))
    outward = [plane.next[at] for at in inward]
    for here, there in zip(inward, outward[1:] + outward[:1], strict=True):
        plane.join(plane.spot[here], here, plane.spot[there], there, owner)
    return stubs
