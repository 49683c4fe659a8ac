"""What an edge would do to the embedding, found by making it and taking it back unseen."""

from replanar.algorithms.engine import Engine
from replanar.editor.edits import basic
from replanar.editor.session.session import Session
from replanar.events.base import Event
from replanar.events.embedding import Reflect, Slide
from replanar.events.values import Id
from replanar.replay.flips import Flip, flip_of


def flips_for(session: Session, u: Id, v: Id, id: Id | None) -> tuple[Flip, ...]:
    graph, state = session.graph, session.replayer.state
    counters = graph.edges.next_serial, graph.edges.next_id
    event = basic.new_edge(session, u, v, id, None)
    log: list[Event] = [event]
    engine = Engine(state.topology, log, graph)
    session.integrity.begin()
    try:
        state.apply(event)
        engine.insert(event.serial)
        engine.finish()
        flips = tuple(
            flip_of(each, graph.vertex_id, graph.edge_id)
            for each in log
            if isinstance(each, Reflect | Slide)
        )
        state.take_back(log)
        state.topology.rest()  # it did not lag before
    finally:
        graph.edges.next_serial, graph.edges.next_id = counters
    session.integrity.end()
    return flips
