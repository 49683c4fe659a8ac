"""`replanar untangle` and `tidy`, and the layout that `draw` gives a graph file."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from diagram_files import differing, ignore, model, parts

from replanar import Editor, drawing, formats
from replanar.cli import main

each_command = pytest.mark.parametrize("command", ["untangle", "tidy"])
ELBOW = "edgeStyle=elbowEdgeStyle;elbow=vertical;"


def cells(places, connectors):
    shapes = (
        f'<mxCell id="{id}" vertex="1" parent="1">'
        f'<mxGeometry x="{x}" y="{y}" width="40" height="40" as="geometry"/></mxCell>'
        for id, (x, y) in places.items()
    )
    lines = (
        f'<mxCell id="{u}{v}" style="{style}" edge="1" parent="1" source="{u}" target="{v}">'
        '<mxGeometry relative="1" as="geometry"/></mxCell>'
        for (u, v), style in connectors.items()
    )
    return model("".join([*shapes, *lines]))


CROSS = cells(
    {"a": (0, 0), "b": (200, 200), "c": (200, 0), "d": (0, 200), "p": (900, 0), "q": (999, 200)},
    {"ab": "strokeColor=red;", "cd": "dashed=1;", "pq": ELBOW},
)
# Drawn straight, ab would cross cd. Its elbow passes above.
CLEAN = cells(
    {"a": (0, 0), "b": (600, 400), "c": (400, 330), "d": (520, 260), "e": (-300, 400)},
    {"ab": ELBOW, "cd": "", "ae": ELBOW},
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cross.drawio").write_text(CROSS)
    Path("clean.drawio").write_text(CLEAN)


def run(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def crossings(path, **options):
    return drawing.Picture(formats.load(path, notify=ignore, **options)).crossings()


def places(path, **options):
    vertices = formats.read(path, notify=ignore, **options).vertices
    return {id: (attrs["x"], attrs["y"]) for id, attrs in vertices.items()}


@each_command
@pytest.mark.parametrize("suffix", ["drawio", "graphml", "dot", "gml", "json", "csv", "xml"])
def test_the_figures_are_those_of_the_output(command, suffix):
    said = run(command, "cross.drawio", out := f"out.{suffix}").stdout
    before, after = places("cross.drawio"), places(out)
    moved = sum(before[id] != after[id] for id in before)
    assert said.startswith(f"1 crossing before, 0 after; moved {moved} shape")
    assert said.endswith(f"Wrote {out}\n")
    assert crossings(out) == []


@each_command
def test_looks_stay_and_untangling_the_output_changes_nothing(command):
    run(command, "cross.drawio", "once.drawio")
    text = Path("once.drawio").read_text()
    assert "strokeColor=red;" in parts(text)["ab"].get("style")
    said = run("untangle", "once.drawio", "twice.drawio").stdout
    assert said.startswith("0 crossings before, 0 after; moved 0 shapes")
    assert Path("twice.drawio").read_text() == text


def test_a_connector_that_keeps_its_route_is_untouched():
    run("untangle", "cross.drawio", "out.drawio")
    assert differing(CROSS, Path("out.drawio").read_text()).isdisjoint(["p", "q", "pq"])


def test_a_route_that_only_seems_to_cross_gets_its_corners_as_waypoints():
    assert crossings("clean.drawio") == [("ab", "cd")]
    said = run("untangle", "clean.drawio", "out.drawio").stdout
    assert said.startswith("0 crossings before, 0 after; moved 0 shapes")
    text = Path("out.drawio").read_text()
    assert (differing(CLEAN, text), parts(text)["ab"].get("style")) == ({"ab"}, ELBOW)
    assert crossings("out.drawio") == []


def test_another_format_gets_every_drawn_route():
    said = run("untangle", "clean.drawio", "-", "--format", "json")
    assert "0 crossings before" in said.stderr
    lines = {edge["id"]: edge.get("polyline") for edge in json.loads(said.stdout)["edges"]}
    assert lines["ae"] == [20, 20, 20, 220, -280, 220, -280, 420]


@each_command
def test_a_journal_gets_one_step_after_its_whole_history(command):
    run("import", "cross.drawio")
    with Editor.open("cross.journal") as doc:
        doc.set_attrs({"by": "ann"})
    original = Path("cross.journal").read_bytes()
    run(command, "cross.journal", "copy.journal")
    run(command, "cross.journal", "early.journal", "--at", 1)
    run(command, "cross.drawio", "new.journal")
    run(command, "cross.journal", "out.drawio")
    assert "--overwrite" in run(command, "cross.journal", "cross.journal", status=1).output
    run(command, "cross.journal", "cross.journal", "--overwrite", "--at", 1, status=2)
    assert Path("cross.journal").read_bytes() == original
    run(command, "cross.journal", "./cross.journal", "--overwrite")
    for name, parent, revision in ("copy", 2, 3), ("early", 1, 3), ("new", 1, 2), ("cross", 2, 3):
        with Editor.open(f"{name}.journal") as doc:
            assert (doc.history.revision, doc.history.undo_label) == (revision, command.title())
            assert formats.dumps(doc, "drawio").count("<mxPoint") == (
                Path("out.drawio").read_text().count("<mxPoint")
            )
            assert drawing.Picture(doc).crossings() == []
            doc.undo()
            assert doc.history.revision == parent
            assert drawing.Picture(doc).crossings() == [("ab", "cd")]


def test_a_journal_with_nothing_to_untangle_gets_no_step():
    Path("plain.drawio").write_text(cells({"a": (0, 0), "b": (99, 99)}, {"ab": ELBOW}))
    run("untangle", "plain.drawio", "plain.journal")
    with Editor.open("plain.journal") as doc:
        assert doc.history.revision == 1


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["clean.drawio"], 1, "--overwrite replaces it"),
        (["out.txt"], 1, "the suffix names no format"),
        (["nowhere/out.drawio"], 1, "No such file"),
        (["-"], 2, "needs --format"),
        (["other.journal", "--overwrite"], 1, "is a journal"),
        (["other.journal", "--overwrite", "--format", "dot"], 1, "is a journal"),
        (["out.journal", "--at", 1], 2, "no revisions"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(monkeypatch, arguments, status, cause):
    Editor.open("other.journal").close()
    files = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr(drawing, "tidy", lambda *_, **__: pytest.fail("it began"))
    assert cause in run("tidy", "cross.drawio", *arguments, status=status).output
    assert {path: path.read_bytes() for path in Path().iterdir()} == files


def test_a_file_can_be_its_own_output_and_a_format_without_positions_is_named():
    assert "cannot hold positions" in run("tidy", "cross.drawio", "out.mmd").stderr
    assert run("untangle", "cross.drawio", "cross.drawio", "--overwrite").stderr == ""
    assert crossings("cross.drawio") == []


@each_command
def test_only_the_pages_that_are_read_change_and_each_is_a_picture_of_its_own(command):
    text = (
        f'<mxfile><diagram name="A">{CROSS}</diagram><diagram name="B">{CROSS}</diagram></mxfile>'
    )
    Path("two.drawio").write_text(text)
    run(command, "two.drawio", "second.drawio", "--page", "B")
    assert differing(text, Path("second.drawio").read_text(), page=0) == set()
    assert crossings("second.drawio", page="B") == []
    said = run(command, "two.drawio", "both.drawio", "--all-pages").stdout
    assert said.startswith("2 crossings before, 0 after")
    assert crossings("both.drawio", page="A") == crossings("both.drawio", page="B") == []


def test_draw_tidies_a_graph_file():
    doc = formats.load("cross.drawio")
    drawing.tidy(doc)
    assert run("draw", "cross.drawio", "-").stdout == drawing.to_svg(
        doc, drawing.stored_layout(doc)
    )


def test_draw_shows_the_drawn_routes_as_stored():
    doc = formats.load("clean.drawio")
    for edge, route in formats.drawn_routes(doc).items():
        doc.set_edge_attrs(edge, {"polyline": [c for point in route for c in point]})
    run("import", "clean.drawio")
    for file in "clean.drawio", "clean.journal":
        said = run("draw", file, "-", "--stored").stdout
        assert said == drawing.to_svg(doc, drawing.stored_layout(doc))
