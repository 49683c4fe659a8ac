"""Where an edit, a `with` block or a gesture began, among the pending events."""

import sys
from collections.abc import Callable
from contextvars import ContextVar

from replanar.replay.replayer import Replayer

# The transactions that the running task has entered, or was started in.
_entered: ContextVar[tuple["Savepoint", ...]] = ContextVar("replanar transactions", default=())


class Savepoint:
    """The point to which a rollback returns."""

    __slots__ = (
        "depth",
        "event_count",
        "exited",
        "holder",
        "in_task",
        "is_gesture",
        "journal_end",
        "lagged",
        "next_edge",
        "next_vertex",
        "scoped",
    )

    def __init__(self, depth: int, event_count: int, replayer: Replayer) -> None:
        graph = replayer.state.graph
        self.depth = depth
        self.event_count = event_count  # of those pending
        self.next_vertex = graph.vertices.next_serial
        self.next_edge = graph.edges.next_serial
        self.journal_end = replayer.end
        self.lagged = bool(replayer.state.topology.stale)  # the canonical embedding
        self.exited = False  # whether its edit or block is over, though perhaps not closed
        self.scoped = False  # whether it belongs to one task and those that it starts
        self.in_task = False
        self.is_gesture = False
        # A weak reference to something that lives as long as the savepoint's `with` statement runs.
        self.holder: Callable[[], object] | None = None

    def scope_to_this_task(self) -> None:
        _entered.set((*[savepoint for savepoint in _entered.get() if not savepoint.exited], self))
        self.scoped, self.in_task = True, _is_in_a_task()

    def excludes_this_task(self) -> bool:
        """Plain callbacks may share a transaction that one of them holds open, as for a drag."""
        if not self.scoped or self in _entered.get():
            return False
        return _is_in_a_task() or (self.in_task and _running_loop() is not None)

    def is_abandoned(self) -> bool:
        """Whether an interruption kept it from being closed."""
        return self.exited or (self.holder is not None and self.holder() is None)


def _running_loop() -> object:
    asyncio = sys.modules.get("asyncio")  # slow to import
    return None if asyncio is None else asyncio._get_running_loop()


def _is_in_a_task() -> bool:
    return _running_loop() is not None and sys.modules["asyncio"].current_task() is not None
