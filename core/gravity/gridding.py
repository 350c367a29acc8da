"""From residual anomalies at scattered places to their means over cells, with sigmas."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..numerics import NO_GROUP, Targets, nearest, shuffled
from ..reference import RADIUS
from ..runtime import Arrays, Flags, Floats, Integers, Message, remembered, require_choice, stage, thread_count
from ..spatial import Grid, unit_vectors
from .choices import GRIDDING_METHODS
from .observations import LOCAL_COUNT, Observations

_GAUSS_POINTS = np.array([[-1, 1, -1, 1], [-1, -1, 1, 1]]) / 12**0.5
_MOST_CHECKED = 60_000


@dataclass(frozen=True, eq=False)
class Gridded:
    """Means over the cells of a grid. Values are in mGal."""

    source: Observations
    weights: sparse.csr_matrix
    """From the observations to the cells, both minus the background."""
    values: Floats
    sigma: Floats
    roughness: Floats
    """By how much the field around is rougher than the covariance has it."""
    distance: Floats
    """To the nearest observation (m)."""

    @cached_property
    def is_filled(self) -> Flags:
        """Where the data are too far away to count."""
        return self.distance > max(self.source.covariance.half_length / 2, 10e3)


def grid_observations(data: Observations, grid: Grid, method: str, own_cells: Integers | None = None) -> Gridded:
    """``own_cells`` holds the flat index of each observation's cell, or -1, if they are means over these very cells."""
    require_choice(Message("the_gridding_method", "The gridding method"), method, GRIDDING_METHODS)
    inputs = data, grid.shape, grid.transform, grid.wkt, method, own_cells
    found = remembered("gridding", inputs, partial(_gridding, data, grid, method, own_cells))
    weights = sparse.csr_matrix((found["data"], found["indices"], found["indptr"]), (grid.values.size, len(data.value)))
    values = data.background + weights @ (data.value - data.background)
    flats = values, found["sigma"], found["roughness"], found["distance"]
    return Gridded(data, weights, *(flat.reshape(grid.shape) for flat in flats))


def _gridding(data: Observations, grid: Grid, method: str, own_cells: Integers | None) -> Arrays:
    size, count = grid.values.size, len(data.value)
    given = np.flatnonzero(own_cells >= 0) if own_cells is not None else np.empty(0, int)
    cells = own_cells[given] if own_cells is not None else given
    wanted = np.setdiff1d(np.arange(size), cells)
    row, column = np.divmod(wanted, grid.shape[1])
    spots = RADIUS * unit_vectors(*grid.lonlat(column[:, None] + _GAUSS_POINTS[0], row[:, None] + _GAUSS_POINTS[1]))
    targets = Targets(spots, np.zeros(len(wanted)), np.full(len(wanted), NO_GROUP))
    with stage(0, 0.8):
        predicted, predicted_sigma = data.neighbourhoods().weights(targets, GRIDDING_METHODS[method])
    copied = sparse.csr_matrix((np.ones(len(given)), given, np.arange(len(given) + 1)), (len(given), count))
    order = np.argsort(np.concatenate([wanted, cells]))
    weights = sparse.vstack([predicted, copied], "csr")[order] if len(given) else predicted

    row, column = np.divmod(np.arange(size), grid.shape[1])
    middles = RADIUS * unit_vectors(*grid.lonlat(column, row))
    distance = cKDTree(data.positions).query(middles, workers=thread_count())[0]
    with stage(0.8, 1):
        roughness = _roughness(data, middles, distance, GRIDDING_METHODS[method])
    roughness[cells] = 1
    sigma = np.concatenate([predicted_sigma, data.sigma[given]])[order] * roughness
    matrix = {"data": weights.data, "indices": weights.indices, "indptr": weights.indptr}
    return matrix | {"sigma": sigma, "roughness": roughness, "distance": distance}


def _roughness(data: Observations, places: Floats, distance: Floats, power: int) -> Floats:
    """The factor on the sigmas at some places, from the leave-one-out misfits of the data around them."""
    if len(data.value) < 2 * LOCAL_COUNT:
        return np.ones(len(places))
    chosen = shuffled(data.positions)[:_MOST_CHECKED]
    asked = data.subset(chosen)
    misfit, sigma = data.misfits(np.arange(len(data.value)), asked, chosen, power)
    noise, tree = data.noise[chosen], cKDTree(asked.positions)
    around, squares = nearest(tree, asked.positions, LOCAL_COUNT), np.minimum(misfit**2 / (sigma**2 + noise), 25)
    local = squares[around].mean(axis=1)
    if power:
        # Inverse distances smooth the field. All that they miss beyond the stated noise counts as their own error.
        own = squares * (sigma**2 + noise) - np.minimum(noise, asked.sigma**2)
        local = own[around].mean(axis=1) / (sigma**2)[around].mean(axis=1)
    local = local[nearest(tree, places, 8)].mean(axis=1)
    trust = np.exp(-((distance / data.covariance.half_length) ** 2))
    return np.sqrt(np.maximum(1 + trust * (local - 1), 0.1))


def gap_notes(is_filled: Flags, has_model: bool) -> list[Message]:
    """Of the cells that are far from the data."""
    if not is_filled.any():
        return []
    if has_model:
        filler = Message("model_and_dem", "the global geopotential model and the DEM")
    else:
        filler = Message("dem_and_median", "the DEM and the data's median, for lack of a global geopotential model")
    return [
        Message(
            "gravity_gaps",
            "{percent:.0f} % of the grid is far from any gravity data, and rests on {filler}.",
            percent=max(100 * float(is_filled.mean()), 1),
            filler=filler,
        )
    ]
