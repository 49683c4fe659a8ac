"""Creates a file whole or not at all."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def new_file(path: str | os.PathLike[str], overwrite: bool = False) -> Iterator[Path]:
    """Yields a scratch path to write, which becomes `path` if the block succeeds.

    What the block writes beside it, such as a journal's checkpoint, then follows.
    Raises FileExistsError if `path` exists, before or after the block, unless `overwrite` is set.
    """
    path = Path(path)
    if not overwrite and os.path.lexists(path):
        raise _error(errno.EEXIST, path)
    if path.exists():
        if not path.is_file():
            raise OSError(errno.EINVAL, "not a regular file", str(path))
        path = path.resolve()  # a link stays a link
    if not path.parent.is_dir():
        raise _error(errno.ENOENT, path.parent)
    with tempfile.TemporaryDirectory(prefix=".replanar-", dir=path.parent) as folder:
        scratch = Path(folder, path.name)
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if overwrite:
            with suppress(FileNotFoundError):
                shutil.copymode(path, scratch)  # a private file stays private
            scratch.replace(path)
        else:
            _publish(scratch, path)
        for companion in set(Path(folder).iterdir()) - {scratch}:
            with suppress(OSError):  # the file is whole without it
                companion.replace(path.with_name(companion.name))
    _sync_folder(path.parent)


def _error(code: int, path: Path) -> OSError:
    return OSError(code, os.strerror(code), str(path))


def _publish(scratch: Path, path: Path) -> None:
    try:
        path.hardlink_to(scratch)  # unlike a rename, this fails if the name is taken
    except FileExistsError:
        raise _error(errno.EEXIST, path) from None
    except OSError:  # FAT and some network drives have no hard links
        path.touch(exist_ok=False)
        scratch.replace(path)


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        with suppress(OSError):  # the file is in place, and not every file system can do this
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
