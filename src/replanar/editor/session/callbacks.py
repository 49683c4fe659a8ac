"""The application's functions, in the order in which it added them."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from typing import Any

Callback = Callable[[Any], object]


class Callbacks:
    def __init__(self) -> None:
        self.added: dict[object, tuple[str, Callback]] = {}

    def add(self, role: str, callback: Callback) -> Callable[[], None]:
        """The role is "subscriber", "watcher" or "rule". Returns a function that removes it."""
        if not callable(callback):
            raise TypeError(f"a {role} is a function, not {type(callback).__name__}")
        if _is_deferred(callback) or _is_deferred(type(callback).__call__):
            warnings.warn(
                f"the {role} {callback!r} will never run, because {role}s are called and not"
                " awaited or iterated; give a plain function, which may start a task or put its"
                " argument in a queue",
                RuntimeWarning,
                stacklevel=3,
            )
        token = object()
        self.added[token] = role, callback

        def remove() -> None:
            self.added.pop(token, None)

        return remove

    def each(self) -> Iterator[tuple[str, Callback]]:
        """Not those that are added meanwhile, nor those that are removed."""
        return (self.added[token] for token in list(self.added) if token in self.added)


def _is_deferred(function: object) -> bool:
    """Whether calling it only makes a coroutine or a generator."""
    tests = inspect.iscoroutinefunction, inspect.isasyncgenfunction, inspect.isgeneratorfunction
    return any(test(function) for test in tests)
