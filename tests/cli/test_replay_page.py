"""What the page holds. How it behaves in a browser is tested in browser/."""

import base64
import json
import random
import re
import zlib

import networkx as nx
import pytest
from click.testing import CliRunner

from replanar import Editor
from replanar.cli import main
from replanar.cli.page import scenes
from replanar.cli.page.flipped import flipped_parts


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "plant.journal"


def replay(journal, *options, out="page.html"):
    arguments = ["replay", str(journal), "--html", str(journal.parent / out), *options]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def page(journal, *options):
    """The page's data, unpacked."""
    result = replay(journal, *options)
    assert result.exit_code == 0, result.output
    text = (journal.parent / "page.html").read_text("utf-8")
    data = json.loads(re.search('application/json">(.*?)</script>', text)[1])
    for key in "chunks", "frames":
        data[key] = [json.loads(zlib.decompress(base64.b64decode(item))) for item in data[key]]
    return data | {"entries": [entry for chunk in data["chunks"] for entry in chunk]}


def marked(frame, kind):
    return [(mark["vertices"], mark["edges"]) for mark in frame["marks"] if mark["kind"] == kind]


def test_every_commit_is_listed_and_drawn(journal):
    with Editor.open(journal, sync=False) as doc:
        doc.add_edges(map(tuple, ["ab", "bc"]))
        doc.add_edge("c", "a")
        doc.remove_edge(1)
        doc.undo()
        events = [event.kind for event in doc.history.last.events]
    data = page(journal)
    assert [entry["kind"] for entry in data["entries"]] == ["start", "edit", "edit", "edit", "undo"]
    assert [line.split()[0] for line in data["entries"][4]["events"]] == events
    frames = data["frames"]
    assert [frame["embedded"].count('class="edge"') for frame in frames] == [0, 2, 3, 2, 3]
    assert frames[4]["embedded"] == frames[2]["embedded"]
    assert marked(frames[2], "added") == [([], [2])]
    assert marked(frames[3], "removed") == [([1, 2], [])]
    assert ["Cycle on" in frame["spqr"] for frame in frames] == [False, False, True, False, True]


def smaller_side(doc, flip):
    part = set(doc.embedding.moved_edges(flip))
    ends = {edge: doc.graph.endpoints(edge)[0] for edge in doc.graph.edges()}
    component = {e for e, end in ends.items() if doc.connectivity.connected(end, flip.vertices[0])}
    rest = component - part - set(doc.embedding.crossing_edges())
    return part if flip.kind == "reflect" else min(part, rest, key=len)


@pytest.mark.parametrize("seed", range(12))
def test_flipped_parts_are_those_that_moved_at_the_time(seed):
    rng = random.Random(seed)
    doc = Editor("stable")
    doc.add_edges(rng.sample(range(12), 2) for _ in range(14))
    edge_ids = {e.serial: e.id for e in doc.history.last.events if e.kind == "add_edge"}
    vertices, expected = doc.graph.vertices(), []
    with doc.transaction():
        while len(expected) < 8:
            if flips := doc.embedding.flips_at(*rng.sample(vertices, rng.randint(1, 2))):
                expected.append(smaller_side(doc, flip := rng.choice(flips)))
                doc.flip(flip)
                if len(expected) % 3 == 0:
                    doc.remove_edge(flip.runs[0].first)
                elif len(expected) % 3 == 1:
                    doc.add_edge(flip.runs[0].vertex, doc.add_vertex(f"leaf {len(expected)}"))
    edge_ids |= {e.serial: e.id for e in doc.history.last.events if e.kind == "add_edge"}
    assert flipped_parts(doc, doc.history.last, doc.graph.vertices(), edge_ids) == expected
    doc.undo()
    assert flipped_parts(doc, doc.history.last, vertices, edge_ids) == expected[::-1]


def test_a_long_journal_lists_all_and_draws_the_latest_and_a_sample_with_flips(journal):
    with Editor.open(journal, policy="stable", sync=False) as doc:
        doc.add_edges(map(tuple, ["ab", "ac", "ad"]))
        for step in range(2, 451):
            if step == 17:
                doc.flip(doc.embedding.flips_at("a")[0])
            else:
                doc.set_vertex_attrs("a", {"step": step})
    data = page(journal, "--drawings", "6")
    assert [entry["revision"] for entry in data["entries"]] == list(range(451))
    assert data["drawn"] == [17, 297, 447, 448, 449, 450]
    data = page(journal, "--from", "17", "--to", "18")
    assert (data["skipped"], data["drawn"], data["withFlips"]) == (16, [0, 1, 2], [1])
    assert [len(frame["flips"]) for frame in data["frames"]] == [0, 1, 0]
    assert page(journal, "--drawings", "1")["drawn"] == [450]
    assert replay(journal, "--from", "451").exit_code == 2


def test_a_large_graph_is_drawn_near_the_change(journal, monkeypatch):
    monkeypatch.setattr(scenes, "WHOLE", 12)
    monkeypatch.setattr(scenes, "WINDOW", 8)
    with Editor.open(journal, sync=False) as doc:
        doc.add_edges(nx.cycle_graph(40).edges)
        doc.add_edge(20, 22)
    bulk, local = page(journal)["frames"][1:]
    assert bulk["embedded"].count('class="vertex"') == 40
    shown = re.findall(r'class="vertex".*?<title>(\d+)<', local["embedded"])
    assert len(shown) == 8
    assert {"19", "20", "21", "22", "23"} <= set(shown)
    assert local["caption"] == "40 vertices, 41 edges, planar. Showing 8 vertices near the change"
    assert len(marked(local, "cut-off")[0][0]) == 2


def test_a_large_tree_shows_the_nodes_near_the_change(journal, monkeypatch):
    for name, value in {"WHOLE": 12, "WINDOW": 4, "_CARDS": 3}.items():
        monkeypatch.setattr(scenes, name, value)
    with Editor.open(journal, sync=False) as doc:
        doc.add_edges([*nx.cycle_graph(20).edges, *((v, f"leaf{v}") for v in range(20))])
        doc.set_edge_attrs(doc.graph.edges_between(12, 13)[0], {"weight": 1})
    tree = page(journal)["frames"][-1]["bc"]
    assert re.findall(r"Cut vertex (\d+)", tree)[0] == "12"
    assert "and 38 more" in tree


def test_a_copy_without_history_shows_its_state(journal):
    doc = Editor()
    doc.add_edges(nx.complete_graph(5).edges)
    doc.write_copy(journal)
    (frame,) = page(journal)["frames"]
    assert frame["caption"] == "5 vertices, 10 edges, not planar (1 crossing edge)"


def test_only_an_earlier_page_is_replaced_unasked(journal):
    Editor.open(journal).close()
    before, notes = journal.read_bytes(), journal.parent / "notes.html"
    notes.write_text("mine")
    assert replay(journal).exit_code == replay(journal).exit_code == 0
    assert replay(journal, out="notes.html").exit_code == 1
    assert replay(journal, "--overwrite", out=journal.name).exit_code == 1
    assert (notes.read_text(), journal.read_bytes()) == ("mine", before)
    assert replay(journal, "--to", "5", out="other.html").exit_code == 2
    assert not (journal.parent / "other.html").exists()
    assert replay(journal, "--overwrite", out="notes.html").exit_code == 0
