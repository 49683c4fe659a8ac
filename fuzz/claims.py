"""Each kind of call, and the bound that is claimed for it.

Every bound reads "polylogarithmic for each ...", so it is given as a count: the call's *allowance*.
"""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import NamedTuple

import networkx as nx


class UnsuitableError(Exception):
    """The call cannot be made at these vertices, or at this edge."""


class Bound(NamedTuple):
    name: str
    before: Callable = lambda doc, vertices: 0  # counts at the vertices that the call touches
    after: Callable = lambda events, flips: 0


def _degrees(doc, vertices):
    return sum(len(doc.graph.incident(vertex)) for vertex in vertices)


def _components(doc, vertices):
    touched = [each for each in doc.connectivity.components() if set(each) & set(vertices)]
    return sum(_degrees(doc, component) for component in touched)


def _blocks_between(doc, vertices):
    """Among the embedded edges, where a block of a non-planar graph can be many."""
    crossing = set(doc.embedding.crossing_edges())
    graph = nx.Graph([doc.graph.endpoints(e) for e in doc.graph.edges() if e not in crossing])
    graph.add_nodes_from(vertices)
    if not nx.has_path(graph, *vertices):
        return 0
    way = set(nx.shortest_path(graph, *vertices))
    return sum(len(way & block) > 1 for block in nx.biconnected_components(graph))


POLYLOG = Bound("polylog")
MENDING = Bound("polylog for each flip and block", _blocks_between, lambda events, flips: flips)
# A flip is as dear as some twenty other events, so a rising share of flips would look like growth.
EVENTS = Bound("polylog for each event", after=lambda events, flips: events + 20 * flips)
DEGREE = Bound("near-linear in the degree", _degrees)
COMPONENT = Bound("near-linear in the component", _components)


def _plain(method, names, **options):
    """A method that takes some of the vertices u and v and the edge e, in the order named."""

    def prepare(doc, **cast):
        touched = [cast[name] for name in names if name != "e"]
        touched += doc.graph.endpoints(cast["e"]) if "e" in names else ()
        return partial(attrgetter(method)(doc), *map(cast.get, names), **options), touched

    return prepare


def _corner_before(doc, e):
    source = doc.graph.endpoints(e)[0]
    if e not in doc.embedding.rotation(source):
        raise UnsuitableError
    return source, e


def _add_across_a_face(doc, u, v, e):
    face = doc.embedding.face(*_corner_before(doc, e))
    corners = face[0], face[len(face) // 2]
    ends = [corner.vertex for corner in corners]
    if ends[0] == ends[1]:
        raise UnsuitableError
    return partial(doc.add_edge, *ends, face=corners), ends


def _flip(doc, u, v, e):
    offer = doc.embedding.flips_at(u, None if u == v else v) or doc.embedding.flips_at(u)
    if not offer:
        raise UnsuitableError
    return partial(doc.flip, offer[len(offer) // 2]), [u]


def _next_edge(doc, u, v, e):
    return partial(doc.embedding.next_edge, *_corner_before(doc, e)), []


# The function gives the call, ready to be made, and the vertices that it touches.
CALLS = {
    "add_edge": (_plain("add_edge", "uv"), MENDING),
    "add_edge_in_face": (_add_across_a_face, MENDING),
    "subdivide": (_plain("subdivide", "e"), POLYLOG),
    "remove_edge": (_plain("remove_edge", "e"), COMPONENT),
    "remove_vertex": (_plain("remove_vertex", "u"), COMPONENT),
    "contract_edge": (_plain("contract_edge", "e"), COMPONENT),
    "reconnect": (_plain("reconnect", "euv"), COMPONENT),
    "flip": (_flip, COMPONENT),
    "set_vertex_attrs": (_plain("set_vertex_attrs", "u", attrs={"x": 1}), POLYLOG),
    "can_add": (_plain("embedding.can_add", "uv"), POLYLOG),
    "fits": (_plain("embedding.fits", "uv"), POLYLOG),
    "flips_for": (_plain("embedding.flips_for", "uv"), MENDING),
    "crossings_for": (_plain("embedding.crossings_for", "uv"), COMPONENT),
    "next_edge": (_next_edge, POLYLOG),
    "rotation": (_plain("embedding.rotation", "u"), DEGREE),
    "connected": (_plain("connectivity.connected", "uv"), POLYLOG),
    "biconnected": (_plain("connectivity.biconnected", "uv"), POLYLOG),
    "triconnected": (_plain("connectivity.triconnected", "uv"), POLYLOG),
    "separator": (_plain("connectivity.separator", "uv"), COMPONENT),
    "spqr_tree": (_plain("connectivity.spqr_tree", "e"), COMPONENT),
}
BY_HAND = ("add_edge_in_face", "flip")  # which the canonical policy refuses


def claimed(kind, policy, recipe):
    """The bound for a kind of call, which is the recipe's own or its undo or redo."""
    if kind in ("undo", "redo"):
        return EVENTS
    if policy != "stable" and kind in ("add_edge", "flips_for") and not recipe.is_by_hand:
        return POLYLOG
    return CALLS[kind][1]
