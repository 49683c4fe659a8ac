"""The tree of revisions, packed in arrays: a few bytes for each, and nothing for the collector."""

from array import array
from typing import Any

from replanar.events.values import same
from replanar.journal.records import Record


class Revisions:
    """Revision 0 is the start. Each edit makes the next number, so a parent's is the smaller."""

    def __init__(self) -> None:
        self.current = 0
        self.offsets = array("Q", [0])  # of the record that made each revision
        self.checksums = array("I", [0])  # of that record's body
        self.parents = array("I", [0])
        self.joins = array("B", [0])  # 1 if it is in one undo step with its parent
        self.ahead = array("I")  # the way that redo takes, nearest last
        self.merge: Any = None  # the key with which the next edit would join the current one

    def __len__(self) -> int:
        return len(self.offsets)

    def undo_target(self) -> int | None:
        revision = self.current
        while self.joins[revision]:
            revision = self.parents[revision]
        return self.parents[revision] if revision else None

    def redo_target(self) -> int | None:
        at = len(self.ahead) - 1
        while at > 0 and self.joins[self.ahead[at - 1]]:
            at -= 1
        return self.ahead[at] if self.ahead else None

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

    def add(self, offset: int, checksum: int, merge: Any) -> None:
        """Notes an edit."""
        self.parents.append(self.current)
        self.joins.append(merge is not None and same(merge, self.merge))
        self.current = len(self.offsets)
        self.offsets.append(offset)
        self.checksums.append(checksum)
        self.merge = merge
        if self.ahead:
            del self.ahead[:]

    def move(self, route: list[int]) -> None:
        """Notes an undo, a redo or a checkout. Leaving the way that redo takes forgets it."""
        for step in route:
            if step < 0:
                self.ahead.append(-step)
            elif self.ahead and self.ahead.pop() != step:
                del self.ahead[:]
            self.current = self.parents[-step] if step < 0 else step
        self.merge = None

    def columns(self) -> list["array[int]"]:
        return [self.offsets, self.parents, self.joins, self.ahead, self.checksums]
