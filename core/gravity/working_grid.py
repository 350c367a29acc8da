"""The working grid: gravity of any kind, reduced and gridded on the geographic cells that the integrals need.

Its errors on the geoid come by Monte Carlo: a field like the true one is observed with noise, gridded and continued.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from affine import Affine
from scipy import fft, ndimage, sparse
from scipy.spatial import cKDTree

from ..models import ModelField
from ..numerics import on_sphere
from ..runtime import Flags, Floats, InputError, Message, announce, counted, run_tasks, stage, warn
from ..spatial import (
    Extent,
    Footprint,
    Grid,
    covering_grid,
    degrees_a_unit,
    extent_around,
    from_lonlat,
    has_parallels,
    no_overlap,
    output_grid,
    overlap,
)
from ..topography import Ground
from .anomaly_grids import AnomalyGrid, clipped, known_centres, reduce_cells
from .downward import Continuation, Response, Solver, continue_to_geoid
from .gridding import Gridded, at_source, grid_residuals, terrain_drift
from .reduction import ReducedGravity, Reducer, prepare_reducer, reduce_stations, warn_of_offset_from_model
from .screening import screen_stations
from .stations import CheckedStations, Stations, check_stations
from .terrain_effects import CellEffects

Gravity = Stations | AnomalyGrid | tuple[Stations, AnomalyGrid]
"""Given both, the grid serves where there are no stations."""

CONTINUATION_MARGIN = 0.25  # degrees
"""How far from a grid's edge the downward continuation still feels it."""

_USUAL_STEP = 1 / 60  # degrees
_COARSEST_OWN_STEP = 2.5 / 60  # degrees
"""A grid of anomalies with cells up to this size is worked on as it is."""
_DATA_MARGIN = 0.1  # degrees
"""Data just beyond the working grid still help to fill its rim."""
_PADDING = 64  # cells
"""Around a random field, which is periodic."""
_DRAWS = 24


@dataclass(frozen=True, eq=False)
class GravityInput:
    """Checked stations, a checked grid of anomalies, or both."""

    ground: Ground
    stations: CheckedStations | None
    anomalies: AnomalyGrid | None
    """Beside stations, it has values only in their gaps."""
    footprint: Footprint
    cells: Affine
    """The transform of the working cells."""
    has_own_cells: bool = False
    """Whether those are the cells of the ``anomalies``."""

    def layout(self, extent: Extent | None, resolution: float | None) -> Grid:
        """The cells of an output, in the DEM's CRS. By default they are like the working cells, over data and DEM."""
        dem, step = self.ground.dem, abs(self.cells.e)
        size = step / degrees_a_unit(dem) if dem.full_turn else float(f"{step / degrees_a_unit(dem):.1g}")
        if extent is None:
            extent = self._extent_on_dem(size)
        layout = output_grid(dem, extent, resolution or min(size, extent[2] - extent[0]))
        if not overlap(layout, dem):
            raise no_overlap(layout.bounds, dem)
        return layout

    def _extent_on_dem(self, size: float) -> Extent:
        """Where the data and the DEM overlap. For stations, it is widened to whole cells of this ``size``."""
        dem = self.ground.dem
        x, y = from_lonlat(dem.wkt, self.footprint.longitude, self.footprint.latitude)
        west, south, east, north = dem.bounds
        if dem.full_turn:
            middle = x[0] if dem.period else (west + east) / 2
            x = x - dem.full_turn * np.rint((x - middle) / dem.full_turn)
            west, east = (-np.inf, np.inf) if dem.period else (west, east)
        low, high = np.array([np.nanmin(x), np.nanmin(y)]), np.array([np.nanmax(x), np.nanmax(y)])
        if self.stations:
            low, high = size * np.floor(low / size), size * np.ceil(high / size + 1e-9)
        extent = (max(low[0], west), max(low[1], south), min(high[0], east), min(high[1], north))
        if not (extent[0] < extent[2] and extent[1] < extent[3]):
            raise InputError(
                Message(
                    "gravity_off_the_dem",
                    "The gravity data ({gravity}) do not overlap the DEM ({dem}). Check their CRS.",
                    gravity=self.footprint.described(),
                    dem=dem.footprint.described(),
                )
            )
        return extent


def check_gravity_input(gravity: Gravity, ground: Ground, step: float | None) -> GravityInput:
    """The working cells are ``step`` degrees wide. By default they are 1', or those of a fine grid of anomalies."""
    if step is not None and not 1e-3 <= step <= 1:
        raise InputError(
            Message(
                "bad_step",
                "The working cells are {step:g} degrees wide. Give from 0.001 to 1; 1' is 0.016666667.",
                step=step,
            )
        )
    ground.report_findings()
    cells = Affine.scale(step or _USUAL_STEP)
    if isinstance(gravity, Stations):
        stations = check_stations(gravity, ground)
        return GravityInput(ground, stations, None, stations.footprint, cells)
    if isinstance(gravity, tuple):
        stations = check_stations(gravity[0], ground)
        anomalies = _away_from(stations, gravity[1].checked(cells.a))
        places = zip(stations.points.usable_points()[:2], known_centres(anomalies.grid)[1:], strict=True)
        return GravityInput(ground, stations, anomalies, Footprint.around(*map(np.concatenate, places)), cells)
    anomalies = gravity.checked(cells.a)
    grid, size = anomalies.grid, abs(anomalies.grid.transform.e)
    is_own = has_parallels(grid) and (abs(size / step - 1) < 1e-4 if step else size <= _COARSEST_OWN_STEP)
    return GravityInput(ground, None, anomalies, grid.footprint, grid.transform if is_own else cells, is_own)


def _away_from(stations: CheckedStations, anomalies: AnomalyGrid) -> AnomalyGrid:
    """Without the cells that have a station within two cells of them."""
    grid, (known, longitude, latitude) = anomalies.grid, known_centres(anomalies.grid)
    distance = cKDTree(on_sphere(*stations.points.usable_points()[:2])).query(on_sphere(longitude, latitude))[0]
    values = np.full(grid.shape, np.nan)
    values[known] = np.where(distance > 2 * max(grid.cell_sides), grid.values[known], np.nan)
    return replace(anomalies, grid=replace(grid, values=values))


@dataclass(frozen=True, eq=False)
class WorkingGrid:
    """The result of ``prepare_working_grid``."""

    grid: Grid
    reducer: Reducer
    """What was taken out of the data."""
    cells: CellEffects
    """The terrain's effects in the grid's cells."""
    gridded: Gridded
    drift: Floats
    """The attraction (mGal) of the relief that lies between the stations, as in ``TerrainDrift``."""

    @property
    def has_stations(self) -> bool:
        return bool((self.gridded.source.row >= 0).any())

    @property
    def stations_on_grid(self) -> Flags:
        """Which places of the gridded source are stations within the grid."""
        source = self.gridded.source
        return (source.row >= 0) & self.grid.covers(source.longitude, source.latitude)


def prepare_working_grid(
    given: GravityInput,
    field: ModelField | None,
    area: Footprint,
    margin: float,
    *,
    detail: float | None,
    gridding: str,
    atmosphere: bool,
    least_degree: int = 2,
) -> WorkingGrid:
    """Reduces and grids the data over an ``area`` and a ``margin`` (degrees) around it.

    The terrain's effects are true means over the cells within ``detail`` degrees of the area, and else those at the
    cells' centres. With None there are no such means, which serves where the terrain is not restored.
    """
    grid, wider = (covering_grid(extent_around(area, rim), given.cells) for rim in (margin, margin + _DATA_MARGIN))
    stations, anomalies = _data_within(given, grid if given.has_own_cells else wider)
    with stage(0, 0.1, Message("stage", "Preparing the global model and the terrain…")):
        # Without a margin, the cells are not those of an integral but the result itself, and need all the detail.
        reducer = prepare_reducer(given.ground, field, wider if margin else wider.footprint, atmosphere, least_degree)
    is_detailed = np.zeros(grid.shape, bool)
    if detail is not None:
        is_detailed = covering_grid(extent_around(area, detail), given.cells).covers(*grid.centres())
    with stage(0.1, 0.9, Message("stage", "Taking the terrain out of the gravity data…")):
        if anomalies and given.has_own_cells:
            anomalies = _on_cells_of(grid, anomalies)
            has_value = np.isfinite(anomalies.grid.values)
            cells, own_cells = reducer.terrain.in_cells(grid, is_detailed | has_value), np.flatnonzero(has_value)
            source = reduce_cells(anomalies, reducer, cells)
        else:
            with stage(0, 0.3):
                source = _reduce_scattered(stations, anomalies, reducer)
            with stage(0.3, 1):
                cells, own_cells = reducer.terrain.in_cells(grid, is_detailed, has_data=False), None
    if field:
        warn_of_offset_from_model(source)
    with stage(0.9, 1, Message("stage", "Gridding the gravity anomalies…")):
        gridded = grid_residuals(source, grid, gridding, own_cells)
        working = WorkingGrid(grid, reducer, cells, gridded, np.zeros(grid.shape))
        return _with_terrain_drift(working, gridding == "kriging") if stations and detail is not None else working


def _data_within(given: GravityInput, area: Grid) -> tuple[CheckedStations | None, AnomalyGrid | None]:
    stations, anomalies = given.stations, given.anomalies
    if stations:
        inside = area.covers(*stations.points.usable_points()[:2])
        if not inside.any():
            raise InputError(
                Message(
                    "no_station_in_area",
                    "No station lies in the area ({area}); they span {footprint}. Check their CRS.",
                    area=area.footprint.described(),
                    footprint=stations.footprint.described(),
                )
            )
        stations = stations.only(inside)
    if stations and anomalies:
        count = np.count_nonzero(area.covers(*known_centres(anomalies.grid)[1:]))
        warn(
            counted(
                count,
                "cells_fill_gaps",
                "{count} cell of '{name}' fills a gap between the stations.",
                "{count} cells of '{name}' fill gaps between the stations.",
                name=anomalies.grid.name,
            )
        )
        if not count:
            return stations, None
    return stations, anomalies and replace(anomalies, grid=clipped(anomalies.grid, area))


def _on_cells_of(grid: Grid, anomalies: AnomalyGrid) -> AnomalyGrid:
    """The anomalies on a larger grid that has their cells."""
    known, longitude, latitude = known_centres(anomalies.grid)
    column, row = (np.rint(index).astype(int) for index in grid.pixels(longitude, latitude))
    values = np.full(grid.shape, np.nan)
    values[row, column] = anomalies.grid.values[known]
    return replace(anomalies, grid=replace(grid, values=values, name=anomalies.grid.name))


def _reduce_scattered(
    stations: CheckedStations | None, anomalies: AnomalyGrid | None, reducer: Reducer
) -> ReducedGravity:
    """The screened stations, and then the cells."""
    if not stations:
        return reduce_cells(cast(AnomalyGrid, anomalies), reducer)
    with stage(0, 0.4):
        reduced = reduce_stations(stations, reducer)[0]
    with stage(0.4, 0.7 if anomalies else 1):
        reduced = screen_stations(stations, reduced).kept
    if not anomalies:
        return reduced
    with stage(0.7, 1):
        both = reduced.joined(reduce_cells(anomalies, reducer))
    return both if reducer.reference else both.about_median()


def _with_terrain_drift(working: WorkingGrid, is_fitted: bool) -> WorkingGrid:
    """The drift's share ``is_fitted`` only for kriging. The other methods get its attraction, for their errors."""
    gridded, source, reference = working.gridded, working.gridded.source, working.reducer.reference
    drift = terrain_drift(
        gridded,
        replace(working.grid, values=working.cells.means["attraction"]),
        np.maximum(working.reducer.terrain.ground.surface.heights(source.longitude, source.latitude), 0),
        (source.row >= 0) & is_fitted,
        reference.finest_degree if reference else 0,
    )
    values = gridded.values + drift.share * drift.attraction
    return replace(working, gridded=replace(gridded, values=values), drift=drift.attraction)


def continue_working_grid(working: WorkingGrid, solver: Solver) -> Continuation:
    """The residual anomalies on the geoid. Least squares also takes the stations themselves, beside the grid."""
    announce(Message("stage", "Continuing gravity down to the geoid…"))
    gridded = working.gridded
    stations = replace(gridded.source, sigma=np.sqrt(gridded.noise)).subset(working.stations_on_grid)
    # A predicted cell repeats the stations around it, and must not outweigh them.
    sigma = np.hypot(gridded.sigma, np.sqrt(np.median(gridded.noise)) if working.has_stations else 0.0)
    residual = replace(working.grid, values=gridded.values)
    return continue_to_geoid(residual, working.cells.means["height"], sigma, stations, solver)


@dataclass(frozen=True, eq=False)
class GriddingErrors:
    """Draws random errors of the residual anomalies on the geoid. It holds only what a worker of a cluster needs."""

    response: Response
    _weights: sparse.csr_matrix
    _roughness: Floats
    _shape: tuple[int, ...]
    _amplitudes: Floats
    """The shape of a random field that holds the grid, and its spectrum."""
    _places: Floats
    """The rows and columns of the data in the grid."""
    _noise: Floats
    """The sigma (mGal) of each of the data."""
    _is_continued: Flags
    """Which of the data enter the continuation themselves."""

    def draw(self, number: int) -> Floats:
        """One sample (mGal), gridded and continued downward as the data were."""
        random, (rows, columns) = np.random.default_rng([0, number]), self._roughness.shape
        truth = fft.irfft2(fft.rfft2(random.standard_normal(self._shape)) * self._amplitudes, self._shape)
        seen = ndimage.map_coordinates(truth, self._places, order=3, mode="grid-wrap")
        noise = self._noise * random.standard_normal(len(seen))
        of_truth, of_noise = (self._weights @ np.column_stack([seen, noise])).T
        missed = (of_truth - truth[:rows, :columns].ravel()) * self._roughness.ravel()
        errors = np.concatenate([missed + of_noise, noise[self._is_continued]])
        return self.response(errors[None]).reshape(rows, columns)

    def sigma(self) -> Floats:
        """Of each cell (mGal)."""
        _ = self.response.system  # Built here, where it has all the cores.
        squares = run_tasks(lambda number: np.float32(self.draw(number) ** 2), range(_DRAWS))
        return np.sqrt(ndimage.gaussian_filter(np.mean(squares, axis=0, dtype=float), 1, mode="nearest"))


def gridding_errors(working: WorkingGrid, continuation: Continuation) -> GriddingErrors:
    grid, gridded, source = working.grid, working.gridded, working.gridded.source
    rows, columns = (fft.next_fast_len(count + _PADDING, real=True) for count in grid.shape)
    noise = source.sigma
    if working.has_stations:
        # Stations are as noisy as stated, unless they show more.
        noise = np.maximum(noise, np.sqrt(gridded.noise) * at_source(replace(grid, values=gridded.roughness), source))
    return GriddingErrors(
        continuation.response,
        gridded.weights,
        gridded.roughness,
        (rows, columns),
        gridded.covariance.amplitudes((rows, columns), grid.cell_sides),
        np.array(grid.pixels(source.longitude, source.latitude)[::-1]),
        noise,
        working.stations_on_grid & continuation.has_points,
    )
