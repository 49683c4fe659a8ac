"""Things that go wrong in the middle of a commit."""

import errno
import os
import sys
from contextlib import contextmanager
from unittest import mock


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
    """Raises KeyboardInterrupt after so many calls of interpreted functions, and catches it."""

    def trace(frame, event, argument):
        nonlocal calls
        if frame.f_code.co_name == "__del__":
            sys.settrace(None)  # an exception would be lost in there
        elif frame.f_globals.get("__name__", "").startswith("replanar."):
            calls -= 1
            if calls == 0:
                raise KeyboardInterrupt

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
    except KeyboardInterrupt:
        if calls:
            raise  # a real one
    finally:
        sys.settrace(previous)


def torn(rng, before, after):
    """What a power cut may leave of a file that was growing from `before` to `after`."""
    whole = len(after.rstrip(b"\0"))  # zeros in place of zeros would be no damage
    kept = after[: rng.randrange(len(before) + 1, whole)]
    return kept.ljust(len(after), b"\0") if rng.random() < 0.5 else kept
