"""What an algorithm says about a printed page. ``ui.map_layout`` turns it into a QGIS layout."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from .page import Page

MAP, INDEX, LOCATOR, NOTES = "map", "index", "locator", "notes"
"""Ids of layout items."""


@dataclass(frozen=True)
class MapLayers:
    """A map's own layers, so that it neither restyles the user's nor changes with them."""

    tint: QgsRasterLayer
    relief: QgsRasterLayer | None = None
    coast: QgsVectorLayer | None = None
    contours: QgsVectorLayer | None = None
    overlay: QgsVectorLayer | None = None
    sheets: QgsVectorLayer | None = None

    @property
    def stack(self) -> list[QgsMapLayer]:
        """From the top down."""
        layers = (self.sheets, self.overlay, self.contours, self.coast, self.relief, self.tint)
        return [layer for layer in layers if layer is not None]


@dataclass(frozen=True)
class MapPlan:
    title: str
    subtitle: str
    notes: str
    layers: MapLayers
    page: Page
    crs: QgsCoordinateReferenceSystem
    extent: QgsRectangle
    """Of the map, or of the first sheet."""
    scale: str
    """In words; empty for a map in degrees."""
    grid_step: float
    """Between the lines of the CRS's grid, in its unit; 0 for none."""
    is_index: bool = False
    template: QDomDocument | None = None


Composer = Callable[[QgsProject, MapPlan], QgsPrintLayout]


def from_template(project: QgsProject, template: QDomDocument) -> tuple[QgsPrintLayout, QgsLayoutItemMap | None]:
    """The layout, and its main map: the one with the id "map", or else the largest."""
    layout = QgsPrintLayout(project)
    layout.loadFromTemplate(template, QgsReadWriteContext())
    maps = [item for item in layout.items() if isinstance(item, QgsLayoutItemMap)]
    return layout, max(
        maps, key=lambda item: (item.id() == MAP, item.rect().width() * item.rect().height()), default=None
    )
