"""XML in and out, without entities, unbounded nesting or any care for namespaces."""

from xml.etree.ElementTree import Element, TreeBuilder, indent, tostring
from xml.parsers import expat

from replanar.formats.common.limits import check_nesting
from replanar.formats.errors import error_at, excerpt

_IS_FINAL = True  # no more text follows; expat takes no keywords


def parse_xml(text: str) -> Element:
    """The root element. Tags lose their namespace prefix; attribute names keep theirs."""
    body = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    builder = TreeBuilder()
    depth = 0

    def start(tag: str, attrib: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        check_nesting(depth, parser.CurrentLineNumber + skipped_lines)
        builder.start(tag.rpartition(":")[2], attrib)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse_entity(name: str, *_: object) -> None:
        cause = f"the XML entity {excerpt(name)} is refused; only the built-in ones are allowed"
        raise error_at(parser.CurrentLineNumber + skipped_lines, cause)

    parser.buffer_text = True
    parser.specified_attributes = True  # a DTD's default would be copied into every element
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(body, _IS_FINAL)
    except expat.ExpatError as error:
        cause = f"invalid XML at column {error.offset + 1}: {expat.ErrorString(error.code)}"
        raise error_at(error.lineno + skipped_lines, cause) from error
    return builder.close()


def render_xml(root: Element) -> str:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
