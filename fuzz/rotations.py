"""What the embedding events mean, spelt out on plain lists. Shares no code with replanar.

`ends` and `rings` are as in `definitions`.
"""

from itertools import permutations, product

from definitions import far_end, is_plane


def cyclic(ring):
    """One spelling for all rotations of a ring."""
    ring = tuple(ring)
    start = ring.index(min(ring, key=repr)) if ring else 0
    return ring[start:] + ring[:start]


def frozen(rings):
    """A value that is equal for equal embeddings."""
    return frozenset((v, cyclic(ring)) for v, ring in rings.items() if ring)


def all_embeddings(ends):
    """Every plane embedding, found by trying every rotation at every vertex."""
    vertices = list({v: None for pair in ends.values() for v in pair})
    incident = [[e for e in ends if v in ends[e]] for v in vertices]
    choices = [[[first, *rest] for rest in permutations(others)] for first, *others in incident]
    candidates = (dict(zip(vertices, rings, strict=True)) for rings in product(*choices))
    return [rings for rings in candidates if is_plane(ends, rings)]


def from_edge(ring, first):
    at = ring.index(first)
    return [*ring[at:], *ring[:at]]


def cut_run(ring, first, last):
    """The run from `first` clockwise to `last`, and the rest of the ring after it."""
    ring = from_edge(ring, first)
    stop = ring.index(last) + 1
    return ring[:stop], ring[stop:]


def part(ends, rings, runs):
    """The edges and inner vertices of the part that has the given run at each of its poles."""
    edges, inner = set(), set()
    pending = [(e, far_end(ends, e, pole)) for pole, run in runs.items() for e in run]
    while pending:
        edge, v = pending.pop()
        edges.add(edge)
        if v in runs:
            assert edge in runs[v], "a flipped part meets a pole outside its run"
        elif v not in inner:
            inner.add(v)
            pending += [(e, far_end(ends, e, v)) for e in rings[v]]
    return edges, inner


def flipped(ends, rings, spans, targets=None):
    """The rings after a reflect, or after a slide if there are targets.

    `spans` maps each pole to its run's first and last edge, and `targets` maps it to the edge
    after which the run is to stand.
    """
    cuts = {pole: cut_run(rings[pole], *span) for pole, span in spans.items()}
    _, inner = part(ends, rings, {pole: run for pole, (run, _) in cuts.items()})
    after = dict(rings)
    for pole, (run, rest) in cuts.items():
        if targets is None:
            after[pole] = run[::-1] + rest
        else:
            target, *others = from_edge(rest, targets[pole])
            after[pole] = [target, *run, *others]
    if targets is None:
        after.update({v: rings[v][::-1] for v in inner})
    return after


def after_flip_event(ends, rings, event):
    """The rings after a Reflect or Slide event."""
    spans = {event.u: (event.first_at_u, event.last_at_u)}
    if event.v >= 0:
        spans[event.v] = (event.first_at_v, event.last_at_v)
    if event.kind == "reflect":
        return flipped(ends, rings, spans)
    origins = {event.u: event.from_at_u, event.v: event.from_at_v}
    for pole, (first, _) in spans.items():
        assert from_edge(rings[pole], first)[-1] == origins[pole], "a slide misstates its origin"
    return flipped(ends, rings, spans, {event.u: event.to_at_u, event.v: event.to_at_v})


def after_flip(ends, rings, flip):
    """The rings after a public Flip."""
    spans = {run.vertex: (run.first, run.last) for run in flip.runs}
    targets = {run.vertex: run.destination for run in flip.runs}
    return flipped(ends, rings, spans, targets if flip.kind == "slide" else None)


def placed(ring, edge, after):
    assert edge not in ring
    assert (after == -1) == (not ring)
    if not ring:
        return [edge]
    first, *rest = from_edge(ring, after)
    return [first, edge, *rest]


def lifted(ring, edge, after):
    _, *rest = from_edge(ring, edge)
    assert after == [-1, *rest][-1], "a lift misstates where the edge was"
    return rest
