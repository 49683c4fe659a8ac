"""The formats by name, and by the suffix of a file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from attrs import frozen

from replanar.formats import canvas, dot, drawio, gml, graph6, graphml, mermaid, nodelink, table
from replanar.formats.common.notices import Notices
from replanar.formats.common.reading import Reading
from replanar.formats.diagram import DRAWIO_XML, GRAPHML_XML, Diagram
from replanar.formats.errors import FormatError, excerpt


@frozen
class Format:
    suffixes: tuple[str, ...]
    parse: Callable[[str, Reading], None]
    render: Callable[[Diagram, Notices], str]
    # A format without this has room for corrections, and so loses nothing.
    report_losses: Callable[[Diagram, Diagram, Notices], None] | None = None
    # The attribute in which it keeps a file's XML. Such a format gets the text as it was saved,
    # not composed, and its writer adds the corrections itself.
    kept_key: str | None = None
    draws_clusters: bool = False  # as groups
    has_positions: bool = True


# What each kept attribute holds that the other formats cannot show.
REPORT_LEFT_BEHIND = {
    DRAWIO_XML: drawio.report_left_behind,
    GRAPHML_XML: graphml.report_left_behind,
}


_FORMATS = {
    "graphml": Format(
        (".graphml", ".graphmlz"), graphml.parse, graphml.render, kept_key=GRAPHML_XML
    ),
    "yed": Format(
        (),
        graphml.parse,
        partial(graphml.render, for_yed=True),
        kept_key=GRAPHML_XML,
        draws_clusters=True,
    ),
    "drawio": Format(
        (".drawio", ".dio"), drawio.parse, drawio.render, kept_key=DRAWIO_XML, draws_clusters=True
    ),
    "dot": Format((".dot", ".gv"), dot.parse, dot.render),
    "gml": Format((".gml",), gml.parse, gml.render),
    "json": Format((".json",), nodelink.parse, nodelink.render),
    "graph6": Format(
        (".g6", ".graph6"), graph6.parse, graph6.render, graph6.report_losses, has_positions=False
    ),
    "sparse6": Format(
        (".s6", ".sparse6"),
        graph6.parse,
        partial(graph6.render, sparse=True),
        graph6.report_losses,
        has_positions=False,
    ),
    "csv": Format((".csv",), table.parse, table.render_csv, table.report_losses),
    "edgelist": Format(
        (".edges", ".edgelist", ".el"),
        table.parse,
        table.render_edge_list,
        table.report_losses,
        has_positions=False,
    ),
    "mermaid": Format(
        (".mmd", ".mermaid"),
        mermaid.parse,
        mermaid.render,
        mermaid.report_losses,
        has_positions=False,
        draws_clusters=True,
    ),
    "canvas": Format(
        (".canvas",), canvas.parse, canvas.render, canvas.report_losses, draws_clusters=True
    ),
}
FORMATS = tuple(_FORMATS)


def by_name(name: str) -> Format:
    if name not in _FORMATS:
        raise FormatError(f"unknown format {excerpt(name)}; the formats are {', '.join(FORMATS)}")
    return _FORMATS[name]


def name_by_suffix(path: Path) -> str | None:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    return next((name for name, format in _FORMATS.items() if suffix in format.suffixes), None)
