"""Closed standard streams, forks, threads that end, and asyncio."""

import _thread
import asyncio
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import pytest
from documents import saved_state, state_of, unchanged, write_history
from mishaps import forked

from replanar import Editor, JournalLockedError, UsageError

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc"


WITHOUT_STREAMS = """
import os, sys, replanar
from replanar.journal import disk

def sync(descriptor):
    for stream in range(3):
        try:
            os.fstat(stream)
        except OSError:
            continue
        os._exit(10 + stream)

disk.sync = sync
os.closerange(0, 3)
with replanar.Editor.open("doc") as doc, replanar.Editor.open("doc", read_only=True):
    doc.add_vertex()
    doc.checkpoint()
    doc.write_copy("copy")
"""


@posix_only
def test_no_file_takes_the_place_of_a_standard_stream(path):
    assert subprocess.run([sys.executable, "-c", WITHOUT_STREAMS], cwd=path.parent).returncode == 0
    assert saved_state(path) == saved_state(path.with_name("copy"))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_an_open_journal_takes_one_descriptor_and_a_closed_one_none(tmp_path):
    def descriptors():
        return {each for each in os.listdir("/proc/self/fd") if is_below(each)}  # noqa: PTH208

    def is_below(descriptor):
        return os.path.realpath(f"/proc/self/fd/{descriptor}").startswith(str(tmp_path.resolve()))

    docs = [Editor.open(tmp_path / str(number), sync=False) for number in range(20)]
    assert len(descriptors()) == 21  # and their folder
    for doc in docs:
        doc.close()
    assert not descriptors()


@posix_only
def test_a_forked_child_reads_but_neither_writes_nor_unlocks(path):
    write_history(path, 3)
    with Editor.open(path, sync=False) as doc:
        doc.set_attrs({"makes a checkpoint due": bytes(100_000)})

        def work():
            assert doc.history.undo_label == "Set attributes"
            for call in doc.add_vertex, doc.undo, doc.checkpoint:
                with pytest.raises(UsageError, match="forked"):
                    call()
            doc.close()

        with unchanged(doc), forked(work), pytest.raises(JournalLockedError):
            Editor.open(path)
        assert saved_state(path) == state_of(doc)
        assert [file.name for file in path.parent.iterdir()] == ["doc"]


@posix_only
def test_a_forked_child_does_not_keep_the_lock_of_a_parent_that_is_gone(path):
    docs = [Editor.open(path)]
    with forked(lambda: None):
        docs.clear()  # closes the descriptor without unlocking, as a kill does
        Editor.open(path).close()


def in_a_pool(call):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(call).result()


def in_a_foreign_thread(call):
    """One that `threading` did not start, like a toolkit's."""
    results = []
    ident = _thread.start_new_thread(lambda: results.append(call()), ())
    while not results or ident in sys._current_frames():
        time.sleep(0.001)
    return results[0]


@pytest.mark.parametrize("run", [in_a_pool, in_a_foreign_thread])
def test_an_editor_whose_thread_has_ended_can_be_closed_or_taken_over(path, run):
    run(partial(Editor.open, path)).close()
    doc = run(partial(Editor.open, path))
    with pytest.raises(UsageError, match="another thread"):
        doc.add_vertex()
    doc.hand_over(threading.current_thread())
    with doc:
        doc.add_vertex()
    assert saved_state(path) == state_of(doc)


def test_revisions_are_read_in_the_editors_thread_and_can_then_go_anywhere():
    doc = Editor()
    doc.add_vertex()
    lazy, listed = doc.history.revisions(), list(doc.history.revisions())
    assert in_a_pool(lambda: listed[1].label) == "Add vertex"
    with pytest.raises(UsageError, match="another thread"):
        in_a_pool(lambda: lazy[1])


async def add(doc, vertex):
    doc.add_vertex(vertex)


async def add_in_a_transaction(doc, vertex, fails=False):
    with doc.transaction():
        doc.add_vertex(vertex)
        await asyncio.sleep(0)
        if fails:
            raise ValueError


@pytest.mark.parametrize("other", [add, add_in_a_transaction])
@pytest.mark.parametrize("fails", [False, True])
def test_an_unrelated_task_cannot_join_a_transaction(other, fails):
    doc = Editor()

    async def main():
        tasks = add_in_a_transaction(doc, "a", fails), other(doc, "b")
        _, refusal = await asyncio.gather(*tasks, return_exceptions=True)
        await other(doc, "c")
        return refusal

    assert isinstance(asyncio.run(main()), UsageError)
    assert doc.graph.vertices() == (["c"] if fails else ["a", "c"])


def test_tasks_and_callbacks_started_inside_a_transaction_join_it():
    doc, another = Editor(), Editor()

    async def main():
        with doc.transaction(), another.transaction():
            asyncio.get_running_loop().call_soon(doc.add_vertex, "a")
            await asyncio.gather(add(doc, "b"), add_in_a_transaction(doc, "c"), add(another, "d"))

    with doc.transaction():
        asyncio.run(main())
    assert (doc.graph.vertices(), doc.history.revision) == (["a", "b", "c"], 1)


def test_a_task_does_not_join_the_inner_transaction_of_its_sibling():
    doc = Editor()

    async def main():
        with doc.transaction():
            tasks = add_in_a_transaction(doc, "a", fails=True), add(doc, "b")
            return await asyncio.gather(*tasks, return_exceptions=True)

    assert list(map(type, asyncio.run(main()))) == [ValueError, UsageError]


def test_a_task_that_outlives_its_transaction_does_not_join_the_next():
    doc = Editor()

    async def main():
        with doc.transaction():
            task = asyncio.create_task(add(doc, "late"))
        with suppress(ValueError):
            await add_in_a_transaction(doc, "a", fails=True)
        await task

    with pytest.raises(UsageError, match="another asyncio task"):
        asyncio.run(main())


def test_plain_callbacks_share_a_transaction_that_is_held_open_by_hand():
    doc = Editor()
    drag = doc.transaction()

    async def main():
        loop = asyncio.get_running_loop()
        for call in drag.__enter__, doc.add_vertex, partial(drag.__exit__, None, None, None):
            loop.call_soon(call)
        await asyncio.sleep(0)

    asyncio.run(main())
    assert (doc.graph.vertices(), doc.history.revision) == ([0], 1)


class Listener:
    async def __call__(self, commit):
        pass


def generator(commit):
    yield


@pytest.mark.parametrize(
    "callback", [partial(add, None), Listener(), Listener().__call__, generator]
)
def test_a_subscriber_that_would_never_run_is_warned_of(callback):
    with pytest.warns(RuntimeWarning, match="will never run") as caught:
        Editor().subscribe(callback)
    assert caught[0].filename == __file__
