"""Converting a raster of heights to another height system, or from one geoid to another, window by window."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np
from pyproj import CRS
from pyproj.crs import CompoundCRS
from pyproj.exceptions import CRSError
from rasterio.windows import Window

from ..checks import in_plain_metres, undulations
from ..files import HeightRaster, read_once
from ..gravity import GravityField, gravity_from_anomaly
from ..models import ModelField, chosen_model
from ..reference import KINDS
from ..runtime import Floats, InputError, Message, Progress, alert, as_job, findings, run_tasks, silent, stage, warn
from ..spatial import (
    WGS84,
    CellSampler,
    Grid,
    checked_heights,
    extent_around,
    horizontal_crs,
    locate_points,
    require_overlap,
)
from ..topography import check_height_raster
from .conversion import REFINEMENTS, require_systems
from .geopotential import change_system

_EGM2008 = "EGM2008 height (EPSG:3855)"
_ROWS_A_TASK = 16


@dataclass(frozen=True, eq=False)
class HeightReference:
    """A geoid or quasigeoid, with the heights that it gives.

    Attributes:
        grid: Its heights above the ellipsoid (m), or a global model. None stands for the built-in one.
        system: What an ellipsoidal height minus the grid is: "helmert", "rigorous" or, for a quasigeoid, "normal".
        datum: The vertical datum of those heights, in words. A code in them, such as "EPSG:5703", gives a vertical CRS.
    """

    grid: Grid | ModelField | None = None
    system: str = "helmert"
    datum: str = ""


@dataclass(frozen=True, eq=False)
class ConvertedRaster:
    """A raster of heights that was written.

    Attributes:
        path: Where it is.
        notes: What to know before using it.
        settings: Its height system and vertical datum, and any global model that served. They are also its tags.
    """

    path: Path
    notes: list[Message]
    settings: dict[str, str]


@as_job
def convert_raster(
    dem: Grid,
    path: str | os.PathLike[str],
    source: str,
    target: str,
    geoid: HeightReference | None = None,
    *,
    target_geoid: HeightReference | None = None,
    datum: str = "",
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> ConvertedRaster:
    """Convert a raster of heights, and write it as a GeoTIFF with the same cells and voids, in metres.

    Args:
        dem: The heights (m, or feet if it says so). From ``open_dem``, it may be larger than memory.
        path: The file to write, with the extension .tif or .tiff.
        source: "ellipsoidal", "helmert", "normal" or "dynamic"; or "rigorous", with a geoid for those heights.
        target: The system wanted, of the same choices.
        geoid: Leads between ellipsoidal heights and the others. By default, the built-in EGM2008.
        target_geoid: With it, heights above ``geoid`` become heights above this one.
        datum: The vertical datum that the raster declares, to check against the geoid's.
        metadata: Further tags for the file.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The file, with notes on any cells that no geoid covers.
    """
    up, down = _references(source, target, geoid or HeightReference(), target_geoid)
    first_change, last_change = _system_changes(source, target, up, down)
    dem = checked_heights(dem)
    check_height_raster(dem, source == "ellipsoidal")
    conversion = _RasterConversion(replace(dem, crs=horizontal_crs(dem.crs)))
    with stage(0, 0.1):
        conversion.add_system_change(*first_change)
        start = conversion.add_geoid(up, 1) if up else dem
        end = conversion.add_geoid(down, -1) if down else dem
        conversion.add_system_change(*last_change)
    if up:
        _check_same_datum(dem.name, datum, start.name, _datum_of(up))
    _check_same_frame(start, end)

    if not conversion.steps:
        warn(Message("same_system", "The two height systems are the same, so the heights were only copied."))
    else:
        # A vertical CRS has one kind of heights.
        datum = _datum_of(down) if down and down.system == target else ""
    settings = conversion.settings | {"height_system": target} | ({"vertical_datum": datum} if datum else {})
    wkt = _with_vertical_axis(conversion.dem.crs, target, datum).to_wkt()
    raster = HeightRaster(dem.shape, dem.transform, wkt, {**(metadata or {}), **settings})
    with stage(0.1, 1, Message("stage", "Converting the heights…")):
        raster.write(Path(path), conversion.heights, conversion.check_coverage)
    return ConvertedRaster(Path(path), findings(), settings)


def _references(
    source: str, target: str, geoid: HeightReference, target_geoid: HeightReference | None
) -> tuple[HeightReference | None, HeightReference | None]:
    """The geoid that leads up to the ellipsoid, and the one that leads down from it."""
    require_systems([source, target], [one.system for one in (geoid, target_geoid) if one])
    if not target_geoid:
        differ = source != target
        return (
            geoid if differ and target == "ellipsoidal" else None,
            geoid if differ and source == "ellipsoidal" else None,
        )
    if "ellipsoidal" in (source, target):
        raise InputError(
            Message(
                "needless_geoid",
                "A second geoid is for heights above one geoid that are to become heights above another. To or from "
                "ellipsoidal heights, give only the first.",
            )
        )
    return geoid, target_geoid


def _system_changes(
    source: str, target: str, up: HeightReference | None, down: HeightReference | None
) -> list[tuple[str, str]]:
    """The two changes between systems above sea level: that before the geoids are applied, and that after."""
    middle = up.system if up else source if down else target
    changes = [(source, middle), (down.system if down else target, target)]
    for start, end in changes:
        if "geopotential" in (start, end) or (start != end and {start, end} & REFINEMENTS.keys()):
            raise InputError(
                Message(
                    "not_for_rasters",
                    "A raster cannot be converted from {start} to {end} here. 'Grid of height corrections' gives what "
                    "to add to Helmert heights for the refined kinds, and 'Convert between height systems' does all "
                    "conversions at points.",
                    start=KINDS[start],
                    end=KINDS[end],
                )
            )
    return changes


@dataclass(eq=False)
class _RasterConversion:
    """The ``steps`` that change each window of a ``dem`` in place, and the ``settings`` of any model that they use."""

    dem: Grid
    steps: list[Callable[[Floats, Window], None]] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    cells_given: int = 0
    cells_converted: int = 0

    def add_geoid(self, reference: HeightReference, sign: int) -> Grid:
        """Add a step that adds the geoid, or with a ``sign`` of -1 subtracts it. Returns the geoid's grid."""
        if isinstance(grid := reference.grid, Grid):
            require_overlap(grid, self.dem)
            # Sampled along the raster's outline, only for the checks that this makes.
            undulations(grid, locate_points(self.dem.footprint.longitude, self.dem.footprint.latitude, WGS84))
        else:
            kind = "quasigeoid" if reference.system == "normal" else "geoid"
            grid = self._gravity_field(grid).geoid_grid(kind, extent_around(self.dem.footprint))
            warn(
                Message(
                    "geoid_from_model",
                    "The model '{name}' served as a geoid. It is a global vertical datum: a national one can lie a "
                    "metre or more off it. In high mountains it departs by decimetres from NGA's own grid, which "
                    "'Download a national geoid' has as egm08_25.",
                    name=grid.name,
                )
            )
        self.steps.append(partial(CellSampler(in_plain_metres(grid), self.dem).add_to, factor=sign))
        return grid

    def add_system_change(self, start: str, end: str) -> None:
        """Add a step between Helmert, normal and dynamic heights. Gravity is always the built-in model's."""
        if start == end:
            return
        anomalies = None
        if "helmert" in (start, end):
            grid = self._gravity_field(None).bouguer_grid(extent_around(self.dem.footprint))
            anomalies = CellSampler(grid, self.dem)
            warn(
                Message(
                    "gravity_from_model",
                    "The change between Helmert heights and the other kind took its gravity from the model '{name}', "
                    "without the local relief. In high mountains it can be a decimetre off.",
                    name=grid.name,
                )
            )
        self.steps.append(partial(self._change_system, start, end, anomalies))

    def _gravity_field(self, model: ModelField | None) -> GravityField:
        model = chosen_model(model or "builtin")
        self.settings = model.settings | self.settings
        return GravityField(None, model)

    def _change_system(
        self, start: str, end: str, anomalies: CellSampler | None, heights: Floats, window: Window
    ) -> None:
        bouguer, (rows, columns) = np.zeros(heights.shape), window.toslices()
        if anomalies:
            anomalies.add_to(bouguer, window, 1)

        def change_rows(first: int) -> None:
            own = slice(first, min(first + _ROWS_A_TASK, len(heights)))
            latitude = self.dem.centres(slice(rows.start + own.start, rows.start + own.stop), columns)[1]
            gravity = partial(gravity_from_anomaly, latitude, bouguer[own], 0.0)
            heights[own] = change_system(heights[own], start, end, latitude, gravity)

        run_tasks(change_rows, range(0, len(heights), _ROWS_A_TASK))

    def heights(self, window: Window) -> Floats:
        heights = read_once(self.dem, window).astype(float, order="C")
        if given := heights.size - np.count_nonzero(np.isnan(heights)):
            for step in self.steps:
                step(heights, window)
            self.cells_given += given
            self.cells_converted += heights.size - np.count_nonzero(np.isnan(heights))
        return heights

    def check_coverage(self) -> None:
        """Once all the windows are done, refuse an empty result, or count the cells that had no geoid."""
        if not self.cells_converted:
            raise InputError(
                Message("no_overlap", "The geoid has no value at any height of '{name}'.", name=self.dem.name)
            )
        if lost := self.cells_given - self.cells_converted:
            warn(
                Message(
                    "cells_without_geoid",
                    "The geoid has no value at {lost:,} of the {given:,} cells with a height. They are nodata.",
                    lost=lost,
                    given=self.cells_given,
                )
            )


def _datum_of(reference: HeightReference) -> str:
    return reference.datum or (_EGM2008 if reference.grid is None and reference.system != "normal" else "")


def _with_code(crs: CRS) -> CRS:
    return CRS.from_epsg(code) if (code := crs.to_epsg(90)) else crs


def _vertical_crs(datum: str) -> CRS | None:
    """The vertical CRS whose code is in the text, if PROJ knows it."""
    with suppress(CRSError):
        if found := re.search(r"EPSG:\s*(\d+)", datum, re.IGNORECASE):
            whole = CRS.from_epsg(int(found[1]))
            return next((part for part in whole.sub_crs_list or [whole] if part.is_vertical), None)
    return None


def _with_vertical_axis(plane: CRS, system: str, datum: str) -> CRS:
    """A horizontal CRS with the third axis of these heights (m), as far as a GeoTIFF can hold it."""
    if system == "ellipsoidal":
        whole = _with_code(plane.to_3d())
        return whole if plane.is_geographic and whole.to_epsg(100) else plane
    vertical = _vertical_crs(datum)
    if not vertical or (vertical.axis_info[0].unit_conversion_factor, vertical.axis_info[0].direction) != (1, "up"):
        return plane
    return CRS(CompoundCRS(f"{plane.name} + {vertical.name}", [plane, vertical]).to_wkt())


def _check_same_datum(raster: str, own: str, geoid: str, given: str) -> None:
    """Warn if the raster and the geoid that is to take it to the ellipsoid name different vertical datums."""
    first, second = _vertical_crs(own), _vertical_crs(given)
    if not first or not second or first.datum == second.datum:
        return
    alert(
        Message(
            "other_datum",
            "'{raster}' declares {own}, but was taken as heights above '{geoid}', which is for {given}. Datums differ "
            "by up to 2 m. Give the geoid that the raster's heights are above.",
            raster=raster,
            own=own,
            geoid=geoid,
            given=given,
        )
    )


def _check_same_frame(first: Grid, second: Grid) -> None:
    """NAD 83 is the one frame of GNSS in wide use whose origin is metres from the Earth's centre."""
    in_nad83 = [grid for grid in (first, second) if "NAD83" in grid.crs.geodetic_crs.name]
    if len(in_nad83) != 1:
        return
    alert(
        Message(
            "other_frame",
            "The CRS of '{one}' is on NAD 83, but that of '{other}' is not. Check that both go with the same "
            "ellipsoidal heights: those of NAD 83 differ from those of WGS 84 or ITRF by up to 2 m, and no such shift "
            "was applied.",
            one=in_nad83[0].name,
            other=(second if in_nad83[0] is first else first).name,
        )
    )
