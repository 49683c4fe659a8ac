"""Tries an installed wheel, without extras: it is compiled, complete, and keeps a journal."""

import subprocess
import sysconfig
import tempfile
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from replanar import Editor


def command(*arguments: str | Path) -> str:
    program = Path(sysconfig.get_path("scripts"), "replanar")
    return subprocess.check_output([program, *arguments], text=True).strip()


def main() -> None:
    build = command("--version")
    assert build == f"replanar {version('replanar')} (compiled)", build
    for name in "py.typed", "cli/page/page.css", "cli/page/page.html", "cli/page/page.js":
        assert files("replanar").joinpath(name).is_file(), name
    with tempfile.TemporaryDirectory() as folder:
        journal = Path(folder, "plant.journal")
        with Editor.open(journal) as doc:
            doc.add_edges((p, t) for p in "ABC" for t in "xyz" if p + t != "Cz")
            assert doc.connectivity.triconnected("A", "B")
            assert not doc.embedding.can_add("C", "z")
            digest = doc.digest()
            doc.remove_edge(doc.graph.edges()[0])
            assert doc.embedding.can_add("C", "z")
        with Editor.open(journal) as doc:
            assert doc.undo()
            assert doc.digest() == digest
            doc.check()
        command("verify", journal)
    print(f"{build} works.")


if __name__ == "__main__":
    main()
