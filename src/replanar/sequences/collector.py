"""Keeps the collector's pauses short, by showing it our new tuples a few at a time.

A tuple that it has seen once is not tracked any more. Left alone, it starts when 700 containers
have been made and not freed. Tuples that replace tuples would pile up unseen, and those that add
up would in time set off a full collection. Either takes 50 ms or more at a million vertices.
"""

import gc
from typing import Final

_MOST_UNSEEN: Final = 400  # well below the collector's own threshold


class _Count:
    def __init__(self) -> None:
        self.unseen = 0


_COUNT: Final = _Count()


def note_tuple() -> None:
    """Call it for a new, short tuple that stays."""
    _COUNT.unseen += 1
    if _COUNT.unseen > _MOST_UNSEEN:
        _COUNT.unseen = 0
        if gc.isenabled():
            gc.collect(0)
