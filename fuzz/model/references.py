"""Attributes that name a vertex, by looking at every attribute each time."""


def names_one_of(value, vertices):
    """True is not the id 1."""
    return type(value) in (int, str) and value in vertices


def cascading(graph):
    return [key for key, on_remove in graph.references.items() if on_remove == "cascade"]


def declared(graph):
    """Each reference as (owner, id, key, value)."""
    return [
        (owner, id, key, attrs[key])
        for owner in ("vertex", "edge")
        for id, attrs in graph.table(owner).items()
        for key in graph.references
        if attrs.get(key) is not None
    ]


def children(graph, parents, keys):
    return {
        v
        for v, attrs in graph.vertices.items()
        if any(names_one_of(attrs.get(key), parents) for key in keys)
    }


def descendants(graph, ancestors, keys):
    """An ancestor on a cycle is among them."""
    found = set()
    while (more := children(graph, {*ancestors, *found}, keys)) != found:
        found = more
    return found


def repointed(graph, attrs, targets):
    """The attributes, with each reference led through `targets`, or dropped if it is not there."""
    result = {}
    for key, value in attrs.items():
        if key not in graph.references or value is None:
            result[key] = value
        elif names_one_of(value, targets):
            result[key] = targets[value]
    return result


def hand_over(graph, lost, kept):
    """If the survivor is inside the lost vertex, it first takes that one's place."""
    for key in graph.references:
        if kept in descendants(graph, [lost], [key]):
            above = graph.vertices[lost].get(key)
            if names_one_of(above, graph.vertices.keys() - {lost, kept}):
                graph.set_keys("vertex", kept, {key: above})
            else:
                graph.remove_key("vertex", kept, key)
            graph.effects |= {"contracted into a descendant"}
    for owner, id, key, value in declared(graph):
        if names_one_of(value, [lost]):
            graph.set_keys(owner, id, {key: kept})
            graph.effects |= {"contracted a parent"}


def refusal(before, after):
    """The kind of fault, if there is one, that a step has made and `before` did not have."""
    for fault, is_faulty in ("dangling", _dangles), ("cycle", _is_on_a_cycle):
        for reference in declared(after):
            owner, id, key, value = reference
            if is_faulty(after, *reference):
                old = before.table(owner).get(id, {}).get(key)
                if repr(old) != repr(value) or not is_faulty(before, *reference):
                    return fault
    return None


def _dangles(graph, owner, id, key, value):
    return not names_one_of(value, graph.vertices)


def _is_on_a_cycle(graph, owner, id, key, value):
    at = value
    for _ in graph.vertices if owner == "vertex" else ():
        if not names_one_of(at, graph.vertices):
            return False
        if at == id:
            return True
        at = graph.vertices[at].get(key)
    return False
