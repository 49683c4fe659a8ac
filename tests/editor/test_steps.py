"""What a transaction may ask of its step: `meta`, `amend` and `skip_unchanged`."""

import pytest
from documents import K4, document, flip_bit, rotations_of, unchanged

from replanar import Editor, Fragment, LimitError, recover


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc"


def step(doc, label, **options):
    with doc.transaction(label, **options):
        doc.add_vertex(label)


def test_meta_is_stored_copied_and_repeated_by_undo_and_redo(path):
    given = {"selection": ["a"]}
    with Editor.open(path) as doc:
        step(doc, "a", meta=given)
        given["selection"].clear()
        doc.history.last.meta["selection"].clear()
        doc.undo()
        doc.redo()
        doc.checkout(0)
        doc.add_vertex()
    with Editor.open(path) as doc:
        stored = {"selection": ["a"]}
        assert [commit.meta for commit in doc.history.commits()] == [stored] * 3 + [{}, {}]
        assert [revision.meta for revision in doc.history.revisions()] == [{}, stored, {}]
        assert len(set(doc.history.revisions())) == 3
        doc.write_copy(path.with_name("copy"))
    assert b"selection" not in path.with_name("copy").read_bytes()


@pytest.mark.parametrize("checkpoint", [False, True])
def test_an_amendment_undoes_with_its_cause_and_under_its_name(path, checkpoint):
    with Editor.open(path) as doc:
        step(doc, "first", amend=True)  # there is nothing to join
        step(doc, "cause", meta={"by": "user", "selection": 1})
        step(doc, "layout", amend=True, meta={"by": "layout", "rounds": 3})
        if checkpoint:
            doc.checkpoint()
    meta = {"by": "user", "selection": 1, "rounds": 3}
    with Editor.open(path) as doc:
        assert [each.merged for each in doc.history.revisions()] == [False, False, False, True]
        assert (doc.history.undo_label, doc.undo(), doc.graph.vertices()) == ("cause", 1, ["first"])
        assert (doc.history.last.label, doc.history.last.meta) == ("cause", meta)
        assert (doc.history.redo_label, doc.redo(), doc.history.revision) == ("cause", True, 3)
        assert (doc.history.last.label, doc.history.last.meta) == ("cause", meta)
        doc.checkout(2)
        assert (doc.history.redo_label, doc.redo(), doc.history.last.label) == (
            "layout",
            1,
            "layout",
        )


def test_an_amendment_joins_the_current_step_and_does_not_end_a_merge():
    doc = Editor()
    step(doc, "a")
    step(doc, "b")
    doc.undo()
    step(doc, "c", amend=True)
    for label in "de":
        step(doc, label, merge="keys")
        step(doc, label.upper(), amend=True)
    assert (doc.history.undo_label, doc.undo(), doc.graph.vertices()) == ("e", True, ["a", "c"])
    assert (doc.undo(), doc.graph.vertices()) == (True, [])


def test_recovery_keeps_the_meta_and_steps_of_what_it_makes_again(path):
    with Editor.open(path) as doc:
        step(doc, "lost")
        end = path.stat().st_size
        step(doc, "cause", meta={"by": "user"})
        step(doc, "layout", amend=True)
    flip_bit(path, end - 1)
    assert recover(path, path.with_name("new")).remade == 2
    with Editor.open(path.with_name("new")) as doc:
        assert (doc.undo(), doc.history.last.meta, doc.graph.vertices()) == (1, {"by": "user"}, [])


def flip_twice(doc):
    before = rotations_of(doc)
    doc.flip(doc.embedding.flips_at("a", "b")[0])
    for flip in doc.embedding.flips_at("a", "b"):
        try:
            with doc.transaction():
                doc.flip(flip)
                assert rotations_of(doc) == before
            return
        except AssertionError:
            continue


def mirror_through_a_passing_vertex(doc):
    """No vertex that stays is a pole, and the pole's only neighbour keeps its rotation."""
    doc.add_edges([("leaf", "passing"), ("passing", "other")])
    doc.flip(next(f for f in doc.embedding.flips_at("passing") if f.kind == "reflect"))
    doc.remove_vertex("passing")
    doc.remove_vertex("other")


@pytest.mark.parametrize(
    ("edit", "is_skipped"),
    [
        (lambda doc: doc.set_attrs({"x": 1}), True),
        (lambda doc: doc.set_attrs({"x": 1.0}), False),
        (lambda doc: doc.remove_edge(doc.add_edge("c", "d")), True),
        (lambda doc: doc.reconnect(5, "c", "d"), True),
        (lambda doc: doc.reconnect(5, "d", "c"), False),
        (lambda doc: doc.remove_vertex("leaf") or doc.add_edges([("x", "leaf")]), False),
        (lambda doc: doc.flip(doc.embedding.flips_at("a", "b")[0]), False),
        (flip_twice, True),
        (mirror_through_a_passing_vertex, False),
    ],
)
def test_only_what_ends_as_it_began_is_skipped(edit, is_skipped):
    doc = document([*K4, ("a", "x"), ("x", "b"), ("x", "leaf")], "stable")
    doc.set_attrs({"x": 1})
    doc.add_vertex()
    doc.undo()
    digest, heard = doc.digest(), []
    doc.watch(heard.append)
    with doc.transaction(skip_unchanged=True):
        edit(doc)
    doc.check()
    assert (doc.history.can_redo, doc.digest() == digest, not heard) == (is_skipped,) * 3


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda doc: doc.transaction(merge={1, 2}), TypeError, "^the merge key: .* not set$"),
        (lambda doc: doc.transaction(merge=[2**64]), LimitError, "^the merge key: .* 64 bits$"),
        (lambda doc: doc.transaction(meta=["a"]), TypeError, "^meta is a mapping, not list$"),
        (lambda doc: doc.gesture(meta={"chosen": {1}}), TypeError, "^the meta key 'chosen': "),
        (
            lambda doc: doc.set_attrs({"x": 1, "y": [1j]}),
            TypeError,
            "^the attribute 'y': .*complex",
        ),
        (lambda doc: doc.add_vertex(attrs={"x": "\ud800"}), LimitError, "^the attribute 'x': "),
        (lambda doc: doc.paste(Fragment([], [])._asdict()), TypeError, "a Fragment .* not a dict"),
        (lambda doc: doc.paste("ab"), TypeError, "a Fragment .* not 'ab'"),
        (lambda doc: doc.paste([["ab"], []]), TypeError, r"vertex is \(id, attrs\), not 'ab'"),
        (lambda doc: doc.paste([[], [[0, 1]]]), TypeError, r"edge is \(id, .* not \[0, 1\]"),
    ],
)
def test_a_bad_value_is_named(call, error, message):
    doc = Editor()
    with unchanged(doc), pytest.raises(error, match=message):
        call(doc)
    assert doc.current_gesture is None
