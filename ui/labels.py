"""The labels of features, on screen and on paper."""

from __future__ import annotations

from qgis.core import Qgis, QgsLabeling, QgsPalLayerSettings, QgsTextFormat
from qgis.PyQt.QtGui import QColor, QFont

from ..processing.outputs import Graduated
from ..processing.text import tr
from .colour_scale import ColourScale

INK = "#303030"
_PLACEMENT = Qgis.LabelPlacement if Qgis.QGIS_VERSION_INT >= 32600 else QgsPalLayerSettings.Placement
ALONG_LINES = _PLACEMENT.Line
CENTRED = (
    Qgis.LabelMultiLineAlignment.Center
    if Qgis.QGIS_VERSION_INT >= 32600
    else QgsPalLayerSettings.MultiLineAlign.MultiCenter
)


def new_labels(
    expression: str, size: float, *, bold: bool = False, halo: float = 0.6, over_point: bool = False
) -> QgsPalLayerSettings:
    text = QgsTextFormat()
    font = QFont()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(INK))
    text.buffer().setEnabled(bool(halo))
    text.buffer().setSize(halo)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression = expression, True
    settings.setFormat(text)
    if over_point:
        settings.placement = _PLACEMENT.OverPoint
    return settings


def contour_labels(style: Graduated, size: float, *, bold: bool = False) -> QgsPalLayerSettings:
    """On the lines, in the legend's unit. The halo keeps a minus sign apart from its line."""
    settings = new_labels(_with_minus(f'to_string(round("level" * {style.classes.factor:g}, 4))'), size, bold=bold)
    settings.placement = ALONG_LINES
    settings.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    settings.obstacleSettings().setIsObstacle(False)
    return settings


def every(interval: float, style: Graduated) -> str:
    return tr("every {:g} {}").format(interval * style.classes.factor, style.classes.unit).strip()


def value_text(style: Graduated) -> str:
    """An expression for a feature's value in the legend's unit, without that."""
    classes, plus = style.classes, "+" if ColourScale.of(style).is_signed else ""
    decimals = 3 if classes.unit == "m" else 1 if classes.step * classes.factor > 0.3 else 2
    value = f'round("{style.field}" * {classes.factor:g}, {decimals}) + 0'
    return _with_minus(f"if({value} > 0, '{plus}', '') || format_number({value}, {decimals})")


def _with_minus(expression: str) -> str:
    return f"replace({expression}, '-', '\N{MINUS SIGN}')"
