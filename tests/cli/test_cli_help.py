"""What `--help` and docs/cli.md say of each command."""

import inspect
import re

import click
import pytest
from click.testing import CliRunner
from folders import ROOT

from replanar.cli import main

each_command = pytest.mark.parametrize("name", main.commands)


@each_command
def test_the_list_of_commands_has_the_whole_summary_at_80_columns(name):
    summary = inspect.cleandoc(main.commands[name].help).split("\n\n")[0]
    # On a terminal, click leaves the last two columns free.
    listing = CliRunner().invoke(main, ["--help"], terminal_width=78).output
    assert re.findall(rf"^  {name} +(.*)", listing, re.MULTILINE) == [summary]


def flags_of(command):
    options = (param for param in command.params if isinstance(param, click.Option))
    return {flag for option in options for flag in option.opts + option.secondary_opts}


def flags_under(heading):
    """The flags in code spans in one section of the manual."""
    manual = (ROOT / "docs" / "cli.md").read_text("utf-8")
    sections = dict(text.split("\n", 1) for text in manual.split("\n## "))
    return set(re.findall(r"`(--?[a-z][a-z-]*)", sections[heading]))


@each_command
def test_the_manual_has_a_section_with_exactly_the_options_of_the_command(name):
    command = main.commands[name]
    documented = flags_under(name)
    if "--encoding" in flags_of(command):
        documented |= flags_under("Reading options")
    assert documented == flags_of(command)


def test_the_manual_has_the_options_of_the_group():
    assert flags_under("All commands") == flags_of(main) | {"-h", "--help"}
