"""Reads a picture back."""

from xml.etree import ElementTree


def parsed(svg):
    return ElementTree.fromstring(svg)


def of_class(root, name):
    return [element for element in root.iter() if name in element.get("class", "").split()]


def texts(root):
    return [element.text for element in root.iterfind(".//{*}text")]


def points(element):
    return tuple(tuple(map(float, pair.split(","))) for pair in element.get("points").split())
