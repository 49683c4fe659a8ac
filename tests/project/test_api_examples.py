"""The examples in the editor's docstrings, the README and the docs run as shown."""

import doctest
import tempfile

from folders import ROOT

from replanar.drawing import redrawing
from replanar.drawing.picture import picture
from replanar.editor import editor
from replanar.editor.session import gesture

PAGES = [
    "README.md",
    *(f"docs/{n}.md" for n in ("api", "fuzzing", "modelling", "pictures", "primer")),
]


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))  # a failure in the kit keeps a journal
    results = [doctest.testmod(editor), doctest.testmod(gesture)]
    results += [doctest.testmod(picture), doctest.testmod(redrawing)]
    for page in PAGES:
        results.append(doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8"))
    for result in results:
        assert result.attempted > 0
        assert result.failed == 0
