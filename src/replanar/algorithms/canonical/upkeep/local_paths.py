"""Local paths: finding their ends, and turning all that hangs on one into the same face."""

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.runs import Rotation, distance_along_face
from replanar.algorithms.canonical.upkeep.sides import slot_after, slot_before
from replanar.algorithms.spqr import heavy_paths
from replanar.sequences import avl
from replanar.sequences.places import PLACES, place_of
from replanar.structure.trees.anatomy import Slot
from replanar.structure.trees.navigation import lower_end, node_of, upper_end


class Joint:
    """A vertex of a local path, with the edges by which a walk along it comes and goes."""

    def __init__(self, vertex: int, coming: int, going: int) -> None:
        self.vertex = vertex
        self.coming = coming
        self.going = going


class LocalPath:
    """Its two ends, and between them some inner vertices that were asked for, in order."""

    def __init__(self, joints: list[Joint]) -> None:
        self.joints = joints
        self.start = joints[0].vertex
        self.first = joints[0].going
        self.stop = joints[-1].vertex
        self.last = joints[-1].coming


def path_in_block(lone: LoneBlock, edge: int, stops: list[int], asked: list[int]) -> LocalPath:
    """Through an edge that has an end of degree two in its block. It also ends at the `stops`."""
    slot = lone.forest.real[edge]
    heavy_paths.clear(lone.work, slot)  # the whole cycle is one ring now
    origin = place_of(slot)
    summaries, ring = lone.blocks.summaries, avl.root(slot)
    # Each as the slot that leaves it: the ends of the nearest virtual slots, and the stops.
    ends: list[Slot] = []
    for forward in (True, False):
        virtual = summaries.next_virtual(slot, forward=forward)
        virtual = virtual or summaries.first_virtual(ring, forward=forward)
        if virtual is not None:
            ends.append(virtual if forward else slot_after(virtual))
    ends += _leaving(lone, slot, stops)
    by_place = {(place_of(end) - origin) % PLACES or PLACES: end for end in ends}
    first, beyond = by_place[max(by_place)], by_place[min(by_place)]
    origin = place_of(first)
    length = (place_of(beyond) - origin) % PLACES or PLACES
    by_place = {(place_of(each) - origin) % PLACES: each for each in _leaving(lone, slot, asked)}
    inner = [by_place[place] for place in sorted(by_place) if 0 < place < length]
    return LocalPath(
        [
            Joint(upper_end(going).serial, slot_before(going).edge(), going.edge())
            for going in [first, *inner, beyond]
        ]
    )


def _leaving(lone: LoneBlock, member: Slot, vertices: list[int]) -> list[Slot]:
    """The real slots by which the ring of an S node leaves those of the vertices that it has."""
    found: list[Slot] = []
    for serial in vertices:
        vertex = lone.forest.vertices[serial]
        slot = lone.forest.real[lone.edge_at(vertex)]
        if node_of(slot) is node_of(member):
            found.append(slot_after(slot) if lower_end(slot) is vertex else slot)
    return found


def path_of_bridges(blocks: Blocks, first: Block, last: Block, asked: list[int]) -> LocalPath:
    bottom = blocks.far_end(last.key, last.entry)
    root = blocks.root_of(bottom)
    inner: dict[int, Joint] = {}  # by weight
    for vertex in asked:
        upper = blocks.upper(vertex)
        if upper is not None and last.weight < upper.weight <= first.weight:
            heavy = blocks.heavy(vertex)
            if (
                heavy is not None
                and blocks.root_of(vertex) == root
                and blocks.gateway(heavy, bottom) != vertex
            ):
                inner[upper.weight] = Joint(vertex, upper.key, heavy.key)
    joints = [inner[weight] for weight in sorted(inner, reverse=True)]
    top = Joint(first.entry, first.key, first.key)
    return LocalPath([top, *joints, Joint(bottom, last.key, last.key)])


def turn_into_one_face(blocks: Blocks, flipper: Flipper, path: LocalPath, *, after: bool) -> bool:
    """That which comes after its first edge at its start, or before. Returns whether it flipped.

    Between two joints all hangs on one side already, which is then the longer way along the faces.
    """
    count = flipper.count
    for at in range(1, len(path.joints)):
        one, other = path.joints[at - 1], path.joints[at]
        near, far = Rotation(blocks, one.vertex), Rotation(blocks, other.vertex)
        wanted, unwanted = [
            distance_along_face(
                blocks,
                near.flag(one.going, clockwise=clockwise),
                far.flag(other.coming, clockwise=not clockwise),
            )
            for clockwise in (after, not after)
        ]
        if unwanted > wanted:
            flipper.reflect_local_path(one.vertex, one.going, other.vertex, other.coming)
    return flipper.count > count
