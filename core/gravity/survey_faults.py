"""Estimating the two faults that a whole survey can have: a horizontal shift, and a bias of its gravity.

The shift is the one with which the stations' heights fit the DEM best.

A survey's mean misfit to a global model is not its bias, because the model errs too, alike over tens of kilometres. So
the biases come from generalised least squares, with the covariance of the misfits. Surveys that overlap are then in
effect compared with each other, and a lone one with the model.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..numerics import Collocation, Observations, earlier_neighbours, fit_collocation, robust_sigma
from ..runtime import Flags, Floats, Integers, stage
from ..spatial import METRES_A_DEGREE
from ..topography import Ground
from .gravity_field import USUAL_MISFIT_COVARIANCE

_REACH = 600.0  # m
"""Of the search for a shift. The old national datums lie up to some 500 m from WGS 84."""
_FINEST_SEARCH = 50.0  # m
_LEAST_STATIONS = 15
_MOST_SEARCHED = 300
_ROUNDS = 12
_LEAST_SHIFT = 15.0  # m
_LARGEST_SIGMA = 100.0  # m
_SIGNIFICANT_SHIFT = 18.4
"""χ² of two degrees of freedom that chance passes once in 10 000 times: a table can hold hundreds of surveys."""

_SOUND = 0.5  # mGal
"""The sigma of the bias of a sound survey, and of what conventions such as the atmosphere's put into all."""
_FREE = 1e4  # mGal
"""The prior sigma of a bias that is free."""
_DENSITY_SHARE = 0.1
"""The prior sigma of the share by which the terrain's attraction is off."""
_SIGNIFICANT = 3.0  # sigmas
_BLUNDER = 6.0  # sigmas
_NEIGHBOURS = 30
"""Of each station in the whitening. With 20, a bias strays twice as far from that of the full covariance matrix."""


class Shift(NamedTuple):
    """What to add to the positions (m). NaN where the ground is too flat, or the stations too few, to tell."""

    east: float = np.nan
    north: float = np.nan
    sigma: float = np.nan
    """In the direction that is known worst."""
    is_clear: bool = False
    """Whether it is significant."""


def moved(longitude: Floats, latitude: Floats, east: Floats | float, north: Floats | float) -> tuple[Floats, Floats]:
    """The longitudes and latitudes of places that were moved by some metres."""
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
    is_clear = length > max(_LEAST_SHIFT, cell / 4) and shift @ np.linalg.solve(covariance, shift) > _SIGNIFICANT_SHIFT
    if is_clear and not _fits_better(height - surface[0], height - ground.surface.heights(longitude, latitude)):
        is_clear, sigma = False, max(sigma, length / 2)
    return Shift(float(shift[0]), float(shift[1]), sigma, bool(is_clear))


def _fits_better(with_shift: Floats, without: Floats) -> bool:
    """Whether the misfits (m) are smaller with the shift than without, by three sigmas, station for station.

    On gentle ground, a DEM's own errors can pass for a shift.
    """
    known = np.isfinite(with_shift + without)
    after, before = (np.sqrt(np.abs(one[known] - np.median(one[known]))) for one in (with_shift, without))
    return bool(np.mean(before - after) * np.sqrt(known.sum()) > 3 * np.std(before - after))


def _surface(ground: Ground, longitude: Floats, latitude: Floats, east: Floats, north: Floats) -> Floats:
    """The height (m) of the ground at the stations, for each of some shifts (m)."""
    place = np.broadcast_arrays(*moved(longitude, latitude, east, north))
    return ground.surface.heights(place[0].ravel(), place[1].ravel()).reshape(place[0].shape)


def _searched(ground: Ground, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
    """The shift of a coarse lattice that leaves the least scatter, or 0 unless that is clearly less than without."""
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
    """A step of the shift with Huber's weights, and its covariance from the misfits, which grow with the slope."""
    misfit = misfit - np.median(misfit)
    scale = max(float(robust_sigma(misfit)), 0.1) * (1 + np.hypot(*slopes) / max(np.abs(slopes).mean(), 1e-6))
    weight = 1 / np.maximum(np.abs(misfit) / scale, 1)
    design = np.column_stack([*slopes, np.ones(len(misfit))])
    inverse = np.linalg.inv(design.T @ (weight[:, None] * design) + 1e-12 * np.eye(3))
    gain = inverse @ design.T * weight
    step = gain @ misfit
    # A station that decides the fit has a small misfit for that very reason.
    left = (misfit - design @ step) / np.maximum(1 - np.sum(design.T * gain, axis=0), 0.05)
    spread = gain[:2] * np.maximum(np.abs(left), 0.1)
    return step[:2], spread @ spread.T + 1e-12 * inverse[:2, :2] @ inverse[:2, :2] + 1e-6 * np.eye(2)


@dataclass(frozen=True, eq=False)
class Biases:
    """For each survey (mGal); NaN for one without a station that can be used."""

    bias: Floats
    sigma: Floats
    is_clear: Flags
    """Whether the bias is significant."""
    is_blunder: Flags
    """For each station: it is far off the model, and its survey is not."""


def survey_biases(positions: Floats, misfit: Floats, terrain: Floats, survey: Integers, model_sigma: float) -> Biases:
    """From the stations' ``misfit`` (mGal) to a model plus terrain, and the number of each one's ``survey``.

        misfit = bias(survey) + common + share × terrain + the model's error + noise

    ``terrain`` is what the relief adds to the model (mGal), and its share keeps light rock from passing for a bias of
    the surveys that stay in valleys. ``model_sigma`` (mGal) is the error of the model's mean over the area.
    """
    count = int(survey.max()) + 1
    level = np.array([np.median(misfit[survey == one]) for one in range(count)])
    centred = misfit - level[survey]
    is_blunder = np.abs(centred) > _BLUNDER * max(2 * float(robust_sigma(centred, 0.9)), 1.0)
    kept = np.random.default_rng(0).permutation(np.flatnonzero(~is_blunder))
    members = sparse.csr_matrix((np.ones(len(kept)), survey[kept], np.arange(len(kept) + 1)), (len(kept), count))
    design = sparse.hstack([members, np.ones((len(kept), 1)), terrain[kept, None]], "csr")
    removed, earlier = level, earlier_neighbours(positions[kept], _NEIGHBOURS)
    # The covariance is fitted to the misfits without the surveys' medians, and then without just the clear biases.
    for done in range(2):
        with stage(done, done + 1, of=2):
            whitening = _whitening(positions[kept], misfit[kept] - removed[survey[kept]], earlier)
        whitened = whitening @ design
        normal, right = (whitened.T @ whitened).toarray(), whitened.T @ (whitening @ misfit[kept])
        bias, sigma, is_clear = _tested(normal, right, float(np.hypot(model_sigma, _SOUND)))
        removed = np.where(is_clear, bias, 0)
    is_known = np.isin(np.arange(count), survey[kept])
    return Biases(np.where(is_known, bias, np.nan), np.where(is_known, sigma, np.nan), is_clear, is_blunder)


def _whitening(positions: Floats, misfit: Floats, earlier: Integers) -> sparse.csr_matrix:
    """The matrix that makes values with the covariance of these misfits (mGal) independent."""
    fitted = fit_collocation(positions, misfit, mean=float(np.median(misfit)), prior=USUAL_MISFIT_COVARIANCE)
    covariance = fitted.covariance
    noise = max(covariance.nugget, 0.01 * float(covariance.variances.sum()), 0.01)
    return Collocation(Observations.at(positions, misfit, noise), covariance).innovations(earlier)[0]


def _tested(normal: Floats, right: Floats, common: float) -> tuple[Floats, Floats, Flags]:
    """Each survey's bias against the sound ones and the model, its sigma, and whether it is significant.

    All surveys start as sound. The most significant is set free, and the rest are tested again. If they share more
    than the sigma of the ``common`` offset allows, all are set free, and so compared with the model alone.
    """
    count = len(right) - 2
    is_free = np.zeros(count, bool)
    while True:
        prior = np.append(np.where(is_free, _FREE, _SOUND), [common, _DENSITY_SHARE]) ** -2.0
        inverse = np.linalg.inv(normal + np.diag(prior))
        found, variance = inverse @ right, inverse.diagonal()
        # Each unknown as it would be without its own prior.
        alone = 1 / np.maximum(1 / variance - prior, _FREE**-2)
        estimate = found / variance * alone
        score = np.abs(estimate) / np.sqrt(alone + np.append(np.full(count, _SOUND), [common, np.inf]) ** 2)
        suspicion = np.where(is_free, 0, score[:count])
        if suspicion.max() > _SIGNIFICANT:
            is_free[np.argmax(suspicion)] = True
        elif score[count] > _SIGNIFICANT and not is_free.all():
            is_free[:] = True
        else:
            return estimate[:count], np.sqrt(alone[:count]), score[:count] > _SIGNIFICANT
