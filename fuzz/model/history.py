"""The tree of revisions, and the commits that have led through it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from model.graph import Graph
from model.patches import ConflictError, diff


@dataclass
class Revision:
    graph: Graph
    parent: int | None = None
    label: str | None = None
    meta: dict = field(default_factory=dict)
    amends: bool = False
    merged: bool = False  # in one undo step with its parent
    look: object = None  # the embedding and the digest, as first seen


class Commit(NamedTuple):
    sequence: int
    kind: str
    previous: int
    revision: int
    label: str | None
    meta: dict


class History:
    def __init__(self):
        self.revisions = [Revision(Graph())]
        self.current = 0
        self.ahead = []  # the revisions that redo leads through, nearest first
        self.merge_key = None
        self.journal = []  # of commits

    @property
    def now(self):
        return self.revisions[self.current]

    def commit(self, graph, label, merge=None, meta=None, amend=False):
        amends, meta = amend and self.current != 0, meta or {}
        merged = amends or (merge is not None and merge == self.merge_key)
        self.revisions.append(Revision(graph, self.current, label, meta, amends, merged))
        self._go("edit", len(self.revisions) - 1, label, meta)
        self.ahead = []
        if merge is not None or not amends:
            self.merge_key = merge

    def move(self, kind, goal):
        """Redo still leads to where it led, if the goal is on the way there."""
        way = self.lineage([self.current, *self.ahead][-1])[::-1]
        self.ahead = way[way.index(goal) + 1 :] if goal in way else []
        self._go(kind, goal, *self.label_and_meta(None if kind == "checkout" else goal))
        self.merge_key = None

    def undo_goal(self):
        return self.before_step(self.current)

    def redo_goal(self):
        for at, following in zip(self.ahead, [*self.ahead[1:], 0], strict=False):
            if not self.revisions[following].merged:
                return at
        return None

    def label_and_meta(self, goal):
        """Of the step between here and the goal. Its newest commit that is no amendment wins."""
        passed = () if goal is None else {*self.lineage(goal)} ^ {*self.lineage(self.current)}
        label, meta = None, {}
        for at in sorted(passed, key=lambda at: (not self.revisions[at].amends, at)):
            label, meta = self.revisions[at].label, meta | self.revisions[at].meta
        return label, meta

    def diff(self, a, b):
        return diff(self.revisions[a].graph, self.revisions[b].graph)

    def reversal(self, revision):
        """The patch that takes back the step which ends there."""
        if revision not in self.lineage(self.current):
            raise ConflictError
        return self.diff(revision, self.before_step(revision))

    def before_step(self, revision):
        first = next(at for at in self.lineage(revision) if not self.revisions[at].merged)
        return self.revisions[first].parent

    def lineage(self, at):
        lineage = [at]
        while lineage[-1]:
            lineage.append(self.revisions[lineage[-1]].parent)
        return lineage

    def _go(self, kind, goal, label, meta):
        self.journal.append(Commit(len(self.journal) + 1, kind, self.current, goal, label, meta))
        self.current = goal
