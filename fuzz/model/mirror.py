"""A front end that knows the graph from patches alone."""

from model.patches import LISTS, entries, exact


class Mirror:
    def __init__(self, patch):
        self.attrs = {}
        self.versions = {owner: {} for owner in LISTS}
        self.apply(patch)

    def apply(self, patch):
        """Trusts nothing: each `before` must be what it has."""
        self.last_patch = patch
        self.attrs = _changed(self.attrs, patch["attrs"]["before"], patch["attrs"]["after"])
        for owner, id, old, new in entries(patch):
            had = self.versions[owner].pop(id, None)
            if old and new and had:
                assert had | {"attrs": None} == old | {"attrs": None}, (owner, id)
                new = new | {"attrs": _changed(had["attrs"], old["attrs"], new["attrs"])}
            else:
                assert exact(had) == exact(old), (owner, id)
            if new:
                self.versions[owner][id] = new

    def as_patch(self):
        patch = {"attrs": {"before": {}, "after": self.attrs}}
        for owner, name in LISTS.items():
            versions = sorted(self.versions[owner].items(), key=lambda item: item[1]["order"])
            patch[name] = [{"id": id, "before": None, "after": version} for id, version in versions]
        return patch


def _changed(attrs, old, new):
    assert exact({key: attrs[key] for key in attrs if key in old or key in new}) == exact(old)
    return {key: attrs[key] for key in attrs if key not in old} | new
