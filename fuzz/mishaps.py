"""Things that go wrong in the middle of a commit, and what other programs do to a journal."""

import errno
import os
import shutil
import struct
import sys
import warnings
import zlib
from contextlib import contextmanager
from unittest import mock

import msgpack


@contextmanager
def full_disk(room):
    """The next write stores at most `room` bytes, and never all; those after it store none."""
    write, calls = os.write, []

    def failing(descriptor, data):
        calls.append(data)
        if len(calls) > 1:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(descriptor, data[: min(room, len(data) - 1)])

    with mock.patch("os.write", failing):
        yield


@contextmanager
def interruption(calls):
    """Raises KeyboardInterrupt after so many calls of interpreted functions, and catches it.

    It spares the kit, whose functions are the application's callbacks as far as an Editor knows.
    """
    is_in_the_kit = False

    def trace(frame, event, argument):
        nonlocal calls, is_in_the_kit
        module = "" if is_in_the_kit else frame.f_globals.get("__name__", "")
        if frame.f_code.co_name == "__del__":
            sys.settrace(None)  # an exception would be lost in there
        elif module.startswith("replanar.testing."):
            is_in_the_kit = True
            return await_the_return
        elif module.startswith("replanar."):
            calls -= 1
            if calls == 0:
                raise KeyboardInterrupt
        return None

    def await_the_return(frame, event, argument):
        nonlocal is_in_the_kit
        is_in_the_kit = event != "return"
        return await_the_return

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
    except KeyboardInterrupt:
        if calls:
            raise  # a real one
    finally:
        sys.settrace(previous)


@contextmanager
def forked(work):
    """A forked child has done the work without an exception, and lives on through the block."""
    (done, say_done), (wait, release) = os.pipe(), os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # of forking with threads
        child = os.fork()
    if not child:
        try:
            os.close(release)
            work()
            os.write(say_done, b"!")
            os.read(wait, 1)
        finally:
            os._exit(0)
    os.close(say_done)
    try:
        assert os.read(done, 1) == b"!", "the forked child failed"
        yield
    finally:
        for descriptor in done, wait, release:
            os.close(descriptor)
        os.waitpid(child, 0)


def torn(rng, before, after):
    """What a power cut may leave of a file that was growing from `before` to `after`."""
    whole = len(after.rstrip(b"\0"))  # zeros in place of zeros would be no damage
    kept = after[: rng.randrange(len(before) + 1, whole)]
    return kept.ljust(len(after), b"\0") if rng.random() < 0.5 else kept


def replace(path, data):
    """As git does, and most programs that save."""
    draft = path.with_name("draft")
    draft.write_bytes(data)
    draft.replace(path)


def overwrite_and_keep_the_times(path, data):
    status = path.stat()
    path.write_bytes(data)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def swap_for_a_copy(path, older):
    """As a sync client does in a conflict."""
    path.rename(path.with_name("conflicted copy"))
    path.write_bytes(older)


def _last_record_changed(data):
    start = data.rindex(b"\x94\xce")
    return data[:start] + bytes(len(data) - start)


# Each takes the journal's path and the bytes of an older version. With the cause to be named.
MEDDLINGS = {
    "replaced": (replace, "replaced"),
    "swapped": (swap_for_a_copy, "replaced"),
    "deleted": (lambda path, _: path.unlink(), "deleted"),
    "moved": (lambda path, _: path.rename(path.with_name("moved")), "moved"),
    "emptied": (lambda path, _: os.truncate(path, 0), "shortened"),
    "backup": (lambda path, older: path.write_bytes(older), "shortened"),
    "appended": (lambda path, _: path.write_bytes(path.read_bytes() + b"\n"), "appended to"),
    "longer": (lambda path, older: path.write_bytes(older + path.read_bytes()), "overwritten"),
    "as long": (
        lambda path, _: overwrite_and_keep_the_times(path, _last_record_changed(path.read_bytes())),
        "overwritten",
    ),
}


def _backed_up_by_a_link(path):
    path.with_name("link").unlink(missing_ok=True)
    path.with_name("link").hardlink_to(path)


HARMLESS = {
    "touched": lambda path: os.utime(path, (1, 1)),
    "made private": lambda path: path.chmod(0o600),
    "copied": lambda path: shutil.copy(path, path.with_name("backup")),
    "linked": _backed_up_by_a_link,
    "written again": lambda path: path.write_bytes(path.read_bytes()),
    "moved and put back": lambda path: path.rename(path.with_name("away")).rename(path),
}


def of_another_engine(data, trees=b"", **header_fields):
    """The journal with other bytes for its trees. Follows journal/README.md alone."""
    reader = msgpack.Unpacker(max_buffer_size=len(data))
    reader.feed(data)
    magic, *frames = reader
    header, *records = (frame[3] for frame in frames)
    header |= {"engine": 0} | header_fields
    if header["origin"]:
        header["origin"] = msgpack.packb([*msgpack.unpackb(header["origin"])[:2], trees])
    for part in (part for record in records for part in record[6]):
        part[1] = trees
    pieces = [msgpack.packb(magic)]
    for body in map(msgpack.packb, (header, *records)):
        lead = struct.pack(">BBIBIB", 0x94, 0xCE, len(body), 0xCE, zlib.crc32(body), 0xCE)
        pieces += [lead, struct.pack(">I", zlib.crc32(lead)), body]
    return b"".join(pieces)
