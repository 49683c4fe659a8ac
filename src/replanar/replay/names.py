"""The ids that a commit needs to describe itself after the graph has moved on."""

from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import AddEdge
from replanar.events.values import Id
from replanar.replay.flips import runs_of
from replanar.structure.graph.graph import Graph

# By serial number for an edge, and by `vertex_key` for a vertex.
Names = dict[int, Id]

_OF_INTEREST = frozenset({AddEdge, Place, Lift, Reflect, Slide})


def vertex_key(serial: int) -> int:
    return -1 - serial


def note_names(names: Names, events: list[Event], graph: Graph) -> None:
    """Notes the ids for events just applied, but not those that the events themselves hold."""
    vertices, edges = graph.vertices.ids, graph.edges.ids
    added = -1
    for event in events:
        if type(event) not in _OF_INTEREST:
            continue
        if isinstance(event, AddEdge):
            added = event.serial
        elif isinstance(event, (Place, Lift)):
            if event.edge != added and event.edge in edges:
                names[event.edge] = edges[event.edge]
        elif isinstance(event, (Reflect, Slide)):
            for vertex, *run in runs_of(event):
                if vertex in vertices:
                    names[vertex_key(vertex)] = vertices[vertex]
                for edge in run:
                    if edge in edges:
                        names[edge] = edges[edge]
