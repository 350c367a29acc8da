"""A density model as one raster in WGS 84: building it, and reading it back.

The bands are ``density`` and ``sigma`` for the lateral model, then ``stratum_1``, ``stratum_2`` and so on for the
bottoms of the strata, then ``level_1`` and so on for the densities of the levels. Tags such as ``stratum_1_density``
and ``level_1_top`` hold the rest. Bodies are polygons, and stay a layer of their own.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from affine import Affine

from ..files import open_raster, read_grid
from ..numerics import Frame
from ..reference import STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, Progress, advance, as_job, findings, listed, silent, stage, warn
from ..spatial import (
    METRES_A_DEGREE,
    WGS84,
    Extent,
    Footprint,
    Grid,
    GridResult,
    checked_density,
    output_grid,
    overlap,
    strips,
    value_range,
)
from .density_model import DensityLevel, Stratum, checked_levels, checked_strata
from .lithology.rock_table import RockTable
from .rock_units import Outcrop, RockUnit, Wording, mean_densities, read_map

_USUAL_CELLS = (30, 15, 3, 1)  # seconds of arc: a map gets the largest that gives it _WANTED_CELLS_A_SIDE
_WANTED_CELLS_A_SIDE = 300
_PARTS_OF_PROJECTED_CELL = 4  # along each side, because its edges cannot fall on those of the model's cells
_DEFAULT_CELLS = 10_000_000  # at most, unless an input has more
_MOST_DEFAULT_CELLS = 100_000_000
_THE_MODEL = Message("the_density_model", "the density model")


@dataclass(frozen=True, eq=False)
class DensityRaster(GridResult):
    """The bands of a density model, with the ``wordings`` of its map, the largest first."""

    wordings: list[Wording] = field(default_factory=list)


class DensityBands(NamedTuple):
    """What a density raster holds, as ``Ground`` and ``InputErrors`` take it."""

    density: Grid | None = None
    sigma: Grid | None = None
    strata: Sequence[Stratum] = ()
    levels: Sequence[DensityLevel] = ()
    column_sigma: Grid | None = None
    """A density from gravity has the ``sigma`` of the relief, and this one of the whole column down to the geoid."""


@as_job
def build_density_model(
    units: Sequence[RockUnit],
    *,
    crs: Any = WGS84,
    table: RockTable | None = None,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> DensityRaster:
    """A lateral density model from polygons, on a grid in WGS 84.

    Args:
        units: The rock units. Where they overlap, the later one wins.
        crs: That of their outlines. Anything that pyproj takes.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        extent: West, south, east and north (degrees); by default, that of the units.
        resolution: The cell size (degrees); by default 30″, or finer for a small area.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The bands density and sigma (kg/m³), each the mean over the cell by area. Ground without a unit, or without a
        known density, counts as 2670 within a cell; a cell with nothing else is NaN. sigma is the mean over the units
        that have one. ``wordings`` lists each distinct wording that a density was sought from, with its ``text``,
        its ``area`` (m²) and its ``reading``, as ``RockTable.interpret`` gives it.
    """
    return density_raster(units, crs=crs, table=table, extent=extent, resolution=resolution)


@as_job
def density_raster(
    units: Sequence[RockUnit] = (),
    *,
    crs: Any = WGS84,
    table: RockTable | None = None,
    lateral: Grid | None = None,
    sigma: Grid | None = None,
    strata: Sequence[Stratum] = (),
    levels: Sequence[DensityLevel] = (),
    extent: Extent | None = None,
    resolution: float | None = None,
) -> DensityRaster:
    """A whole density model but for its bodies. The result's ``settings`` must be written as the file's tags.

    The lateral model comes from rock ``units``, as in ``build_density_model``, or from the rasters ``lateral`` and
    ``sigma``. With neither it is 2670 kg/m³. By default the grid spans all inputs, in the cells of the finest.
    """
    if units and lateral:
        raise InputError(Message("two_lateral_models", "Give either rock units or a density raster, not both."))
    lateral = checked_density(lateral) if lateral else None
    strata, levels = checked_strata(strata), checked_levels(levels)
    rasters = list(filter(None, [lateral, *(one.bottom for one in strata), *(one.density for one in levels)]))
    outcrops: list[Outcrop] = []
    wordings: list[Wording] = []
    if units or not rasters:
        with stage(0, 0.75, Message("stage", "Reading the rock units…")):
            outcrops, wordings = read_map(units, crs, table or RockTable.read())
    layout = _layout([ring for outcrop in outcrops for ring in outcrop.rings], rasters, extent, resolution)
    with stage(0.75, 1, Message("stage", "Averaging the densities over the cells…")):
        if outcrops:
            density, sigma = mean_densities(layout, outcrops)
        else:
            density = _resampled(lateral.cell_values, layout) if lateral else _uniform(STANDARD_DENSITY, layout)
            sigma = _resampled(sigma.cell_values, layout) if sigma else _uniform(np.nan, layout)
    bands = {"density": density, "sigma": sigma}
    tags: dict[str, str] = {}
    with stage(1, 1):
        for number, stratum in enumerate(strata, 1):
            bands[band := f"stratum_{number}"] = _resampled(stratum.bottom.sample, layout)
            tags |= {f"{band}_kind": stratum.kind, f"{band}_density": f"{stratum.density:.10g}"}
        for number, level in enumerate(levels, 1):
            bands[band := f"level_{number}"] = _resampled(level.density.cell_values, layout)
            tags[f"{band}_kind"] = "depth" if level.depths else "height"
            tags |= {f"{band}_top": f"{level.top:.10g}", f"{band}_bottom": f"{level.bottom:.10g}"}
    return DensityRaster(
        {name: replace(grid, name=name) for name, grid in bands.items()},
        findings(),
        {name: "m" if name.startswith("stratum") else "kg/m3" for name in bands},
        tags,
        wordings,
    )


def _uniform(value: float, layout: Grid) -> Grid:
    return replace(layout, values=np.full(layout.shape, value, np.float32))


def _resampled(sample: Callable[[Floats, Floats], Floats], layout: Grid) -> Grid:
    result = _uniform(np.nan, layout)
    for rows, longitude, latitude in strips(layout):
        advance(0)
        result.values[rows] = sample(longitude, latitude)
    return result


def _layout(rings: list[Floats], rasters: list[Grid], extent: Extent | None, resolution: float | None) -> Grid:
    """The model's cells. It moves the ``rings`` by whole turns of longitude, so that they lie around those cells."""
    outlines = [*rings, *map(_corners, rasters)]
    if extent:
        middle = (extent[0] + extent[2]) / 2
    else:
        middle = Frame.at_centre_of(Footprint.around(*np.concatenate(outlines).T)).longitude
    for outline in outlines:
        outline[:, 0] -= 360 * np.rint(((outline[:, 0].min() + outline[:, 0].max()) / 2 - middle) / 360)
    corners = np.concatenate(outlines)
    west, south, east, north = extent or (*corners.min(axis=0), *corners.max(axis=0))
    if south < -90.001 or north > 90.001:
        raise InputError(
            Message(
                "extent_not_in_degrees",
                "The extent (y {south:g} to {north:g}) is not in degrees. Give it with its CRS.",
                south=south,
                north=north,
            )
        )
    width = height = _cell_for_map(max(east - west, north - south)) if rings else np.inf
    if rasters:
        finest = min(range(len(rasters)), key=lambda index: np.prod(_cell_in_degrees(rasters[index])))
        # The cells divide those of the finest raster, and start at its corner, so that it is copied without loss.
        least_parts = 1 if _is_north_up_in_degrees(rasters[finest]) else _PARTS_OF_PROJECTED_CELL
        sides = _cell_in_degrees(rasters[finest])
        width, height = (side / max(ceil(side / width - 1e-6), least_parts) for side in sides)
        if not (extent or resolution):
            own = outlines[len(rings) + finest]
            west = own[:, 0].min() - width * ceil((own[:, 0].min() - west) / width - 1e-3)
            north = own[:, 1].max() + height * ceil((north - own[:, 1].max()) / height - 1e-3)
    cell = Grid(np.zeros((1, 1)), Affine.scale(width, -height), WGS84, _THE_MODEL)
    usual = min(max([_DEFAULT_CELLS, *(2 * raster.values.size for raster in rasters)]), _MOST_DEFAULT_CELLS)
    layout = output_grid(cell, (west, south, east, north), resolution, usual)
    _check_rasters_fit(rasters, layout)
    return layout


def _cell_for_map(side: float) -> float:
    """The default cell (degrees) of a map whose longer ``side`` has so many degrees."""
    fine_enough = (seconds for seconds in _USUAL_CELLS if 3600 * side / seconds >= _WANTED_CELLS_A_SIDE)
    return next(fine_enough, _USUAL_CELLS[-1]) / 3600


def _is_north_up_in_degrees(raster: Grid) -> bool:
    return raster.full_turn == 360 and not (raster.transform.b or raster.transform.d)


def _cell_in_degrees(raster: Grid) -> tuple[float, float]:
    if _is_north_up_in_degrees(raster):
        return abs(raster.transform.a), abs(raster.transform.e)
    side = min(raster.cell_sides) / METRES_A_DEGREE
    return side, side


def _corners(raster: Grid) -> Floats:
    """Rows of longitude and latitude that span a raster, without a jump at the antimeridian."""
    footprint = raster.footprint
    if raster.period:
        return np.array([[-180, footprint.latitude.min()], [180, footprint.latitude.max()]])
    middle = Frame.at_centre_of(footprint).longitude
    return np.column_stack([middle + (footprint.longitude - middle + 180) % 360 - 180, footprint.latitude])


def _check_rasters_fit(rasters: list[Grid], layout: Grid) -> None:
    for raster in rasters:
        if not overlap(raster, layout):
            raise InputError(
                Message("no_overlap", "'{name}' lies outside the extent of the density model.", name=raster.name)
            )
    if finer := [f"'{raster.name}'" for raster in rasters if _cell_in_degrees(raster)[1] < 0.7 * -layout.transform.e]:
        warn(
            Message(
                "detail_lost",
                "The cells of the density model are larger than those of {names}, so detail is lost. Choose a finer "
                "resolution, or a smaller extent, to keep it.",
                names=listed(finer),
            )
        )


def read_density_raster(
    path: str | os.PathLike[str],
    *,
    crs: Any = None,
    name: str | None = None,
    nodata: Sequence[tuple[float, float]] = (),
) -> DensityBands:
    """The model in a raster from ``density_raster``. Of any other raster, the first band is the lateral model.

    The arguments are those of ``read_grid``. ``nodata`` applies to the first band.
    """
    lateral = read_grid(path, crs=crs, name=name, nodata=nodata, by_windows=True)
    with open_raster(path) as raster:
        names, tags = [(label or "").lower() for label in raster.descriptions], raster.tags()

    def band(label: str, by_windows: bool = False) -> Grid:
        own_name = Message("band_of", "{name}, band {band}", name=lateral.name, band=label)
        return read_grid(path, band=names.index(label) + 1, crs=crs, name=own_name, by_windows=by_windows)

    def stratum(label: str) -> Stratum:
        return Stratum(band(label), float(tags[f"{label}_density"]), tags[f"{label}_kind"])

    def level(label: str) -> DensityLevel:
        top, bottom = float(tags[f"{label}_top"]), float(tags[f"{label}_bottom"])
        return DensityLevel(band(label), top, bottom, depths=tags[f"{label}_kind"] == "depth")

    # In a raster of someone else's, a name such as level_1 means nothing.
    own_bands = names if names[:1] == ["density"] else []
    try:
        strata = [stratum(label) for label in own_bands if re.fullmatch(r"stratum_\d+", label)]
        levels = [level(label) for label in own_bands if re.fullmatch(r"level_\d+", label)]
    except (KeyError, ValueError) as error:
        raise InputError(
            Message(
                "layers_without_tags",
                "'{name}' has bands for strata or levels, but has lost the metadata that describe them. Build the "
                "density model again.",
                name=lateral.name,
            )
        ) from error
    sigma, column_sigma = (band(label, by_windows=True) if label in names else None for label in ("sigma", "s_column"))
    # A model of strata or levels alone has no lateral model to integrate.
    is_standard = bool(strata or levels) and value_range(lateral) == (STANDARD_DENSITY, STANDARD_DENSITY)
    return DensityBands(None if is_standard else lateral, sigma, strata, levels, column_sigma)
