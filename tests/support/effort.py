"""Work without a clock: the same figure on every run and every machine, for one Python."""

import gc
import sys
from collections.abc import Callable

import pytest

from replanar.algorithms import engine
from replanar.algorithms.rigid import guide

IS_COMPILED = not engine.__file__.endswith(".py")
needs_interpreter = pytest.mark.skipif(IS_COMPILED, reason="compiled calls cannot be counted")


def count_all_faces_as_long(monkeypatch):
    """Or only the smaller of two sizes would have a guide, which would skew their ratio."""
    monkeypatch.setattr(guide, "_SHORT", 0)


def work_of(call: Callable[[], object]) -> int:
    """How many Python and C functions it calls. Each step of a generator counts as one.

    A C function is one whatever it does, so `sorted(x)` and `y in x` hide the length of x, and so
    does a loop that calls nothing.
    """
    calls = 0

    def count(_frame, event, _argument):
        nonlocal calls
        if event == "call" or event == "c_call":
            calls += 1

    profiler, was_collecting = sys.getprofile(), gc.isenabled()
    gc.disable()  # or the finalizers of older garbage would be counted
    sys.setprofile(count)
    try:
        call()
    finally:
        sys.setprofile(profiler)
        if was_collecting:
            gc.enable()
    return calls
