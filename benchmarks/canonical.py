"""What the canonical policy costs beside the bounded one, for everyday edits of a mesh.

The mesh is a triangulated grid with 70% of its edges. Each edit is made in both documents in turn,
and undone. An insertion puts back an edge of the grid, and a deletion takes any edge.
"""

import argparse
import random
from itertools import product
from statistics import fmean, median
from time import perf_counter

from replanar import Editor

POLICIES = "bounded", "canonical"
HEADER = """\
| vertices | edit | `"bounded"` | `"canonical"` | ratio | of the means |
|--:|---|--:|--:|--:|--:|"""


def grid(side):
    return [
        (row * side + column, (row + down) * side + column + right)
        for row, column in product(range(side), repeat=2)
        for down, right in ((0, 1), (1, 0), (1, 1))
        if row + down < side and column + right < side
    ]


def timed(call, *args):
    start = perf_counter()
    call(*args)
    return (perf_counter() - start) * 1e6


def rows(side, edits, rng):
    pairs = grid(side)
    rng.shuffle(pairs)
    kept = len(pairs) * 7 // 10
    docs = {policy: Editor(policy) for policy in POLICIES}
    for doc in docs.values():
        with doc.transaction():
            for vertex in range(side * side):
                doc.add_vertex(vertex)
            doc.add_edges(pairs[:kept])
    times = {(edit, policy): [] for edit in ("add", "undo", "remove") for policy in POLICIES}
    for pair, edge in zip(pairs[kept:], rng.sample(range(kept), edits), strict=False):
        for policy, doc in docs.items():
            times["add", policy].append(timed(doc.add_edge, *pair))
            times["undo", policy].append(timed(doc.undo))
            times["remove", policy].append(timed(doc.remove_edge, edge))
            doc.undo()
    for edit, name in ("add", "`add_edge`"), ("undo", "its `undo`"), ("remove", "`remove_edge`"):
        bounded, canonical = (times[edit, policy] for policy in POLICIES)
        of_means = fmean(canonical) / fmean(bounded)
        yield (
            f"| {side * side:,} | {name} | {median(bounded):.0f} µs | {median(canonical):.0f} µs"
            f" | {median(canonical) / median(bounded):.1f} | {of_means:.1f} |"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sides", nargs="*", type=int, default=[15, 45, 180])
    parser.add_argument("--edits", type=int, default=400)
    args = parser.parse_args()
    print(HEADER)
    for side in args.sides:
        print(*rows(side, args.edits, random.Random(side)), sep="\n", flush=True)


if __name__ == "__main__":
    main()
