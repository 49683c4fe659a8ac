"""Patches, by comparing two whole graphs. An element's age stands in for its order."""

LISTS = {"vertex": "vertices", "edge": "edges"}


class ConflictError(Exception):
    """The edit must be refused."""


def exact(value, *, as_json=False):
    """Something that is equal only for values of the same types, with keys in any order."""
    if isinstance(value, dict):
        return {key: exact(each, as_json=as_json) for key, each in value.items()}
    if isinstance(value, list):
        return [exact(each, as_json=as_json) for each in value]
    return float if as_json and type(value) is int else type(value), value


def entries(patch):
    """Each vertex and edge as (owner, id, before, after)."""
    return [
        (owner, entry["id"], entry["before"], entry["after"])
        for owner, name in LISTS.items()
        for entry in patch[name]
    ]


def is_empty(patch):
    return patch == {"attrs": {"before": {}, "after": {}}, "vertices": [], "edges": []}


def diff(a, b):
    patch = {"attrs": {"before": _unlike(a.attrs, b.attrs), "after": _unlike(b.attrs, a.attrs)}}
    for owner, name in LISTS.items():
        patch[name] = []
        for id in a.table(owner) | b.table(owner):
            old, new = _version(a, owner, id), _version(b, owner, id)
            if old and new:
                old["attrs"], new["attrs"] = (
                    _unlike(old["attrs"], new["attrs"]),
                    _unlike(new["attrs"], old["attrs"]),
                )
            if old != new or old["attrs"]:
                patch[name].append({"id": id, "before": old, "after": new})
    return patch


def apply_all_but_vertex_removals(graph, patch):
    """Returns the vertices to remove. A conflict leaves the graph half changed."""
    own = "document", None, *({"attrs": patch["attrs"][side]} for side in ("before", "after"))
    listed = [own, *entries(patch)]
    if not all(_holds(graph, *entry) for entry in listed):
        raise ConflictError
    leaving = []
    for owner, id, old, new in listed:
        if new is None and owner == "vertex":
            leaving.append(id)
        elif new is None:
            graph.remove_edge(id)
        elif old is None and owner == "vertex":
            graph.add_vertex(id, attrs=new["attrs"])
        elif old is None:
            graph.add_edge(*_ends(new), id=id, attrs=new["attrs"])
        else:
            for key in old["attrs"].keys() - new["attrs"].keys():
                graph.remove_key(owner, id, key)
            graph.set_keys(owner, id, new["attrs"])
            if _ends(old) != _ends(new):
                graph.reconnect(id, *_ends(new))
    if not {end for ends in graph.ends.values() for end in ends} <= graph.vertices.keys() - leaving:
        raise ConflictError
    return leaving


def _holds(graph, owner, id, old, new):
    if old is None or id not in graph.table(owner):
        return old is None and id not in graph.table(owner)
    found = graph.table(owner)[id]
    if new is not None:
        found = {key: found[key] for key in found if key in old["attrs"] or key in new["attrs"]}
    has_the_ends = owner != "edge" or graph.ends[id] == _ends(old)
    return has_the_ends and exact(found, as_json=True) == exact(old["attrs"], as_json=True)


def _version(graph, owner, id):
    if id not in graph.table(owner):
        return None
    ends = dict(zip(("source", "target"), graph.ends[id], strict=True)) if owner == "edge" else {}
    return {"order": graph.ages[owner, id], **ends, "attrs": graph.table(owner)[id].copy()}


def _ends(version):
    return version.get("source"), version.get("target")


def _unlike(attrs, others):
    """Those that the others lack, or have with another value."""
    return {
        key: value
        for key, value in attrs.items()
        if key not in others or (value is not others[key] and exact(value) != exact(others[key]))
    }
