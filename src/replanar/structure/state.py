"""The whole state of a document: the graph, and the trees and embedding over it."""

from hashlib import sha256
from typing import Any

from replanar.events.base import Event
from replanar.events.graph import AddEdge, AddVertex, AttributeEvent, RemoveEdge, RemoveVertex
from replanar.events.packing import pack
from replanar.structure.graph import Graph
from replanar.structure.topology import Topology


class State:
    """Changes only by `apply`, and by the engine, which applies its events to `topology`."""

    def __init__(self, graph: Graph, topology: Topology) -> None:
        self.graph = graph
        self.topology = topology

    @staticmethod
    def empty(policy: str) -> "State":
        return State(Graph(), Topology(policy))

    def apply(self, event: Event) -> None:
        """Raises if the event does not fit, and may then have been applied in part."""
        graph = self.graph
        if isinstance(event, AttributeEvent):
            graph.change_attribute(event)
        elif isinstance(event, AddEdge):
            edge = event.serial
            graph.add_edge(event)
            self.topology.add_edge(edge, graph.source[edge], graph.target[edge])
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
        return sha256(pack([self.graph.describe(), self.topology.describe()])).hexdigest()

    def check(self) -> None:
        graph, topology = self.graph, self.topology
        graph.check()
        ends = {edge: (graph.source[edge], graph.target[edge]) for edge in graph.edges.ids}
        registered = {edge: topology.ends(edge) for edge in topology.edges()}
        if ends != registered or graph.incident.keys() != topology.incident.keys():
            raise AssertionError("the trees are those of another graph")
        topology.check()

    def dump(self) -> list[Any]:
        return [self.graph.dump(), self.topology.dump()]

    @staticmethod
    def load(value: Any) -> "State":
        graph, topology = value
        return State(Graph.load(graph), Topology.load(topology))
