"""Planar graphs, as lists of pairs of ints, that are hard on the canonical embedding.

Each repeats one shape, so a rule that is wrong once is wrong a linear number of times. The
gadgets make every copy differ from its mirror image, so that such a fault shows.

Run this file for the table in docs/canonical.md.
"""

import random
from itertools import combinations, count, pairwise, product

from replanar import Editor

NAMINGS = {
    "rising": lambda number: number,
    "falling": lambda number: -number,
    "mixed": lambda number: number if number % 2 else str(number),
    "scattered": lambda number: number * 618_041 % 1_000_003,
}
LOWEST_ID = -(10**9)


def path(n):
    return list(pairwise(range(n)))


def cycle(n):
    return [*path(n), (n - 1, 0)]


def star(n):
    return [(0, v) for v in range(1, n)]


def theta(n):
    return [(pole, v) for v in range(2, n // 2) for pole in (0, 1)]


def fan(n):
    return [*star(n // 2), *pairwise(range(1, n // 2))]


def wheel(n):
    return [*fan(n), (n // 2 - 1, 1)]


def ladder(n):
    size = n // 3 * 2
    return [(v, v + 1) for v in range(0, size, 2)] + [(v, v + 2) for v in range(size - 2)]


def cross_blocks(n):
    """Octahedra in a row, joined at opposite vertices: no edge can pass any of them."""
    pairs = [(u, v) for u, v in combinations(range(6), 2) if u + v != 5]
    return [(start + u, start + v) for start in range(0, n // 2, 5) for u, v in pairs]


def binary_tree(n):
    return [((v - 1) // 2, v) for v in range(1, n)]


def double_tree(n):
    """Two binary trees that share their leaves: the paper's logarithmic lower bound."""
    size = (1 << (n // 2).bit_length()) - 1
    upper = binary_tree(size)
    return upper + [(size + u, v if v >= size // 2 else size + v) for u, v in upper]


def plain(u, v, fresh):
    return [(u, v)]


def leaf(u, v, fresh):
    return [(u, v), (v, next(fresh))]


def thorn(u, v, fresh):
    middle = next(fresh)
    return [(u, middle), (middle, v), (middle, next(fresh))]


def doubled(u, v, fresh):
    return [(u, v), (u, v)]


def diamond(u, v, fresh):
    a, b = next(fresh), next(fresh)
    return [(u, a), (u, b), (a, b), (a, v), (b, v)]


FAMILIES = [path, cycle, star, theta, fan, wheel, ladder, cross_blocks, binary_tree, double_tree]
GADGETS = [plain, leaf, thorn, doubled, diamond]


def with_gadgets(pairs, gadget):
    """Puts the gadget in the place of every edge."""
    fresh = count(1 + max(map(max, pairs)))
    return [pair for u, v in pairs for pair in gadget(u, v, fresh)]


def named_document(pairs, name):
    doc = Editor("canonical")
    doc.add_edges([(name(u), name(v)) for u, v in pairs], ids=map(name, range(len(pairs))))
    return doc


def hard_edits(doc, rng):
    """Makes one commit at a time: new roots, deletions, and edges that fit."""
    vertices, edges = doc.graph.vertices(), doc.graph.edges()
    doc.add_vertex(LOWEST_ID)
    for v in (vertices[0], vertices[-1], rng.choice(vertices)):
        yield doc.add_edge(LOWEST_ID, v, id=LOWEST_ID)
    for edge in (edges[0], rng.choice(edges)):
        yield doc.remove_edge(edge)
    pairs = [(vertices[1], vertices[-1])] + [rng.sample(vertices, 2) for _ in range(20)]
    for u, v in [pair for pair in pairs if doc.embedding.can_add(*pair)][:2]:
        yield doc.add_edge(u, v, id=LOWEST_ID)


def most_flips(family, size):
    """For one of the hard edits, with any gadget and naming."""
    most = 0
    for gadget, name in product(GADGETS, NAMINGS.values()):
        doc = named_document(with_gadgets(family(size), gadget), name)
        for _ in hard_edits(doc, random.Random(0)):
            most = max(most, len(doc.history.last.flips))
            doc.undo()
    return most


if __name__ == "__main__":
    for family in FAMILIES:
        figures = [most_flips(family, size) for size in (16, 128, 1024)]
        print(f"| `{family.__name__}`", *figures, sep=" | ", end=" |\n", flush=True)
