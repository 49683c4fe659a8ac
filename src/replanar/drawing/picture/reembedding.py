"""Which lines must change, and where they must leave their boxes, for a picture to be plane.

The engine takes the part of the picture that is plane already, and flips it until the rest fits.
"""

from bisect import bisect_left
from collections.abc import Collection

from replanar import Editor, Id
from replanar.drawing.picture.angles import departure, plane_part
from replanar.drawing.picture.corridor import Wedge
from replanar.drawing.picture.sheet import Sheet

Rotations = dict[Id, list[Id]]


class Goal:
    """A plane embedding of these edges, which must have one, near that of the picture."""

    def __init__(self, sheet: Sheet, edges: Collection[Id]) -> None:
        self._sheet, crossed = sheet, sheet.crossed()
        drawn = (e for e, (u, v) in sheet.ends.items() if e in edges and u != v and sheet.lines[e])
        ends = {e: sheet.ends[e] for e in sorted(drawn, key=lambda e: len(crossed.get(e, ())))}
        seen: Rotations = {vertex: [] for pair in ends.values() for vertex in pair}
        for vertex, ring in seen.items():
            ring += (edge for edge in sheet.edges_at[vertex] if edge in ends)
            ring.sort(key=lambda edge: self._departure(vertex, edge))
        doc = Editor("stable")
        with doc.transaction():
            for vertex in seen:
                doc.add_vertex(vertex)
            for edge, pair in ends.items():
                doc.add_edge(*pair, id=edge)
            doc.set_rotations(plane_part(seen, ends))
        found = {vertex: doc.embedding.rotation(vertex) for vertex in seen}
        mirrored = {vertex: ring[::-1] for vertex, ring in found.items()}
        options = [(_astray(sheet, seen, goal), goal) for goal in (found, mirrored)]
        self.astray, self._rotations = min(options, key=lambda option: len(option[0]))

    def has(self, edge: Id) -> bool:
        return edge in self._rotations.get(self._sheet.ends[edge][0], ())

    def wedge(self, vertex: Id, edge: Id, waiting: Collection[Id]) -> Wedge:
        """Between its neighbours in the goal, of the lines that are not waiting their turn."""
        ring = self._rotations[vertex]
        at = ring.index(edge)
        others = [other for other in ring[at + 1 :] + ring[:at] if other not in waiting]
        if len(others) < 2:
            return None
        return self._departure(vertex, others[-1])[0], self._departure(vertex, others[0])[0]

    def _departure(self, vertex: Id, edge: Id) -> list[float]:
        sheet = self._sheet
        outward = sheet.lines[edge][:: 1 if sheet.ends[edge][0] == vertex else -1]
        return departure(outward, sheet.shapes[vertex].extent)


def _astray(sheet: Sheet, seen: Rotations, goal: Rotations) -> list[Id]:
    """Edges without which the rest have the goal's order at every vertex, and do not cross."""
    found: dict[Id, None] = {}
    for vertex in sorted(seen, key=lambda vertex: -len(seen[vertex])):
        ring = [edge for edge in seen[vertex] if edge not in found]
        kept = max(
            (_in_order(ring[k:] + ring[:k], goal[vertex]) for k in range(len(ring))),
            key=len,
            default=[],
        )
        found.update(dict.fromkeys(edge for edge in ring if edge not in kept))
    known = {edge for ring in seen.values() for edge in ring}
    for edge, others in sorted(sheet.crossed().items(), key=lambda item: -len(item[1])):
        if edge in known and any(other not in found for other in others):
            found[edge] = None
    return list(found)


def _in_order(edges: list[Id], ring: list[Id]) -> list[Id]:
    """The most of these edges, from the first on, that have the ring's order."""
    start = ring.index(edges[0])
    rank = {edge: (at - start) % len(ring) for at, edge in enumerate(ring)}
    runs: list[list[Id]] = []  # for each length, the one that ends earliest in the ring
    for edge in edges:
        length = bisect_left(runs, rank[edge], key=lambda run: rank[run[-1]])
        runs[length : length + 1] = [[*(runs[length - 1] if length else ()), edge]]
    return runs[-1]
