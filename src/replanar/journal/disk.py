"""Writing to files so that a power cut loses nothing, on each operating system."""

import errno
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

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


BINARY = getattr(os, "O_BINARY", 0)


def sync_folder(folder: Path) -> None:
    """Makes a new name in it durable. Windows cannot open a folder, and has no need to."""
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some network file systems
                raise
        finally:
            os.close(descriptor)


def write_all(descriptor: int, data: bytes) -> None:
    done = os.write(descriptor, data)
    while done < len(data):
        written = os.write(descriptor, memoryview(data)[done:])
        if not written:
            raise OSError(errno.EIO, "the device takes no more bytes")
        done += written


def write_file(
    path: Path, pieces: Iterable[bytes], *, replace: bool = False, mode: int = 0o666
) -> None:
    """Writes a whole file durably or not at all. Raises FileExistsError unless it may `replace`."""
    if not replace and os.path.lexists(path):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(path))
    scratch = path.with_name(f".replanar-{os.urandom(6).hex()}.part")
    try:
        descriptor = os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL | BINARY, mode)
        try:
            for piece in pieces:
                write_all(descriptor, piece)
            sync(descriptor)
        finally:
            os.close(descriptor)
        if replace:
            scratch.replace(path)
        else:
            _publish(scratch, path)
    finally:
        with suppress(OSError):
            scratch.unlink()


def _publish(scratch: Path, path: Path) -> None:
    try:
        os.link(scratch, path)  # unlike a rename, fails if the name was taken meanwhile
    except FileExistsError:
        raise
    except OSError:  # a file system without hard links
        scratch.rename(path)
    try:
        sync_folder(path.parent)
    except OSError:
        path.unlink()
        raise
