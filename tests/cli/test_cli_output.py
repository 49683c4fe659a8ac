"""Output that cannot be written whole."""

import os
import subprocess
import sys

import pytest

from replanar import Editor

resource = pytest.importorskip("resource")


@pytest.fixture(params=["", "1"], ids=["buffered", "unbuffered"])
def start(request, tmp_path):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.set_attrs({"text": "x" * 200_000})
    environment = os.environ | {"PYTHONUNBUFFERED": request.param, "PYTHONDONTWRITEBYTECODE": "1"}

    def start(line, **options):
        command = [sys.executable, "-m", "replanar", *line.split()]
        return subprocess.Popen(
            command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True, **options
        )

    return start


@pytest.mark.parametrize("line", ["log doc --json", "info doc", "export doc - --format graphml"])
def test_a_full_disk_is_one_error(start, tmp_path, line):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    with (tmp_path / "out").open("w") as out, start(line, stdout=out, preexec_fn=limit) as process:
        [error] = process.stderr.read().splitlines()
    assert (process.returncode, "File too large" in error) == (1, True)


def test_a_closed_pipe_ends_it_quietly(start):
    with start("log doc --json", stdout=subprocess.PIPE) as process:
        assert process.stdout.read(1) == "{"
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 1
