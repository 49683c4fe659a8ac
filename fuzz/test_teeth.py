"""The machine must notice a broken inverse of any kind of event, and name that event."""

import tempfile
from collections import Counter
from unittest import mock

import pytest
from machine import TITLE, Machine, scripted
from shadow import Shadow

from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.events.graph import GRAPH_EVENTS, ChangeAttribute
from replanar.events.trees import TREE_EVENTS

KINDS = GRAPH_EVENTS + EMBEDDING_EVENTS + TREE_EVENTS
EDITS = 10


def play(seed):
    """Makes a few edits and undoes them. Returns the kinds that the machine met."""
    kinds = set()

    def script(machine):
        machine.start(seed, size=12, planar=seed % 3)
        machine.agrees_with_the_model()
        machine.undo(seed, edits=EDITS, times=EDITS + 1, redos=0)
        kinds.update(machine.shadow.kinds)

    scripted(lambda: Machine("bounded", Counter()), script)
    return kinds


@pytest.fixture(scope="module")
def seed_for():
    """For each kind, a run that meets it and passes while the inverses are sound."""
    seeds = {}
    for seed in range(100):
        seeds = dict.fromkeys(play(seed), seed) | seeds
        if seeds.keys() >= set(KINDS):
            break
    return seeds


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
def test_an_inverse_that_does_nothing_is_noticed(kind, seed_for, monkeypatch, tmp_path):
    """It is the quietest fault: a senseless event would be refused by the library itself."""
    assert kind in seed_for, "the machine does not reach this kind of event"
    seed, [(key, value)] = seed_for[kind], TITLE.items()
    nothing = ChangeAttribute("document", None, key, value, value)
    follow = Shadow.follow

    def follow_with_the_fault(*arguments):
        # Only here: a query or a rollback that met it first would go astray in some other way.
        with mock.patch.object(kind, "inverse", return_value=nothing):
            follow(*arguments)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))  # the failure keeps its journal
    monkeypatch.setattr(Shadow, "follow", follow_with_the_fault)
    with pytest.raises(AssertionError, match=rf"the inverse of {kind.__name__}\(.* does not undo"):
        play(seed)
