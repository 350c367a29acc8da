"""From a raster layer to a grid."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsRasterLayer

from ... import core
from ...core.grids.units import feet_of_length
from ...core.runtime.progress import Progress
from ..algorithm import Run, is_text_grid
from ..text import tr

_VERTICAL_UNIT = re.compile(r'VERTCRS\[.*?LENGTHUNIT\["[^"]*",([\d.]+)', re.DOTALL)


@dataclass(frozen=True)
class RasterSource:
    """A raster as QGIS shows it: with the CRS and the extra nodata values that the user may have given the layer."""

    path: str
    name: str
    crs: QgsCoordinateReferenceSystem
    wkt: str
    nodata: tuple[tuple[float, float], ...]
    bands: int
    unit: str = ""
    """In place of the file's own."""

    def load(self, progress: Progress, band: int = 1) -> core.Grid:
        name = self.name if band == 1 else tr("{}, band {}").format(self.name, band)
        return core.read_grid(self.path, band=band, crs=self.wkt, name=name, nodata=self.nodata, progress=progress)

    def open_dem(self, progress: Progress, band: int = 1) -> core.Grid:
        grid = core.open_dem(self.path, band=band, crs=self.wkt, name=self.name, nodata=self.nodata, progress=progress)
        return replace(grid, unit=self.unit or grid.unit)

    def named_band(self, name: str) -> core.Grid | None:
        return named_band(self.path, name, self.wkt, self.name)


def named_band(
    path: str, name: str, wkt: str, label: str, nodata: Sequence[tuple[float, float]] = ()
) -> core.Grid | None:
    """It needs the core, and so belongs in a job."""
    from ...core.grids.raster_files import described

    names = [] if is_text_grid(path) else described(path)[0]
    if name not in names:
        return None
    index = names.index(name)
    return core.read_grid(path, band=index + 1, crs=wkt, name=label, nodata=() if index else nodata)


def load_optional(source: RasterSource | None, progress: Progress) -> core.Grid | None:
    return source.load(progress) if source else None


def optional_raster(run: Run, name: str) -> RasterSource | None:
    return required_raster(run, name) if run.is_set(name) else None


def required_raster(run: Run, name: str) -> RasterSource:
    layer = run.get("RasterLayer", name)
    if layer is None:
        raise QgsProcessingException(run.algorithm.invalidRasterError(run.parameters, name))
    return raster_source(layer)


def geographic_crs() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


def vertical_feet(crs: QgsCoordinateReferenceSystem) -> str:
    """The kind of feet that a compound CRS has its heights in, if any."""
    from osgeo import osr

    text, whole = crs_text(crs), osr.SpatialReference()
    # An older QGIS drops the vertical part, but keeps the code of the whole.
    with suppress(RuntimeError):
        if crs.authid().startswith("EPSG:") and not whole.SetFromUserInput(crs.authid()):
            text += whole.ExportToWkt(["FORMAT=WKT2"])
    return feet_of_length(float(found[1])) if (found := _VERTICAL_UNIT.search(text)) else ""


def raster_source(layer: QgsRasterLayer) -> RasterSource:
    if layer.providerType() != "gdal":
        raise core.InputError(
            tr(
                "'{}' is a web or virtual layer, whose values cannot be read. Save it as a GeoTIFF, or use its source."
            ).format(layer.name())
        )
    nodata = tuple((voids.min(), voids.max()) for voids in layer.dataProvider().userNoDataValues(1))
    return RasterSource(layer.source(), layer.name(), layer.crs(), crs_text(layer.crs()), nodata, layer.bandCount())
