"""How hard to fuzz: seeded and quick by default, long with --hypothesis-profile=long."""

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite(
    *("auditor", "definitions", "hazards", "judges", "machine", "model"),
    *("past", "promises", "rotations", "steps"),
)

PATIENT = settings(deadline=None, suppress_health_check=list(HealthCheck), print_blob=True)
QUICK = settings(PATIENT, derandomize=True, database=None, max_examples=10, stateful_step_count=16)

settings.register_profile(
    "long", PATIENT, derandomize=False, max_examples=500, stateful_step_count=60
)


@pytest.fixture
def machine_settings(request):
    is_long = request.config.getoption("--hypothesis-profile") == "long"
    return settings.get_profile("long") if is_long else QUICK
