"""One level of the open transaction."""

import sys
from collections.abc import Callable
from contextvars import ContextVar

from replanar.replay.replayer import Replayer

# The transactions that the running task has entered, or was started in.
_entered: ContextVar[tuple["Level", ...]] = ContextVar("replanar transactions", default=())


class Level:
    """The point to which a rollback returns."""

    __slots__ = ("depth", "end", "events", "holder", "next_edge", "next_vertex", "over", "scoped")

    def __init__(self, depth: int, events: int, replayer: Replayer) -> None:
        graph = replayer.state.graph
        self.depth = depth
        self.events = events
        self.next_vertex = graph.vertices.next_serial
        self.next_edge = graph.edges.next_serial
        self.end = replayer.end
        self.over = False
        self.scoped = False  # whether it belongs to one task and those that it starts
        # A weak reference to something that lives as long as the level's `with` statement runs.
        self.holder: Callable[[], object] | None = None

    def scope_to_this_task(self) -> None:
        _entered.set((*[level for level in _entered.get() if not level.over], self))
        self.scoped = True

    def excludes_this_task(self) -> bool:
        if not self.scoped or self in _entered.get():
            return False
        asyncio = sys.modules.get("asyncio")  # slow to import
        return asyncio is not None and asyncio._get_running_loop() is not None

    def is_abandoned(self) -> bool:
        """Whether an interruption kept its owner from ending it."""
        return self.over or (self.holder is not None and self.holder() is None)
