"""The processor time of layouts and of the replay page. Run `python benchmarks/pictures.py`."""

import math
import tempfile
import time
from pathlib import Path

import networkx as nx
from tidy_graphs import mesh

from replanar import Editor, drawing
from replanar.cli import main

SIZES = 100, 300, 1000, 5000
GRAPHS = {
    "a grid": lambda size: nx.grid_2d_graph(math.isqrt(size), size // math.isqrt(size)),
    "a Delaunay mesh": mesh,
    "a random tree": lambda size: nx.random_labeled_tree(size, seed=1),
    "a full ternary tree": lambda size: nx.full_rary_tree(3, size),
    "a wheel": nx.wheel_graph,
    "nested triangles": lambda size: nx.cartesian_product(
        nx.path_graph(size // 3), nx.cycle_graph(3)
    ),
}


def edges_of(graph):
    return nx.convert_node_labels_to_integers(graph).edges


def time_layout(graph):
    doc = Editor()
    doc.add_edges(edges_of(graph))
    start = time.process_time()
    drawing.layout(doc)
    return time.process_time() - start


def time_layouts():
    time_layout(GRAPHS["a grid"](300))  # loads scipy
    print("| `layout` of |", " | ".join(f"{size:,}" for size in SIZES), "|")
    for name, make in GRAPHS.items():
        print(f"| {name} |", " | ".join(f"{time_layout(make(n)):.2g} s" for n in SIZES), "|")


def time_page(folder):
    """A grid built edge by edge, then attribute edits up to 100,000 commits."""
    journal, page = folder / "long.journal", folder / "long.html"
    with Editor.open(journal, sync=False) as doc:
        for edge in edges_of(nx.grid_2d_graph(70, 70)):
            doc.add_edges([edge])
        for step in range(doc.history.revision, 100_000):
            doc.set_vertex_attrs(step % 4900, {"step": step})
    start = time.process_time()
    main(["replay", str(journal), "--html", str(page)], standalone_mode=False)
    print(f"page: {time.process_time() - start:.0f} s, {page.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    time_layouts()
    with tempfile.TemporaryDirectory() as folder:
        time_page(Path(folder))
