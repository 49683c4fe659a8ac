"""Turns the rows of a table into edges."""

import ast
import json
import re

from replanar.formats.common.reading import Options, Reading, as_id
from replanar.formats.common.unique import distinct
from replanar.formats.common.values import is_number, parse_json
from replanar.formats.diagram import Attrs
from replanar.formats.errors import error_at, excerpt
from replanar.formats.table import cells
from replanar.formats.table.decimals import decimal_mark
from replanar.formats.table.ends import vertex_pairs
from replanar.formats.table.header import attribute_name
from replanar.formats.table.rows import WHITE_SPACE, Row, split
from replanar.formats.table.sections import Sections, find_sections, recurs

ENDS = ("source", "target")  # a column named source.x holds the attribute x of the source
TEXT_COLUMNS = ("label", "source.label", "target.label")
LIST_OPENING = "# source target\n"  # a comment to others; it spares us all guessing
_RULE = re.compile(r":?-+:?|=+|\[-\]")
_TOTAL = re.compile(r"(?:grand )?totals?:?|sum:?", re.I)


def parse(text: str, reading: Reading) -> None:
    reading.single_page("table")
    if text.startswith(LIST_OPENING) and reading.options in (Options(), Options(all_pages=True)):
        reading.options = Options(delimiter=WHITE_SPACE, header=False)
    rows, delimiter = split(
        text, reading.options.delimiter, lambda share: reading.report(0.15 * share)
    )
    if not rows:
        return
    extras = {
        row.line: _pop_dictionary(row)
        for row in reading.tracked(rows, 0.15, 0.3)
        if delimiter == WHITE_SPACE
    }
    sections = find_sections(rows, delimiter, reading)
    body = _data_rows(sections, reading)
    names = _column_names(sections, reading)
    pairs = vertex_pairs(body, sections.ends, reading)
    values = _values(body, names, delimiter, reading)
    for row, pair, attrs in zip(reading.tracked(body, 0.7, 0.92), pairs, values, strict=True):
        _add_row(row, pair, attrs | extras.get(row.line, {}), reading)


def _pop_dictionary(row: Row) -> Attrs:
    """networkx ends each line with a Python dictionary of the edge's attributes."""
    last = row.cells[-1]
    if len(row.cells) < 3 or not (last.startswith("{") and last.endswith("}")):
        return {}
    try:
        return {**parse_json(json.dumps(ast.literal_eval(row.cells.pop())))}
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError) as error:
        raise error_at(row.line, f"{excerpt(last)} is not a dictionary of plain values") from error


def _data_rows(sections: Sections, reading: Reading) -> list[Row]:
    """Leaves out a rule under the header, repeated headers, and totals under numbered vertices."""
    body, header = sections.body, sections.header
    if header is None:
        return body
    if body and all(_RULE.fullmatch(body[0].cell(end)) for end in sections.ends):
        reading.note(f"line {body[0].line}: left out a rule or a row of units")
        body = body[1:]
    # A flow network may well have an edge from "source" to "target".
    if not recurs(header, body, sections.ends):
        for row in body:
            if row.cells == header.cells:
                reading.note("skipped repeats of the header", f"line {row.line}")
        body = [row for row in body if row.cells != header.cells]
    if len(body) > 1 and _is_totals(body[-1], header):
        ends_missing = not all(body[-1].cell(end) for end in sections.ends)
        if ends_missing or all(row.cells[0].isdecimal() for row in body[:-1]):
            reading.note(f"line {body.pop().line}: left out a row of totals")
    return body


def _is_totals(row: Row, header: Row) -> bool:
    """An edge's id or a vertex's attribute shows that "Total" is the name of a vertex."""
    filled = [heading for index, heading in enumerate(header.cells) if row.cell(index)]
    described = any(name == "id" or name.startswith("source.") for name in filled)
    return len(row.cells) > 1 and not described and _TOTAL.fullmatch(row.cells[0]) is not None


def _column_names(sections: Sections, reading: Reading) -> dict[int, str]:
    """The attribute that each column other than the ends holds."""
    width = max((len(row.cells) for row in sections.body), default=0)
    others = [index for index in range(width) if index not in sections.ends]
    if sections.header is None:
        names = [f"column{index + 1}" for index in others]
        if others and all(not r.cell(others[0])[:1].isalpha() for r in sections.body):
            names[0] = "weight"
        if others and names != ["weight"]:
            reading.note("only two cells of a row are vertices; the others became attributes")
        return dict(zip(others, names, strict=True))
    headings = sections.header.cells
    for row in sections.body:
        if len(row.cells) > len(headings):
            raise error_at(
                row.line,
                f"{len(row.cells)} cells, but the header on line {sections.header.line} has "
                f"{len(headings)}; quote cells that contain the separator, or use --delimiter",
            )
    wanted = [
        attribute_name(cells.unguarded(headings[index], among_values=False)) or f"column{index + 1}"
        for index in others
    ]
    names = [str(name) for name in distinct(wanted)]
    for name in sorted(set(names) - set(wanted)):
        reading.note("renamed repeated columns", excerpt(name))
    return dict(zip(others, names, strict=True))


def _values(
    body: list[Row], names: dict[int, str], delimiter: str, reading: Reading
) -> list[Attrs]:
    """The attributes in each row. An empty cell is an attribute that is not set."""
    raw = [
        {name: row.cell(i) for i, name in names.items() if row.cell(i)}
        for row in reading.tracked(body, 0.5, 0.55)
    ]
    decimal = decimal_mark(
        (
            (name, row.line, cell)
            for row, attrs in zip(reading.tracked(body, 0.55, 0.6), raw, strict=True)
            for name, cell in attrs.items()
            if name not in (*TEXT_COLUMNS, "id")
        ),
        delimiter,
        reading,
    )
    values = [
        {name: _value(name, cell, decimal) for name, cell in a.items()}
        for a in reading.tracked(raw, 0.6, 0.68)
    ]
    for name in sorted(set(names.values()) - {"id"}):
        column = [(row, a[name]) for row, a in zip(body, values, strict=True) if name in a]
        texts = [(row.line, value) for row, value in column if isinstance(value, str)]
        if len(texts) <= sum(is_number(value) for _, value in column):
            for line, value in texts:
                what = f"kept text among the numbers of the column {excerpt(name)}"
                reading.note(what, f"{excerpt(value)} on line {line}")
    return values


def _value(name: str, cell: str, decimal: str) -> object:
    if name in TEXT_COLUMNS:
        return cells.unguarded(cell, among_values=False)
    if name == "polyline" and (numbers := cells.numbers(cell)):
        return numbers
    value = cells.typed(cell, decimal)
    # An id is an int only if that changes nothing about how it is spelled.
    is_id = isinstance(value, str) or (type(value) is int and str(value) == cell)
    return cell if name == "id" and not is_id else value


def _add_row(row: Row, vertices: tuple[str, str], attrs: Attrs, reading: Reading) -> None:
    of_vertices = [_pop_prefixed(attrs, f"{end}.") for end in ENDS]
    if not any(vertices) or (attrs and not all(vertices)):
        shown = excerpt(" ".join(filter(None, row.cells)))
        reading.note("left out rows that lack an end", f"line {row.line} ({shown})")
        return
    for vertex, vertex_attrs in zip(vertices, of_vertices, strict=True):
        if vertex:
            known = reading.diagram.vertices.setdefault(vertex, {})
            if vertex_attrs and any(
                known.get(name, value) != value for name, value in vertex_attrs.items()
            ):
                reading.note("kept the last of a vertex's differing values", f"line {row.line}")
            known |= vertex_attrs
    if all(vertices):
        reading.add_edge(vertices[0], vertices[1], as_id(attrs.pop("id", None)), attrs)
    else:
        reading.note("read rows with one end as lone vertices", f"line {row.line}")


def _pop_prefixed(attrs: Attrs, prefix: str) -> Attrs:
    names = [name for name in attrs if name.startswith(prefix)]
    return {name.removeprefix(prefix): attrs.pop(name) for name in names}
