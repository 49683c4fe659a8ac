"""One level of the open transaction."""

from collections.abc import Callable

from replanar.replay.replayer import Replayer


class Level:
    """The point to which a rollback returns."""

    __slots__ = ("depth", "end", "events", "holder", "next_edge", "next_vertex", "over")

    def __init__(self, depth: int, events: int, replayer: Replayer) -> None:
        graph = replayer.state.graph
        self.depth = depth
        self.events = events
        self.next_vertex = graph.vertices.next_serial
        self.next_edge = graph.edges.next_serial
        self.end = replayer.end
        self.over = False
        # A weak reference to something that lives as long as the level's `with` statement runs.
        self.holder: Callable[[], object] | None = None

    def is_abandoned(self) -> bool:
        """Whether an interruption kept its owner from ending it."""
        return self.over or (self.holder is not None and self.holder() is None)
