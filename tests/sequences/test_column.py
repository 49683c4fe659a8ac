import random
import tracemalloc
from array import array

import pytest

from replanar.sequences.column import Column


def test_it_behaves_as_an_array_at_any_length():
    rng, column, expected = random.Random(0), Column("Q", 7), array("Q", [7])
    for goal in 40_000, 16_384, 16_385, 0, 32_768, 3, 50_000:
        while len(expected) < goal:
            expected.append(rng.getrandbits(64))
            column.append(expected[-1])
        while len(expected) > goal:
            assert column.pop() == expected.pop()
        assert len(column) == goal
        assert [column[at] for at in range(goal)] == list(expected)
        assert column.as_array() == expected
        if goal % 2 == 0:
            column = Column("Q", 1)
            column.load(memoryview(expected.tobytes()))


@pytest.mark.parametrize("index", [-1, 1, 16_384])
def test_it_has_nothing_beyond_its_ends(index):
    with pytest.raises(IndexError):
        Column("I", 5)[index]


def test_it_starts_again_after_it_is_cleared():
    column = Column("B", 1)
    column.clear()
    with pytest.raises(IndexError, match="empty"):
        column.pop()
    column.append(2)
    assert list(column.as_array()) == [2]


def test_it_grows_without_copying_itself():
    column = Column("Q")
    column.load(memoryview(bytes(8_000_000)))
    tracemalloc.start()
    try:
        for value in range(100_000):
            column.append(value)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 2_000_000
