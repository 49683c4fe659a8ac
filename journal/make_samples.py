"""Writes the samples that are missing from samples/, each with its expected states.

A sample that has been released is never written again: it stands for the files that users have.
Those of format 1 came from `plant`, `tangle` and `after_a_copy` too.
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


def outline(doc, name):
    """A state with its place in the history, as it reads back from JSON."""
    history, last = doc.history, doc.history.last
    place = {"revision": history.revision, "undo": history.undo_label, "redo": history.redo_label}
    if last and name.endswith("-2"):
        place |= {"meta": last.meta, "patch": last.patch}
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


def groups(doc):
    """What format 2 adds: meta, amendments, every kind of name, and old serials that come back."""
    doc.declare_reference("parent")
    with doc.transaction("Draw the rack", meta={"author": "図", "selection": ["rack", 7]}):
        doc.add_vertex("rack", attrs={"x": 0})
        doc.add_vertex("disk", attrs={"parent": "rack"})
        doc.add_edges([(pole, m) for m in range(4) for pole in ("rack", "disk")])
    with doc.transaction("Lay out", amend=True, meta={"layout": b"\x01"}):
        doc.set_edge_attrs(0, {"polyline": [[0, 0], [1.5, 2]]})
    for x in 1, 2:
        with doc.transaction("Nudge", merge="arrow keys"):
            doc.set_vertex_attrs("rack", {"x": x})
        with doc.transaction("Lay out", amend=True):
            doc.set_attrs({"width": x})
    doc.undo()
    doc.redo()
    with doc.gesture("Drag", meta={"selection": ["disk"]}):
        for frame in range(4):
            doc.set_edge_attrs(2, {"frame": frame})
            doc.reconnect(2, "rack", frame % 2)
    doc.add_edge(0, 2)
    doc.flip(doc.embedding.flips_at("rack", "disk")[0])
    doc.remove_vertex("rack")
    removal = doc.history.revision
    doc.add_vertex("note")
    doc.revert(removal)
    doc.checkout(2)
    doc.undo()
    doc.redo()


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
        outlines = [outline(doc, name)]
        doc.subscribe(lambda _: outlines.append(outline(doc, name)))
        edit(doc)
    lines = (json.dumps(entry, ensure_ascii=False, separators=(",", ":")) for entry in outlines)
    path.with_suffix(".jsonl").write_text("".join(f"{line}\n" for line in lines), "utf-8")


if __name__ == "__main__":
    write("plant-2", plant)
    write("plant-copy-2", after_a_copy, origin="plant-2")
    write("groups-2", groups, "stable")
    for policy in "bounded", "stable", "canonical":
        write(f"tangle-{policy}-2", tangle, policy)
