"""Each hazard at least once, since a short run of the machine may pass any of them by."""

from collections import Counter

import mishaps
import pytest
from hazards import HazardMachine
from machine import scripted

STEPS = [
    *(("meddling", kind, at % 2 == 0) for at, kind in enumerate(mishaps.MEDDLINGS)),
    *(("harmless_meddling", 1, kind) for kind in mishaps.HARMLESS),
    ("rename_the_folder", 1),
    *(("checkpoint_outlives_commits", 1, opens) for opens in (False, True)),
    ("change_of_engine", 1),
    ("forked_worker", 1),
    ("unrelated_task", 1),
    ("power_cut", 1),
    ("full_disk", 1, 20),
    ("interrupt", 1),
    *(("crash", 1, torn) for torn in (False, True)),
    *(("full_disk_under_a_gesture", frames, 20) for frames in (2, 50)),
    *(("interrupt_a_gesture", frames, end) for frames in (2, 36) for end in ("commit", "cancel")),
]


@pytest.mark.parametrize("first", range(3))
def test_the_machine_meets_every_hazard(first):
    def script(machine):
        machine.start(first, size=8, planar=first)
        for seed, (name, *arguments) in list(enumerate(STEPS))[first::3]:
            machine.agrees_with_the_model()
            getattr(machine, name)(seed, *arguments)
        machine.agrees_with_the_model()

    scripted(lambda: HazardMachine(["bounded", "stable", "canonical"][first], Counter()), script)
