"""What the README's opening figure shows is true, by networkx and by plane geometry."""

import math
import runpy
import sys
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from folders import ROOT

SCRIPT = ROOT / "docs" / "figures" / "opening.py"


@pytest.fixture(scope="module")
def panels(tmp_path_factory):
    return runpy.run_path(str(SCRIPT))["story"](tmp_path_factory.mktemp("figure") / "doc.journal")


def is_planar(edges):
    return nx.is_planar(nx.Graph(map(tuple, edges)))


def cross(panel, one, other):
    def side(a, b, c):
        return ((b - a).conjugate() * (c - a)).imag

    a, b, c, d = (complex(*panel.positions[end]) for end in one + other)
    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def heading(panel, vertex, edge):
    (x, y), (far_x, far_y) = panel.positions[vertex], panel.positions[edge.replace(vertex, "")]
    return math.atan2(far_y - y, far_x - x)


def test_each_panel_draws_the_embedding_without_a_crossing(panels):
    for panel in panels:
        assert not any(cross(panel, *pair) for pair in combinations(panel.edges, 2))
        for vertex, rotation in panel.rotations.items():
            drawn = sorted((heading(panel, vertex, e), e) for e in panel.edges if vertex in e)
            clockwise = [edge for _, edge in drawn]
            start = clockwise.index(rotation[0])
            assert clockwise[start:] + clockwise[:start] == rotation


def test_the_first_edge_fits_once_the_marked_part_has_flipped(panels):
    asked, added, _, _ = panels
    assert asked.outcome.startswith("True")
    assert any(cross(asked, asked.wanted, edge) for edge in asked.edges)
    assert added.edges == [*asked.edges, asked.wanted]
    moved = {v for v in asked.positions if asked.positions[v] != added.positions[v]}
    assert set(added.flipped) == {edge for edge in asked.edges if moved & set(edge)}


def test_the_second_edge_is_refused_for_the_marked_edges(panels):
    _, added, refused, _ = panels
    assert refused.edges == added.edges
    assert set(refused.obstruction) < set(refused.edges)
    marked = {*refused.obstruction, refused.wanted}
    assert not is_planar(marked)
    assert all(is_planar(marked - {edge}) for edge in marked)


def test_undo_restores_the_first_panel(panels):
    first, _, _, undone = panels
    assert undone.edges == first.edges
    assert undone.rotations == first.rotations
    assert undone.positions == first.positions


def test_the_script_writes_the_figure_that_the_readme_shows(tmp_path, monkeypatch):
    def content(path):
        """All but the geometry."""
        elements = ElementTree.parse(path).iter()
        return [(e.tag, e.text, e.get("fill"), e.get("stroke")) for e in elements]

    monkeypatch.setattr(sys, "argv", [str(SCRIPT), str(tmp_path / "out.svg")])
    runpy.run_path(str(SCRIPT), run_name="__main__")
    assert content(tmp_path / "out.svg") == content(SCRIPT.with_suffix(".svg"))
    assert "](docs/figures/opening.svg)" in (ROOT / "README.md").read_text("utf-8")
