"""The flips on offer, against every rotation system of small multigraphs."""

import math
import random
from collections import Counter
from functools import partial
from itertools import combinations

import attrs
import definitions
import pytest
import rotations

from replanar.algorithms.hand_flips import HandFlips


def small_planar_multigraph(rng):
    while True:
        size = rng.randrange(2, 8)
        ends = {e: tuple(rng.sample(range(size), 2)) for e in range(rng.randrange(3, 11))}
        degrees = Counter(v for pair in ends.values() for v in pair).values()
        rotation_systems = math.prod(math.factorial(degree - 1) for degree in degrees)
        if rotation_systems <= 300 and definitions.is_planar(ends):
            return ends


def listed(offer):
    return [offer.flip(index) for index in range(len(offer))]


def offers(ends, rings):
    for u, v in [*((u, -1) for u in rings), *combinations(rings, 2)]:
        yield HandFlips(u, v, -1, rings.__getitem__, partial(definitions.far_end, ends))


@pytest.mark.parametrize("seed", range(60))
def test_flips_reach_every_plane_embedding_and_nothing_else(seed):
    ends = small_planar_multigraph(random.Random(seed))
    expected = rotations.all_embeddings(ends)
    queue, reached = expected[:1], {rotations.frozen(expected[0])}
    for rings in queue:
        for flip in (flip for offer in offers(ends, rings) for flip in listed(offer)):
            after = rotations.after_flip_event(ends, rings, flip)
            back = rotations.after_flip_event(ends, after, flip.inverse())
            assert rotations.frozen(after) != rotations.frozen(rings) == rotations.frozen(back)
            if rotations.frozen(after) not in reached:
                reached.add(rotations.frozen(after))
                queue.append(after)
    assert reached == set(map(rotations.frozen, expected))


@pytest.mark.parametrize("seed", range(20))
def test_only_the_listed_flips_are_accepted(seed):
    rng = random.Random(seed)
    ends = small_planar_multigraph(rng)
    for offer in offers(ends, rng.choice(rotations.all_embeddings(ends))):
        for flip in listed(offer):
            assert offer.offers(flip)
            for field in attrs.fields(type(flip)):
                altered = attrs.evolve(flip, **{field.name: rng.choice(list(ends))})
                assert offer.offers(altered) == (altered in listed(offer))
