"""The styles of output layers, and of the layers to draw in."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

from qgis.core import (
    Qgis,
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsExpression,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLabeling,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor, QFont

from ..core.earth.constants import STANDARD_DENSITY
from ..core.grids import INDEX_EVERY
from ..processing.outputs.presentation import ContourLines, Diverging, Exceedance, Look, Reliability
from ..processing.text import tr
from .colour_scale import ColourScale
from .rock_names import rock_labels

_INK = "#303030"
_UNBOUNDED = 1e9
_MOST_LABELLED_POINTS = 200
_ALONG_LINES = Qgis.LabelPlacement.Line if Qgis.QGIS_VERSION_INT >= 32600 else QgsPalLayerSettings.Placement.Line


def apply_style(layer: QgsMapLayer, look: Look) -> None:
    if not layer.isSpatial():
        return
    if isinstance(look, ContourLines):
        _style_contours(layer, look)
    elif isinstance(look, Exceedance):
        _style_exceedance(layer, look)
    elif isinstance(look, Reliability):
        _style_reliability(layer, look)
    elif isinstance(layer, QgsRasterLayer):
        _style_raster(layer, look)
    elif layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        _style_areas(layer, look)
    else:
        _style_features(layer, look)


def _style_raster(layer: QgsRasterLayer, look: Diverging) -> None:
    scale = ColourScale.of(look)
    first = 0 if look.one_sided else -scale.steps
    lowest, highest = scale.value(first), scale.value(scale.steps)
    ramp = QgsColorRampShader(lowest, highest, scale.ramp())
    ends = {-scale.steps: "≤ ", scale.steps: "≥ "}
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(
                scale.value(position),
                scale.colour(position),
                f"{ends.get(position, '')}{scale.number(position)} {scale.unit}",
            )
            for position in range(first, scale.steps + 1)
        ]
    )
    _shade(layer, ramp, look.band)


def _style_reliability(layer: QgsRasterLayer, look: Reliability) -> None:
    ramp = QgsColorRampShader(0, 5 * look.threshold, None, QgsColorRampShader.Type.Discrete)
    # Blues are good and oranges are not, from ColorBrewer's RdYlBu.
    classes = ((0.5, "#4575b4"), (1, "#91bfdb"), (2, "#fee090"), (5, "#fc8d59"), (math.inf, "#d73027"))
    items = []
    for (below, _), (factor, colour) in pairwise(((0, ""), *classes)):
        label = (
            tr("up to {1:g} cm")
            if not below
            else tr("over {0:g} cm")
            if factor == math.inf
            else tr("{0:g} to {1:g} cm")
        )
        text = label.format(100 * below * look.threshold, 100 * factor * look.threshold)
        items.append(QgsColorRampShader.ColorRampItem(factor * look.threshold, QColor(colour), text))
    ramp.setColorRampItemList(items)
    _shade(layer, ramp)


def _shade(layer: QgsRasterLayer, ramp: QgsColorRampShader, band: int = 1) -> None:
    lowest, highest = ramp.minimumValue(), ramp.maximumValue()
    # A continuous legend could only show the band's metres.
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)
    ramp.setLegendSettings(legend)
    shader = QgsRasterShader(lowest, highest)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band)
    renderer.setClassificationMin(lowest)
    renderer.setClassificationMax(highest)
    renderer.setShader(shader)
    layer.setRenderer(renderer)


def _feature_symbol(is_line: bool, colour: QColor, size: float) -> QgsSymbol:
    """One that needs a look is a triangle, or a dashed line."""
    if is_line:
        symbol = QgsLineSymbol.createSimple({"width": f"{size:.2f}", "color": colour.darker(115).name()})
        which, marked = QgsSymbolLayer.Property.PropertyStrokeStyle, "'solid', 'dash'"
    else:
        symbol = QgsMarkerSymbol.createSimple(
            {"size": f"{3.2 * size:.2f}", "color": colour.name(), "outline_color": _INK, "outline_width": "0.25"}
        )
        which, marked = QgsSymbolLayer.Property.PropertyName, "'circle', 'triangle'"
    symbol.symbolLayer(0).setDataDefinedProperty(which, QgsProperty.fromExpression(f"if(\"status\" = 'ok', {marked})"))
    return symbol


def _ranges(look: Diverging, symbol_at: Callable[[int], QgsSymbol]) -> list[QgsRendererRange]:
    """``symbol_at`` takes a position on the colour scale."""
    scale, ranges = ColourScale.of(look), []
    for lower in range(0 if look.one_sided else -scale.steps, scale.steps):
        symbol = symbol_at(lower + (lower >= 0))
        bounds, label = [scale.value(lower), scale.value(lower + 1)], tr("{0} to {1} {2}")
        if lower == -scale.steps:
            bounds[0], label = -_UNBOUNDED, tr("below {1} {2}")
        elif lower == scale.steps - 1:
            bounds[1], label = _UNBOUNDED, tr("above {0} {2}")
        ranges.append(
            QgsRendererRange(*bounds, symbol, label.format(scale.number(lower), scale.number(lower + 1), scale.unit))
        )
    return ranges


def _style_areas(layer: QgsVectorLayer, look: Diverging) -> None:
    scale = ColourScale.of(look)

    def fill(position: int) -> QgsSymbol:
        colours = {"color": scale.colour(position).name(), "outline_color": _INK}
        return QgsFillSymbol.createSimple({**colours, "outline_width": "0.15"})

    renderer = QgsGraduatedSymbolRenderer(look.field, _ranges(look, fill))
    renderer.setSourceColorRamp(scale.ramp())
    layer.setRenderer(renderer)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(_labels(f'round("{look.field}")', 7.5, bold=True)))
    layer.setLabelsEnabled(layer.featureCount() <= _MOST_LABELLED_POINTS)


def _style_features(layer: QgsVectorLayer, look: Diverging) -> None:
    scale, is_lines = ColourScale.of(look), layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry

    def symbol_at(position: int) -> QgsSymbol:
        size = 0.4 + 1.3 * abs(position) / scale.steps if look.sized else 1.0
        return _feature_symbol(is_lines, scale.colour(position), size)

    ranges, classified = _ranges(look, symbol_at), look.field
    if look.has_gaps:
        # A graduated renderer hides NULLs, and a benchmark must not vanish from the map.
        classified = f'coalesce("{look.field}", {3 * _UNBOUNDED:.0f})'
        cross = QgsMarkerSymbol.createSimple(
            {"name": "cross2", "size": "2.4", "outline_color": _INK, "outline_width": "0.5"}
        )
        ranges.append(QgsRendererRange(2 * _UNBOUNDED, 4 * _UNBOUNDED, cross, tr("no result")))
    renderer = QgsGraduatedSymbolRenderer(classified, ranges)
    renderer.setSourceColorRamp(scale.ramp())
    layer.setRenderer(renderer)

    decimals, plus = 3 if scale.unit == "m" else 1, "" if look.one_sided or look.centre else "+"
    value = f'round("{look.field}" * {scale.factor:g}, {decimals}) + 0'
    text = _with_minus(f"if({value} > 0, '{plus}', '') || format_number({value}, {decimals})")
    labels = _labels(f"{text} || ' {scale.unit}'", 7.5, bold=True)
    labels.priority = 10
    if is_lines:
        labels.placement = _ALONG_LINES
    labels.dist = 2.2
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(layer.featureCount() <= _MOST_LABELLED_POINTS)


def _style_contours(layer: QgsVectorLayer, look: ContourLines) -> None:
    scale = ColourScale.of(look.of)

    def every(interval: float) -> str:
        return tr("every {:g} {}").format(interval * scale.factor, scale.unit)

    # Over flat ground the zero line wanders without meaning much, so it is drawn lightly. Specks show on zooming in.
    root = QgsRuleBasedRenderer.Rule(None)
    for condition, label, stroke in (
        ('"level" = 0', tr("zero"), {"color": "120,100,80,170", "width": "0.1"}),
        ('"is_index" = 0', every(look.interval), {"color": "30,40,60,150", "width": "0.1"}),
        (
            '"is_index" = 1 AND "level" != 0',
            every(INDEX_EVERY * look.interval),
            {"color": "20,25,40,230", "width": "0.28"},
        ),
    ):
        symbol = QgsLineSymbol.createSimple({**stroke, "joinstyle": "round"})
        is_long = QgsProperty.fromExpression('"length" > 0.008 * coalesce(@map_scale, 0) OR "length" IS NULL')
        symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyLayerEnabled, is_long)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=condition, label=label))
    layer.setRenderer(QgsRuleBasedRenderer(root))

    labels = _labels(_with_minus(f'to_string(round("level" * {scale.factor:g}, 4))'), 6)
    labels.placement = _ALONG_LINES
    labels.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    labels.thinningSettings().setMinimumFeatureSize(40)
    labels.repeatDistance = 140
    priority = QgsProperty.fromExpression('if("is_index" = 1, 4, 1)')
    labels.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, priority)
    labels.obstacleSettings().setIsObstacle(False)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def _style_exceedance(layer: QgsVectorLayer, look: Exceedance) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for band, label, colour, hatching in (
        ("n_total", tr("total beyond {}"), "#7b3294", "no"),
        ("n_3d", tr("3D part beyond {}"), "#008837", "b_diagonal"),
    ):
        symbol = QgsFillSymbol.createSimple(
            {"style": hatching, "color": colour, "outline_color": colour, "outline_width": "0.5"}
        )
        root.appendChild(
            QgsRuleBasedRenderer.Rule(
                symbol, filterExp=f"\"band\" = '{band}'", label=label.format(f"±{1000 * look.threshold:g} mm")
            )
        )
    layer.setRenderer(QgsRuleBasedRenderer(root))


def style_drawing(layer: QgsVectorLayer) -> None:
    """Polygons that are being drawn: see-through, blue if lighter than 2670 kg/m³ and red if denser, and labelled."""
    has_contrast = layer.fields().indexOf("contrast") >= 0
    excess = f'"density" - {STANDARD_DENSITY:g}'
    ranges: list[QgsRendererRange] = []
    for lower, upper in pairwise((-_UNBOUNDED, -500, -250, -75, 75, 250, 500, _UNBOUNDED)):
        colour = ColourScale.ramp().color(len(ranges) / 6)
        colour.setAlpha(150)
        symbol = QgsFillSymbol.createSimple(
            {"outline_color": _INK, "outline_style": "dash" if has_contrast else "solid"}
        )
        symbol.setColor(colour)
        low, high = (f"{end:+g}" if has_contrast else f"{STANDARD_DENSITY + end:g}" for end in (lower, upper))
        label = (
            tr("below {1}") if lower == -_UNBOUNDED else tr("above {0}") if upper == _UNBOUNDED else tr("{0} to {1}")
        )
        ranges.append(
            QgsRendererRange(lower, upper, symbol, label.format(low, high).replace("-", "\N{MINUS SIGN}") + " kg/m³")
        )
    # A polygon that has no value yet must still show.
    layer.setRenderer(
        QgsGraduatedSymbolRenderer(
            f'coalesce({excess}, "contrast", 0)' if has_contrast else f"coalesce({excess}, 0)", ranges
        )
    )
    value = (
        """coalesce(to_string("density"), if("contrast" > 0, '+', '') || "contrast")""" if has_contrast else '"density"'
    )
    table = ", ".join(QgsExpression.quotedString(text) for pair in rock_labels().items() for text in pair)
    name = f'coalesce("name", map_get(map({table}), "rock"), "rock")'
    layer.setLabeling(QgsVectorLayerSimpleLabeling(_labels(f"concat({name} || '\\n', {value})", 8)))
    layer.setLabelsEnabled(True)


def _with_minus(expression: str) -> str:
    return f"replace({expression}, '-', '\N{MINUS SIGN}')"


def _labels(expression: str, size: float, *, bold: bool = False) -> QgsPalLayerSettings:
    text = QgsTextFormat()
    font = QFont()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(_INK))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.6)
    text.buffer().setOpacity(0.85)
    labels = QgsPalLayerSettings()
    labels.fieldName, labels.isExpression = expression, True
    labels.setFormat(text)
    return labels
