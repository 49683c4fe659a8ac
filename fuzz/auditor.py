"""Holds what a document says of its changes and of its past against the model's history."""

import model
from model.patches import LISTS, entries


class Auditor:
    def __init__(self, history):
        self.history = history
        self.orders = {}  # by the model's age: any will do, if it never changes

    def check_patch(self, found, expected):
        """Entries may come in any order."""
        assert found.keys() == expected.keys()
        assert model.exact(found["attrs"]) == model.exact(expected["attrs"])
        sides = {(owner, id): pair for owner, id, *pair in entries(found)}
        assert len(sides) == len(entries(found))
        assert sides.keys() == {(owner, id) for owner, id, *_ in entries(expected)}
        for owner, id, *pair in entries(expected):
            for side, wanted in zip(sides[owner, id], pair, strict=True):
                if side and wanted:
                    order = self.orders.setdefault(wanted["order"], side["order"])
                    wanted = wanted | {"order": order}
                assert model.exact(side) == model.exact(wanted), (owner, id)

    def check_whole(self, patch, graph):
        """For the patch from nothing, with its entries sorted by their orders."""
        self.check_patch(patch, model.diff(model.Graph(), graph))
        for owner, name in LISTS.items():
            assert [entry["id"] for entry in patch[name]] == list(graph.table(owner))

    def check_commits(self, found, expected):
        for commit, wanted in zip(found, expected, strict=True):
            fields = [getattr(commit, name) for name in wanted._fields]
            assert model.exact(fields) == model.exact(list(wanted))
            self.check_patch(commit.patch, self.history.diff(wanted.previous, wanted.revision))

    def check_position(self, doc):
        history = self.history
        undo, redo = history.undo_goal(), history.redo_goal()
        assert doc.history.revision == history.current
        assert (doc.history.can_undo, doc.history.can_redo) == (undo is not None, redo is not None)
        assert doc.history.undo_label == history.label_and_meta(undo)[0]
        assert doc.history.redo_label == history.label_and_meta(redo)[0]

    def check_revisions(self, doc):
        for found, wanted in zip(doc.history.revisions(), self.history.revisions, strict=True):
            for name in "parent", "label", "merged", "meta":
                assert repr(getattr(found, name)) == repr(getattr(wanted, name)), (found, name)
