"""What is done to each window of a raster of heights: adding a geoid, and changing the system by gravity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from rasterio.windows import Window

from ..checks import in_plain_metres, undulations
from ..files import read_once, world_relief
from ..reference import GRS80, MGAL, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, run_tasks, warn
from ..spatial import WGS84, CellSampler, Grid, Points, extent_around, require_overlap
from .geopotential import geopotential_number, height_from

if TYPE_CHECKING:
    from ..models import ModelField

_PLATE = SHEET_ATTRACTION * STANDARD_DENSITY
_ROWS_A_TASK = 16


class RasterSteps:
    def __init__(self, dem: Grid) -> None:
        self.dem = dem
        self.settings: dict[str, str] = {}
        self._steps: list[Callable[[Floats, Window], None]] = []
        self._given = self._converted = 0

    def __bool__(self) -> bool:
        return bool(self._steps)

    def add_geoid(self, grid: Grid | ModelField | None, system: str, sign: int) -> Grid:
        """A global model, by default the built-in one, gives that for heights of the ``system``. Returns the grid."""
        if not isinstance(grid, Grid):
            grid = self._of_model(grid, "zeta" if system == "normal" else "geoid")
            warn(
                Message(
                    "geoid_from_model",
                    "The model '{name}' served as a geoid. It is a global vertical datum: a national one can lie a "
                    "metre or more off it. In high mountains it departs by decimetres from NGA's own grid, which "
                    "'Download a national geoid' has as egm08_25.",
                    name=grid.name,
                )
            )
        else:
            require_overlap(grid, self.dem)
            longitude, latitude = self.dem.footprint.longitude, self.dem.footprint.latitude
            undulations(grid, points := Points(longitude, latitude, np.zeros(len(latitude)), WGS84))
            warn(*points.notes)
        self._steps.append(partial(CellSampler(in_plain_metres(grid), self.dem).add_to, factor=sign))
        return grid

    def add_change(self, start: str, end: str) -> None:
        """Between Helmert, normal and dynamic heights."""
        if start == end:
            return
        anomalies = None
        if "helmert" in (start, end):
            anomalies = CellSampler(grid := self._bouguer_anomalies(), self.dem)
            warn(
                Message(
                    "gravity_from_model",
                    "The change between Helmert heights and the other kind took its gravity from the model '{name}', "
                    "without the local relief. In high mountains it can be a decimetre off.",
                    name=grid.name,
                )
            )
        self._steps.append(partial(self._change, start, end, anomalies))

    def _of_model(self, field: ModelField | None, functional: str) -> Grid:
        # Imported here, because most jobs would wait for it in vain.
        from ..gravity import model_as_grid

        grid, settings = model_as_grid(field, functional, extent_around(self.dem.footprint))
        self.settings = settings | self.settings
        return grid

    def _bouguer_anomalies(self) -> Grid:
        """In mGal, on the ground as for points. On the geoid, far below it, their short waves would be too strong."""
        grid = self._of_model(None, "anomaly")
        ground = np.maximum(world_relief().sample(*grid.centres()), 0)
        return replace(grid, values=grid.values - _PLATE * ground / MGAL)

    def _change(self, start: str, end: str, anomalies: CellSampler | None, heights: Floats, window: Window) -> None:
        """Through the geopotential number. Gravity on the ground is from the simple Bouguer anomaly Δg.

        g = γ(H) + Δg + 2πGρ H
        """
        bouguer, (rows, columns) = np.zeros(heights.shape), window.toslices()
        if anomalies:
            anomalies.add_to(bouguer, window, MGAL)

        def change(first: int) -> None:
            own = slice(first, min(first + _ROWS_A_TASK, len(heights)))
            latitude = self.dem.centres(slice(rows.start + own.start, rows.start + own.stop), columns)[1]

            def gravity(height: Floats) -> Floats:
                return GRS80.normal_gravity(latitude, height) + bouguer[own] + _PLATE * height

            heights[own] = height_from(
                geopotential_number(heights[own], start, latitude, gravity), end, latitude, gravity
            )

        run_tasks(change, range(0, len(heights), _ROWS_A_TASK))

    def heights(self, window: Window) -> Floats:
        heights = read_once(self.dem, window).astype(float, order="C")
        if given := heights.size - np.count_nonzero(np.isnan(heights)):
            for step in self._steps:
                step(heights, window)
            self._given += given
            self._converted += heights.size - np.count_nonzero(np.isnan(heights))
        return heights

    def check_coverage(self) -> None:
        """Once all the windows are done."""
        if not self._converted:
            raise InputError(
                Message("no_overlap", "The geoid has no value at any height of '{name}'.", name=self.dem.name)
            )
        if lost := self._given - self._converted:
            warn(
                Message(
                    "cells_without_geoid",
                    "The geoid has no value at {lost:,} of the {given:,} cells with a height. They are nodata.",
                    lost=lost,
                    given=self._given,
                )
            )
