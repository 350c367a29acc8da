"""What styles are made of: scales of colours, labels and rules.

Darker is always further from the centre, blue below it and red above.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from qgis.core import (
    Qgis,
    QgsFeatureRequest,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsLabeling,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor, QFont

from ..core.presentation import Classes
from ..processing.outputs import Graduated
from ..processing.text import tr

# After ColorBrewer's RdBu, YlGnBu, YlOrBr and BuPu (Cynthia Brewer, Pennsylvania State University), which colour-blind
# readers can tell apart. They stop short of the darkest colours, on which contours would be lost.
_NEUTRAL = "#f7f7f7"
_CENTRE = "#f6f3e6"
"""Of the class that holds the centre, which must not look like bare paper."""
_BLUES = (_NEUTRAL, "#d1e5f0", "#92c5de", "#4393c3", "#2166ac")
_REDS = (_NEUTRAL, "#fddbc7", "#f4a582", "#d6604d", "#b2182b")
_FAR_BELOW = ("#f6fbc5", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8")
_FAR_ABOVE = ("#fff9d0", "#fee8a0", "#fdcb6e", "#f8a652", "#e67f3c", "#c2552a")
_FROM_ZERO = ("#edf5f9", "#bfd3e6", "#9ebcda", "#8c96c6", "#8c6bb1", "#88419d")
UNBOUNDED = 1e9
"""Stands for infinity in the ranges of a renderer."""
_FEWEST_SHADES = 5
"""An arm of fewer classes does not reach the darkest colour."""


@dataclass(frozen=True)
class Shade:
    """One class. An open end has an infinite bound."""

    lower: float
    upper: float
    colour: QColor
    label: str
    strength: float
    """From 0 at the centre to 1 in the furthest class."""


@dataclass(frozen=True)
class ColourScale:
    """The colours and the labels of a style's classes."""

    classes: Classes
    centre: float
    one_sided: bool

    @classmethod
    def of(cls, style: Graduated) -> ColourScale:
        return cls(style.classes, style.centre, style.one_sided)

    @property
    def is_signed(self) -> bool:
        """Whether positive numbers need their sign."""
        return not self.centre and not self.one_sided and self.classes.bounds[0] < 0

    def number(self, value: float) -> str:
        """A value as text, in the legend's unit."""
        sign = "+" if value and self.is_signed else ""
        return f"{value * self.classes.factor:{sign}.10g}".replace("-", "\N{MINUS SIGN}")

    def shades(self) -> list[Shade]:
        """The classes, from the lowest up."""
        classes, bounds = self.classes, list(self.classes.bounds)
        # In steps from the centre, which both arms share. A class that holds the centre has 0.
        places = [
            0 if lower < self.centre < upper else ((lower + upper) / 2 - self.centre) / classes.step
            for lower, upper in pairwise(bounds)
        ]
        nearest, furthest = min(map(abs, places)), max(map(abs, places))
        bounds[0] = -math.inf if classes.open_below else bounds[0]
        bounds[-1] = math.inf if classes.open_above else bounds[-1]
        shades = []
        colours: tuple[str, ...]
        for (lower, upper), place in zip(pairwise(bounds), places, strict=True):
            if self.one_sided or nearest >= 1:
                colours = _FROM_ZERO if self.one_sided else _FAR_BELOW if place < 0 else _FAR_ABOVE
                strength = (abs(place) - nearest) / max(furthest - nearest, _FEWEST_SHADES - 1)
            else:
                colours = _BLUES if place < 0 else _REDS
                strength = (abs(place) + 0.2) / max(furthest + 0.2, _FEWEST_SHADES) if place else 0.0
            # Most cells lie near the centre, so the first steps are the largest.
            colour = _gradient(colours).color(strength ** (0.75 if colours in (_BLUES, _REDS) else 1))
            shades.append(
                Shade(lower, upper, colour if place else QColor(_CENTRE), self._label(lower, upper), strength)
            )
        return shades

    def _label(self, lower: float, upper: float) -> str:
        label = tr("below {1} {2}") if lower == -math.inf else tr("above {0} {2}") if upper == math.inf else ""
        return (label or tr("{0} to {1} {2}")).format(self.number(lower), self.number(upper), self.classes.unit).strip()

    def source_ramp(self) -> QgsGradientColorRamp:
        """A ramp through the classes' colours, for a user who classifies the layer anew."""
        colours = [shade.colour.name() for shade in self.shades()]
        return _gradient((*colours, *colours) if len(colours) == 1 else tuple(colours))

    @staticmethod
    def ramp() -> QgsGradientColorRamp:
        """A ramp from blue to red, with equal arms."""
        return _gradient((*_BLUES[:0:-1], *_REDS))


def _gradient(colours: tuple[str, ...]) -> QgsGradientColorRamp:
    first, *inner, last = map(QColor, colours)
    stops = [QgsGradientStop(index / (len(inner) + 1), colour) for index, colour in enumerate(inner, 1)]
    return QgsGradientColorRamp(first, last, False, stops)


# Labels and rules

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


def set_labels(layer: QgsVectorLayer, settings: QgsPalLayerSettings, *, shown: bool = True) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(shown)


def contour_labels(style: Graduated, size: float, *, bold: bool = False) -> QgsPalLayerSettings:
    """Labels on the lines, in the legend's unit. The halo keeps a minus sign apart from its line."""
    settings = new_labels(_with_minus(f'to_string(round("level" * {style.classes.factor:g}, 4))'), size, bold=bold)
    settings.placement = ALONG_LINES
    settings.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    settings.obstacleSettings().setIsObstacle(False)
    return settings


def interval_text(interval: float, style: Graduated) -> str:
    return tr("every {:g} {}").format(interval * style.classes.factor, style.classes.unit).strip()


def value_text(style: Graduated) -> str:
    """An expression for a feature's value in the legend's unit, without the name of the unit."""
    classes, plus = style.classes, "+" if ColourScale.of(style).is_signed else ""
    decimals = 3 if classes.unit == "m" else 1 if classes.step * classes.factor > 0.3 else 2
    value = f'round("{style.field}" * {classes.factor:g}, {decimals}) + 0'
    return _with_minus(f"if({value} > 0, '{plus}', '') || format_number({value}, {decimals})")


def _with_minus(expression: str) -> str:
    return f"replace({expression}, '-', '\N{MINUS SIGN}')"


def set_rules(layer: QgsVectorLayer, rules: Iterable[tuple[str, str, QgsSymbol]]) -> None:
    """Each rule is a condition, a label and a symbol. One that no feature meets stays out of the legend."""
    root = QgsRuleBasedRenderer.Rule(None)
    for condition, label, symbol in rules:
        if "@" in condition or list(layer.getFeatures(QgsFeatureRequest().setFilterExpression(condition).setLimit(1))):
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=condition, label=label))
    layer.setRenderer(QgsRuleBasedRenderer(root))
