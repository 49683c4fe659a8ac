"""The context manager behind `Editor.transaction`."""

from collections.abc import Callable
from types import MethodType
from typing import TYPE_CHECKING, Any
from weakref import ref

from replanar.editor.session.options import Options
from replanar.editor.session.savepoint import Savepoint
from replanar.editor.session.session import Session
from replanar.errors import UsageError


class WatchedExit:
    """An `__exit__` that notes each lookup of itself in its owner's `_exit_method`.

    Ctrl-C can strike as `__exit__` is entered, before any line of it has run. A `with` statement
    holds the only reference to the bound method, so its death shows that the block was left.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def __get__(self, owner: Any, _: object = None) -> Any:
        if owner is None:
            return self._function
        method = MethodType(self._function, owner)
        owner._exit_method = ref(method)
        return method


class Transaction:
    def __init__(self, session: Session, label: str | None, options: Options) -> None:
        self._session = session
        self._label = label
        self._options = options
        self._savepoints: list[Savepoint] = []  # more than one if it is entered inside itself
        self._exit_method: Callable[[], object] = lambda: None

    def __enter__(self) -> None:
        savepoint = self._session.writable().new_savepoint()
        if self._exit_method() is not None:
            savepoint.holder = self._exit_method
        savepoint.scope_to_this_task()
        self._savepoints.append(savepoint)
        self._session.savepoints.append(savepoint)

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        session = self._session
        session.require_thread()
        savepoint = self._savepoints.pop()
        try:
            savepoint.holder = None
            if kind is None:
                if session.ready().savepoints[-1:] != [savepoint]:
                    raise UsageError(
                        "the transaction is rolled back: the editor was closed inside it, or"
                        " transactions did not end in the reverse order of their starts"
                    )
                session.leave(savepoint, self._label, self._options)
        finally:
            savepoint.exited = True
            if savepoint in session.savepoints:
                session.roll_back(savepoint)
        if kind is None:
            session.announce()

    if not TYPE_CHECKING:
        __exit__ = WatchedExit(__exit__)
