"""The context manager behind `Editor.transaction`."""

from types import TracebackType

from replanar.editor.session import Session
from replanar.errors import UsageError
from replanar.events.values import as_name, freeze


class Transaction:
    def __init__(self, session: Session, label: object, merge: object) -> None:
        self._session = session
        self._label = None if label is None else as_name(label, "a label")
        self._merge = None if merge is None else freeze(merge)

    def __enter__(self) -> None:
        session = self._session.writable()
        if self in session.levels:
            raise UsageError("the transaction is open already")
        self._depth = len(session.levels)
        self._mark = session.mark()
        session.levels.append(self)

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        session = self._session
        session.require_thread()
        if self not in session.levels:
            if kind is None:
                raise UsageError("the transaction was rolled back before its end")
        elif kind is not None:
            session.roll_back(self._depth, self._mark)
        else:
            try:
                if session.ready().levels[-1] is not self:
                    raise UsageError("a transaction ended before one inside it; both are undone")
                session.leave(self._depth, self._label, self._merge)
            except BaseException:
                session.roll_back(self._depth, self._mark)
                raise
            if not self._depth and session.subscribers.callbacks:
                session.announce(self._mark)
