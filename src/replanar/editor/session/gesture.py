"""What `Editor.gesture` returns."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from replanar.editor.session.options import Options
from replanar.editor.session.session import Session
from replanar.editor.session.transaction import WatchedExit
from replanar.errors import UsageError


class Gesture:
    """Edits that queries and watchers see at once, and that are written together or not at all.

    As a context manager it commits, or after an exception cancels. Once it has ended, `commit` and
    `cancel` do nothing, so the button may go up after Escape.

    >>> from replanar import Editor
    >>> doc = Editor()
    >>> pump = doc.add_vertex(attrs={"x": 0})
    >>> drag = doc.gesture("Move")
    >>> doc.set_vertex_attrs(pump, {"x": 40})
    >>> drag.cancel()
    >>> doc.graph.vertex_attrs(pump)
    {'x': 0}
    """

    def __init__(self, session: Session, label: str | None, options: Options) -> None:
        self._session = session
        self._label = label
        self._options = options
        self._is_committing = False
        self._exit_method: Callable[[], object] = lambda: None
        self._savepoint = session.writable().idle("start a gesture").new_savepoint()
        self._savepoint.is_gesture = True

    @property
    def is_open(self) -> bool:
        """Until it is committed or cancelled, or the editor is closed."""
        return self._savepoint in self._session.ready().savepoints

    def commit(self) -> None:
        """Makes one step of its edits, if it has any. If that raises, it is cancelled."""
        session, savepoint = self._session, self._savepoint
        if not self._may_end("commit"):
            return
        try:
            self._is_committing = True
            session.leave(savepoint, self._label, self._options)
        finally:
            savepoint.exited = True
            session.ready().announce()

    def cancel(self) -> None:
        """Restores the exact state that it began with, and keeps the redo steps."""
        if self._may_end("cancel"):
            self._savepoint.exited = True
            self._session.ready().announce()

    def __enter__(self) -> Self:
        if not self.is_open:
            raise UsageError("this gesture has ended; start another with gesture()")
        if self._exit_method() is not None:
            self._savepoint.holder = self._exit_method
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            self._savepoint.holder = None
            if kind is None:
                self.commit()
        finally:
            self._savepoint.exited = True
            self._session.ready().announce()

    if not TYPE_CHECKING:
        __exit__ = WatchedExit(__exit__)

    def _open(self) -> None:
        self._session.savepoints.append(self._savepoint)

    def _may_end(self, action: str) -> bool:
        session = self._session
        if not self.is_open:
            if action == "commit" and not self._savepoint.exited:
                raise UsageError("the gesture is cancelled: the editor was closed inside it")
            return False
        if self._is_committing:
            raise UsageError(f"a rule cannot {action} the gesture; it may raise to refuse it")
        if len(session.writable().savepoints) > 1:
            raise UsageError(f"cannot {action} a gesture inside a transaction")
        return True
