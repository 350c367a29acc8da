"""The attraction of each class of rock at the stations, from the Newton integrator."""

from __future__ import annotations

from copy import copy
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ...reference import MGAL, STANDARD_DENSITY
from ...runtime import Floats, Integers, stage
from ...spatial import Footprint, Grid
from ...topography import Gravitation, Ground, NewtonIntegrator
from .readings import Readings, bare

_CONTRAST = 1000.0
_LEAST_PASSES, _MOST_PASSES, _STATION_PASSES = 12, 20, 400_000
"""So many classes each get an integration of their own: the more, the fewer the stations."""
_LEAST_TILE, _TILES_AWAY = 400.0, 2
_SAMPLES = 5e5


def class_columns(
    ground: Ground, floor: Grid, classes: Integers, count: int, readings: Readings
) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The attraction (mGal) of 1 kg/m³ in each class's relief, and in its root from the geoid up to the ``floor``.

    ``classes`` lie on the floor's grid. Classes that no station has near it together share an integration, whose result
    goes to the nearer: the pull of a farther one is weak and smooth, like the regional field.
    """
    seen = _seen(floor, classes, count, readings)
    colours = _colours(seen)
    whole = bare(ground)
    roots = ground.of_heights([floor], world_relief=False)
    stations, owners, found = [], [], []
    for colour in range(passes := colours.max() + 1):
        density = replace(floor, values=STANDARD_DENSITY + _CONTRAST * (colours == colour)[classes])
        with stage(colour, colour + 0.6, of=passes):
            column = _attraction(whole, density, readings, None)
        with stage(colour + 0.6, colour + 1, of=passes):
            root = _attraction(roots, density, readings, readings.surface)
        members = np.flatnonzero(colours == colour)
        near, which = seen[:, members].nonzero()
        owners.append(members[which[cKDTree(readings.positions[near]).query(readings.positions)[1]]])
        stations.append(np.arange(len(column)))
        found.append([column - root, root])
    place, shape = (np.concatenate(stations), np.concatenate(owners)), (len(readings.height), count)
    relief, root = (sparse.csr_matrix((values, place), shape) for values in np.concatenate(found, axis=1))
    return relief, root


def _seen(grid: Grid, classes: Integers, count: int, readings: Readings) -> sparse.csc_matrix:
    """Stations by classes: which lie within about the ground's height of each other."""
    tile = max(float(np.median(readings.surface)) / _TILES_AWAY, _LEAST_TILE)
    across, down = (max(round(tile / side), 1) for side in grid.cell_sides)
    width, depth = grid.shape[1] // across + 1, grid.shape[0] // down + 1
    tiles = (np.arange(grid.shape[0])[:, None] // down) * width + np.arange(grid.shape[1]) // across
    held = sparse.csr_matrix((np.ones(tiles.size, bool), (tiles.ravel(), classes.ravel())), (width * depth, count))
    column, row = np.rint(grid.pixels(readings.longitude, readings.latitude)).astype(int)
    steps = range(-_TILES_AWAY, _TILES_AWAY + 1)
    around = (
        held[np.clip(row // down + south, 0, depth - 1) * width + np.clip(column // across + east, 0, width - 1)]
        for south in steps
        for east in steps
    )
    return sparse.csc_matrix(sum(around, sparse.csr_matrix((len(row), count), dtype=bool)))


def _colours(seen: sparse.csc_matrix) -> Integers:
    """The integration of each class, or -1 for one that no station is near."""
    counts = seen.getnnz(axis=0)
    clashes, colours = sparse.csr_matrix(seen.T @ seen), np.full(len(counts), -1)
    load = np.zeros(np.clip(_STATION_PASSES // seen.shape[0], _LEAST_PASSES, _MOST_PASSES))
    for one in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]:
        free = np.setdiff1d(np.arange(len(load)), colours[clashes[one].indices])
        if not len(free):
            free, load = np.array([len(load)]), np.append(load, 0)
        colours[one] = free[np.argmin(load[free])]
        load[colours[one]] += counts[one]
    return colours


def _attraction(ground: Ground, density: Grid, readings: Readings, height: Floats | None) -> Floats:
    """Of the anomalous density alone (mGal for 1 kg/m³)."""
    ground, found = copy(ground), np.empty(len(readings.height))
    ground.density = density

    def receive(batch: Gravitation) -> None:
        if batch.anomalous:
            found[batch.points] = -batch.anomalous.real.gradient[1] / MGAL / _CONTRAST

    def spacing(area: float) -> float:
        return float(max(np.sqrt(area / _SAMPLES), min(ground.dem.cell_sides), 10.0))

    region = Footprint.around(readings.longitude, readings.latitude)
    with stage(0, 0):
        NewtonIntegrator(ground, region, spacing=spacing).integrate(
            readings.longitude, readings.latitude, height, receive, on_geoid=False
        )
    return found
