"""Gives a node or an edge the graphics that it lacks, in the dialect of the file around it."""

from xml.etree.ElementTree import Element

from replanar.formats.common.boxes import Box
from replanar.formats.common.notices import Notices
from replanar.formats.common.xmltree import PREFIX
from replanar.formats.graphml import yed
from replanar.formats.graphml.elements import add_data
from replanar.formats.graphml.keys import Keys

_POINTERS = {"refid", "iconData", "backgroundImage"}  # into the resources of a file


class Graphics:
    """yEd has one data element for all of them. yEd Live has one each, and plain GraphML none."""

    def __init__(self, root: Element, keys: Keys, *, for_yed: bool, directed: bool) -> None:
        self._root = root
        self._keys = keys
        self._directed = directed
        self.is_live = keys.find("node", "NodeGeometry") is not None and "xmlns:x" in root.attrib
        self.is_classic = not self.is_live and (for_yed or keys.is_yed)

    @property
    def are_drawn(self) -> bool:
        return self.is_live or self.is_classic

    def add_shape(self, node: Element, box: Box, *, is_group: bool) -> None:
        if yed.box_element(node) is not None:
            return
        if self.is_live:
            self._add_live(node, "NodeGeometry", yed.new_live_box(box))
        elif self.is_classic:
            self._add_classic(node, yed.new_shape(box, is_group=is_group))

    def add_line(self, edge: Element, *, is_needed: bool) -> None:
        """A file that draws no edge at all gets no key for that unless it `is_needed`."""
        is_wanted = is_needed or self._keys.find("edge", "edgegraphics") is not None
        if self.is_classic and is_wanted and yed.realizer_of(edge) is None:
            self._add_classic(edge, yed.new_line(directed=self._directed))

    def set_label(self, item: Element, text: str) -> bool:
        """Returns whether the graphics show it, as `set_bends` does."""
        if yed.set_label(item, text):
            return True
        if self.is_live and text:
            self._add_live(item, f"{item.tag.title()}Labels", yed.new_live_list(with_label=True))
        return yed.set_label(item, text)

    def set_bends(self, edge: Element, points: list[complex]) -> bool:
        bend_list = None
        if self.is_live and (key := self._keys.find("edge", "EdgeGeometry")):
            edge[:] = [child for child in edge if (child.tag, child.get("key")) != ("data", key)]
            bend_list = yed.new_live_list(with_label=False)
            if points:
                self._add_live(edge, "EdgeGeometry", bend_list)
        return yed.set_bends(edge, points, bend_list)

    def borrow(self, item: Element, stranger: Element, notices: Notices) -> None:
        """Takes the look of an element from another file, whose keys mean nothing here."""
        looks = [data[0] for data in stranger.findall("data") if len(data)]
        if self.is_classic and len(looks) == 1 and _stands_alone(looks[0]):
            looks[0].tail = None
            self._add_classic(item, looks[0])
        elif looks:
            notices.add("left out graphics that depend on another file", item.get("id"))

    def _add_classic(self, item: Element, realizer: Element) -> None:
        if self._root.attrib.setdefault("xmlns:y", yed.NAMESPACE) != yed.NAMESPACE:
            realizer.set("xmlns:y", yed.NAMESPACE)
        _add(item, self._keys.for_graphics(item.tag), realizer)

    def _add_live(self, item: Element, name: str, content: Element) -> None:
        if key := self._keys.find(item.tag, name):
            _add(item, key, content)


def _add(item: Element, key: str, content: Element) -> None:
    item[:] = [child for child in item if (child.tag, child.get("key")) != ("data", key)]
    data = Element("data", key=key)
    data.append(content)
    add_data(item, data)


def _stands_alone(look: Element) -> bool:
    """Whether it is yEd's own, and needs no picture and no namespace from its file."""
    return look.tag.endswith(("Node", "Edge")) and all(
        element.get(PREFIX) == "y"
        and _POINTERS.isdisjoint(element.attrib)
        and all(":" not in name or name.startswith("xml") for name in element.attrib)
        for element in look.iter()
    )
