"""The edits and queries of a document, in terms of serial numbers."""

from typing import Final

from replanar.algorithms.bc import pieces
from replanar.algorithms.bc.passages import Way, find_way
from replanar.algorithms.canonical.policy import Ids, reembed
from replanar.algorithms.canonical.scope import blocks_around
from replanar.algorithms.embedding import flips
from replanar.algorithms.queries import answers, crossings, listing
from replanar.algorithms.static.planarity import is_planar
from replanar.algorithms.updates.deletion import delete
from replanar.algorithms.updates.flipping import apply_flip, cuts_a_block
from replanar.algorithms.updates.insertion import Insertion
from replanar.algorithms.work import Work
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.trees import BOTH, PLANE, WHOLE, Diverge
from replanar.structure.embedding.faces import HUB_DEGREE, Side
from replanar.structure.topology import Topology
from replanar.structure.trees.forest import Forest

# After a deletion, the crossing edges at this many vertices near it are tried again.
_NEARBY: Final = 12


class Engine:
    """Decides which events happen, applies each, and appends it to `log`."""

    def __init__(self, topology: Topology, log: list[Event], ids: Ids) -> None:
        self.topology = topology
        self.log = log
        self._ids = ids
        self._integrity = topology.integrity
        self._stable = topology.policy == "stable"
        self._canonical = topology.policy == "canonical"

    def insert(self, edge: int) -> None:
        """Adds a registered edge to the trees, and to the embedding if it fits."""
        topology = self.topology
        if edge not in topology.whole.real:
            return
        self._integrity.begin()
        way = self._way_of(topology.plane, edge)
        fits = self._fits(way)
        if not fits:
            self._diverge()
        if not topology.alike:
            self._insert_whole(edge)
        if fits:
            self._embed(edge, way)
        self._integrity.end()

    def insert_across(self, edge: int, after_at_source: int, after_at_target: int) -> None:
        """Adds an edge clockwise after the given ones, with no flip."""
        topology, embedding = self.topology, self.topology.embedding
        source, target = topology.ends(edge)
        wanted = -1
        if self._way_of(topology.plane, edge) is not None:
            wanted = embedding.flag_after(source, after_at_source)
            if embedding.faces.face(wanted) is not embedding.face_after(target, after_at_target):
                raise ValueError("the two corners are on different faces")
        self._integrity.begin()
        self.insert_unembedded(edge)
        work = Work(topology, self.log, PLANE, avoids_flips=True)
        slot = work.forest.real[edge]
        if wanted >= 0:
            pieces.cut_chain_at(work, slot.u)
            pieces.cut_chain_at(work, slot.v)
        after_edges = after_at_source, after_at_target
        Insertion(work, slot, wanted, after_edges).carry_out(find_way(slot.u, slot.v))
        self._integrity.end()

    def delete(self, edge: int) -> None:
        """Takes an edge out of the trees and the embedding; it can then be unregistered."""
        topology = self.topology
        if edge not in topology.whole.real:
            return
        self._integrity.begin()
        embedded = topology.plane.real[edge].in_trees
        if embedded:
            delete(self._plane_work(), topology.plane.real[edge])
        if not topology.alike:
            delete(Work(topology, self.log, WHOLE), topology.whole.real[edge])
        if topology.crossing:
            self._embed_crossing_edges(edge if embedded else -1)
        self._integrity.end()

    def flip(self, flip: Reflect | Slide) -> None:
        self._integrity.begin()
        self._diverge()
        apply_flip(Work(self.topology, self.log, PLANE, avoids_flips=True), flip)
        self._integrity.end()

    def insert_unembedded(self, edge: int) -> None:
        """Adds a registered edge to the trees of the whole graph, unless it is there."""
        slot = self.topology.whole.real.get(edge)
        if slot is not None and not slot.in_trees:
            self._integrity.begin()
            self._diverge()
            self._insert_whole(edge)
            self._integrity.end()

    def delete_unembedded(self, edge: int) -> None:
        """The reverse, for an edge that is in no rotation. No crossing edge is tried again."""
        slot = self.topology.whole.real.get(edge)
        if self.is_embedded(edge):
            raise ValueError(f"edge {edge} is still in the embedding")
        if slot is not None and slot.in_trees:
            self._integrity.begin()
            delete(Work(self.topology, self.log, WHOLE), slot)
            self._integrity.end()

    def obey(self, edit: Event) -> None:
        """Makes a change of the embedding that was decided elsewhere, and no other.

        Of a Lift it reads only the edge. Raises ValueError or LookupError if the result would be
        no plane embedding.
        """
        self._integrity.begin()
        if isinstance(edit, Place):
            self._obey_place(edit)
        elif isinstance(edit, Lift):
            self._obey_lift(edit.edge)
        elif isinstance(edit, (Reflect, Slide)):
            if self._canonical:
                cuts_a_block(self.topology.embedding, edit)
                self._plane_work().emit(edit)
            else:
                self.flip(edit)
        self._integrity.end()

    def embed_planar_blocks(self) -> None:
        """Takes in the crossing edges of each block that is planar, with no needless flip."""
        topology = self.topology
        self._integrity.begin()
        is_due: dict[int, bool] = {}
        for edge in list(topology.crossing):
            if edge not in is_due:
                block = listing.block(topology.whole.real[edge])
                planar = is_planar([topology.ends(member) for member in block])
                is_due.update(dict.fromkeys(block, planar))
            if is_due[edge]:
                self._embed_gently(edge, self._way_of(topology.plane, edge))
        self._integrity.end()

    def finish(self) -> None:
        """Brings the embedding up to date. Only the canonical one lags behind the trees."""
        topology = self.topology
        if not topology.stale:
            return
        self._integrity.begin()
        blocks = blocks_around(topology.stale, topology)
        trees = [self._spqr_tree(PLANE, block[0]) for block in blocks if len(block) > 2]
        ends = {edge: topology.ends(edge) for block in blocks for edge in block}
        reembed(ends, self._ids, trees, blocks, topology.embedding, self._emit_to_embedding)
        topology.stale.clear()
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
        return not self.topology.crossing and self.fits(u, v)

    def fits(self, u: int, v: int) -> bool:
        self._integrity.begin()
        answer = u == v or self._fits(self._way(self.topology.plane, u, v))
        self._integrity.end()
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
        self._integrity.end()
        return crossed

    def is_planar(self) -> bool:
        return not self.topology.crossing

    def crossing_edges(self) -> list[int]:
        return list(self.topology.crossing)

    def is_embedded(self, edge: int) -> bool:
        return self.topology.embedding.is_embedded(edge)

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
        nodes = self._spqr_tree(WHOLE, edge) if edge in self.topology.whole.real else []
        self._integrity.end()
        return nodes

    def _spqr_tree(self, tag: int, edge: int) -> list[listing.StrictNode]:
        work = Work(self.topology, [], tag, avoids_flips=True)
        nodes = listing.spqr_tree(work, work.forest.real[edge])
        work.take_back()
        return nodes

    def _way(self, forest: Forest, u: int, v: int) -> Way | None:
        return find_way(forest.vertices[u], forest.vertices[v])

    def _way_of(self, forest: Forest, edge: int) -> Way | None:
        return find_way(forest.real[edge].u, forest.real[edge].v)

    def _fits(self, way: Way | None) -> bool:
        return way is None or answers.can_add(Work(self.topology, [], PLANE), way)

    def _plane_work(self) -> Work:
        tag = BOTH if self.topology.alike else PLANE
        return Work(self.topology, self.log, tag, avoids_flips=self._stable)

    def _diverge(self) -> None:
        if self.topology.alike:
            self._plane_work().emit(Diverge())

    def _insert_whole(self, edge: int) -> None:
        work = Work(self.topology, self.log, WHOLE)
        Insertion(work, work.forest.real[edge], -1, None).carry_out(self._way_of(work.forest, edge))

    def _embed(self, edge: int, way: Way | None) -> None:
        if self._stable:
            self._embed_gently(edge, way)
        else:
            work = self._plane_work()
            Insertion(work, work.forest.real[edge], -1, None).carry_out(way)

    def _embed_gently(self, edge: int, way: Way | None) -> None:
        """With no flip if its ends share a face."""
        wanted = -1
        if way is not None:
            source, target = self.topology.ends(edge)
            face = self.topology.embedding.faces.shared_face(source, target)
            if isinstance(face, Side):
                wanted = face.code
        work = self._plane_work()
        work.avoids_flips = True
        Insertion(work, work.forest.real[edge], wanted, None).carry_out(way)

    def _obey_place(self, place: Place) -> None:
        edge, plane = place.edge, self.topology.plane
        slot = plane.real[edge]
        for end, after in (slot.u, place.after_at_source), (slot.v, place.after_at_target):
            if after >= 0:
                self.topology.embedding.flag_after(end.serial, after)
            if slot.in_trees or (after < 0) != (end.anchor is None):
                raise ValueError(f"edge {edge} cannot be placed so")
        if not self._canonical:
            self.insert_across(edge, place.after_at_source, place.after_at_target)
            return
        self._plane_work().emit(place)
        if not self.topology.alike:
            self.insert_unembedded(edge)
        self._embed(edge, self._way_of(plane, edge))

    def _obey_lift(self, edge: int) -> None:
        if not self.is_embedded(edge):
            raise ValueError(f"edge {edge} is not in the embedding")
        if self._canonical:
            work = self._plane_work()
        else:
            self._diverge()
            work = Work(self.topology, self.log, PLANE, avoids_flips=True)
        delete(work, work.forest.real[edge])

    def _embed_if_it_fits(self, edge: int) -> bool:
        way = self._way_of(self.topology.plane, edge)
        fits = self._fits(way)
        if fits:
            self._embed(edge, way)
        return fits

    def _embed_crossing_edges(self, lifted: int) -> None:
        """Tries those near an edge that has just been lifted, and then any until one fails.

        That one proves the graph non-planar: with the embedded edges it is a subgraph.
        """
        crossing = self.topology.crossing
        if lifted >= 0:
            for edge in self._crossing_near(lifted):
                self._embed_if_it_fits(edge)
        while crossing and self._embed_if_it_fits(crossing[-1]):
            pass

    def _crossing_near(self, edge: int) -> list[int]:
        topology = self.topology
        vertices = list(topology.ends(edge))
        found: set[int] = set()
        at = 0
        while at < len(vertices):
            vertex = vertices[at]
            at += 1
            if topology.incidence.degree(vertex) < HUB_DEGREE:
                for other in topology.incidence.edges_at(vertex):
                    if other != edge and not topology.plane.real[other].in_trees:
                        found.add(other)
                    neighbour = topology.incidence.far_end(other, vertex)
                    if len(vertices) < _NEARBY and neighbour not in vertices:
                        vertices.append(neighbour)
        return sorted([other for other in found if topology.whole.real[other].in_trees])

    def _emit_to_embedding(self, event: Event) -> None:
        work = self._plane_work()
        if isinstance(event, Lift):
            flips.lift(work, event.edge)
        else:
            work.emit(event)
