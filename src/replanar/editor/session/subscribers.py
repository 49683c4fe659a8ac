"""Tells subscribers of each commit."""

import inspect
import warnings
from collections.abc import Callable

from replanar.replay.commit import Commit

Subscriber = Callable[[Commit], object]


class Subscribers:
    def __init__(self) -> None:
        self.callbacks: dict[object, Subscriber] = {}
        self.notifying = False

    def add(self, callback: Subscriber) -> Callable[[], None]:
        if not callable(callback):
            raise TypeError(f"a subscriber is a function, not {type(callback).__name__}")
        if _is_deferred(callback) or _is_deferred(type(callback).__call__):
            warnings.warn(
                f"the subscriber {callback!r} will never run, because subscribers are called and"
                " not awaited or iterated; subscribe a plain function that starts a task or puts"
                " the commit in a queue",
                RuntimeWarning,
                stacklevel=3,
            )
        token = object()
        self.callbacks[token] = callback

        def unsubscribe() -> None:
            self.callbacks.pop(token, None)

        return unsubscribe

    def notify(self, commit: Commit) -> None:
        """The commit stands, so a subscriber's error must not look like a failed edit."""
        interruption = None
        try:
            self.notifying = True
            for token, callback in list(self.callbacks.items()):
                try:
                    if token in self.callbacks:
                        callback(commit)
                except Exception:
                    import logging  # slow to import, and rarely needed

                    logging.getLogger("replanar").exception("The subscriber %r raised", callback)
                except BaseException as error:
                    interruption = error
        finally:
            self.notifying = False
        if interruption is not None:
            raise interruption


def _is_deferred(function: object) -> bool:
    """Whether calling it only makes a coroutine or a generator."""
    tests = inspect.iscoroutinefunction, inspect.isasyncgenfunction, inspect.isgeneratorfunction
    return any(test(function) for test in tests)
