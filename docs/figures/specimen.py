"""The graph of docs/primer.md, and what the engine holds for it."""

from dataclasses import dataclass, field

from ink import Point

from replanar import Editor
from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.structure.state import State
from replanar.structure.trees import navigation
from replanar.structure.trees.anatomy import Node, Segment, Slot, TreeEdge

EDGES = ["BD", "AE", "FG", "AD", "CD", "GH", "EF", "BC", "AF", "BH", "AC", "EG", "AB"]
NEW_EDGE = "DF"
# E and F are each other's mirror image in the line from A to G.
POSITIONS: dict[str, Point] = {
    "A": (0, 0),
    "B": (-120, 150),
    "C": (-48, 100),
    "D": (-22, 140),
    "E": (33, 97),
    "F": (87, 53),
    "G": (120, 150),
    "H": (0, 190),
}
_LETTERS = {SERIES: "S", PARALLEL: "P", RIGID: "R"}


def document(edges: list[str] = EDGES) -> Editor:
    doc = Editor()
    doc.add_edges((u, v) for u, v in edges)
    return doc


def state_of(doc: Editor) -> State:
    """Private, as the figures are about the inside."""
    return doc._session.replayer.state


def ends_of(state: State, slot: Slot) -> str:
    return "".join(sorted(str(state.graph.vertex_id(end.serial)) for end in (slot.u, slot.v)))


@dataclass
class Subtree:
    """A node or a constituent of the engine's SPQR tree, with all below it."""

    letter: str
    vertices: str
    weight: int
    link: int | None = None  # the serial of the tree edge above
    style: str = "dashed"  # of that edge: or solid, or contracted
    children: list["Subtree"] = field(default_factory=list)


def engine_tree(state: State) -> Subtree:
    """For a biconnected graph."""
    return _subtree(state, navigation.piece_of(state.topology.plane.real[0]))


def _subtree(state: State, path: Segment) -> Subtree:
    below: list[Subtree] = []
    for item in reversed(avl.items(path)):
        if isinstance(item, TreeEdge):
            below[0].link, below[0].style = item.serial, "contracted" if item.level else "solid"
        elif isinstance(item, Node):
            slots = navigation.slots_of(item)
            vertices = "".join(sorted({end for slot in slots for end in ends_of(state, slot)}))
            weight = item.weight + sum(child.weight for child in below)
            for slot in slots:
                if (child := navigation.dashed_child(slot)) is not None:
                    below.append(_subtree(state, child))
                    below[-1].link = navigation.link_of(slot).serial
            below = [Subtree(_LETTERS[item.kind], vertices, weight, children=below)]
    return below[0]


def stages() -> list[Subtree]:
    """The tree before the insertion, before and after its contraction, and at the end."""
    doc, follower = document(), state_of(document())
    doc.add_edge(*NEW_EDGE)
    trees = [engine_tree(follower)]
    for event in doc.history.last.events:
        if event.kind == "contract":
            trees.append(engine_tree(follower))
        follower.apply(event)
        if event.kind == "place":
            trees.append(engine_tree(follower))
    return [*trees, engine_tree(follower)]
