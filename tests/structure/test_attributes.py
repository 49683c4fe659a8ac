"""Attribute values: copied, exact, and within the stated limits."""

import pickle
import random

import pytest
from documents import document, graph_of, unchanged

from replanar import Editor, LimitError
from replanar.events.values import MAX_NESTING, MAX_VALUE_BYTES
from replanar.structure.graph.attributes import Attributes

VALUES = {
    "none": None,
    "bool": True,
    "ints": [0, -(2**63), 2**64 - 1],
    "floats": [1.0, -0.0, 0.1, float("inf"), float("nan")],
    "text": "Zürich \0 \U0001f600",
    "bytes": b"\xff\0",
    "": {"z": [], "a": {"deep": [[{}]]}},
}


def nested(depth):
    value = 0
    for _ in range(depth):
        value = [value]
    return value


def test_values_read_back_the_same_by_every_route(tmp_path):
    path = tmp_path / "doc"
    values = {**VALUES, "deepest": nested(MAX_NESTING)}
    with Editor.open(path, sync=False) as doc:
        doc.add_vertex("v", attrs=values)
        doc.add_edge("v", "v", id="e")
        doc.set_edge_attrs("e", values)
        doc.set_attrs(values)
        doc.set_attrs(values)
        assert graph_of(doc) == (
            [("v", repr(values))],
            [("e", ("v", "v"), repr(values))],
            repr(values),
        )
        expected = graph_of(doc)
    for _ in "replayed", "from the checkpoint":
        with Editor.open(path, sync=False) as doc:
            assert graph_of(doc) == expected
            doc.checkout(0)
            doc.checkout(5)
            assert graph_of(doc) == expected
            doc.checkpoint()


def test_values_are_copied_in_and_out():
    doc = Editor()
    attrs = {"points": [[0, 0]], "style": {"fill": "red"}, "size": (1, 2)}
    doc.add_vertex("v", attrs=attrs)
    attrs["points"][0].append(1)
    doc.graph.vertex_attrs("v")["style"]["fill"] = "blue"
    (event,) = doc.history.last.events
    with pytest.raises(TypeError):
        event.attrs["style"]["fill"] = "green"
    assert doc.graph.vertex_attrs("v") == {
        "points": [[0, 0]],
        "style": {"fill": "red"},
        "size": [1, 2],
    }
    assert {pickle.loads(pickle.dumps(event))} == {event.inverse().inverse()}


def test_a_value_of_a_subclass_is_stored_as_the_plain_value():
    class Inches(float):
        def __float__(self):
            return self * 96

    class Backwards(list):
        def __iter__(self):
            return reversed(self)

    class Text(str):
        pass

    class Blob(bytes):
        pass

    doc = Editor()
    doc.set_attrs({Text("k"): [Inches(0.5), Backwards([1, 2]), Text("t"), Blob(b"b")]})
    [(key, values)] = doc.graph.attrs().items()
    assert values == [48.0, [2, 1], "t", b"b"]
    assert [type(value) for value in (key, *values)] == [str, float, list, str, bytes]


def test_none_is_a_value_and_undo_puts_a_removed_key_back_in_its_place():
    doc = document()
    doc.set_vertex_attrs("a", {"z": None, "y": 2, "x": 3})
    doc.remove_vertex_attrs("a", ["y", "missing", "z", "y"])
    assert doc.graph.vertex_attrs("a") == {"x": 3}
    doc.undo()
    assert list(doc.graph.vertex_attrs("a").items()) == [("z", None), ("y", 2), ("x", 3)]


def test_removing_the_last_key_leaves_no_trace():
    doc = document()
    digest = doc.digest()
    doc.set_edge_attrs(0, {"key": 1})
    doc.set_attrs({"key": 1})
    doc.remove_edge_attrs(0, "key")
    doc.remove_attrs(["key"])
    assert doc.digest() == digest
    with unchanged(doc):
        doc.remove_attrs(["key"])
        doc.set_attrs({})


def cyclic():
    value = []
    value.append(value)
    return value


def exponential():
    value = [0]
    for _ in range(12):
        value = [value] * 4096
    return value


@pytest.mark.parametrize(
    ("error", "value"),
    [
        (TypeError, set),
        (TypeError, lambda: [1j]),
        (TypeError, lambda: {1: "a"}),
        (LimitError, lambda: -(2**63) - 1),
        (LimitError, lambda: [10**5000]),
        (LimitError, lambda: "\udc80"),
        (LimitError, lambda: nested(MAX_NESTING + 1)),
        (LimitError, lambda: [bytes(MAX_VALUE_BYTES // 2 + 1)] * 2),
        (LimitError, cyclic),
        (LimitError, exponential),
    ],
)
def test_a_bad_value_is_refused_with_the_good_ones_beside_it(error, value):
    doc = document()
    with unchanged(doc), pytest.raises(error):
        doc.set_vertex_attrs("a", {"good": 1, "bad": value()})


@pytest.mark.parametrize("attrs", [[("a", 1)], {1: 1}, "a", 0])
def test_attributes_are_a_string_keyed_mapping(attrs):
    with pytest.raises(TypeError):
        Editor().add_vertex(attrs=attrs)


@pytest.mark.parametrize("seed", range(3))
def test_the_keys_of_a_long_map_keep_their_order(seed):
    rng, doc = random.Random(seed), Editor()
    attrs = {f"k{number}": number for number in range(300)}
    doc.add_vertex("v", attrs=attrs)
    past = []
    for step in range(30):
        past.append(list(attrs.items()))
        if step % 3:
            keys = rng.sample(list(attrs), rng.choice([1, 5, len(attrs) * 2 // 3]))
            doc.remove_vertex_attrs("v", keys)
            attrs = {key: value for key, value in attrs.items() if key not in keys}
        else:
            attrs |= (new := {f"k{rng.randrange(900)}": step for _ in range(150)})
            doc.set_vertex_attrs("v", new)
        if rng.random() < 0.3:
            assert list(doc.graph.vertex_attrs("v").items()) == list(attrs.items())
    doc.remove_vertex("v")
    doc.undo()
    for items in reversed(past):
        doc.undo()
        if rng.random() < 0.3 or items is past[0]:
            assert list(doc.graph.vertex_attrs("v").items()) == items


class CountingKey(str):
    """Counts how often it is compared or hashed, as a search or a shift does."""

    uses = 0

    def __eq__(self, other):
        CountingKey.uses += 1
        return str.__eq__(self, other)

    def __hash__(self):
        CountingKey.uses += 1
        return str.__hash__(self)


@pytest.mark.parametrize("chosen", [slice(None), slice(None, None, -2), slice(0, 1000)])
def test_removing_and_restoring_many_keys_takes_a_few_steps_for_each(chosen, monkeypatch):
    keys, attributes = [CountingKey(number) for number in range(2000)], Attributes()
    for position, key in enumerate(keys):
        attributes.insert(0, key, None, position)
    monkeypatch.setattr(CountingKey, "uses", 0)
    removed = []
    for key in keys[chosen]:
        removed.append((key, attributes.position(0, key)))
        attributes.delete(0, key)
    for key, position in reversed(removed):
        attributes.insert(0, key, None, position)
    assert CountingKey.uses < 100 * len(keys)
    assert list(attributes.in_order(0)) == keys
