"""Creates a file whole or not at all."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from replanar.journal import publishing
from replanar.journal.folder import Folder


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
    folder = Folder.hold(path.parent)
    with publishing.scratch_folder(folder) as scratch:
        draft = path.parent / scratch / path.name
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if overwrite:
            with suppress(FileNotFoundError):
                shutil.copymode(path, draft)  # a private file stays private
        publishing.publish(folder, f"{scratch}/{path.name}", path.name, replace=overwrite)
        for companion in draft.parent.iterdir():
            if companion.name not in (path.name, publishing.SCRATCH_LOCK):
                with suppress(OSError):  # the file is whole without it
                    companion.replace(path.with_name(companion.name))


def _error(code: int, path: Path) -> OSError:
    return OSError(code, os.strerror(code), str(path))
