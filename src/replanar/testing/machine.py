"""The state machine that an application subclasses."""

import sys
import warnings
from collections.abc import Callable
from functools import cached_property, partial

from hypothesis import currently_in_test_context
from hypothesis import strategies as st
from hypothesis.control import current_build_context
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from replanar import Editor, JournalWarning, Policy, UsageError
from replanar.testing.guarded import GuardedEditor
from replanar.testing.memory import Facts, Memory, require_same
from replanar.testing.scratch import Scratch

_REVISIONS = st.runner().flatmap(lambda run: st.integers(0, len(run.doc.history.revisions()) - 1))


class UndoMachine(RuleBasedStateMachine):
    """Mixes an application's rules with undo, redo, checkout, reopening and crashes.

    Whenever a revision comes again, the document must be exactly as it was, and `observe()` equal
    to what it was. An error in a subscriber or a watcher fails the test too. A failure keeps the
    journal, and names it in a note on the exception.
    """

    policy: Policy = "bounded"

    def __init__(self) -> None:
        super().__init__()
        self._memory = Memory()
        self._editor: GuardedEditor | None = None
        self._is_attached = False
        # Hypothesis's own teardown does nothing, so an override of it rarely calls super().
        self.teardown = partial(self._end_after, self.teardown)  # type: ignore[method-assign]

    @cached_property
    def doc(self) -> Editor:
        """The open document. Each reopening and each crash puts another in its place."""
        editor = self._open()  # not sooner, since `attach` may need what a subclass's __init__ sets
        self._attach()
        return editor

    def attach(self, doc: Editor) -> None:
        """Override it to start the application on a document. It runs after each opening."""

    def detach(self) -> None:
        """Override it to let go of the application. It runs before each closing."""

    def observe(self) -> object:
        """Override it to return data that must be equal whenever a revision comes again."""
        return None

    @precondition(lambda self: self.doc.history.can_undo and self._is_idle())
    @rule()
    def undo(self) -> None:
        self.doc.undo()

    @precondition(lambda self: self.doc.history.can_redo and self._is_idle())
    @rule()
    def redo(self) -> None:
        self.doc.redo()

    @precondition(lambda self: len(self.doc.history.revisions()) > 1 and self._is_idle())
    @rule(revision=_REVISIONS)
    def checkout(self, revision: int) -> None:
        self.doc.checkout(revision)

    @rule(checkpoint=st.booleans())
    def reopen(self, checkpoint: bool) -> None:
        """Closes the document, which cancels an open gesture, and opens it again."""
        doc = self.doc
        self._detach()
        if checkpoint and self._is_idle():
            doc.checkpoint()
        position = _position_of(doc)
        doc.close()
        require_same("reopening changed the history", position, _position_of(self._open()))
        self._attach()

    @rule(torn=st.booleans())
    def crash(self, torn: bool) -> None:
        """Opens the files as a kill would leave them, perhaps with the last commit torn."""
        last, position = self.doc.history.last, _position_of(self.doc)
        files = self._scratch.files()
        if torn and last is not None:
            files = self._scratch.torn_files()
            position = {"history.revision": last.previous, "commits": last.sequence - 1}
        self._close()
        self._scratch.restore(files)
        with warnings.catch_warnings():
            if torn:
                warnings.simplefilter("ignore", JournalWarning)
            doc = self._open()
        require_same("a crash changed the history", position, _position_of(doc))
        self._attach()

    # Invariants run in the order of their names, so these two precede those of a subclass.
    @precondition(lambda self: self._editor is None)
    @invariant(check_during_init=True)
    def _begin(self) -> None:
        self.doc  # noqa: B018

    @invariant()
    def _check(self) -> None:
        doc = self.doc
        self._require_no_errors()
        try:
            doc.check()
        except AssertionError as error:
            raise AssertionError(
                f"at revision {doc.history.revision} check() fails: {error}"
            ) from error
        if self._is_idle():
            self._memory.check_state(doc)
            self._memory.check_observation(doc.history.revision, self.observe())

    @cached_property
    def _scratch(self) -> Scratch:
        return Scratch()

    def _is_idle(self) -> bool:
        """Whether the state is that of the revision: no gesture or transaction is left open."""
        try:
            self.doc.checkout(self.doc.history.revision)
        except UsageError:
            return False
        return True

    def _open(self) -> Editor:
        doc = GuardedEditor.open(self._scratch.path, policy=self.policy, sync=False)
        self.doc = self._editor = doc
        self._memory.forget_from(len(doc.history.revisions()))
        self._memory.check_state(doc)
        doc.subscribe(lambda _: self._memory.note_state(doc))  # a rule may make several commits
        return doc

    def _attach(self) -> None:
        self.attach(self.doc)
        self._is_attached = True

    def _detach(self) -> None:
        if self._editor is not None and self._is_attached:
            self._is_attached = False
            self.detach()
            self._editor.is_muted = True
            self._require_no_errors()

    def _close(self) -> None:
        try:
            self._detach()
        finally:
            if self._editor is not None:
                self._editor.close()

    def _require_no_errors(self) -> None:
        if self._editor is not None:
            self._editor.require_no_errors()

    def _end_after(self, teardown: Callable[[], None]) -> None:
        failure = sys.exception()  # Hypothesis calls from a `finally` block
        if failure is not None and self._editor is not None:
            for description, _ in self._editor.errors:
                failure.add_note(f"Before that, {description}")
        first_error = None
        for step in teardown, self._close:
            try:
                step()
            except Exception as error:
                first_error = first_error or error
        self._keep_journal_for(failure or first_error)
        if failure is None and first_error is not None:  # or else it would hide the failure
            raise first_error

    def _keep_journal_for(self, failure: BaseException | None) -> None:
        """Only the run that Hypothesis reports keeps it, and none of those that shrinking tries."""
        is_reported = not currently_in_test_context() or current_build_context().is_final
        if failure is not None and is_reported and self._scratch.path.exists():
            failure.add_note(f"The journal of this failure is kept as {self._scratch.path}")
        else:
            self._scratch.remove()


def _position_of(doc: Editor) -> Facts:
    history, last = doc.history, doc.history.last
    return {
        "history.revision": history.revision,
        "commits": 0 if last is None else last.sequence,
        "history.can_redo": history.can_redo,
        "history.undo_label": history.undo_label,
        "history.redo_label": history.redo_label,
    }
