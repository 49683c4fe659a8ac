"""Names what a diagram lost on its way through a format that has no corrections."""

from collections.abc import Mapping

from replanar import Id
from replanar.formats.common.bends import points
from replanar.formats.common.boxes import GEOMETRY
from replanar.formats.common.corrections import differing_keys
from replanar.formats.common.groups import has_parent
from replanar.formats.common.notices import Notices
from replanar.formats.common.values import is_number
from replanar.formats.diagram import Attrs, Diagram
from replanar.formats.errors import excerpt


def report(meant: Diagram, read: Diagram, names: Mapping[Id, str], notices: Notices) -> None:
    """Compares `meant` with what was `read` back, in which its vertices have these `names`."""
    _compare("document", meant.attrs, read.attrs, notices)
    for vertex, name in names.items():
        before, after = dict(meant.vertices[vertex]), read.vertices[name]
        if vertex != name:
            notices.add("changed vertex ids", f"{excerpt(vertex)} to {excerpt(name)}")
        group = None
        if has_parent(before, names):
            group = names[before.pop("parent")]
        if group != after.get("parent"):
            notices.add("changed which group holds", excerpt(vertex))
        for key in GEOMETRY:
            if is_number(before.get(key)) and before.pop(key) != after.get(key):
                fate = "rounded" if key in after else "left out"
                notices.add(f"{fate} {'positions' if key in ('x', 'y') else 'sizes'}")
        _compare("vertex", before, after, notices)
    for index, (edge, back) in enumerate(zip(meant.edges, read.edges, strict=True)):
        before = dict(edge.attrs)
        is_straight = len(points(before)) == 2
        if (
            "polyline" not in back.attrs
            and before.pop("polyline", None) is not None
            and not is_straight
        ):
            notices.add("left out the bends of edges")
        _compare("edge", before, back.attrs, notices)
        # A document numbers edges without ids in their order.
        if edge.id not in (None, index if back.id is None else back.id):
            fate = "changed" if isinstance(back.id, str) else "left out"
            notices.add(f"{fate} edge ids", excerpt(edge.id))


def _compare(owner: str, before: Attrs, after: Attrs, notices: Notices) -> None:
    for name in differing_keys(before, after):
        if name in before:
            fate = "changed" if name in after else "left out"
            notices.add(f"{fate} {owner} attributes", excerpt(name))
