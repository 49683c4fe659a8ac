"""The command line under any code page, and with any file name."""

import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from replanar.cli import main

NAMES = [
    "図 é",
    "two\nlines",
    "a" * 240,
    os.fsdecode(b"caf\xe9") if sys.platform == "linux" else "%",
]


@pytest.mark.parametrize("charset", ["cp1252", "cp437", "utf-8"])
@pytest.mark.parametrize("name", NAMES, ids=["kanji", "newline", "long", "no text"])
def test_every_command_takes_the_name_and_prints(tmp_path, monkeypatch, name, charset):
    monkeypatch.chdir(tmp_path)
    (tmp_path / f"{name}.csv").write_text("source,target\n図,é\n", "utf-8")
    journal = f"{name}.journal"
    for status, *line in [
        (0, "import", f"{name}.csv"),
        (0, "info", journal),
        (0, "log", journal),
        (0, "diff", journal, "0"),
        (0, "verify", journal),
        (0, "replay", journal, "--html", f"{name}.html"),
        (0, "export", journal, f"{name}.graphml"),
        (0, "draw", journal, f"{name}.svg"),
        (0, "recover", journal, f"{name}.saved"),
        (0, "recover", journal),
        (1, "recover", journal, f"{name}.saved"),
        (1, "log", f"{name}.csv"),
    ]:
        result = CliRunner(charset=charset).invoke(main, line, catch_exceptions=False)
        assert (result.exit_code, bool(result.output_bytes)) == (status, True), line


@pytest.mark.parametrize(
    ("encoding", "shown"), [("cp1252", b"'\\u56f3' -> '\xe9'"), ("cp932", b"'\x90}' -> '\\xe9'")]
)
def test_what_the_code_page_lacks_is_escaped(tmp_path, monkeypatch, encoding, shown):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "doc.csv").write_text("source,target\n図,é\n", "utf-8")
    CliRunner().invoke(main, ["import", "doc.csv"])
    command = [sys.executable, "-m", "replanar", "log", "doc.journal", "--events"]
    assert shown in subprocess.check_output(
        command, env=os.environ | {"PYTHONIOENCODING": encoding}
    )
