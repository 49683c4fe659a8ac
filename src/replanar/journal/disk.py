"""Descriptors: opening, locking, and writing so that a power cut loses nothing, on each system."""

import errno
import os
import sys
from contextlib import suppress
from io import FileIO

if sys.platform == "darwin":
    import fcntl

    def sync(descriptor: int) -> None:
        """fsync stops at the drive's cache on macOS. Not every file system can do better."""
        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
        except OSError as error:
            if error.errno not in (errno.ENOTSUP, errno.ENOTTY, errno.EINVAL):
                raise
            os.fsync(descriptor)

elif sys.platform == "linux":

    def sync(descriptor: int) -> None:
        os.fdatasync(descriptor)

else:

    def sync(descriptor: int) -> None:
        os.fsync(descriptor)


# Without O_NONBLOCK, opening a named pipe would wait for its other end.
_ALWAYS = getattr(os, "O_BINARY", 0) | getattr(os, "O_NONBLOCK", 0)
_STANDARD_STREAMS = 3


def open_descriptor(path: str, flags: int, *, folder: int | None = None) -> int:
    """Never 0, 1 or 2: where those are closed, any stray print would land in the file."""
    plugs: list[int] = []
    try:
        while not plugs or plugs[-1] < _STANDARD_STREAMS - 1:
            plugs.append(os.open(os.devnull, os.O_RDONLY))
        return os.open(path, flags | _ALWAYS, 0o666, dir_fd=folder)
    finally:
        for plug in plugs:
            os.close(plug)


def try_lock(file: FileIO) -> bool:
    """False if another holds the lock. It lasts until `unlock`, or the file's last closing."""
    import portalocker  # slow to import, and of no use to documents in memory

    try:
        portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
    except portalocker.AlreadyLocked:
        return False
    except portalocker.LockException as error:
        raise OSError(errno.ENOLCK, f"it cannot be locked ({error})") from error
    return True


def unlock(file: FileIO) -> None:
    import portalocker

    with suppress(OSError, portalocker.LockException):
        portalocker.unlock(file)


def read_at(descriptor: int, offset: int, length: int) -> bytes:
    """Shorter than `length` only at the end of the file."""
    data = read_some(descriptor, offset, length)
    while len(data) < length:
        more = read_some(descriptor, offset + len(data), length - len(data))
        if not more:
            break
        data += more
    return data


def write_all(descriptor: int, data: bytes) -> None:
    done = os.write(descriptor, data)
    while done < len(data):
        written = os.write(descriptor, memoryview(data)[done:])
        if not written:
            raise OSError(errno.EIO, "the device takes no more bytes")
        done += written


def read_some(descriptor: int, offset: int, length: int) -> bytes:
    if sys.platform == "win32":
        os.lseek(descriptor, offset, os.SEEK_SET)
        return os.read(descriptor, length)
    return os.pread(descriptor, length, offset)
