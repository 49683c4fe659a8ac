"""`doc.history`: the tree of revisions, and where the document stands in it."""

from collections.abc import Sequence
from datetime import datetime
from typing import overload

from attrs import frozen

from replanar.editor.session.session import Session
from replanar.journal.records import Record
from replanar.replay.commit import Commit, as_datetime


@frozen
class Revision:
    """A state that `Editor.checkout(number)` returns to. Revision 0, the start, has no parent.

    `merged` says that it is in one undo step with its parent.
    """

    number: int
    parent: int | None
    label: str | None
    time: datetime
    merged: bool


class HistoryView:
    """Describes what is committed: an open transaction is not part of it yet."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._mark = session.replayer.revisions.current

    @property
    def revision(self) -> int:
        """Names the current state, for `Editor.checkout`."""
        return self._session.ready().replayer.revisions.current

    @property
    def can_undo(self) -> bool:
        return self.revision != 0

    @property
    def can_redo(self) -> bool:
        return bool(self._session.ready().replayer.revisions.ahead)

    @property
    def undo_label(self) -> str | None:
        """The label of the step that `undo` would take back, if there is one and it has one."""
        return self.revisions()[self.revision].label

    @property
    def redo_label(self) -> str | None:
        """The label of the step that `redo` would make, if there is one and it has one."""
        target = self._session.ready().replayer.revisions.redo_target()
        return None if target is None else self.revisions()[target].label

    @property
    def last(self) -> Commit | None:
        """The latest commit, which may be an undo, a redo or a checkout."""
        return self._session.ready().replayer.last()

    @property
    def modified(self) -> bool:
        """Whether the document stands at another revision than at `mark`, or else at opening."""
        return self.revision != self._mark

    def mark(self) -> None:
        """Notes the current revision as unmodified, after an export for instance."""
        self._mark = self.revision

    def revisions(self) -> Sequence[Revision]:
        """All revisions so far on all branches, by number.

        Each is read from the journal when it is asked for, so that takes the editor's thread, and
        the editor must be open.
        """
        return _RevisionList(self._session, len(self._session.ready().replayer.revisions))


class _RevisionList(Sequence[Revision]):
    def __init__(self, session: Session, count: int) -> None:
        self._session = session
        self._numbers = range(count)

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Revision: ...
    @overload
    def __getitem__(self, index: slice) -> list[Revision]: ...
    def __getitem__(self, index: int | slice) -> Revision | list[Revision]:
        if isinstance(index, slice):
            return [self[number] for number in self._numbers[index]]
        number = self._numbers[index]
        replayer = self._session.ready().replayer
        if number == 0:
            return Revision(
                0, None, None, as_datetime(replayer.journal.header.created), merged=False
            )
        record = Record.decode(replayer.body_of(number))
        merged = bool(replayer.revisions.joins[number])
        return Revision(number, record.previous, record.label, as_datetime(record.time), merged)
