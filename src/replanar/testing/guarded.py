"""An editor that keeps the errors of its subscribers and watchers, which an Editor only logs."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from replanar import Editor

Callback = Callable[[Any], object]


class CallbackError(NamedTuple):
    description: str
    error: Exception


class GuardedEditor(Editor):
    """Listening to the log would not do: many test suites switch logging off."""

    is_muted = False  # once the application has been let go of

    @cached_property
    def errors(self) -> list[CallbackError]:
        return []

    def subscribe(self, callback: Callback) -> Callable[[], None]:
        return super().subscribe(self._guarded("subscriber", callback))

    def watch(self, callback: Callback) -> Callable[[], None]:
        return super().watch(self._guarded("watcher", callback))

    def require_no_errors(self) -> None:
        if self.errors:
            description, error = self.errors[0]
            self.errors.clear()
            raise AssertionError(description) from error

    def _guarded(self, role: str, callback: Callback) -> Callback:
        def call(argument: object) -> None:
            try:
                if not self.is_muted:
                    callback(argument)
            except Exception as error:
                name = getattr(callback, "__qualname__", callback)
                where = f"at revision {self.history.revision}"
                self.errors.append(
                    CallbackError(f"{where} the {role} {name} raised {error!r}", error)
                )

        return call
