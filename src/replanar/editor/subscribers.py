"""Tells subscribers of each commit."""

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
