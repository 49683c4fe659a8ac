"""A progress bar for long work."""

import sys
import time
from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

import click

T = TypeVar("T")

_QUIET_SECONDS = 0.5
_REDRAWS = 500


def progress(items: Iterable[T], label: str, length: int | None = None) -> Iterator[T]:
    """Yields `items`, with a bar on standard error if that is a terminal and the work is slow."""
    if length is None and isinstance(items, Sized):
        length = len(items)
    rest = iter(items)
    deadline = time.monotonic() + _QUIET_SECONDS
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    for done, item in enumerate(rest, 1):
        yield item
        if on_terminal and time.monotonic() > deadline:
            step = max(1, (length or 0) // _REDRAWS)
            with click.progressbar(
                rest, length, label, file=sys.stderr, update_min_steps=step
            ) as bar:
                bar.update(done)
                yield from bar
