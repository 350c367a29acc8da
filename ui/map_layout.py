"""A print layout: a map with its title, legend, scale bar, graticule and notes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsHillshadeRenderer,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsRectangle,
    QgsSimpleLegendNode,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFont, QPainter

from ..core.wording import round_step
from ..processing.inputs.rasters import geographic_crs
from ..processing.outputs.presentation import MapPlan

_MAP_CORNER, _AROUND_MAP = (16.0, 28.0), (105.0, 40.0)
_GRATICULE_MINUTES = (0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800)


def style_as_hillshade(dem: QgsRasterLayer) -> None:
    """Faint shading that multiplies with the layers below it."""
    renderer = QgsHillshadeRenderer(dem.dataProvider(), 1, 315, 45)
    renderer.setOpacity(0.4)
    dem.setRenderer(renderer)
    # Level ground becomes nearly white, and so leaves the colours as they are in the legend.
    dem.brightnessFilter().setBrightness(64)
    dem.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)
    if dem.crs().isGeographic():
        renderer.setZFactor(1 / 100_000)
    smooth(dem)


def smooth(raster: QgsRasterLayer) -> None:
    """Draw a raster without its cells showing."""
    raster.setResamplingStage(QgsRasterPipe.ResamplingStage.Provider)
    raster.dataProvider().setZoomedInResamplingMethod(QgsRasterDataProvider.ResamplingMethod.Bilinear)
    raster.dataProvider().setZoomedOutResamplingMethod(QgsRasterDataProvider.ResamplingMethod.Bilinear)


def map_frame(grid: QgsRasterLayer, project: QgsProject) -> tuple[QgsCoordinateReferenceSystem, QgsRectangle]:
    """A CRS that keeps shapes, and the part of it that the grid fills."""
    area, middle = grid.extent(), grid.extent().center()
    if not grid.crs().isGeographic() or max(abs(area.yMinimum()), abs(area.yMaximum())) > 84 or area.width() > 180:
        return grid.crs(), area
    # Mercator keeps a geographic DEM rectangular, and its scale true at the middle.
    crs = QgsCoordinateReferenceSystem.fromProj(
        f"+proj=merc +lat_ts={middle.y():.2f} +lon_0={middle.x():.2f} +datum=WGS84"
    )
    return crs, QgsCoordinateTransform(grid.crs(), crs, project).transformBoundingBox(area)


def compose_map(project: QgsProject, plan: MapPlan) -> QgsPrintLayout:
    """A page with the map on the left, and a column for its legend, scale and notes."""
    smooth(plan.grid)
    if plan.dem:
        style_as_hillshade(plan.dem)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(plan.title)
    width, height = plan.page
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(width, height))
    _add_label(layout, plan.title, _font(17, bold=True), (_MAP_CORNER[0], 8), (width - 27, 9))
    _add_label(layout, plan.subtitle, _font(9.5), (_MAP_CORNER[0], 17), (width - 27, 6))

    crs, extent = map_frame(plan.grid, project)
    frame = QgsLayoutItemMap(layout)
    scale = min((width - _AROUND_MAP[0]) / extent.width(), (height - _AROUND_MAP[1]) / extent.height())
    _place(layout, frame, _MAP_CORNER, (scale * extent.width(), scale * extent.height()))
    frame.setCrs(crs)
    frame.setExtent(extent)
    frame.setKeepLayerSet(True)
    frame.setLayers(plan.layers)
    frame.setFrameEnabled(True)
    frame.setFrameStrokeWidth(QgsLayoutMeasurement(0.25))
    _add_graticule(project, frame)

    left = _MAP_CORNER[0] + frame.rect().width() + 10
    top = _MAP_CORNER[1] + _add_legend(layout, frame, [plan.grid, *plan.overlays], (left, _MAP_CORNER[1])) + 6
    # A map in degrees has no one scale.
    if not crs.isGeographic():
        _add_scale_bar(layout, frame, (left, top))
        top += 15
    _add_label(layout, plan.notes, _font(7), (left, top), (width - left - 8, max(height - top - 6, 10)))
    return layout


def _font(size: float, *, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def _place(
    layout: QgsPrintLayout, item: Any, corner: tuple[float, float], size: tuple[float, float] | None = None
) -> None:
    layout.addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(*corner))
    if size:
        item.attemptResize(QgsLayoutSize(*size))


def _add_label(
    layout: QgsPrintLayout, text: str, font: QFont, corner: tuple[float, float], size: tuple[float, float]
) -> None:
    label = QgsLayoutItemLabel(layout)
    # QGIS would evaluate what stands between [% and %].
    label.setText(text.replace("[%", "[ %"))
    label.setFont(font)
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    _place(layout, label, corner, size)


def _add_graticule(project: QgsProject, frame: QgsLayoutItemMap) -> None:
    wgs84 = geographic_crs()
    area = QgsCoordinateTransform(frame.crs(), wgs84, project).transformBoundingBox(frame.extent())
    minutes = next((step for step in _GRATICULE_MINUTES if step >= max(area.width(), area.height()) * 60 / 6), 3600)
    grid = frame.grid()
    grid.setEnabled(True)
    grid.setCrs(wgs84)
    grid.setIntervalX(minutes / 60)
    grid.setIntervalY(minutes / 60)
    grid.setStyle(QgsLayoutItemMapGrid.GridStyle.FrameAnnotationsOnly)
    grid.setFrameStyle(QgsLayoutItemMapGrid.FrameStyle.ExteriorTicks)
    grid.setFrameWidth(1.2)
    grid.setFramePenSize(0.2)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(QgsLayoutItemMapGrid.AnnotationFormat.DegreeMinute)
    grid.setAnnotationPrecision(0 if minutes >= 1 else 2)
    grid.setAnnotationTextFormat(QgsTextFormat.fromQFont(_font(7.5)))
    side, show = QgsLayoutItemMapGrid.BorderSide, QgsLayoutItemMapGrid.DisplayMode
    grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, side.Left)
    for border, mode in (
        (side.Left, show.LatitudeOnly),
        (side.Bottom, show.LongitudeOnly),
        (side.Right, show.HideAll),
        (side.Top, show.HideAll),
    ):
        grid.setAnnotationDisplay(mode, border)
        grid.setFrameDivisions(mode, border)


def _add_legend(
    layout: QgsPrintLayout, frame: QgsLayoutItemMap, layers: Sequence[QgsMapLayer], corner: tuple[float, float]
) -> float:
    """Returns its height."""
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setBoxSpace(0)
    legend.setSymbolHeight(3.6)
    legend.setStyleFont(QgsLegendStyle.Style.Subgroup, _font(8.5, bold=True))
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, _font(8))
    legend.setStyleMargin(QgsLegendStyle.Style.Symbol, QgsLegendStyle.Side.Top, 1.0)
    model = legend.model()
    model.rootGroup().clear()
    for layer in layers:
        node = model.rootGroup().addLayer(layer)
        entries = model.layerOriginalLegendNodes(node)
        # Positive values on top, and without the line that names a raster's band.
        shown = [index for index, entry in enumerate(entries) if not isinstance(entry, QgsSimpleLegendNode)]
        QgsMapLayerLegendUtils.setLegendNodeOrder(node, shown[::-1])
        model.refreshLayerLegend(node)
    legend.setColumnCount(2)
    _place(layout, legend, corner)
    return float(QgsLegendRenderer(model, legend.legendSettings()).minimumSize().height())


def _add_scale_bar(layout: QgsPrintLayout, frame: QgsLayoutItemMap, corner: tuple[float, float]) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(frame)
    bar.setStyle("Line Ticks Up")
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setUnitLabel("km")
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setUnitsPerSegment(round_step(frame.scale() * 10e-6))
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(QgsTextFormat.fromQFont(_font(7.5)))
    _place(layout, bar, corner)
