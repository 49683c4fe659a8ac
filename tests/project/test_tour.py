"""The tour that `make run` gives."""

import runpy
import sys

from folders import ROOT

from replanar import Editor
from replanar.algorithms import engine

TOUR = ROOT / "examples" / "tour.py"


def test_the_tour_can_be_taken_twice_and_leaves_a_journal_and_a_page(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [str(TOUR), str(tmp_path)])
    for _ in range(2):
        runpy.run_path(str(TOUR), run_name="__main__")
    output, page = capsys.readouterr().out, tmp_path / "borders.html"
    assert "Refused: the graph with an edge from 'Paraguay' to 'Chile'" in output
    assert "at Brazil and Argentina" in output.replace(
        "Argentina and Brazil", "Brazil and Argentina"
    )
    *_, ending = output.split(f"{page.resolve().as_uri()}\n")
    if engine.__file__.endswith(".py"):
        assert "make install" in ending
    else:
        assert not ending
    assert page.read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    with Editor.open(tmp_path / "borders.journal") as doc:
        assert (doc.graph.number_of_vertices(), doc.graph.number_of_edges()) == (13, 25)
        assert doc.redo()
        assert doc.history.last.flips
