"""From the styles that outputs describe to QGIS's renderers and labels, on the screen and on paper."""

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
    QgsHashedLineSymbolLayer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererRange,
    QgsRuleBasedLabeling,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..core.spatial import INDEX_EVERY
from ..processing.maps.plan import LOCATOR, MAP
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
from .symbology import (
    ALONG_LINES,
    CENTRED,
    INK,
    UNBOUNDED,
    ColourScale,
    Shade,
    contour_labels,
    interval_text,
    new_labels,
    set_labels,
    set_rules,
    value_text,
)

_MOST_LABELLED_POINTS = 200
"""More points than this get no labels, and smaller symbols."""


def apply_style(layer: QgsMapLayer, style: Style) -> None:
    if not layer.isSpatial():
        return
    if isinstance(style, ContourLines):
        (_style_contours if style.printed_levels is None else _style_printed_contours)(layer, style)
    elif isinstance(style, Benchmarks):
        _style_benchmarks(layer, style)
    elif isinstance(style, Plain):
        _PLAIN_STYLES[style](layer)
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
    # A continuous legend could only show the band's metres.
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)
    ramp.setLegendSettings(legend)
    _set_classes(layer, ramp, items)
    mark_colours(layer)


def _set_classes(
    layer: QgsRasterLayer, ramp: QgsColorRampShader, items: list[QgsColorRampShader.ColorRampItem]
) -> None:
    ramp.setColorRampItemList(items)
    lowest, highest = ramp.minimumValue(), ramp.maximumValue()
    shader = QgsRasterShader(lowest, highest)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1)
    renderer.setClassificationMin(lowest)
    renderer.setClassificationMax(highest)
    renderer.setShader(shader)
    layer.setRenderer(renderer)


def _feature_symbol(is_line: bool, colour: QColor, size: float, *, is_crowded: bool) -> QgsSymbol:
    """A feature whose status is not "ok" is a triangle, or a dashed line. A dark edge keeps pale colours visible."""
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
    """The outer ranges have no end, so that no feature vanishes when its value is edited."""
    ranges = [QgsRendererRange(shade.lower, shade.upper, symbol_for(shade), shade.label) for shade in scale.shades()]
    ranges[0].setLowerValue(-UNBOUNDED)
    ranges[-1].setUpperValue(UNBOUNDED)
    return ranges


def _classify(
    layer: QgsVectorLayer, style: Graduated, symbol_for: Callable[[Shade], QgsSymbol], gap: QgsSymbol
) -> None:
    scale, classified = ColourScale.of(style), style.field
    ranges = _ranges(scale, symbol_for)
    if style.has_gaps:
        # A graduated renderer hides NULLs, and a benchmark must not vanish from the map.
        classified = f'coalesce("{style.field}", {3 * UNBOUNDED:.0f})'
        ranges.append(QgsRendererRange(2 * UNBOUNDED, 4 * UNBOUNDED, gap, tr("no result")))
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
    set_labels(layer, labels, shown=layer.featureCount() <= _MOST_LABELLED_POINTS)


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
    set_labels(layer, labels, shown=layer.featureCount() <= _MOST_LABELLED_POINTS)


def _style_contours(layer: QgsVectorLayer, style: ContourLines) -> None:
    # Over flat ground the zero line wanders without meaning much, so it is drawn lightly. Specks show on zooming in.
    rules = []
    for condition, label, stroke in (
        ('"level" = 0', tr("zero"), {"color": "120,100,80,170", "width": "0.1"}),
        ('"is_index" = 0', interval_text(style.interval, style.grid), {"color": "30,40,60,150", "width": "0.1"}),
        (
            '"is_index" = 1 AND "level" != 0',
            interval_text(INDEX_EVERY * style.interval, style.grid),
            {"color": "20,25,40,230", "width": "0.28"},
        ),
    ):
        symbol = QgsLineSymbol.createSimple({**stroke, "joinstyle": "round"})
        is_long = QgsProperty.fromExpression('"length" > 0.008 * coalesce(@map_scale, 0) OR "length" IS NULL')
        symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyLayerEnabled, is_long)
        rules.append((condition, label, symbol))
    set_rules(layer, rules)

    labels = contour_labels(style.grid, 6)
    labels.thinningSettings().setMinimumFeatureSize(40)
    labels.repeatDistance = 140
    priority = QgsProperty.fromExpression('if("is_index" = 1, 4, 1)')
    labels.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, priority)
    set_labels(layer, labels)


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
    set_rules(layer, rules)


# The layers of a printed map

_LEVEL_GROUND = 75
"""The shadow of level ground, out of 255."""
_LIGHTS = 8
_SHADES = 20
_LIGHTEST = 0.3
_DARKEST = 0.36
"""The opacity of the last of the shades, as ``_LIGHTEST`` is that of the lights."""
_MOST_LABELLED_LEVELS = 15
"""With more, only the index lines are labelled."""
_NAME_FIELDS = ("name", "station", "point", "id")
_ZERO = "#8c7864"
_LINE = {"color": "#383848", "joinstyle": "round", "capstyle": "flat"}
"""Opaque, or Qt would write each line into a PDF as an area, and ten times as long."""


def _style_shadows(layer: QgsRasterLayer) -> None:
    """See-through black and white, which leave level ground as the legend has it.

    A blend mode would turn the whole PDF into a picture, and more shades would make it larger.
    """
    items = []
    for step in range(-_LIGHTS, _SHADES + 1):
        count, end, grey, most = (_LIGHTS, 0, 255, _LIGHTEST) if step < 0 else (_SHADES, 255, 0, _DARKEST)
        upper = _LEVEL_GROUND + (step + 0.5) / count * abs(end - _LEVEL_GROUND)
        colour = QColor(grey, grey, grey, round(255 * most * abs(step) / count))
        items.append(QgsColorRampShader.ColorRampItem(upper, colour, ""))
    _set_classes(layer, QgsColorRampShader(0, 255, None, QgsColorRampShader.Type.Discrete), items)


def _style_printed_contours(layer: QgsVectorLayer, style: ContourLines) -> None:
    ticks = QgsHashedLineSymbolLayer()
    ticks.setSubSymbol(QgsLineSymbol.createSimple({**_LINE, "width": "0.12"}))
    ticks.setInterval(2.0)
    ticks.setHashLength(0.6)
    # To the right, where the values are lower.
    ticks.setOffset(0.3)
    low = QgsLineSymbol.createSimple({**_LINE, "width": "0.12"})
    low.appendSymbolLayer(ticks)
    # Over flat ground the zero line wanders without meaning much, so it is drawn lightly.
    zero = QgsLineSymbol.createSimple({**_LINE, "color": _ZERO, "width": "0.12"})
    ink = QgsProperty.fromExpression(f"if(\"level\" = 0, '{_ZERO}', '{_LINE['color']}')")
    for stroke in (low.symbolLayer(0), ticks.subSymbol().symbolLayer(0)):
        stroke.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyStrokeColor, ink)
    index, plain = (QgsLineSymbol.createSimple({**_LINE, "width": width}) for width in ("0.3", "0.12"))
    set_rules(
        layer,
        [
            ('"is_index" = 1 AND "level" != 0', interval_text(INDEX_EVERY * style.interval, style.grid), index),
            ('"is_index" = 0 AND "is_low" = 0', interval_text(style.interval, style.grid), plain),
            ('"level" = 0 AND "is_low" = 0', tr("zero"), zero),
            ('"is_low" = 1', tr("closed low"), low),
        ],
    )
    root = QgsRuleBasedLabeling.Rule(None)
    is_bold = '"is_index" = 1 AND "level" != 0'
    others = f"NOT ({is_bold})" if (style.printed_levels or 0) <= _MOST_LABELLED_LEVELS else '"level" = 0'
    for condition, size, priority, shortest, repeat in ((is_bold, 6.2, 4, 20, 110), (others, 5.8, 1, 40, 160)):
        settings = contour_labels(style.grid, size, bold=condition == is_bold)
        settings.priority, settings.repeatDistance = priority, repeat
        settings.thinningSettings().setMinimumFeatureSize(shortest)
        root.appendChild(QgsRuleBasedLabeling.Rule(settings, filterExp=condition))
    layer.setLabeling(QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)


def _style_coast(layer: QgsVectorLayer) -> None:
    layer.setRenderer(
        QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({**_LINE, "color": "#0077b6", "width": "0.25"}))
    )


def _marker(shape: str, size: float) -> QgsSymbol:
    outline = {"outline_color": "black", "outline_width": "0.3"}
    return QgsMarkerSymbol.createSimple({"name": shape, "size": str(size), "color": "white", **outline})


def _style_benchmarks(layer: QgsVectorLayer, style: Benchmarks) -> None:
    """They are white, since a colour would be lost in the tint."""
    fields, value = layer.fields(), QgsExpression.quotedColumnRef(style.grid.field)
    is_ok = "coalesce(\"status\", 'ok') = 'ok'" if fields.indexOf("status") >= 0 else "TRUE"
    with_value = (
        tr("with its value in {}").format(style.grid.classes.unit) if style.grid.classes.unit else tr("with its value")
    )
    set_rules(
        layer,
        [
            (f"{value} IS NOT NULL AND {is_ok}", with_value, _marker("circle", 1.9)),
            (f"{value} IS NOT NULL AND NOT ({is_ok})", tr("flagged"), _marker("triangle", 2.4)),
            (f"{value} IS NULL", tr("no result"), _marker("cross2", 1.9)),
        ],
    )
    names = [fields.at(index).name() for name in _NAME_FIELDS if (index := fields.lookupField(name)) >= 0]
    name = f"{QgsExpression.quotedColumnRef(names[0])} || '\\n'" if names else "''"
    settings = new_labels(f"trim(concat({name}, {value_text(style.grid)}))", 6.5, bold=True)
    settings.priority, settings.dist = 10, 1.3
    set_labels(layer, settings)


def _style_plain(layer: QgsVectorLayer) -> None:
    """For a file without a style, which QGIS would colour at random and fill."""
    symbols = {
        QgsWkbTypes.GeometryType.PointGeometry: _marker("circle", 1.9),
        QgsWkbTypes.GeometryType.LineGeometry: QgsLineSymbol.createSimple({"color": "black", "width": "0.4"}),
    }
    outline = QgsFillSymbol.createSimple({"style": "no", "outline_color": "black", "outline_width": "0.4"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.get(layer.geometryType(), outline)))
    if layer.geometryType() in symbols:
        # No labels of its own, but it keeps those of the contours off.
        settings = new_labels("''", 6)
        settings.drawLabels = False
        set_labels(layer, settings)


def _style_sheets(layer: QgsVectorLayer) -> None:
    """A sheet shows only its own outline. The locator marks that among the rest, and the index names them all."""

    def area(fill: str, width: float) -> QgsSymbol:
        return QgsFillSymbol.createSimple({"color": fill, "outline_color": INK, "outline_width": str(width)})

    place, is_own = "coalesce(@map_id, '')", "$id = @atlas_featureid"
    on_index = f"{place} NOT IN ('{MAP}', '{LOCATOR}')"
    set_rules(
        layer,
        [
            (on_index, tr("On the index"), area("0,0,0,0", 0.4)),
            (f"{place} = '{MAP}' AND {is_own}", tr("On its own page"), area("0,0,0,0", 0.5)),
            (f"{place} = '{LOCATOR}'", tr("On the locator"), area("0,0,0,0", 0.12)),
            (f"{place} = '{LOCATOR}' AND {is_own}", tr("On its own locator"), area("#c4c4c4", 0.35)),
        ],
    )
    root = QgsRuleBasedLabeling.Rule(None)
    with_page = " || ".join(['"name"', QgsExpression.quotedString("\n" + tr("page") + " "), '"page"'])
    for condition, text, most, halo in ((on_index, with_page, 10, 0.6), (f"{place} = '{LOCATOR}'", '"name"', 7, 0)):
        settings = new_labels(text, most, bold=bool(halo), halo=halo, over_point=True)
        # As large as the sheet's width on paper allows.
        size = f'min({most}, 3600 * bounds_width($geometry) / @map_scale / max(length("name"), {7 if halo else 3}))'
        settings.dataDefinedProperties().setProperty(
            QgsPalLayerSettings.Property.Size, QgsProperty.fromExpression(size)
        )
        settings.multilineAlign = CENTRED
        root.appendChild(QgsRuleBasedLabeling.Rule(settings, filterExp=condition))
    layer.setLabeling(QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)


_PLAIN_STYLES: dict[Plain, Callable[[QgsMapLayer], None]] = {
    Plain.SHADOWS: _style_shadows,
    Plain.COAST: _style_coast,
    Plain.FEATURES: _style_plain,
    Plain.SHEETS: _style_sheets,
}
