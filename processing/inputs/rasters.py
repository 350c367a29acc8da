"""Rasters as inputs, and the extent and the cell size of a grid that is to be made."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCsException,
    QgsProcessing,
    QgsProcessingParameterExtent,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsRasterLayer,
)

from ... import core
from ...core import files, spatial
from ...core.files import RasterPath
from ...core.reference import ANOMALIES, FREE_AIR, UNDULATIONS, wrong_quantity
from ...core.runtime import Message, findings_apart, refuse
from ..run import Run, warn_for_every_row
from ..text import tr
from .parameters import Arguments, Deferred, Input, Number, Parameter, unit_choice
from .sources import crs_text, geographic_crs, is_text_grid, layer_label, quiet_gdal, vertical_feet

_ANY_RASTER = str(Path(__file__).parents[2] / "resources" / "world_relief.tif")
_BAND_TAKES = {"geoid": UNDULATIONS, "quasigeoid": UNDULATIONS, "free_air": FREE_AIR, "anomaly": ANOMALIES}
_PARAMETER_TAKES = {
    "DEM": ("height",),
    "REGIONAL_DEM": ("height",),
    "DENSITY": ("density",),
    "DENSITY_3D": ("density",),
    "NT_DISTURBANCE": ("nt_disturbance",),
}


@dataclass(frozen=True)
class RasterSource:
    """A raster as QGIS shows it, with the CRS and the nodata values that the user may have given the layer.

    Its methods read the file, and so belong on the job's thread.
    """

    path: str
    name: str
    crs: QgsCoordinateReferenceSystem
    wkt: str = ""
    nodata: tuple[tuple[float, float], ...] = ()
    """Ranges of values, in the first band."""
    bands: int = 1
    unit: str = ""
    """Of a DEM's heights, in place of the file's own."""
    takes: tuple[str, ...] = ()
    """The kinds of quantity that its parameter takes; if none, any."""
    by_windows: bool = False
    """Whether a large one may stay on disk."""

    def declared(self, band: int = 1, name: str = "") -> files.Declaration:
        """What the file says of the band that has the ``name``, or else of ``band``."""
        return files.declaration(self.path, band, [name] if name else [])

    def band_names(self) -> list[str]:
        """In lower case."""
        return [] if is_text_grid(self.path) else files.band_names_and_tags(self.path)[0]

    def tags(self) -> dict[str, str]:
        return {} if is_text_grid(self.path) else files.band_names_and_tags(self.path)[1]

    def check(self, takes: Sequence[str], band: int = 1, name: str = "") -> None:
        """Refuse it if it declares another kind of quantity than the parameter ``takes``."""
        if not takes:
            return
        declared = self.declared(band, name)
        found = declared.quantity
        # A raster calculated from a DEM inherits its unit, so a unit of length says nothing.
        if not found and "gal" in declared.unit.lower() and not set(takes) & {*ANOMALIES, "sigma"}:
            found = "anomaly"
        if found and found not in takes:
            refuse(wrong_quantity(f"'{self.name}'", found, takes[0]))
        if tuple(takes) == ("height",) and declared.height_system == "ellipsoidal":
            warn_for_every_row(
                Message(
                    "dem_declared_ellipsoidal",
                    "The DEM '{name}' declares ellipsoidal heights, but was used as heights above sea level, which "
                    "differ by up to 100 m. Convert it first, with 'Convert a raster of heights'.",
                    name=self.name,
                ),
                Message("dem_declared_ellipsoidal", "the DEM declares ellipsoidal heights"),
            )

    def load(self, band: int = 1) -> core.Grid:
        self.check(self.takes, band)
        name = self.name if band == 1 else tr("{}, band {}").format(self.name, band)
        return core.read_grid(
            self.path, band=band, crs=self.wkt, name=name, nodata=self.nodata, by_windows=self.by_windows
        )

    def open_dem(self, band: int = 1) -> core.Grid:
        self.check(self.takes, band)
        grid = core.open_dem(self.path, band=band, crs=self.wkt, name=self.name, nodata=self.nodata)
        return replace(grid, unit=self.unit or grid.unit)

    def band(self, name: str) -> core.Grid | None:
        """The band of that name, if there is one."""
        if name not in (names := self.band_names()):
            return None
        band = names.index(name) + 1
        nodata = self.nodata if band == 1 else ()
        return core.read_grid(
            self.path, band=band, crs=self.wkt, name=self.name, nodata=nodata, by_windows=self.by_windows
        )

    def geodetic_grid(self, name: str) -> core.Grid:
        """The band of that name, or else the first, which must not declare another quantity.

        The first is read by the rules of ``core.import_grid``, since GDAL misreads some text grids that it does open.
        """
        self.check(_BAND_TAKES.get(name, (name,)), name=name)
        if band := self.band(name):
            return band
        imported = core.import_grid(self.path, crs=self.wkt, nodata=self.nodata, by_windows=self.by_windows)
        return replace(imported.bands["value"], name=self.name)


def layer_raster(layer: QgsRasterLayer, parameter: str = "") -> RasterSource:
    """A layer as the parameter of that name takes it, such as "DEM" or "DENSITY"."""
    if layer.providerType() != "gdal":
        advice = tr(
            "'{}' is a web or virtual layer, whose values cannot be read. Save it as a GeoTIFF, or use its source."
        )
        raise core.InputError(advice.format(layer_label(layer)))
    nodata = tuple((voids.min(), voids.max()) for voids in layer.dataProvider().userNoDataValues(1))
    return RasterSource(
        _path(layer),
        layer_label(layer),
        layer.crs(),
        crs_text(layer.crs()),
        nodata,
        layer.bandCount(),
        unit=vertical_feet(layer.crs()) if parameter == "DEM" else "",
        takes=_PARAMETER_TAKES.get(parameter, ()),
        by_windows=parameter in ("DENSITY", "NT_DISTURBANCE"),
    )


def _path(layer: QgsRasterLayer) -> RasterPath:
    """QGIS appends a layer's open options to its source, as in "dem.tif|option:OVERVIEW_LEVEL=0"."""
    path, *parts = re.split(r"\|(?=option:|layername=)", layer.source())
    parts = [re.sub("^layername=", "TABLE=", part).removeprefix("option:") for part in parts]
    options = {key: value for key, _, value in (part.partition("=") for part in parts)}
    provider = layer.dataProvider()
    return RasterPath(path, options, provider.useSourceNoDataValue(1) or not provider.sourceHasNoDataValue(1))


class RasterInput(Parameter):
    """Its value is a ``RasterSource``, and it gives the first band as a Grid; or None, if it is optional and unset.

    One that is not read ``by_windows`` counts towards the limit of the cells in memory.
    """

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        *,
        optional: bool = False,
        advanced: bool = False,
        argument: str = "",
        by_windows: bool = False,
    ) -> None:
        super().__init__(self._definition(name, label, optional), help_text, advanced, argument)
        self._by_windows = by_windows

    def _definition(self, name: str, label: str, optional: bool) -> Any:
        return QgsProcessingParameterRasterLayer(name, label, optional=optional)

    def value(self, run: Run) -> Any:
        if self.is_optional and not run.is_set(self.name):
            return None
        return self._source(run, run.parameters.get(self.name))

    def read(self, run: Run) -> Arguments:
        source = run.value(self.name)
        return {self.argument: source and Deferred(lambda: self._load(source))}

    def _load(self, source: RasterSource) -> Any:
        return source.load()

    def _source(self, run: Run, given: Any) -> RasterSource:
        with quiet_gdal():
            layer = run.algorithm.parameterAsRasterLayer({self.name: given}, self.name, run.context)
        if layer is None:
            raise core.InputError(run.algorithm.invalidRasterError({self.name: given}, self.name))
        source = replace(layer_raster(layer, self.name), by_windows=self._by_windows)
        if not self._by_windows:
            _hold_in_memory(run, source.name, self._cells(layer))
        return source

    def _cells(self, layer: QgsRasterLayer) -> int:
        return int(layer.width() * layer.height())


def _hold_in_memory(run: Run, name: str, cells: int) -> None:
    """The core has this limit too, but comes to it only after it has read the DEM."""
    held = run.cells_in_memory
    held[name] = held.get(name, 0) + cells
    if (total := sum(held.values())) > (most := run.compute(lambda: files.MOST_CELLS)):
        advice = tr(
            "The rasters that are read whole have {:,} cells in all; the limit is {:,}. Clip the largest, '{}', to the "
            "area of work."
        )
        raise core.InputError(advice.format(total, most, max(held, key=held.__getitem__)))


class DemInput(RasterInput):
    """A raster of heights, of any size, with DEM_UNIT unless it is always ``in_metres``.

    A dialog starts with the likeliest DEM of the project, unless it is not ``suggested``: that is for an optional DEM
    which asks for another result, rather than a better one.
    """

    def __init__(
        self,
        help_text: str,
        *,
        name: str = "DEM",
        label: str = "",
        optional: bool = False,
        advanced: bool = False,
        argument: str = "",
        in_metres: bool = False,
        suggested: bool = True,
    ) -> None:
        label = label or tr("DEM")
        super().__init__(
            name, label, help_text, optional=optional, advanced=advanced, argument=argument, by_windows=True
        )
        self.parts = [] if in_metres else [unit_choice("DEM_UNIT")]
        self.is_suggested = suggested

    def value(self, run: Run) -> Any:
        source = super().value(run)
        return (
            replace(source, unit=run.value("DEM_UNIT") or vertical_feet(source.crs))
            if source and self.parts
            else source
        )

    def _load(self, source: RasterSource) -> Any:
        return source.open_dem()


class GridInput(RasterInput):
    """A geoid or gravity grid: a raster, or a file in any format that ``core.import_grid`` reads.

    It gives the ``RasterSource``, since the band that is wanted often depends on other parameters.
    """

    def for_qgis(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.for_qgis(one) for one in value]
        return _ANY_RASTER if is_text_grid(value) else value

    def read(self, run: Run) -> Arguments:
        return {self.argument: run.value(self.name)}

    def _source(self, run: Run, given: Any) -> RasterSource:
        if is_text_grid(given):
            return RasterSource(given, Path(given).name, QgsCoordinateReferenceSystem())
        return super()._source(run, given)


class GridsInput(GridInput):
    """Any number of them. It gives a list."""

    def _definition(self, name: str, label: str, optional: bool) -> Any:
        return QgsProcessingParameterMultipleLayers(name, label, QgsProcessing.SourceType.TypeRaster, optional=optional)

    def value(self, run: Run) -> Any:
        given = run.parameters[self.name] if run.is_set(self.name) else []
        return [self._source(run, one) for one in (given if isinstance(given, list) else [given])]


class GridLayout(Input):
    """It gives the ``extent`` and the ``resolution`` of an output grid.

    Both are in the CRS of the DEM if they are ``in_dem_crs`` and there is one, and else in degrees. A ``tiled`` grid
    may be larger, since it is never in memory whole.
    """

    def __init__(
        self, extent_help: str, size_help: str, size_label: str = "", *, in_dem_crs: bool = True, tiled: bool = False
    ) -> None:
        usual_label = tr("Cell size (units of the DEM's CRS)") if in_dem_crs else tr("Cell size (degrees)")
        super().__init__(
            Parameter(QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True), extent_help),
            Number("RESOLUTION", size_label or usual_label, size_help, decimals=10),
        )
        self._in_dem_crs, self._is_tiled = in_dem_crs, tiled

    @classmethod
    def of_dem(cls) -> GridLayout:
        """For a tiled grid that by default has the DEM's own cells."""
        return cls(
            tr("The area of the grid. By default, that of the DEM. Ground outside it still counts."),
            tr("In degrees for a geographic DEM, else in its metres or feet. By default, the DEM's own cell size."),
            tiled=True,
        )

    def crs(self, run: Run) -> QgsCoordinateReferenceSystem:
        return dem.crs if self._in_dem_crs and (dem := run.value("DEM")) else geographic_crs()

    def read(self, run: Run) -> Arguments:
        extent, resolution = None, run.value("RESOLUTION")
        if run.is_set("EXTENT"):
            try:
                box = run.get("Extent", "EXTENT", self.crs(run))
            except QgsCsException as error:
                raise core.InputError(tr("The extent cannot be expressed in the CRS of the grid.")) from error
            extent = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        # Without an extent, only a tiled grid is known to cover the DEM: a geoid's follows from the gravity.
        if self._in_dem_crs and run.is_set("DEM") and resolution and (extent or self._is_tiled):
            self._check_size(run, run.get("RasterLayer", "DEM"), extent, resolution)
        return {"extent": extent, "resolution": resolution}

    def _check_size(self, run: Run, dem: QgsRasterLayer, extent: Any, resolution: float) -> None:
        """From the DEM's header. The core would refuse the grid only after it has read the DEM."""
        if not (dem.width() and dem.crs().isValid()):
            return
        box, wkt, name = dem.extent(), crs_text(dem.crs()), dem.name()
        cells = (dem.rasterUnitsPerPixelX(), 0, box.xMinimum(), 0, -dem.rasterUnitsPerPixelY(), box.yMaximum())
        voids = np.broadcast_to(np.float32(np.nan), (dem.height(), dem.width()))

        def lay_out() -> None:
            from affine import Affine

            most = spatial.MOST_TILED_CELLS if self._is_tiled else spatial.MOST_CELLS
            try:
                spatial.output_grid(core.Grid(voids, Affine(*cells), wkt, name), extent, resolution, most=most)
            except core.InputError as error:
                # The core names other faults better, with the DEM itself at hand.
                if error.kind == "too_many_cells":
                    raise

        with findings_apart():
            run.compute(lay_out)
