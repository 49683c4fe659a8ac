"""The state machine, with all that can go wrong around its journal and in its process."""

import asyncio
import os
import warnings

import judges
import mishaps
import moves
import pytest
from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import rule
from machine import EDITS, SEEDS
from past import PastMachine
from steps import AbandonedError

from replanar import Editor, JournalError, JournalWarning, UsageError, recover


class HazardMachine(PastMachine):
    def delete_beside(self, suffix):
        for file in self.path.parent.glob(f"{self.path.name}.{suffix}"):
            file.unlink()

    @rule(seed=SEEDS, edits=EDITS)
    def power_cut(self, seed, edits):
        """Only part of a commit reaches the disk. A checkpoint may have outrun it."""
        self.edit(seed, edits)
        self.begin("power cut", seed)
        before = self.path.read_bytes()
        self.commit_in_vain("is torn by a power cut")
        if self.rng.random() < 0.3:
            self.doc.checkpoint()
        self._close()
        self.path.write_bytes(mishaps.torn(self.rng, before, self.path.read_bytes()))
        with pytest.warns(JournalWarning):
            self.open()
        assert self.path.read_bytes() == before
        self.delete_beside("ahead-*")

    @rule(seed=SEEDS, edits=EDITS, room=st.integers(1, 200))
    def full_disk(self, seed, edits, room):
        self.edit(seed, edits)
        self.begin("full disk", seed)
        call = self.any_commit()
        note(f"{call}  # with room for {room} bytes")
        before = self.path.read_bytes()
        with pytest.raises(JournalError), mishaps.full_disk(room):
            call(self.doc)
        assert self.path.read_bytes() == before

    @rule(seed=SEEDS, edits=EDITS)
    def interrupt(self, seed, edits):
        """The edit is made in full or not at all."""
        self.edit(seed, edits)
        self.begin("interrupt", seed)
        call = self.any_edit()
        self.interrupted(call, lambda: call(self.doc), most=2**11)
        if self.doc.history.revision != self.history.current:
            self.imitate(call)
            self.commit(self.doc.history.last.label)

    def interrupted(self, description, action, most):
        """Then starts the next change, at which the callbacks hear what they have missed."""
        calls = int(most ** self.rng.random())
        note(f"{description}  # interrupted after {calls} calls")
        with mishaps.interruption(calls):
            action()
        with self.doc.transaction():
            pass

    def start_dragging(self, frames):
        """With an edit that stays, so that there is something to commit."""
        note("drag = doc.gesture('Drag')")
        drag = self.doc.gesture("Drag")
        for _ in range(frames):
            for call in moves.frame(self.rng, self.graph):
                self.perform(call)
        self.perform(moves.call("add_vertex"))
        return drag

    @rule(seed=SEEDS, frames=st.sampled_from([2, 50]), room=st.integers(1, 200))
    def full_disk_under_a_gesture(self, seed, frames, room):
        self.begin("full disk under a gesture", seed)
        drag, before = self.start_dragging(frames), self.path.read_bytes()
        note(f"drag.commit()  # with room for {room} bytes")
        with pytest.raises(JournalError), mishaps.full_disk(room):
            drag.commit()
        assert not drag.is_open
        assert self.path.read_bytes() == before

    @rule(seed=SEEDS, frames=st.sampled_from([2, 36]), end=st.sampled_from(["commit", "cancel"]))
    def interrupt_a_gesture(self, seed, frames, end):
        """Each of its edits is made in full or not at all, and so is its end."""
        self.begin("interrupted gesture", seed)
        self.interrupted("doc.gesture()", self.doc.gesture, most=30)
        if self.doc.current_gesture is not None:
            self.doc.current_gesture.cancel()
        drag = self.start_dragging(frames)
        for _ in range(3):
            self.interrupt_in_the_gesture(self.any_edit(), most=2**11)
            for call in moves.frame(self.rng, self.graph):
                self.interrupt_in_the_gesture(call, most=2**8)
        assert drag.is_open
        look = judges.look(self.doc)
        self.interrupted(f"drag.{end}()", getattr(drag, end), most=2**10)
        drag.cancel()
        if self.doc.history.revision != self.history.current:
            assert (end, judges.look(self.doc)) == ("commit", look)
            self.commit("Drag")

    def interrupt_in_the_gesture(self, call, most):
        before = repr(self.doc.graph.as_patch())
        self.interrupted(call, lambda: call(self.doc), most)
        if repr(self.doc.graph.as_patch()) != before:
            self.imitate(call)
        self.agrees_with(self.graph)

    @rule(seed=SEEDS, kind=st.sampled_from(list(mishaps.MEDDLINGS)), saves=st.booleans())
    def meddling(self, seed, kind, saves):
        """The next commit is refused, and a copy or else closing saves the document."""
        older = self.path.read_bytes()
        self.edit(seed, 2)
        self.begin("meddling", seed)
        call = self.any_commit()
        note(f"{call}  # after the journal was: {kind}")
        whole, (meddle, cause) = self.path.read_bytes(), mishaps.MEDDLINGS[kind]
        meddle(self.path, older)
        left = self.path.exists() and self.path.read_bytes()
        with pytest.raises(JournalError, match=cause):
            call(self.doc)
        if saves or kind == "appended":
            self.doc.write_copy(copy := self.fresh_path())
            self._close()
        else:
            with pytest.warns(JournalWarning, match=f"{cause}.*rescued-1"):
                self._close()
            copy = self.path.with_name(f"{self.path.name}.rescued-1")
        self.check_copy(copy)
        assert (self.path.exists() and self.path.read_bytes()) == left
        self.delete_beside("rescued-1")
        self.path.write_bytes(whole)
        if kind in ("replaced", "swapped", "deleted", "moved"):
            assert self.follower.refresh() == 0  # it goes on in the new file
        self.open()

    @rule(seed=SEEDS, edits=EDITS, kind=st.sampled_from(list(mishaps.HARMLESS)))
    def harmless_meddling(self, seed, edits, kind):
        note(f"# the journal is {kind}")
        mishaps.HARMLESS[kind](self.path)
        self.edit(seed, edits)

    @rule(seed=SEEDS, edits=EDITS)
    def rename_the_folder(self, seed, edits):
        note("# the folder is renamed")
        home = self.path.parent.rename(self.folder / f"home-{next(self.steps)}")
        self.path = home / self.path.name
        self.edit(seed, edits)
        self.doc.checkpoint()
        assert self.path.with_name(f"{self.path.name}.checkpoint").exists()

    @rule(seed=SEEDS, edits=EDITS, opens=st.booleans())
    def checkpoint_outlives_commits(self, seed, edits, opens):
        """The journal is cut anywhere, and `recover` still gives the graph and its embedding."""
        self.edit(seed, edits)
        self.begin("shortened", seed)
        self.doc.checkpoint()
        self._close()
        whole = self.path.read_bytes()
        size = self.rng.choice([0, self.rng.randrange(len(whole))])
        note(f"# the journal is cut to {size} bytes, and recovered")
        os.truncate(self.path, size)
        if opens:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    Editor.open(self.path, sync=False).close()
                except JournalError:
                    assert self.path.stat().st_size == size
                else:
                    assert any("replanar recover" in str(each.message) for each in caught)
        recover(self.path, saved := self.fresh_path())
        with Editor.open(saved, read_only=True) as doc:
            graph, now = doc.graph, self.history.now
            assert graph.attrs() == now.graph.attrs
            assert {v: graph.vertex_attrs(v) for v in graph.vertices()} == now.graph.vertices
            assert {e: graph.edge_attrs(e) for e in graph.edges()} == now.graph.edges
            assert {e: graph.endpoints(e) for e in graph.edges()} == now.graph.ends
            assert judges.look(doc)[:2] == now.look[:2]
        self.path.write_bytes(whole)
        self.open()
        assert not list(self.path.parent.glob("*.ahead-*"))

    @rule(seed=SEEDS, edits=EDITS)
    def change_of_engine(self, seed, edits):
        """Every revision keeps its embedding. The trees, and so the digests, may be others."""
        self.edit(seed, edits)
        self.seen["migration"] += 1
        note("# the journal loses its trees")
        self._close()
        self.follower.close()
        self.delete_beside("checkpoint")
        foreign = mishaps.of_another_engine(self.path.read_bytes())
        self.path.write_bytes(foreign)
        with Editor.replay(self.path) as reader:
            for commit, expected in zip(reader.follow(), self.history.journal, strict=True):
                revision, look = self.history.revisions[expected.revision], judges.look(reader)
                assert (commit.revision, look[:2]) == (expected.revision, revision.look[:2])
                revision.look = look
        assert self.path.read_bytes() == foreign
        self.start_following()  # before the writer migrates the file, so it must go on in the new
        self._memory.forget_from(0)
        self.open()
        assert judges.look(self.doc) == self.history.now.look
        self.judge_structure(self.history.now.graph.proper_ends())

    @rule(seed=SEEDS, edits=EDITS)
    def forked_worker(self, seed, edits):
        """It neither writes nor keeps the lock."""
        self.edit(seed, edits)
        self.begin("fork", seed)
        call = self.any_commit()
        note(f"{call}  # in a forked process")

        def work():
            with pytest.raises(UsageError, match="forked"):
                call(self.doc)

        with mishaps.forked(work):
            self._close()
            self.open()

    @rule(seed=SEEDS, edits=EDITS)
    def unrelated_task(self, seed, edits):
        self.edit(seed, edits)
        self.begin("task", seed)
        first, second = self.any_edit(), self.any_edit()
        note(f"{second}  # in a task that is not the one with the open transaction")

        async def with_a_transaction():
            with self.doc.transaction():
                first(self.doc)
                await asyncio.sleep(0)
                raise AbandonedError

        async def unrelated():
            second(self.doc)

        async def both():
            return await asyncio.gather(with_a_transaction(), unrelated(), return_exceptions=True)

        assert list(map(type, asyncio.run(both()))) == [AbandonedError, UsageError]
