"""Comparing and searching items by where they are in their sequence, whatever they weigh."""

from collections.abc import Callable
from typing import Final

from replanar.sequences.avl import Item, settle

PLACES: Final = 1 << 56  # more than a tree of any height has


def place_of(item: Item) -> int:
    """A number below `PLACES` that grows along the sequence. It holds until the next change."""
    settle(item)
    place = PLACES >> 1
    while item.up is not None:
        place = (place + (PLACES if item.up.right is item else 0)) >> 1
        item = item.up
    return place


def last_while(item: Item, holds: Callable[[Item], bool], *, forward: bool) -> Item:
    """Goes on from an item as far as a test holds. Once that has failed, it must not hold again."""
    settle(item)
    ahead = _ancestor_ahead(item, forward=forward)
    while ahead is not None and holds(ahead):
        item, ahead = ahead, _ancestor_ahead(ahead, forward=forward)
    probe = item.right if forward else item.left
    while probe is not None:
        probe.push()
        passed = holds(probe)
        if passed:
            item = probe
        probe = probe.right if passed == forward else probe.left
    return item


def subtrees_ahead(item: Item, *, forward: bool) -> list[tuple[Item | None, Item | None]]:
    """All that follows or precedes an item, nearest first: by turns a subtree and a single item."""
    settle(item)
    found: list[tuple[Item | None, Item | None]] = []
    here: Item | None = item
    while here is not None:
        ahead = _ancestor_ahead(here, forward=forward)
        found.append((here.right if forward else here.left, ahead))
        here = ahead
    return found


def _ancestor_ahead(item: Item, *, forward: bool) -> Item | None:
    parent = item.up
    while parent is not None and (parent.right if forward else parent.left) is item:
        item, parent = parent, parent.up
    return parent
