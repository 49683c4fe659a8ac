"""Colours, text, and the little of a draw.io style that the editor shows."""

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainterPath

from .attributes import Attrs

INK, LINE, FILL = QColor("#1f2937"), QColor("#5f6b7c"), QColor("#e4eefa")
BLUE, GREEN, RED, ORANGE = map(QColor, ["#2f6fb5", "#1d9a57", "#d1345b", "#f59312"])
FONT_SIZE = 12
ALIGN = {"left": Qt.AlignLeft, "right": Qt.AlignRight, "top": Qt.AlignTop, "bottom": Qt.AlignBottom}

Style = dict[str, str]


def style_of(attrs: Attrs) -> Style:
    """From text such as `ellipse;fillColor=#ffcc00`. yEd gives only a `fill`."""
    entries = (entry.partition("=") for entry in str(attrs.get("drawio_style", "")).split(";"))
    return {"fillColor": str(attrs.get("fill"))[:7]} | {key: value for key, _, value in entries}


def fill_of(style: Style, *, is_group: bool) -> QColor:
    if style["fillColor"] == "none" or is_bare(style):
        return QColor(Qt.transparent)
    own = QColor(style["fillColor"])
    fill = own if own.isValid() else QColor(BLUE if is_group else FILL)
    fill.setAlpha(20 if is_group else 255)  # nested groups darken, and hide nothing
    return fill


def is_bare(style: Style) -> bool:
    """Loose text, and draw.io's groups, have no outline."""
    is_hollow = style["fillColor"] == style.get("strokeColor") == "none"
    return is_hollow or not style.keys().isdisjoint(["text", "edgeLabel", "group"])


def outline_of(style: Style, rect: QRectF) -> QPainterPath:
    path, names = QPainterPath(), {*style, style.get("shape")}
    if "ellipse" in names:
        path.addEllipse(rect)
    elif "rhombus" in names:
        path.moveTo(rect.center().x(), rect.top())
        path.lineTo(rect.right(), rect.center().y())
        path.lineTo(rect.center().x(), rect.bottom())
        path.lineTo(rect.left(), rect.center().y())
        path.closeSubpath()
    else:
        path.addRoundedRect(rect, 3, 3)
    return path


def place_of_label(style: Style, rect: QRectF, *, is_group: bool) -> tuple[QRectF, Qt.Alignment]:
    """An icon has its label beneath or beside it, and a group at its top."""
    if style.get("verticalLabelPosition") == "bottom":
        return QRectF(rect.center().x() - 60, rect.bottom(), 120, 60), Qt.AlignHCenter | Qt.AlignTop
    if style.get("labelPosition") == "right":
        return QRectF(rect.right() + 6, rect.top(), 160, rect.height()), Qt.AlignVCenter
    across = ALIGN.get(style.get("align"), Qt.AlignHCenter)
    down = Qt.AlignTop if is_group else ALIGN.get(style.get("verticalAlign"), Qt.AlignVCenter)
    indent = style.get("spacingLeft", "")[:3]
    return rect.adjusted(3 + int(indent if indent.isdecimal() else 0), 3, -3, -1), across | down


@cache
def font(pixels: int) -> QFont:
    sized = QFont()
    sized.setPixelSize(pixels)
    sized.setHintingPreference(QFont.PreferNoHinting)  # so text keeps its width at any zoom
    return sized


def measure(text: str, room: QRectF, flags: int, pixels: int = FONT_SIZE) -> QRectF:
    return QFontMetricsF(font(pixels)).boundingRect(room, flags, text)
