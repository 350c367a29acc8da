"""From layouts to a PDF with vector lines and text, each page of it georeferenced; or to a PNG."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsAbstractLayoutIterator,
    QgsLayoutExporter,
    QgsLayoutRenderContext,
    QgsPrintLayout,
    QgsRasterLayer,
    QgsRenderContext,
)
from qgis.PyQt.QtCore import QPointF

from ... import core
from ...core.runtime import Message, advance, warn
from ..inputs import crs_text
from ..run import Run
from ..text import tr

_AS_TEXT = (
    Qgis.TextRenderFormat.AlwaysText
    if hasattr(Qgis, "TextRenderFormat")
    else QgsRenderContext.TextRenderFormat.TextFormatAlwaysText
)


@dataclass(frozen=True)
class _Place:
    """Where a page lies on the Earth."""

    wkt: str
    corner: tuple[float, float]
    """Its top left."""
    millimetre: float
    """In the unit of the CRS."""
    neatline: str

    @classmethod
    def of(cls, layout: QgsPrintLayout) -> _Place:
        frame = layout.referenceMap()
        corner = frame.layoutToMapCoordsTransform().map(QPointF(0, 0))
        millimetre = frame.extent().width() / frame.rect().width()
        return cls(crs_text(frame.crs()), (corner.x(), corner.y()), millimetre, frame.extent().asWktPolygon())


class _Pages(QgsAbstractLayoutIterator):
    """Each layout's page, or those of its atlas. QGIS calls it, and so it must not raise."""

    def __init__(self, layouts: list[QgsPrintLayout], before_page: Callable[[int, int], bool]) -> None:
        super().__init__()
        self._layouts, self._before_page, self._current = layouts, before_page, layouts[0]
        self._atlases = [layout.atlas() for layout in layouts if layout.atlas().enabled()]
        self._turns = self._turned()
        self.places: list[_Place] = []

    def _turned(self) -> Iterator[QgsPrintLayout]:
        for layout in self._layouts:
            if not layout.atlas().enabled():
                yield layout
            for number in range(layout.atlas().count() if layout.atlas().enabled() else 0):
                layout.atlas().seekTo(number)
                yield layout

    def layout(self) -> QgsPrintLayout:
        return self._current

    def beginRender(self) -> bool:
        return all(atlas.beginRender() for atlas in self._atlases)

    def endRender(self) -> bool:
        return all(atlas.endRender() for atlas in self._atlases)

    def count(self) -> int:
        return len(self._layouts) + sum(atlas.count() - 1 for atlas in self._atlases)

    def next(self) -> bool:
        if not self._before_page(len(self.places), self.count()) or (layout := next(self._turns, None)) is None:
            return False
        for layer in layout.referenceMap().layers() if self.places else ():
            # GDAL would keep every sheet's cells.
            if isinstance(layer, QgsRasterLayer):
                layer.dataProvider().reloadData()
        self._current = layout
        self.places.append(_Place.of(layout))
        return True

    def filePath(self, base: str, extension: str) -> str:
        return base


def export(run: Run, layouts: list[QgsPrintLayout], path: Path, dpi: int) -> None:
    for layout in layouts:
        _keep_settings(layout, dpi)
    if path.suffix.lower() == ".png":
        succeeded = QgsLayoutExporter(layouts[0]).renderPageToImage(0, dpi=dpi).save(str(path))
    else:
        succeeded = _export_pdf(run, layouts, path, dpi)
    if not succeeded:
        raise core.OutputError(tr("'{}' could not be written. Try a lower resolution.").format(path.name))


def _keep_settings(layout: QgsPrintLayout, dpi: int) -> None:
    """Store the settings in the layout, so that its own Export starts from the same ones."""
    layout.renderContext().setDpi(dpi)
    for name, value in (("forceVector", 1), ("pdfTextFormat", 1), ("pdfLosslessImages", 1), ("pdfSimplify", 0)):
        layout.setCustomProperty(name, value)


def _export_pdf(run: Run, layouts: list[QgsPrintLayout], path: Path, dpi: int) -> bool:
    def before_page(done: int, count: int) -> bool:
        if done < count > 1:
            run.feedback.setProgressText(tr("Page {} of {}…").format(done + 1, count))
        with suppress(core.Cancelled):
            advance(done / count)
        return not run.feedback.isCanceled()

    settings = QgsLayoutExporter.PdfExportSettings()
    settings.dpi, settings.textRenderFormat = dpi, _AS_TEXT
    settings.forceVectorOutput, settings.simplifyGeometries = True, False
    # Areas of one colour pack better without loss, and keep the legend's colours.
    settings.flags = settings.flags | QgsLayoutRenderContext.Flag.FlagLosslessImageRendering
    pages = _Pages(layouts, before_page)
    result, _ = QgsLayoutExporter.exportToPdf(pages, str(path), settings)
    advance(1)
    if result != QgsLayoutExporter.ExportResult.Success or not _is_whole(path):
        return False
    if not all(_georeference(path, number, place, layouts[-1].name()) for number, place in enumerate(pages.places, 1)):
        warn(
            Message(
                "not_georeferenced", "The PDF is not georeferenced, since this QGIS's GDAL cannot update PDF files."
            )
        )
    return True


def _is_whole(path: Path) -> bool:
    """Whether a PDF has its end. Qt does not report a full disk."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 32, 0))
        return b"%%EOF" in file.read()


def _georeference(path: Path, number: int, place: _Place, title: str) -> bool:
    """Give one page of a PDF its place, if GDAL can. QGIS does that only for a file of one page."""
    from osgeo import gdal

    # A page's size in cells is rounded, so they must be small.
    dpi = 2540
    try:
        page = gdal.OpenEx(f"PDF:{number}:{path}", gdal.OF_RASTER | gdal.OF_UPDATE, open_options=[f"DPI={dpi}"])
    except RuntimeError:
        return False
    if page is None:
        return False
    cell = place.millimetre * 25.4 / dpi
    page.SetProjection(place.wkt)
    page.SetGeoTransform((place.corner[0], cell, 0, place.corner[1], 0, -cell))
    page.SetMetadataItem("NEATLINE", place.neatline)
    if number == 1:
        page.SetMetadataItem("TITLE", title)
    return True
