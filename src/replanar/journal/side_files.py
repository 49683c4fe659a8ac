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
# "ahead-of-7-1" was kept when its journal had come only as far as revision 7.
_CHECKPOINTS = r"checkpoint|(?:ahead-of-(?P<newest>[0-9]+)|diverged)-[0-9]+"
IS_CHECKPOINT = re.compile(_CHECKPOINTS).fullmatch
_IS_OURS = re.compile(rf"{_CHECKPOINTS}|(torn|rescued)-[0-9]+").fullmatch
LONGEST_NAME = 255  # bytes, on the usual file systems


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
        return self._among(self._folder.names() or self._unlisted())

    def file_name(self, suffix: str) -> str:
        name = f"{self._name}.{suffix}"
        return name if len(os.fsencode(name)) <= LONGEST_NAME else f"{self._short_name}.{suffix}"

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
        prepare = self._access().adopt if self._access else None
        publishing.write_file(self._folder, name, pieces, prepare=prepare, replace=replace)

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

    def restrict(self, access: Access, names: list[str]) -> None:
        """Keeps up with a journal that has been made more private."""
        flags = os.O_RDONLY | getattr(os, "O_NOFOLLOW", 0)
        for suffix in self._among(names):
            with suppress(OSError), self._folder.open(self.file_name(suffix), flags) as file:
                access.restrict(file.fileno())

    def _unlisted(self) -> list[str]:
        """What is worth a guess in a folder that may not be listed."""
        return list(filter(self._folder.has, [self.file_name(CHECKPOINT)]))

    def _among(self, names: list[str]) -> list[str]:
        stems = self._name, self._short_name
        parts = [name.rpartition(".") for name in names if name.startswith(stems)]
        found = {suffix for stem, _, suffix in parts if stem in stems and _IS_OURS(suffix)}
        return sorted(found, key=lambda suffix: (len(suffix), suffix))
