"""Whole components at once, after a batch of edits that the embedding did not follow."""

from replanar.algorithms.canonical.definition.rotations import canonical_rotations
from replanar.algorithms.embedding import flips
from replanar.algorithms.embedding.replacing import edits_to
from replanar.algorithms.queries import listing
from replanar.algorithms.work import Work
from replanar.events.embedding import Lift
from replanar.events.trees import PLANE
from replanar.structure.state import State
from replanar.structure.topology import Topology


def redraw(state: State, work: Work) -> None:
    """Makes the stale components canonical. The edges that move are lifted and placed again."""
    topology = state.topology
    for edit in edits_to(topology, rotations_around(state, list(topology.stale))):
        if isinstance(edit, Lift):
            flips.lift(work, edit.edge)
        else:
            work.emit(edit)
    topology.stale.clear()


def is_canonical(state: State) -> bool:
    """Holds the embedding against its definition."""
    embedding = state.topology.embedding
    for vertex, rotation in rotations_around(state, state.graph.vertices.in_order()).items():
        for at, edge in enumerate(rotation):
            if embedding.next_edge(vertex, rotation[at - 1]) != edge:
                return False
    return True


def rotations_around(state: State, vertices: list[int]) -> dict[int, list[int]]:
    """The canonical ones, in the components of these vertices."""
    topology = state.topology
    blocks = _blocks_around(vertices, topology)
    trees: list[list[listing.StrictNode]] = []
    for block in blocks:
        if len(block) > 2:
            work = Work(topology, [], PLANE, avoids_flips=True)
            trees.append(listing.spqr_tree(work, topology.plane.real[block[0]]))
            work.take_back()
    ends = {edge: topology.ends(edge) for block in blocks for edge in block}
    return canonical_rotations(ends, state.graph, trees, blocks)


def _blocks_around(vertices: list[int], topology: Topology) -> list[list[int]]:
    """Those of the embedded subgraph."""
    blocks: list[list[int]] = []
    listed: set[int] = set()
    reached = set(vertices)
    waiting = list(vertices)
    while waiting:
        vertex = waiting.pop()
        for edge in topology.incidence.edges_at(vertex):
            neighbour = topology.incidence.far_end(edge, vertex)
            if not topology.plane.has_edge(edge):
                continue
            if edge not in listed:
                blocks.append(listing.block(topology.plane.real[edge]))
                listed.update(blocks[-1])
            if neighbour not in reached:
                reached.add(neighbour)
                waiting.append(neighbour)
    return sorted(blocks)
