"""Clocks, and a fresh process for each measurement."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter


def timed(call, *args):
    """The seconds that one call takes."""
    start = perf_counter()
    call(*args)
    return perf_counter() - start


def expect(condition, message):
    """A time counts only if the answer was right."""
    if not condition:
        raise AssertionError(message)


def in_fresh_process(call, *args, import_from=None):
    """Keeps one measurement's heap and imports out of the next one's memory and pauses."""
    original = list(sys.path)
    if import_from is not None:
        sys.path.insert(0, str(import_from))  # a spawned process starts with its parent's path
    try:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(call, *args).result()
    finally:
        sys.path[:] = original
