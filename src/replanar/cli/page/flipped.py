"""Which edges each flip of a past commit moved.

A flip names its part by runs of the rotations as they were at that moment. So the commit's
events are taken back, last first, on a copy of the rotations of the vertices on show.
"""

from collections.abc import Iterable, Mapping

from replanar import Commit, Editor, Flip, Id
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import RemoveEdge, RemoveVertex


def flipped_parts(
    doc: Editor, commit: Commit, shown: Iterable[Id], edge_ids: Mapping[int, Id]
) -> list[set[Id]]:
    """The edges moved by each of `commit.flips`. The document must be as the commit left it.

    Sliding a part along the rest is the same as sliding the rest, so the smaller one is given.
    """
    flips = list(commit.flips)
    rewinder = _Rewinder(doc, shown)
    parts = []
    for event in reversed(commit.events):
        if not flips:
            break
        match event:
            case Reflect() | Slide():
                parts.append(rewinder.unflip(flips.pop()))
            case Place() if event.edge in edge_ids:
                rewinder.lift(edge_ids[event.edge])
            case Lift() if event.edge in edge_ids:
                after = edge_ids.get(event.after_at_source), edge_ids.get(event.after_at_target)
                rewinder.place(edge_ids[event.edge], after)
            case RemoveEdge():
                rewinder.former_ends[event.id] = event.source, event.target
            case RemoveVertex():
                rewinder.rings[event.id] = []
    return parts[::-1]


class _Rewinder:
    def __init__(self, doc: Editor, shown: Iterable[Id]) -> None:
        self._graph = doc.graph
        self.rings = {vertex: doc.embedding.rotation(vertex) for vertex in shown}
        self.former_ends: dict[Id, tuple[Id, Id]] = {}

    def lift(self, edge: Id) -> None:
        for end in self._ends(edge):
            if edge in self.rings.get(end, ()):
                self.rings[end].remove(edge)

    def place(self, edge: Id, after: tuple[Id | None, Id | None]) -> None:
        for end, before in zip(self._ends(edge), after, strict=True):
            if end in self.rings:
                self.rings[end] = [edge, *_ending_with(self.rings[end], before)]

    def unflip(self, flip: Flip) -> set[Id]:
        mirrors = flip.kind == "reflect"
        moved: list[Id] = []
        others: list[Id] = []
        for run in flip.runs:
            first, last = (run.last, run.first) if mirrors else (run.first, run.last)
            ring = _ending_with(self.rings.get(run.vertex, []), last)
            if first in ring and last in ring:
                rest, edges = ring[: ring.index(first)], ring[ring.index(first) :]
                back = rest + edges[::-1] if mirrors else _ending_with(rest, run.origin) + edges
                self.rings[run.vertex] = back
                moved += edges
                others += rest
        part, inside = self._reach(moved, flip.vertices)
        if not mirrors:
            return min(part, self._reach(others, flip.vertices)[0] or part, key=len)
        for vertex in inside:
            self.rings[vertex].reverse()
        return part

    def _reach(self, first: list[Id], poles: tuple[Id, ...]) -> tuple[set[Id], set[Id]]:
        """The edges and vertices that these edges lead to, short of the poles."""
        edges = list(first)
        inside = set()
        for edge in edges:
            for end in self._ends(edge):
                if end not in inside and end not in poles and end in self.rings:
                    inside.add(end)
                    edges += self.rings[end]
        return set(edges), inside

    def _ends(self, edge: Id) -> tuple[Id, Id]:
        return self.former_ends.get(edge) or self._graph.endpoints(edge)


def _ending_with(ring: list[Id], edge: Id | None) -> list[Id]:
    stop = ring.index(edge) + 1 if edge is not None and edge in ring else 0
    return ring[stop:] + ring[:stop]
