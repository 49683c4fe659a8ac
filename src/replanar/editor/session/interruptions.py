"""Getting back to a true state after an exception, such as Ctrl-C, has cut a call short.

The truth is the journal up to `replayer.end`, and then the pending events. The state in memory is
a copy of it, which its `Integrity` vouches for. No handler has to run to the end, because each
call starts with `heal`, which does what the last one left undone.
"""

from enum import Enum, auto
from functools import partial

from replanar.algorithms.engine import Engine
from replanar.editor.session.pending import Pending
from replanar.editor.session.savepoint import Savepoint
from replanar.journal.journal import Journal
from replanar.replay import checkpoints
from replanar.replay.replayer import Replayer
from replanar.structure.graph.graph import Graph
from replanar.structure.integrity import Integrity


class Condition(Enum):
    SOUND = auto()
    ABANDONED = auto()  # an edit, a block or a gesture was left, and its savepoint is still open
    SPOILT = auto()  # a change was left half done, or the journal went back behind the state


class Interruptible:
    """A state and its open savepoints. `heal` may replace `graph`, `engine` and `replayer`."""

    def __init__(self, replayer: Replayer) -> None:
        self.journal: Journal = replayer.journal
        self.pending = Pending()
        self.savepoints: list[Savepoint] = []  # of the open transactions and edits, outermost first
        self.embedding_lags = False  # whether the engine has worked since its last finish()
        self.deferred: list[int] = []  # edges of the running edit that are not in the trees yet
        self.visited: int | None = None  # the revision that it was opened at, if it was
        self._adopt(replayer)

    def condition(self) -> Condition:
        if self.savepoints and self.savepoints[-1].is_abandoned():
            return Condition.ABANDONED
        return Condition.SOUND if self.integrity.is_sound() else Condition.SPOILT

    def heal(self) -> None:
        """Rolls back before it rebuilds, or the abandoned events would be applied again."""
        if not self.savepoints and self.integrity.is_sound():
            return
        condition = self.condition()
        while condition is not Condition.SOUND:
            if condition is Condition.ABANDONED:
                self.roll_back(self.savepoints[-1])
            else:
                self.rebuild(self.replayer.end)
            condition = self.condition()

    def roll_back(self, savepoint: Savepoint) -> None:
        """Closes a savepoint and takes back its events, even if they have reached the journal.

        It is safe to repeat, and safe for a savepoint that an interruption kept from being listed.
        """
        self.deferred = []
        if savepoint.is_gesture:
            self.pending.end_preview()
        if self.replayer.end != savepoint.journal_end:
            self.retract(savepoint.journal_end)
        sound = self.integrity.is_sound()
        self.integrity.begin()
        self.pending.cut(savepoint.event_count, self.replayer.state if sound else None)
        # Serial numbers have no gaps, so that a reader can refuse a wild one.
        self.graph.vertices.next_serial = savepoint.next_vertex
        self.graph.edges.next_serial = savepoint.next_edge
        self.embedding_lags = savepoint.event_count > 0  # a finish may be among those taken back
        if sound and not savepoint.lagged:
            self.replayer.state.topology.rest()
        del self.savepoints[savepoint.depth :]
        self.integrity.end()

    def retract(self, end: int) -> None:
        """Takes back what was appended to the journal after `end`."""
        if self.replayer.end != end:
            self.integrity.spoil()
            self.replayer.end = end
        self.journal.retract(end)

    def forget_pending(self, size: int) -> None:
        """Drops the events after the first `size`, whatever they have done to the state."""
        self.integrity.spoil()
        self.pending.cut(size, None)

    def rebuild(self, end: int) -> None:
        """Makes the state anew from the journal up to `end`, and the pending events."""
        checkpoint = checkpoints.latest(self.journal)
        usable = checkpoint is not None and checkpoint.end <= end
        replayer = checkpoints.resume(self.journal, checkpoint if usable else None)
        while replayer.end < end:
            replayer.apply(self.journal.read(replayer.end))
        found, known = replayer.revisions.checksums, self.replayer.revisions.checksums
        if replayer.end != end or found.as_array() != known.as_array()[: len(found)]:
            raise self.journal.overwritten()
        if self.visited is not None:
            replayer.visit(self.visited)
        self.pending.apply_to(replayer.state)
        graph = replayer.state.graph
        for old, new in (self.graph.vertices, graph.vertices), (self.graph.edges, graph.edges):
            new.next_id = max(old.next_id, new.next_id)  # no id is handed out twice
        self.integrity.spoil()
        self._adopt(replayer)

    def _adopt(self, replayer: Replayer) -> None:
        self.replayer = replayer
        self.graph: Graph = replayer.state.graph
        self.engine = Engine(replayer.state.topology, self.pending.log, self.graph)
        self.engine.forests.spill = partial(_spill, self.pending, replayer)
        self.integrity: Integrity = replayer.integrity  # last: until now the old one is spoilt


def _spill(pending: Pending, replayer: Replayer) -> None:
    pending.spill(replayer.used)
