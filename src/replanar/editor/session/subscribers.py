"""Calls the subscribers with a commit, and the watchers with a patch."""

from replanar.editor.session.callbacks import Callbacks
from replanar.replay.commit import Commit
from replanar.replay.difference import Entry
from replanar.replay.patch import patch_of


class Subscribers(Callbacks):
    def __init__(self) -> None:
        super().__init__()
        self.notifying = False

    def has_watchers(self) -> bool:
        return any(role == "watcher" for role, _ in self.added.values())

    def notify(self, commit: Commit | None, entries: list[Entry] | None = None) -> None:
        """Watchers get the entries, if there is a list of them, in place of the commit's patch.

        The change stands, so a callback's error must not look like a failed edit.
        """
        interruption = None
        try:
            self.notifying = True
            for role, callback in self.each():
                try:
                    if role == "watcher" and entries is not None:
                        callback(patch_of(entries))
                    elif commit is not None:
                        callback(commit.patch if role == "watcher" else commit)
                except Exception:
                    import logging  # slow to import, and rarely needed

                    logging.getLogger("replanar").exception("The %s %r raised", role, callback)
                except BaseException as error:
                    interruption = error
        finally:
            self.notifying = False
        if interruption is not None:
            raise interruption
