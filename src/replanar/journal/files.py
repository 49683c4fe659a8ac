"""The back end that keeps a journal in a file, with its checkpoint and torn bytes beside it."""

import errno
import os
import stat
import sys
from contextlib import suppress
from io import FileIO
from itertools import count
from pathlib import Path

from replanar.errors import JournalLockedError, UsageError
from replanar.journal import disk

_BLOCK = 2**20


class FileStorage:
    """Unless read-only, creates the file if need be and locks it until `close` or a crash."""

    def __init__(self, path: str | os.PathLike[str], *, read_only: bool, sync: bool) -> None:
        self.name = os.fspath(path)
        self._path = Path(os.path.realpath(path))
        self._sync = sync
        self._name_is_durable = False  # even an old file may have been made without a sync
        self._process = os.getpid()
        self._lock: FileIO | None = None
        self._uncut: int | None = None  # where the file should end, if a cut has failed
        # Without O_NONBLOCK, opening a named pipe would wait for its other end.
        flags = os.O_RDONLY if read_only else os.O_RDWR | os.O_CREAT | os.O_APPEND
        flags |= disk.BINARY | getattr(os, "O_NONBLOCK", 0)
        self._file = FileIO(self._path, "r", opener=lambda name, _: os.open(name, flags, 0o666))
        try:
            status = os.fstat(self._file.fileno())
            if not stat.S_ISREG(status.st_mode):
                raise OSError(errno.EINVAL, "not a regular file")
            # What lies beside the journal holds its content, so it is no more public.
            self._mode = stat.S_IMODE(status.st_mode) & 0o666
            if not read_only:
                self._take_lock()
        except BaseException:
            self._file.close()
            raise

    def size(self) -> int:
        return os.fstat(self._descriptor()).st_size

    def read(self, offset: int, length: int) -> bytes:
        data = _read_at(self._descriptor(), length, offset)
        while len(data) < length:
            more = _read_at(self._descriptor(), length - len(data), offset + len(data))
            if not more:
                break
            data += more
        return data

    def append(self, offset: int, data: bytes) -> None:
        if os.getpid() != self._process:
            raise UsageError("a forked process cannot write to its parent's journal")
        if self._uncut is not None:
            self.cut(offset)
        descriptor = self._descriptor()
        disk.write_all(descriptor, data)
        if self._sync:
            disk.sync(descriptor)
            if not self._name_is_durable:
                disk.sync_folder(self._path.parent)
                self._name_is_durable = True

    def cut(self, size: int) -> None:
        if os.getpid() == self._process:
            self._uncut = size
            os.ftruncate(self._descriptor(), size)
            if self._sync:
                disk.sync(self._descriptor())
            self._uncut = None

    def set_aside(self, offset: int) -> str:
        paths = (self._beside(f"torn-{number}") for number in count(1))
        path = next(path for path in paths if not os.path.lexists(path))
        blocks = (self.read(at, _BLOCK) for at in range(offset, self.size(), _BLOCK))
        disk.write_file(path, blocks, mode=self._mode)
        return str(path)

    def read_checkpoint(self) -> bytes:
        path = self._beside("checkpoint")
        return path.read_bytes() if path.is_file() else b""

    def write_checkpoint(self, pieces: list[bytes]) -> None:
        disk.write_file(self._beside("checkpoint"), pieces, replace=True, mode=self._mode)

    def close(self) -> None:
        if self._file.closed:
            return
        try:
            if self._uncut is not None:
                self.cut(self._uncut)
        finally:
            self._release_lock()
            self._file.close()

    def _descriptor(self) -> int:
        if self._file.closed:
            raise OSError(errno.EBADF, "it is closed")
        return self._file.fileno()

    def _beside(self, suffix: str) -> Path:
        return self._path.with_name(f"{self._path.name}.{suffix}")

    def _take_lock(self) -> None:
        import portalocker  # slow to import, and of no use to documents in memory

        # A lock on the journal itself holds under all its names, but on Windows it would keep
        # readers out too.
        lock = FileIO(self._beside("lock"), "a") if sys.platform == "win32" else self._file
        try:
            portalocker.lock(lock, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.AlreadyLocked as error:
            lock.close()
            raise JournalLockedError(
                f"{self.name} is open for writing elsewhere; close it there, or open it read-only"
            ) from error
        except portalocker.LockException as error:
            lock.close()
            raise OSError(errno.ENOLCK, f"it cannot be locked ({error})") from error
        self._lock = lock

    def _release_lock(self) -> None:
        if self._lock is None:
            return
        import portalocker

        # A forked child shares the lock: it must neither release it nor keep it alive.
        if os.getpid() == self._process:
            with suppress(OSError, portalocker.LockException):
                portalocker.unlock(self._lock)
        self._lock.close()


def _read_at(descriptor: int, length: int, offset: int) -> bytes:
    if sys.platform == "win32":
        os.lseek(descriptor, offset, os.SEEK_SET)
        return os.read(descriptor, length)
    return os.pread(descriptor, length, offset)
