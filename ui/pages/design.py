"""The page that a map has unless the user gives a template. Its items are still empty, and known by their ids."""

from __future__ import annotations

from qgis.core import (
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import Qt

from ...processing.maps.plan import INDEX, LOCATOR, MAP, NOTES, Box, MapPlan, Page
from .legend import ABOVE_HEADING, fit_legend
from .lettering import add_label, font, place
from .measures import fit_scale_bar, style_scale_bar

_BAR_HEIGHT, _GAP, _NEIGHBOUR = 7.0, 4.0, 3.0
"""In mm, on A4."""


def new_page(project: QgsProject, plan: MapPlan) -> tuple[QgsPrintLayout, QgsLayoutItemMap]:
    """With the heading and the map frame."""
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
    """In the middle of each side, beyond the coordinates."""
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


def add_panel(layout: QgsPrintLayout, frame: QgsLayoutItemMap, plan: MapPlan) -> None:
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
    """In the shape of the series' ``area``. Returns the room that is left."""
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
