"""Refusing a job that is too large from the headers of its inputs, before any of them is read."""

from __future__ import annotations

import math
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ... import core
from ...core.runtime import findings_apart
from ..algorithm import Run
from ..text import tr
from . import parameters
from .credits import input_layers
from .density_3d import DENSITY_3D
from .files import quiet_gdal
from .geodetic import GEOIDS
from .ground import DEM, DENSITY, REGIONAL_DEM
from .rasters import crs_text

MOST_FEATURES = 10_000_000
MOST_UNPACKED_BYTES = 1_000_000_000

_MAY_STAY_ON_DISK = (DEM, REGIONAL_DEM, parameters.INPUT, DENSITY, parameters.NT_DISTURBANCE, *GEOIDS)
_TILED_OUTPUTS = ("correctiongrid", "densityeffect")
_LEAST_NUMBER = 1e-30
"""The square of a smaller one could vanish, and its inverse overflow."""


def check_limits(run: Run) -> None:
    """The core has limits of its own, but comes to some of them only after it has read a large DEM."""
    held: dict[str, int] = {}
    for definition in run.algorithm.parameterDefinitions():
        name, kind = definition.name(), definition.type()
        if not run.is_set(name):
            continue
        if kind in ("number", "distance", "scale"):
            _check_number(run.get("Double", name), definition.description())
        elif kind == "source" and (source := run.get("Source", name)) is not None:
            _check_features(source)
        elif kind == "file":
            _check_packed(Path(run.get("File", name)))
        elif kind in ("raster", "multilayer"):
            with quiet_gdal():
                layers = input_layers(run, name, kind)
            for layer in layers if name not in _MAY_STAY_ON_DISK else ():
                if layer.providerType() == "gdal":
                    bands = layer.bandCount() if name == DENSITY_3D else 1
                    held[layer.name()] = held.get(layer.name(), 0) + layer.width() * layer.height() * bands
    if held:
        run.compute(lambda: _check_held(held), 0, 0)
    with findings_apart():
        _check_output_grid(run)


def _check_number(value: float, label: str) -> None:
    if not math.isfinite(value) or 0 < abs(value) < _LEAST_NUMBER:
        raise core.InputError(tr("'{}' is {:g}, which cannot be computed with.").format(label, value))


def _check_features(source: Any) -> None:
    if (count := source.featureCount()) > MOST_FEATURES:
        advice = tr("'{}' has {:,} features; the limit is {:,}. Select a part of them, or split the layer.")
        raise core.InputError(advice.format(source.sourceName(), count, MOST_FEATURES))


def _check_packed(path: Path) -> None:
    """A spreadsheet is an archive, and is unpacked whole."""
    size = 0
    if path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    if size > MOST_UNPACKED_BYTES:
        advice = tr("'{}' unpacks to {:.1f} GB; the limit is {:g} GB. Save only the sheet that you need, as CSV.")
        raise core.InputError(advice.format(path.name, size / 1e9, MOST_UNPACKED_BYTES / 1e9))


def _check_held(cells: dict[str, int]) -> None:
    from ...core.files import MOST_CELLS

    if (total := sum(cells.values())) > MOST_CELLS:
        advice = tr(
            "The rasters that are read whole have {:,} cells in all; the limit is {:,}. Clip the largest, '{}', to the "
            "area of work."
        )
        raise core.InputError(advice.format(total, MOST_CELLS, max(cells, key=cells.__getitem__)))


def _check_output_grid(run: Run) -> None:
    """Where the DEM's header tells its size. A geoid's own extent follows from the gravity."""
    resolution = run.algorithm.parameterDefinition(parameters.RESOLUTION)
    is_tiled = run.algorithm.name() in _TILED_OUTPUTS
    if not (resolution and resolution.metadata().get(parameters.IN_DEM_UNITS) and run.is_set(DEM)):
        return
    size, dem = parameters.optional_number(run, parameters.RESOLUTION), run.get("RasterLayer", DEM)
    if not (size and dem and dem.width() and dem.crs().isValid() and (is_tiled or run.is_set(parameters.EXTENT))):
        return
    extent, box = parameters.extent(run, dem.crs()), dem.extent()
    cells = (dem.rasterUnitsPerPixelX(), 0, box.xMinimum(), 0, -dem.rasterUnitsPerPixelY(), box.yMaximum())
    voids, wkt, name = np.broadcast_to(np.float32(np.nan), (dem.height(), dem.width())), crs_text(dem.crs()), dem.name()

    def lay_out() -> None:
        from affine import Affine

        from ...core.spatial import MOST_CELLS, MOST_TILED_CELLS, output_grid

        try:
            model = core.Grid(voids, Affine(*cells), wkt, name)
            with findings_apart():
                output_grid(model, extent, size, most=MOST_TILED_CELLS if is_tiled else MOST_CELLS)
        except core.InputError as error:
            # The core names other faults better, with the DEM itself at hand.
            if error.kind == "too_many_cells":
                raise

    run.compute(lay_out, 0, 0)
