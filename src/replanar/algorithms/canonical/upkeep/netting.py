"""Drops the flips of an insertion if all that they do is to move the new edge.

Where an edge belongs is known only once the rules have been put right around it, and so it is
placed first, and flipped into place if need be.
"""

from typing import Final

from replanar.algorithms.canonical.upkeep.flipper import Suspects
from replanar.algorithms.embedding.flips import lift_of
from replanar.algorithms.work import Work
from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.structure.embedding.embedding import Embedding

MOST_NETTED: Final = 8  # flips; it is not worth looking whether more have come to nothing


def place_directly(work: Work, start: int, edge: int, suspects: Suspects) -> None:
    """Rewrites the log from `start` on, if it can. Every flip there has left its suspects."""
    topology, embedding = work.topology, work.topology.embedding
    darts = [(vertex, other) for vertex, edges in suspects.at.items() for other in edges]
    darts += [(end, embedding.next_edge(end, edge)) for end in topology.ends(edge)]
    darts = [dart for dart in darts if dart[1] != edge]
    goal, place = _surroundings(embedding, darts, edge), lift_of(work, edge).inverse()
    events = work.log[start:]
    moves = [event for event in events if isinstance(event, EMBEDDING_EVENTS)]
    for event in reversed(moves):
        topology.apply(event.inverse())
    if _surroundings(embedding, darts, edge) == goal:
        moves = [place]
        work.log[start:] = moves + [e for e in events if not isinstance(e, EMBEDDING_EVENTS)]
    for event in moves:
        topology.apply(event)


def _surroundings(embedding: Embedding, darts: list[tuple[int, int]], but: int) -> list[int]:
    """If these are the same, no corner has changed, and nothing between the corners is mirrored."""
    found: list[int] = []
    for vertex, edge in darts:
        after, before = embedding.next_edge(vertex, edge), embedding.previous_edge(vertex, edge)
        found.append(embedding.next_edge(vertex, but) if after == but else after)
        found.append(embedding.previous_edge(vertex, but) if before == but else before)
        found.append(embedding.mirrored(edge))
    return found
