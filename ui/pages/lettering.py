"""Text on a page: printed as typed, and never cut."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsLayoutItemLabel, QgsLayoutPoint, QgsLayoutSize, QgsPrintLayout, QgsTextFormat
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF

from ...processing.maps.plan import Box

_POINT = 25.4 / 72
_MEASURED_PIXELS = 200
_SPARE = 0.96
"""QGIS breaks lines a little sooner than Qt measures."""
_WRAPPED = 0x1000
"""Qt's TextWordWrap, which Qt 6 wants as a number."""


def literal(text: str) -> str:
    """QGIS would evaluate what stands between [% and %], and replace $CURRENT_DATE."""
    return re.sub(r"\[(?=%)|\$(?=CURRENT_DATE)", lambda found: f"[%char({ord(found[0])})%]", text)


def font(size: float, *, bold: bool = False) -> QFont:
    made = QFont()
    made.setPointSizeF(size)
    made.setBold(bold)
    # Any spacing turns ligatures off, with which a search of the PDF would not find "file".
    made.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0.02)
    return made


def text_format(size: float, *, bold: bool = False) -> QgsTextFormat:
    return QgsTextFormat.fromQFont(font(size, bold=bold))


def extent_of(text: str, face: QFont, width: float) -> tuple[float, float]:
    """The width and height (mm) that text takes when its lines are broken to a width."""
    large, millimetres = QFont(face), face.pointSizeF() * _POINT / _MEASURED_PIXELS
    large.setPixelSize(_MEASURED_PIXELS)
    taken = QFontMetricsF(large).boundingRect(QRectF(0, 0, _SPARE * width / millimetres, 1e7), _WRAPPED, text)
    return taken.width() * millimetres, taken.height() * millimetres


def wrapped(text: str, face: QFont, width: float) -> str:
    """With a line break wherever the width needs one, within a word if it must."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for piece in re.findall(r" *[^ ]{1,24}", paragraph):
            if line and extent_of(line + piece, face, 1e4)[0] > _SPARE * width:
                lines.append(line)
                line, piece = "", piece.lstrip()  # noqa: PLW2901
            line += piece
        lines.append(line)
    return "\n".join(lines)


def place(layout: QgsPrintLayout, item: Any, name: str, box: Box) -> Any:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(*box.size))
    item.attemptMove(QgsLayoutPoint(box.left, box.top))
    return item


def add_label(
    layout: QgsPrintLayout, name: str, box: Box, face: QFont, align: Any = Qt.AlignmentFlag.AlignLeft
) -> QgsLayoutItemLabel:
    label = QgsLayoutItemLabel(layout)
    _set_font(label, face)
    label.setMargin(0)
    label.setHAlign(align)
    return place(layout, label, name, box)


def fill_label(label: QgsLayoutItemLabel, text: str, longest: str | None = None) -> None:
    """The type shrinks until the text fits. With ``longest``, the text is an expression whose values are no longer."""
    face = label.textFormat().toQFont() if hasattr(label, "textFormat") else label.font()
    width, height = label.rect().width() - 2 * label.marginX(), label.rect().height() - 2 * label.marginY()
    while face.pointSizeF() > 2:
        taken = extent_of(text if longest is None else longest, face, width)
        if taken[0] <= width and taken[1] <= height:
            break
        face.setPointSizeF(0.96 * face.pointSizeF())
    _set_font(label, face)
    label.setText(literal(text) if longest is None else text)


def _set_font(label: QgsLayoutItemLabel, face: QFont) -> None:
    if not hasattr(label, "textFormat"):
        label.setFont(face)
        return
    text = label.textFormat()
    text.setFont(face)
    text.setSize(face.pointSizeF())
    label.setTextFormat(text)
