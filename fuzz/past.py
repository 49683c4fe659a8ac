"""The state machine, with all that reads the past or brings some of it back."""

from contextlib import suppress

import judges
import moves
from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import rule
from machine import EDITS, SEEDS
from steps import StepMachine

from replanar import ConflictError, Editor


class PastMachine(StepMachine):
    @rule(seed=SEEDS, edits=EDITS, times=st.integers(1, 4))
    def patches_and_reverts(self, seed, edits, times):
        self.edit(seed, edits)
        self.begin("patch or revert", seed)
        if self.graph.edges and self.rng.random() < 0.2:
            self.flip_and_revert(seed)
        for _ in range(times):
            self.begin("patch or revert", seed)
            call = moves.patch_or_revert(self.rng, self.history)
            if moves.reverts_flips(call, self.history):
                with suppress(ConflictError):
                    self.revert_flips(*call.args)
            else:
                self.attempt(call)

    def flip_and_revert(self, seed):
        before = self.history.now.look
        if flip := moves.hand_flip(self.rng, self.graph, self.doc):
            self.attempt(flip)
            self.begin("revert of a flip", seed)
            self.revert_flips(self.history.current)
            assert judges.look(self.doc)[:2] == before[:2]

    def revert_flips(self, revision):
        note(f"doc.revert({revision})  # a step that left the graph alone")
        self.doc.revert(revision)
        if self.doc.history.revision != self.history.current:
            self.commit("Revert")
        self.agrees_with_the_model()

    @rule(seed=SEEDS, edits=EDITS)
    def read_the_past(self, seed, edits):
        self.edit(seed, edits)
        self.begin("past", seed)
        self.check_past(self.doc)
        self.auditor.check_whole(self.doc.graph.as_patch(), self.history.now.graph)
        at = self.rng.randrange(len(self.announced))
        self.auditor.check_commits([self.announced[at]], [self.history.journal[at]])

    def check_past(self, doc):
        journal = self.history.journal
        after = self.rng.randint(0, len(journal) + 1)
        note(f"doc.history.commits(after={after})")
        self.auditor.check_commits(doc.history.commits(after), journal[after:])
        self.auditor.check_revisions(doc)
        for _ in range(3):
            a, b = self.any_revision(), self.any_revision()
            note(f"doc.history.diff({a}, {b})")
            self.auditor.check_patch(doc.history.diff(a, b), self.history.diff(a, b))

    def check_at(self, doc, revision):
        assert doc.history.revision == revision
        judges.check_graph(doc, self.history.revisions[revision].graph)
        assert judges.look(doc) == self.history.revisions[revision].look

    @rule(seed=SEEDS, edits=EDITS)
    def open_at_a_revision(self, seed, edits):
        self.edit(seed, edits)
        self.begin("open at", seed)
        revision, files = self.any_revision(), self._scratch.files()
        note(f"Editor.open(path, read_only=True, revision={revision}).write_copy(history=True)")
        with Editor.open(self.path, read_only=True, revision=revision) as visitor:
            self.check_at(visitor, revision)
            self.check_past(visitor)
            visitor.write_copy(path := self.fresh_path(), history=True)
        assert self._scratch.files() == files
        with Editor.open(path, read_only=True) as copy:
            self.check_at(copy, revision)

    @rule(seed=SEEDS, edits=EDITS)
    def replay(self, seed, edits):
        self.edit(seed, edits)
        self.seen["replay"] += 1
        with Editor.replay(self.path) as replayed:
            for _, expected in zip(replayed.follow(), self.history.journal, strict=True):
                self.check_at(replayed, expected.revision)

    @rule(seed=SEEDS, edits=EDITS, history=st.booleans())
    def write_copy(self, seed, edits, history):
        self.edit(seed, edits)
        self.begin("copy with history" if history else "copy", seed)
        note(f"doc.write_copy(other, history={history})")
        self.doc.write_copy(path := self.fresh_path(), history=history)
        if not history:
            self.check_copy(path)
            return
        with Editor.open(path, sync=False) as copy:
            self.check_at(copy, self.history.current)
            self.auditor.check_position(copy)
            self.check_past(copy)
            copy.checkout(revision := self.any_revision())
            self.check_at(copy, revision)

    def check_copy(self, path):
        with Editor.open(path, read_only=True) as copy:
            assert not copy.history.can_undo
            judges.check_graph(copy, self.history.now.graph)
            assert judges.look(copy) == self.history.now.look
