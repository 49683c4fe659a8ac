"""The search for costly calls finds a false claim, and leaves a true one alone."""

import pytest
from claims import BY_HAND, CALLS, POLYLOG
from costliest import Search, main
from effort import count_all_faces_as_long, needs_interpreter, work_of
from recipes import Recipe

pytestmark = needs_interpreter
RIM_OF_A_PRISM = "prism/n/apart - - forward engine remove_edge 0.first 0.last 0.third"
POLES_OF_A_THETA = "theta/n/apart - - forward engine {} 0.first 0.second 0.last"


def all_polylog(kind, policy, recipe):
    return POLYLOG


def test_work_counts_python_and_c_calls():
    def work(times):
        return work_of(lambda: [(len(()), (lambda: None)()) for _ in range(times)])

    assert work(110) - work(10) == 200


def test_the_search_finds_that_listing_a_tree_is_not_polylogarithmic():
    def new_search():
        calls = ["spqr_tree", "connected"]
        return Search("bounded", 0, calls=calls, claimed=all_polylog, sizes=(8, 24, 72))

    search = new_search()
    search.step()
    listing = search.worst["spqr_tree", POLYLOG.name]
    assert listing.is_broken
    assert not search.worst["connected", POLYLOG.name].is_broken
    (replayed,) = new_search().replay(listing.recipe)
    assert replayed.is_broken
    assert new_search().replay(listing.recipe) == [replayed]


def test_a_deletion_on_the_rim_of_a_prism_keeps_its_own_claim_but_no_better_one(monkeypatch):
    count_all_faces_as_long(monkeypatch)
    search = Search("bounded", 0, claimed=all_polylog, sizes=(48, 144, 432))
    deletion, undo, redo = search.replay(Recipe(*RIM_OF_A_PRISM.split()))
    assert (deletion.is_broken, undo.is_broken, redo.is_broken) == (True, False, False)
    assert 0 < deletion.last.events == undo.last.events < deletion.last.bytes
    assert main(["--replay", RIM_OF_A_PRISM]) == 0


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_every_call_is_measured(policy):
    for call in CALLS.keys() - (BY_HAND if policy == "canonical" else ()):
        recipe = Recipe(*POLES_OF_A_THETA.format(call).split())
        found = Search(policy, 0, sizes=(3, 4)).replay(recipe)[0]
        assert found.kind == call
        assert found.last.work > 0
