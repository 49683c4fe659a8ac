"""A state machine that plays a whole user of one journal, beside a model of what should happen.

Hypothesis chooses the rules and a seed for each. A failure's report lists the calls they made.
"""

import shutil
import tempfile
from collections import Counter
from contextlib import suppress
from itertools import count
from pathlib import Path
from random import Random

import definitions
import judges
import model
import moves
import promises
import pytest
from hypothesis import Phase, given, note, settings, target
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule
from shadow import Shadow

from replanar import (
    DuplicateIdError,
    Editor,
    NotPlanarError,
    UnknownIdError,
)

SEEDS = st.integers(0, 2**32)
# Hypothesis switches rules off at random. So that every run edits, most rules start with a few.
EDITS = st.sampled_from([2, 0, 1, 4])
TITLE = {"title": "Fuzz"}  # the first commit sets it, and no other touches it


class AbandonedError(Exception):
    """Ends a transaction early."""


class Machine(RuleBasedStateMachine):
    def __init__(self, policy, seen):
        """`seen` is a Counter that collects what the runs have reached."""
        super().__init__()
        self.seen = seen
        self.folder = Path(tempfile.mkdtemp())
        self.path = self.folder / "home" / "fuzz.journal"
        self.path.parent.mkdir()
        self.history = model.History()
        self.generated = Counter()  # the generated ids in all commits so far
        self.announced = []
        self.depth = 0
        self.steps = count()
        self.rng = Random(0)
        self.open(policy)
        self.history.now.look = judges.look(self.doc)
        self.start_following()

    def start_following(self):
        self.follower = Editor.replay(self.path)
        self.shadow = Shadow(self.doc.policy)
        self.followed = 0

    def open(self, policy=None):
        note(f"doc = Editor.open(path, policy={policy!r})")
        self.doc = Editor.open(self.path, policy=policy, sync=False)
        self.doc.subscribe(lambda commit: self.announced.append(commit.revision))

    def teardown(self):
        self.follower.close()
        self.doc.close()
        shutil.rmtree(self.folder)
        self.seen["depth"] = max(self.seen["depth"], self.depth)
        target(self.depth, label="the diameter of an SPQR tree")

    def begin(self, name, seed):
        """Returns a copy of the model's graph to work on."""
        self.seen[name] += 1
        self.rng = Random(f"{self.doc.policy} {next(self.steps)} {seed}")
        self.generating = Counter()
        return self.history.now.graph.copy()

    def perform(self, call, graph):
        note(str(call))
        self.seen[call.name] += 1
        assert call(self.doc) == self.imitate(call, graph)

    def imitate(self, call, graph):
        """Makes in the model a call that the document has just carried out."""
        vertices = [v for v in self.doc.graph.vertices() if v not in graph.vertices]
        edges = [e for e in self.doc.graph.edges() if e not in graph.edges]
        graph.fresh_vertices, graph.fresh_edges = vertices.copy(), edges.copy()
        result = call(graph)
        self.generating.update(("vertex", v) for v in vertices if v not in graph.fresh_vertices)
        self.generating.update(("edge", e) for e in edges if e not in graph.fresh_edges)
        return result

    def commit(self, graph, label=None, merge=None):
        self.generated += self.generating
        assert set(self.generated.values()) <= {1}, "a generated id was handed out twice"
        self.history.commit(graph, label or self.doc.history.last.label, merge)

    @initialize(seed=SEEDS, size=st.sampled_from([24, 8, 16, 36]), planar=st.integers(0, 2))
    def start(self, seed, size, planar):
        graph = self.begin("start", seed)
        with self.doc.transaction("Start"):
            self.perform(moves.call("set_attrs", TITLE | moves.attrs(self.rng)), graph)
            self.perform(moves.call("set_attrs", moves.attrs(self.rng)), graph)
            self.perform(moves.growth(self.rng, graph, size), graph)
            if not planar:
                self.perform(moves.tangle(self.rng, graph), graph)
        self.commit(graph, "Start")

    @rule(seed=SEEDS, edits=st.integers(1, 8))
    def edit(self, seed, edits):
        for _ in range(edits):
            graph = self.begin("edit", seed)
            call = moves.edit(self.rng, graph, self.doc)
            with promises.kept(self.doc, call):
                self.perform(call, graph)
            self.commit(graph)
            self.agrees_with_the_model()

    @rule(seed=SEEDS, merge=st.sampled_from(["drag", None, "type"]), times=st.integers(1, 3))
    def transactions(self, seed, merge, times):
        for _ in range(times):
            graph = self.begin("transaction", seed)
            note(f"# a transaction with merge={merge!r}")
            with suppress(AbandonedError):
                with self.doc.transaction("Several", merge=merge):
                    graph, changed = self.fill_transaction(graph, 0)
                if changed:
                    self.commit(graph, "Several", merge)
            self.agrees_with_the_model()

    def fill_transaction(self, graph, nesting):
        """Returns the model's graph, and whether any edit stands."""
        changed = False
        for _ in range(self.rng.choice((0, 1, 2, 3, 3))):
            if nesting < 2 and self.rng.random() < 0.3:
                before, generating = judges.look(self.doc), self.generating.copy()
                note("# a nested transaction")
                try:
                    with self.doc.transaction():
                        graph, inner = self.fill_transaction(graph.copy(), nesting + 1)
                    changed |= inner
                except AbandonedError:
                    assert judges.look(self.doc) == before
                    self.generating = generating  # the journal never hears of the others
            else:
                self.perform(moves.edit(self.rng, graph, self.doc), graph)
                changed = True
            judges.check_graph(self.doc, graph)
        if self.rng.random() < 0.3:
            note("# is abandoned")
            raise AbandonedError
        note("# ends")
        return graph, changed

    @rule(seed=SEEDS, edits=EDITS)
    def refusals(self, seed, edits):
        self.edit(seed, edits)
        graph = self.begin("refusal", seed)
        if not graph.edges:
            return
        (u, v), e = moves.pair(self.rng, graph), self.rng.choice(list(graph.edges))
        for error, call in [
            (DuplicateIdError, moves.call("add_edge", u, v, id=e)),
            (UnknownIdError, moves.call("reconnect", e, u, "nowhere")),
            (TypeError, moves.call("add_edges", [(u, v), (v, "new"), (u, 1.5)])),
            (TypeError, moves.call("set_edge_attrs", e, {"a": 1, "b": object})),
        ]:
            note(f"{call}  # {error.__name__}")
            with pytest.raises(error):
                call(self.doc)
        others = {other: ends for other, ends in graph.ends.items() if other != e}
        if not definitions.is_planar(others | {e: (u, v)}):
            with pytest.raises(NotPlanarError) as refusal:
                self.doc.reconnect(e, u, v, keep_planar=True)
            assert judges.explains_refusal(refusal.value.obstruction, others, u, v)

    @rule(seed=SEEDS, edits=EDITS, times=st.integers(1, 4), redos=st.sampled_from([1, 0, 3]))
    def undo(self, seed, edits, times, redos):
        self.edit(seed, edits)
        for _ in range(times):
            self.step("undo", self.history.undo_goal())
        self.redo(redos)

    @rule(times=st.integers(1, 4))
    def redo(self, times):
        for _ in range(times):
            self.step("redo", self.history.redo_goal())

    def step(self, name, goal):
        note(f"doc.{name}()")
        assert getattr(self.doc, name)() == (goal is not None)
        if goal is not None:
            self.seen[name] += 1
            self.history.move(goal)
            self.agrees_with_the_model()

    @rule(seed=SEEDS, edits=EDITS)
    def checkout(self, seed, edits):
        self.edit(seed, edits)
        self.begin("checkout", seed)
        goal = self.rng.randrange(len(self.history.revisions))
        note(f"doc.checkout({goal})")
        self.doc.checkout(goal)
        if goal != self.history.current:
            self.history.move(goal)

    @rule(seed=SEEDS, edits=EDITS, checkpoint=st.booleans())
    def reopen(self, seed, edits, checkpoint):
        self.edit(seed, edits)
        self.seen["reopen"] += 1
        if checkpoint:
            note("doc.checkpoint()")
            self.doc.checkpoint()
        self.doc.close()
        self.open()
        listed = [(each.parent, each.label, each.merged) for each in self.doc.history.revisions()]
        assert listed == [(each.parent, each.label, each.merged) for each in self.history.revisions]

    @rule(seed=SEEDS, edits=EDITS)
    def replay(self, seed, edits):
        self.edit(seed, edits)
        self.seen["replay"] += 1
        with Editor.replay(self.path) as replayed:
            for commit, revision in zip(replayed.follow(), self.history.journal, strict=True):
                assert commit.revision == revision
                assert judges.look(replayed) == self.history.revisions[revision].look

    @rule(seed=SEEDS, edits=EDITS)
    def copy_without_history(self, seed, edits):
        self.edit(seed, edits)
        self.seen["copy"] += 1
        self.doc.write_copy(path := self.fresh_path())
        self.check_copy(path)

    def fresh_path(self):
        return Path(tempfile.mkdtemp(dir=self.folder), "copy.journal")

    def check_copy(self, path):
        with Editor.open(path, read_only=True) as copy:
            assert not copy.history.can_undo
            judges.check_graph(copy, self.history.now.graph)
            assert judges.look(copy) == self.history.now.look

    @invariant()
    def agrees_with_the_model(self):
        doc, history, now = self.doc, self.history, self.history.now
        self.follow()
        judges.check_graph(doc, now.graph)
        assert doc.history.revision == history.current
        assert doc.history.can_undo == (history.undo_goal() is not None)
        assert doc.history.can_redo == (history.redo_goal() is not None)
        assert self.announced == history.journal
        look = judges.look(doc)
        assert look[-1] == self.follower.digest() == self.shadow.digest
        assert look[0] == self.shadow.embedding(), "the events do not tell what the embedding did"
        size = self.path.stat().st_size
        doc.check()
        if now.look is None:
            now.look = look
            self.judge_structure(now.graph.proper_ends())
        assert look == now.look, "the state is not as it was at this revision"
        # Answers come from sums and caches, which the digest leaves out: ask again on every visit.
        u, v = moves.pair(self.rng, now.graph) if now.graph.vertices else (None, None)
        if u != v:
            judges.check_pair(doc, now.graph.proper_ends(), u, v)
        assert (doc.digest(), self.path.stat().st_size) == (look[-1], size), "a query left a trace"

    def follow(self):
        for commit in self.follower.follow():
            assert commit.revision == self.history.journal[self.followed]
            self.followed += 1
            self.shadow.follow(list(commit.events), self.rng)
        assert self.followed == len(self.history.journal)

    def judge_structure(self, ends):
        judges.check_embedding(self.doc, ends)
        kinds, depth = judges.check_blocks(self.doc, ends)
        self.depth = max(self.depth, depth)
        is_planar = self.doc.embedding.is_planar()
        self.seen.update([*kinds, "planar" if is_planar else "not planar"])
        if self.doc.policy == "canonical" and is_planar and self.rng.random() < 0.3:
            judges.check_history_independence(self.doc, self.rng)


def scripted(make, script):
    """Plays a script on a machine. That takes notes, which only works within Hypothesis."""

    @settings(deadline=None, database=None, phases=[Phase.generate], max_examples=1)
    @given(st.none())
    def run(_):
        machine = make()
        try:
            script(machine)
        finally:
            machine.teardown()

    run()
