"""`log`, `diff` and `--at`."""

import json
import math
import re
from itertools import combinations
from pathlib import Path

import pytest
from click.testing import CliRunner
from documents import flip_bit

from replanar import Editor
from replanar.cli import main
from replanar.formats.common.values import parse_json, same


@pytest.fixture
def doc(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Editor.open("doc", sync=False) as doc:
        yield doc


@pytest.fixture(params=["replayed", "from a checkpoint"])
def plant(doc, request):
    with doc.transaction("Start"):
        doc.add_vertex("pump", attrs={"x": 0})
        doc.add_vertex("tank")
        doc.add_edge("pump", "tank", attrs={"bore": 1})
    with doc.gesture("Move pump", meta={"author": "ann"}):
        doc.set_vertex_attrs("pump", {"x": 10})
        doc.set_vertex_attrs("pump", {"x": 40})
    with doc.transaction("Add a valve", amend=True):
        doc.reconnect(0, "pump", doc.add_vertex(attrs={"label": "Valve", "x": 80}))
    doc.undo()
    with doc.transaction("Describe"):
        doc.set_attrs({"title": "Plant"})
        doc.set_edge_attrs(0, {"bore": 2})
    doc.remove_vertex("tank")
    if request.param == "from a checkpoint":
        doc.checkpoint()
    assert Path("doc.checkpoint").exists() == (request.param == "from a checkpoint")
    return doc


def run(line, *more, status=0, charset="utf-8"):
    result = CliRunner(charset=charset).invoke(main, [*line.split(), *more], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def log(options="", *more):
    """Without the times."""
    return re.sub(r"(?m)^\S+ \S+Z  ", "", run(f"log doc {options}", *more).stdout).splitlines()


def deeds(options="", *more):
    return [line[4:] for line in log(options, *more) if line.startswith("    ")]


def sequences(options, *more):
    return [json.loads(line)["sequence"] for line in log(f"--json {options}", *more)]


@pytest.mark.usefixtures("plant")
def test_log_tells_what_was_done():
    assert log() == [
        "revision 1  'Start'  (+2 vertices, +1 edge)",
        "    added vertex pump: x 0",
        "    added vertex tank",
        "    added edge 0 from pump to tank: bore 1",
        "revision 2  'Move pump'  (1 vertex changed)",
        "    meta: author 'ann'",
        "    pump: x 0 → 40",
        "revision 3  'Add a valve'  (+1 vertex, 1 edge changed)",
        "    joins the step before it",
        "    added vertex 0 ('Valve'): x 80",
        "    reconnected edge 0: target tank → 0 ('Valve')",
        "undo to 1  'Move pump'  (-1 vertex, 1 vertex changed, 1 edge changed)",
        "    meta: author 'ann'",
        "    pump: x 40 → 0",
        "    removed vertex 0 ('Valve'): x 80",
        "    reconnected edge 0: target 0 ('Valve') → tank",
        "revision 4 (from 1)  'Describe'  (1 edge changed, document changed)",
        "    document: title (unset) → 'Plant'",
        "    edge 0 from pump to tank: bore 1 → 2",
        "revision 5  'Remove vertex'  (-1 vertex, -1 edge)",
        "    removed vertex tank",
        "    removed edge 0 from pump to tank: bore 2",
    ]


def test_replacing_and_reconnecting_with_attributes(doc):
    doc.add_edges([("a", "b")])
    doc.add_vertex("c", attrs={"fill": None})
    with doc.transaction():
        doc.remove_vertex("c")
        doc.add_vertex("c")
        doc.reconnect(0, "b", "a")
        doc.set_edge_attrs(0, {"bore": 1})
    assert deeds("--from 3") == [
        "replaced vertex c: fill None → (unset)",
        "reconnected edge 0: source a → b, target b → a",
        "edge 0 from b to a: bore (unset) → 1",
    ]


def test_flips_and_redrawn_edges(doc):
    doc.add_edges(map(tuple, ["ab", "ac", "ad"]))
    doc.flip(doc.embedding.flips_at("a")[0])
    assert deeds("--from 2") == ["flip: slide at a"]
    doc.add_edges(combinations("vwxyz", 2))
    [crossing] = doc.embedding.crossing_edges()
    doc.remove_edge(3)
    assert deeds("--from 4")[-1] == f"redrew edge {crossing}"


@pytest.mark.parametrize("checkpoint", [False, True])
def test_a_label_is_the_one_of_that_time(doc, checkpoint):
    doc.add_vertex(7, attrs={"label": "Pump"})
    doc.set_vertex_attrs(7, {"x": 1})
    doc.set_vertex_attrs(7, {"label": "Fan"})
    doc.set_vertex_attrs(7, {"x": 2})
    doc.remove_vertex_attrs(7, "label")
    doc.remove_vertex(7)
    if checkpoint:
        doc.checkpoint()
    expected = [
        "added vertex 7 ('Pump')",
        "7 ('Pump'): x (unset) → 1",
        "7 ('Fan'): label 'Pump' → 'Fan'",
        "7 ('Fan'): x 1 → 2",
        "7: label 'Fan' → (unset)",
        "removed vertex 7: x 2",
    ]
    for first in range(1, 7):
        assert deeds(f"--from {first}") == expected[first - 1 :]
    assert run("diff doc 1 2").stdout == "7 ('Pump'): x (unset) → 1\n"


def test_a_label_from_before_the_first_commit(doc):
    doc.add_vertex(7, attrs={"label": "Pump"})
    doc.add_edge(7, 7, attrs={"label": "Bypass"})
    doc.write_copy("copy")
    with Editor.open("copy", sync=False) as copy:
        copy.set_edge_attrs(0, {"bore": 1})
    assert run("log copy").stdout.splitlines()[1:] == [
        "    edge 0 ('Bypass') from 7 ('Pump') to 7 ('Pump'): bore (unset) → 1"
    ]


def test_a_large_commit_is_capped(doc):
    with doc.transaction():
        for _ in range(1100):
            doc.add_vertex()
    everything = [f"added vertex {v}" for v in range(1100)]
    assert deeds() == [*everything[:20], "... and 1,080 more lines; --full lists all"]
    assert deeds("--full") == run("diff doc 0").stdout.splitlines() == everything
    assert deeds("--vertex 1099") == ["added vertex 1099"]


def test_many_keys_and_long_values_are_cut(doc):
    doc.add_vertex("a", attrs=dict.fromkeys("bcdefghijk", 0))
    doc.set_attrs({"note": "n" * 100 + "old"})
    doc.set_attrs({"note": "n" * 100 + "new!"})
    assert deeds() == [
        "added vertex a: b 0, c 0, d 0, e 0, f 0, g 0, h 0, i 0, ... and 2 more keys",
        f"document: note (unset) → '{'n' * 56}...",
        f"document: note ...{'n' * 15}old' → ...{'n' * 15}new!'",
    ]
    whole = f"document: note '{'n' * 100}old' → '{'n' * 100}new!'"
    assert deeds("--full")[::2] == [
        "added vertex a: b 0, c 0, d 0, e 0, f 0, g 0, h 0, i 0, j 0, k 0",
        whole,
    ]
    assert run("diff doc 2 --full").stdout == whole + "\n"


@pytest.mark.parametrize(
    ("id", "shown"),
    [
        ("pump-2.b", "pump-2.b"),
        ("図", "図"),
        (1, "1"),
        ("1", "'1'"),
        ("-1", "'-1'"),
        ("", "''"),
        ("feed pump", "'feed pump'"),
        ("document", "'document'"),
        ("it's", '"it\'s"'),
        ("two\nlines", r"'two\nlines'"),
        ("a\u200d", r"'a\u200d'"),
    ],
)
def test_an_id_is_found_as_it_is_shown(doc, id, shown):
    doc.add_vertex("other")
    doc.add_vertex(id)
    assert deeds("--vertex", shown) == [f"added vertex {shown}"]


@pytest.mark.parametrize(
    "command", ["log doc", "log doc --full", "log doc --json", "log doc --events", "diff doc 0"]
)
def test_no_text_steers_the_terminal(doc, command):
    text = "a\x1b[2J\r\n\x7f\x9b\u202e\u2028\u2066"
    with doc.transaction(text, meta={text: text}):
        doc.add_vertex(text, attrs={text: [{text: text}], "label": text + "!"})
        doc.add_edge(text, text, id=text)
        doc.set_attrs({text: text})
    output = run(command).stdout
    assert "[2J\\r\\n" in output
    assert output.replace("\n", "").isprintable()


@pytest.mark.parametrize(("charset", "arrow"), [("cp1252", "->"), ("cp932", "→")])
@pytest.mark.usefixtures("plant")
def test_the_arrow_suits_the_code_page(charset, arrow):
    assert run("diff doc 1 2", charset=charset).stdout == f"pump: x 0 {arrow} 40\n"


def test_log_as_json(plant):
    objects = [json.loads(line) for line in log("--json")]
    commits = list(plant.history.commits())
    assert [fields.pop("patch") for fields in objects] == [commit.patch for commit in commits]
    assert objects[1] == {
        "sequence": 2,
        "kind": "edit",
        "revision": 2,
        "previous": 1,
        "time": f"{commits[1].time:%Y-%m-%dT%H:%M:%S.%f}+00:00",
        "label": "Move pump",
        "merged": False,
        "meta": {"author": "ann"},
    }
    assert [fields["merged"] for fields in objects] == [False, False, True, False, False, False]


def test_what_json_lacks_is_tagged(doc):
    values = {"b": b"\0\xff", "n": [math.nan, math.inf, -math.inf], "t": {"$bytes": "text"}}
    with doc.transaction(meta=values):
        doc.set_attrs(values)
    tagged = {
        "b": {"$bytes": "AP8="},
        "n": [{"$float": "nan"}, {"$float": "inf"}, {"$float": "-inf"}],
        "t": {"$$bytes": "text"},
    }
    fields, patch = json.loads(run("log doc --json").stdout), run("diff doc 0 --json").stdout
    assert fields["meta"] == fields["patch"]["attrs"]["after"] == tagged
    assert json.loads(patch) == fields["patch"]
    assert same(parse_json(patch), doc.history.diff(0, 1))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--from 2 --to 3", [2, 3]),
        ("--from 3", [3, 4, 5, 6]),
        ("--from 4", [5, 6]),
        ("--to 1", [1]),
        ("--to 0", []),
        ("--from 4 --to 1", []),
        ("--vertex pump", [1, 2, 3, 4, 6]),
        ("--vertex tank", [1, 3, 4, 6]),
        ("--vertex 0", [3, 4]),
        ("--edge 0", [1, 3, 4, 5, 6]),
        ("--vertex 0 --vertex tank --edge 0 --from 2 --to 4", [3, 4, 5]),
    ],
)
@pytest.mark.usefixtures("plant")
def test_which_commits_are_listed(options, expected):
    assert sequences(options) == expected
    everything = log("--brief")
    for style in "", "--brief", "--events":
        headlines = [line for line in log(f"{style} {options}") if not line.startswith(" ")]
        assert headlines == [everything[sequence - 1] for sequence in expected]


@pytest.mark.parametrize("options", ["--from 2", "--vertex c"])
def test_events_name_the_edges_of_commits_that_are_not_listed(doc, options):
    doc.add_edges([("a", "b")])
    doc.add_edges([("b", "c")])
    doc.checkpoint()
    place = "place             1: after 0 at its source, alone at its target"
    assert place in deeds(f"--events {options}")


def test_digits_name_both_ids_and_quotes_the_string(doc):
    for id in 7, "7", "007", -7:
        doc.add_vertex(id)
    found = [sequences("--vertex", text) for text in ("7", "'7'", "007", "-7")]
    assert found == [[1, 2], [2], [3], [4]]


@pytest.mark.parametrize(
    ("options", "notes"),
    [
        ("--vertex pump --edge 0", []),
        ("--vertex pump --vertex fan --edge 9", ["touches vertex fan", "touches edge 9 or '9'"]),
        ("--vertex 0 --from 4", ["in that range touches vertex 0 or '0'"]),
    ],
)
@pytest.mark.usefixtures("plant")
def test_an_untouched_id_gets_a_note(options, notes):
    expected = [f"Note: no commit {note}" for note in notes]
    assert run(f"log doc {options}").stderr.splitlines() == expected


@pytest.mark.usefixtures("plant")
def test_a_start_beyond_the_end_gets_a_note():
    result = run("log doc --from 9")
    assert (result.stdout, result.stderr) == ("", "Note: the log ends before revision 9\n")


@pytest.mark.usefixtures("plant")
def test_a_start_after_the_stop_gets_a_note():
    result = run("log doc --from 3 --to 2")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "--to 2 lies before --from 3" in result.stderr


def test_a_damaged_journal_is_listed_as_far_as_the_damage(plant):
    plant.close()
    path = Path("doc")
    flip_bit(path, path.read_bytes().index(b"Describe"))
    result = run("log doc --brief", status=1)
    assert len(result.stdout.splitlines()) == 4
    assert "replanar recover" in result.stderr


def test_diff(plant):
    assert run("diff doc 3").stdout.splitlines() == [
        "document: title (unset) → 'Plant'",
        "pump: x 40 → 0",
        "removed vertex tank",
        "removed vertex 0 ('Valve'): x 80",
        "removed edge 0 from pump to 0 ('Valve'): bore 1",
    ]
    for a, b in (0, 3), (4, 3), (2, 2):
        assert json.loads(run(f"diff doc {a} {b} --json").stdout) == plant.history.diff(a, b)
    result = run("diff doc 5")
    assert (result.stdout, result.stderr) == ("", "Note: revisions 5 and 5 have the same graph\n")


@pytest.mark.usefixtures("plant")
def test_at_takes_the_journal_as_it_was():
    before = Path("doc").read_bytes()
    figures = [json.loads(run(f"info doc --json --at {at}").stdout) for at in (0, 3)]
    assert [(each["revision"], each["vertices"]) for each in figures] == [(0, 0), (3, 3)]
    run("export doc old.json --at 3")
    for text in Path("old.json").read_text(), run("export doc - --format json --at 3").stdout:
        assert [node["id"] for node in json.loads(text)["nodes"]] == ["pump", "tank", 0]
    run("draw doc old.svg --at 3")
    assert "Valve" in Path("old.svg").read_text("utf-8")
    assert Path("doc").read_bytes() == before


@pytest.mark.parametrize("command", ["info {}", "export {} out.json", "draw {} out.svg"])
def test_at_needs_a_journal_with_that_revision(doc, command):
    doc.add_vertex()
    Path("graph.csv").write_text("a,b\n")
    for file, status, error in [
        ("doc", 2, "Invalid value for --at: no revision 2; the newest is 1"),
        ("graph.csv", 2, "graph.csv is not a journal, so it has no revisions for --at"),
        ("missing", 1, "missing: No such file or directory"),
    ]:
        result = run(f"{command.format(file)} --at 2", status=status)
        assert result.stderr.splitlines()[-1] == f"Error: {error}"
    assert not list(Path().glob("*out*"))


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("diff doc 6", "Invalid value for A: no revision 6; the newest is 5"),
        ("diff doc 0 6", "Invalid value for B: no revision 6; the newest is 5"),
        ("diff doc 0 --json --full", "--full and --json cannot be combined"),
        ("log doc --json --brief", "--brief and --json cannot be combined"),
        ("log doc --to 6", "Invalid value for --to: the newest revision is 5"),
        (r"log doc --edge '\x'", "is in quotes, but is no Python string literal"),
    ],
)
@pytest.mark.usefixtures("plant")
def test_bad_usage(line, error):
    assert run(line, status=2).stderr.endswith(f"{error}\n")
