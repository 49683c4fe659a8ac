"""Runs the state machine under each policy: briefly and seeded, or at length."""

from collections import Counter

import pytest
from hazards import HazardMachine
from hypothesis.stateful import run_state_machine_as_test


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_a_document_agrees_with_the_model(policy, machine_settings):
    seen = Counter()
    run_state_machine_as_test(lambda: HazardMachine(policy, seen), settings=machine_settings)
    assert seen["depth"] >= 8, "the steering no longer reaches deep trees"
    assert seen.keys() >= {"S", "P", "R", "planar", "not planar"}
