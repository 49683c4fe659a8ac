"""Making a file whole or not at all, and clearing away what a killed maker has left."""

import errno
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from replanar.journal import disk
from replanar.journal.folder import Folder

SCRATCH_LOCK = ".replanar-lock"  # in a scratch folder; it is locked while its maker lives
_SCRATCH = re.compile(r"\.replanar-[0-9a-f]{12}\.part")


def write_file(
    folder: Folder,
    name: str,
    pieces: Iterable[bytes],
    *,
    prepare: Callable[[int], None] | None = None,
    replace: bool = False,
) -> None:
    """Raises FileExistsError unless it may `replace`. `prepare` gets the written descriptor."""
    if not replace and folder.has(name):
        raise name_taken(folder, name)
    with scratch_folder(folder) as scratch:
        draft = f"{scratch}/draft"
        with folder.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL) as file:
            for piece in pieces:
                disk.write_all(file.fileno(), piece)
            if prepare is not None:
                prepare(file.fileno())
            disk.sync(file.fileno())
        publish(folder, draft, name, replace=replace)


def publish(folder: Folder, draft: str, name: str, *, replace: bool) -> None:
    """Gives a synced file its name, durably."""
    if replace:
        folder.replace(draft, name)
        folder.sync()
        return
    try:
        folder.link(draft, name)  # unlike a rename, this fails if the name was taken meanwhile
    except FileExistsError:
        raise name_taken(folder, name) from None
    except OSError:  # FAT and some network drives have no hard links
        if folder.has(name):
            raise name_taken(folder, name) from None
        folder.replace(draft, name)
    try:
        folder.sync()
    except OSError:
        folder.remove(name)
        raise


def name_taken(folder: Folder, name: str) -> OSError:
    return FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(folder.path / name))


@contextmanager
def scratch_folder(folder: Folder) -> Iterator[str]:
    """The name of a private folder, which is removed after the block or by a later `sweep`."""
    sweep(folder, folder.names())
    while True:
        name = f".replanar-{os.urandom(6).hex()}.part"
        try:
            folder.make_private_folder(name)
        except OSError as error:
            error.filename = str(folder.path)
            raise
        try:
            with _claim(folder, name, if_lockless=True) as claimed:
                if claimed:  # or else another's sweep came between
                    yield name
                    return
        finally:
            folder.remove_folder(name)


def sweep(folder: Folder, names: list[str]) -> None:
    """Removes, among these names, the scratch of makers that have died."""
    for name in filter(_SCRATCH.fullmatch, names):
        with suppress(OSError):
            if not stat.S_ISDIR(folder.status(name).st_mode):
                folder.remove(name)  # the first release wrote plain files
                continue
            with _claim(folder, name, if_lockless=False) as claimed:
                if claimed:
                    folder.remove_folder(name)
            if claimed:
                folder.remove_folder(name)  # Windows cannot while the lock is open


@contextmanager
def _claim(folder: Folder, name: str, *, if_lockless: bool) -> Iterator[bool]:
    """Whether we hold a scratch folder's lock; `if_lockless` where nothing can be locked."""
    path = f"{name}/{SCRATCH_LOCK}"
    try:
        lock = folder.open(path, os.O_RDWR | os.O_CREAT)
    except FileNotFoundError:
        lock = None
    if lock is None:
        yield False
        return
    with lock:
        try:
            claimed = disk.try_lock(lock)
        except OSError:
            claimed = if_lockless
        yield claimed and folder.has(path)
