"""The state machine, with steps of many edits: transactions, gestures, and the rules they meet."""

from collections import Counter
from contextlib import ExitStack, contextmanager, suppress

import judges
import model
import moves
import pytest
from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import rule
from machine import REFUSALS, SEEDS, Machine

from replanar import UsageError
from replanar.editor.session.pending import PART_EVENTS
from replanar.events.graph import AttributeEvent
from replanar.testing import UndoMachine

ENDINGS = ["commit", "cancel", "with", "exception", "crash", "close"]


class AbandonedError(Exception):
    """Ends a transaction or a gesture early."""


class VetoError(Exception):
    """A rule refuses the commit."""


ERRORS = REFUSALS | {"veto": VetoError}
NO_COMMIT = "no edit", "unchanged", "no net events"


class StepMachine(Machine):
    """`fate` is what the model says would become of the open step, if it ended now."""

    def any_options(self):
        rng = self.rng
        meta = rng.choice([None, moves.attrs(rng)])
        return {"meta": meta, "amend": rng.random() < 0.3, "skip_unchanged": rng.random() < 0.3}

    def perform_any(self, earlier):
        """It may leave a faulty reference for the commit to refuse, or go back to a draft."""
        rng, graph, roll = self.rng, self.graph, self.rng.random()
        if roll < 0.15:
            call = moves.call("apply_patch", model.diff(graph, rng.choice(earlier)))
        elif roll < 0.25:
            call = moves.patch_or_revert(rng, self.history)
        elif roll < 0.32 and graph.vertices:
            call = moves.faulty_grouping(rng, graph)
        else:
            call = (moves.group_edit if roll < 0.45 else moves.edit)(rng, graph, self.doc)
        if self.refusal_of(call) == "conflict":
            self.expect_refusal(call, "conflict")
        elif not moves.reverts_flips(call, self.history):
            self.perform(call)

    def fill_transaction(self, nesting):
        earlier = [self.graph.copy()]
        for _ in range(self.rng.choice((0, 1, 2, 3, 3))):
            if nesting < 2 and self.rng.random() < 0.3:
                self.nest(nesting + 1)
            else:
                self.perform_any(earlier)
            self.agrees_with(self.graph, is_mirrored=False)
        if self.rng.random() < 0.25:
            note("# is abandoned")
            raise AbandonedError

    def nest(self, nesting):
        look, graph = judges.look(self.doc), self.graph.copy()
        note("# a nested transaction, whose arguments do not count")
        try:
            with self.doc.transaction("Inner", merge="drag", **self.any_options()):
                self.fill_transaction(nesting)
            note("# ends")
        except AbandonedError:
            assert judges.look(self.doc) == look
            self.graph = graph

    def go_back(self):
        """What was added goes again, so that there is often nothing to commit."""
        self.perform(moves.call("apply_patch", model.diff(self.graph, self.history.now.graph)))

    def foresee(self, skip_unchanged):
        """Sometimes it does not look, for looking makes the embedding catch up."""
        graph, start = self.graph, self.history.now
        is_same = model.is_empty(model.diff(start.graph, graph))
        self.last_look = judges.look(self.doc) if is_same or self.rng.random() < 0.7 else None
        is_lasting = any(start.graph.has_key(*key) for key in graph.touched_keys)
        if not graph.effects and not graph.touched_keys:
            self.fate = "no edit"
        elif is_same and skip_unchanged and self.last_look[:2] == start.look[:2]:
            self.fate = "unchanged"
        elif is_same and self.doc.current_gesture and not graph.effects and not is_lasting:
            self.fate = "no net events"
        else:
            self.fate = model.refusal(start.graph, graph) or "committed"

    @contextmanager
    def with_rules(self, skip_unchanged, least=0):
        """Yields a function to call when all edits are made. Each rule edits, refuses or looks."""
        kinds = self.rng.choices(["edits", "looks", "vetoes"], [3, 1, 1], k=2)
        kinds = kinds[: max(least, self.rng.choice((0, 0, 1, 2)))]
        awaited = []

        def ready():
            self.foresee(skip_unchanged)
            awaited[:] = [] if self.fate in NO_COMMIT else range(len(kinds))

        def run(at, patch):
            note(f"# a rule {kinds[at]}")
            assert awaited[:1] == [at], f"a rule ran out of turn; the step's fate is {self.fate!r}"
            del awaited[0]
            self.seen[f"a rule {kinds[at]}"] += 1
            self.auditor.check_patch(patch, model.diff(self.history.now.graph, self.graph))
            if kinds[at] == "vetoes":
                self.fate, awaited[:] = "veto", []
                raise VetoError
            if kinds[at] == "edits":
                self.perform_any([self.history.now.graph])
                self.foresee(skip_unchanged)

        with ExitStack() as stack:
            for at in range(len(kinds)):
                stack.callback(self.doc.add_rule(lambda patch, at=at: run(at, patch)))
            yield ready
        assert not awaited, "a rule did not run"

    @contextmanager
    def judged(self, label, skip_unchanged=False, **options):
        """The block makes a step in the document. The model then follows its fate."""
        self.fate, error = None, None
        try:
            yield
        except tuple(ERRORS.values()) as raised:
            if type(raised) is not ERRORS.get(self.fate):
                raise
            error = raised
        note(f"# its fate: {self.fate}")
        assert (error is not None) == (self.fate in ERRORS), "it should have been refused"
        self.seen[self.fate] += 1
        if self.fate == "committed":
            assert self.last_look in (None, judges.look(self.doc)), "committing changed the state"
            self.commit(label or self.doc.history.last.label, **options)
            self.seen.update(name for name, value in options.items() if value)

    @rule(seed=SEEDS, merge=st.sampled_from(["drag", None, "type"]), times=st.integers(1, 3))
    def transactions(self, seed, merge, times):
        for at in range(times):
            self.begin("transaction", seed)
            options = self.any_options() | {"merge": self.rng.choice([merge, merge, None])}
            note(f"# a transaction with {options}")
            with (
                suppress(AbandonedError),
                self.judged(f"Several {at}", **options),
                self.with_rules(options["skip_unchanged"]) as ready,
                self.doc.transaction(f"Several {at}", **options),
            ):
                self.fill_transaction(0)
                if options["skip_unchanged"] and self.rng.random() < 0.7:
                    self.go_back()
                ready()
            self.agrees_with_the_model()
        if self.rng.random() < 0.4:
            self.undo(seed, edits=0, times=1, redos=1)

    @rule(seed=SEEDS, times=st.integers(1, 3))
    def edits_under_rules(self, seed, times):
        for _ in range(times):
            self.begin("edit under rules", seed)
            self.edit_under_rules(self.any_edit())
            self.agrees_with_the_model()

    def edit_under_rules(self, call):
        def catch_up(_):
            """The model can follow only once the edit is made."""
            self.imitate(call)
            ready()

        note(str(call))
        remove = self.doc.add_rule(catch_up)
        with self.judged(None), self.with_rules(skip_unchanged=False, least=1) as ready:
            call(self.doc)
        remove()

    @rule(seed=SEEDS, frames=st.sampled_from([6, 60, 2, 0]), ending=st.sampled_from(ENDINGS))
    def gesture(self, seed, frames, ending):
        self.begin("gesture", seed)
        self.seen[f"gesture: {ending}"] += 1
        options = self.any_options()
        note(f"drag = doc.gesture('Drag', **{options})")
        drag = self.doc.gesture("Drag", **options)
        size = self.path.stat().st_size
        self.drag(frames)
        assert self.doc.current_gesture is drag
        assert self.path.stat().st_size == size
        note(f"# the gesture ends by: {ending}")
        if ending in ("commit", "with"):
            self.commit_gesture(drag, options, is_with=ending == "with")
        elif ending == "cancel":
            drag.cancel()
        elif ending == "exception":
            with suppress(AbandonedError), drag:
                raise AbandonedError
        elif ending == "crash":
            UndoMachine.crash(self, torn=False)
        else:
            UndoMachine.reopen(self, checkpoint=False)
        if ending not in ("crash", "close"):
            self.rng.choice([drag.commit, drag.cancel])()  # it has ended, so they do nothing
        assert self.doc.current_gesture is None

    def drag(self, frames):
        """Some gestures are of attributes alone, and some only add a key and remove it."""
        rng, earlier, keys_set = self.rng, [self.graph.copy()], 0
        structural = rng.choice((0, 2, 5)) / max(frames, 5)
        for _ in range(frames):
            for call in moves.frame(rng, self.graph):
                self.perform(call)
                keys_set += len(call.args[-1]) if call.name.startswith("set") else 0
            if rng.random() < structural:
                earlier.append(self.graph.copy())
                if rng.random() < 0.3:
                    self.nest(1)
                elif rng.random() < 0.3 and self.graph.edges:
                    self.perform(moves.dragged_end(rng, self.graph))
                else:
                    self.perform_any(earlier)
                self.agrees_with(self.graph)
        if rng.random() < 0.2:
            self.go_back()
        elif not frames and rng.random() < 0.5:
            self.perform(moves.call("set_attrs", {"hover": True}))
            self.perform(moves.call("remove_attrs", "hover"))
        self.seen["condensed"] += keys_set > PART_EVENTS
        self.agrees_with(self.graph)
        for name, *arguments in ("undo",), ("redo",), ("checkout", 0), ("gesture",):
            with pytest.raises(UsageError, match="inside a gesture"):
                getattr(self.doc, name)(*arguments)

    def commit_gesture(self, drag, options, *, is_with):
        with self.judged("Drag", **options), self.with_rules(options["skip_unchanged"]) as ready:
            ready()
            if is_with:
                with drag:
                    pass
            else:
                drag.commit()
        if self.fate == "committed":
            assert model.is_empty(self.mirror.last_patch), "the watchers had seen it all"
            events = [
                each for each in self.announced[-1].events if isinstance(each, AttributeEvent)
            ]
            recorded = Counter((each.kind, each.owner, each.id, each.key) for each in events)
            assert set(recorded.values()) <= {1}, "more than the first and last value is recorded"
