"""A commit as subscribers and the history show it."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Literal

from attrs import field, frozen

from replanar.events.base import Event
from replanar.events.codec import Part, decode, decode_edits
from replanar.journal.records import Kind, Record
from replanar.replay.changes import Changes, summarize
from replanar.replay.flips import Flip
from replanar.replay.names import Names
from replanar.replay.steps import Steps


@frozen(eq=False)
class Commit:
    """One entry of the journal: it took the document from revision `previous` to `revision`.

    An undo or a redo has the label of its step. The kind "retract" reaches only a follower, when
    the writer takes back a commit that it could not make durable.
    """

    kind: Kind | Literal["retract"]
    label: str | None
    revision: int
    previous: int
    _time: int = field(repr=False, alias="microseconds")
    _steps: Steps = field(repr=False)
    _names: Names = field(repr=False)

    @property
    def time(self) -> datetime:
        """When it was made, in UTC."""
        return as_datetime(self._time)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """Every structural change, in order."""
        return tuple(events_of(self._steps, decode))

    @cached_property
    def changes(self) -> Changes:
        """What a view must repaint."""
        return summarize(events_of(self._steps, decode_edits), self._names)

    @property
    def flips(self) -> tuple[Flip, ...]:
        """Each reflect and slide of the embedding, in order."""
        return self.changes.flips


def events_of(steps: Steps, read: Callable[[Part], list[Event]]) -> Iterator[Event]:
    for body, forward in steps:
        parts = Record.decode(body).parts
        if forward:
            for part in parts:
                yield from read(part)
        else:
            for part in reversed(parts):
                yield from (event.inverse() for event in reversed(read(part)))


def as_datetime(microseconds: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=microseconds)
