"""Sequences in which each item has a *stamp*, and the root knows the highest."""

from typing import Final, cast

from mypy_extensions import i32, mypyc_attr

from replanar.sequences.avl import Item, root
from replanar.sequences.sums import set_marks

_HAS_STAMP: Final = 128  # a mark, so that a sequence without stamps pays next to nothing


@mypyc_attr(acyclic=True)
class Stamped(Item):
    def __init__(self, weight: int) -> None:
        super().__init__(weight)
        self.stamp: i32 = -1  # for none
        self.highest_stamp: i32 = -1  # in the subtree
        self.summary: object = None  # whatever else is known of the subtree, until that changes

    def refresh(self) -> bool:
        changed, old = super().refresh(), self.highest_stamp
        if self.summary is not None:
            self.summary, changed = None, True
        self.highest_stamp = self.stamp
        if self.all_marks & _HAS_STAMP:
            self.highest_stamp = max(
                self.stamp, max(highest_stamp(self.left), highest_stamp(self.right))
            )
        return changed or old != self.highest_stamp


def highest_stamp(top: Item | None) -> i32:
    if top is None or not top.all_marks & _HAS_STAMP:
        return -1
    return cast(Stamped, top).highest_stamp


def set_stamp(item: Stamped, stamp: i32) -> Stamped:
    """Returns the root."""
    item.stamp = stamp
    set_marks(item, int(item.marks) & ~_HAS_STAMP | (0 if stamp < 0 else _HAS_STAMP))
    return cast(Stamped, root(item))
