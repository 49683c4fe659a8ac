"""The measurements of replanar, through its public API. Times are in seconds."""

import os
import random
from array import array
from itertools import cycle, islice
from pathlib import Path
from statistics import fmean, median
from time import perf_counter

from timing import expect, timed

from replanar import Editor

SAMPLES = 1000
BATCH = 100  # insertions between two rounds of undo, so that the graph stays about the same
REPEATS = 3


def is_compiled():
    from replanar.algorithms import engine

    return not engine.__file__.endswith(".py")


def _build(doc, workload):
    """One commit for each edge. Returns their times."""
    return array("d", (timed(doc.add_edge, u, v) for u, v in workload.edges))


def _add_vertices(doc, workload):
    for vertex in range(workload.size):
        doc.add_vertex(vertex)
    return doc


def _resident_bytes():
    import psutil

    return psutil.Process().memory_info().rss


def _built_in_memory(workload):
    """The document, the time of each insertion, and the memory for an edge."""
    before = _resident_bytes()
    doc = _add_vertices(Editor(), workload)
    times = _build(doc, workload)
    return doc, times, (_resident_bytes() - before) / len(workload.edges)


def building(workload):
    """The whole graph edge by edge."""
    _, times, memory = _built_in_memory(workload)
    return {"times": times, "memory": memory}


def editing(workload, seed):
    """Builds a planar graph in memory, then inserts, undoes, asks and removes."""
    doc, times, memory = _built_in_memory(workload)
    figures = {"memory": memory, "slowest": max(times), "build": sum(times)}

    def insert(u, v):
        doc.add_edge(u, v)
        expect(doc.embedding.is_planar(), "a part of a triangulation is planar")

    batch = min(BATCH, len(workload.probes))

    def insert_and_undo():
        again, insertions, undos = cycle(workload.probes), [], []
        while len(insertions) < SAMPLES:
            insertions += [timed(insert, u, v) for u, v in islice(again, batch)]
            undos += [timed(doc.undo) for _ in range(batch)]
        return fmean(insertions), fmean(undos)

    insertion, undo = min(insert_and_undo() for _ in range(REPEATS))

    rng = random.Random(seed)
    pairs = list(islice(cycle(workload.probes), SAMPLES // 2))
    expect(all(doc.embedding.can_add(u, v) for u, v in pairs[:10]), "a held-out edge fits")
    pairs += [rng.sample(range(workload.size), 2) for _ in range(SAMPLES // 2)]
    return figures | {
        "insert": insertion,
        "undo": undo,
        "can_add": fmean(timed(doc.embedding.can_add, u, v) for u, v in pairs),
        "triconnected": fmean(timed(doc.connectivity.triconnected, u, v) for u, v in pairs),
        "remove": _median_removal(doc, rng),
    }


def loading(workload):
    """The whole graph by one `add_edges`."""
    before, doc = _resident_bytes(), Editor()
    seconds = timed(doc.add_edges, workload.edges)
    memory = (_resident_bytes() - before) / len(workload.edges)
    expect(doc.embedding.is_planar(), "a part of a triangulation is planar")
    return {"seconds": seconds, "memory": memory}


def _median_removal(doc, rng):
    edges = list(doc.graph.edges())
    times = []
    for edge in rng.sample(edges, min(len(edges), SAMPLES // 5)):
        times.append(timed(doc.remove_edge, edge))
        doc.undo()
    return median(times)


def roads(workload, seed):
    doc = _add_vertices(Editor(), workload)
    insert = fmean(_build(doc, workload))
    crossing = len(doc.embedding.crossing_edges())
    remove = _median_removal(doc, random.Random(seed))
    return {"insert": insert, "crossing": crossing, "remove": remove}


def worst_insertion(workload):
    """The slowest probe. Each is repeated after its undo, and its best time counts."""
    doc = Editor()
    doc.add_edges(workload.edges)

    def once(u, v):
        seconds = timed(doc.add_edge, u, v)
        doc.undo()
        return seconds

    return max(min(once(u, v) for _ in range(REPEATS)) for u, v in workload.probes)


def filtered_graph(workload):
    """Keeps each probe that fits, until the graph is a triangulation."""
    start = perf_counter()
    doc, kept = _add_vertices(Editor(), workload), []
    for u, v in workload.probes:
        if doc.embedding.can_add(u, v):
            doc.add_edge(u, v)
            kept.append((u, v))
            if len(kept) == 3 * workload.size - 6:
                break
    return perf_counter() - start, kept


def _set_and_undo(doc, value):
    doc.set_vertex_attrs(0, {"x": value})
    doc.undo()


def attribute(count):
    doc = Editor()
    doc.add_vertex(0, attrs={"x": -1.0})
    seconds = fmean(timed(_set_and_undo, doc, float(x)) for x in range(count))
    expect(doc.graph.vertex_attrs(0)["x"] == -1.0, "undo restores the attribute")
    return seconds


def synced_attribute(count, folder):
    """The median commit, and the median bare append of as many bytes, taking turns."""
    path = Path(folder, "synced.journal")
    sync = getattr(os, "fdatasync", os.fsync)
    with Editor.open(path) as doc, Path(folder, "bare").open("ab", buffering=0) as bare:

        def append_twice(record):
            for _ in range(2):
                bare.write(record)
                sync(bare.fileno())

        doc.add_vertex(0, attrs={"x": -1.0})
        commits, appends = [], []
        for x in range(count):
            size = path.stat().st_size
            commits.append(timed(_set_and_undo, doc, float(x)))
            appends.append(timed(append_twice, bytes((path.stat().st_size - size) // 2)))
    return median(commits) / 2, median(appends) / 2


def journalling(workload, path):
    with Editor.open(path, sync=False) as doc:
        build = timed(_add_vertices, doc, workload)
        size = path.stat().st_size
        build += sum(_build(doc, workload))
        growth = (path.stat().st_size - size) / len(workload.edges)
        return {"build": build, "growth": growth, "digest": doc.digest()}


def opening(path, digest):
    """Up to the first answer, so that work put off until then is counted."""
    start = perf_counter()
    with Editor.open(path, sync=False) as doc:
        doc.embedding.can_add(0, 1)
        seconds = perf_counter() - start
        expect(doc.digest() == digest, "opening gives the document that was built")
    return seconds
