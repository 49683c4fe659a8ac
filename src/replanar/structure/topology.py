"""The trees and the embedding of a document, and the one way to change them."""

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
from replanar.structure.embedding.piece_faces import PieceFaces
from replanar.structure.embedding.rotations import Rotations
from replanar.structure.graph.graph import Graph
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
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.summaries import Summaries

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
    """`whole` covers every edge. `plane` covers a planar subgraph, which `embedding` embeds.

    It must be told of each vertex and edge that `incidence` gains or loses. Loops are in no tree.
    """

    def __init__(self, policy: str, incidence: Incidence) -> None:
        self.policy = policy
        self.incidence = incidence
        self.whole = Forest(None)
        self.faces = PieceFaces(incidence)
        self.plane = Forest(self.faces)
        self.embedding = Embedding(incidence)
        self.alike = policy != "stable"  # whether every event so far went to both forests
        self.is_canonical = policy == "canonical"
        self.stale: set[int] = set()  # vertices whose canonical rotations may lag; not state
        self.edits_in_a_row = 0  # that kept it canonical since it was last read or committed
        self.integrity = Integrity()

    def index_ids(self, graph: Graph) -> None:
        """Starts the indexes that the canonical policy needs, while there is no edge in a tree."""
        if self.is_canonical:
            self.plane.summaries = Summaries(graph)
            self.embedding.rotations = Rotations(graph)

    def rest(self) -> None:
        """After events that are known to leave the embedding canonical, as every commit does."""
        if self.is_canonical:
            self.stale.clear()
            self.edits_in_a_row = 0
            self.integrity.begin()
            self.plane.catch_up()
            self.integrity.end()

    def __del__(self) -> None:
        self.release()

    def add_vertex(self, vertex: int) -> None:
        self.whole.add_vertex(vertex)
        self.plane.add_vertex(vertex)

    def remove_vertex(self, vertex: int) -> None:
        self.stale.discard(vertex)
        self.whole.remove_vertex(vertex)
        self.plane.remove_vertex(vertex)

    def ends(self, edge: int) -> tuple[int, int]:
        return self.incidence.ends(edge)

    def add_edge(self, edge: int) -> None:
        source, target = self.incidence.ends(edge)
        if source != target:
            self.whole.add_edge(edge, source, target)
            self.plane.add_edge(edge, source, target)
        self.faces.notice(source)
        self.faces.notice(target)

    def remove_edge(self, edge: int) -> None:
        require(not self.embedding.is_embedded(edge), "the edge is still in the embedding")
        self.whole.remove_edge(edge)
        self.plane.remove_edge(edge)

    def apply(self, event: Event) -> None:
        self.integrity.begin()
        if isinstance(event, trees.ForestEvent):
            change, forest = _OF_EITHER_FOREST[type(event)], event.forest
            if forest != PLANE:
                change(self.whole, event)
            if forest != WHOLE:
                change(self.plane, event)
            if isinstance(event, trees.Move) and not codes.is_virtual(event.slot):
                self._note_move(event)
        elif isinstance(event, (Place, Lift, Reflect, Slide, trees.Respan)):
            self._change_embedding(event)
        elif isinstance(event, (trees.Diverge, trees.Converge)):
            self.alike = isinstance(event, trees.Converge)
        else:
            _OF_FACES[type(event)](self.plane, event)
        self.integrity.end()

    def dump(self, numbering: Numbering) -> list[Any]:
        self.integrity.begin()
        written = [
            self.policy,
            None if self.alike else dump_forest(self.whole, numbering),
            dump_forest(self.plane, numbering),
            dump_embedding(self.embedding, numbering),
        ]
        self.integrity.end()
        return written

    def load(self, value: Any) -> None:
        """Fills a topology that has its vertices and edges, but no trees."""
        _, whole, plane, embedding = value
        self.alike = whole is None
        load_forest(self.whole, plane if whole is None else whole)
        load_forest(self.plane, plane)
        load_embedding(self.embedding, self.plane, embedding)
        self.embedding.index_rotations()
        if self.plane.summaries is not None:
            for path in self.plane.paths():
                self.plane.summaries.of(path)
        for edge in self._find_crossing():
            self.whole.set_crossing(self.whole.real[edge], crosses=True)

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
        if self.plane.summaries is not None:
            self.plane.summaries.check(self.plane.paths())
        check_forest(self.whole, None, good=True)
        following = None if self.is_canonical else self.embedding
        check_forest(self.plane, following, good=self.alike)
        check_embedding(self.embedding, self.plane)
        if not all(slot.in_trees for slot in self.whole.real.values()):
            raise AssertionError("an edge is missing from the trees")
        if self.whole.crossing.serials() != self._find_crossing():
            raise AssertionError("the list of crossing edges is out of date")
        numbering = Numbering()
        if (
            self.alike
            and dump_forest(self.whole, numbering)[:4] != dump_forest(self.plane, numbering)[:4]
        ):
            raise AssertionError("the two forests differ")

    def _change_embedding(self, event: Place | Lift | Reflect | Slide | trees.Respan) -> None:
        if self.is_canonical:  # a rollback can take this back and keep its cause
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
        else:
            self.embedding.respan(event.leaving, event.entering)

    def _note_move(self, event: trees.Move) -> None:
        edge = codes.edge_of_slot(event.slot)
        if self.is_canonical and event.forest != WHOLE and NOWHERE in (event.origin, event.to):
            self.stale.update(self.ends(edge))
        if event.forest != BOTH:
            self.whole.set_crossing(self.whole.real[edge], crosses=self._is_crossing(edge))

    def _is_crossing(self, edge: int) -> bool:
        return self.whole.real[edge].in_trees and not self.plane.real[edge].in_trees

    def _find_crossing(self) -> list[int]:
        return [edge for edge in self.whole.real.serials() if self._is_crossing(edge)]
