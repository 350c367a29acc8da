"""What an algorithm says about a printed page, and where its parts go. ``ui.map_layout`` turns it into a layout.

All lengths are in mm, from the top left corner.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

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

PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "US Letter": (279.4, 215.9),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "US Tabloid": (431.8, 279.4),
}
"""In the order of the algorithms' choices, so new ones go last."""

# The ids of a layout's items.
MAP = "map"
INDEX = "index"
LOCATOR = "locator"
NOTES = "notes"

# On A4. They grow with the page's zoom.
_MARGIN = 6.0
_TITLE_LINE = 7.0
_SUBTITLE_LINE = 4.5
_COLLAR = 4.5
"""Round the frame, for its coordinates."""
_NEIGHBOURS = 3.0
"""Beyond that, for the names of the adjoining sheets."""
_COLUMN_WIDTH = 54.0
_STRIP_HEIGHT = 38.0
_GAP = 2.0
_LETTER_AREA = 3.0  # mm²
"""The room that a letter of the notes takes."""
_LETTERS_ON_A_MAP = 950
"""So many fit into a panel of the usual size."""
_LETTERS_ON_A_SHEET = 600
"""Fewer, since its panel also has the locator."""
_CENTRED_FROM = 0.85
"""A frame that takes more than this share of the width is centred, with its heading and its strip."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height


@dataclass(frozen=True)
class Page:
    """A heading, a map frame, and a panel for legend and notes: a column to its right, or a strip below it."""

    size: tuple[float, float]
    has_column: bool
    is_sheet: bool
    title_lines: int = 1
    subtitle_lines: int = 1
    letters: int = 0
    """How many the notes have. They are never cut, so the panel grows with them."""
    frame_size: tuple[float, float] | None = None
    """By default, all the room that there is."""

    @property
    def zoom(self) -> float:
        """The factor of type and margins, which grow more slowly than the paper. It is 1 on A4."""
        return float((self.size[0] * self.size[1] / (297 * 210)) ** 0.25)

    @property
    def collar(self) -> float:
        return self.zoom * (_COLLAR + self.is_sheet * _NEIGHBOURS)

    @property
    def title(self) -> Box:
        left = self.zoom * _MARGIN + self.collar
        width = self.size[0] - left - self.zoom * _MARGIN - (0 if self.has_column else self.collar)
        if self.frame_size and not self.has_column and _CENTRED_FROM * width < self.frame_size[0] < width:
            left, width = (self.size[0] - self.frame_size[0]) / 2, self.frame_size[0]
        return Box(left, self.zoom * _MARGIN, width, self.zoom * _TITLE_LINE * self.title_lines)

    @property
    def subtitle(self) -> Box:
        return self.title._replace(top=self.title.bottom, height=self.zoom * _SUBTITLE_LINE * self.subtitle_lines)

    @property
    def frame(self) -> Box:
        zoom, left, top = self.zoom, self.title.left, self.subtitle.bottom + self.collar
        width, height = self.size[0] - 2 * left, self.size[1] - top - zoom * _MARGIN - self.collar
        usual = _LETTERS_ON_A_SHEET if self.is_sheet else _LETTERS_ON_A_MAP
        more = max(self.letters - usual * zoom, 0) * _LETTER_AREA * zoom**2
        if self.has_column:
            width -= min(zoom * (_COLUMN_WIDTH + _GAP) + more / (height / 2.5), width / 2)
        else:
            height -= min(zoom * (_STRIP_HEIGHT + _GAP) + more / (width / 2.5), height / 2)
        return Box(left, top, *(self.frame_size or (width, height)))

    @property
    def panel(self) -> Box:
        frame, gap, bottom = self.frame, self.collar + self.zoom * _GAP, self.size[1] - self.zoom * _MARGIN
        left, top = (frame.right + gap, frame.top) if self.has_column else (frame.left, frame.bottom + gap)
        return Box(left, top, self.title.right - left, bottom - top - self.has_column * self.collar)

    def framing(self, size: tuple[float, float]) -> Page:
        return replace(self, frame_size=size)


def arrangements(like: Page, orientation: str) -> list[Page]:
    """The pages that a paper allows: landscape first, and in each orientation the usual panel first.

    ``orientation`` is "landscape", "portrait", or empty for either.
    """
    ways = {"landscape": like.size, "portrait": like.size[::-1]}
    return [
        replace(like, size=size, has_column=has_column)
        for size in ([ways[orientation]] if orientation else ways.values())
        for has_column in (size[0] > size[1], size[0] < size[1])
    ]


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
        """The layers from the top down."""
        layers = (self.sheets, self.overlay, self.contours, self.coast, self.relief, self.tint)
        return [layer for layer in layers if layer is not None]


@dataclass(frozen=True)
class MapPlan:
    """What a page shows."""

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
