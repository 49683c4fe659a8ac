"""The history panel."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget

from replanar import Commit, Editor, Revision


class History(QListWidget):
    """Every undo step on every branch. A click goes there."""

    def __init__(self, doc: Editor, go_to: Callable[[int], None]) -> None:
        super().__init__(focusPolicy=Qt.NoFocus, horizontalScrollBarPolicy=Qt.ScrollBarAlwaysOff)
        self._doc = doc
        self._rows: list[int] = []  # by revision
        for revision in doc.history.revisions():
            self._append(revision)
        self.setCurrentRow(self._rows[doc.history.revision])
        self.itemPressed.connect(lambda item: go_to(item.data(Qt.UserRole)))
        doc.subscribe(self._follow)

    def _follow(self, commit: Commit) -> None:
        if commit.kind == "edit":
            self._append(self._doc.history.revisions()[commit.revision])
        self.setCurrentRow(self._rows[commit.revision])

    def _append(self, revision: Revision) -> None:
        if not revision.merged:
            text = f"{self.count()}. {revision.label or ('Edit' if revision.number else 'Start')}"
            if revision.number and revision.parent != revision.number - 1:
                text += f" (after {self._rows[revision.parent]})"
            self.addItem(text)
        self._rows.append(self._rows[revision.parent] if revision.merged else self.count() - 1)
        self.item(self._rows[-1]).setData(Qt.UserRole, revision.number)
