"""The legend of a printed page."""

from __future__ import annotations

from itertools import product

from qgis.core import (
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsSimpleLegendNode,
    QgsVectorLayer,
)

from ...processing.maps.plan import MapLayers
from .lettering import font, literal, wrapped

_HEADING, _ENTRY, _PATCH, ABOVE_HEADING = 7.5, 6.5, (8.0, 3.6), 3.5
"""In points and mm, on A4."""


def fill_legend(legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, layers: MapLayers, width: float) -> None:
    """``width`` (mm) is that of its headings."""
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setLegendFilterByMapEnabled(False)
    legend.setWrapString("\n")
    model, face = legend.model(), legend.styleFont(QgsLegendStyle.Style.Subgroup)
    model.rootGroup().clear()
    for layer in (layers.tint, layers.contours, layers.coast, layers.overlay):
        if layer is None or (isinstance(layer, QgsVectorLayer) and not layer.featureCount()):
            continue
        node = model.rootGroup().addLayer(layer)
        entries = model.layerOriginalLegendNodes(node)
        room = width - legend.symbolWidth() - 2 if len(entries) == 1 else width
        node.setCustomProperty("legend/title-label", literal(wrapped(layer.name(), face, room)))
        # The classes get a column of their own, unless they must run over several.
        is_second = len(model.rootGroup().children()) == 2
        node.setCustomProperty(
            "legend/column-break", is_second and legend.columnCount() > 1 and not legend.splitLayer()
        )
        if layer is layers.tint:
            # High values on top, and without the line that names the band.
            shown = [index for index, entry in enumerate(entries) if not isinstance(entry, QgsSimpleLegendNode)]
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, shown[::-1])
        model.refreshLayerLegend(node)


def fit_legend(
    legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, layers: MapLayers, room: tuple[float, float], zoom: float
) -> tuple[float, float]:
    """In the fewest columns, and the largest type up to the page's, that fit the room. Returns the size taken."""
    legend.setBoxSpace(0)
    legend.setBackgroundEnabled(False)
    for shrinking, splits in product(range(12), (False, True)):
        _set_type(legend, size := zoom * 0.92**shrinking)
        legend.setSplitLayer(splits)
        for columns in range(1 + splits, 6):
            legend.setColumnCount(columns)
            column = (room[0] + legend.columnSpace()) / columns - legend.columnSpace()
            fill_legend(legend, frame, layers, min(column, 60 * size))
            taken = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
            if taken.width() > room[0]:
                break
            if taken.height() <= room[1]:
                return taken.width(), taken.height()
    return room


def _set_type(legend: QgsLayoutItemLegend, zoom: float) -> None:
    style, side = QgsLegendStyle.Style, QgsLegendStyle.Side
    legend.setSymbolWidth(zoom * _PATCH[0])
    legend.setSymbolHeight(zoom * _PATCH[1])
    legend.setRasterStrokeWidth(0.1)
    legend.setLineSpacing(0.8 * zoom)
    legend.setColumnSpace(3 * zoom)
    legend.setStyleFont(style.Subgroup, font(zoom * _HEADING, bold=True))
    legend.setStyleFont(style.SymbolLabel, font(zoom * _ENTRY))
    # The classes touch, and so read as one bar.
    legend.setStyleMargin(style.Symbol, side.Top, 0)
    legend.setStyleMargin(style.Subgroup, side.Top, ABOVE_HEADING * zoom)
    legend.setStyleMargin(style.Subgroup, side.Bottom, 1.5 * zoom)
