"""What `--help` and docs/cli.md say of each command."""

import inspect
import re

import pytest
from click.testing import CliRunner

from replanar.cli import main

each_command = pytest.mark.parametrize("name", main.commands)


@each_command
def test_the_list_of_commands_has_the_whole_summary_at_80_columns(name):
    summary = inspect.cleandoc(main.commands[name].help).split("\n\n")[0]
    # On a terminal, click leaves the last two columns free.
    listing = CliRunner().invoke(main, ["--help"], terminal_width=78).output
    assert re.findall(rf"^  {name} +(.*)", listing, re.MULTILINE) == [summary]
