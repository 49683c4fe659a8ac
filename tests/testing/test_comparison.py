"""How the kit says where two observations differ."""

from collections import OrderedDict
from dataclasses import dataclass, field

import pytest

from replanar.testing.comparison import first_difference


@dataclass
class Box:
    x: float
    cache: int = field(default=0, compare=False)


@pytest.mark.parametrize(
    ("was", "now", "expected"),
    [
        ({"a": 1, "b": 2}, {"b": 2, "a": 1.0}, None),
        ([Box(float("nan"), 1)], [Box(float("nan"), 2)], None),
        ({"a": [0, Box(1)]}, {"a": [0, Box(2)]}, "it['a'][1].x was 1 and is now 2"),
        ({"a": 1}, {"b": 1}, "it has lost key 'a' and gained key 'b'"),
        ({1, 2, 3}, {1}, "it has lost 2, 3"),
        ([1], [1, 2], "it was [1] and is now [1, 2]"),
        ([1], (1,), "it was [1] and is now (1,)"),
        (OrderedDict(a=1, b=1), OrderedDict(b=1, a=1), "list(it)[0] was 'a' and is now 'b'"),
    ],
)
def test_the_first_difference(was, now, expected):
    assert first_difference("it", was, now) == expected


def test_a_long_value_shows_both_ends():
    text = first_difference("it", [], list(range(1000)))
    assert len(text) < 400
    assert text.endswith("999]")
