"""The primer's figures and the glossary keep up with the engine."""

import math
import re

import primer
import pytest
import specimen
from folders import ROOT

from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.events.trees import TREE_EVENTS

DOCS = ROOT / "docs"
SOURCE = ROOT / "src" / "replanar"


@pytest.mark.parametrize("name", primer.FIGURES)
def test_each_figure_is_what_the_script_draws_today(name):
    assert primer.FIGURES[name]().markup() == (DOCS / "figures" / name).read_text("utf-8")
    assert f"](figures/{name})" in (DOCS / "primer.md").read_text("utf-8")


def test_the_positions_show_the_engines_embedding():
    doc = specimen.document()
    for vertex, position in specimen.POSITIONS.items():
        around = [specimen.EDGES[e].replace(vertex, "") for e in doc.embedding.rotation(vertex)]
        seen = sorted(around, key=lambda other: heading(position, specimen.POSITIONS[other]))
        start = seen.index(around[0])
        assert seen[start:] + seen[:start] == around


def heading(start, goal):
    return math.atan2(goal[1] - start[1], goal[0] - start[0])


def test_the_functions_that_the_primer_names_exist():
    text = (DOCS / "primer.md").read_text("utf-8")
    modules = {path.stem: path for path in SOURCE.glob("algorithms/**/*.py")}
    named = [pair for pair in re.findall(r"`(\w+)\.(\w+)`", text) if pair[1] != "py"]
    assert len(named) > 10
    for owner, function in named:
        if owner[0].isupper():
            (path,) = [p for p in SOURCE.glob("**/*.py") if defines(p, "class", owner)]
        else:
            path = modules[owner]
        assert defines(path, "def", function), f"{owner}.{function}"


def defines(path, keyword, name):
    return re.search(rf"\b{keyword} {name}[(:]", path.read_text("utf-8"))


def test_the_glossary_has_every_event_and_every_object_of_the_trees():
    rows = re.findall(r"^\| (.*?) \|(.*)", (DOCS / "glossary.md").read_text("utf-8"), re.MULTILINE)
    defined = " ".join(
        word + " ".join(["", *re.findall(r"\*(.*?)\*", rest)]) for word, rest in rows
    )
    words = {kind.kind for kind in EMBEDDING_EVENTS + TREE_EVENTS}
    for folder in "structure/trees", "structure/embedding", "algorithms/spqr", "algorithms/bc":
        for path in (SOURCE / folder).glob("*.py"):
            for name in re.findall(r"^class _?(\w+)", path.read_text("utf-8"), re.MULTILINE):
                words.add(re.findall("[A-Z][a-z]*", name)[-1].lower().removesuffix("s"))
    words = {re.sub("ie$", "y", word) for word in words}
    assert words - set(re.findall(r"\w+", defined.lower())) == set()
