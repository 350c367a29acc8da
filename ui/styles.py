"""The styles of output layers, and of the layers to draw in."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsExpression,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererRange,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..core.reference import STANDARD_DENSITY
from ..core.spatial import INDEX_EVERY
from ..processing.outputs import (
    Benchmarks,
    ContourLines,
    Exceedance,
    Graduated,
    Plain,
    Reliability,
    Style,
    mark_colours,
)
from ..processing.text import tr
from .colour_scale import ColourScale, Shade
from .labels import ALONG_LINES, INK, contour_labels, every, new_labels, value_text
from .pages import layer_styles
from .rock_names import rock_labels

_UNBOUNDED = 1e9
_MOST_LABELLED_POINTS = 200
"""More are also drawn smaller."""


def apply_style(layer: QgsMapLayer, style: Style) -> None:
    if not layer.isSpatial():
        return
    if isinstance(style, ContourLines):
        (_style_contours if style.printed_levels is None else layer_styles.style_printed_contours)(layer, style)
    elif isinstance(style, Benchmarks):
        layer_styles.style_benchmarks(layer, style)
    elif isinstance(style, Plain):
        layer_styles.PLAIN_STYLES[style](layer)
    elif isinstance(style, Exceedance):
        _style_exceedance(layer, style)
    elif isinstance(style, Reliability):
        _style_reliability(layer, style)
    elif isinstance(layer, QgsRasterLayer):
        _style_raster(layer, style)
    elif layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        _style_areas(layer, style)
    else:
        _style_features(layer, style)


def _style_raster(layer: QgsRasterLayer, style: Graduated) -> None:
    scale = ColourScale.of(style)
    bounds = scale.classes.bounds
    ramp = QgsColorRampShader(bounds[0], bounds[-1], scale.source_ramp(), QgsColorRampShader.Type.Discrete)
    _shade(layer, ramp, [(shade.upper, shade.colour, shade.label) for shade in scale.shades()])


def _style_reliability(layer: QgsRasterLayer, style: Reliability) -> None:
    # Ever darker, and from green to purple at the threshold.
    colours = ((0.5, "#f0f9e8"), (1, "#bae4bc"), (2, "#c3bde0"), (5, "#a198c9"), (10, "#8073ac"), (20, "#66519b"))
    lowest, highest = style.spread.lowest, style.spread.highest
    classes = []
    for (below, _), (factor, colour) in pairwise(((0, ""), *colours, (math.inf, "#4a1f7c"))):
        lower, upper = below * style.threshold, factor * style.threshold
        label = (
            tr("over {0:g} cm") if factor == math.inf else tr("{0:g} to {1:g} cm") if below else tr("up to {1:g} cm")
        )
        if lowest <= upper and (lower < highest or not below):
            classes.append((upper, QColor(colour), label.format(100 * lower, 100 * upper)))
    _shade(layer, QgsColorRampShader(0, 5 * style.threshold, None, QgsColorRampShader.Type.Discrete), classes)


def _shade(layer: QgsRasterLayer, ramp: QgsColorRampShader, classes: list[tuple[float, QColor, str]]) -> None:
    """Each class has its upper bound. The last takes all above, or QGIS would leave a cell that passes it blank."""
    items = [QgsColorRampShader.ColorRampItem(*entry) for entry in (*classes[:-1], (math.inf, *classes[-1][1:]))]
    ramp.setColorRampItemList(items)
    lowest, highest = ramp.minimumValue(), ramp.maximumValue()
    # A continuous legend could only show the band's metres.
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)
    ramp.setLegendSettings(legend)
    shader = QgsRasterShader(lowest, highest)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1)
    renderer.setClassificationMin(lowest)
    renderer.setClassificationMax(highest)
    renderer.setShader(shader)
    layer.setRenderer(renderer)
    mark_colours(layer)


def _feature_symbol(is_line: bool, colour: QColor, size: float, *, is_crowded: bool) -> QgsSymbol:
    """One that needs a look is a triangle, or a dashed line. A dark edge keeps pale colours visible."""
    if is_line:
        symbol = QgsLineSymbol.createSimple({"width": f"{size + 0.4:.2f}", "color": INK})
        symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(colour, size))
        symbol.symbolLayer(0).setLocked(True)
        which, marked = QgsSymbolLayer.Property.PropertyStrokeStyle, "'solid', 'dash'"
    else:
        across, edge = (1.6 * size, colour.darker(130).name()) if is_crowded else (3.2 * size, INK)
        symbol = QgsMarkerSymbol.createSimple(
            {
                "size": f"{across:.2f}",
                "color": colour.name(),
                "outline_color": edge,
                "outline_width": f"{across / 14:.2f}",
            }
        )
        which, marked = QgsSymbolLayer.Property.PropertyName, "'circle', 'triangle'"
    needs_look = QgsProperty.fromExpression(
        f"if(coalesce(attribute($currentfeature, 'status'), 'ok') = 'ok', {marked})"
    )
    symbol.symbolLayer(symbol.symbolLayerCount() - 1).setDataDefinedProperty(which, needs_look)
    return symbol


def _ranges(scale: ColourScale, symbol_for: Callable[[Shade], QgsSymbol]) -> list[QgsRendererRange]:
    """The outer ones have no end, so that no feature vanishes when its value is edited."""
    ranges = [QgsRendererRange(shade.lower, shade.upper, symbol_for(shade), shade.label) for shade in scale.shades()]
    ranges[0].setLowerValue(-_UNBOUNDED)
    ranges[-1].setUpperValue(_UNBOUNDED)
    return ranges


def _classify(
    layer: QgsVectorLayer, style: Graduated, symbol_for: Callable[[Shade], QgsSymbol], gap: QgsSymbol
) -> None:
    scale, classified = ColourScale.of(style), style.field
    ranges = _ranges(scale, symbol_for)
    if style.has_gaps:
        # A graduated renderer hides NULLs, and a benchmark must not vanish from the map.
        classified = f'coalesce("{style.field}", {3 * _UNBOUNDED:.0f})'
        ranges.append(QgsRendererRange(2 * _UNBOUNDED, 4 * _UNBOUNDED, gap, tr("no result")))
    renderer = QgsGraduatedSymbolRenderer(classified, ranges)
    renderer.setSourceColorRamp(scale.source_ramp())
    layer.setRenderer(renderer)


def _style_areas(layer: QgsVectorLayer, style: Graduated) -> None:
    outline = {"outline_color": INK, "outline_width": "0.15"}
    hatched = QgsFillSymbol.createSimple({**outline, "color": "#909090", "style": "b_diagonal"})
    _classify(
        layer, style, lambda shade: QgsFillSymbol.createSimple({**outline, "color": shade.colour.name()}), hatched
    )
    labels = new_labels(f'round("{style.field}")', 7.5, bold=True)
    labels.thinningSettings().setMinimumFeatureSize(8)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(layer.featureCount() <= _MOST_LABELLED_POINTS)


def _style_features(layer: QgsVectorLayer, style: Graduated) -> None:
    is_lines = layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
    is_crowded = layer.featureCount() > _MOST_LABELLED_POINTS

    def symbol_for(shade: Shade) -> QgsSymbol:
        size = 0.4 + 1.3 * shade.strength if style.sized else 1.0
        return _feature_symbol(is_lines, shade.colour, size, is_crowded=is_crowded)

    if is_lines:
        gap = QgsLineSymbol.createSimple({"color": INK, "width": "0.3", "line_style": "dot"})
    else:
        gap = QgsMarkerSymbol.createSimple(
            {"name": "cross2", "size": "2.4", "outline_color": INK, "outline_width": "0.5"}
        )
    _classify(layer, style, symbol_for, gap)

    labels = new_labels(
        f"{value_text(style)} || {QgsExpression.quotedString(' ' + style.classes.unit)}", 7.5, bold=True
    )
    labels.priority = 10
    if is_lines:
        labels.placement = ALONG_LINES
    labels.dist = 2.2
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(layer.featureCount() <= _MOST_LABELLED_POINTS)


def _style_contours(layer: QgsVectorLayer, style: ContourLines) -> None:
    # Over flat ground the zero line wanders without meaning much, so it is drawn lightly. Specks show on zooming in.
    rules = []
    for condition, label, stroke in (
        ('"level" = 0', tr("zero"), {"color": "120,100,80,170", "width": "0.1"}),
        ('"is_index" = 0', every(style.interval, style.grid), {"color": "30,40,60,150", "width": "0.1"}),
        (
            '"is_index" = 1 AND "level" != 0',
            every(INDEX_EVERY * style.interval, style.grid),
            {"color": "20,25,40,230", "width": "0.28"},
        ),
    ):
        symbol = QgsLineSymbol.createSimple({**stroke, "joinstyle": "round"})
        is_long = QgsProperty.fromExpression('"length" > 0.008 * coalesce(@map_scale, 0) OR "length" IS NULL')
        symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyLayerEnabled, is_long)
        rules.append((condition, label, symbol))
    layer_styles.set_rules(layer, rules)

    labels = contour_labels(style.grid, 6)
    labels.thinningSettings().setMinimumFeatureSize(40)
    labels.repeatDistance = 140
    priority = QgsProperty.fromExpression('if("is_index" = 1, 4, 1)')
    labels.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, priority)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def _style_exceedance(layer: QgsVectorLayer, style: Exceedance) -> None:
    rules = []
    for band, label, colour, hatching in (
        ("n_total", tr("total beyond {}"), "#7b3294", "no"),
        ("n_3d", tr("3D part beyond {}"), "#008837", "b_diagonal"),
    ):
        symbol = QgsFillSymbol.createSimple(
            {"style": hatching, "color": colour, "outline_color": colour, "outline_width": "0.5"}
        )
        rules.append((f"\"band\" = '{band}'", label.format(f"±{1000 * style.threshold:g} mm"), symbol))
    layer_styles.set_rules(layer, rules)


def style_drawing(layer: QgsVectorLayer) -> None:
    """Polygons that are being drawn: see-through, blue if lighter than 2670 kg/m³ and red if denser, and labelled."""
    has_contrast = layer.fields().indexOf("contrast") >= 0
    excess = f'"density" - {STANDARD_DENSITY:g}'
    ranges: list[QgsRendererRange] = []
    for lower, upper in pairwise((-_UNBOUNDED, -500, -250, -75, 75, 250, 500, _UNBOUNDED)):
        colour = ColourScale.ramp().color(len(ranges) / 6)
        colour.setAlpha(150)
        symbol = QgsFillSymbol.createSimple(
            {"outline_color": INK, "outline_style": "dash" if has_contrast else "solid"}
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
    layer.setLabeling(QgsVectorLayerSimpleLabeling(new_labels(f"concat({name} || '\\n', {value})", 8)))
    layer.setLabelsEnabled(True)
