"""The tree of revisions, packed in arrays: a few bytes for each, and nothing for the collector."""

from typing import Any, Final

from replanar.errors import UnknownIdError
from replanar.events.values import same
from replanar.journal.records import Record
from replanar.sequences.column import Column

# How a revision is in one undo step with its parent.
_APART: Final = 0
_MERGED: Final = 1
_AMENDING: Final = 2
_LANDMARK_SPACING: Final = 64  # commits


class Revisions:
    """Revision 0 is the start. Each edit makes the next number, so a parent's is the smaller."""

    def __init__(self) -> None:
        self.current = 0
        self.offsets = Column("Q", 0)  # of the record that made each revision
        self.checksums = Column("I", 0)  # of that record's body
        self.parents = Column("I", 0)
        self.joins = Column("B", _APART)
        self.ahead = Column("I")  # the way that redo takes, nearest last
        self.merge: Any = None  # the key with which the next edit would join the current one
        self.commits = 0  # of all kinds
        self.landmarks = Column("Q")  # the offsets of evenly spaced commits, from the first on

    def __len__(self) -> int:
        return len(self.offsets)

    def known(self, revision: object) -> int:
        """Checks a number that comes from outside."""
        if not isinstance(revision, int) or isinstance(revision, bool):
            raise TypeError(f"a revision is an int, not {type(revision).__name__}")
        if not 0 <= revision < len(self):
            raise UnknownIdError(f"no revision {revision}; the newest is {len(self) - 1}")
        return revision

    def undo_target(self) -> int | None:
        return self.before_step(self.current) if self.current else None

    def before_step(self, revision: int) -> int:
        """Where the step that has come as far as this revision began."""
        while self.joins[revision]:
            revision = self.parents[revision]
        return self.parents[revision]

    def speaker(self, revision: int, since: int) -> int:
        """Of the revisions after `since` up to this one, that of the highest `Record.rank`."""
        at = revision
        while at != since and self.joins[at] == _AMENDING:
            at = self.parents[at]
        return revision if at == since else at

    def descends_from(self, ancestor: int) -> bool:
        """Whether the current revision does, or is that one."""
        at = self.current
        while at > ancestor:
            at = self.parents[at]
        return at == ancestor

    def redo_target(self) -> int | None:
        at = len(self.ahead) - 1
        while at > 0 and self.joins[self.ahead[at - 1]]:
            at -= 1
        return self.ahead[at] if len(self.ahead) else None

    def route(self, start: int, goal: int) -> list[int]:
        """The revisions to take back, negated, and then those to apply."""
        if start < 0 or goal < 0:
            raise ValueError("a revision cannot be negative")
        back, forward = [], []
        while start != goal:
            if start > goal:
                back.append(-start)
                start = self.parents[start]
            else:
                forward.append(goal)
                goal = self.parents[goal]
        return back + forward[::-1]

    def require_next(self, record: Record) -> None:
        """Raises ValueError unless this can be the journal's next record."""
        if not self._admits(record):
            raise ValueError(
                f"{record.kind} from revision {record.previous} to {record.revision} cannot"
                f" follow revision {self.current}"
            )

    def _admits(self, record: Record) -> bool:
        if record.previous != self.current:
            return False
        if record.kind == "edit":
            return record.revision == len(self)
        if record.kind == "checkout":
            return 0 <= record.revision < len(self)
        target = self.undo_target() if record.kind == "undo" else self.redo_target()
        return record.revision == target

    def count(self, offset: int) -> None:
        """Notes a commit of any kind."""
        if self.commits % _LANDMARK_SPACING == 0:
            self.landmarks.append(offset)
        self.commits += 1

    def landmark(self, commits: int) -> tuple[int, int]:
        """The offset of a record, and how many to skip from there to have passed so many."""
        return self.landmarks[commits // _LANDMARK_SPACING], commits % _LANDMARK_SPACING

    def add(self, offset: int, checksum: int, record: Record) -> None:
        """Notes an edit."""
        merge = record.merge
        self.parents.append(self.current)
        if record.amends:
            self.joins.append(_AMENDING)
            merge = self.merge if merge is None else merge
        else:
            self.joins.append(_MERGED if merge is not None and same(merge, self.merge) else _APART)
        self.current = len(self.offsets)
        self.offsets.append(offset)
        self.checksums.append(checksum)
        self.merge = merge
        if len(self.ahead):
            self.ahead.clear()

    def move(self, route: list[int]) -> None:
        """Notes an undo, a redo or a checkout. Leaving the way that redo takes forgets it."""
        for step in route:
            if step < 0:
                self.ahead.append(-step)
            elif len(self.ahead) and self.ahead.pop() != step:
                self.ahead.clear()
            self.current = self.parents[-step] if step < 0 else step
        self.merge = None

    def columns(self) -> list[Column]:
        return [self.offsets, self.parents, self.joins, self.ahead, self.checksums, self.landmarks]
