"""Grids of free-air anomalies as input: checked, cut to an area, and reduced."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from affine import Affine

from ..checks import checked_anomalies
from ..runtime import Flags, Floats, InputError, Integers, Message, findings_apart, require_choice, warn
from ..spatial import METRES_A_DEGREE, Grid, in_milligals
from .choices import ANOMALY_SAMPLINGS
from .reduction import ReducedGravity, Reducer, Reduction
from .stations import checked_sigmas
from .terrain_effects import CellEffects


@dataclass(frozen=True, eq=False)
class AnomalyGrid:
    """A grid of free-air anomalies on the ground's surface.

    Attributes:
        grid: The anomalies (mGal).
        sigma: Of each cell on its own (mGal): one number, or a grid.
        sampling: Whether they are "cell_means" or "points" at the cell centres. With "auto" they are taken as
            whichever the DEM's relief explains better.
    """

    grid: Grid
    sigma: Grid | float = 1.0
    sampling: str = "auto"

    def checked(self, step: float) -> AnomalyGrid:
        """Refuses what cannot be anomalies, and averages cells that are far smaller than needed.

        Args:
            step: The size of the working cells (degrees).

        Returns:
            The anomalies in mGal, in cells not much under ``step``.
        """
        return _coarsened(replace(self, grid=checked_anomalies(self.grid)), step)

    def sigmas_at(self, longitude: Floats, latitude: Floats) -> Floats:
        """The sigma of the anomalies at some points.

        Args:
            longitude: Of each point (degrees).
            latitude: Of each point (degrees).

        Returns:
            In mGal. Where a grid of sigmas has none, the median of the others.
        """
        if isinstance(self.sigma, Grid):
            with findings_apart():
                return checked_sigmas(in_milligals(self.sigma)[0].sample(longitude, latitude))
        return checked_sigmas(np.full(np.shape(longitude), float(self.sigma)))


def clipped(grid: Grid, area: Grid) -> Grid:
    """The cells of a grid that lie over an area, which must have some data."""
    columns, rows = grid.pixels(area.footprint.longitude, area.footprint.latitude)
    if grid.period:
        columns = columns[0] + (columns - columns[0] + grid.period / 2) % grid.period - grid.period / 2
    across: Integers
    down: Integers
    across, down = (
        np.arange(np.ceil(np.nanmin(index) + 1e-6), np.nanmax(index) - 1e-6).astype(int) for index in (columns, rows)
    )
    across = across if grid.period else across[(across >= 0) & (across < grid.shape[1])]
    down = down[(down >= 0) & (down < grid.shape[0])]
    values = grid.values[np.ix_(down, across % (grid.period or grid.shape[1]))]
    if not np.isfinite(values).any():
        raise InputError(
            Message(
                "no_data_in_area",
                "'{name}' ({footprint}) has no data in the area ({area}). Check its CRS.",
                name=grid.name,
                footprint=grid.footprint.described(),
                area=area.footprint.described(),
            )
        )
    return replace(grid, values=values, transform=grid.transform * Affine.translation(across[0], down[0]))


def _coarsened(source: AnomalyGrid, step: float) -> AnomalyGrid:
    """Averaged to cells of up to ``step`` degrees, if it has far smaller ones. Means of points are cell means."""
    grid = source.grid
    if (factor := int(step * METRES_A_DEGREE / max(grid.cell_sides) + 0.01)) < 3 or min(grid.shape) < 2 * factor:
        return source
    rows, columns = (count // factor for count in grid.shape)
    blocks = grid.values[: rows * factor, : columns * factor].reshape(rows, factor, columns, factor)
    counts = np.isfinite(blocks).sum(axis=(1, 3))
    means = np.where(
        counts > 0.9 * factor**2, np.nansum(blocks, axis=(1, 3), dtype=float) / np.maximum(counts, 1), np.nan
    )
    return replace(
        source, grid=replace(grid, values=means, transform=grid.transform * Affine.scale(factor)), sampling="cell_means"
    )


def reduce_cells(anomalies: AnomalyGrid, reducer: Reducer, effects: CellEffects | None = None) -> ReducedGravity:
    """The cells that have a value. The terrain's ``effects`` in them are computed, unless they are given."""
    grid, (known, longitude, latitude) = anomalies.grid, known_centres(anomalies.grid)
    effects = effects or reducer.terrain.in_cells(grid, np.isfinite(grid.values))
    reduction = cell_reduction(reducer, grid, effects, anomalies.sampling)
    reduced = ReducedGravity.at(
        longitude,
        latitude,
        reduction.height[known],
        reduction.residual(grid.values)[known],
        anomalies.sigmas_at(longitude, latitude),
        row=np.full(len(longitude), -1),
        free_air=grid.values[known],
        attraction=reduction.effects["attraction"][known],
    )
    return reduced if reducer.reference else reduced.about_median()


def cell_reduction(reducer: Reducer, grid: Grid, cells: CellEffects, sampling: str) -> Reduction:
    """The reduction that suits the anomalies of ``grid``: by cell means, or at the centres."""
    require_choice(Message("the_sampling", "The sampling"), sampling, ANOMALY_SAMPLINGS)
    if sampling == "auto":
        as_means, as_points = (
            _ripple(grid.values - effects["attraction"]) for effects in (cells.means, cells.at_centres)
        )
        sampling = "points" if as_points < 0.8 * as_means else "cell_means"
        if sampling == "points":
            warn(
                Message(
                    "taken_as_points",
                    "The anomalies of '{name}' follow the DEM at their cell centres, and were taken as points.",
                    name=grid.name,
                )
            )
    return reducer.grid_reduction(grid, cells.means if sampling == "cell_means" else cells.at_centres)


def _ripple(values: Floats) -> float:
    """How rough the values are from cell to cell."""
    return float(sum(np.nansum(np.abs(np.diff(values, 2, axis))) for axis in (0, 1) if values.shape[axis] > 2))


def known_centres(grid: Grid) -> tuple[Flags, Floats, Floats]:
    """Which cells have a value, and the longitudes and latitudes of those."""
    longitude, latitude = grid.centres()
    known = np.isfinite(grid.values + longitude)
    return known, longitude[known], latitude[known]
