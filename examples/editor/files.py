"""Opens journals and diagram files, and exports. No Qt."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from os.path import lexists
from pathlib import Path

from replanar import Editor, drawing, formats

from .attributes import position
from .commands import OnProgress
from .moving import store_route
from .sample import add_sample

EXPORTS = {".drawio": "drawio", ".graphml": "yed"}  # plain GraphML has no boxes for yEd to show
KEPT_XML = {".drawio": "drawio_xml", ".graphml": "graphml_xml"}
TRACE = "Trace the lines"  # as draw.io or yEd draws them, which a file's waypoints only hint at
SIGNATURE = b"\xb0replanar journal"


def open_path(
    path: Path, on_progress: OnProgress, page: str | None = None
) -> tuple[Editor, Path, list[str]]:
    """Returns the document, its journal, and the notices. A diagram file is only read."""
    if not _is_journal(path):
        return _import(path, page, on_progress)
    doc = Editor.open(path, policy=None if path.exists() else "stable")
    with ExitStack() as on_failure:
        on_failure.callback(doc.close)
        prepare(doc, on_progress)
        on_failure.pop_all()
    return doc, path, []


def prepare(doc: Editor, on_progress: OnProgress | None = None) -> None:
    """Fills a new journal with a sample. Another is left as it is, unless it has no picture."""
    if len(doc.history.revisions()) == 1:
        add_sample(doc)
    elif not doc.history.can_redo:
        with doc.transaction("Tidy", amend=True):  # so undo never shows it without one
            _tidy_if_unplaced(doc, on_progress)


def export(doc: Editor, path: Path) -> list[str]:
    """Replaces the file, so ask first. Returns the notices."""
    suffix = path.suffix.lower()
    if suffix not in EXPORTS:
        raise ValueError(f"{path}: give it a name that ends in {' or '.join(EXPORTS)}")
    if _is_journal(path):
        raise ValueError(f"{path} is a journal, and its history would be lost")
    notices: list[str] = []
    diagram = _untraced(doc) if KEPT_XML[suffix] in doc.graph.attrs() else doc
    formats.write(diagram, path, EXPORTS[suffix], overwrite=True, notify=notices.append)
    return notices


def _is_journal(path: Path) -> bool:
    if path.suffix == ".journal" or not path.is_file():
        return path.suffix == ".journal"
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def _import(path: Path, page: str | None, report: OnProgress) -> tuple[Editor, Path, list[str]]:
    """Into a new journal in the current folder, which stays only if all goes well."""
    notices: list[str] = []
    diagram = formats.read(path, page=page, notify=notices.append, on_progress=report)

    def reporting(edges: Sequence[formats.Edge]) -> Iterator[formats.Edge]:
        for done, edge in enumerate(edges):
            report(done / len(edges))
            yield edge

    names = (Path(f"{path.stem}{f'-{n}' if n > 1 else ''}.journal") for n in count(1))
    journal = next(name for name in names if not lexists(name))
    with ExitStack() as on_failure:
        doc = Editor.open(journal, policy="stable")
        on_failure.callback(journal.unlink)
        on_failure.callback(doc.close)
        with doc.transaction("Import"):
            diagram.add_to(doc, progress=reporting)
            _tidy_if_unplaced(doc, report)
        with doc.transaction(TRACE, amend=True):
            for edge, route in formats.drawn_routes(doc).items():
                store_route(doc, edge, route)
            drawing.Picture(doc).adopt()
        on_failure.pop_all()
    return doc, journal, [*notices, f"Your edits are kept in {journal}, in the current folder."]


def _untraced(doc: Editor) -> formats.Diagram:
    """A line that is still as it was traced goes back to its own program as it came."""
    diagram, revisions = formats.Diagram.of(doc), doc.history.revisions()
    if len(revisions) > 2 and revisions[2].label == TRACE:
        attrs_of = {edge.id: edge.attrs for edge in diagram.edges}
        for entry in doc.history.diff(1, 2)["edges"]:
            attrs = attrs_of.get(entry["id"], {})
            if attrs.get("polyline") == entry["after"]["attrs"]["polyline"]:
                del attrs["polyline"]
                attrs.update(entry["before"]["attrs"])
    return diagram


def _tidy_if_unplaced(doc: Editor, on_progress: OnProgress | None) -> None:
    vertices = doc.graph.vertices()
    if vertices and not any(position(doc.graph.vertex_attrs(vertex)) for vertex in vertices):
        drawing.tidy(doc, on_progress=on_progress)
