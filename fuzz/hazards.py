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
from machine import EDITS, SEEDS, AbandonedError, Machine

from replanar import Editor, JournalError, JournalWarning, UsageError, recover


class HazardMachine(Machine):
    def delete_beside(self, suffix):
        for file in self.path.parent.glob(f"{self.path.name}.{suffix}"):
            file.unlink()

    def any_commit(self, graph):
        if self.history.current and self.rng.random() < 0.3:
            return moves.call("undo")
        return moves.edit(self.rng, graph, self.doc)

    @rule(seed=SEEDS, edits=EDITS)
    def power_cut(self, seed, edits):
        """Only part of a commit reaches the disk. A checkpoint may have outrun it."""
        self.edit(seed, edits)
        call = self.any_commit(self.begin("power cut", seed))
        note(f"{call}  # torn by a power cut")
        before = self.path.read_bytes()
        call(self.doc)
        self.announced.pop()
        if self.rng.random() < 0.3:
            self.doc.checkpoint()
        self.doc.close()
        self.path.write_bytes(mishaps.torn(self.rng, before, self.path.read_bytes()))
        with pytest.warns(JournalWarning):
            self.open()
        assert self.path.read_bytes() == before
        self.delete_beside("ahead-*")

    @rule(seed=SEEDS, edits=EDITS, room=st.integers(1, 200))
    def full_disk(self, seed, edits, room):
        self.edit(seed, edits)
        call = self.any_commit(self.begin("full disk", seed))
        note(f"{call}  # with room for {room} bytes")
        before = self.path.read_bytes()
        with pytest.raises(JournalError), mishaps.full_disk(room):
            call(self.doc)
        assert self.path.read_bytes() == before

    @rule(seed=SEEDS, edits=EDITS)
    def interrupt(self, seed, edits):
        """The edit is made in full or not at all."""
        self.edit(seed, edits)
        graph = self.begin("interrupt", seed)
        call, calls = moves.edit(self.rng, graph, self.doc), int(2 ** self.rng.uniform(0, 11))
        note(f"{call}  # interrupted after {calls} calls")
        with mishaps.interruption(calls):
            call(self.doc)
        if self.doc.history.revision != self.history.current:
            self.imitate(call, graph)
            self.commit(graph)
            self.announced = self.history.journal.copy()  # it may have struck in a subscriber

    @rule(seed=SEEDS, kind=st.sampled_from(list(mishaps.MEDDLINGS)), saves=st.booleans())
    def meddling(self, seed, kind, saves):
        """The next commit is refused, and a copy or else closing saves the document."""
        older = self.path.read_bytes()
        self.edit(seed, 2)
        call = self.any_commit(self.begin("meddling", seed))
        note(f"{call}  # after the journal was: {kind}")
        whole, (meddle, cause) = self.path.read_bytes(), mishaps.MEDDLINGS[kind]
        meddle(self.path, older)
        left = self.path.exists() and self.path.read_bytes()
        with pytest.raises(JournalError, match=cause):
            call(self.doc)
        if saves or kind == "appended":
            self.doc.write_copy(copy := self.fresh_path())
            self.doc.close()
        else:
            with pytest.warns(JournalWarning, match=f"{cause}.*rescued-1"):
                self.doc.close()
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
        self.doc.close()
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
        self.doc.close()
        self.follower.close()
        self.delete_beside("checkpoint")
        foreign = mishaps.of_another_engine(self.path.read_bytes())
        self.path.write_bytes(foreign)
        with Editor.replay(self.path) as reader:
            for commit, number in zip(reader.follow(), self.history.journal, strict=True):
                revision, look = self.history.revisions[number], judges.look(reader)
                assert (commit.revision, look[:2]) == (number, revision.look[:2])
                revision.look = look
        assert self.path.read_bytes() == foreign
        self.start_following()  # before the writer migrates the file, so it must go on in the new
        self.open()
        self.judge_structure(self.history.now.graph.proper_ends())

    @rule(seed=SEEDS, edits=EDITS)
    def forked_worker(self, seed, edits):
        """It neither writes nor keeps the lock."""
        self.edit(seed, edits)
        call = self.any_commit(self.begin("fork", seed))
        note(f"{call}  # in a forked process")

        def work():
            with pytest.raises(UsageError, match="forked"):
                call(self.doc)

        with mishaps.forked(work):
            self.doc.close()
            self.open()

    @rule(seed=SEEDS, edits=EDITS)
    def unrelated_task(self, seed, edits):
        self.edit(seed, edits)
        graph = self.begin("task", seed)
        first, second = (moves.edit(self.rng, graph, self.doc) for _ in range(2))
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
