"""The commands `log --brief` and `--events`, `replay`, `verify` and `recover`."""

import re

import pytest
from click.testing import CliRunner
from documents import flip_bit

from replanar import Editor
from replanar.cli import main


@pytest.fixture
def digests(tmp_path, monkeypatch):
    """Writes doc.journal in the current folder, and gives the digest of each revision."""
    monkeypatch.chdir(tmp_path)
    with Editor.open("doc.journal", sync=False) as doc:
        digests = [doc.digest()]
        doc.subscribe(lambda commit: commit.kind == "edit" and digests.append(doc.digest()))
        doc.add_edges([("a", "b"), ("b", "c")])
        with doc.transaction("Paint\x1b[2J"):
            doc.set_vertex_attrs("a", {"fill": "red"})
        doc.undo()
        doc.remove_vertex("c")
    return digests


def run(line, status=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


@pytest.mark.usefixtures("digests")
def test_log():
    assert re.sub(r"(?m)^\S+ \S+Z  ", "", run("log doc.journal --brief")).splitlines() == [
        "revision 1  'Add edges'  (+3 vertices, +2 edges)",
        r"revision 2  'Paint\x1b[2J'  (1 vertex changed)",
        r"undo to 1  'Paint\x1b[2J'  (1 vertex changed)",
        "revision 3 (from 1)  'Remove vertex'  (-1 vertex, -1 edge)",
    ]
    lines = [" ".join(line.split()) for line in run("log doc.journal --events").splitlines()]
    assert {
        "add_edge 1: 'b' -> 'c'",
        "place 1: after 0 at its source, alone at its target",
        "remove_attribute vertex 'a': 'fill' = 'red'",
        "remove_vertex 'c'",
    } <= set(lines)
    assert len(run("log doc.journal --events --from 2 --to 2").splitlines()) == 2


def test_replay(digests):
    assert run("replay doc.journal").splitlines() == [
        "Replayed 4 commits to revision 3.",
        "2 vertices, 1 edge, planar",
        f"digest {digests[3]}",
    ]
    for revision, digest in enumerate(digests):
        assert digest in run(f"replay doc.journal --to {revision}")
    assert "the newest revision is 3" in run("replay doc.journal --to 4", status=2)


def test_verify(digests):
    output = run("verify doc.journal")
    assert "4 commits replayed and undone" in output
    assert digests[3] in output


@pytest.mark.usefixtures("digests")
def test_damage_leads_to_recover(tmp_path):
    path = tmp_path / "doc.journal"
    flip_bit(path, path.read_bytes().index(b"Paint"))
    for command in "log", "replay", "verify":
        assert "replanar recover" in run(f"{command} doc.journal", status=1)
    assert "Wrote doc.recovered.journal" in run("recover doc.journal")
    assert "2 vertices, 1 edge" in run("replay doc.recovered.journal")
    assert "exists" in run("recover doc.journal", status=1)


@pytest.mark.usefixtures("digests")
@pytest.mark.parametrize("command", ["log", "replay", "verify"])
def test_a_torn_tail_is_mentioned(tmp_path, command):
    path = tmp_path / "doc.journal"
    path.write_bytes(path.read_bytes()[:-5])
    assert run(f"{command} doc.journal").count("unfinished commit") == 1


@pytest.mark.parametrize("command", ["log", "replay", "verify", "recover"])
def test_a_missing_or_foreign_file(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    assert "No such file" in run(f"{command} graph.csv", status=1)
    (tmp_path / "graph.csv").write_text("a,b\n")
    assert "graph.csv is not a journal" in run(f"{command} graph.csv", status=1)
    assert [file.name for file in tmp_path.iterdir()] == ["graph.csv"]
