"""Brings a state along a journal, record by record."""

from array import array
from typing import Final, cast
from zlib import crc32

from replanar.errors import JournalError
from replanar.events.base import Event
from replanar.events.codec import decode
from replanar.events.packing import unpack
from replanar.journal.frames import head
from replanar.journal.journal import Journal
from replanar.journal.records import Name, Record
from replanar.replay.commit import Commit, commit_of
from replanar.replay.names import Mentions, names_of, note_mentions, used_in
from replanar.replay.revisions import Revisions
from replanar.replay.steps import Step, Steps, StoredSteps, size_of
from replanar.structure.state import State

_MOST_HELD: Final = 1 << 18  # bytes of the records of one commit, not counting the last of them


class Replayer:
    """A state and its history, as of the offset `end` in a journal."""

    def __init__(self, journal: Journal, state: State) -> None:
        self.state = state
        self.journal = journal
        self.revisions = Revisions()
        self.end = journal.start
        self.last_offset = 0  # of the record that ends at `end`; 0 if there is none
        self.last_head = b""  # of that record, if it was read and not written here
        self.used = used_in(state.graph)
        self.work = len(journal.header.origin or b"")  # bytes applied since the last checkpoint
        self.integrity = state.topology.integrity  # of all the above but `end`, which always holds
        self._last_record: Record | None = None
        self._last_steps: Steps = []
        self._last_alone = 0  # the revision whose record is the only one of those steps, if any
        self._last: Commit | None = None
        self._held_body = b""  # of a small record whose events are at hand, and what it holds
        self._held_events: list[Event] = []
        self._held_label: str | None = None

    @classmethod
    def at_start(cls, journal: Journal) -> "Replayer":
        """The journal must be this engine's."""
        header = journal.header
        if header.origin is None:
            return cls(journal, State.empty(header.policy))
        try:
            graph, _, trees = unpack(header.origin)
            state = State.load([graph, unpack(trees)], dense=True)
            state.check()
            if state.topology.policy != header.policy:
                raise ValueError("the trees are those of another policy")
        except Exception as error:
            raise journal.senseless(journal.first, error) from error
        return cls(journal, state)

    def advance(self) -> bool:
        """Applies the next record, if there is a whole one."""
        body = self.journal.read_next(self.end)
        if body is not None:
            self.apply(body)
        return body is not None

    def apply(self, body: bytes) -> None:
        """Applies the record that stands at `end`."""
        steps: Steps
        try:
            record = Record.decode(body)
            self.revisions.require_next(record)
            self.integrity.begin()
            if record.kind == "edit":
                route, steps = [], [(body, True)]
                names = self.play_new(record)
                if names != record.names and set(names) != set(record.names):
                    raise ValueError("its names are not those that the graph has")
            else:
                route = self.revisions.route(record.previous, record.revision)
                steps = self.fetch(route)
                self.travel(steps)
        except (JournalError, MemoryError):
            raise
        except Exception as error:
            raise self.journal.senseless(self.end, error) from error
        self.last_head = head(body)
        self.note(record, route, steps, self.journal.storage.after(self.end, body))
        self.integrity.end()

    def fetch(self, route: list[int]) -> Steps:
        """Reads them all, so that damage shows before anything has changed."""
        if len(route) == 1 and abs(route[0]) == self._last_alone:  # the usual undo or redo
            return [(cast(list[Step], self._last_steps)[0][0], route[0] > 0)]
        steps: list[Step] = []
        size = 0
        must_hold = self.journal.medium is None  # a server may be gone when they are needed again
        for step in route:
            body = self.body_of(abs(step))
            if size <= _MOST_HELD or must_hold:
                steps.append((body, step > 0))
            size += len(body)
        if len(steps) == len(route):
            return steps
        offsets, checksums = array("q"), array("I")
        for step in route:
            offset = self.revisions.offsets[abs(step)]
            offsets.append(offset if step > 0 else -offset)
            checksums.append(self.revisions.checksums[abs(step)])
        return StoredSteps(self.journal.view(), offsets, checksums, size)

    def body_of(self, revision: int) -> bytes:
        revisions = self.revisions
        return self.journal.read_again(revisions.offsets[revision], revisions.checksums[revision])

    def steps_between(self, start: int, goal: int) -> Steps:
        return self.fetch(self.revisions.route(start, goal))

    def play_new(self, record: Record) -> tuple[Name, ...]:
        """Applies the events of the next edit. Returns the names that it should have."""
        mentions: Mentions = {}
        for part in record.parts:
            events = decode(part)
            self.state.apply_all(events)
            note_mentions(mentions, events, self.used)
        return names_of(mentions, self.state.graph)

    def hold(self, body: bytes, events: list[Event], label: str | None) -> None:
        """Spares the usual undo the decoding of the record that was just written."""
        self._held_body, self._held_events, self._held_label = body, events, label

    def travel(self, steps: Steps) -> str | None:
        """Changes the state alone. Returns the label of the highest `Record.rank` on the way."""
        if isinstance(steps, list) and len(steps) == 1 and steps[0][0] is self._held_body:
            if steps[0][1]:
                self.state.apply_all(self._held_events)
            else:
                self.state.take_back(self._held_events)
            return self._held_label
        highest, label = (False, 0), None
        for body, forward in steps:
            record = Record.decode(body)
            if forward:
                for part in record.parts:
                    self.state.apply_all(decode(part))
            else:
                for part in reversed(record.parts):
                    self.state.take_back(decode(part))
            if highest[1] == 0 or record.rank() > highest:
                highest, label = record.rank(), record.label
        return label

    def visit(self, revision: int) -> None:
        """Goes to a revision without a commit. No record can be applied after that."""
        route = self.revisions.route(self.revisions.current, revision)
        steps = self.fetch(route)
        self.integrity.begin()
        try:
            self.travel(steps)
        except (JournalError, MemoryError):
            raise
        except Exception as error:
            raise self.journal.senseless(self.revisions.offsets[revision], error) from error
        self.revisions.move(route)
        self.state.topology.rest()
        self.integrity.end()

    def note(self, record: Record, route: list[int], steps: Steps, end: int) -> None:
        """Enters a record whose events have been applied, and which lies before `end`."""
        self.integrity.begin()
        if record.kind == "edit":
            body, _ = cast(list[Step], steps)[0]
            self.revisions.add(self.end, crc32(body), record)
            self.used = used_in(self.state.graph)
            self._last_alone = record.revision
        else:
            self.revisions.move(route)
            self._last_alone = abs(route[0]) if len(route) == 1 else 0
        self.state.topology.rest()
        self.revisions.count(self.end)
        self.work += size_of(steps)
        self._last = None
        self._last_record = record if len(record.parts) < 2 else record.without_events()
        self._last_steps = steps
        self.last_offset = self.end
        self.end = end
        self.integrity.end()

    def last(self) -> Commit | None:
        if self._last is None and self.last_offset:
            record, steps = self.last_steps()
            self._last = commit_of(record, steps, self.revisions.commits)
        return self._last

    def last_steps(self) -> tuple[Record, Steps]:
        if self._last_record is not None:
            return self._last_record, self._last_steps
        record = self.record_at(self.last_offset)  # it lies before the checkpoint
        return record, self.steps_between(record.previous, record.revision)

    def record_at(self, offset: int) -> Record:
        return self.decode(offset, self.journal.read(offset))

    def decode(self, offset: int, body: bytes) -> Record:
        try:
            return Record.decode(body)
        except (ValueError, TypeError) as error:
            raise self.journal.senseless(offset, error) from error
