"""Many edges at once, in time near-linear in their components."""

from replanar.algorithms.building.construction import Construction, place
from replanar.algorithms.building.demolition import demolish
from replanar.algorithms.building.outline import Outline
from replanar.algorithms.building.selection import select
from replanar.algorithms.embedding import flips
from replanar.algorithms.static.planarity import embed
from replanar.algorithms.steering import returning
from replanar.algorithms.steering.forests import Forests
from replanar.algorithms.steering.keeping_up import pay_for_redrawing
from replanar.algorithms.work import Work
from replanar.structure.graph.graph import ranks
from replanar.structure.topology import Topology
from replanar.structure.trees.navigation import root_piece

# Neither is Final, so that tests can lower them.
FEWEST = 64  # edges that are ever handled together
SEARCH_PER_EDGE = 16  # takes a fraction of the time of building anew


def build_new(forests: Forests, edges: list[int]) -> list[int]:
    """Builds what it can of these registered edges, and returns the others."""
    topology = forests.topology
    edges = _missing(topology, edges)
    if len(edges) < FEWEST:
        return edges
    if topology.is_canonical:
        ends = [end for edge in edges for end in topology.ends(edge)]
        if not pay_for_redrawing(len(edges), weight_around(topology, ends)):
            return edges
        topology.edits_in_a_row += len(edges)
    outline = select(topology, edges)
    work = forests.plane_work()
    if work.embedding is not None:
        place(work, outline)
    Construction(work, outline, bytes(len(outline.edges))).carry_out()
    if not topology.alike:
        _build_whole(forests, outline)
    return [] if len(outline.edges) == len(edges) else _missing(topology, edges)


def _missing(topology: Topology, edges: list[int]) -> list[int]:
    slots = [topology.whole.real.get(edge) for edge in edges]
    return [slot.edge() for slot in slots if slot is not None and not slot.in_trees]


def delete_all(forests: Forests, edges: list[int]) -> None:
    """From the last to the first.

    Each can take a search of its whole block. So once the searches have cost as much as the
    components are large, the rest go together.
    """
    topology = forests.topology
    edges = [edge for edge in edges if edge in topology.whole.real]
    ends = list(dict.fromkeys([end for edge in edges for end in topology.ends(edge)]))
    troubled = [vertex for vertex in ends if returning.has_crossing(topology, vertex)]
    limit = search_limit(forests, weight_around(topology, ends))
    while edges and forests.searched <= limit:
        forests.delete(edges.pop())
    if edges:
        _delete_together(forests, edges)
    if troubled:
        for vertex in troubled:
            returning.try_near(forests, [vertex])
        returning.settle(forests, troubled)


def _delete_together(forests: Forests, doomed: list[int]) -> None:
    topology, gone = forests.topology, set(doomed)
    edges = edges_around(topology, [topology.ends(edge)[0] for edge in doomed])
    kept = [edge for edge in edges if edge not in gone]
    embedded = [edge for edge in kept if topology.plane.real[edge].in_trees]
    take_down(forests, edges)
    work = forests.plane_work()
    for edge in doomed:
        flips.lift(work, edge)
    _put_up(forests, work, embedded, kept)


def weight_around(topology: Topology, vertices: list[int]) -> int:
    """How many edges their components have in the trees."""
    anchors = [topology.whole.vertices[vertex].anchor for vertex in vertices]
    roots = {root_piece(anchor) for anchor in anchors if anchor is not None}
    return sum([int(root.total) for root in roots])


def edges_around(topology: Topology, vertices: list[int]) -> list[int]:
    """Those edges."""
    return [e for e in topology.incidence.reached_from(vertices) if topology.whole.has_edge(e)]


def search_limit(forests: Forests, size: int) -> int:
    """The value of `forests.searched` beyond which so many edges are better built anew."""
    return forests.searched + SEARCH_PER_EDGE * (size + 4 * FEWEST)


def take_down(forests: Forests, edges: list[int]) -> None:
    """Takes whole components out of the trees, but not out of the embedding."""
    topology = forests.topology
    if not topology.alike:
        demolish(forests.whole_work(), _outline(topology, edges))
    embedded = [edge for edge in edges if topology.plane.real[edge].in_trees]
    demolish(forests.plane_work(), _outline(topology, embedded))


def put_up_as_embedded(forests: Forests, edges: list[int]) -> None:
    """The reverse, with no flip. Those that the embedding lacks become crossing edges."""
    embedded = [edge for edge in edges if forests.topology.embedding.is_embedded(edge)]
    work = forests.still_work()
    _put_up(forests, forests.plane_work() if work.embedding is None else work, embedded, edges)


def _put_up(forests: Forests, work: Work, embedded: list[int], edges: list[int]) -> None:
    topology, embedding = forests.topology, work.embedding
    ends = [topology.ends(edge) for edge in embedded]
    if embedding is None:  # the canonical one lags, and the faces need not follow it
        rotations, mirrored = embed(ends) or {}, bytes(len(embedded))
    else:
        index = ranks(embedded)
        vertices = dict.fromkeys([end for pair in ends for end in pair])
        rotations = {v: [index[edge] for edge in embedding.rotation(v)] for v in vertices}
        mirrored = bytes([embedding.mirrored(edge) for edge in embedded])
    Construction(work, Outline(embedded, ends, rotations), mirrored).carry_out()
    if not topology.alike:
        _build_whole(forests, _outline(topology, edges))


def _build_whole(forests: Forests, outline: Outline) -> None:
    Construction(forests.whole_work(), outline, b"").carry_out()


def _outline(topology: Topology, edges: list[int]) -> Outline:
    return Outline(edges, [topology.ends(edge) for edge in edges], {})
