"""A print layout from a plan: our own page or the user's template, with its items filled by their ids."""

from __future__ import annotations

from typing import cast

from qgis.core import (
    QgsExpression,
    QgsHillshadeRenderer,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QPainter

from ..processing.maps.plan import LOCATOR, MAP, NOTES, MapPlan, from_template
from ..processing.text import tr
from .pages.design import add_panel, new_page
from .pages.legend import fill_legend
from .pages.lettering import fill_label
from .pages.measures import GRATICULE, GRID, add_grids, fit_scale_bar


def style_as_hillshade(dem: QgsRasterLayer) -> None:
    """For the screen: faint shading that multiplies with the layers below it."""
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


def compose_map(project: QgsProject, plan: MapPlan) -> QgsPrintLayout:
    """A sheet's layout is an atlas."""
    layers = plan.layers
    for raster in (layers.tint, layers.relief):
        if raster is not None:
            smooth(raster)
    layout, found = from_template(project, plan.template) if plan.template else new_page(project, plan)
    # A template without a map was refused when it was read.
    frame = cast(QgsLayoutItemMap, found)
    _show(frame, plan, layers.stack, plan.extent)
    frame.setMapFlags(QgsLayoutItemMap.MapItemFlags())
    layout.setReferenceMap(frame)
    if plan.template:
        _adapt_template(layout, frame, plan)
    else:
        # On the index, grid lines would pass for the edges of sheets.
        add_grids(project, frame, plan.grid_step, plan.page.zoom, is_ruled=not plan.is_index)
        add_panel(layout, frame, plan)
    is_atlas = layers.sheets is not None and not plan.is_index
    layout.atlas().setEnabled(is_atlas)
    frame.setAtlasDriven(is_atlas)
    _fill_labels(layout, plan, layers.sheets if is_atlas else None)
    if is_atlas:
        _drive_by_sheets(layout, frame, layers.sheets)
    if isinstance(locator := layout.itemById(LOCATOR), QgsLayoutItemMap):
        _fill_locator(locator, plan)
    # Undo would take the page apart, and Redo not put it together again.
    layout.undoStack().stack().clear()
    return layout


def _fill_labels(layout: QgsPrintLayout, plan: MapPlan, sheets: QgsVectorLayer | None) -> None:
    words = {"title": plan.title, "subtitle": plan.subtitle, "scale": plan.scale, NOTES: plan.notes}
    fields = {"sheet": "name", **{side: side for side in ("north", "east", "south", "west")}}
    for label in (item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)):
        if label.id() in words:
            fill_label(label, words[label.id()])
        elif label.id() in fields and sheets is None:
            fill_label(label, tr("Index") * plan.is_index)
        elif label.id() in fields and sheets is not None:
            names = filter(None, sheets.uniqueValues(sheets.fields().indexOf(fields[label.id()])))
            before = "" if label.id() == "sheet" else tr("Sheet") + " "
            text = f'[% {QgsExpression.quotedString(before)} || "{fields[label.id()]}" %]'
            fill_label(label, text, before + max(names, key=len, default=""))


def _show(frame: QgsLayoutItemMap, plan: MapPlan, layers: list[QgsMapLayer], extent: QgsRectangle) -> None:
    frame.setCrs(plan.crs)
    frame.setFollowVisibilityPreset(False)
    frame.setKeepLayerStyles(False)
    frame.setKeepLayerSet(True)
    frame.setLayers(layers)
    frame.zoomToExtent(extent)


def _adapt_template(layout: QgsPrintLayout, frame: QgsLayoutItemMap, plan: MapPlan) -> None:
    """It keeps its type and its places. Grids that we made, and scale bars, were for another scale."""
    frame.setId(MAP)
    if ours := [grid for grid in frame.grids().asList() if grid.name() in (GRID, GRATICULE)]:
        for grid in ours:
            frame.grids().removeGrid(grid.id())
        add_grids(layout.project(), frame, plan.grid_step, plan.page.zoom)
    for item in layout.items():
        if isinstance(item, QgsLayoutItemLegend):
            fill_legend(item, frame, plan.layers, max(item.rect().width() / item.columnCount(), 30))
        elif isinstance(item, QgsLayoutItemScaleBar):
            item.setVisibility(bool(plan.scale))
            fit_scale_bar(item, frame, max(item.rect().width() - 8, 30))


def _drive_by_sheets(layout: QgsPrintLayout, frame: QgsLayoutItemMap, sheets: QgsVectorLayer) -> None:
    atlas = layout.atlas()
    atlas.setCoverageLayer(sheets)
    atlas.setHideCoverage(False)
    atlas.setFilterFeatures(False)
    atlas.setPageNameExpression('"name"')
    atlas.setSortFeatures(True)
    atlas.setSortAscending(True)
    atlas.setSortExpression('"page"')
    frame.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Fixed)


def _fill_locator(locator: QgsLayoutItemMap, plan: MapPlan) -> None:
    locator.setAtlasDriven(False)
    locator.setVisibility(plan.layers.sheets is not None)
    if plan.layers.sheets is not None:
        _show(locator, plan, [plan.layers.sheets], plan.layers.sheets.extent())
