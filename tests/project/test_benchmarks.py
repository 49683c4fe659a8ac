"""The benchmarks' graphs and verdicts, and our half of them. The peers are not installed here."""

from importlib import import_module

import networkx as nx
import pytest
from folders import ROOT


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module


def test_a_verdict_follows_the_target(module):
    table = module("table")
    assert [table.faster("", 1.0, "", theirs, 5).met for theirs in (4.9, 5.0)] == [False, True]
    assert [table.within("", ours, "", 1.0, 2).met for ours in (2.0, 2.1)] == [True, False]
    assert [table.bytes_within("", ours, 400).met for ours in (400, 401)] == [True, False]
    row = str(table.faster("work", 2e-3, "peer", 1e-3, 5)).replace(table.TIMES, "x")
    assert row == "| work | 2 ms | peer, 1 ms | 2x slower | 5x faster | **no** |"


def test_the_hard_families_are_planar_and_can_be_measured(module):
    graphs, ours = module("graphs"), module("ours")
    for family in graphs.HARD_FAMILIES:
        workload = graphs.hard(family, 48, seed=0, probes=2)
        graph = nx.Graph(workload.edges)
        assert sorted(graph) == list(range(workload.size))
        assert nx.is_planar(graph)
        assert nx.is_biconnected(graph) == (family != "path")
        assert not graph.has_edge(*workload.probes[0])
        assert ours.worst_insertion(workload) > 0


def test_the_filtered_graph_is_a_triangulation(module):
    workload = module("graphs").Workload(8, [], list(nx.complete_graph(8).edges))
    _, kept = module("ours").filtered_graph(workload)
    assert len(kept) == 18
    assert nx.is_planar(nx.Graph(kept))
