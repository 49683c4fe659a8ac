"""The working parts behind an Editor: decide, apply, append, notify.

An exception can strike between any two lines. Whatever changes the state first sets
`replayer.torn`, and clears it when all is consistent again. The next call that finds it set
rebuilds the state from the journal and the pending events.
"""

from collections.abc import Callable
from threading import current_thread, get_ident
from typing import Any, Concatenate, ParamSpec, TypeVar

from replanar.algorithms.engine import Engine
from replanar.editor.session.owner import OwningThread
from replanar.editor.session.pending import PART_EVENTS, Pending
from replanar.editor.session.savepoint import Savepoint
from replanar.editor.session.subscribers import Subscribers
from replanar.errors import JournalError, ReadOnlyError, UsageError
from replanar.events.base import Event
from replanar.journal.journal import Journal
from replanar.journal.records import Kind, Record, now
from replanar.replay import checkpoints
from replanar.replay.names import Names
from replanar.replay.replayer import Replayer
from replanar.replay.steps import Steps, reverse
from replanar.structure.graph.graph import Graph

P = ParamSpec("P")
T = TypeVar("T")


class Session:
    """`graph`, `engine` and `replayer` may be replaced by `ready`, so do not keep them."""

    def __init__(self, replayer: Replayer, *, read_only: bool) -> None:
        self.journal: Journal = replayer.journal
        self.policy = self.journal.header.policy
        self.read_only = read_only
        self.closed = False
        self.tail_unseen = True  # until the end of the journal has been looked at for torn bytes
        self.owner = OwningThread(current_thread())
        self.saved_end = replayer.end  # the state at this offset is safe without our journal
        self.subscribers = Subscribers()
        self.pending = Pending()
        self.savepoints: list[Savepoint] = []  # the open transactions and edits, outermost first
        self.unfinished = False  # whether the engine has worked since its last finish()
        self._adopt(replayer)

    def require_thread(self) -> None:
        if get_ident() != self.owner.ident:
            raise UsageError("the editor belongs to another thread; see Editor.hand_over")

    def inherit(self) -> "Session":
        """Starts a call that any thread may make once the owner has ended."""
        if get_ident() != self.owner.ident and self.owner.has_ended():
            self.owner = OwningThread(current_thread())
        self.require_thread()
        return self

    def ready(self) -> "Session":
        """Starts every query."""
        self.require_thread()
        while self.savepoints and self.savepoints[-1].is_abandoned():
            self.roll_back(self.savepoints[-1])
        if self.replayer.torn or self.topology.torn:
            self.rebuild(self.replayer.end)
        return self

    def embedded(self) -> "Session":
        """Starts a query that reads the embedding, which a transaction may have left unfinished."""
        if self.ready().unfinished:
            self._finish()
        return self

    def writable(self) -> "Session":
        """Starts every change."""
        self.ready()
        if self.read_only or self.closed:
            raise ReadOnlyError(f"the editor is {'closed' if self.closed else 'read-only'}")
        if self.subscribers.notifying:
            raise UsageError("a subscriber cannot change the document; do it after it returns")
        if self.savepoints and self.savepoints[-1].excludes_this_task():
            raise UsageError(
                "another asyncio task has a transaction open, which would take this change along"
                " if it were rolled back; guard the editor with an asyncio.Lock, or do not await"
                " inside a transaction"
            )
        return self

    def idle(self, action: str) -> "Session":
        """Starts a call that needs all changes to be committed."""
        if self.ready().savepoints:
            raise UsageError(f"cannot {action} inside a transaction")
        return self

    def edit(
        self,
        label: str | None,
        change: Callable[Concatenate["Session", P], T],
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        """Runs `change(self, ...)` as a transaction of its own."""
        savepoint = self.writable().new_savepoint()
        try:
            self.savepoints.append(savepoint)
            result = change(self, *args, **kwargs)
            self.leave(savepoint, label, None)
        except BaseException:
            savepoint.over = True
            self.roll_back(savepoint)
            raise
        self.announce(savepoint)
        return result

    def apply(self, event: Event) -> None:
        """Applies one of the graph's own events, inside `edit`."""
        self.replayer.torn = True
        self.replayer.state.apply(event)
        self.pending.log.append(event)
        self.replayer.torn = False

    def decide(self, operation: Callable[P, object], *args: P.args, **kwargs: P.kwargs) -> None:
        """Runs a method of `engine` that changes the state, inside `edit`."""
        self.engine.log = log = self.pending.log
        self.unfinished = self.replayer.torn = True
        size = len(log)
        try:
            operation(*args, **kwargs)
        except ValueError:
            self.replayer.torn = len(log) > size  # a refusal comes before any event
            raise
        if len(log) > PART_EVENTS:
            self.pending.pack(self.replayer.state)
        self.replayer.torn = False

    def new_savepoint(self) -> Savepoint:
        return Savepoint(
            len(self.savepoints), len(self.pending) if self.savepoints else 0, self.replayer
        )

    def leave(self, savepoint: Savepoint, label: str | None, merge: Any) -> None:
        """Ends a savepoint that went well, and commits if it is the outermost."""
        if savepoint.depth:
            if len(self.pending.log) > PART_EVENTS:
                self.pending.pack(self.replayer.state)
        else:
            if self.unfinished:
                self._finish()
            parts, names = self.pending.contents(self.replayer.state)
            if parts:
                revisions = self.replayer.revisions
                number = len(revisions.offsets)
                record = Record("edit", number, revisions.current, now(), label, merge, parts)
                body = record.encode()
                self._append(record, body, [], [(body, True)], names)
                self.pending.clear()
        del self.savepoints[savepoint.depth :]

    def roll_back(self, savepoint: Savepoint) -> None:
        """Ends a savepoint and takes back its events, even if they have reached the journal."""
        replayer = self.replayer
        sound = not (replayer.torn or self.topology.torn) and replayer.end == savepoint.end
        replayer.torn = True
        if replayer.end != savepoint.end:
            self._retract(savepoint.end)
        self.pending.cut(savepoint.events, replayer.state if sound else None)
        # Serial numbers have no gaps, so that a reader can refuse a wild one.
        self.graph.vertices.next_serial = savepoint.next_vertex
        self.graph.edges.next_serial = savepoint.next_edge
        self.unfinished = savepoint.events > 0
        del self.savepoints[savepoint.depth :]
        replayer.torn = not sound

    def announce(self, savepoint: Savepoint) -> None:
        """Tells the subscribers of the savepoint's commit, if it made one."""
        if self.subscribers.callbacks and self.replayer.end != savepoint.end:
            self.notify()

    def notify(self) -> None:
        if self.subscribers.callbacks and (commit := self.replayer.last()):
            self.subscribers.notify(commit)

    def move(self, kind: Kind, goal: int) -> None:
        """Goes to another revision, as a commit."""
        replayer = self.replayer
        start, end = replayer.revisions.current, replayer.end
        route = replayer.revisions.route(start, goal)
        steps = replayer.fetch(route)
        names: Names = {}
        replayer.torn = True
        try:
            label = replayer.travel(steps, names)
        except JournalError:
            raise
        except Exception as error:
            raise self.journal.senseless(
                replayer.revisions.offsets[abs(route[0])], error
            ) from error
        record = Record(kind, goal, start, now(), None if kind == "checkout" else label)
        try:
            self._append(record, record.encode(), route, steps, names)
        except JournalError:
            replayer.travel(reverse(steps), {})
            replayer.torn = False
            raise
        except BaseException:
            self._retract(end)
            raise
        self.notify()

    def rebuild(self, end: int) -> None:
        """Makes the state anew from the journal up to `end`, and the pending events."""
        self.replayer.torn = True
        checkpoint = checkpoints.latest(self.journal)
        usable = checkpoint is not None and checkpoint.end <= end
        replayer = checkpoints.resume(self.journal, checkpoint if usable else None)
        while replayer.end < end:
            replayer.apply(self.journal.read(replayer.end))
        found = replayer.revisions.checksums
        if replayer.end != end or found != self.replayer.revisions.checksums[: len(found)]:
            raise self.journal.overwritten()
        self.pending.apply_to(replayer.state)
        graph = replayer.state.graph
        for old, new in (self.graph.vertices, graph.vertices), (self.graph.edges, graph.edges):
            new.next_id = max(old.next_id, new.next_id)
        self._adopt(replayer)

    def _finish(self) -> None:
        size = len(self.pending)
        try:
            self.decide(self.engine.finish)
        except BaseException:
            self.replayer.torn = True
            self.pending.cut(size, None)
            raise
        self.unfinished = False

    def _append(
        self, record: Record, body: bytes, route: list[int], steps: Steps, names: Names
    ) -> None:
        replayer = self.replayer
        start = replayer.end
        try:
            replayer.note(record, route, steps, names, self.journal.append(start, body))
        except BaseException:
            replayer.torn = replayer.torn or replayer.end != start
            replayer.end = start
            self.journal.retract(start)
            raise

    def _retract(self, end: int) -> None:
        self.replayer.torn = True
        self.replayer.end = end
        self.journal.retract(end)

    def _adopt(self, replayer: Replayer) -> None:
        self.graph: Graph = replayer.state.graph
        self.topology = replayer.state.topology
        self.engine = Engine(self.topology, self.pending.log, self.graph)
        self.replayer = replayer  # last: until now the old one says that the state is torn
