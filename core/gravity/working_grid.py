"""Gravity of either kind on the geographic grid that the integrals need, as what is left to continue downward."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from affine import Affine
from scipy.spatial import cKDTree

from ..models import ModelField
from ..reference import RADIUS
from ..runtime import Flags, InputError, Integers, Message, announce, counted, stage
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
    unit_vectors,
)
from ..topography import Ground, void_notes
from .anomaly_grids import AnomalyGrid, clipped, known_centres, reduce_cells
from .downward import Continuation, Solver
from .gridding import grid_observations
from .observations import Observations
from .reduction import Reducer
from .stations import Stations, Survey, level_notes
from .terrain_effects import CellEffects
from .unseen_relief import UnseenRelief, unseen_relief

Gravity = Stations | AnomalyGrid | tuple[Stations, AnomalyGrid]
"""Given both, the grid serves where there are no stations."""

USUAL_STEP, _COARSEST_OWN_STEP = 1 / 60, 2.5 / 60
CONTINUATION_MARGIN = 0.25
"""How far (degrees) the downward continuation feels a grid's edge."""


class GravityInput:
    """Checked gravity, and the ``cells`` in which to work on it: ``step`` degrees wide, or else 1' or its own."""

    def __init__(self, gravity: Gravity, ground: Ground, step: float | None) -> None:
        if step is not None and not 1e-3 <= step <= 1:
            raise InputError(
                Message(
                    "bad_step",
                    "The working cells are {step:g} degrees wide. Give from 0.001 to 1; 1' is 0.016666667.",
                    step=step,
                )
            )
        self.ground, self.notes = ground, ground.notes + void_notes(ground)
        self.cells, self.has_own_cells = Affine.scale(step or USUAL_STEP), False
        self.source: Survey | AnomalyGrid
        self.filler: AnomalyGrid | None = None
        """The cells that fill the gaps between stations."""
        if isinstance(gravity, tuple):
            self.source = Survey(gravity[0], ground)
            self.filler = _away_from(self.source, gravity[1].checked(step or USUAL_STEP))
            places = zip(self.source.usable_points()[:2], known_centres(self.filler.grid)[1:], strict=True)
            self.footprint = Footprint.around(*map(np.concatenate, places))
            return
        if isinstance(gravity, Stations):
            self.source = Survey(gravity, ground)
            self.footprint = self.source.footprint
            return
        self.source = gravity.checked(step or USUAL_STEP)
        grid = self.source.grid
        self.footprint, size = grid.footprint, abs(grid.transform.e)
        if has_parallels(grid) and (abs(size / step - 1) < 1e-4 if step else size <= _COARSEST_OWN_STEP):
            self.cells, self.has_own_cells = grid.transform, True

    def layout(self, extent: Extent | None, resolution: float | None) -> Grid:
        """In the DEM's CRS. By default it covers the data as far as the DEM does, in cells like the working ones."""
        dem, step = self.ground.dem, abs(self.cells.e)
        size = step / degrees_a_unit(dem) if dem.full_turn else float(f"{step / degrees_a_unit(dem):.1g}")
        if extent is None:
            extent = self._extent_on_dem(size)
        layout = output_grid(dem, extent, resolution or min(size, extent[2] - extent[0]))
        if not overlap(layout, dem):
            raise no_overlap(layout, dem)
        return layout

    def _extent_on_dem(self, size: float) -> Extent:
        """That of stations is widened to whole cells of this ``size``."""
        dem = self.ground.dem
        x, y = from_lonlat(dem.wkt, self.footprint.longitude, self.footprint.latitude)
        west, south, east, north = dem.bounds
        if dem.full_turn:
            middle = x[0] if dem.period else (west + east) / 2
            x = x - dem.full_turn * np.rint((x - middle) / dem.full_turn)
            west, east = (-np.inf, np.inf) if dem.period else (west, east)
        low, high = np.array([np.nanmin(x), np.nanmin(y)]), np.array([np.nanmax(x), np.nanmax(y)])
        if isinstance(self.source, Survey):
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


def _away_from(survey: Survey, cells: AnomalyGrid) -> AnomalyGrid:
    """Without the cells that have a station near."""
    known, longitude, latitude = known_centres(cells.grid)
    apart = cKDTree(unit_vectors(*survey.usable_points()[:2])).query(unit_vectors(longitude, latitude))[0] * RADIUS
    values = np.full(known.shape, np.nan)
    values[known] = np.where(apart > 2 * max(cells.grid.cell_sides), cells.grid.values[known], np.nan)
    return replace(cells, grid=replace(cells.grid, values=values))


class WorkingGrid:
    """The data, reduced and gridded over an ``area`` and a ``margin`` (degrees) around it.

    The ground's effects are true means over the cells within ``detail`` degrees of the area, if that is not None.
    """

    def __init__(
        self,
        given: GravityInput,
        field: ModelField | None,
        area: Footprint,
        margin: float,
        *,
        detail: float | None,
        gridding: str,
        atmosphere: bool,
        least_degree: int = 2,
    ) -> None:
        self.grid = covering_grid(extent_around(area, margin), given.cells)
        self.notes = given.notes + (field.notes if field else [])
        # Stations just beyond the grid still help to fill its rim.
        wider = covering_grid(extent_around(area, margin + 0.1), given.cells)
        source = given.source
        if isinstance(source, Survey):
            source.keep_within(wider)
        else:
            source = replace(source, grid=clipped(source.grid, self.grid if given.has_own_cells else wider))
        announce(Message("stage", "Preparing the global model and the terrain…"))
        with stage(0, 0.1):
            self.reducer = Reducer(
                given.ground,
                field,
                # Without a margin, the cells are not those of an integral but the result itself.
                wider if margin else wider.footprint,
                atmosphere=atmosphere,
                least_degree=least_degree,
            )
        detailed = np.zeros(self.grid.shape, bool)
        if detail is not None:
            detailed = covering_grid(extent_around(area, detail), given.cells).covers(*self.grid.centres())
        announce(Message("stage", "Taking the terrain out of the gravity data…"))
        with stage(0.1, 0.9):
            data, own_cells = self._reduced(source, given.has_own_cells, detailed)
        self.has_stations = isinstance(source, Survey)
        station_count = len(data.value) if self.has_stations else 0
        if given.filler:
            with stage(0.9, 0.9):
                data = self._filled(data, given.filler, wider)
        self.notes += level_notes(data) if field else []
        announce(Message("stage", "Gridding the gravity anomalies…"))
        with stage(0.9, 0.98):
            self.gridded = grid_observations(data, self.grid, gridding, own_cells)
        is_station = np.arange(len(data.value)) < station_count
        self.on_grid = self.grid.covers(data.longitude, data.latitude) & is_station
        """Which observations least squares takes as they are, beside the grid."""
        self.unseen_relief = UnseenRelief(np.zeros(self.grid.shape), 0.0)
        if self.has_stations and detail is not None:
            with stage(0.98, 1):
                self._restore_relief(is_station, gridding == "kriging")

    def _restore_relief(self, is_station: Flags, with_drift: bool) -> None:
        data, reference = self.gridded.source, self.reducer.reference
        relief = unseen_relief(
            self.gridded,
            replace(self.grid, values=self.cells.means["attraction"]),
            np.maximum(self.reducer.ground.known_surface(data.longitude, data.latitude), 0),
            is_station & with_drift,
            reference.finest_degree if reference else 0,
        )
        self.gridded, self.unseen_relief = relief.applied_to(self.gridded), relief
        self.notes += relief.notes

    def _reduced(
        self, source: Survey | AnomalyGrid, has_own_cells: bool, detailed: Flags
    ) -> tuple[Observations, Integers | None]:
        """The residual anomalies, and their cells if they are means over the grid's own. Sets ``self.cells``."""
        if isinstance(source, Survey):
            with stage(0, 0.2):
                data = source.screen(self.reducer).observations
            self.notes += source.notes
            with stage(0.2, 1):
                self.cells = self.reducer.terrain.in_cells(self.grid, detailed, has_data=False)
            return data, None
        if has_own_cells:
            return self._on_own_cells(source, detailed)
        with stage(0, 0.5):
            own = self.reducer.terrain.in_cells(source.grid, np.isfinite(source.grid.values))
        with stage(0.5, 1):
            self.cells = self.reducer.terrain.in_cells(self.grid, detailed, has_data=False)
        return self._observed(source, own), None

    def _filled(self, data: Observations, filler: AnomalyGrid, area: Grid) -> Observations:
        count = int(np.count_nonzero(area.covers(*known_centres(filler.grid)[1:])))
        self.notes.append(
            counted(
                count,
                "cells_fill_gaps",
                "{count} cell of '{name}' fills a gap between the stations.",
                "{count} cells of '{name}' fill gaps between the stations.",
                name=filler.grid.name,
            )
        )
        if not count:
            return data
        filler = replace(filler, grid=clipped(filler.grid, area))
        cells = self.reducer.terrain.in_cells(filler.grid, np.isfinite(filler.grid.values))
        data = data.joined(self._observed(filler, cells))
        return data if self.reducer.reference else replace(data, background=float(np.median(data.value)))

    def _on_own_cells(self, source: AnomalyGrid, detailed: Flags) -> tuple[Observations, Integers]:
        known, longitude, latitude = known_centres(source.grid)
        column, row = (np.rint(index).astype(int) for index in self.grid.pixels(longitude, latitude))
        values = np.full(self.grid.shape, np.nan)
        values[row, column] = source.grid.values[known]
        self.cells = self.reducer.terrain.in_cells(self.grid, detailed | np.isfinite(values))
        placed = replace(source, grid=replace(self.grid, values=values, name=source.grid.name))
        return self._observed(placed, self.cells), np.flatnonzero(np.isfinite(values))

    def _observed(self, source: AnomalyGrid, cells: CellEffects) -> Observations:
        reduction = reduce_cells(self.reducer, source.grid, cells, source.sampling)
        known, longitude, latitude = known_centres(source.grid)
        residual = reduction.residual(source.grid.values)[known]
        sigma, lift = source.sigmas_at(longitude, latitude), np.zeros(len(residual))
        background = 0.0 if self.reducer.reference else float(np.median(residual))
        height, attraction = reduction.height[known], reduction.effects["attraction"][known]
        return Observations(longitude, latitude, height, lift, residual, sigma, background, attraction)

    def continued(self, solver: Solver) -> Continuation:
        """The residual anomalies on the geoid."""
        announce(Message("stage", "Continuing gravity down to the geoid…"))
        data = self.gridded.source
        points = replace(data, sigma=np.sqrt(data.noise)).subset(self.on_grid)
        # A predicted cell repeats the stations around it, and must not outweigh them.
        sigma = np.hypot(self.gridded.sigma, np.sqrt(np.median(data.noise)) if self.has_stations else 0.0)
        continuation = Continuation(
            replace(self.grid, values=self.gridded.values), self.cells.means["height"], sigma, points, solver
        )
        self.notes += continuation.notes
        return continuation
