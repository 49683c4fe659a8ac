"""The graphs that `tidy.py` lays out: simple ones, on the ints from 0."""

import math
import random
from itertools import combinations

import networkx as nx
import numpy as np
from graphs import from_file
from scipy.spatial import Delaunay

SEED = 1
BRIDGES_PER_VERTEX = 0.05


def mesh(size):
    graph = nx.Graph()
    for triangle in Delaunay(np.random.default_rng(1).random((size, 2))).simplices.tolist():
        nx.add_cycle(graph, triangle)
    return graph


def roads(size):
    """Short streets between random points, 1.4 for each, and bridges that skip a few blocks."""
    points, rng = np.random.default_rng(SEED).random((size, 2)), random.Random(SEED)
    near = nx.Graph()
    for corners in Delaunay(points).simplices.tolist():
        for u, v in combinations(corners, 2):
            near.add_edge(u, v, weight=math.dist(points[u], points[v]) * rng.uniform(1, 2))
    graph = nx.minimum_spanning_tree(near)
    spare = sorted(
        (length, u, v) for u, v, length in near.edges(data="weight") if v not in graph[u]
    )
    graph.add_edges_from((u, v) for _, u, v in rng.sample(spare[:size], round(0.4 * size)))
    for u in rng.sample(range(size), math.ceil(BRIDGES_PER_VERTEX * size)):
        graph.add_edge(u, rng.choice(sorted(nx.descendants_at_distance(near, u, 3))))
    return graph


def sparse(size):
    """A random tree, and half as many random edges again."""
    graph = nx.random_labeled_tree(size, seed=SEED)
    graph.add_edges_from(nx.gnm_random_graph(size, size // 2, seed=SEED + 1).edges)
    return graph


def grid(size):
    return nx.grid_2d_graph(math.isqrt(size), size // math.isqrt(size))


# Each family with its sizes. Those whose crossings grow with the square of the size stay small.
FAMILIES = {
    "roads": (roads, (50, 300, 1000, 5000)),
    "Delaunay mesh": (mesh, (50, 300, 1000, 5000)),
    "grid": (grid, (300, 1000)),
    "random tree": (lambda size: nx.random_labeled_tree(size, seed=SEED), (300, 1000)),
    "sparse random": (sparse, (50, 300)),
    "scale-free": (lambda size: nx.barabasi_albert_graph(size, 2, seed=SEED), (50, 300)),
    "complete": (nx.complete_graph, (10,)),
    "hypercube": (lambda size: nx.hypercube_graph(size.bit_length() - 1), (32,)),
}


def generated(family, size):
    """Numbers and edges are shuffled, so that their order gives no layout away."""
    graph, rng = FAMILIES[family][0](size), random.Random(SEED)
    number = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    edges = [(number[u], number[v]) for u, v in graph.edges]
    rng.shuffle(edges)
    return len(graph), edges


def read(path):
    """In the file's order, without loops and with one of any parallel edges."""
    size, edges, _ = from_file(path)
    distinct = {frozenset(ends): ends for ends in edges if ends[0] != ends[1]}
    if not distinct:
        raise ValueError("no edge joins two vertices")
    return size, list(distinct.values())
