"""Each operation with each of its outcomes, since a short run of the machine may pass any by."""

from collections import Counter
from functools import partial
from itertools import product

import pytest
from machine import scripted
from past import PastMachine
from steps import ENDINGS

POLICIES = ["bounded", "stable", "canonical"]
ROUNDS = 12  # on one machine
OF_RULES = {"a rule edits", "a rule looks", "veto", "committed"}
OF_OPTIONS = {"meta", "amend", "unchanged", "no edit"}
# For each rule: its arguments after the seed, which are taken in turn, and what it must reach.
RULES = {
    "groups": (
        [(6,)],
        {"cascade", "cascade to an edge", "clear", "pasted group", "subdivide"}
        | {"contracted a parent", "contracted into a descendant"}
        | {"set_vertex_attrs: dangling", "set_vertex_attrs: cycle"},
    ),
    "transactions": ([("drag", 3)], OF_RULES | OF_OPTIONS | {"merge", "dangling", "cycle", "undo"}),
    "edits_under_rules": ([(3,)], OF_RULES),
    "gesture": (
        [*product([6], ENDINGS), (60, "commit"), (60, "cancel"), *product([0, 0, 2], ENDINGS[:1])],
        {"condensed", "no net events", "reconnect", *(f"gesture: {each}" for each in ENDINGS)}
        | OF_RULES
        | OF_OPTIONS,
    ),
    "patches_and_reverts": (
        [(1, 3)],
        {"apply_patch", "apply_patch: conflict", "revert", "revert: conflict"}
        | {"back in its old place", "revert of a flip"},
    ),
    "read_the_past": ([(2,)], {"past"}),
    "open_at_a_revision": ([(2,)], {"open at"}),
    "write_copy": ([(2, True), (0, False)], {"copy", "copy with history"}),
}


@pytest.mark.parametrize("name", RULES)
def test_a_rule_reaches_all_its_outcomes(name):
    (arguments, wanted), seen = RULES[name], Counter()

    def script(machine, first):
        machine.start(first, size=8, planar=1)
        machine.agrees_with_the_model()
        for seed in range(first * ROUNDS, (first + 1) * ROUNDS):
            if wanted - {*+seen}:
                getattr(machine, name)(seed, *arguments[seed % len(arguments)])
                machine.agrees_with_the_model()

    for first in range(30):
        policy = POLICIES[first % len(POLICIES)]
        scripted(partial(PastMachine, policy, seen), partial(script, first=first))
        if not wanted - {*+seen}:
            break
    assert wanted - {*+seen} == set()
