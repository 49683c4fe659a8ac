"""Calls whose cost once grew faster than their job, by counts at a size and at eight times it."""

import gc
import sys
from itertools import combinations, pairwise, product

import families
import pytest
from effort import count_all_faces_as_long, needs_interpreter, work_of

from replanar import Editor
from replanar.events.embedding import Lift
from replanar.sequences.levels import level_of

FLAT, NEAR_LINEAR = 2.5, 20


def built(edges, policy="bounded"):
    doc = Editor(policy)
    doc.add_edges(edges)
    return doc


def wheel(n):
    return [*families.ring(range(n)), *(("hub", v) for v in range(n))]


def prism(n):
    rims = range(n), range(n, 2 * n)
    return [*families.ring(rims[0]), *families.ring(rims[1]), *zip(*rims, strict=True)]


def removing_a_hub(n):
    doc = built([*prism(n), *(("hub", v) for v in range(n))])
    return lambda: doc.remove_vertex("hub")


def removing_a_group(n):
    doc = built(prism(n))
    doc.add_vertex("group")
    with doc.transaction():
        for v in range(2 * n):
            doc.set_vertex_attrs(v, {"parent": "group"})
    doc.declare_reference("parent")
    return lambda: doc.remove_vertex("group")


def subdividing_a_rim(n):
    doc = built(wheel(n))
    return lambda: doc.subdivide(n // 2)


def subdividing_a_long_cycle(n):
    doc = built(families.ring(range(n)), "stable")
    return lambda: [doc.subdivide(edge) for edge in (0, 1, n // 2)]


def joining_two_hubs(n):
    doc = built([(pole, m) for m in range(n) for pole in "st"], "stable")
    order = [doc.graph.endpoints(e)[1] for e in doc.embedding.rotation("s")]
    u, v = order[0], order[n // 2]
    doc.add_edges([(hub, f"{hub}-{leaf}") for leaf in range(n) for hub in (u, v)])
    return lambda: doc.add_edge(u, v)


def joining_leaves_in_a_far_face(n):
    doc = built([(pole, m) for m in range(n) for pole in "st"], "stable")
    face = doc.embedding.face("s", doc.embedding.rotation("s")[n // 2])
    for pole in "st":
        doc.add_edge(pole, doc.add_vertex(f"at {pole}"), face=face)

    def join():
        doc.add_edge("at s", "at t")
        assert not doc.history.last.flips

    return join


def deleting_the_oldest_leaf(n):
    doc = built([("hub", leaf) for leaf in range(n)])
    return lambda: [doc.remove_edge(edge) for edge in (0, 1, n - 1)]


def zigzag_fan(n):
    doc = built([*(("hub", v) for v in range(n)), *pairwise(range(n))])
    rings = {"hub": [*range(0, n, 2), *reversed(range(1, n, 2))]}
    for v in range(n):
        along = [edge for edge in (n + v - 1, n + v) if n <= edge < 2 * n - 1]
        rings[v] = [*(along[::-1] if v % 2 else along), v]
    doc.set_rotations(rings)
    return doc


def asking_in_a_zigzag_fan(n):
    doc = zigzag_fan(n)
    return lambda: doc.embedding.can_add(0, n - 1) and doc.embedding.crossings_for(0, n - 1)


def asking_along_loose_struts(n):
    """In each block, the two cut vertices share a face only after a flip."""
    edges, rings = [], {}
    for at in range(n):
        hub, row = f"hub {at}", [at, f"a{at}", f"b{at}", at + 1]
        spokes, path = range(len(edges), len(edges) + 4), range(len(edges) + 4, len(edges) + 7)
        edges += [*((hub, v) for v in row), *pairwise(row)]
        rings[hub] = [spokes[0], spokes[2], spokes[3], spokes[1]]
        rings[row[1]], rings[row[2]] = [path[1], path[0], spokes[1]], [*path[1:], spokes[2]]
        rings.setdefault(at, []).extend([path[0], spokes[0]])
        rings[at + 1] = [path[2], spokes[3]]
    doc = built(edges, "stable")
    doc.set_rotations(rings)
    assert doc.embedding.crossings_for(0, n, flips=False)
    return lambda: doc.embedding.can_add(0, n)


def deleting_beside_many_tangles(n):
    doc = built(combinations("abcdef", 2))
    doc.add_edges((f"{at}{u}", f"{at}{v}") for at in range(n) for u, v in combinations("abcde", 2))
    return lambda: doc.remove_edge(0)


def listing_after_churn(n):
    doc = built([(0, 1)])
    with doc.transaction():
        for _ in range(8 * n):
            doc.remove_edge(doc.add_edge(0, 0))
    return doc.graph.edges


@needs_interpreter
@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "most"),
    [
        (removing_a_hub, NEAR_LINEAR),
        (removing_a_group, NEAR_LINEAR),
        (subdividing_a_rim, FLAT),
        (subdividing_a_long_cycle, FLAT),
        (joining_two_hubs, FLAT),
        (joining_leaves_in_a_far_face, FLAT),
        (deleting_the_oldest_leaf, FLAT),
        (asking_in_a_zigzag_fan, FLAT),
        (asking_along_loose_struts, FLAT),
        (deleting_beside_many_tangles, FLAT),
        (listing_after_churn, FLAT),
    ],
)
def test_the_work_grows_no_faster_than_the_job(case, most, monkeypatch):
    count_all_faces_as_long(monkeypatch)
    assert work_of(case(8 * 32)) <= most * work_of(case(32))


def test_subdividing_a_rim_takes_a_few_events():
    doc = built(wheel(200))
    doc.subdivide(100)
    assert len(doc.history.last.events) <= 20


def test_a_strut_takes_few_flips_in_an_embedding_made_by_hand():
    """The zigzag fan gets a strut once the tails at both its ends outweigh it."""
    n = 60
    doc = zigzag_fan(n)
    tails, most = [doc.add_edge(end, doc.add_vertex(f"tail {end}")) for end in (0, n - 1)], 0
    links = 0
    for step in range(8 * n):
        doc.subdivide(tails[step < 3 * n])
        links += sum(event.kind == "link" for event in doc.history.last.events)
        most = max(most, len(doc.history.last.flips))
    assert links
    assert most <= 10
    doc.check()


def test_what_has_gone_leaves_no_memory_but_the_history():
    def blocks_after(rounds):
        with doc.transaction():
            for _ in range(rounds):
                doc.remove_vertex(doc.subdivide(doc.add_edge(0, 1)))
        doc.set_attrs({"rounds": rounds})  # the last commit is held whole
        gc.collect()
        return sys.getallocatedblocks()

    doc = built([(0, 1)])
    blocks_after(100)
    before = blocks_after(100)
    assert blocks_after(600) < before + 40


def test_a_component_that_becomes_planar_takes_its_edges_back_and_no_other():
    rim = [f"r{at}" for at in range(60)]
    doc = built([*families.ring(rim), *((rim[at], rim[at + 30]) for at in (0, 10, 20))])
    [chord], others = doc.embedding.crossing_edges(), doc.add_edges(combinations("abcde", 2))
    doc.remove_edge(5)  # far from the chord's ends
    assert doc.history.last.changes.redrawn_edges == (chord,)
    assert doc.embedding.crossing_edges() == others[-1:]


def test_an_old_state_with_a_needless_crossing_is_still_judged_rightly():
    """As the first release could leave it, beside a component that is not planar."""
    doc = built([*combinations("abcde", 2), *combinations("wxyz", 2)])
    doc._session.edit(None, lambda it: it.decide(it.engine.obey, Lift(12, -1, -1, 0)))
    assert doc.embedding.crossing_edges() == [9, 12]
    doc.remove_edge(0)
    assert doc.embedding.is_planar()
    doc.check()


def street_grid(side):
    """Each street has a bend, so every face is closed by an edge between two blocks."""
    for row, column in product(range(side), repeat=2):
        for other in (row - 1, column), (row, column - 1):
            if min(other) >= 0:
                yield from pairwise([str(other), f"{other}-{row, column}", str((row, column))])


def test_closing_a_chain_leaves_few_contracted_tree_edges():
    doc = Editor()
    for edge in street_grid(12):
        doc.add_edges([edge])
    links = doc._session.replayer.state.topology.plane.links.values()
    assert sum(link.solid and level_of(link) > 0 for link in links) < 12


def test_short_faces_spare_both_forests_the_search():
    doc = built([*street_grid(12), *combinations("abcde", 2)])
    (edge,) = doc.graph.edges_between("(5, 5)", "(5, 5)-(5, 6)")
    forests = doc._session.engine.forests
    doc.remove_edge(edge)
    assert forests.searched <= 16  # the edges at the street's two ends, in each forest
    doc.check()
