"""What is painted: a shape for each vertex and a line for each edge. Neither ever changes."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen, QPolygonF

from replanar import Id

from . import attributes, looks
from .attributes import Attrs, Box, Point

WRAPPED = Qt.TextWordWrap | Qt.TextDontClip
LONGEST_LABEL = 2000  # characters shown


class Label:
    """Plain text, in the largest font that fits. What fits in none overflows."""

    def __init__(self, text: str, room: QRectF, align: Qt.AlignmentFlag, largest: int) -> None:
        self.text, self.room, self.flags = text[:LONGEST_LABEL], room, WRAPPED | align
        for self.pixels in range(largest, 7, -1):
            self.bounds = looks.measure(self.text, room, self.flags, self.pixels)
            if self.bounds.width() <= room.width() and self.bounds.height() <= room.height():
                break

    def paint(self, painter: QPainter, ink: QColor) -> None:
        painter.setPen(ink)
        painter.setFont(looks.font(self.pixels))
        painter.drawText(self.room, self.flags, self.text)


class Shape:
    def __init__(self, id: Id, order: int, attrs: Attrs, box: Box, *, is_group: bool) -> None:
        self.id, self.order, self.box, self.is_group = id, order, box, is_group
        self.text = text = attributes.text(id, attrs)
        self.depth = 0, -box.width * box.height, not is_group, order  # large ones lie beneath
        style = looks.style_of(attrs)
        self.rect = rect = QRectF(*box.corners()[0], box.width, box.height)
        self.path = looks.outline_of(style, rect)
        self.fill = looks.fill_of(style, is_group=is_group)
        self.pen = QPen(Qt.NoPen) if looks.is_bare(style) else QPen(looks.LINE, 1)

        room, align = looks.place_of_label(style, rect, is_group=is_group)
        is_on_dark = self.fill.alpha() == 255 and self.fill.lightness() < 120
        self.ink = QColor(Qt.white) if is_on_dark and rect.contains(room) else looks.INK
        self.label = Label(text, room, align, looks.FONT_SIZE)
        self.bounds = (rect | self.label.bounds if text else rect).adjusted(-2, -2, 2, 2)

    def is_at(self, point: QPointF) -> bool:
        return self.rect.adjusted(-1, -1, 1, 1).contains(point)

    def paint(self, painter: QPainter, *, in_detail: bool) -> None:
        painter.setPen(self.pen)
        painter.setBrush(self.fill)
        painter.drawPath(self.path)
        if in_detail:
            self.label.paint(painter, self.ink)


class Line:
    def __init__(
        self, id: Id, order: int, attrs: Attrs, route: Sequence[Point], source: Shape, target: Shape
    ) -> None:
        self.id, self.order, self.route, self.depth = id, order, tuple(route), (1, order)
        points = _leaving(source, [QPointF(*point) for point in route])
        points = _leaving(target, points[::-1])[::-1]
        self.path = QPainterPath()
        self.path.addPolygon(points)
        self.bounds = self.path.boundingRect().adjusted(-8, -8, 8, 8)

        style = looks.style_of(attrs)
        self.pen = QPen(
            looks.LINE, 1.3, Qt.DashLine if style.get("dashed") == "1" else Qt.SolidLine
        )
        self.heads = []
        if attrs.get("directed") is not False and style.get("endArrow") != "none":
            self.heads.append(_head(points[::-1]))
        if style.get("startArrow", "none") != "none":
            self.heads.append(_head(points))

        self.text, self.label = str(attrs.get("label", "")), None
        if self.text:
            room = QRectF(0, 0, 140, 28)
            room.moveCenter(self.path.pointAtPercent(0.5))
            self.label = Label(self.text, room, Qt.AlignCenter, looks.FONT_SIZE - 2)
            self.bounds |= self.label.bounds.adjusted(-2, -2, 2, 2)

    def is_at(self, point: QPointF) -> bool:
        return (
            QPainterPathStroker(QPen(looks.LINE, 10, c=Qt.FlatCap))
            .createStroke(self.path)
            .contains(point)
        )

    def paint(self, painter: QPainter, *, in_detail: bool) -> None:
        painter.strokePath(self.path, self.pen)
        if in_detail:
            painter.setPen(Qt.NoPen)
            painter.setBrush(self.pen.color())
            for head in self.heads:
                painter.drawPolygon(head)
            if self.label:
                painter.fillRect(self.label.bounds, Qt.white)
                self.label.paint(painter, looks.INK)


Item = Shape | Line


def _leaving(shape: Shape, points: list[QPointF]) -> list[QPointF]:
    """A route starts at the shape's centre, but shows only from its outline on."""
    for index, (inside, outside) in enumerate(pairwise(points)):
        if not shape.path.contains(outside):
            for _ in range(12):
                middle = (inside + outside) / 2
                inside, outside = (
                    (middle, outside) if shape.path.contains(middle) else (inside, middle)
                )
            return [inside, *points[index + 1 :]]
    return points[1:] if len(points) > 2 else points  # it stays inside, as from a group to a member


def _head(points: list[QPointF]) -> QPolygonF:
    """An arrowhead with its tip at the first point."""
    tip = points[0]
    shafts = (QLineF(tip, point) for point in points)
    angle = next((shaft.angle() for shaft in shafts if shaft.length() > 3), 0)
    return QPolygonF([tip, *(tip + QLineF.fromPolar(10, angle + turn).p2() for turn in (-22, 22))])
