"""The files beside a journal: NAME.checkpoint and the others that journal/README.md lists."""

import os
import re
import stat
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256

from replanar.journal import publishing
from replanar.journal.access import Access
from replanar.journal.folder import Folder

CHECKPOINT = "checkpoint"
IS_CHECKPOINT = re.compile(r"checkpoint|(ahead|diverged)-[0-9]+").fullmatch
_IS_OURS = re.compile(r"checkpoint|(ahead|diverged|torn|rescued)-[0-9]+").fullmatch
_LONGEST_NAME = 255  # bytes, on the usual file systems


class SideFiles:
    def __init__(
        self, folder: Folder, name: str, access: Callable[[], Access] | None = None
    ) -> None:
        """`access` gives the journal's, as it is when a file is written."""
        self._folder = folder
        self._name = name
        self._access = access
        # For a journal whose name leaves no room for a suffix.
        self._short_name = f"{name[:40]}~{sha256(os.fsencode(name)).hexdigest()[:16]}"

    def suffixes(self) -> list[str]:
        """Oldest first."""
        names = self._folder.names()
        parts = (name.rpartition(".")[::2] for name in names)
        found = {suffix for stem, suffix in parts if stem in (self._name, self._short_name)}
        if not names and self._folder.has(self.file_name(CHECKPOINT)):
            found.add(CHECKPOINT)
        return sorted(filter(_IS_OURS, found), key=lambda suffix: (len(suffix), suffix))

    def file_name(self, suffix: str) -> str:
        name = f"{self._name}.{suffix}"
        return name if len(os.fsencode(name)) <= _LONGEST_NAME else f"{self._short_name}.{suffix}"

    def locate(self, suffix: str) -> str:
        return str(self._folder.path / self.file_name(suffix))

    def read(self, suffix: str) -> bytes:
        try:
            with self._folder.open(self.file_name(suffix)) as file:
                return file.readall() if stat.S_ISREG(os.fstat(file.fileno()).st_mode) else b""
        except (FileNotFoundError, IsADirectoryError):
            return b""

    def write(self, suffix: str, pieces: Iterable[bytes]) -> None:
        name, replace = self.file_name(suffix), suffix == CHECKPOINT
        restrict = self._access().restrict if self._access else None
        publishing.write_file(self._folder, name, pieces, prepare=restrict, replace=replace)

    def rename(self, old: str, new: str) -> None:
        self._folder.replace(self.file_name(old), self.file_name(new))
        self._folder.sync()

    def remove(self, suffix: str) -> None:
        self._folder.remove(self.file_name(suffix))

    def remove_checkpoints(self) -> None:
        """For a name that gets a new document: they hold the values of an earlier one."""
        for suffix in filter(IS_CHECKPOINT, self.suffixes()):
            with suppress(OSError):
                self.remove(suffix)

    def restrict(self, access: Access) -> None:
        """Keeps up with a journal that has been made more private."""
        flags = os.O_RDONLY | getattr(os, "O_NOFOLLOW", 0)
        for suffix in self.suffixes():
            with suppress(OSError), self._folder.open(self.file_name(suffix), flags) as file:
                access.restrict(file.fileno())
