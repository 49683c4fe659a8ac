"""Cuts a face with right angles into rectangles, which says what must lie beyond what.

Any way of cutting gives a drawing without crossings. Small pockets go first, since a large one
that is cut early reaches into them and widens them.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from attrs import define, field

_SHORTEST = 14.0


@define(eq=False)
class Wall:
    """A straight stretch of a face's boundary, which has the face on its left."""

    spot: int  # any on it
    heading: int
    length: float  # about the least that it can have
    ends_narrow: bool  # whether a left turn follows
    next: "Wall" = field(init=False)
    previous: "Wall" = field(init=False)


def orders(walls: list[Wall], *, is_outer: bool) -> Iterator[tuple[int, int, int]]:
    """Yields a spot, a heading, and a spot that must lie farther that way."""
    for wall, following in zip(walls, walls[1:] + walls[:1], strict=True):
        wall.next, following.previous = following, wall
    standing, tiebreak = set(walls), count()
    waiting: list[tuple[float, int, Wall]] = []

    def offer(bottom: Wall) -> None:
        if (pocket := _pocket(bottom)) is not None:
            heappush(waiting, (pocket[0], next(tiebreak), bottom))

    for wall in walls:
        offer(wall)
    some = walls[0]
    while waiting and len(standing) > 4:
        cost, _, bottom = heappop(waiting)
        if bottom not in standing or (pocket := _pocket(bottom)) is None or pocket[0] != cost:
            continue
        arm = pocket[1]
        first = arm.previous if arm is bottom.previous else bottom.previous
        last = first.next.next.next
        yield first.spot, first.next.heading, last.previous.spot
        yield first.next.spot, last.previous.heading, last.spot
        extended, hit = (first, last) if arm is bottom.previous else (last, first)
        extended.length += bottom.length
        hit.length = max(_SHORTEST, hit.length - arm.length)
        standing -= {arm, bottom}
        first.next, last.previous, first.ends_narrow, some = last, first, True, first
        for wall in first.previous, first, last, last.next:
            offer(wall)
    if not is_outer:
        for wall in some, some.next:
            yield wall.spot, wall.next.heading, wall.next.next.spot


def _pocket(bottom: Wall) -> tuple[float, Wall] | None:
    """What it costs to close the pocket above a wall, and the arm at whose end that is done."""
    before, after = bottom.previous, bottom.next
    if not (before.ends_narrow and bottom.ends_narrow):
        return None
    arms = [(before, after)] * (not before.previous.ends_narrow)
    arms += [(after, before)] * (not after.ends_narrow)
    costs = ((bottom.length + a.length + 2 * max(0, a.length - b.length), a) for a, b in arms)
    return min(costs, key=lambda each: each[0], default=None)
