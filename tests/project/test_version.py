"""The package, its metadata and the command name one version."""

import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

import pytest
from click.testing import CliRunner

import replanar
from replanar.cli import main


def test_the_command_prints_the_version():
    output = CliRunner().invoke(main, ["--version"]).stdout
    assert output.split()[:2] == ["replanar", replanar.__version__]


def test_the_metadata_has_the_version():
    site = Path(replanar.__file__).parents[1]
    installed = [
        d for d in distributions(name="replanar", path=[str(site)]) if d.read_text("WHEEL")
    ]
    if not installed:
        pytest.skip("the metadata of a source tree is only as new as its last install")
    assert [d.version for d in installed] == [replanar.__version__]


def test_the_version_is_known_without_reading_the_metadata():
    script = (
        "import sys; sys.modules['importlib.metadata'] = None; "
        "import replanar; print(replanar.__version__)"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.strip() == replanar.__version__
