"""The trees and the embedding of a document, and the one way to change them."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, Final

from replanar.events import codes, trees
from replanar.events.base import Event
from replanar.events.codes import NOWHERE
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.trees import BOTH, PLANE, WHOLE
from replanar.structure.apply import paths, pieces, skeletons
from replanar.structure.apply.skeletons import require
from replanar.structure.embedding.embedding import Embedding
from replanar.structure.embedding.faces import Faces
from replanar.structure.graph.graph import ranks
from replanar.structure.graph.incidence import Incidence
from replanar.structure.integrity import Integrity
from replanar.structure.invariants import check_embedding, check_forest
from replanar.structure.snapshot import (
    Numbering,
    dump_embedding,
    dump_forest,
    load_embedding,
    load_forest,
)
from replanar.structure.trees.anatomy import Slot
from replanar.structure.trees.forest import Forest, is_held

_Change = Callable[[Forest, Any], None]

_OF_EITHER_FOREST: Final[dict[type[Event], _Change]] = {
    trees.Split: skeletons.split,
    trees.Merge: skeletons.merge,
    trees.Move: skeletons.move,
    trees.Retype: skeletons.retype,
    trees.Solidify: paths.solidify,
    trees.Dash: paths.dash,
    trees.Contract: paths.contract,
    trees.Expand: paths.expand,
    trees.Reverse: paths.reverse,
    trees.Fuse: paths.fuse,
    trees.Unfuse: paths.unfuse,
    trees.Link: pieces.link,
    trees.Cut: pieces.cut,
    trees.Meld: pieces.meld,
    trees.Sever: pieces.sever,
    trees.Anchor: pieces.anchor,
    trees.Hang: pieces.hang,
    trees.Witness: pieces.witness,
    trees.Unwitness: pieces.unwitness,
}
_OF_FACES: Final[dict[type[Event], _Change]] = {
    trees.Draw: skeletons.draw,
    trees.Erase: skeletons.erase,
    trees.Toggle: skeletons.toggle,
    trees.Seam: skeletons.seam,
    trees.Unseam: skeletons.unseam,
}


class Topology:
    """`whole` covers every edge. `plane` covers a planar subgraph, which `embedding` embeds."""

    def __init__(self, policy: str) -> None:
        self.policy = policy
        self.loops: dict[int, int] = {}  # edge -> vertex
        self.incidence = Incidence()  # without the loops
        self.whole = Forest(None)
        self.faces = Faces(self.incidence, with_hubs=True)
        self.plane = Forest(self.faces)
        self.embedding = Embedding(self.incidence, with_hubs=policy == "stable")
        self.alike = policy != "stable"  # whether every event so far went to both forests
        self.crossing: list[int] = []  # the edges in `whole` but not in `plane`, sorted
        self.stale: set[int] = set()  # vertices whose canonical rotations may lag; not state
        self.integrity = Integrity()

    def __del__(self) -> None:
        self.release()

    def add_vertex(self, vertex: int) -> None:
        self.incidence.add_vertex(vertex)
        self.whole.add_vertex(vertex)
        self.plane.add_vertex(vertex)

    def remove_vertex(self, vertex: int) -> None:
        require(not self.incidence.degree(vertex), "the vertex still has edges")
        self.stale.discard(vertex)
        self.embedding.faces.drop_vertex(vertex)
        self.whole.remove_vertex(vertex)
        self.plane.remove_vertex(vertex)

    def vertices(self) -> list[int]:
        return self.whole.vertices.serials()

    def edges(self) -> list[int]:
        return sorted(self.whole.real.serials() + list(self.loops))

    def ends(self, edge: int) -> tuple[int, int]:
        slot = self.whole.real.get(edge)
        if slot is None:
            return self.loops[edge], self.loops[edge]
        return slot.u.serial, slot.v.serial

    def add_edge(self, edge: int, source: int, target: int) -> None:
        if source == target:
            self.loops[edge] = source
        else:
            self.incidence.add_edge(edge, source, target)
            for forest in (self.whole, self.plane):
                u, v = forest.vertices[source], forest.vertices[target]
                forest.real[edge] = Slot(codes.real_slot(edge), u, v)
            for vertex in (source, target):
                self.faces.notice(vertex)
                self.embedding.faces.notice(vertex)

    def remove_edge(self, edge: int) -> None:
        source, target = self.ends(edge)
        if source == target:
            del self.loops[edge]
        else:
            for forest in (self.whole, self.plane):
                slot = forest.real[edge]
                require(not slot.in_trees and not is_held(slot), "the edge is still in the trees")
            require(not self.embedding.is_embedded(edge), "the edge is still in the embedding")
            self.incidence.remove_edge(edge)
            self.whole.real.remove(edge)
            self.plane.real.remove(edge)

    def apply(self, event: Any) -> None:
        self.integrity.begin()
        kind = type(event)
        change = _OF_EITHER_FOREST.get(kind)
        if change is not None:
            forest: int = event.forest
            if forest != PLANE:
                change(self.whole, event)
            if forest != WHOLE:
                change(self.plane, event)
            if kind is trees.Move and not codes.is_virtual(event.slot):
                edge = codes.edge_of_slot(event.slot)
                if self.policy == "canonical" and NOWHERE in (event.origin, event.to):
                    self.stale.update(self.ends(edge))
                if forest != BOTH:
                    self._note_crossing(edge)
        elif kind in _OF_FACES:
            _OF_FACES[kind](self.plane, event)
        elif kind is trees.Diverge or kind is trees.Converge:
            self.alike = kind is trees.Converge
        else:
            self._change_embedding(event)
        self.integrity.end()

    def describe(self) -> list[Any]:
        """The state, whatever the serials and the shapes of the balanced trees."""
        return self._written(
            Numbering(ranks(self.vertices()), ranks(self.edges()), for_digest=True)
        )

    def dump(self, *, dense: bool) -> list[Any]:
        if dense:
            return self._written(Numbering(ranks(self.vertices()), ranks(self.edges())))
        return self._written(Numbering())

    def load(self, value: Any) -> None:
        """Fills a topology that has its vertices and edges, but no trees."""
        _, whole, plane, embedding = value
        self.alike = whole is None
        load_forest(self.whole, plane if whole is None else whole)
        load_forest(self.plane, plane)
        load_embedding(self.embedding, self.plane, embedding)
        self.crossing = self._find_crossing()

    def check(self) -> None:
        self.integrity.begin()
        try:
            self._check()
        except AssertionError:
            self.integrity.end()  # or healing would hide the fault from the next look
            raise
        self.integrity.end()

    def release(self) -> None:
        """Frees the trees, which the collector cannot see."""
        self.whole.release()
        self.plane.release()
        self.embedding.release()

    def _check(self) -> None:
        check_forest(self.whole, None, good=True)
        following = None if self.policy == "canonical" else self.embedding
        check_forest(self.plane, following, good=self.alike)
        check_embedding(self.embedding, self.plane)
        if not all(slot.in_trees for slot in self.whole.real.values()):
            raise AssertionError("an edge is missing from the trees")
        if self.crossing != self._find_crossing():
            raise AssertionError("the list of crossing edges is out of date")
        self.incidence.check(self.whole.real.serials())
        numbering = Numbering()
        if (
            self.alike
            and dump_forest(self.whole, numbering)[:4] != dump_forest(self.plane, numbering)[:4]
        ):
            raise AssertionError("the two forests differ")

    def _written(self, numbering: Numbering) -> list[Any]:
        self.integrity.begin()
        written = [
            self.policy,
            None if self.alike else dump_forest(self.whole, numbering),
            dump_forest(self.plane, numbering),
            dump_embedding(self.embedding, numbering),
        ]
        self.integrity.end()
        return written

    def _change_embedding(self, event: Event) -> None:
        if self.policy == "canonical":  # a rollback can take this back and keep its cause
            if isinstance(event, (Place, Lift)):
                self.stale.update(self.ends(event.edge))
            elif isinstance(event, (Reflect, Slide)):
                self.stale.add(event.u)
        if isinstance(event, Place):
            source, target = self.ends(event.edge)
            self.embedding.place(event, source, target)
        elif isinstance(event, Lift):
            self.embedding.lift(event)
        elif isinstance(event, Reflect):
            self.embedding.reflect(event)
        elif isinstance(event, Slide):
            self.embedding.slide(event)
        elif isinstance(event, trees.Respan):
            self.embedding.respan(event.leaving, event.entering)
        else:
            raise ValueError(f"{type(event).__name__} is no change of the trees")

    def _is_crossing(self, edge: int) -> bool:
        return self.whole.real[edge].in_trees and not self.plane.real[edge].in_trees

    def _find_crossing(self) -> list[int]:
        return [edge for edge in self.whole.real.serials() if self._is_crossing(edge)]

    def _note_crossing(self, edge: int) -> None:
        at = bisect_left(self.crossing, edge)
        listed = at < len(self.crossing) and self.crossing[at] == edge
        if self._is_crossing(edge) and not listed:
            self.crossing.insert(at, edge)
        elif listed and not self._is_crossing(edge):
            del self.crossing[at]
