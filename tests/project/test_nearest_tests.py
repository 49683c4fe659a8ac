"""Which tests `make check` chooses."""

import pytest
from folders import ROOT

from tools.nearest_tests import NEIGHBOURS, select


def test_every_module_has_tests_near_it():
    modules = [path.relative_to(ROOT).as_posix() for path in ROOT.glob("src/replanar/**/*.py")]
    assert [module for module in modules if not select([module])[1]] == []


def test_the_table_names_what_exists():
    names = [name for start, tests in NEIGHBOURS.items() for name in (start, *tests)]
    assert [name for name in names if not (ROOT / name).exists()] == []


def test_a_changed_test_file_runs_whole_and_once():
    test = "tests/journal/test_storage.py"
    whole, near = select([test, "src/replanar/journal/storage.py"])
    assert whole == [test]
    assert "tests/journal/test_durability.py" in near
    assert test not in near


def test_a_helper_brings_the_tests_that_import_it():
    assert "tests/project/test_tour.py" in select(["tests/support/folders.py"])[1]


@pytest.mark.parametrize(
    "name", [".gitignore", "tests/cli/test_deleted.py", "tests/gui/test_example_editor.py"]
)
def test_some_changes_have_nothing_to_run(name):
    assert select([name]) == ([], [])
