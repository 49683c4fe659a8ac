"""`doc.connectivity`: components, blocks and SPQR trees."""

from collections import Counter
from typing import Literal, cast

from attrs import frozen

from replanar.editor.session.session import Session
from replanar.editor.views import separation
from replanar.editor.views.separation import SeparationPairs
from replanar.events.values import Id

NodeKind = Literal["S", "P", "R"]


@frozen
class SpqrNode:
    """A node of an SPQR tree: a cycle (S), parallel edges (P) or a triconnected graph (R).

    Its skeleton has the real `edges`, and a `virtual` edge `(u, v, index)` for each neighbour.
    """

    kind: NodeKind
    edges: tuple[Id, ...]
    virtual: tuple[tuple[Id, Id, int], ...]


class ConnectivityView:
    """Direction and self-loops play no part. A vertex is triconnected to itself."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def connected(self, u: Id, v: Id) -> bool:
        """Whether a path joins u and v."""
        a, b = self._pair(u, v)
        return a == b or self._session.engine.connected(a, b)

    def biconnected(self, u: Id, v: Id) -> bool:
        """Whether two paths from u to v share no edge and no inner vertex."""
        a, b = self._pair(u, v)
        return a == b or self._session.engine.biconnected(a, b)

    def triconnected(self, u: Id, v: Id) -> bool:
        """Whether three paths from u to v share no edge and no inner vertex."""
        a, b = self._pair(u, v)
        return a == b or self._session.engine.triconnected(a, b)

    def components(self) -> list[list[Id]]:
        """The vertices of each connected component, oldest first."""
        graph = self._session.ready().graph
        seen: set[int] = set()
        components = []
        for root in graph.vertices.in_order():
            if root not in seen:
                seen.add(root)
                found = [root]
                for vertex in found:
                    ends = {
                        graph.incidence.far_end(edge, vertex)
                        for edge in graph.incidence.edges_at(vertex)
                    } - seen
                    seen |= ends
                    found += ends
                components.append([graph.vertex_id(vertex) for vertex in sorted(found)])
        return components

    def blocks(self) -> list[list[Id]]:
        """The edges of each block, oldest first. A bridge is a block."""
        session = self._session.ready()
        blocks = sorted(map(sorted, session.engine.blocks()))
        return [list(map(session.graph.edge_id, block)) for block in blocks]

    def block(self, e: Id) -> list[Id]:
        """The edges of e's block, oldest first; none for a self-loop."""
        graph = self._session.ready().graph
        edge = graph.edges.serial(e)
        if graph.is_loop(edge):
            return []
        return list(map(graph.edge_id, sorted(self._session.engine.block(edge))))

    def cut_vertices(self) -> list[Id]:
        """The vertices that lie in more than one block, oldest first."""
        graph = self._session.ready().graph
        blocks_at: Counter[int] = Counter()
        for block in self._session.engine.blocks():
            blocks_at.update({end for e in block for end in graph.incidence.ends(e)})
        return [graph.vertex_id(vertex) for vertex in sorted(blocks_at) if blocks_at[vertex] > 1]

    def bridges(self) -> list[Id]:
        """The edges that lie on no cycle, oldest first."""
        return [block[0] for block in self.blocks() if len(block) == 1]

    def spqr_tree(self, e: Id) -> list[SpqrNode]:
        """The strict SPQR tree of e's block; empty if the block has fewer than three edges."""
        graph = self._session.ready().graph
        edge = graph.edges.serial(e)
        if graph.is_loop(edge):
            return []
        return [
            SpqrNode(
                cast(NodeKind, kind),
                tuple(map(graph.edge_id, sorted(real))),
                tuple((graph.vertex_id(u), graph.vertex_id(v), at) for u, v, at in virtual),
            )
            for kind, real, virtual in self._session.engine.spqr_tree(edge)
        ]

    def separator(self, u: Id, v: Id) -> frozenset[Id] | None:
        """A smallest set of vertices that separates u from v; None if adjacent or triconnected.

        Of several, it is the one nearest u. It is empty if u and v are not connected.
        """
        return separation.separator(self._session, *self._pair(u, v))

    def separation_pairs(self, e: Id | None = None) -> SeparationPairs:
        """The separation pairs of e's block, or of all blocks, in linear space."""
        return separation.pairs(self._session.ready(), e)

    def _pair(self, u: Id, v: Id) -> tuple[int, int]:
        vertices = self._session.ready().graph.vertices
        return vertices.serial(u), vertices.serial(v)
