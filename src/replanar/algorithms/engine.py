"""The edits and queries of a document, in terms of serial numbers."""

from replanar.algorithms.bc.passages import Way, find_way
from replanar.algorithms.canonical import redrawing
from replanar.algorithms.queries import answers, auditing, crossings, listing
from replanar.algorithms.steering import batches, obeying, returning
from replanar.algorithms.steering.forests import Forests
from replanar.algorithms.steering.subdividing import Subdivision
from replanar.algorithms.work import Work
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place
from replanar.events.trees import PLANE, WHOLE
from replanar.structure.graph.graph import Graph
from replanar.structure.topology import Topology
from replanar.structure.trees.forest import Forest


class Engine:
    """Decides which events happen, applies each, and appends it to `forests.log`."""

    def __init__(self, topology: Topology, log: list[Event], graph: Graph) -> None:
        self.topology = topology
        self.forests = Forests(topology, log, graph)
        self._integrity = topology.integrity

    def insert(self, edge: int) -> None:
        """Adds a registered edge to the trees, unless it is there, and embeds it if it fits."""
        self._integrity.begin()
        self.forests.insert(edge)
        self._integrity.end()

    def build_new(self, edges: list[int]) -> list[int]:
        """A quicker way to `insert` many. Returns those that must still be inserted, in order."""
        self._integrity.begin()
        rest = batches.build_new(self.forests, edges)
        self._integrity.end()
        return rest

    def insert_across(self, edge: int, after_at_source: int, after_at_target: int) -> None:
        """Adds an edge clockwise after the given ones, with no flip, or raises ValueError."""
        obeying.require_one_face(self.topology, Place(edge, after_at_source, after_at_target, 0))
        self._integrity.begin()
        self.forests.insert_across(edge, after_at_source, after_at_target)
        self._integrity.end()

    def insert_unembedded(self, edge: int) -> None:
        """Adds a registered edge to the trees of the whole graph, unless it is there."""
        self._integrity.begin()
        self.forests.insert_unembedded(edge)
        self._integrity.end()

    def delete(self, edge: int) -> None:
        """Takes an edge out of the trees and the embedding; it can then be unregistered."""
        topology = self.topology
        slot = topology.plane.real.get(edge)
        if slot is None:
            return
        self._integrity.begin()
        ends = [int(slot.u.serial), int(slot.v.serial)]
        was_embedded, had_crossing = slot.in_trees, returning.has_crossing(topology, ends[0])
        self.forests.delete(edge)
        if had_crossing:
            if was_embedded:
                returning.try_near(self.forests, ends)
            returning.settle(self.forests, ends)
        self._integrity.end()

    def delete_all(self, edges: list[int]) -> None:
        """The same for many, in time near-linear in their components."""
        self._integrity.begin()
        batches.delete_all(self.forests, edges)
        self._integrity.end()

    def delete_unembedded(self, edge: int) -> None:
        """The same for an edge that is in no rotation. No crossing edge is tried again."""
        if self.is_embedded(edge):
            raise ValueError(f"edge {edge} is still in the embedding")
        self._integrity.begin()
        self.forests.delete(edge)
        self._integrity.end()

    def start_subdivision(self, edge: int) -> Subdivision:
        """Until it is finished the trees answer nothing."""
        self._integrity.begin()
        subdivision = Subdivision(self.forests, edge)
        self._integrity.end()
        return subdivision

    def finish_subdivision(self, subdivision: Subdivision, rest: int) -> None:
        self._integrity.begin()
        subdivision.finish(self.forests, rest)
        self._integrity.end()

    def obey(self, edit: Event) -> None:
        """Makes a change of the embedding that was decided elsewhere; see `obeying`."""
        self._integrity.begin()
        obeying.obey(self.forests, edit)
        self._integrity.end()

    def obey_all(self, edits: list[Place | Lift]) -> None:
        self._integrity.begin()
        obeying.obey_all(self.forests, edits)
        self._integrity.end()

    def embed_planar_blocks(self) -> None:
        self._integrity.begin()
        obeying.embed_planar_blocks(self.forests)
        self._integrity.end()

    def finish(self) -> None:
        """Brings the embedding up to date. Only the canonical one lags, and only after a batch."""
        self.topology.edits_in_a_row = 0
        if self.topology.stale:
            self._integrity.begin()
            self.forests.redraw()
            self._integrity.end()

    def connected(self, u: int, v: int) -> bool:
        self._integrity.begin()
        answer = u == v or self._way(self.topology.whole, u, v) is not None
        self._integrity.end()
        return answer

    def biconnected(self, u: int, v: int) -> bool:
        self._integrity.begin()
        answer = u == v or answers.biconnected(self._way(self.topology.whole, u, v))
        self._integrity.end()
        return answer

    def triconnected(self, u: int, v: int) -> bool:
        self._integrity.begin()
        answer = u == v or answers.triconnected(Work(self.topology, [], WHOLE), u, v)
        self._integrity.end()
        return answer

    def can_add(self, u: int, v: int) -> bool:
        return self.is_planar() and self.fits(u, v)

    def fits(self, u: int, v: int) -> bool:
        self._integrity.begin()
        answer = u == v or self.forests.fits(self._way(self.topology.plane, u, v))
        self._end_query()
        return answer

    def crossings_for(self, u: int, v: int, *, flips: bool) -> list[int]:
        topology = self.topology
        self._integrity.begin()
        way = None if u == v else self._way(topology.plane, u, v)
        crossed: list[int] = []
        if way is not None and flips:
            start = topology.plane.vertices[u]
            crossed = crossings.in_any_embedding(Work(topology, [], PLANE), way, start)
        elif way is not None:
            crossed = crossings.in_embedding(topology.embedding, u, v)
        self._end_query()
        return crossed

    def is_planar(self) -> bool:
        return not len(self.topology.whole.crossing)

    def crossing_edges(self) -> list[int]:
        return self.topology.whole.crossing.serials()

    def is_embedded(self, edge: int) -> bool:
        return self.topology.embedding.is_embedded(edge)

    def oldest_embedded(self, vertex: int) -> int:
        """The first edge of its rotation, or NONE."""
        return self.topology.incidence.oldest(vertex, self.is_embedded)

    def rotation(self, vertex: int) -> list[int]:
        self._integrity.begin()
        ring = self.topology.embedding.rotation(vertex)
        self._integrity.end()
        return ring

    def next_edge(self, vertex: int, edge: int) -> int:
        self._integrity.begin()
        answer = self.topology.embedding.next_edge(vertex, edge)
        self._integrity.end()
        return answer

    def previous_edge(self, vertex: int, edge: int) -> int:
        self._integrity.begin()
        answer = self.topology.embedding.previous_edge(vertex, edge)
        self._integrity.end()
        return answer

    def in_one_face(self, u: int, after_at_u: int, v: int, after_at_v: int) -> bool:
        """Of the corners that follow these edges at u and at v."""
        self._integrity.begin()
        embedding = self.topology.embedding
        answer = embedding.face_after(u, after_at_u) is embedding.face_after(v, after_at_v)
        self._integrity.end()
        return answer

    def blocks(self) -> list[list[int]]:
        return listing.blocks(self.topology.whole)

    def block(self, edge: int) -> list[int]:
        slot = self.topology.whole.real.get(edge)
        self._integrity.begin()
        edges = [] if slot is None else listing.block(slot)
        self._integrity.end()
        return edges

    def spqr_tree(self, edge: int) -> list[listing.StrictNode]:
        self._integrity.begin()
        work, slot = Work(self.topology, [], WHOLE), self.topology.whole.real.get(edge)
        nodes = [] if slot is None else listing.spqr_tree(work, slot)
        work.take_back()
        self._integrity.end()
        return nodes

    def check(self) -> None:
        """Holds the blocks and SPQR trees against those of the graph, found afresh."""
        auditing.check_trees(self.topology, self.blocks(), self.spqr_tree)
        if self.topology.is_canonical:
            self._integrity.begin()
            is_canonical = redrawing.is_canonical(self.forests.state())
            self._end_query()
            if not is_canonical:
                raise AssertionError("the embedding is not the canonical one")

    def _way(self, forest: Forest, u: int, v: int) -> Way | None:
        return find_way(forest.vertices[u], forest.vertices[v])

    def _end_query(self) -> None:
        """For one that may have reshaped the plane forest for a moment."""
        self.topology.plane.catch_up()
        self._integrity.end()
