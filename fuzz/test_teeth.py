"""The machine must notice a broken inverse of any kind of event."""

from collections import Counter

import pytest
from hypothesis import Phase, settings
from hypothesis.stateful import run_state_machine_as_test
from machine import TITLE, Machine

from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.events.graph import GRAPH_EVENTS, ChangeAttribute
from replanar.events.trees import TREE_EVENTS

KINDS = GRAPH_EVENTS + EMBEDDING_EVENTS + TREE_EVENTS


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
def test_an_inverse_that_does_nothing_is_noticed(kind, monkeypatch, machine_settings):
    """It is the quietest fault: a senseless event would be refused by the library itself."""
    [(key, value)] = TITLE.items()
    inverted = []

    def do_nothing(event):
        inverted.append(event)
        return ChangeAttribute("document", None, key, value, value)

    monkeypatch.setattr(kind, "inverse", do_nothing)
    until_it_fails = settings(
        machine_settings, max_examples=200, phases=[Phase.generate], report_multiple_bugs=False
    )
    # A rollback may meet the fault before the machine's own trial does, and go astray.
    with pytest.raises(Exception):  # noqa: B017, PT011
        run_state_machine_as_test(lambda: Machine("bounded", Counter()), settings=until_it_fails)
    assert inverted, "the machine failed for another reason"
