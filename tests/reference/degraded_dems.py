"""Real terrain as a coarser or a smaller DEM would show it, against the whole of it."""

from dataclasses import replace

import numpy as np
from affine import Affine

from orthogeoid import core


def coarsened(dem, times):
    """Each cell is the mean of so many by so many."""
    rows, columns = dem.shape[0] // times, dem.shape[1] // times
    means = dem.values[: rows * times, : columns * times].reshape(rows, times, columns, times).mean((1, 3))
    return replace(dem, values=means, transform=dem.transform * Affine.scale(times))


def cut(dem, row, column, side):
    values = dem.values[row : row + side, column : column + side].copy()
    return replace(dem, values=values, transform=dem.transform * Affine.translation(column, row))


def in_a_circle(dem):
    """As if clipped to a border."""
    row, column = np.indices(dem.shape) - (dem.shape[0] - 1) / 2
    return replace(dem, values=np.where(np.hypot(row, column) < dem.shape[0] / 2, dem.values, np.nan))


def on_the_ground(dem, rng, count, margin=0.0):
    """Longitudes, latitudes and heights of random places with data."""
    across, down = rng.uniform(margin, 1 - margin, (2, count))
    longitude, latitude = dem.lonlat(across * dem.shape[1] - 0.5, down * dem.shape[0] - 0.5)
    known = dem.has_data(longitude, latitude)
    return longitude[known], latitude[known], dem.sample(longitude[known], latitude[known])


def errors_and_sigmas(whole, cases):
    """Of c_terrain (m), over cases of a DEM and its points."""
    found = [core.correct_heights(core.Ground(dem), *points, field=None) for dem, points in cases]
    exact = core.correct_heights(whole, *np.hstack([points for _, points in cases]), errors=None, field=None).c_terrain
    return np.hstack([one.c_terrain for one in found]) - exact, np.hstack([one.s_terrain for one in found])


def rms(values):
    return float(np.sqrt(np.mean(values**2)))
