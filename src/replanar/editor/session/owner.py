"""The one thread that may use an editor."""

import sys
import threading

from replanar.errors import UsageError


class OwningThread:
    __slots__ = ("_thread", "ident")

    def __init__(self, thread: threading.Thread) -> None:
        if thread.ident is None:
            raise UsageError("the thread has not been started")
        self._thread = thread
        self.ident = thread.ident

    def has_ended(self) -> bool:
        """`is_alive` would not do: it is always true of a thread that a toolkit started."""
        return self.ident not in sys._current_frames() or self._thread not in threading.enumerate()
