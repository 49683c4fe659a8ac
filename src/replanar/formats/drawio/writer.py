"""Shares a diagram out among the pages of the file that it came from, or of a new one."""

from xml.etree.ElementTree import Element, SubElement

from replanar import Id
from replanar.formats.common import groups, kept
from replanar.formats.common.drawn import drawn_keys
from replanar.formats.common.limits import MAX_NESTING
from replanar.formats.common.lines import Line
from replanar.formats.common.notices import Notices
from replanar.formats.common.unique import Names
from replanar.formats.common.values import as_text, composed
from replanar.formats.common.xmltree import render_xml
from replanar.formats.diagram import DRAWIO_XML, Attrs, Diagram, Edge
from replanar.formats.drawio.items import Item
from replanar.formats.drawio.page import Page
from replanar.formats.errors import excerpt


def render(diagram: Diagram, notices: Notices) -> str:
    root = _shared_out(diagram, notices).finished(notices, directed=diagram.directed)
    text = render_xml(root, empty_tag_end=" />")
    is_plain = not any(DRAWIO_XML in attrs for attrs in kept.owners(diagram))
    return kept.sealed(text) if is_plain else text


def drawn_lines(diagram: Diagram) -> list[tuple[Edge, Line]]:
    """What draw.io would draw for the edges, if the diagram were written now."""
    file = _shared_out(diagram, Notices())
    file.finished(Notices(), directed=diagram.directed)
    return [drawn for page in file.pages.values() for drawn in page.drawn_lines()]


def _shared_out(diagram: Diagram, notices: Notices) -> "_File":
    shell = kept.shell(DRAWIO_XML, diagram.attrs, "diagram", notices)
    file = _File(shell, diagram.attrs)
    holes = kept.Holes(shell, notices)
    titles = {}
    if file.has_pages:
        file.follow(in_use={str(attrs.get("page")) for attrs in diagram.vertices.values()})
        titles = _titles(diagram, next(iter(file.pages)))
    for vertex, attrs in diagram.vertices.items():
        item = Item.of("vertex", vertex, attrs, holes, notices)
        file.page(titles.get(vertex, "")).shapes[vertex] = item
    for edge in diagram.edges:
        if titles.get(edge.source) == titles.get(edge.target):
            item = Item.of("edge", edge.id, edge.attrs, holes, notices)
            file.page(titles.get(edge.source, "")).connectors.append((edge, item))
        else:
            ends = f"{excerpt(edge.source)} to {excerpt(edge.target)}"
            notices.add("left out edges from one page to another", ends)
    return file


def _titles(diagram: Diagram, first: str) -> dict[Id, str]:
    """The page of each vertex: its outermost container's, else a neighbour's, else the first."""
    parents = groups.parents(diagram, max_depth=MAX_NESTING - 1)
    titles: dict[Id, str] = {}
    for vertex in diagram.vertices:
        for holder in groups.lineage(vertex, parents):
            if isinstance(title := diagram.vertices[holder].get("page"), str) and title:
                titles[vertex] = title
    for edge in diagram.edges:
        for one, other in (edge.source, edge.target), (edge.target, edge.source):
            if one in titles:
                titles.setdefault(groups.lineage(other, parents)[-1], titles[one])
    return {
        v: titles.get(groups.lineage(v, parents)[-1], titles.get(v, first))
        for v in diagram.vertices
    }


class _File:
    def __init__(self, shell: Element | None, attrs: Attrs) -> None:
        self._attrs = attrs
        self._is_own = shell is None
        self._root = Element("mxfile", host="replanar") if shell is None else shell
        self._elements: dict[str, Element] = {}
        self.pages: dict[str, Page] = {}  # by their attribute `page`; a single one has ""
        elements = self._root.findall("diagram")
        self._ids = Names(element.get("id", "") for element in elements)
        for index, element in enumerate(elements):
            if kept.was_read(element):
                self._open(kept.memo(element, "title") or "", element, index)
        self.has_pages = any(kept.memo(element, "read") == "all" for element in elements)
        self._first = next(iter(self.pages), "")
        self._dropped: set[str] = set()
        if self._is_own:
            self.page("").layers.default()
        self._document = self.pages[self._first], self._elements[self._first]

    def page(self, title: str) -> Page:
        if title not in self.pages:
            element = Element("diagram", id=self._ids.new("page"), name=as_text(title or "Page-1"))
            self._root.append(element)
            self._open(title, element, -1)
        return self.pages[title]

    def finished(self, notices: Notices, *, directed: bool) -> Element:
        moved = {
            item.name
            for page in self.pages.values()
            for item in page.shapes.values()
            if item.hole and not item.hole.startswith(f"{page.index}.")
        }
        for page in self.pages.values():
            page.write(moved, notices, directed=directed, has_pages=self.has_pages)
        self._write_document(*self._document)
        for title, page in self.pages.items():
            page.finish()
            element = self._elements[title]
            if title in self._dropped and not page.shapes:
                self._root.remove(element)
            elif len(page.root) and element.find("mxGraphModel/root") is None:
                model = element.find("mxGraphModel")
                (SubElement(element, "mxGraphModel") if model is None else model).append(page.root)
        root = self._root
        if kept.memo(root, "bare") and len(root) == 1 and "name" not in root[0].attrib:
            root = root[0][0]
        kept.drop_memos(root)
        return root

    def _open(self, title: str, element: Element, index: int) -> None:
        root = element.find("mxGraphModel/root")
        self._elements[title] = element
        self.pages[title] = Page(
            Element("root") if root is None else root, index, is_own=self._is_own
        )

    def follow(self, in_use: set[str]) -> None:
        """Orders, adds and drops pages as listed. A title in the place of an unused one renames."""
        listed = self._attrs.get("pages") if drawn_keys(self._attrs, ["pages"]) else None
        titles = [title for title in dict.fromkeys(listed or ()) if title]
        if not titles:
            return
        for old, new in zip(list(self.pages), titles, strict=False):
            if old not in titles and old not in in_use and new not in self.pages:
                self.pages[new], self._elements[new] = self.pages.pop(old), self._elements.pop(old)
                self._elements[new].set("name", as_text(new))
        self._dropped = self.pages.keys() - titles
        self.pages = {title: self.page(title) for title in (*titles, *self.pages)}
        others = [element for element in self._root if element.tag != "diagram"]
        self._root[:] = others + [self._elements[title] for title in self.pages]

    def _write_document(self, page: Page, element: Element) -> None:
        """The name is the page's, and the other attributes are properties of its root cell."""
        attrs = self._attrs
        drawn = drawn_keys(attrs, ["name", "pages"] if self.has_pages else ["name"])
        if not page.layers.roots and kept.plain(attrs).keys() <= drawn:
            root = None
        else:
            root = (
                next((r for r in page.layers.roots[::-1] if r.attrs()), None) or page.layers.root()
            )
        for other in page.layers.roots:
            if other is not root:
                drawn |= {key for key, text in other.attrs().items() if attrs.get(key) == text}
        if root and root.property_("name") is not None:
            drawn.discard("name")
        name = composed(element.get("name", ""))
        is_renamed = attrs.get("name") not in (None, name) and not self.has_pages
        if "name" in drawn and is_renamed:
            element.set("name", name := as_text(attrs["name"]))
        if root:
            item = Item(None, attrs, [root], is_new=False)
            item.is_in_place = not self._is_own
            item.write_attrs(drawn)
            laid_out = {"name": name} if name and root.property_("name") is None else {}
            item.correct(laid_out, drawn, exactly=self._is_own)
