"""What the README's before and after says is true, by plane geometry."""

import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest
import tidying
from folders import ROOT


@pytest.fixture(scope="module")
def panels():
    return tidying.story()


def test_each_caption_counts_the_crossings_that_show(panels):
    counts = [
        sum(one.crosses(other) for one, other in combinations(map(panel.line, panel.routes), 2))
        for panel in panels
    ]
    assert counts[0] > 3
    assert counts[1:] == [0, 0]
    for panel, count in zip(panels, counts, strict=True):
        assert panel.outcome().startswith(f"{count or 'No'} crossings")


def test_each_panel_shows_the_same_diagram_with_its_boxes_clear(panels):
    for panel in panels:
        assert panel.routes.keys() == panels[0].routes.keys()
        boxes = {vertex: panel.box(vertex) for vertex in tidying.POSITIONS}
        assert not any(one.intersects(other) for one, other in combinations(boxes.values(), 2))
        for ends in panel.routes:
            assert {v for v, box in boxes.items() if box.intersects(panel.line(ends))} <= set(ends)


def test_untangle_moves_the_few_marked_boxes_and_no_others(panels):
    before, after, _ = panels
    moved = {v for v, position in before.positions.items() if after.positions[v] != position}
    assert set(after.moved) == moved
    assert 1 <= len(moved) <= 3
    assert after.outcome().endswith(f"{len(moved)} of {len(before.positions)} boxes moved")


def test_the_stored_figure_says_what_the_script_says_today(tmp_path, monkeypatch):
    def words(path):
        return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]

    monkeypatch.setattr(sys, "argv", ["tidying.py", str(tmp_path / "out.svg")])
    tidying.main()
    written = words(tmp_path / "out.svg")
    assert written.count("Checkout") == 3
    assert written == words(ROOT / "docs" / "figures" / "tidying.svg")
