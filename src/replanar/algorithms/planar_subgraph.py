"""The greedy maximal planar subgraph, on trees that nobody journals."""

from replanar.algorithms.engine import Engine
from replanar.structure.topology import Topology


class _Serials:
    def vertex_id(self, serial: int) -> int:
        return serial

    def edge_id(self, serial: int) -> int:
        return serial


def edges_that_fit(size: int, sources: list[int], targets: list[int]) -> list[int]:
    """The index of each edge that fits among those kept before it. Vertices are below `size`."""
    topology = Topology("bounded")
    try:
        return _fill(topology, size, sources, targets)
    finally:
        topology.release()


def _fill(topology: Topology, size: int, sources: list[int], targets: list[int]) -> list[int]:
    engine = Engine(topology, [], _Serials())
    for vertex in range(size):
        topology.add_vertex(vertex)
    kept: list[int] = []
    joined: set[int] = set()  # loops and parallel edges always fit, and make no difference
    for index in range(len(sources)):
        u, v = sources[index], targets[index]
        pair = min(u, v) * size + max(u, v)
        if u == v or pair in joined:
            kept.append(index)
        elif (size < 3 or len(joined) < 3 * size - 6) and engine.can_add(u, v):
            topology.add_edge(len(joined), u, v)
            engine.insert(len(joined))
            engine.log.clear()
            joined.add(pair)
            kept.append(index)
    return kept
