"""The processor time of layouts and of the replay page. Run `python benchmarks/pictures.py`."""

import tempfile
import time
from pathlib import Path

import networkx as nx

from replanar import Editor, drawing
from replanar.cli import main

GRAPHS = {
    "10 x 10 grid": nx.grid_2d_graph(10, 10),
    "15 x 20 grid": nx.grid_2d_graph(15, 20),
    "random tree": nx.random_labeled_tree(300, seed=1),
    "25 x 40 grid": nx.grid_2d_graph(25, 40),
}


def edges_of(graph):
    return nx.convert_node_labels_to_integers(graph).edges


def time_layouts():
    for name, graph in GRAPHS.items():
        doc = Editor()
        doc.add_edges(edges_of(graph))
        start = time.process_time()
        drawing.to_svg(doc)
        print(f"to_svg, {name}, {len(graph):,} vertices: {time.process_time() - start:.1f} s")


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
