"""The context manager behind `Editor.transaction`."""

from collections.abc import Callable
from types import MethodType
from typing import TYPE_CHECKING, Any
from weakref import ref

from replanar.editor.session.savepoint import Savepoint
from replanar.editor.session.session import Session
from replanar.errors import UsageError
from replanar.events.values import as_name, freeze


class _Watched:
    """A method that notes each lookup of itself.

    Ctrl-C can strike as `__exit__` is entered, before any line of it has run. A `with` statement
    holds the only reference to the bound method, so its death shows that the block was left.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def __get__(self, transaction: "Transaction | None", _: object = None) -> Any:
        if transaction is None:
            return self._function
        method = MethodType(self._function, transaction)
        transaction.exit_method = ref(method)
        return method


class Transaction:
    def __init__(self, session: Session, label: object, merge: object) -> None:
        self._session = session
        self._label = None if label is None else as_name(label, "a label")
        self._merge = None if merge is None else freeze(merge)
        self._savepoints: list[Savepoint] = []  # more than one if it is entered inside itself
        self.exit_method: Callable[[], object] = lambda: None

    def __enter__(self) -> None:
        savepoint = self._session.writable().new_savepoint()
        if self.exit_method() is not None:
            savepoint.holder = self.exit_method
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
                session.leave(savepoint, self._label, self._merge)
        finally:
            savepoint.exited = True
            if savepoint in session.savepoints:
                session.roll_back(savepoint)
        if kind is None:
            session.announce(savepoint)

    if not TYPE_CHECKING:
        __exit__ = _Watched(__exit__)
