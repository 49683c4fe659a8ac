"""The events of the open transaction."""

from replanar.events.base import Event
from replanar.events.codec import Part, decode, encode
from replanar.replay.names import Names, note_names
from replanar.structure.state import State

PART_EVENTS = 512


class _Packed:
    """A part, on top of the older ones."""

    def __init__(self, part: Part, size: int, older: "_Packed | None") -> None:
        self.part = part
        self.size = size  # the number of events up to its end
        self.older = older


class Pending:
    """The newest events are objects in `log`. Older ones are packed, to spare the collector.

    Events pass between the two in one assignment, so that no interruption finds them in both.
    """

    def __init__(self) -> None:
        self.log: list[Event] = []
        self._packed: _Packed | None = None
        self._names: Names = {}

    def __len__(self) -> int:
        return len(self.log) + (0 if self._packed is None else self._packed.size)

    def pack(self, state: State) -> None:
        note_names(self._names, self.log, state.graph)
        packed = _Packed(encode(self.log), len(self), self._packed)
        self._packed, self.log = packed, []

    def contents(self, state: State) -> tuple[list[Part], Names]:
        note_names(self._names, self.log, state.graph)
        parts = self._packed_parts()
        if self.log:
            parts.append(encode(self.log))
        return parts, self._names

    def clear(self) -> None:
        self.log, self._packed, self._names = [], None, {}

    def cut(self, size: int, state: State | None) -> None:
        """Drops all but the first `size` events, and takes them back in `state` if one is given."""
        while len(self) > size:
            if not self.log and self._packed is not None:
                unpacked = decode(self._packed.part)
                self._packed, self.log = self._packed.older, unpacked
            keep = max(0, len(self.log) - (len(self) - size))
            if state is not None:
                state.take_back(self.log[keep:])
            del self.log[keep:]
        if not size:
            self.clear()

    def apply_to(self, state: State) -> None:
        for part in self._packed_parts():
            state.apply_all(decode(part))
        state.apply_all(self.log)

    def _packed_parts(self) -> list[Part]:
        """Oldest first."""
        parts: list[Part] = []
        packed = self._packed
        while packed is not None:
            parts.append(packed.part)
            packed = packed.older
        parts.reverse()
        return parts
