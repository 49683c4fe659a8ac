"""A commit as subscribers and the history show it."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any, Literal

from attrs import field, frozen

from replanar.events.base import Event
from replanar.events.codec import decode, decode_edits
from replanar.events.values import thaw
from replanar.journal.records import Kind, Record
from replanar.replay.changes import Changes, summarize
from replanar.replay.difference import Entry, difference
from replanar.replay.flips import Flip
from replanar.replay.names import Names
from replanar.replay.patch import Patch, patch_of
from replanar.replay.steps import Steps


@frozen(eq=False)
class Commit:
    """One entry of the journal: it took the document from revision `previous` to `revision`.

    `sequence` is its place in the journal, from 1. An undo or a redo has the label and the meta of
    its step. The kind "retract" reaches only a follower, when the writer takes back a commit that
    it could not make durable; it has that commit's label, meta and sequence.
    """

    kind: Kind | Literal["retract"]
    label: str | None
    revision: int
    previous: int
    _time: int = field(repr=False, alias="microseconds")
    _steps: Steps = field(repr=False)
    _names: Names = field(repr=False, factory=Names)  # filled as the steps are read
    sequence: int = field(repr=False, default=0)

    @property
    def time(self) -> datetime:
        """When it was made, in UTC."""
        return as_datetime(self._time)

    @property
    def meta(self) -> dict[str, Any]:
        """What the transaction or gesture gave, as a new dict. A checkout has none."""
        meta: dict[str, Any] = {} if self.kind == "checkout" else thaw(_meta_of(self._steps))
        return meta

    @property
    def patch(self) -> Patch:
        """The net difference that it made to the graph, as a new value each time."""
        return patch_of(self._difference)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """Every structural change, in order."""
        return tuple(events_of(self._steps, self._names, with_trees=True))

    @cached_property
    def changes(self) -> Changes:
        """What a view must repaint."""
        return summarize(events_of(self._steps, self._names), self._names)

    @property
    def flips(self) -> tuple[Flip, ...]:
        """Each reflect and slide of the embedding, in order."""
        return self.changes.flips

    @cached_property
    def _difference(self) -> list[Entry]:
        return difference_of(self._steps)


def commit_of(record: Record, steps: Steps, sequence: int) -> Commit:
    revisions = record.revision, record.previous
    return Commit(record.kind, record.label, *revisions, record.time, steps, sequence=sequence)


def difference_of(steps: Steps) -> list[Entry]:
    names = Names()
    return difference(events_of(steps, names), names.locate)


def events_of(steps: Steps, names: Names, *, with_trees: bool = False) -> Iterator[Event]:
    """Adds the records' names to `names` on the way."""
    read = decode if with_trees else decode_edits
    for body, forward in steps:
        record = Record.decode(body)
        names.add(record.names)
        if forward:
            for part in record.parts:
                yield from read(part)
        else:
            for part in reversed(record.parts):
                yield from (event.inverse() for event in reversed(read(part)))


def as_datetime(microseconds: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=microseconds)


def _meta_of(steps: Steps) -> dict[str, Any]:
    """Each key has its value from the record that ranks highest, as the label has."""
    meta: dict[str, Any] = {}
    ranks: dict[str, tuple[bool, int]] = {}
    for body, _ in steps:
        record = Record.decode(body)
        rank = record.rank()
        for key, value in record.meta.items():
            if ranks.setdefault(key, rank) <= rank:
                meta[key], ranks[key] = value, rank
    return meta
