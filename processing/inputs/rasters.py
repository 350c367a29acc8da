"""From a raster layer to a grid."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsRasterLayer

from ... import core
from ...core.files import RasterPath
from ...core.reference import feet_of_length, height_system
from ...core.runtime import Message
from ..algorithm import Run, is_text_grid
from ..text import tr
from .declared import RASTERS_TAKE, check_dem, check_quantity
from .source_names import layer_label

_VERTICAL_UNIT = re.compile(r'VERTCRS\[.*?LENGTHUNIT\["[^"]*",([\d.]+)', re.DOTALL)
_AXIS_UNIT = re.compile(r'AXIS\[[^]]*\][^]]*?LENGTHUNIT\["[^"]*",([\d.]+)')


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
    takes: tuple[str, ...] = ()
    """The quantities that its parameter takes; if none, any."""
    remarks: list[Message] = field(default_factory=list, compare=False)
    """The run's."""

    def _check(self, band: int) -> None:
        from ...core.files import declaration

        if self.takes:
            check_quantity(declared := declaration(self.path, band), self.name, self.takes)
            if "height" in self.takes:
                check_dem(declared, self.name, self.remarks)

    def load(self, band: int = 1, by_windows: bool = False) -> core.Grid:
        self._check(band)
        name = self.name if band == 1 else tr("{}, band {}").format(self.name, band)
        return core.read_grid(self.path, band=band, crs=self.wkt, name=name, nodata=self.nodata, by_windows=by_windows)

    def open_dem(self, band: int = 1) -> core.Grid:
        self._check(band)
        grid = core.open_dem(self.path, band=band, crs=self.wkt, name=self.name, nodata=self.nodata)
        return replace(grid, unit=self.unit or grid.unit)

    def named_band(self, name: str) -> core.Grid | None:
        return named_band(self.path, name, self.wkt, self.name, by_windows=True)


def named_band(
    path: str, name: str, wkt: str, label: str, nodata: Sequence[tuple[float, float]] = (), by_windows: bool = False
) -> core.Grid | None:
    """It needs the core, and so belongs in a job."""
    from ...core.files.rasters import described

    names = [] if is_text_grid(path) else described(path)[0]
    if name not in names:
        return None
    index = names.index(name)
    return core.read_grid(
        path, band=index + 1, crs=wkt, name=label, nodata=() if index else nodata, by_windows=by_windows
    )


def load_optional(source: RasterSource | None) -> core.Grid | None:
    """A lateral density or a disturbance, which may stay on disk."""
    return source.load(by_windows=True) if source else None


def optional_raster(run: Run, name: str) -> RasterSource | None:
    return required_raster(run, name) if run.is_set(name) else None


def required_raster(run: Run, name: str) -> RasterSource:
    layer = run.get("RasterLayer", name)
    if layer is None:
        raise QgsProcessingException(run.algorithm.invalidRasterError(run.parameters, name))
    return replace(raster_source(layer), takes=RASTERS_TAKE.get(name, ()), remarks=run.remarks)


def geographic_crs() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


def _whole_wkt(crs: QgsCoordinateReferenceSystem) -> str:
    """An older QGIS drops the vertical part of a compound CRS, but keeps the code of the whole."""
    from osgeo import osr

    text, whole = crs_text(crs), osr.SpatialReference()
    with suppress(RuntimeError):
        if crs.authid().startswith("EPSG:") and not whole.SetFromUserInput(crs.authid()):
            return text if "VERTCRS" in text else str(whole.ExportToWkt(["FORMAT=WKT2"]))
    return text


def vertical_feet(crs: QgsCoordinateReferenceSystem) -> str:
    """The kind of feet that a compound CRS has its heights in, if any."""
    return feet_of_length(float(found[1])) if (found := _VERTICAL_UNIT.search(_whole_wkt(crs))) else ""


def has_feet(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether its map coordinates are in feet, and it has no unit for heights."""
    text = _whole_wkt(crs)
    return "VERTCRS" not in text and any(feet_of_length(float(length)) for length in _AXIS_UNIT.findall(text))


def vertical_system(crs: QgsCoordinateReferenceSystem) -> str:
    """That of a compound CRS, if it is known. A 3D CRS says nothing: GDAL gives one to any GeoJSON with Z values."""
    from osgeo import osr

    text, whole = _whole_wkt(crs), osr.SpatialReference()
    with suppress(RuntimeError):
        # Only the first version of WKT gives the parts of a compound CRS their codes.
        if "VERTCRS" in text and not whole.SetFromUserInput(crs.authid() if "EPSG:" in crs.authid() else text):
            return height_system(int(whole.GetAuthorityCode("VERT_CS") or 0))
    return ""


def raster_source(layer: QgsRasterLayer) -> RasterSource:
    if layer.providerType() != "gdal":
        raise core.InputError(
            tr(
                "'{}' is a web or virtual layer, whose values cannot be read. Save it as a GeoTIFF, or use its source."
            ).format(layer_label(layer))
        )
    nodata = tuple((voids.min(), voids.max()) for voids in layer.dataProvider().userNoDataValues(1))
    crs = layer.crs()
    return RasterSource(_path(layer), layer_label(layer), crs, crs_text(crs), nodata, layer.bandCount())


def _path(layer: QgsRasterLayer) -> RasterPath:
    """QGIS appends a layer's open options to its source, as in "dem.tif|option:OVERVIEW_LEVEL=0"."""
    path, *parts = re.split(r"\|(?=option:|layername=)", layer.source())
    parts = [re.sub("^layername=", "TABLE=", part).removeprefix("option:") for part in parts]
    options = {key: value for key, _, value in (part.partition("=") for part in parts)}
    provider = layer.dataProvider()
    return RasterPath(path, options, provider.useSourceNoDataValue(1) or not provider.sourceHasNoDataValue(1))
