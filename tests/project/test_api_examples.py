"""The examples in the editor's docstrings, the README, the reference and the primer run as shown."""

import doctest

from folders import ROOT

from replanar.editor import editor
from replanar.editor.session import gesture


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = [doctest.testmod(editor), doctest.testmod(gesture)]
    for page in "README.md", "docs/api.md", "docs/modelling.md", "docs/primer.md":
        results.append(doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8"))
    for result in results:
        assert result.attempted > 0
        assert result.failed == 0
