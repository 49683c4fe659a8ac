"""The events of the open transaction."""

from replanar.events.base import Event
from replanar.events.codec import Part, decode, encode
from replanar.replay.names import Names, note_names
from replanar.structure.state import State

PART_EVENTS = 512


class Pending:
    """The newest events are objects in `log`. Older ones are packed, to spare the collector."""

    def __init__(self) -> None:
        self.log: list[Event] = []
        # Each with the number of events up to its end.
        self._packed: list[tuple[Part, int]] = []
        self._names: Names = {}

    def __len__(self) -> int:
        return len(self.log) + (self._packed[-1][1] if self._packed else 0)

    def pack(self, state: State) -> None:
        note_names(self._names, self.log, state.graph)
        # One statement, here and in `cut`, so that no interruption finds an event in both places.
        self._packed[len(self._packed) :], self.log = [(encode(self.log), len(self))], []

    def contents(self, state: State) -> tuple[list[Part], Names]:
        note_names(self._names, self.log, state.graph)
        parts = [part for part, _ in self._packed] if self._packed else []
        if self.log:
            parts.append(encode(self.log))
        return parts, self._names

    def clear(self) -> None:
        self.log, self._packed, self._names = [], [], {}

    def cut(self, size: int, state: State | None) -> None:
        """Drops all but the first `size` events, and takes them back in `state` if one is given."""
        while len(self) > size:
            if not self.log:
                self._packed[-1:], self.log = [], decode(self._packed[-1][0])
            keep = max(0, len(self.log) - (len(self) - size))
            if state is not None:
                state.take_back(self.log[keep:])
            del self.log[keep:]
        if not size:
            self.clear()

    def apply_to(self, state: State) -> None:
        for part, _ in self._packed:
            state.apply_all(decode(part))
        state.apply_all(self.log)
