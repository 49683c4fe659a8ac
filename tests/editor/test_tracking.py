"""A `Picture` follows its document through every kind of change, wherever it is asked."""

import gc
import random
import weakref
from contextlib import suppress

import pytest
from documents import random_commit
from pictures import crossed, loops, pages, parallels, scattered

from replanar.drawing import Picture

CROSSED = [("ab", "cd")]


def seen(doc, picture):
    return picture.crossings(), [picture.line(e) for e in doc.graph.edges()]


@pytest.mark.parametrize("seed", range(4))
def test_a_kept_picture_equals_a_new_one(seed):
    rng = random.Random(seed)
    doc = scattered(rng, [loops, parallels, pages][:seed])
    picture, answers = Picture(doc), []

    def compare(_=None):
        if rng.random() < 0.4:  # so that changes also pile up unseen
            answers.append(seen(doc, picture) == seen(doc, Picture(doc)))

    for register in doc.add_rule, doc.watch, doc.subscribe:
        register(compare)
    for _ in range(30):
        random_commit(doc, rng)
        compare()
    assert set(answers) == {True}


def test_it_follows_a_transaction_and_each_rollback():
    doc = crossed()
    picture, answers = Picture(doc), []
    with suppress(KeyboardInterrupt), doc.transaction():
        doc.set_vertex_attrs("b", {"x": -300})
        answers.append(picture.crossings())
        with suppress(KeyboardInterrupt), doc.transaction():
            doc.set_vertex_attrs("d", {"x": -100, "y": -100})
            answers.append(picture.crossings())
            raise KeyboardInterrupt
        answers.append(picture.crossings())
        born_inside = Picture(doc)
        answers.append(born_inside.crossings())
        raise KeyboardInterrupt
    assert answers == [[], CROSSED, [], []]
    assert picture.crossings() == born_inside.crossings() == CROSSED


def test_it_follows_a_gesture_and_its_cancel():
    doc = crossed()
    picture, drag = Picture(doc), doc.gesture()
    assert picture.crossings() == CROSSED
    doc.remove_vertex("a")
    assert picture.crossings() == []
    drag.cancel()
    assert picture.crossings() == CROSSED


def test_it_is_right_in_a_watcher_that_is_older_than_itself():
    doc, answers = crossed(), []
    doc.watch(lambda _: answers.append(picture.crossings()))
    picture = Picture(doc)
    assert picture.crossings() == CROSSED
    doc.remove_edge("ab")
    doc.undo()
    assert answers == [[], CROSSED]


def test_it_forgets_an_edit_that_a_rule_refused():
    doc = crossed()
    picture = Picture(doc)

    def refuse_new_crossings(_):
        if picture.crossings():
            raise ValueError("lines cross")

    doc.set_vertex_attrs("b", {"x": -300})
    doc.add_rule(refuse_new_crossings)
    with pytest.raises(ValueError, match="lines cross"):
        doc.set_vertex_attrs("b", {"x": 300})
    assert picture.crossings() == []


def test_the_document_does_not_keep_a_picture_alive():
    doc = crossed()
    picture = weakref.ref(Picture(doc))
    gc.collect()
    assert picture() is None
