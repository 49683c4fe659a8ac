"""Under the canonical policy no edit pays for its component, by counts at two sizes."""

import random
from contextlib import suppress

import pytest
from canonical_families import (
    FAMILIES,
    LOWEST_ID,
    NAMINGS,
    cross_blocks,
    double_tree,
    fan,
    named_document,
    plain,
    thorn,
    with_gadgets,
)
from effort import needs_interpreter, work_of

from replanar import Editor

pytestmark = [needs_interpreter, pytest.mark.slow]

SMALL, LARGE = 48, 12 * 48
POLYLOG = 4.5  # of which log^3 n takes nearly all


def worst_insertion(family, gadget, size):
    """Among new roots and edges between far vertices, each with its undo and redo."""
    doc = named_document(with_gadgets(family(size), gadget), NAMINGS["rising"])
    last = max(max(pair) for pair in family(size))
    doc.add_vertex(LOWEST_ID)

    def insert(u, v):
        doc.add_edge(u, v, id=LOWEST_ID)
        doc.undo()
        doc.redo()
        doc.undo()

    pairs = [(LOWEST_ID, last), (LOWEST_ID, last // 2), (1, last), (last // 3, last - 1)]
    return max(work_of(lambda pair=pair: insert(*pair)) for pair in pairs)


@pytest.mark.parametrize("family", FAMILIES)
def test_an_insertion_is_polylogarithmic(family):
    gadget = plain if FAMILIES.index(family) % 2 else thorn
    small, large = (worst_insertion(family, gadget, size) for size in (SMALL, LARGE))
    assert large <= POLYLOG * small


def undone_edits(doc, size):
    for v in range(1, size // 2, 3):
        doc.add_edge(v, doc.add_vertex())
    doc.checkout(1)


def questions(doc, size):
    for v in range(0, size // 2 - 7, 5):
        doc.embedding.fits(v + 1, v + 7)
        doc.embedding.flips_for(v + 1, v + 2)


def crossing_edge(doc, _):
    doc.add_edge(0, 5)
    assert not doc.embedding.is_planar()


def checked(doc, _):
    doc.check()


def rolled_back(doc, _):
    with suppress(LookupError), doc.transaction():
        doc.add_edge(1, 2)
        raise LookupError


@pytest.mark.parametrize("earlier", [undone_edits, questions, crossing_edge, checked, rolled_back])
def test_the_first_edit_pays_for_nothing_earlier(earlier):
    def work_at(size):
        doc = named_document(cross_blocks(size), NAMINGS["rising"])
        earlier(doc, min(size, 4 * SMALL))
        return work_of(lambda: doc.add_edge(1, 2))

    assert work_at(LARGE) <= 2 * work_at(SMALL)


def test_nor_does_a_transaction_after_a_rollback_within_it():
    def work_at(size):
        def edit():
            with doc.transaction(skip_unchanged=True):
                rolled_back(doc, size)
                doc.add_edge(1, 2)

        doc = named_document(cross_blocks(size), NAMINGS["rising"])
        return work_of(edit)

    assert work_at(LARGE) <= 2 * work_at(SMALL)


@pytest.mark.parametrize("from_checkpoint", [False, True])
def test_nor_does_the_first_edit_after_opening(tmp_path, from_checkpoint):
    def work_at(size):
        path = tmp_path / f"{size}.journal"
        with Editor.open(path, policy="canonical", sync=False) as doc:
            doc.add_edges(fan(size))
            if from_checkpoint:
                doc.checkpoint()
        with Editor.open(path, sync=False) as doc:
            return work_of(lambda: doc.add_edge(1, size // 4))

    assert work_at(LARGE) <= POLYLOG * work_at(SMALL)


def test_nor_does_the_first_edit_after_a_batch():
    def work_at(size):
        doc = named_document(double_tree(size), NAMINGS["rising"])
        return work_of(lambda: doc.add_edge(0, 1))

    assert work_at(LARGE) <= 2 * work_at(SMALL)


def test_a_deletion_and_a_subdivision_are_local_too():
    def work_at(size):
        doc = named_document(cross_blocks(size), NAMINGS["scattered"])
        one, other = random.Random(0).sample(doc.graph.edges(), 2)
        return work_of(lambda: (doc.remove_edge(one), doc.subdivide(other)))

    assert work_at(LARGE) <= POLYLOG * work_at(SMALL)
