"""A print layout from a plan: our own page or the user's template, with its items filled by their ids."""

from __future__ import annotations

from typing import cast

from qgis.core import (
    QgsExpression,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutSize,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt

from ..processing.maps.plan import INDEX, LOCATOR, MAP, NOTES, Box, MapPlan, Page, from_template
from ..processing.text import tr
from .layout_items import (
    ABOVE_HEADING,
    GRATICULE,
    GRID,
    add_grids,
    add_label,
    fill_label,
    fill_legend,
    fit_legend,
    fit_scale_bar,
    font,
    place,
    style_scale_bar,
)


def smooth(raster: QgsRasterLayer) -> None:
    """Draw a raster without its cells showing."""
    raster.setResamplingStage(QgsRasterPipe.ResamplingStage.Provider)
    raster.dataProvider().setZoomedInResamplingMethod(QgsRasterDataProvider.ResamplingMethod.Bilinear)
    raster.dataProvider().setZoomedOutResamplingMethod(QgsRasterDataProvider.ResamplingMethod.Bilinear)


def compose_map(project: QgsProject, plan: MapPlan) -> QgsPrintLayout:
    """The layout of a plan. That of a series' sheets is an atlas."""
    layers = plan.layers
    for raster in (layers.tint, layers.relief):
        if raster is not None:
            smooth(raster)
    layout, found = from_template(project, plan.template) if plan.template else _new_page(project, plan)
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
        _add_panel(layout, frame, plan)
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
    """A template keeps its type and its places. Its scale bars, and any grids of ours, were for another scale."""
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


# The page that a map has unless the user gives a template. Its sizes are in mm, on A4.

_BAR_HEIGHT = 7.0
_GAP = 4.0
_NEIGHBOUR = 3.0


def _new_page(project: QgsProject, plan: MapPlan) -> tuple[QgsPrintLayout, QgsLayoutItemMap]:
    """An empty page with its heading and its map frame."""
    page, layout = plan.page, QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*page.size))
    frame = _add_frame(layout, INDEX if plan.is_index else MAP, page.frame, 0.3)
    # The sheet's name and the scale stand at the right, where one looks for them in a stack of sheets.
    corner, right = page.zoom * (54 if page.has_column else 42), Qt.AlignmentFlag.AlignRight
    is_named = page.is_sheet or plan.is_index
    for box, own, other, size in ((page.title, "title", "sheet", 15), (page.subtitle, "subtitle", "scale", 9)):
        is_shared = other == "scale" or is_named
        face, width = font(size * page.zoom, bold=own == "title"), box.width - is_shared * (corner + _GAP)
        add_label(layout, own, box._replace(width=width), face)
        if is_shared:
            add_label(
                layout,
                other,
                box._replace(left=box.right - corner, width=corner),
                font(size * page.zoom, bold=True),
                right,
            )
    if page.is_sheet:
        _add_neighbours(layout, page)
    return layout, frame


def _add_frame(layout: QgsPrintLayout, name: str, box: Box, stroke: float) -> QgsLayoutItemMap:
    frame = place(layout, QgsLayoutItemMap(layout), name, box)
    frame.setFrameEnabled(True)
    frame.setFrameStrokeWidth(QgsLayoutMeasurement(stroke))
    return frame


def _add_neighbours(layout: QgsPrintLayout, page: Page) -> None:
    """Labels for the names of the adjoining sheets, in the middle of each side, beyond the coordinates."""
    frame, height = page.frame, page.zoom * _NEIGHBOUR
    x, y, out = frame.left + frame.width / 2, frame.top + frame.height / 2, page.collar - height / 2
    length = min(frame.size) / 2
    for side, across, down, turn in (
        ("north", x, frame.top - out, 0),
        ("south", x, frame.bottom + out, 0),
        ("west", frame.left - out, y, -90),
        ("east", frame.right + out, y, -90),
    ):
        box = Box(across - length / 2, down - height / 2, length, height)
        label = add_label(layout, side, box, font(6.5 * page.zoom), Qt.AlignmentFlag.AlignHCenter)
        label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
        label.setItemRotation(turn)


def _add_panel(layout: QgsPrintLayout, frame: QgsLayoutItemMap, plan: MapPlan) -> None:
    """The legend, the locator, the scale bar and the notes: down a column, or along a strip."""
    page, panel, gap = plan.page, plan.page.panel, plan.page.zoom * _GAP
    # QGIS leaves room above the legend's first heading too.
    above = page.zoom * ABOVE_HEADING
    legend = place(layout, QgsLayoutItemLegend(layout), "legend", Box(panel.left, panel.top - above, 1, 1))
    if page.has_column:
        room = (panel.width, (0.42 if page.is_sheet else 0.56) * panel.height)
    else:
        room = (0.45 * panel.width, panel.height + above)
    width, height = fit_legend(legend, frame, plan.layers, room, page.zoom)
    legend.attemptResize(QgsLayoutSize(width, height))
    if page.has_column:
        rest = Box(panel.left, panel.top + height + gap / 2, panel.width, panel.height - height - gap / 2)
    else:
        rest = Box(panel.left + width + 1.5 * gap, panel.top, panel.width - width - 1.5 * gap, panel.height)
    if page.is_sheet and plan.layers.sheets is not None:
        rest = _add_locator(layout, plan, plan.layers.sheets.extent(), rest)
    if plan.scale:
        bar = place(layout, QgsLayoutItemScaleBar(layout), "scalebar", rest._replace(height=page.zoom * _BAR_HEIGHT))
        style_scale_bar(bar, page.zoom)
        fit_scale_bar(bar, frame, min(rest.width - 3 * gap, 60 * page.zoom))
        rest = rest._replace(top=rest.top + page.zoom * _BAR_HEIGHT, height=rest.height - page.zoom * _BAR_HEIGHT)
    notes = add_label(layout, NOTES, rest, font(6.4 * page.zoom))
    if page.has_column:
        notes.setVAlign(Qt.AlignmentFlag.AlignBottom)


def _add_locator(layout: QgsPrintLayout, plan: MapPlan, area: QgsRectangle, room: Box) -> Box:
    """The small map of all sheets, in the shape of their ``area``. Returns the room that is left."""
    page, gap = plan.page, plan.page.zoom * _GAP
    most = (room.width, 0.3 * room.height) if page.has_column else (0.33 * room.width, room.height)
    factor = min(most[0] / area.width(), most[1] / area.height())
    width, height = (
        max(factor * side, limit / 4) for side, limit in zip((area.width(), area.height()), most, strict=True)
    )
    _add_frame(layout, LOCATOR, Box(room.left, room.top, width, height), 0.15)
    if page.has_column:
        return room._replace(top=room.top + height + gap, height=room.height - height - gap)
    return room._replace(left=room.left + width + gap, width=room.width - width - gap)
