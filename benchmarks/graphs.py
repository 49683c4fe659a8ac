"""The graphs that the benchmarks run on. Vertices are the ints from 0."""

import random
from itertools import combinations, pairwise
from typing import NamedTuple

KEPT_SHARE = 0.7
HELD_OUT = 1000


class Workload(NamedTuple):
    """A graph in the order in which it is built, and further edges to try on it."""

    size: int
    edges: list
    probes: list


def delaunay(size, seed):
    """70% of the Delaunay triangulation of random points. The probes are from the rest."""
    import numpy as np
    from scipy.spatial import Delaunay

    triangles = Delaunay(np.random.default_rng(seed).random((size, 2))).simplices.tolist()
    edges = sorted({pair for corners in triangles for pair in combinations(sorted(corners), 2)})
    random.Random(seed).shuffle(edges)
    kept = round(KEPT_SHARE * len(edges))
    return Workload(size, edges[:kept], edges[kept : kept + HELD_OUT])


def correlated_pairs(size, seed):
    """All pairs of `size` series, most correlated first. Each follows a market and a sector."""
    import numpy as np

    rng = np.random.default_rng(seed)
    days, sector_count = 1000, 10
    market, sectors = rng.normal(size=days), rng.normal(size=(sector_count, days))
    series = (
        rng.uniform(0.3, 1.0, (size, 1)) * market
        + rng.uniform(0.3, 1.0, (size, 1)) * sectors[rng.integers(sector_count, size=size)]
        + rng.normal(size=(size, days))
    )
    correlation = np.corrcoef(series).tolist()
    pairs = sorted(combinations(range(size), 2), key=lambda pair: -correlation[pair[0]][pair[1]])
    return Workload(size, [], pairs)


def from_file(path):
    """The graph in a file, in the file's order."""
    from replanar import formats

    diagram = formats.read(path)
    number = {vertex: index for index, vertex in enumerate(diagram.vertices)}
    edges = [(number[edge.source], number[edge.target]) for edge in diagram.edges]
    return Workload(len(number), edges, [])


def hard(family, size, seed, probes):
    """A graph of about `size` vertices in random order. The first probe is the hardest."""
    rng = random.Random(seed)
    edges, ends = HARD_FAMILIES[family](size)
    rng.shuffle(edges)
    pairs = [(ends[0], ends[-1]), *(tuple(rng.sample(ends, 2)) for _ in range(probes - 1))]
    return Workload(1 + max(map(max, edges)), edges, list(dict.fromkeys(pairs)))


# Each family gives its edges, and a row of vertices whose two ends are far apart in the trees.


def _path(size):
    return list(pairwise(range(size))), range(size)


def _cycle(size):
    return [(v, (v + 1) % size) for v in range(size)], range(size // 2)


def _fan(size):
    rim = range(1, size)
    return list(pairwise(rim)) + [(0, v) for v in rim], rim


def _ladder(size):
    rungs = [(v, v + 1) for v in range(0, size - 1, 2)]
    return rungs + [(v, v + 2) for v in range(2 * len(rungs) - 2)], [v for v, _ in rungs]


def _double_tree(size):
    """Two complete binary trees on the same leaves, each numbered as a heap."""
    inner = 2 ** ((size // 3).bit_length() - 1) - 1
    count = 2 * inner + 1
    tree = [((v - 1) // 2, v) for v in range(1, count)]
    mirror = [(u + count, v + count if v < inner else v) for u, v in tree]
    return tree + mirror, range(inner, count)


def _bipyramid(size):
    hubs = size - 2, size - 1
    rim, _ = _cycle(size - 2)
    return rim + [(hub, v) for v in range(size - 2) for hub in hubs], hubs


HARD_FAMILIES = {
    "path": _path,
    "cycle": _cycle,
    "fan": _fan,
    "ladder": _ladder,
    "double tree": _double_tree,
    "bipyramid": _bipyramid,
}
