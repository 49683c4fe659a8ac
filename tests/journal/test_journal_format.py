"""The samples in journal/, which every release must open, and the reader beside them."""

import json
import random
import runpy
import shutil

import pytest
from documents import random_commit
from folders import ROOT

from replanar import Editor, verify
from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.events.graph import GRAPH_EVENTS
from replanar.events.trees import TREE_EVENTS

FOLDER = ROOT / "journal"
SAMPLES = sorted((FOLDER / "samples").glob("*.journal"))
read = runpy.run_path(FOLDER / "read.py")["read"]
describe, outline = map(runpy.run_path(FOLDER / "make_samples.py").get, ["describe", "outline"])
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)


def expected(sample):
    return list(map(json.loads, sample.with_suffix(".jsonl").read_text("utf-8").splitlines()))


@each_sample
def test_a_sample_passes_through_its_expected_states(sample):
    with Editor.replay(sample) as doc:
        found = [outline(doc, sample.stem), *(outline(doc, sample.stem) for _ in doc.follow())]
    assert found == expected(sample)


@each_sample
def test_a_sample_can_be_undone_and_edited(sample, tmp_path):
    path = shutil.copy(sample, tmp_path)
    with Editor.open(path, sync=False) as doc:
        doc.add_edge(*doc.graph.vertices()[:2])
        for entry in reversed(expected(sample)):
            doc.checkout(entry["revision"])
            assert outline(doc, sample.stem)["state"] == entry["state"]
    verify(path, every_state=True)


@each_sample
def test_the_short_reader_gives_the_final_state(sample):
    state = json.loads(json.dumps(read(sample.read_bytes()), default=bytes.hex))
    assert state == expected(sample)[-1]["state"]


def test_the_samples_hold_every_kind_of_event():
    with_inverses = set()
    for sample in SAMPLES:
        with Editor.replay(sample) as doc:
            events = [event for commit in doc.follow() for event in commit.events]
        with_inverses.update(type(e) for event in events for e in (event, event.inverse()))
    assert with_inverses == {*GRAPH_EVENTS, *EMBEDDING_EVENTS, *TREE_EVENTS}


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_the_edits_alone_give_the_graph_and_its_embedding(tmp_path, policy):
    path, rng = tmp_path / "doc", random.Random(2)
    with Editor.open(path, sync=False, policy=policy) as doc:
        for _ in range(100):
            random_commit(doc, rng)
            assert read(path.read_bytes()) == describe(doc)
        doc.write_copy(tmp_path / "copy")
        assert read((tmp_path / "copy").read_bytes()) == describe(doc)
