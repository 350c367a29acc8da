"""The styles of the layers that only printed maps have."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from qgis.core import (
    QgsColorRampShader,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsHashedLineSymbolLayer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...core.spatial import INDEX_EVERY
from ...processing.maps.plan import LOCATOR, MAP
from ...processing.outputs import Benchmarks, ContourLines, Plain
from ...processing.text import tr
from ..labels import CENTRED, INK, contour_labels, every, new_labels, value_text

_LEVEL_GROUND = 75
"""Its shadow, out of 255."""
_LIGHTS, _LIGHTEST, _SHADES, _DARKEST = 8, 0.3, 20, 0.36
_MOST_LABELLED_LEVELS = 15
"""With more, only the index lines are labelled."""
_NAME_FIELDS = ("name", "station", "point", "id")
_ZERO = "#8c7864"
_LINE = {"color": "#383848", "joinstyle": "round", "capstyle": "flat"}
"""Opaque, or Qt would write each line into a PDF as an area, and ten times as long."""


def style_shadows(layer: QgsRasterLayer) -> None:
    """See-through black and white, which leave level ground as the legend has it.

    A blend mode would turn the whole PDF into a picture, and more shades would make it larger.
    """
    items = []
    for step in range(-_LIGHTS, _SHADES + 1):
        count, end, grey, most = (_LIGHTS, 0, 255, _LIGHTEST) if step < 0 else (_SHADES, 255, 0, _DARKEST)
        upper = _LEVEL_GROUND + (step + 0.5) / count * abs(end - _LEVEL_GROUND)
        colour = QColor(grey, grey, grey, round(255 * most * abs(step) / count))
        items.append(QgsColorRampShader.ColorRampItem(upper, colour, ""))
    ramp = QgsColorRampShader(0, 255, None, QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(items)
    shader = QgsRasterShader(0, 255)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1)
    renderer.setClassificationMin(0)
    renderer.setClassificationMax(255)
    renderer.setShader(shader)
    layer.setRenderer(renderer)


def set_rules(layer: QgsVectorLayer, rules: Iterable[tuple[str, str, QgsSymbol]]) -> None:
    """Each has a condition, a label and a symbol. One that no feature meets stays out of the legend."""
    root = QgsRuleBasedRenderer.Rule(None)
    for condition, label, symbol in rules:
        if "@" in condition or list(layer.getFeatures(QgsFeatureRequest().setFilterExpression(condition).setLimit(1))):
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=condition, label=label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def style_printed_contours(layer: QgsVectorLayer, style: ContourLines) -> None:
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
            ('"is_index" = 1 AND "level" != 0', every(INDEX_EVERY * style.interval, style.grid), index),
            ('"is_index" = 0 AND "is_low" = 0', every(style.interval, style.grid), plain),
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


def style_coast(layer: QgsVectorLayer) -> None:
    layer.setRenderer(
        QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({**_LINE, "color": "#0077b6", "width": "0.25"}))
    )


def _marker(shape: str, size: float) -> QgsSymbol:
    outline = {"outline_color": "black", "outline_width": "0.3"}
    return QgsMarkerSymbol.createSimple({"name": shape, "size": str(size), "color": "white", **outline})


def style_benchmarks(layer: QgsVectorLayer, style: Benchmarks) -> None:
    """White, since a colour would be lost in the tint."""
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
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def style_plain(layer: QgsVectorLayer) -> None:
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
        layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
        layer.setLabelsEnabled(True)


def style_sheets(layer: QgsVectorLayer) -> None:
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


PLAIN_STYLES: dict[Plain, Callable[[QgsMapLayer], None]] = {
    Plain.SHADOWS: style_shadows,
    Plain.COAST: style_coast,
    Plain.FEATURES: style_plain,
    Plain.SHEETS: style_sheets,
}
