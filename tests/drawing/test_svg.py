import re
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest
from click.testing import CliRunner
from folders import ROOT
from plane_geometry import assert_follows_embedding
from svg_reading import of_class, parsed, points, texts

from replanar import Editor, UnknownIdError
from replanar.cli import main
from replanar.drawing import bc_tree_svg, spqr_tree_svg, to_svg
from replanar.drawing.labels import wrap

SHAPES = {"svg", "g", "rect", "circle", "polyline", "polygon", "text", "title"}


def cards(svg):
    return Counter(tuple(texts(card)) for card in of_class(parsed(svg), "card"))


def with_edges(*pairs):
    doc = Editor()
    doc.add_edges(map(tuple, pairs))
    return doc


def test_the_picture_itself_follows_the_embedding_and_marks_crossing_edges():
    doc = with_edges(*nx.petersen_graph().edges, (0, 1), (2, 2), (3, "leaf"))
    root = parsed(to_svg(doc))
    centres = [(float(c.get("cx")), float(c.get("cy"))) for c in of_class(root, "vertex")]
    lines = dict(zip(doc.graph.edges(), of_class(root, "edge"), strict=True))
    routes = {edge: points(line) for edge, line in lines.items()}
    assert_follows_embedding(doc, routes, dict(zip(doc.graph.vertices(), centres, strict=True)))
    assert of_class(root, "crossing") == [lines[e] for e in doc.embedding.crossing_edges()] != []
    left, top, width, height = map(float, root.get("viewBox").split())
    assert all(
        left < x < left + width and top < y < top + height for r in routes.values() for x, y in r
    )


@pytest.mark.parametrize("draw", [to_svg, bc_tree_svg, spqr_tree_svg])
@pytest.mark.parametrize(
    "label", ["<b>&amp;</b>", '"/><a x="', "]]><!--", "a\x00\x1b\ufffe", "東京🗼"]
)
def test_labels_stay_text(draw, label):
    doc = with_edges(*[(label, "b")] * 3)
    doc.set_edge_attrs(0, {"label": label})
    root = parsed(draw(doc))
    assert {element.tag.split("}")[1] for element in root.iter()} <= SHAPES
    expected = label.translate(dict.fromkeys([0, 0x1B, 0xFFFE], "\ufffd"))
    assert any(expected in text for text in texts(root))


@pytest.mark.parametrize(
    ("label", "lines"),
    [
        ("", []),
        (" two\nlines ", ["two lines"]),
        ("validate the user's login and account", ["validate the user's", "login and account"]),
        ("e_ToggleRememberMe/remember=false", ["e_ToggleRememberMe/", "remember=false"]),
        ("x" * 500, ["x" * 24, "x" * 24, "x" * 23 + "…"]),
    ],
)
def test_long_labels_are_wrapped(label, lines):
    assert wrap(label) == lines


def test_edges_have_arrows_unless_undirected():
    doc = with_edges("ab", "bc", "ca")
    assert len(of_class(parsed(to_svg(doc)), "arrow")) == 3
    doc.set_attrs({"directed": False})
    doc.set_edge_attrs(1, {"directed": True})
    root = parsed(to_svg(doc))
    (arrow,) = of_class(root, "arrow")
    tip, target = complex(*points(arrow)[0]), complex(*points(of_class(root, "edge")[1])[-1])
    assert abs(tip - target) == pytest.approx(13, abs=0.2)


def test_highlight():
    doc = with_edges("ab", "bc")
    root = parsed(to_svg(doc, highlight=[1]))
    ((band,),) = of_class(root, "highlight")
    assert points(band) == points(of_class(root, "edge")[1])
    with pytest.raises(UnknownIdError):
        to_svg(doc, highlight=[9])


def test_tree_pictures_show_every_node():
    doc = with_edges("ab", "ac", "ad", "bc", "bd", "cd", "ae", "eb", "df", "fg", "gh", "hf")
    assert cards(bc_tree_svg(doc)) == Counter(
        [("B", "a, b, c, d, e"), ("B", "d, f"), ("B", "f, g, h"), ("C", "d"), ("C", "f")]
    )
    assert sorted(kind for kind, _ in cards(spqr_tree_svg(doc, 0))) == ["P", "R", "S"]
    assert sorted(kind for kind, _ in cards(spqr_tree_svg(doc))) == ["P", "R", "S", "S"]
    assert len(parsed(spqr_tree_svg(doc)).findall(".//{*}polyline")) == 2
    assert texts(parsed(spqr_tree_svg(doc, 8))) == ["No block with three or more edges"]
    assert texts(parsed(bc_tree_svg(Editor()))) == ["No blocks"]


def test_a_large_tree_is_cut_short_and_says_so():
    svg = bc_tree_svg(with_edges(*nx.path_graph(31).edges), limit=10)
    assert cards(svg).total() == 10
    assert "and 49 more" in texts(parsed(svg))


def test_a_document_and_its_pictures_show_themselves_in_a_notebook():
    doc = with_edges("ab")
    assert doc._repr_svg_() == to_svg(doc) == to_svg(doc)._repr_svg_()
    assert bc_tree_svg(doc)._repr_svg_().startswith("<svg")
    for vertex in range(1200):
        doc.add_vertex(vertex)
    assert doc._repr_svg_() is None


def test_without_numpy_the_error_names_it(tmp_path):
    (tmp_path / "in.csv").write_text("a,b\nb,c\n")
    script = (
        "import sys; sys.modules['numpy'] = None\n"
        "from replanar import Editor; from replanar.cli import main\n"
        "doc = Editor(); doc.add_vertex(); print(doc._repr_svg_()); main()"
    )
    command = [sys.executable, "-c", script, "draw", "in.csv", "out.svg"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (1, "None\n")
    assert result.stderr.startswith("Error: drawing needs numpy")


def test_the_draw_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Editor.open("plant.journal") as doc:
        doc.add_edges(map(tuple, ["ab", "bc", "ca"]))
        doc.set_vertex_attrs("a", {"x": 1234, "y": 0})
    out = tmp_path / "out.svg"

    def draw(*arguments):
        return CliRunner().invoke(main, ["draw", "plant.journal", *arguments])

    assert draw("out.svg").exit_code == 0
    assert out.read_text() == to_svg(doc)
    assert "--overwrite" in draw("out.svg", "--tree", "bc").output
    assert out.read_text() == to_svg(doc)
    draw("out.svg", "--tree", "spqr", "--overwrite")
    assert out.read_text() == spqr_tree_svg(doc)
    assert "no stored position for 2 vertices" in draw("out.svg", "--stored", "--overwrite").output
    assert 'cx="1234"' in out.read_text()
    assert draw("out.png").exit_code == 2
    assert list(tmp_path.glob("out.*")) == [out]


@pytest.mark.parametrize(
    ("page", "result"), [("drawing", "plant.svg"), ("hosting", "diagram.journal")]
)
def test_the_examples_in_the_docs_run(page, result, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    exec("".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    assert (tmp_path / result).stat().st_size > 500
