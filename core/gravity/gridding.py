"""From residual anomalies at scattered places to their means over cells, with sigmas.

Stations follow roads and valleys. The terrain is taken out of them and put back in every cell, so each ridge without a
station gets the assumed density. Where the rock is lighter, the cell means are then too high, all with one sign. The
stations themselves show by how much: this is kriging with the terrain's attraction as an external drift.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage, sparse
from scipy.spatial import cKDTree

from ..numerics import Collocation, Covariance, Targets, cube_numbers, nearest_neighbours, on_sphere, shuffled
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Flags, Floats, Integers, Message, cached, require_choice, stage, thread_count, warn
from ..spatial import Grid, flat_centres
from .choices import GRIDDING_METHODS
from .reduction import ReducedGravity
from .screening import NEIGHBOURHOOD
from .terrain_effects import PLATE

_GAUSS_POINTS = np.array([[-1, 1, -1, 1], [-1, -1, 1, 1]]) / 12**0.5
"""The columns and rows, from a cell's centre, of four points whose mean is that of the cell."""
_MOST_FOR_ROUGHNESS = 60_000
_LEAST_GAP = 10e3  # m
"""A cell that is nearer to the data never counts as a gap."""

_WIDEST_RELIEF = 25e3  # m
"""Wider landforms have isostatic roots, and say nothing of their rock."""
_MOST_FOR_DRIFT = 30_000
_DRIFT_BLOCK = 10e3  # m
_FEWEST_DRIFT_BLOCKS = 10
_SIGNIFICANT = 3.0  # sigmas
_LEAST_DRIFT = 0.01
_LARGEST_DRIFT = 0.3


@dataclass(frozen=True, eq=False)
class Gridded:
    """Residual anomalies (mGal) as means over the cells of a grid."""

    source: ReducedGravity
    covariance: Covariance
    """As fitted to the source."""
    noise: Floats
    """The variance (mGal²) of each value of the source, as its neighbours show it."""
    weights: sparse.csr_matrix
    """From the source to the cells, both minus the background."""
    values: Floats
    sigma: Floats
    roughness: Floats
    """By what factor the field around each cell is rougher than the covariance has it."""
    distance: Floats
    """To the nearest of the source (m)."""

    @cached_property
    def is_gap(self) -> Flags:
        """Where the data are too far away to count."""
        return self.distance > max(self.covariance.half_length / 2, _LEAST_GAP)


def grid_residuals(source: ReducedGravity, grid: Grid, method: str, own_cells: Integers | None = None) -> Gridded:
    """By one of the ``GRIDDING_METHODS``.

    If the ``source`` holds means over cells of this very grid, ``own_cells`` has their flat indices, and only the other
    cells are predicted.
    """
    require_choice(Message("the_gridding_method", "The gridding method"), method, GRIDDING_METHODS)
    with stage(0, 0.1):
        collocation = source.collocation()
    compute = partial(_gridding, source, collocation, grid, GRIDDING_METHODS[method], own_cells)
    found = cached("gridding", (source, grid.shape, grid.transform, grid.wkt, method, own_cells), compute)
    weights = sparse.csr_matrix((found["data"], found["indices"], found["indptr"]), (grid.values.size, len(source)))
    values = source.background + weights @ (source.residual - source.background)
    cells = (flat.reshape(grid.shape) for flat in (values, found["sigma"], found["roughness"], found["distance"]))
    return Gridded(source, collocation.covariance, collocation.observations.noise, weights, *cells)


def _gridding(
    source: ReducedGravity, collocation: Collocation, grid: Grid, power: int, own_cells: Integers | None
) -> dict[str, Floats]:
    given = np.empty(0, int) if own_cells is None else own_cells
    wanted = np.setdiff1d(np.arange(grid.values.size), given)
    row, column = np.divmod(wanted, grid.shape[1])
    spots = on_sphere(*grid.lonlat(column[:, None] + _GAUSS_POINTS[0], row[:, None] + _GAUSS_POINTS[1]))
    with stage(0.1, 0.8):
        weights, variance = collocation.weights(Targets.at(spots), power)
    sigma = np.sqrt(variance)
    if len(given):
        order = np.argsort(np.concatenate([wanted, given]))
        weights = sparse.vstack([weights, sparse.identity(len(given), format="csr")], "csr")[order]
        sigma = np.concatenate([sigma, source.sigma])[order]
    centres = on_sphere(*flat_centres(grid))
    distance = cKDTree(source.positions).query(centres, workers=thread_count())[0]
    with stage(0.8, 1):
        roughness = _roughness(source, collocation, centres, distance, power)
    roughness[given] = 1
    matrix = {"data": weights.data, "indices": weights.indices, "indptr": weights.indptr}
    return matrix | {"sigma": sigma * roughness, "roughness": roughness, "distance": distance}


def _roughness(
    source: ReducedGravity, collocation: Collocation, places: Floats, distance: Floats, power: int
) -> Floats:
    """The factor on the sigmas at some places, from the leave-one-out misfits of the data around them."""
    if len(source) < 2 * NEIGHBOURHOOD:
        return np.ones(len(places))
    asked = shuffled(source.positions)[:_MOST_FOR_ROUGHNESS]
    misfit, variance = collocation.leave_one_out(asked, power)
    positions, noise = source.positions[asked], collocation.observations.noise[asked]
    around = nearest_neighbours(positions, NEIGHBOURHOOD).on_all_cores(positions)
    squares = np.minimum(misfit**2 / (variance + noise), 25)
    ratio = squares[around].mean(axis=1)
    if power:
        # Inverse distances smooth the field. All that they miss beyond the stated noise counts as their own error.
        own = squares * (variance + noise) - np.minimum(noise, source.sigma[asked] ** 2)
        ratio = own[around].mean(axis=1) / variance[around].mean(axis=1)
    ratio = ratio[nearest_neighbours(positions, 8).on_all_cores(places)].mean(axis=1)
    nearness = np.exp(-((distance / collocation.covariance.half_length) ** 2))
    return np.sqrt(np.maximum(1 + nearness * (ratio - 1), 0.1))


def warn_of_gaps(is_gap: Flags, has_model: bool) -> None:
    if not is_gap.any():
        return
    if has_model:
        filler = Message("model_and_dem", "the global geopotential model and the DEM")
    else:
        filler = Message("dem_and_median", "the DEM and the data's median, for lack of a global geopotential model")
    warn(
        Message(
            "gravity_gaps",
            "{percent:.0f} % of the grid is far from any gravity data, and rests on {filler}.",
            percent=max(100 * float(is_gap.mean()), 1),
            filler=filler,
        )
    )


class TerrainDrift(NamedTuple):
    """The external drift. Its ``share`` times its ``attraction`` is what the gridded cells lack."""

    attraction: Floats
    """Of the terrain in each cell, minus what the gridding makes of the same at the stations (mGal)."""
    share: float
    """By which the real relief attracts more than the ground model's. It is 0 unless the stations show it clearly."""


def terrain_drift(gridded: Gridded, attraction: Grid, dem_height: Floats, is_used: Flags, degree: int) -> TerrainDrift:
    """From the terrain's mean ``attraction`` (mGal) in the cells, as far as a global model of this ``degree`` lacks it.

    ``dem_height`` (m) is the DEM's at each place of the source, and ``is_used`` marks those that may decide the share.
    """
    source, width = gridded.source, min(RADIUS / max(degree, 1), _WIDEST_RELIEF)
    smooth = ndimage.gaussian_filter(attraction.values, width / np.array(attraction.cell_sides[::-1]), mode="nearest")
    regional = at_source(replace(attraction, values=smooth), source)
    at_stations = source.attraction - regional
    between = attraction.values - smooth - (gridded.weights @ at_stations).reshape(attraction.shape)
    of_dem = PLATE * STANDARD_DENSITY * dem_height - regional
    is_used = is_used & (source.lift == 0) & np.isfinite(of_dem)
    inputs = source.subset(is_used), at_stations[is_used], of_dem[is_used]
    if share := float(cached("drift", inputs, lambda: {"share": _drift_share(*inputs)})["share"]):
        warn(
            Message(
                "relief_density_differs",
                "The stations show the relief's density to be {percent:+.0f} % off that of the ground model. The "
                "gridding allows for that between them. 'Estimate density from gravity' maps it.",
                percent=100 * share,
            )
        )
    return TerrainDrift(between, share)


def at_source(grid: Grid, source: ReducedGravity) -> Floats:
    """A grid's values at the places of the ``source``. Those that lie just beyond it get the values of its edge."""
    column, row = grid.pixels(source.longitude, source.latitude)
    return grid.interpolate(column.clip(0, grid.shape[1] - 1), row.clip(0, grid.shape[0] - 1))


def _drift_share(stations: ReducedGravity, attraction: Floats, of_dem: Floats) -> float:
    """The slope of the anomalies' leave-one-out misfits r on those of the terrain's attraction a.

        share = Σ z r / Σ z a

    An error of a station's height is in both r and a, so the misfits z of the DEM's own plate are the instrument. The
    sigma comes from the scatter between blocks, since neighbours share their errors.
    """
    asked = shuffled(stations.positions)[:_MOST_FOR_DRIFT]
    blocks = cube_numbers(stations.positions[asked], _DRIFT_BLOCK)
    if blocks.max(initial=0) + 1 < _FEWEST_DRIFT_BLOCKS:
        return 0.0
    collocation = stations.collocation()
    weights = collocation.weights(collocation.observations.subset(asked).as_targets())[0]
    residual, relief, instrument = (
        values[asked] - weights @ values
        for values in (stations.residual - stations.background, attraction, of_dem - np.mean(of_dem - attraction))
    )
    strength = np.bincount(blocks, instrument * relief)
    if strength.sum() <= _SIGNIFICANT * np.linalg.norm(strength):
        return 0.0
    share = float(instrument @ residual / strength.sum())
    sigma = np.linalg.norm(np.bincount(blocks, instrument * (residual - share * relief))) / strength.sum()
    is_clear = abs(share) > max(_SIGNIFICANT * sigma, _LEAST_DRIFT)
    return float(np.clip(share, -_LARGEST_DRIFT, _LARGEST_DRIFT)) if is_clear else 0.0
