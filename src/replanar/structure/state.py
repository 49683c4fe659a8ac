"""The whole state of a document: the graph, and the trees and embedding over it."""

from hashlib import sha256
from typing import Any

from replanar.events.base import Event
from replanar.events.graph import AddEdge, AddVertex, AttributeEvent, RemoveEdge, RemoveVertex
from replanar.events.packing import pack
from replanar.structure.graph.graph import Graph, ranks
from replanar.structure.snapshot import Numbering
from replanar.structure.topology import Topology


class State:
    """Changes only by `apply`, and by the engine, which applies its events to `topology`."""

    def __init__(self, graph: Graph, topology: Topology) -> None:
        self.graph = graph
        self.topology = topology

    @staticmethod
    def empty(policy: str) -> "State":
        return State.without_trees(Graph(), policy)

    def apply(self, event: Event) -> None:
        """Raises if the event does not fit, and may then have been applied in part."""
        graph = self.graph
        if isinstance(event, AttributeEvent):
            graph.change_attribute(event)
        elif isinstance(event, AddEdge):
            graph.add_edge(event)
            self.topology.add_edge(event.serial)
        elif isinstance(event, RemoveEdge):
            graph.remove_edge(event)
            self.topology.remove_edge(event.serial)
        elif isinstance(event, AddVertex):
            graph.add_vertex(event)
            self.topology.add_vertex(event.serial)
        elif isinstance(event, RemoveVertex):
            graph.remove_vertex(event)
            self.topology.remove_vertex(event.serial)
        else:
            self.topology.apply(event)

    def apply_all(self, events: list[Event]) -> None:
        for event in events:
            self.apply(event)

    def take_back(self, events: list[Event]) -> None:
        """Applies the inverses, last first."""
        for event in reversed(events):
            self.apply(event.inverse())

    def digest(self) -> str:
        return digest_of(self.describe())

    def describe(self) -> bytes:
        """What the digest is a hash of."""
        return pack([self.graph.describe(), self.topology.dump(self._by_rank(for_digest=True))])

    def check(self) -> None:
        graph, topology = self.graph, self.topology
        graph.check()
        proper = [edge for edge in graph.edges.in_order() if not graph.is_loop(edge)]
        ends = {edge: graph.incidence.ends(edge) for edge in proper}
        slots = {
            slot.edge(): (slot.u.serial, slot.v.serial) for slot in topology.whole.real.values()
        }
        if ends != slots or graph.vertices.in_order() != topology.whole.vertices.serials():
            raise AssertionError("the trees are those of another graph")
        topology.check()

    def dump(self, *, dense: bool) -> list[Any]:
        """If `dense`, the serial numbers lose their gaps, and no old event fits any more."""
        numbering = self._by_rank(for_digest=False) if dense else Numbering()
        return [self.graph.dump(dense=dense), self.topology.dump(numbering)]

    @staticmethod
    def load(value: Any, *, dense: bool) -> "State":
        tables, trees = value
        state = State.without_trees(Graph.load(tables, dense=dense), trees[0])
        state.topology.load(trees)
        return state

    @staticmethod
    def without_trees(graph: Graph, policy: str) -> "State":
        """Its edges are registered, but in neither the trees nor the embedding."""
        topology = Topology(policy, graph.incidence)
        topology.index_ids(graph)
        for vertex in graph.vertices.in_order():
            topology.add_vertex(vertex)
        for edge in graph.edges.in_order():
            topology.add_edge(edge)
        return State(graph, topology)

    def _by_rank(self, *, for_digest: bool) -> Numbering:
        vertices, edges = self.graph.vertices.in_order(), self.graph.edges.in_order()
        return Numbering(ranks(vertices), ranks(edges), for_digest=for_digest)


def digest_of(description: bytes) -> str:
    return sha256(description).hexdigest()
