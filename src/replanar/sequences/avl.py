"""Sequences as AVL trees, with join, split and reversal in O(log n) in the worst case.

Items are the tree's own nodes, so whoever holds an item can find its sequence. A sequence is
named by its root, which any change may replace.
"""

from __future__ import annotations

from mypy_extensions import i32, i64, mypyc_attr, u8


@mypyc_attr(acyclic=True)
class Item:
    """A member of a sequence. The collector never sees it, so its owner must `forget` it."""

    def __init__(self, weight: int) -> None:
        self.left: Item | None = None
        self.right: Item | None = None
        self.up: Item | None = None
        self.weight: i32 = weight
        self.total: i32 = weight  # of the subtree
        self.height: u8 = 1
        self.marks: u8 = 0
        self.all_marks: u8 = 0  # the union over the subtree
        self.turned = False  # whether it points backwards, once the ancestors are pushed
        self.reversing = False  # a reversal of the subtree that `push` has yet to carry out

    def refresh(self) -> bool:
        """Recomputes the sums from the children. Returns whether any but `total` has changed."""
        height: u8 = 0
        total, marks = self.weight, self.marks
        child = self.left
        if child is not None:
            height = child.height
            total += child.total
            marks |= child.all_marks
        child = self.right
        if child is not None:
            if child.height > height:
                height = child.height
            total += child.total
            marks |= child.all_marks
        changed = self.height != height + 1 or self.all_marks != marks
        self.height = height + 1
        self.total = total
        self.all_marks = marks
        return changed

    def push(self) -> None:
        """Hands the pending changes down to the children."""
        if self.reversing:
            left, right = self.left, self.right
            self.left, self.right = right, left
            self.turned = not self.turned
            self.reversing = False
            if left is not None:
                left.reversing = not left.reversing
            if right is not None:
                right.reversing = not right.reversing

    def forget(self) -> None:
        """Drops every reference, so that counting them frees the item."""
        self.left = self.right = self.up = None


def root(item: Item) -> Item:
    # Two steps at a time: compiled, that leaves the reference count of every other item alone.
    while item.up is not None and item.up.up is not None:
        item = item.up.up
    return item if item.up is None else item.up


def settle(item: Item) -> Item:
    """Pushes everything that is pending above and at the item. Returns the root."""
    up = item.up
    top = item if up is None else settle(up)
    item.push()
    return top


def is_turned(item: Item) -> bool:
    """Whether the item points against the direction of its sequence."""
    turned = item.turned != item.reversing
    while item.up is not None:
        item = item.up
        turned = turned != item.reversing
    return turned


def reverse(top: Item) -> None:
    top.reversing = not top.reversing


def join(left: Item | None, middle: Item, right: Item | None) -> Item:
    """One sequence from two and a single item between them."""
    _require_single(middle, left)
    _require_single(middle, right)
    if (left is not None and (left is right or left.up is not None)) or (
        right is not None and right.up is not None
    ):
        raise ValueError("a sequence cannot be joined to a part of itself")
    return _join(left, middle, right)


def _join(left: Item | None, middle: Item, right: Item | None) -> Item:
    middle.push()
    left_height, right_height = _height(left), _height(right)
    parent: Item | None = None
    if left_height > right_height + 1:
        while left is not None and _height(left) > right_height + 1:
            left.push()
            parent, left = left, left.right
        assert parent is not None
        parent.right = middle
    elif right_height > left_height + 1:
        while right is not None and _height(right) > left_height + 1:
            right.push()
            parent, right = right, right.left
        assert parent is not None
        parent.left = middle
    middle.left, middle.right, middle.up = left, right, parent
    if left is not None:
        left.up = middle
    if right is not None:
        right.up = middle
    middle.refresh()
    return middle if parent is None else _retrace(parent)


def concatenate(left: Item | None, right: Item | None) -> Item | None:
    if left is None:
        return right
    if right is None:
        return left
    if left.height < right.height:
        middle = last(left)
        return join(remove(middle), middle, right)
    middle = first(right)
    return join(left, middle, remove(middle))


def split(item: Item) -> tuple[Item | None, Item | None]:
    """Leaves the item alone, still pointing as it did. Returns what was before and after it."""
    settle(item)
    before, after = _detached(item.left), _detached(item.right)
    child, parent = item, item.up
    item.left = item.right = item.up = None
    item.refresh()
    while parent is not None:
        next_parent = parent.up
        if parent.left is child:
            after = _join(after, parent, _detached(parent.right))
        else:
            before = _join(_detached(parent.left), parent, before)
        child, parent = parent, next_parent
    return before, after


def split_beside(item: Item, *, after: bool) -> tuple[Item | None, Item | None]:
    """Splits the sequence just after or just before the item."""
    left, right = split(item)
    return (join(left, item, None), right) if after else (left, join(None, item, right))


def insert(item: Item, beside: Item, *, after: bool) -> Item:
    """Puts a single item just after or just before another. Returns the root."""
    _require_single(item, beside)
    settle(beside)
    item.push()
    child = beside.right if after else beside.left
    if child is not None:
        beside = first(child) if after else last(child)
        after = not after
    if after:
        beside.right = item
    else:
        beside.left = item
    item.up = beside
    return _retrace(beside)


def remove(item: Item) -> Item | None:
    """Leaves the item alone. Returns the rest of its sequence."""
    settle(item)
    parent = item.up
    rest = concatenate(_detached(item.left), _detached(item.right))
    item.left = item.right = item.up = None
    item.refresh()
    if parent is None:
        return rest
    _replace(parent, item, rest)
    return _retrace(parent)


def first(top: Item) -> Item:
    top.push()
    while top.left is not None:
        top = top.left
        top.push()
    return top


def last(top: Item) -> Item:
    top.push()
    while top.right is not None:
        top = top.right
        top.push()
    return top


def next_item(item: Item) -> Item | None:
    return neighbour(item, after=True)


def previous_item(item: Item) -> Item | None:
    return neighbour(item, after=False)


def neighbour(item: Item, *, after: bool) -> Item | None:
    settle(item)
    child = item.right if after else item.left
    if child is not None:
        return first(child) if after else last(child)
    parent = item.up
    while parent is not None and (parent.right if after else parent.left) is item:
        item, parent = parent, parent.up
    return parent


def items(top: Item | None) -> list[Item]:
    """The whole sequence, with nothing left pending."""
    found: list[Item] = []
    waiting: list[Item] = []
    while top is not None or waiting:
        while top is not None:
            top.push()
            waiting.append(top)
            top = top.left
        item = waiting.pop()
        found.append(item)
        top = item.right
    return found


def build(members: list[Item], start: int, stop: int) -> Item | None:
    """The sequence of `members[start:stop]`, which are all alone, in linear time."""
    if start == stop:
        return None
    middle = (start + stop) >> 1
    return join(build(members, start, middle), members[middle], build(members, middle + 1, stop))


def add_above(item: Item, amount: i32) -> Item:
    """Adds to the totals of its ancestors. Returns the root."""
    while item.up is not None:
        item = item.up
        item.total += amount
    return item


def _require_single(item: Item, other: Item | None) -> None:
    """Senseless events must not tie a tree into a cycle, in which every walk would hang."""
    if item is other or item.up is not None or item.left is not None or item.right is not None:
        raise ValueError("the item is in a sequence already")


def _height(top: Item | None) -> i64:
    if top is None:  # as a conditional expression, mypyc would box both branches
        return 0
    return i64(top.height)


def _detached(child: Item | None) -> Item | None:
    if child is not None:
        child.up = None
    return child


def _replace(parent: Item | None, old: Item, new: Item | None) -> None:
    if new is not None:
        new.up = parent
    if parent is not None:
        if parent.left is old:
            parent.left = new
        else:
            parent.right = new


def _rotate_up(item: Item, parent: Item) -> None:
    """Both must be pushed. The item's own sums are left for the caller."""
    _replace(parent.up, parent, item)
    if parent.left is item:
        moved = parent.left = item.right
        item.right = parent
    else:
        moved = parent.right = item.left
        item.left = parent
    if moved is not None:
        moved.up = parent
    parent.up = item
    parent.refresh()


def _retrace(item: Item) -> Item:
    """Restores balance and sums from a pushed item up to the root, which it returns.

    Its own sums are those from before the change below it.
    """
    while True:
        old_total = item.total
        lean = _height(item.left) - _height(item.right)
        if lean > 1 or lean < -1:
            tall = item.left if lean > 0 else item.right
            assert tall is not None
            tall.push()
            inner, outer = (tall.right, tall.left) if lean > 0 else (tall.left, tall.right)
            if inner is not None and _height(inner) > _height(outer):
                inner.push()
                _rotate_up(inner, tall)
                tall = inner
            _rotate_up(tall, item)
            item = tall
            item.refresh()
        elif not item.refresh():
            return add_above(item, item.total - old_total)
        if item.up is None:
            return item
        item = item.up
