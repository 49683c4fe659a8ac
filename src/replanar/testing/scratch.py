"""The journal of one run, in a temporary folder, and what a crash leaves of it."""

import shutil
import tempfile
from pathlib import Path

Files = dict[Path, bytes]


class Scratch:
    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="replanar-"))
        self.path = self.folder / "fuzz.journal"

    def files(self) -> Files:
        """The journal and its side files, as a kill would leave them now."""
        return {file: file.read_bytes() for file in self._paths()}

    def torn_files(self) -> Files:
        """As a power cut would leave them during the last commit, which no checkpoint has seen."""
        return {self.path: self.path.read_bytes()[:-1]}

    def restore(self, files: Files) -> None:
        for file in self._paths():
            if file not in files:
                file.unlink()
        for file, data in files.items():
            file.write_bytes(data)

    def remove(self) -> None:
        shutil.rmtree(self.folder)

    def _paths(self) -> list[Path]:
        return list(self.path.parent.glob(f"{self.path.name}*"))
