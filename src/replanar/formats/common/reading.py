"""What every reader works with: the options, the notices, and the diagram that it fills."""

from collections.abc import Sequence
from itertools import count
from typing import Any, Literal

from attrs import frozen

from replanar import Id
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import distinct
from replanar.formats.common.values import as_text, is_number, number_or_text
from replanar.formats.diagram import Attrs, Diagram, Edge
from replanar.formats.errors import FormatError, excerpt


@frozen
class Options:
    """The arguments of `read` that settle what a file leaves open."""

    page: int | str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: tuple[str | int, str | int] | None = None
    decimal: Literal[".", ","] | None = None


class Reading:
    """Applies the rules that all formats share, so that a reader only has to parse."""

    def __init__(self, options: Options, notices: Notices) -> None:
        self.options = options
        self.note = notices.add
        self.diagram = Diagram()

    def choose_page(self, names: Sequence[str], noun: str) -> int:
        """The index of the page or graph that the options ask for, by name or by number."""
        if not names:
            raise FormatError(f"the file holds no {noun}")
        page = self.options.page
        listed = ", ".join(
            f"{number} ({excerpt(name)})" if name else str(number)
            for number, name in enumerate(names[:20], 1)
        ) + (f", ... {len(names)}" if len(names) > 20 else "")
        if page is None:
            if len(names) > 1:
                self.note(f"read only the first {noun}; --page chooses among {listed}")
            return 0
        if isinstance(page, str) and page in names:
            return names.index(page)
        if str(page).isdecimal() and 1 <= int(page) <= len(names):
            return int(page) - 1
        raise FormatError(f"there is no {noun} {excerpt(page)}; --page chooses among {listed}")

    def set_attrs(self, attrs: Attrs, directed: bool) -> None:
        self.diagram.attrs = attrs if directed else attrs | {"directed": False}

    def add_vertex(self, vertex: Id, attrs: Attrs) -> None:
        if vertex in self.diagram.vertices:
            self.note("merged vertices that share an id", excerpt(vertex))
        self.diagram.vertices.setdefault(vertex, {}).update(attrs)

    def add_edge(self, source: Id | None, target: Id | None, id: Id | None, attrs: Attrs) -> None:
        if source is None or target is None:
            self.note("left out edges that lack an end", f"{excerpt(source)} to {excerpt(target)}")
        else:
            self.diagram.edges.append(Edge(source, target, id, attrs))

    def finish(self) -> Diagram:
        vertices, edges = self.diagram.vertices, self.diagram.edges
        for edge in edges:
            _normalise(edge.attrs)
            for end in edge.source, edge.target:
                if end not in vertices:
                    self.note("added vertices that only an edge mentions", excerpt(end))
                    vertices[end] = {}
        for attrs in vertices.values():
            _normalise(attrs)
        if any(edge.id is not None for edge in edges):
            self._give_distinct_ids(edges)
        return self.diagram

    def _give_distinct_ids(self, edges: list[Edge]) -> None:
        given = {edge.id for edge in edges}
        unused = (number for number in count() if number not in given)
        wanted = [next(unused) if edge.id is None else edge.id for edge in edges]
        for index, id in enumerate(distinct(wanted)):
            if id != wanted[index]:
                self.note("renamed repeated edge ids", f"{excerpt(wanted[index])} to {excerpt(id)}")
            edges[index] = edges[index]._replace(id=id)


def as_id(value: Any) -> Id | None:
    """A value from a typed format as an id: 1.0 is 1, and a list is its JSON text."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value if value is None or type(value) in (str, int) else as_text(value)


def _normalise(attrs: Attrs) -> None:
    """Gives `label`, `x` and `y` the same name and type, whatever the format."""
    for name in "label", "x", "y":
        for spelling in name.title(), name.upper():
            if name not in attrs and spelling in attrs:
                attrs[name] = attrs.pop(spelling)
    if is_number(attrs.get("label")):
        attrs["label"] = str(attrs["label"])
    for name in "x", "y":
        value = number_or_text(attrs[name]) if isinstance(attrs.get(name), str) else attrs.get(name)
        if is_number(value):
            attrs[name] = float(value)
