"""The maximal planar subgraph of a document, or of edges that are in none."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from replanar.algorithms.planar_subgraph import edges_that_fit
from replanar.editor.session.session import Session
from replanar.events.values import Id

T = TypeVar("T")
Edge = TypeVar("Edge", bound=Sequence[Any])


def maximal_planar_subgraph(
    edges: Iterable[Edge], *, weight: Callable[[Edge], float] | None = None
) -> list[Edge]:
    """Tries the edges one by one, and returns those that kept the graph planar, in that order.

    An edge is a sequence that starts with its two ends, which are any hashable values. With
    `weight` the heaviest go first, and equal ones in the order given: on all pairs, that is the
    planar maximally filtered graph of Tumminello et al., PNAS 102 (2005).

    >>> pairs = [(u, v, u * v) for v in range(5) for u in range(v)]
    >>> kept = maximal_planar_subgraph(pairs, weight=lambda edge: edge[2])
    >>> set(pairs) - set(kept)
    {(0, 4, 0)}
    """
    if weight is not None and not callable(weight):
        raise TypeError(f"weight is a function of an edge, not {type(weight).__name__}")
    tried = list(edges) if weight is None else _heaviest_first(list(edges), weight)
    number: dict[Hashable, int] = {}
    sources, targets = [], []
    for edge in tried:
        try:
            if isinstance(edge, str | bytes):
                raise TypeError
            sources.append(number.setdefault(edge[0], len(number)))
            targets.append(number.setdefault(edge[1], len(number)))
        except (TypeError, LookupError):
            raise TypeError(f"an edge starts with two hashable ends, unlike {edge!r}") from None
    return [tried[index] for index in edges_that_fit(len(number), sources, targets)]


def of_document(
    session: Session, edges: Iterable[Id] | None, weight: str | Callable[[Id], float] | None
) -> list[Id]:
    if isinstance(edges, str):
        raise TypeError("the edges are a collection of ids, not one id")
    graph = session.graph
    table = graph.edges
    serials = table.in_order() if edges is None else dict.fromkeys(map(table.serial, edges))
    rows = {table.ids[e]: (*graph.incidence.ends(e), table.ids[e]) for e in serials}

    def attribute(id: Id) -> Any:
        attrs = graph.attrs_of("edge", id)
        if weight not in attrs:
            raise ValueError(f"the edge {id!r} has no attribute {weight!r}")
        return attrs[weight]

    tried = list(rows)
    if weight is not None:
        if not (isinstance(weight, str) or callable(weight)):
            raise TypeError(f"weight is a key or a function, not {type(weight).__name__}")
        tried = _heaviest_first(tried, attribute if isinstance(weight, str) else weight)
    return [id for _, _, id in maximal_planar_subgraph(rows[id] for id in tried)]


def _heaviest_first(edges: list[T], weight: Callable[[T], float]) -> list[T]:
    weights = [weight(edge) for edge in edges]
    for edge, value in zip(edges, weights, strict=True):
        # Text and NaN would sort without complaint, into an order that means nothing.
        if isinstance(value, str) or not hasattr(value, "__float__"):
            raise TypeError(f"the weight of the edge {edge!r} is {value!r}, not a number")
        if value != value:
            raise ValueError(f"the weight of the edge {edge!r} is NaN")
    return [edges[at] for at in sorted(range(len(edges)), key=weights.__getitem__, reverse=True)]
