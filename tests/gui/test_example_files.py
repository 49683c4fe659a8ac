"""Opening and exporting, through the file dialogs."""

import sys
from pathlib import Path
from xml.etree.ElementTree import canonicalize

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication
from user import User

from examples.editor import __main__ as program
from examples.editor import dialogs, files
from examples.editor.window import windows
from replanar import formats

DRAWIO = """<mxfile><diagram id="one" name="Plant"><mxGraphModel><root>
<mxCell id="0"/><mxCell id="1" parent="0"/>
<mxCell id="hall" value="Hall" style="swimlane" vertex="1" parent="1">
  <mxGeometry x="0" y="0" width="400" height="200" as="geometry"/></mxCell>
<mxCell id="pump" value="&lt;b&gt;Pump" style="fillColor=#ffcc00" vertex="1" parent="hall">
  <mxGeometry x="20" y="40" width="120" height="60" as="geometry"/></mxCell>
<mxCell id="tank" style="ellipse" vertex="1" parent="hall">
  <mxGeometry x="260" y="120" width="80" height="60" as="geometry"/></mxCell>
<mxCell id="pipe" value="feeds" edge="1" parent="hall" source="pump" target="tank">
  <mxGeometry relative="1" as="geometry"><Array as="points"><mxPoint x="300" y="70"/></Array>
  </mxGeometry></mxCell>
</root></mxGraphModel></diagram>
<diagram id="two" name="Notes"><mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>
<mxCell id="note" value="Later" vertex="1" parent="1">
  <mxGeometry width="80" height="30" as="geometry"/></mxCell>
</root></mxGraphModel></diagram></mxfile>"""

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
  xmlns:y="http://www.yworks.com/xml/graphml">
<key id="n" for="node" yfiles.type="nodegraphics"/>
<key id="e" for="edge" yfiles.type="edgegraphics"/>
<graph id="G" edgedefault="directed">
<node id="hall" yfiles.foldertype="group"><data key="n"><y:ProxyAutoBoundsNode>
  <y:Realizers active="0"><y:GroupNode><y:Geometry x="0.0" y="0.0" width="400.0" height="200.0"/>
  <y:NodeLabel>Hall</y:NodeLabel></y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode></data>
<graph id="hall:" edgedefault="directed">
  <node id="pump"><data key="n"><y:ShapeNode>
    <y:Geometry x="20.0" y="40.0" width="120.0" height="60.0"/><y:Fill color="#FFCC00"/>
    <y:NodeLabel>&lt;b&gt;Pump</y:NodeLabel></y:ShapeNode></data></node>
  <node id="tank"><data key="n"><y:ShapeNode>
    <y:Geometry x="260.0" y="120.0" width="80.0" height="60.0"/></y:ShapeNode></data></node>
</graph></node>
<edge id="pipe" source="pump" target="tank"><data key="e"><y:PolyLineEdge>
  <y:Path sx="0.0" sy="0.0" tx="0.0" ty="0.0"><y:Point x="300.0" y="70.0"/></y:Path>
  <y:EdgeLabel>feeds</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph></graphml>"""

TEXTS = {".drawio": DRAWIO, ".graphml": GRAPHML}


@pytest.fixture(params=TEXTS)
def plant(request):
    path = Path("plant").with_suffix(request.param)
    path.write_text(TEXTS[request.param])
    return path


def read(path):
    return formats.read(path, notify=lambda _notice: None)


def xml(path):
    return canonicalize(from_file=path, strip_text=True, rewrite_prefixes=True)


def test_a_file_shows_its_boxes_group_labels_and_arrow_in_a_window_of_its_own(user, plant):
    before = user.doc.digest()
    other = user.open(plant)
    assert {id: (shape.text, shape.rect.getRect()) for id, shape in other.shapes.items()} == {
        "hall": ("Hall", (0, 0, 400, 200)),
        "pump": ("<b>Pump", (20, 40, 120, 60)),
        "tank": ("", (260, 120, 80, 60)),
    }
    assert list(other.frames()) == ["hall"]
    assert other.colour_at((30, 50)) == QColor("#ffcc00")
    pipe = other.lines["pipe"]
    assert (pipe.text, pipe.route) == ("feeds", ((80, 70), (300, 70), (300, 150)))
    assert [head[0].toTuple() for head in pipe.heads] == [pytest.approx((300, 120), abs=0.1)]
    assert formats.Diagram.of(other.doc) == read(plant)
    assert user.doc.digest() == before


def test_labels_are_painted_and_markup_is_only_text(plant):
    user = User.opening(plant)

    def ink_width(item):
        area = user.canvas.transform.mapRect(item.label.bounds).toRect()
        image = user.canvas.grab(area).toImage()
        columns, rows = range(image.width()), range(image.height())
        return sum(any(image.pixelColor(x, y).value() < 100 for y in rows) for x in columns)

    assert ink_width(user.lines["pipe"]) > 10
    with_the_tag = ink_width(user.shapes["pump"])
    user.double_click("pump")
    user.type("Pump")
    assert 10 < ink_width(user.shapes["pump"]) < with_the_tag - 10


def test_an_unedited_file_comes_back_whole(plant):
    back = plant.with_stem("back")
    User.opening(plant).export(back)
    assert xml(back) == xml(plant)
    assert plant.read_text() == TEXTS[plant.suffix]


def test_an_orthogonal_connector_is_shown_as_draw_io_draws_it_and_comes_back_as_it_was():
    plant, style = (
        Path("plant.drawio"),
        "edgeStyle=orthogonalEdgeStyle;exitX=0.5;exitY=1;entryX=0;entryY=0.5",
    )
    text = DRAWIO.replace('<mxPoint x="300" y="70"/>', "")
    plant.write_text(text.replace('value="feeds"', f'style="{style}"'))
    User.opening(plant).close()
    user = User.opening(Path("plant.journal"))
    assert user.lines["pipe"].route == ((80, 70), (80, 100), (80, 150), (260, 150), (300, 150))
    assert user.history() == ["0. Start", "1. Import"]
    user.export("back.drawio")
    assert xml("back.drawio") == xml(plant)


def test_an_export_has_the_edits(plant):
    user = User.opening(plant)
    user.drag((380, 30), (400, 70))
    user.connect("tank", "pump")
    back = plant.with_stem("back")
    user.export(back)
    again = User.opening(back)
    assert user.position("pump") == pytest.approx((100, 110), abs=1)
    assert again.positions() == user.positions()
    assert list(again.routes().values()) == list(user.routes().values())


@pytest.mark.parametrize(
    ("name", "mark"), [("town.drawio", "mxGeometry"), ("town.graphml", "y:Geo")]
)
def test_a_drawing_of_our_own_is_exported_with_its_boxes(user, name, mark):
    user.group("Well", "Pump")
    user.export(name)
    assert user.status().startswith("Exported")
    assert mark in Path(name).read_text()
    assert read(name) == formats.Diagram.of(user.doc)


def test_opening_again_keeps_the_earlier_edits_and_says_where_the_new_ones_go(user, plant):
    first = user.open(plant)
    first.drag("pump", (90, 90))
    first.close()
    kept = Path("plant.journal").read_bytes()
    second = User.opening(plant)
    assert second.position("pump") == (80, 70)
    assert "plant-2.journal" in second.notices()
    assert Path("plant.journal").read_bytes() == kept
    assert second.open("plant.journal").position("pump") == pytest.approx((90, 90), abs=1)


def test_a_file_without_positions_is_tidied_in_the_same_step(user):
    Path("bare.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    other = user.open("bare.csv")
    assert len(set(map(other.position, "abc"))) == 3
    assert other.history() == ["0. Start", "1. Import"]


def test_notices_are_shown():
    Path("plant.drawio").write_text(DRAWIO)
    user = User.opening(Path("plant.drawio"))
    assert "only the first page" in user.notices()
    user.export("plant.graphml")
    assert "plant.graphml: " in user.notices()
    assert "Notes" in user.notices()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cut.drawio", DRAWIO[:200], "line"),
        ("cut.graphml", GRAPHML[:300], "line"),
        ("text.journal", "This is only some text, and no more than that.", "journal"),
    ],
)
def test_a_bad_file_gets_a_message_and_leaves_nothing_behind(user, name, content, cause):
    Path(name).write_text(content)
    present = set(Path().iterdir())
    assert user.open(name) is None
    complaint = user.complaint()
    assert name in complaint
    assert cause in complaint.partition(name)[2]
    assert set(Path().iterdir()) == present
    assert Path(name).read_text() == content


def test_a_cancelled_import_leaves_no_journal(plant):
    def cancel(_share):
        if Path("plant.journal").exists():
            raise dialogs.CancelledError

    with pytest.raises(dialogs.CancelledError):
        files.open_path(plant, cancel)
    assert list(Path().iterdir()) == [plant]


def test_an_export_asks_before_it_replaces_a_file_and_names_the_formats(user):
    Path("mine.drawio").write_text("mine")
    user.export("mine.txt")
    assert ".drawio or .graphml" in user.complaint()
    asked = user.answer_next_question(Qt.Key_Escape)
    user.export("mine.drawio")
    user.key(Qt.Key_Escape)
    assert "replace" in asked[0]
    assert Path("mine.drawio").read_text() == "mine"


def test_deleting_the_members_of_a_files_container_keeps_it(plant):
    user = User.opening(plant)
    user.select("pump", "tank")
    user.key(Qt.Key_Delete)
    assert list(user.shapes) == ["hall"]


@pytest.fixture
def run(monkeypatch, application):
    monkeypatch.setattr(program, "QApplication", lambda _arguments: application)
    monkeypatch.setattr(program.signal, "signal", lambda *_arguments: None)
    monkeypatch.setattr(QApplication, "exec", lambda _self: 0)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["editor", *arguments])
        return program.main()

    return run


def test_the_command_line_names_a_file_and_a_page(run):
    Path("plant.drawio").write_text(DRAWIO)
    assert run("plant.drawio", "--page", "2") == 0
    assert User(windows[-1]).shapes["note"].text == "Later"


def test_a_missing_file_on_the_command_line_is_an_error_and_is_not_made(run):
    with pytest.raises(SystemExit, match=r"No such file.*absent\.drawio"):
        run("absent.drawio")
    assert list(Path().iterdir()) == []
