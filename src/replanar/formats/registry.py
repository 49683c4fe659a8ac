"""The formats by name, and how a file's name or content points to one."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from attrs import frozen

from replanar.formats import dot, drawio, gml, graph6, graphml, nodelink, table
from replanar.formats.common.notices import Notices
from replanar.formats.common.reading import Reading
from replanar.formats.diagram import Diagram
from replanar.formats.errors import FormatError, excerpt


@frozen
class Format:
    suffixes: tuple[str, ...]
    parse: Callable[[str, Reading], None]
    render: Callable[[Diagram], str]
    # A format without this has room for corrections, and so loses nothing.
    report_losses: Callable[[Diagram, Diagram, Notices], None] | None = None


_FORMATS = {
    "graphml": Format((".graphml", ".graphmlz"), graphml.parse, graphml.render),
    "yed": Format((), graphml.parse, partial(graphml.render, for_yed=True)),
    "drawio": Format((".drawio", ".dio"), drawio.parse, drawio.render),
    "dot": Format((".dot", ".gv"), dot.parse, dot.render),
    "gml": Format((".gml",), gml.parse, gml.render),
    "json": Format((".json",), nodelink.parse, nodelink.render),
    "graph6": Format((".g6", ".graph6"), graph6.parse, graph6.render, graph6.report_losses),
    "sparse6": Format(
        (".s6", ".sparse6"), graph6.parse, partial(graph6.render, sparse=True), graph6.report_losses
    ),
    "csv": Format((".csv",), table.parse, table.render_csv, table.report_losses),
    "edgelist": Format(
        (".edges", ".edgelist", ".el"), table.parse, table.render_edge_list, table.report_losses
    ),
}
FORMATS = tuple(_FORMATS)

_COMMENTS = r"(?:\s|#.*|//.*|/\*(?s:.*?)\*/)*+"
_XML_PROLOGUE = r"(?:\s|<\?[^>]*>|<!--(?s:.*?)-->|<!(?:[^>\[]|\[[^\]]*\])*+>)*+"
_XML_ROOT = re.compile(_XML_PROLOGUE + r"<(?:\w+:)?(\w+)(?=[\s/]|>\s*<)")
_XML_FORMATS = {"graphml": "graphml", "mxfile": "drawio", "mxGraphModel": "drawio", "svg": "drawio"}
_DOT_ID = r'(?:(?:"(?:[^"\\]|\\(?s:.))*+"[\s+]*+)++|[\w.-]*+)'
_OPENINGS = {
    "dot": re.compile(_COMMENTS + rf"(?:strict\s+)?(?:di)?graph\b\s*+{_DOT_ID}\s*\{{", re.I),
    "gml": re.compile(_COMMENTS + r'(?:\w+[ \t]+(?:"[^"]*"|\S+)\s+){0,5}graph\s*\['),
    "json": re.compile(r'\s*(?:\{\s*"|\[\s*[\[{])'),
    "graph6": re.compile(r">>(?:graph|sparse)6<<"),
}
_OTHER_FORMATS = re.compile(
    r"\s*(?:(?P<Pajek>\*(?:vertices|network)\b)|(?P<MatrixMarket>%%MatrixMarket)"
    r"|(?P<GDF>nodedef>)|(?P<LEDA>LEDA\.GRAPH)|(?P<Tulip>\(tlp\b)"
    r"|(?P<DIMACS>(?:c\b.*\n)*+p [a-z]+ [0-9]+ [0-9]+))",
    re.I,
)


def by_name(name: str) -> Format:
    if name not in _FORMATS:
        raise FormatError(f"unknown format {excerpt(name)}; the formats are {', '.join(FORMATS)}")
    return _FORMATS[name]


def name_by_suffix(path: Path) -> str | None:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    return next((name for name, format in _FORMATS.items() if suffix in format.suffixes), None)


def name_for_reading(path: Path, text: str) -> str:
    """Trusts an unmistakable opening, then the suffix; anything else is tried as a table."""
    if root := _XML_ROOT.match(text):
        if root[1] in _XML_FORMATS:
            return _XML_FORMATS[root[1]]
        raise FormatError(f"XML with the root <{root[1]}> is neither GraphML nor draw.io")
    if other := _OTHER_FORMATS.match(text):
        raise FormatError(f"{other.lastgroup} is not among the formats: {', '.join(FORMATS)}")
    opening = next((name for name, start in _OPENINGS.items() if start.match(text)), None)
    return opening or name_by_suffix(path) or "csv"
