"""Embeds a plan whose crossings are settled, with a spot for each crossing and each label.

So that it nests little, the engine takes in whatever helps and still fits: ties within frames, and
edges to a point outside, which open the outer face and are dropped again.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count, islice, pairwise, product
from random import Random
from typing import cast

from scipy.cluster.hierarchy import DisjointSet

from replanar import Editor
from replanar.algorithms.planarization.plane_map import PlaneMap
from replanar.drawing.tidying.plan import Frame, Net, Plan
from replanar.events.codes import NONE, opposite_dart

_TIES_TRIED = 40

Pieces = list[tuple[int, int]]


def embedded(plan: Plan, crossed: list[list[int]], seed: int) -> Net:
    """Each seed gives another."""
    fresh = count(len(plan.sizes))
    crossings: dict[int, int] = defaultdict(fresh.__next__)
    pieces: Pieces = []
    owners: list[int] = []
    label_at = {}
    for edge, along in enumerate(crossed):
        source, target = plan.ends[edge]
        between = [crossings[number] for number in along]
        if edge in plan.labels:
            between.insert(len(between) // 2, next(fresh))
            label_at[between[len(along) // 2]] = edge
        elif source == target:
            between.append(next(fresh))
        pieces += pairwise([source, *between, target])
        owners += [edge] * (len(between) + 1)

    plane = PlaneMap(size := next(fresh))
    plane.draw(_rotations(plan, size, pieces, seed), pieces)
    plane.owners[:] = [owners[piece] if piece < len(owners) else NONE for piece in plane.owners]
    for spot in crossings.values():
        _part_if_touching(plane, spot)
    return Net(plan, plane, label_at)


def _rotations(plan: Plan, size: int, pieces: Pieces, seed: int) -> list[list[int]]:
    """Appends the ties to `pieces`."""
    doc, random = Editor(), Random(seed)
    with doc.transaction():
        for spot in range(size):
            doc.add_vertex(spot)
        doc.add_edges(pieces)
        groups = DisjointSet(range(len(plan.sizes)))
        for frame in plan.frames:
            pieces += _ties(doc, plan, frame, groups)
        for frame in plan.frames:
            beyond = (pair for pair in plan.ends if len(frame.members.intersection(pair)) == 1)
            _gather(doc, {v: None for pair in beyond for v in pair if v not in frame.members})
        framed = frozenset().union(*(frame.members for frame in plan.frames))
        faces = sorted(
            doc.embedding.faces(), key=lambda face: len(face) * random.uniform(1, 1 + min(seed, 1))
        )
        outer = {spot for spot, _ in faces[-1]}
        spots = random.sample(range(size), size)
        if len(faces) > 1:
            _gather(doc, sorted(spots, key=lambda spot: (spot in framed, spot not in outer)))
        rings = (cast(list[int], doc.embedding.rotation(spot)) for spot in range(size))
        return [[piece for piece in ring if piece < len(pieces)] for ring in rings]


def _ties(doc: Editor, plan: Plan, frame: Frame, groups: DisjointSet) -> Iterable[tuple[int, int]]:
    """Joins the parts of a frame where that fits. Parts that nothing connects yet always do."""
    for pair in plan.ends:
        if frame.members.issuperset(pair):
            groups.merge(*pair)
    parts = defaultdict(list)
    for member in sorted(frame.members):
        parts[groups[member]].append(member)
    joined, *others = sorted(parts.values(), key=len, reverse=True)
    for part in others:
        pairs = list(islice(product(reversed(joined), part), _TIES_TRIED))
        pairs += [(u, part[0]) for u in joined if not doc.connectivity.connected(u, part[0])][:1]
        if tie := next((pair for pair in pairs if doc.embedding.can_add(*pair)), None):
            doc.add_edge(*tie)
            groups.merge(*tie)
            yield tie
        joined += part


def _gather(doc: Editor, spots: Iterable[int]) -> None:
    """Brings as many of them as it can onto one face, the earlier ones first."""
    point = doc.add_vertex()
    for spot in spots:
        if doc.embedding.can_add(point, spot):
            doc.add_edge(point, spot)


def _part_if_touching(plane: PlaneMap, spot: int) -> None:
    """Flips can make a crossing needless."""
    at = plane.first[spot]
    if plane.owner(at) == plane.owner(plane.previous[at]):
        at = plane.previous[at]
    if plane.owner(at) == plane.owner(other := plane.next[at]):
        back, on = opposite_dart(at), opposite_dart(other)
        plane.join(plane.spot[back], back, plane.spot[on], on, plane.owner(at))
        plane.remove(at)
        plane.remove(other)
