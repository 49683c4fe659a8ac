"""The benchmarks' graphs and table, and our half of them. The peers are not installed here."""

import sys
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


# Two level edges, 0-1 and 2-3, with a wide gap between them.
RAILS = [(0, 1), (2, 3)], [(0, 0), (600, 0), (0, 200), (600, 200)]


@pytest.mark.parametrize(
    ("waypoints", "crossings"),
    [
        ([], 0),
        ([(300, -100)], 2),
        ([(300, 0)], 0),  # touches
        ([(200, 0), (400, 0)], 0),  # runs along and turns back
        ([(200, 0), (300, -50), (400, 0)], 2),  # crosses at its bends
        ([(200, 0), (300, 0), (350, -100), (400, 100)], 2),  # runs along and leaves across
    ],
)
def test_the_judge_counts_where_a_line_changes_sides(module, waypoints, crossings):
    verdict = module("tidy_judge").judge(*RAILS, [[], waypoints])
    assert verdict[:3] == (crossings, 0, 0)
    assert verdict.bends == len(waypoints) / 2


def test_the_judge_takes_a_port_for_no_bend_and_measures_area_in_boxes(module):
    verdict = module("tidy_judge").judge(*RAILS, [[(40, 10), (300, 10), (560, 10)], []])
    assert verdict == (0, 0, 0, pytest.approx(680 * 240 / (4 * 80 * 40)), 0)


def test_only_the_box_of_a_shared_end_hides_a_crossing(module):
    judge = module("tidy_judge").judge
    heap = judge([(0, 1), (2, 3)], [(0, 0), (600, 0), (20, -10), (20, 300)], [[], []])
    assert (heap.crossings, heap.through, heap.overlaps) == (1, 2, 1)
    fan = [(0, 1), (0, 2)], [(0, 0), (600, 0), (600, 200)]
    assert judge(*fan, [[], [(10, -10), (30, 10)]]).crossings == 0
    assert judge(*fan, [[], [(100, -10), (300, 10)]]).crossings == 1


def test_the_graphs_to_tidy_are_simple_and_connected(module):
    graphs = module("tidy_graphs")
    for family, (_, sizes) in graphs.FAMILIES.items():
        size, edges = graphs.generated(family, sizes[0])
        graph = nx.Graph(edges)
        assert sorted(graph) == list(range(size))
        assert graph.number_of_edges() == len(edges)
        assert nx.is_connected(graph)
        assert not nx.number_of_selfloops(graph)
        assert nx.is_planar(graph) == (family in ("Delaunay mesh", "grid", "random tree"))


def test_a_slow_peer_is_spared_the_larger_graphs(module, monkeypatch):
    def slow(size, edges, limit):
        raise TimeoutError

    tidy = module("tidy")
    monkeypatch.setitem(tidy.LAYOUTS, "dot", slow)
    first, second = tidy.rows("path", [(2, [(0, 1)]), (3, [(0, 1), (1, 2)])], ["dot"], 7)
    assert first.endswith("| over 7 s |")
    assert second.endswith("| not tried |")


@pytest.mark.slow
def test_the_table_of_layouts_has_tidy_and_names_a_missing_peer(
    module, monkeypatch, capsys, tmp_path
):
    file = tmp_path / "loops.csv"
    file.write_text("source,target\na,b\nb,a\nb,b\nb,c\n")
    options = ["--quick", "--largest", "6", "--layouts", "tidy", "dot"]
    monkeypatch.setattr(sys, "argv", ["tidy.py", str(file), *options])
    monkeypatch.setattr("shutil.which", lambda program: None)
    module("tidy").main()
    printed = capsys.readouterr().out
    assert "not installed: dot." in printed
    assert "| complete, 6 vertices, 15 edges | tidy | 3 | 0 | 0 |" in printed
    assert "| loops, 3 vertices, 2 edges | tidy | 0 | 0 | 0 |" in printed
