"""The same work in other libraries. Times are in seconds."""

import threading
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from time import perf_counter

from timing import expect, timed

REPEATS = 3
OGDF_STACK_BYTES = 2**30  # its triconnectivity search recurses once for each vertex


def _rustworkx_graph(workload):
    import rustworkx

    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(workload.size))
    graph.add_edges_from_no_data(workload.edges)
    return graph


def rustworkx_test(workload):
    """The best of several planarity tests of the graph with its first probe."""
    from rustworkx import is_planar

    graph = _rustworkx_graph(workload)
    graph.add_edge(*workload.probes[0], None)
    return min(timed(is_planar, graph) for _ in range(3 * REPEATS))


def networkx_test(workload):
    import networkx as nx

    graph = nx.empty_graph(workload.size)
    graph.add_edges_from([*workload.edges, workload.probes[0]])
    return min(timed(nx.check_planarity, graph) for _ in range(REPEATS))


def rustworkx_filtered_graph(workload):
    from rustworkx import is_planar

    start = perf_counter()
    graph, kept = _rustworkx_graph(workload), []
    for u, v in workload.probes:
        edge = graph.add_edge(u, v, None)
        if not is_planar(graph):
            graph.remove_edge_from_index(edge)
            continue
        kept.append((u, v))
        if len(kept) == 3 * workload.size - 6:
            break
    return perf_counter() - start, kept


def ogdf_insertion(workload):
    """The first probe in a DynamicSPQRTree, which has no undo and so is built for each try."""
    from ogdf_python import cppinclude, ogdf

    cppinclude("ogdf/decomposition/DynamicSPQRTree.h")

    def once(size, edges, probe):
        graph = ogdf.Graph()
        nodes = [graph.newNode() for _ in range(size)]
        for u, v in sorted(edges):  # neighbours lie close in memory, which is its best case
            graph.newEdge(nodes[u], nodes[v])
        tree = ogdf.DynamicSPQRTree(graph)
        return timed(tree.updateInsertedEdge, graph.newEdge(*(nodes[end] for end in probe)))

    def best():
        once(4, [(0, 1), (1, 2), (2, 3), (3, 0)], (0, 2))  # the first call compiles the bindings
        return min(once(workload.size, workload.edges, workload.probes[0]) for _ in range(REPEATS))

    threading.stack_size(OGDF_STACK_BYTES)
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(best).result()


def loro_attribute(count):
    from loro import LoroDoc, UndoManager

    doc = LoroDoc()
    vertex = doc.get_map("vertex")
    vertex.insert("x", -1.0)
    doc.commit()
    history = UndoManager(doc)
    history.set_merge_interval(0)

    def set_and_undo(value):
        vertex.insert("x", value)
        doc.commit()
        history.undo()

    seconds = fmean(timed(set_and_undo, float(x)) for x in range(count))
    expect(vertex.get_value() == {"x": -1.0}, "undo restores the attribute")
    return seconds
