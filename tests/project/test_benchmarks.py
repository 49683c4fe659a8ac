"""The benchmarks' graphs and table, and our half of them. The peers are not installed here."""

from importlib import import_module

import networkx as nx
import pytest
from folders import ROOT


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module


def test_a_row_holds_the_figures_and_their_ratio(module):
    table = module("table")
    rows = [
        table.speedup("work", 2e-6, "peer", 3.0),
        table.speedup("work", 2e-3, "peer", 1e-3),
        table.relative("work", 1e-3, "peer", 4e-3),
        table.space("work", 1890.2),
    ]
    assert [str(row).replace(table.TIMES, "x") for row in rows] == [
        "| work | 2 \N{MICRO SIGN}s | peer, 3 s | 1,500,000x faster |",
        "| work | 2 ms | peer, 1 ms | 2x slower |",
        "| work | 1 ms | peer, 4 ms | 0.25x its time |",
        "| work | 1,890 bytes |  |  |",
    ]


def test_the_page_has_the_columns_that_are_printed(module):
    page = (ROOT / "docs" / "performance.md").read_text("utf-8")
    assert f"\n{module('table').HEADER}\n" in page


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
