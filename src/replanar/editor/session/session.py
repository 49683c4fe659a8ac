"""The working parts behind an Editor: decide, apply, append, notify."""

from collections.abc import Callable
from threading import current_thread, get_ident
from typing import Any, Concatenate, ParamSpec, TypeVar

from replanar.editor.session.interruptions import Interruptible
from replanar.editor.session.owner import OwningThread
from replanar.editor.session.pending import PART_EVENTS
from replanar.editor.session.savepoint import Savepoint
from replanar.editor.session.subscribers import Subscribers
from replanar.errors import JournalError, ReadOnlyError, UsageError
from replanar.events.base import Event
from replanar.journal.records import Kind, Record, now
from replanar.replay.names import Names
from replanar.replay.replayer import Replayer
from replanar.replay.steps import Steps, reverse

P = ParamSpec("P")
T = TypeVar("T")


class Session(Interruptible):
    """`ready` heals, and so may replace `graph`, `engine` and `replayer`: do not keep them."""

    def __init__(self, replayer: Replayer, *, read_only: bool) -> None:
        super().__init__(replayer)
        self.policy = self.journal.header.policy
        self.read_only = read_only
        self.closed = False
        self.tail_unseen = True  # until the end of the journal has been looked at for torn bytes
        self.owner = OwningThread(current_thread())
        self.saved_end = replayer.end  # the state at this offset is safe without our journal
        self.subscribers = Subscribers()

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
        self.heal()
        return self

    def embedded(self) -> "Session":
        """Starts a query that reads the embedding, which can lag inside a transaction."""
        if self.ready().embedding_lags:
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
            savepoint.exited = True
            self.roll_back(savepoint)
            raise
        self.announce(savepoint)
        return result

    def apply(self, event: Event) -> None:
        """Applies one of the graph's own events, inside `edit`."""
        self.integrity.begin()
        self.replayer.state.apply(event)
        self.pending.log.append(event)
        self.integrity.end()

    def decide(self, operation: Callable[P, object], *args: P.args, **kwargs: P.kwargs) -> None:
        """Runs a method of `engine` that changes the state, inside `edit`."""
        self.engine.log = log = self.pending.log
        self.embedding_lags = True
        self.integrity.begin()
        size = len(log)
        try:
            operation(*args, **kwargs)
        except ValueError:
            if len(log) == size:  # a refusal; had the engine begun, its own count would remain
                self.integrity.end()
            raise
        if len(log) > PART_EVENTS:
            self.pending.pack(self.replayer.state)
        self.integrity.end()

    def new_savepoint(self) -> Savepoint:
        depth = len(self.savepoints)
        return Savepoint(depth, len(self.pending) if depth else 0, self.replayer)

    def leave(self, savepoint: Savepoint, label: str | None, merge: Any) -> None:
        """Closes a savepoint whose edits went well, and commits if it is the outermost."""
        if savepoint.depth:
            if len(self.pending.log) > PART_EVENTS:
                self.pending.pack(self.replayer.state)
        else:
            if self.embedding_lags:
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

    def announce(self, savepoint: Savepoint) -> None:
        """Tells the subscribers of the savepoint's commit, if it made one."""
        if self.subscribers.callbacks and self.replayer.end != savepoint.journal_end:
            self.notify()

    def notify(self) -> None:
        if self.subscribers.callbacks and (commit := self.replayer.last()):
            self.subscribers.notify(commit)

    def go_to(self, kind: Kind, goal: int) -> None:
        """Goes to another revision, as a commit. Most errors leave the state to be rebuilt."""
        replayer = self.replayer
        start, end = replayer.revisions.current, replayer.end
        route = replayer.revisions.route(start, goal)
        steps = replayer.fetch(route)
        names: Names = {}
        self.integrity.begin()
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
            self.integrity.end()
            raise
        except BaseException:  # it may have struck just after `_append`, or in its handler
            self.retract(end)
            raise
        self.integrity.end()
        self.notify()

    def _finish(self) -> None:
        size = len(self.pending)
        try:
            self.decide(self.engine.finish)
        except BaseException:
            self.forget_pending(size)
            raise
        self.embedding_lags = False

    def _append(
        self, record: Record, body: bytes, route: list[int], steps: Steps, names: Names
    ) -> None:
        replayer = self.replayer
        start = replayer.end
        try:
            replayer.note(record, route, steps, names, self.journal.append(start, body))
        except BaseException:
            self.retract(start)
            raise
