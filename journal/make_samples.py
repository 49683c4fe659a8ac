"""Writes the samples that are missing from samples/, each with its expected states.

A sample that has been released is never written again: it stands for the files that users have.
"""

import json
import random
from itertools import combinations, product
from pathlib import Path

from replanar import Editor

FOLDER = Path(__file__).with_name("samples")


def describe(doc):
    """A state in the graph's own terms, as read.py gives it."""
    graph = doc.graph
    return {
        "attrs": graph.attrs(),
        "vertices": [
            {"id": v, "attrs": graph.vertex_attrs(v), "rotation": doc.embedding.rotation(v)}
            for v in graph.vertices()
        ],
        "edges": [
            {"id": e, "source": source, "target": target, "attrs": graph.edge_attrs(e)}
            for e in graph.edges()
            for source, target in [graph.endpoints(e)]
        ],
    }


def outline(doc):
    """A state with its place in the history, as it reads back from JSON."""
    history = doc.history
    place = {"revision": history.revision, "undo": history.undo_label, "redo": history.redo_label}
    return json.loads(json.dumps({**place, "state": describe(doc)}, default=bytes.hex))


def plant(doc):
    """Every kind of value, edit and record."""
    with doc.transaction("Connect the pump"):
        doc.set_attrs({"title": "Zürich plant", "draft": True})
        doc.add_vertex("pump", attrs={"x": 0.0, "icon": b"\x89PNG", "ports": [1, {"in": None}]})
        doc.add_edge("pump", doc.add_vertex(1), id="pipe", attrs={"bore": 2**40})
    doc.add_edges([(1, "1"), ("1", "pump"), ("pump", 1), ("1", "1")])
    for x in 1.5, 3.0:
        with doc.transaction("Move", merge=["drag", "pump"]):
            doc.set_vertex_attrs("pump", {"x": x, "y": -x})
    doc.undo()
    doc.redo()
    doc.remove_attrs("draft")
    doc.remove_vertex(1)
    doc.undo()
    doc.subdivide("pipe", id="valve")
    doc.contract_edge(0)
    doc.reconnect("pipe", "valve", "pump")
    doc.paste(doc.copy(["pump", "valve"]))
    branch = doc.history.revision
    doc.checkout(6)
    doc.checkout(branch)
    doc.undo()


def tangle(doc):
    """Flips, every kind of tree node, and a graph that is not planar for a while."""
    rng = random.Random(1)
    doc.add_edges([("a", "b"), ("c", "d"), *product("pq", "abcd")])
    for across in "c", "d":  # one of them turns a rigid part over
        doc.add_edge("a", across)
        doc.undo()
    doc.undo()
    doc.add_edges([(pole, f"m{i}") for i in range(4) for pole in ("north", "south")])
    doc.add_edges([("m0", "leaf"), ("leaf", "twig"), ("twig", "m0"), ("north", "flag")])
    pairs = list(combinations(doc.graph.vertices(), 2))
    for u, v in rng.sample(pairs, len(pairs)):
        if doc.embedding.is_planar():
            doc.add_edge(u, v)
    doc.remove_vertex("m1")
    for e in rng.sample(doc.graph.edges(), 4):
        doc.remove_edge(e)
    doc.undo()


def after_a_copy(doc):
    doc.add_edge("valve", doc.add_vertex())
    doc.remove_edge("pipe")


def write(name, edit, policy=None, origin=None):
    path = FOLDER / f"{name}.journal"
    if path.exists():
        return
    if origin:
        with Editor.open(FOLDER / f"{origin}.journal", read_only=True) as doc:
            doc.write_copy(path)
    with Editor.open(path, policy=policy) as doc:
        outlines = [outline(doc)]
        doc.subscribe(lambda _: outlines.append(outline(doc)))
        edit(doc)
    lines = (json.dumps(entry, ensure_ascii=False, separators=(",", ":")) for entry in outlines)
    path.with_suffix(".jsonl").write_text("".join(f"{line}\n" for line in lines), "utf-8")


if __name__ == "__main__":
    write("plant", plant)
    write("plant-copy", after_a_copy, origin="plant")
    for policy in "bounded", "stable", "canonical":
        write(f"tangle-{policy}", tangle, policy)
