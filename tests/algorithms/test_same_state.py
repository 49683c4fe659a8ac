"""The same edits give the same state and answers, whatever was asked or reopened in between."""

import random
from itertools import combinations, pairwise

import pytest
from documents import state_of

from replanar import Editor


def from_a_checkpoint(path, edges, policy):
    with Editor.open(path, policy=policy, sync=False) as doc:
        for edge in edges:
            doc.add_edges([edge])
        doc.checkpoint()
    return Editor.open(path, sync=False)


@pytest.mark.parametrize("far_branch", "bcd")
def test_a_parallel_node_under_a_loose_strut_stops_no_edge(far_branch, tmp_path):
    """The tails make a chain, whose strut would need a slide unless their branches are adjacent."""
    edges = [edge for name in "abcd" for edge in pairwise([0, f"{name}1", f"{name}2", 1])]
    edges += [*pairwise(["a1", *range(100, 130)]), *pairwise([f"{far_branch}1", *range(200, 230)])]
    with from_a_checkpoint(tmp_path / "journal", edges, "stable") as doc:
        assert all(doc.embedding.can_add(u, v) for u, v in combinations(doc.graph.vertices(), 2))
        doc.check()


def test_a_rigid_node_that_falls_into_cycles_leaves_no_trace_of_its_order(tmp_path):
    edges = [(5, 8), (1, 2), (13, 1), (13, 12), (0, 1), (9, 11), (2, 4), (10, 11), (0, 1), (8, 9)]
    edges += [(4, 5), (0, 8), (2, 4), (10, 0), (10, 12)]
    plain = Editor()
    for edge in edges:
        plain.add_edges([edge])
    with from_a_checkpoint(tmp_path / "journal", edges, "bounded") as reopened:
        for edge in plain.graph.edges():
            plain.remove_edge(edge)
            reopened.remove_edge(edge)
            assert state_of(plain) == state_of(reopened)
            plain.undo()
            reopened.undo()


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["bounded", "stable"])
def test_the_same_edits_give_the_same_state_at_hubs(policy, tmp_path):
    rng, path = random.Random(policy), tmp_path / "journal"
    plain, busy = Editor(policy), Editor.open(path, policy=policy, sync=False)
    for doc in (plain, busy):
        doc.add_edges([(pole, v) for v in range(2, 21) for pole in (0, 1)])
    for step in range(30):
        vertices, edges = plain.graph.vertices(), plain.graph.edges()
        busy.embedding.flips_for(rng.randrange(2), rng.choice(vertices))
        busy.remove_edge(rng.choice(edges))
        busy.undo()
        if step % 6 == 5:
            busy.checkpoint()
            busy.close()
            busy = Editor.open(path, sync=False)
        name, *arguments = rng.choice(
            [
                ("add_edge", rng.randrange(2), rng.choice(vertices)),
                ("add_edge", *rng.sample(vertices, 2)),
                ("remove_edge", rng.choice(edges)),
                ("subdivide", rng.choice(edges)),
            ]
        )
        for doc in (plain, busy):
            getattr(doc, name)(*arguments)
        assert state_of(plain) == state_of(busy)
    busy.close()
