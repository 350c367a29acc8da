"""The horizontal shift with which the heights of stations fit the DEM best."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...runtime import Floats
from ...spatial import METRES_A_DEGREE
from ...topography import Ground

_REACH, _FINEST_SEARCH = 600.0, 50.0
"""In m. The old national datums lie up to some 500 m from WGS 84."""
_LEAST_STATIONS, _MOST_SEARCHED, _ROUNDS = 15, 300, 12
_LEAST_SHIFT, _LARGEST_SIGMA = 15.0, 100.0
_SIGNIFICANT = 18.4
"""χ² of two degrees of freedom that chance passes once in 10 000 times: a table can hold hundreds of surveys."""


class Shift(NamedTuple):
    """What to add to the positions (m). NaN where the ground is too flat, or the stations too few, to tell."""

    east: float = np.nan
    north: float = np.nan
    sigma: float = np.nan
    """In the direction that is known worst."""
    is_clear: bool = False


def moved(longitude: Floats, latitude: Floats, east: Floats | float, north: Floats | float) -> tuple[Floats, Floats]:
    """By some metres."""
    return longitude + east / METRES_A_DEGREE / np.cos(np.radians(latitude)), latitude + north / METRES_A_DEGREE


def best_shift(ground: Ground, longitude: Floats, latitude: Floats, height: Floats) -> Shift:
    """A coarse search, and then robust least squares for the shift and an offset in height:

    H - DEM(x, y) = ∂DEM/∂x east + ∂DEM/∂y north + offset
    """
    if len(height) < _LEAST_STATIONS:
        return Shift()
    cell = max(ground.dem.cell_sides)
    some = np.random.default_rng(0).permutation(len(height))[:_MOST_SEARCHED]
    shift, reach = _searched(ground, longitude[some], latitude[some], height[some]), max(cell / 2, 5.0)
    around = reach * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[:, :, None]
    for _ in range(_ROUNDS):
        surface = _surface(ground, longitude, latitude, *(shift[:, None, None] + around))
        known = np.isfinite(surface).all(axis=0)
        if known.sum() < _LEAST_STATIONS:
            return Shift()
        slopes = (surface[1::2, known] - surface[2::2, known]) / (2 * reach)
        step, covariance = _robust_step(slopes, (height - surface[0])[known])
        shift = shift + np.clip(step, -reach, reach)
        if np.abs(step).max() < 0.5:
            break
    sigma, length = float(np.sqrt(np.linalg.eigvalsh(covariance).max())), float(np.hypot(*shift))
    if not sigma < _LARGEST_SIGMA or length > 1.5 * _REACH:
        return Shift()
    # A DEM is seldom placed better than to a quarter of its cells.
    is_clear = length > max(_LEAST_SHIFT, cell / 4) and shift @ np.linalg.solve(covariance, shift) > _SIGNIFICANT
    if is_clear and not _fits_better(height - surface[0], height - ground.known_surface(longitude, latitude)):
        is_clear, sigma = False, max(sigma, length / 2)
    return Shift(float(shift[0]), float(shift[1]), sigma, bool(is_clear))


def _fits_better(with_shift: Floats, without: Floats) -> bool:
    """By three sigmas, station for station. On gentle ground, a DEM's own errors can pass for a shift."""
    known = np.isfinite(with_shift + without)
    after, before = (np.sqrt(np.abs(one[known] - np.median(one[known]))) for one in (with_shift, without))
    return bool(np.mean(before - after) * np.sqrt(known.sum()) > 3 * np.std(before - after))


def _surface(ground: Ground, longitude: Floats, latitude: Floats, east: Floats, north: Floats) -> Floats:
    place = np.broadcast_arrays(*moved(longitude, latitude, east, north))
    return ground.known_surface(place[0].ravel(), place[1].ravel()).reshape(place[0].shape)


def _searched(ground: Ground, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
    """The node of a lattice of shifts with the least scatter, or none unless that is clearly less than without."""
    count = int(_REACH // max(*ground.dem.cell_sides, _FINEST_SEARCH))
    shifts = np.mgrid[-count : count + 1, -count : count + 1].reshape(2, -1) * _REACH / max(count, 1)
    misfit = height - _surface(ground, longitude, latitude, *shifts[:, :, None])
    misfit = misfit[:, np.isfinite(misfit).all(axis=0)]
    if misfit.shape[1] < _LEAST_STATIONS:
        return np.zeros(2)
    scatter = np.mean(np.sqrt(np.abs(misfit - np.median(misfit, axis=1, keepdims=True))), axis=1)
    is_better = scatter.min() < (1 - misfit.shape[1] ** -0.5) * scatter[len(scatter) // 2]
    return shifts[:, np.argmin(scatter)] if is_better else np.zeros(2)


def _robust_step(slopes: Floats, misfit: Floats) -> tuple[Floats, Floats]:
    """With Huber's weights; and its covariance, from the misfits themselves, since they grow with the slope."""
    misfit = misfit - np.median(misfit)
    scale = max(1.4826 * float(np.median(np.abs(misfit))), 0.1) * (
        1 + np.hypot(*slopes) / max(np.abs(slopes).mean(), 1e-6)
    )
    weight = 1 / np.maximum(np.abs(misfit) / scale, 1)
    design = np.column_stack([*slopes, np.ones(len(misfit))])
    inverse = np.linalg.inv(design.T @ (weight[:, None] * design) + 1e-12 * np.eye(3))
    gain = inverse @ design.T * weight
    step = gain @ misfit
    # A station that decides the fit has a small misfit for that very reason.
    left = (misfit - design @ step) / np.maximum(1 - np.sum(design.T * gain, axis=0), 0.05)
    spread = gain[:2] * np.maximum(np.abs(left), 0.1)
    return step[:2], spread @ spread.T + 1e-12 * inverse[:2, :2] @ inverse[:2, :2] + 1e-6 * np.eye(2)
