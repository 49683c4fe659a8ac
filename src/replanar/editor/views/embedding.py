"""`doc.embedding`: planarity, rotations and faces."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from replanar.editor.edits import flipping, obstructions
from replanar.editor.session.session import Session
from replanar.editor.views import planar_subgraph, preview, separation
from replanar.events.values import Id
from replanar.replay.flips import Flip


class Corner(NamedTuple):
    """The angle at `vertex` just before `edge`, going clockwise."""

    vertex: Id
    edge: Id


class EmbeddingView:
    """The embedding holds every edge but self-loops and `crossing_edges()`."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def is_planar(self) -> bool:
        """Whether the whole graph is planar."""
        return self._session.ready().engine.is_planar()

    def can_add(self, u: Id, v: Id) -> bool:
        """Whether the graph with one more edge from u to v is planar, in any embedding."""
        session = self._session.ready()
        vertices = session.graph.vertices
        return session.engine.can_add(vertices.serial(u), vertices.serial(v))

    def fits(self, u: Id, v: Id) -> bool:
        """Whether an edge from u to v can join the embedded edges uncrossed, flips allowed.

        In a planar document this is `can_add`. Unlike that, it is of use in any other too.
        """
        session = self._session.ready()
        vertices = session.graph.vertices
        return session.engine.fits(vertices.serial(u), vertices.serial(v))

    def crossings_for(self, u: Id, v: Id, *, flips: bool = True) -> list[Id]:
        """The fewest embedded edges that a new edge must cross, in order from u to v.

        That is over all embeddings, or with `flips=False` in the present one.
        """
        session = self._session.ready() if flips else self._session.embedded()
        ends = session.graph.vertices.serial(u), session.graph.vertices.serial(v)
        return list(map(session.graph.edge_id, session.engine.crossings_for(*ends, flips=flips)))

    def crossing_edges(self) -> list[Id]:
        """The edges left out of the embedding, oldest first; none exactly if it is planar."""
        session = self._session.embedded()
        return list(map(session.graph.edge_id, sorted(session.engine.crossing_edges())))

    def rotation(self, v: Id) -> list[Id]:
        """The embedded edges at v, clockwise from the oldest."""
        session = self._session.embedded()
        ring = session.engine.rotation(session.graph.vertices.serial(v))
        start = ring.index(min(ring)) if ring else 0
        return list(map(session.graph.edge_id, ring[start:] + ring[:start]))

    def next_edge(self, v: Id, e: Id) -> Id:
        """The edge clockwise after e at v. Raises ValueError unless e is in v's rotation."""
        vertex, edge = self._corner(v, e)
        return self._session.graph.edge_id(self._session.engine.next_edge(vertex, edge))

    def previous_edge(self, v: Id, e: Id) -> Id:
        """The edge clockwise before e at v. Raises ValueError unless e is in v's rotation."""
        vertex, edge = self._corner(v, e)
        return self._session.graph.edge_id(self._session.engine.previous_edge(vertex, edge))

    def face(self, v: Id, e: Id) -> list[Corner]:
        """The walk that leaves v along e, and every later vertex by the next edge clockwise."""
        return self._named(self._walk(*self._corner(v, e)))

    def faces(self) -> list[list[Corner]]:
        """Every face once, as `face` gives it. Each component has an outer face of its own."""
        session = self._session.embedded()
        seen: set[tuple[int, int]] = set()
        faces = []
        for vertex in session.graph.vertices.in_order():
            for edge in sorted(session.engine.rotation(vertex)):
                if (vertex, edge) not in seen:
                    walk = self._walk(vertex, edge)
                    seen.update(walk)
                    faces.append(self._named(walk))
        return faces

    def obstruction(self) -> list[Id]:
        """The edges of a subdivided K5 or K3,3, oldest first; none if the graph is planar."""
        return obstructions.in_graph(self._session.embedded())

    def obstruction_for(self, u: Id, v: Id) -> list[Id]:
        """Why `can_add(u, v)` is false: edges that form a subdivided K5 or K3,3 with the new one.

        In a graph that is not planar as it is, they may form one without it. Empty if it fits.
        """
        return [] if self.can_add(u, v) else obstructions.refusal(self._session, u, v).obstruction

    def flips_at(self, u: Id, v: Id | None = None, *, moving: Id | None = None) -> Sequence[Flip]:
        """The reflects, then the slides, that `Editor.flip` can make at a vertex or a pair.

        With `moving`, only those of the part that holds this edge.
        """
        return flipping.on_offer(self._session.embedded(), u, v, moving)

    def moved_edges(self, flip: Flip) -> list[Id]:
        """The edges that one of the flips now on offer would move, oldest first."""
        return flipping.moved(self._session.embedded(), flip)

    def flips_for(self, u: Id, v: Id, *, id: Id | None = None) -> tuple[Flip, ...]:
        """The flips that `add_edge(u, v, id=id)` would make now. Changes nothing."""
        return preview.flips_for(self._session.embedded(), u, v, id)

    def count_embeddings(self, e: Id) -> int:
        """How many plane rotation systems e's block has. Mirror images that differ count as two."""
        return separation.count_embeddings(self._session.embedded(), e)

    def maximal_planar_subgraph(
        self,
        edges: Iterable[Id] | None = None,
        *,
        weight: str | Callable[[Id], float] | None = None,
    ) -> list[Id]:
        """Tries the given edges, or all, one by one, and returns those that kept it planar.

        With `weight`, an attribute's key or a function of the id, the heaviest go first.
        """
        return planar_subgraph.of_document(self._session.ready(), edges, weight)

    def _corner(self, v: Id, e: Id) -> tuple[int, int]:
        session = self._session.embedded()
        graph = session.graph
        vertex, edge = graph.vertices.serial(v), graph.edges.serial(e)
        if vertex not in graph.incidence.ends(edge):
            raise ValueError(f"the edge {e!r} does not end at {v!r}")
        if not session.engine.is_embedded(edge):
            raise ValueError(f"the edge {e!r} is a self-loop or a crossing edge, in no rotation")
        return vertex, edge

    def _walk(self, vertex: int, edge: int) -> list[tuple[int, int]]:
        graph, engine = self._session.graph, self._session.engine
        walk = [(vertex, edge)]
        while True:
            vertex = graph.incidence.far_end(edge, vertex)
            edge = engine.next_edge(vertex, edge)
            if (vertex, edge) == walk[0]:
                return walk
            walk.append((vertex, edge))

    def _named(self, walk: list[tuple[int, int]]) -> list[Corner]:
        graph = self._session.graph
        return [Corner(graph.vertex_id(vertex), graph.edge_id(edge)) for vertex, edge in walk]
