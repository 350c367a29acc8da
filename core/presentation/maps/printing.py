"""Generalising a grid and its DEM for a map: contours, the surface for the tint, shaded relief and the coast."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ...files import not_written
from ...reference import metres_in
from ...runtime import Floats, Message, Progress, as_job, findings_apart, silent
from ...spatial import INDEX_EVERY, Grid, few_contours
from .classes import Classes, Spread
from .interval import cells_shown, chosen_interval
from .lines import STRAIGHTENING, PrintedLine, Tracer
from .scale import Bounds, MapScale, bounds_of, places_with_values
from .sheets import series_scale
from .surface import TILE, Surface, Tile

_SHORE, _HIGHEST_SEA, _LEAST_SEA = 0.5, 15.0, 0.01
"""The coast is traced so far (m) above 0, or above a level below that height (m) which has that share of the DEM."""
_STEEP, _MOST_EXAGGERATION = 0.6, 6.0
"""Relief is exaggerated until a twentieth of it has this slope, within that limit."""


@dataclass(frozen=True, eq=False)
class PrintedContours:
    """Contours that are generalised to a scale.

    Attributes:
        interval: In the grid's unit.
        tolerance: No point of a line is further than this from the grid's exact contour of its level (mm on paper).
        lines: By rising level. No two cross. Zero is left out if a quarter of the grid is close to it, as sea is.
        notes: What to know before printing them.
    """

    interval: float
    tolerance: float
    lines: list[PrintedLine]
    notes: list[Message]


@as_job
def printed_contours(
    grid: Grid, scale: float, *, crs: Any = None, interval: float | None = None, progress: Progress = silent
) -> PrintedContours:
    """The contours of a grid, fit to print at a scale: smoothed, without specks, and with their closed lows marked.

    Args:
        grid: The values to map, in any unit.
        scale: The denominator, such as 100000.
        crs: Of the map; anything that pyproj takes. By default the grid's own if it is projected, and else UTM.
        interval: In the grid's unit. By default, a round one at which the lines do not merge on paper.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The lines, in the map's CRS.
    """
    with findings_apart():
        chosen = series_scale(grid, scale, crs)
    frames = [bounds_of(*places_with_values(grid, chosen.wkt))]
    return generalise(grid, chosen, frames, interval, None)[0]


def generalise(
    grid: Grid, scale: MapScale, frames: list[Bounds], interval: float | None, tint: Path | None
) -> tuple[PrintedContours, Spread]:
    """The contours within the frames, and the spread of the values there. Their surface is written to ``tint``."""
    notes: list[Message] = []
    shown = cells_shown(grid.thinned, scale, frames)
    spread = Spread.of(grid.thinned.values[shown])
    interval = chosen_interval(grid.thinned, shown, spread, scale, interval)
    multiples = range(math.floor(spread.lowest / interval), math.ceil(spread.highest / interval) + 1)
    levels = {float(f"{multiple * interval:.12g}"): multiple % INDEX_EVERY == 0 for multiple in multiples}
    if Classes.covering(spread, grid.unit, interval).is_quiet:
        del levels[0]
    surface = Surface(grid, scale, frames)
    tracer = Tracer(surface, levels, _lift(interval))
    with _tint_writer(tint, surface, interval) if tint else nullcontext(lambda tile: None) as write:
        for tile in surface.tiles():
            tracer.add(tile)
            write(tile)
    if not (lines := tracer.lines()):
        notes.append(few_contours(spread.lowest, spread.highest, interval, grid.unit))
    # The smoothing, the nodes, the straightening, and the exact contour's chord across a cell.
    tolerance = surface.radius + math.sqrt(2) * (surface.step + surface.cell / 4) + STRAIGHTENING
    return PrintedContours(interval, math.ceil(10 * tolerance) / 10, lines, notes), spread


def write_tint(path: Path, surface: Surface, interval: float) -> None:
    """For a map without contours."""
    with _tint_writer(path, surface, interval) as write:
        for tile in surface.tiles():
            write(tile)


def write_relief(path: Path, dem: Grid, scale: MapScale, frames: list[Bounds]) -> list[PrintedLine] | None:
    """Shadows from 0 to 255, of a sun 45° high in the north-west. Returns the coast; None if the DEM is elsewhere."""
    surface, metres = Surface(dem, scale, frames, cells=0.9), metres_in(dem.unit)
    rise = metres * _exaggeration(dem.thinned, surface) / (surface.step * scale.denominator / 1000)
    tracer, is_drawn = Tracer(surface, {(_sea_level(dem.thinned) + _SHORE) / metres: False}), False
    # The slopes hold midway between the nodes.
    with _raster(path, surface, "uint8", 0, shift=0.5) as write:
        for tile in surface.tiles():
            tracer.add(tile)
            if min(tile.values.shape) > 1:
                south, east = (rise * np.diff(tile.values.astype(np.float32), axis=axis) for axis in (0, 1))
                east, south = (east[1:] + east[:-1]) / 2, (south[:, 1:] + south[:, :-1]) / 2
                lit = (math.sqrt(0.5) + (east + south) / 2) / np.sqrt(1 + east**2 + south**2)
                write(tile, np.nan_to_num(1 + 254 * (1 - lit.clip(0, 1))))
                is_drawn = True
    return [replace(line, level=0.0) for line in tracer.lines()] if is_drawn else None


def _sea_level(dem: Grid) -> float:
    """In m. Some DEMs have their sea a little above 0."""
    heights = metres_in(dem.unit) * dem.values[:: max(dem.shape[0] // 300, 1), :: max(dem.shape[1] // 300, 1)]
    levels, counts = np.unique(heights[heights < _HIGHEST_SEA], return_counts=True)
    if not counts.size or counts.max() < _LEAST_SEA * heights.size:
        return 0.0
    # Little lies below a sea, whereas a plain has lower ground beside it.
    commonest = int(counts.argmax())
    return max(float(levels[commonest]), 0.0) if counts[:commonest].sum() < counts.max() / 10 else 0.0


def _exaggeration(dem: Grid, surface: Surface) -> float:
    width = dem.cell_sides[0]
    stride = max(round(surface.radius / surface.scale.on_paper(width)), 1)
    slopes = np.abs(np.diff(dem.values[:: max(dem.shape[0] // 200, 1), ::stride], axis=1)) / (stride * width)
    slopes = slopes[slopes > 0] * metres_in(dem.unit)
    return float(np.clip(_STEEP / np.percentile(slopes, 95), 1, _MOST_EXAGGERATION)) if slopes.size else 1.0


def _lift(interval: float) -> float:
    """Level ground on a contour belongs to the class below, whatever the rounding."""
    return interval * 1e-5


@contextmanager
def _tint_writer(path: Path, surface: Surface, interval: float) -> Iterator[Callable[[Tile], None]]:
    # Digits that no one could see would make the file several times larger.
    unit = 2.0 ** math.floor(math.log2(interval / 2000))
    # When QGIS zooms out it mixes a numeric nodata into the values beside it.
    with _raster(path, surface, "float32", math.nan) as write:
        yield lambda tile: write(tile, np.ceil((tile.values - _lift(interval)) / unit) * unit)


@contextmanager
def _raster(
    path: Path, surface: Surface, dtype: str, nodata: float, shift: float = 0.0
) -> Iterator[Callable[[Tile, Floats], None]]:
    """A GeoTIFF on the surface's nodes. Tiles that are not written take no room."""
    rows, columns = surface.shape
    transform = surface.transform * Affine.translation(shift, shift)
    place = {"height": rows, "width": columns, "crs": surface.scale.wkt, "transform": transform}
    storage = {"tiled": True, "blockxsize": TILE, "blockysize": TILE, "sparse_ok": True, "bigtiff": "if_safer"}
    packing = {"compress": "deflate", "predictor": 2, "zlevel": 1}

    def write(tile: Tile, values: Floats) -> None:
        own = values[: min(TILE, rows - tile.row), : min(TILE, columns - tile.column)].astype(dtype)
        raster.write(own, 1, window=Window(tile.column, tile.row, *own.shape[::-1]))

    try:
        with rasterio.open(
            path, "w", "GTiff", count=1, dtype=dtype, nodata=nodata, **place, **storage, **packing
        ) as raster:
            yield write
    except (RasterioError, CPLE_BaseError) as error:
        raise not_written(path, error) from error
