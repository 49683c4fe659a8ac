"""Tells the subscribers and watchers what they have not heard.

It goes by what they were last told, and not by what the running call did. So what Ctrl-C kept from
them reaches them at the start of the next change, while the document is still as it left it.
"""

from functools import partial

from replanar.editor.session.interruptions import Interruptible
from replanar.editor.session.subscribers import News, Subscribers
from replanar.events.base import Event
from replanar.replay.commit import Commit
from replanar.replay.difference import Entry, difference
from replanar.replay.names import locate_in
from replanar.replay.replayer import Replayer


class Announcing(Interruptible):
    def __init__(self, replayer: Replayer) -> None:
        super().__init__(replayer)
        self.subscribers = Subscribers()
        self._told = replayer.end  # they have heard of the journal up to this offset

    def announce(self) -> None:
        """News is noted as told in the very assignment that hands it to the subscribers."""
        subscribers = self.subscribers
        if subscribers.notifying:
            return
        if subscribers.news is not None:
            subscribers.deliver()
        if self.pending.previewed is not None:
            self._announce_end_of_gesture(self.pending.previewed)
        elif self._told != self.replayer.end:
            is_new = self._told < self.replayer.end
            self.notify(self.replayer.last() if is_new and subscribers.added else None)
        elif self.is_between_edits_of_a_gesture():
            self._announce_edits()

    def is_between_edits_of_a_gesture(self) -> bool:
        return len(self.savepoints) == 1 and self.savepoints[0].is_gesture

    def notify(self, commit: Commit | None) -> None:
        """Of the commit that led to the journal's present end."""
        subscribers = self.subscribers
        if commit is None:
            self._told = self.replayer.end
        else:
            subscribers.news, self._told = News(commit, None, subscribers), self.replayer.end
            subscribers.deliver()

    def difference_of(self, events: list[Event]) -> list[Entry]:
        """They must lead to the present graph."""
        return difference(events, partial(locate_in, self.graph))

    def _announce_edits(self) -> None:
        pending, subscribers = self.pending, self.subscribers
        size = len(pending)
        if size > pending.shown and subscribers.added and subscribers.has_watchers():
            entries = self.difference_of(pending.edits(pending.shown, size))
            subscribers.news, pending.shown = News(None, entries, subscribers), size
            subscribers.deliver()
        else:
            pending.shown = size
        if pending.should_condense():
            pending.condense(self.replayer.used)

    def _announce_end_of_gesture(self, previewed: list[Event]) -> None:
        """The watchers have seen its edits: a commit adds nothing, and a cancel takes all back."""
        subscribers, end = self.subscribers, self.replayer.end
        is_committed = self._told != end
        entries: list[Entry] = []
        if not is_committed and subscribers.has_watchers():
            entries = self.difference_of([event.inverse() for event in reversed(previewed)])
        news = News(self.replayer.last() if is_committed else None, entries, subscribers)
        subscribers.news, self.pending.previewed, self._told = news, None, end
        subscribers.deliver()
