"""The examples in the editor's docstring and in docs/api.md run as shown."""

import doctest
from pathlib import Path

from replanar.editor import editor


def test_the_examples_run():
    page = Path(__file__).parents[1] / "docs" / "api.md"
    for result in doctest.testmod(editor), doctest.testfile(str(page), module_relative=False):
        assert result.attempted > 0
        assert result.failed == 0
