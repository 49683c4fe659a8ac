"""What the document and the application were like at each revision, as first seen."""

from copy import deepcopy

from replanar import Editor
from replanar.testing.comparison import first_difference

Facts = dict[str, object]  # by the expression that gives each


class Memory:
    def __init__(self) -> None:
        self._states: dict[int, Facts] = {}
        self._observations: dict[int, Facts] = {}

    def note_state(self, doc: Editor) -> None:
        if doc.history.revision not in self._states:
            self._states[doc.history.revision] = _state_of(doc)

    def check_state(self, doc: Editor) -> None:
        _check(self._states, doc.history.revision, _state_of(doc))

    def check_observation(self, revision: int, observed: object) -> None:
        """Keeps a copy, since the application may go on to change what it returned."""
        copy = deepcopy(observed)
        if difference := first_difference("observe()", observed, copy):
            raise TypeError(
                f"observe() must return data that equals its own deep copy, but {difference}"
            )
        _check(self._observations, revision, {"observe()": copy})

    def forget_from(self, revision: int) -> None:
        """For those that a crash has lost, whose numbers will be given out again."""
        for seen in self._states, self._observations:
            for lost in [number for number in seen if number >= revision]:
                del seen[lost]


def require_same(occasion: str, was: Facts, now: Facts) -> None:
    for name in was:
        if difference := first_difference(name, was[name], now[name]):
            raise AssertionError(f"{occasion}: {difference}")


def _check(seen: dict[int, Facts], revision: int, now: Facts) -> None:
    require_same(f"revision {revision} is not as it was", seen.setdefault(revision, now), now)


def _state_of(doc: Editor) -> Facts:
    """Attributes are held as text, which shows the order of keys and tells 1 from True and 1.0."""
    graph, embedding = doc.graph, doc.embedding
    vertices, edges = graph.vertices(), graph.edges()
    rings = {v: embedding.rotation(v) for v in vertices}
    return {
        "graph.vertices()": vertices,
        "graph.edges()": edges,
        "graph.endpoints": {e: graph.endpoints(e) for e in edges},
        "graph.attrs()": repr(graph.attrs()),
        "graph.vertex_attrs": {v: repr(graph.vertex_attrs(v)) for v in vertices},
        "graph.edge_attrs": {e: repr(graph.edge_attrs(e)) for e in edges},
        "embedding.crossing_edges()": set(embedding.crossing_edges()),
        # A rotation has no first edge.
        "embedding.next_edge": {
            v: dict(zip(ring, ring[1:] + ring[:1], strict=True)) for v, ring in rings.items()
        },
        "digest()": doc.digest(),
    }
