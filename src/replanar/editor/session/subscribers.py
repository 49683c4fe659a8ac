"""Calls the subscribers with a commit, and the watchers with a patch."""

from replanar.editor.session.callbacks import Callbacks
from replanar.replay.commit import Commit
from replanar.replay.difference import Entry
from replanar.replay.patch import Patch, patch_of


class News:
    """Watchers get the entries, if there is a list of them, in place of the commit's patch."""

    def __init__(self, commit: Commit | None, entries: list[Entry] | None, to: Callbacks) -> None:
        self._commit = commit
        self._entries = entries
        self.waiting = list(reversed(to.added))  # those yet to hear it, the next one last

    def told_to(self, role: str) -> Commit | Patch | None:
        if role != "watcher":
            return self._commit
        if self._entries is not None:
            return patch_of(self._entries)
        return None if self._commit is None else self._commit.patch


class Subscribers(Callbacks):
    def __init__(self) -> None:
        super().__init__()
        self.notifying = False
        self.news: News | None = None  # until all have heard it

    def has_watchers(self) -> bool:
        return "watcher" in [role for role, _ in self.added.values()]

    def deliver(self) -> None:
        """After an interruption, the next call goes on with those who are still waiting."""
        news, interruption = self.news, None
        if news is None:
            return
        try:
            self.notifying = True
            while news.waiting:
                interruption = self._tell_next(news) or interruption
            self.news = None
        finally:
            self.notifying = False
        if interruption is not None:
            raise interruption

    def _tell_next(self, news: News) -> BaseException | None:
        """The change stands, so a callback's error must not look like a failed edit."""
        waiting = news.waiting
        others = len(waiting) - 1
        role, callback = self.added.get(waiting[-1], ("", None))
        try:
            argument = news.told_to(role)
            del waiting[others:]
            if callback is not None and argument is not None:
                callback(argument)
        except Exception:
            del waiting[others:]
            import logging  # slow to import, and rarely needed

            logging.getLogger("replanar").exception("The %s %r raised", role, callback)
        except BaseException as error:
            if len(waiting) > others:  # its turn has not come
                raise
            return error
        return None
