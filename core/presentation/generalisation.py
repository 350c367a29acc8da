"""Generalising a grid and its DEM for a printed map: contours, the tint, shaded relief and the coast."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import contourpy
import matplotlib.path
import numpy as np
from affine import Affine
from rasterio.features import geometry_mask
from shapely.geometry import MultiLineString

from ..reference import metres_in
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Message,
    Progress,
    as_job,
    findings,
    findings_apart,
    round_step,
    silent,
    warn,
)
from ..spatial import INDEX_EVERY, MOST_LEVELS, SMALLEST_INTERVAL, Grid, few_contours, to_lonlat, too_many_levels
from .classes import Classes, Spread
from .map_surface import MapSurface, Tile, tiled_raster
from .sheets import Bounds, MapScale, mapped_bounds, series_scale

_LEAST_GAP = 0.4  # mm on paper
"""Closer lines begin to merge."""
_USUAL_GAP = 10.0  # mm on paper
"""Lines so far apart read well on a smooth surface."""
_CROWDED_SHARE = 0.02
"""This share of the lines' length may be closer than the least gap."""
_FEWEST_LEVELS = 20
_MOST_CHOSEN_LEVELS = 200
_SLOPE_BASE = 0.5  # mm on paper
"""Slopes are taken over about this length, since the smoothing takes out what is finer."""
_STRAIGHTENING = 0.02  # mm on paper
"""A vertex that bends a line by less is dropped."""
_SHORTEST_LINE = 3.0  # mm on paper
_SMALLEST_RING = 2.0  # mm² on paper
_SHORE = 0.5  # m
"""The coast is traced so far above the DEM's sea level."""
_HIGHEST_SEA = 15.0  # m
_LEAST_SEA = 0.01
"""Level ground counts as the sea if it covers this share of the DEM."""
_STEEP = 0.6
"""Relief is exaggerated until a twentieth of it has this slope."""
_MOST_EXAGGERATION = 6.0


@dataclass(frozen=True, eq=False)
class PrintedLine:
    """One contour line of a printed map.

    Attributes:
        level: In the grid's unit.
        is_index: Whether it is an index line, as every fifth is.
        is_low: Whether it is the innermost ring round a low, which gets ticks.
        vertices: Rows of x and y, in the map's CRS. Higher values lie to the left.
        length: In m.
    """

    level: float
    is_index: bool
    is_low: bool
    vertices: Floats
    length: float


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
    frames = [mapped_bounds(grid, chosen.wkt)]
    return generalise(grid, chosen, frames, interval, None)[0]


def generalise(
    grid: Grid, scale: MapScale, frames: list[Bounds], interval: float | None, tint: Path | None
) -> tuple[PrintedContours, Spread]:
    """The contours within the frames, and the spread of the values there. Their surface is written to ``tint``."""
    shown = _cells_shown(grid.overview, scale, frames)
    spread = Spread.of(grid.overview.values[shown])
    interval = _chosen_interval(grid.overview, shown, spread, scale, interval)
    multiples = range(math.floor(spread.lowest / interval), math.ceil(spread.highest / interval) + 1)
    levels = {float(f"{multiple * interval:.12g}"): multiple % INDEX_EVERY == 0 for multiple in multiples}
    if Classes.covering(spread, grid.unit, interval).is_quiet:
        del levels[0]
    surface = MapSurface(grid, scale, frames)
    tracer = _Tracer(surface, levels, _lift(interval))
    with _tint_writer(tint, surface, interval) if tint else nullcontext(lambda tile: None) as write:
        for tile in surface.tiles():
            tracer.add(tile)
            write(tile)
    if not (lines := tracer.lines()):
        warn(few_contours(spread.lowest, spread.highest, interval, grid.unit))
    # A line is moved by the smoothing, the spacing of the nodes and the straightening. The exact contour is itself a
    # chord across each cell.
    tolerance = surface.radius + math.sqrt(2) * (surface.step + surface.cell / 4) + _STRAIGHTENING
    return PrintedContours(interval, math.ceil(10 * tolerance) / 10, lines, findings()), spread


# The interval


def _cells_shown(grid: Grid, scale: MapScale, frames: list[Bounds]) -> Flags:
    """Which cells of a grid in memory have a value and touch a frame."""
    along, outlines = np.linspace(0, 1, 33), []
    for west, south, east, north in frames:
        x = west + (east - west) * np.concatenate([along, along * 0 + 1, along[::-1], along * 0])
        y = south + (north - south) * np.concatenate([along * 0, along, along * 0 + 1, along[::-1]])
        outlines.append(np.column_stack(grid.pixels(*to_lonlat(scale.wkt, x, y))) + 0.5)
    shown = np.isfinite(grid.values)
    # An outline that leaves the Earth, or jumps round it, has no inside.
    longest = max(np.abs(np.diff(outlines, axis=1)).max() / grid.shape[1], 0)
    if not (np.isnan(longest) or (grid.full_turn and longest * (grid.bounds[2] - grid.bounds[0]) > grid.full_turn / 4)):
        polygons = [{"type": "Polygon", "coordinates": [outline.tolist()]} for outline in outlines]
        shown &= geometry_mask(polygons, grid.shape, Affine.identity(), all_touched=True, invert=True)
    if not shown.any():
        raise InputError(
            Message(
                "sheets_off_the_grid",
                "'{name}' has no values within the sheets. Check the CRS of both.",
                name=grid.name,
            )
        )
    return shown


def _chosen_interval(grid: Grid, shown: Flags, spread: Spread, scale: MapScale, wanted: float | None) -> float:
    """The ``wanted`` interval if it can serve; else a round one that keeps the lines apart and not too many."""
    slopes, span = _slopes(grid, shown, scale), spread.highest - spread.lowest
    # The length of contour in a cell goes with its slope.
    lengths = np.cumsum(slopes)
    steep = float(slopes[np.searchsorted(lengths, (1 - _CROWDED_SHARE) * lengths[-1])])
    readable = min((spread.high - spread.low) / _FEWEST_LEVELS, _USUAL_GAP * float(slopes.mean()))
    chosen = round_step(max(min(_LEAST_GAP * steep, span / 2), readable, span / _MOST_CHOSEN_LEVELS, SMALLEST_INTERVAL))
    if wanted and span / wanted > MOST_LEVELS:
        warn(too_many_levels(wanted, chosen, grid.unit))
        return chosen
    if wanted and wanted < min(_LEAST_GAP * steep, chosen):
        warn(
            Message(
                "contours_merge",
                "At this scale, contours every {interval:g} {unit} merge on the slopes. {chosen:g} {unit} would not.",
                interval=wanted,
                chosen=chosen,
                unit=grid.unit,
            )
        )
    return wanted or chosen


def _slopes(grid: Grid, shown: Flags, scale: MapScale) -> Floats:
    """The slopes of the cells shown, in rising order, in the grid's unit for each mm of paper."""
    width, height = (scale.on_paper(side) for side in grid.cell_sides)
    across, down = (max(round(_SLOPE_BASE / side), 1) for side in (width, height))
    values = np.where(shown, grid.values, np.nan)[::down, ::across]
    slopes = np.hypot(np.diff(values, axis=1)[1:] / (across * width), np.diff(values, axis=0)[:, 1:] / (down * height))
    return np.sort(np.append(slopes[np.isfinite(slopes)], 0.0))


# The lines


class _Tracer:
    """Traces the contours of a surface tile by tile, and then joins them into whole lines, without specks."""

    def __init__(self, surface: MapSurface, levels: dict[float, bool], lift: float = 0.0) -> None:
        """``levels`` say which are index lines. Each is traced higher by ``lift``, to keep clear of level ground."""
        self._surface, self._levels, self._lift = surface, levels, lift
        self._pieces: dict[float, list[Floats]] = defaultdict(list)
        """Of the lines at each level, in columns and rows."""

    def add(self, tile: Tile) -> None:
        lowest, highest = np.nanmin(tile.values), np.nanmax(tile.values)
        levels = [level for level in self._levels if lowest <= level + self._lift < highest]
        if not levels or min(tile.values.shape) < 2:
            return
        generator = contourpy.contour_generator(z=np.ma.masked_invalid(tile.values), line_type="Separate")
        traced = [(level, line) for level in levels for line in generator.lines(level + self._lift)]
        traced = [(level, line) for level, line in traced if not (_is_ring(line) and self._is_speck(line))]
        if not (traced := [(level, line) for level, line in traced if np.ptp(line, axis=0).any()]):
            return
        # All at once, so that GEOS keeps them from crossing. It leaves their ends in place.
        straightened = MultiLineString([line for _, line in traced]).simplify(_STRAIGHTENING / self._surface.step, True)
        for (level, _), line in zip(traced, getattr(straightened, "geoms", [straightened]), strict=True):
            self._pieces[level].append(np.add(line.coords, (tile.column, tile.row)))

    def lines(self) -> list[PrintedLine]:
        """By rising level."""
        found: list[PrintedLine] = []
        starts_below = np.empty((0, 2))
        metres = self._surface.step * self._surface.scale.denominator / 1000
        for level in sorted(self._pieces):
            lines = [line for line in _joined(self._pieces.pop(level)) if not self._is_speck(line)]
            for line in lines:
                # contourpy has higher values to the left in columns and rows, which the map mirrors.
                is_low = _is_ring(line) and _area(line) < 0 and not _holds_any(line, starts_below)
                vertices = np.column_stack(self._surface.coordinates(*line[::-1].T))
                found.append(PrintedLine(level, self._levels[level], is_low, vertices, round(_length(line) * metres)))
            starts_below = np.reshape([line[0] for line in lines], (-1, 2))
        return found

    def _is_speck(self, line: Floats) -> bool:
        step = self._surface.step
        return abs(_area(line)) * step**2 < _SMALLEST_RING if _is_ring(line) else _length(line) * step < _SHORTEST_LINE


def _is_ring(line: Floats) -> bool:
    return bool(line[0, 0] == line[-1, 0] and line[0, 1] == line[-1, 1])


def _length(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def _area(ring: Floats) -> float:
    """Positive if it runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _holds_any(ring: Floats, points: Floats) -> bool:
    near = points[((points > ring.min(axis=0)) & (points < ring.max(axis=0))).all(axis=1)]
    return bool(near.size and matplotlib.path.Path(ring).contains_points(near).any())


def _joined(pieces: list[Floats]) -> list[Floats]:
    """Whole lines from their pieces. Each piece goes on with the one that starts at its end."""

    def key(point: Floats) -> tuple[float, float]:
        return round(float(point[0]), 5), round(float(point[1]), 5)

    lines = [piece for piece in pieces if _is_ring(piece)]
    starting: dict[tuple[float, float], list[Floats]] = defaultdict(list)
    for piece in pieces:
        if not _is_ring(piece):
            starting[key(piece[0])].append(piece)
    ends = {key(piece[-1]) for waiting in starting.values() for piece in waiting}
    # Open lines first, from their true starts. What is left are rings.
    for start in sorted(starting, key=ends.__contains__):
        while starting[start]:
            chain = [starting[start].pop()]
            while following := starting.get(key(chain[-1][-1])):
                chain.append(following.pop())
            line = np.concatenate([chain[0], *(piece[1:] for piece in chain[1:])])
            if key(line[-1]) == start:
                line[-1] = line[0]
            lines.append(line)
    return lines


# The tint, the shaded relief and the coast


def write_tint(path: Path, grid: Grid, scale: MapScale, frames: list[Bounds], interval: float) -> None:
    """Write the surface to be coloured, for a map without contours."""
    surface = MapSurface(grid, scale, frames)
    with _tint_writer(path, surface, interval) as write:
        for tile in surface.tiles():
            write(tile)


@contextmanager
def _tint_writer(path: Path, surface: MapSurface, interval: float) -> Iterator[Callable[[Tile], None]]:
    # Digits that no one could see would make the file several times larger.
    unit = 2.0 ** math.floor(math.log2(interval / 2000))
    # When QGIS zooms out it mixes a numeric nodata into the values beside it.
    with tiled_raster(path, surface, "float32", math.nan) as write:
        yield lambda tile: write(tile, np.ceil((tile.values - _lift(interval)) / unit) * unit)


def _lift(interval: float) -> float:
    """How far above its level a contour is traced, so that level ground on it falls into the class below."""
    return interval * 1e-5


def write_relief(path: Path, dem: Grid, scale: MapScale, frames: list[Bounds]) -> list[PrintedLine] | None:
    """Write the shadows, from 0 to 255, of a sun 45° high in the north-west.

    Returns the lines of the coast, or None if the DEM lies outside the frames.
    """
    surface, metres = MapSurface(dem, scale, frames, least_cells=0.9), metres_in(dem.unit)
    rise = metres * _exaggeration(dem.overview, surface) / (surface.step * scale.denominator / 1000)
    tracer, is_drawn = _Tracer(surface, {(_sea_level(dem.overview) + _SHORE) / metres: False}), False
    # The slopes hold midway between the nodes.
    with tiled_raster(path, surface, "uint8", 0, shift=0.5) as write:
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
    """The height (m) of the DEM's sea. Some DEMs have it a little above 0."""
    heights = metres_in(dem.unit) * dem.values[:: max(dem.shape[0] // 300, 1), :: max(dem.shape[1] // 300, 1)]
    levels, counts = np.unique(heights[heights < _HIGHEST_SEA], return_counts=True)
    if not counts.size or counts.max() < _LEAST_SEA * heights.size:
        return 0.0
    # Little lies below a sea, whereas a plain has lower ground beside it.
    commonest = int(counts.argmax())
    return max(float(levels[commonest]), 0.0) if counts[:commonest].sum() < counts.max() / 10 else 0.0


def _exaggeration(dem: Grid, surface: MapSurface) -> float:
    width = dem.cell_sides[0]
    stride = max(round(surface.radius / surface.scale.on_paper(width)), 1)
    slopes = np.abs(np.diff(dem.values[:: max(dem.shape[0] // 200, 1), ::stride], axis=1)) / (stride * width)
    slopes = slopes[slopes > 0] * metres_in(dem.unit)
    return float(np.clip(_STEEP / np.percentile(slopes, 95), 1, _MOST_EXAGGERATION)) if slopes.size else 1.0
