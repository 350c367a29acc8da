"""The density of the relief as a smooth field.

Each small square of stations gives a density of its own, as the slope of its anomalies against the relief's
attraction. Collocation joins these slopes with the prior. All changes of density here are in sigmas of the prior.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..numerics import Collocation, Covariance, Neighbours, Observations, Targets, nearest_neighbours
from ..runtime import Flags, Floats, Integers
from .inversion import Round, RoundFit
from .regional import Squares, StationLayout, squares_of_size
from .relief import StationRelief, dem_reliability

_NEIGHBOURS = 48
_MOST_LEFT_OUT = 1200  # squares, in cross-validation
_FEWEST_TO_VALIDATE = 12  # squares
_LEAST_INFORMATION = 0.01  # of a square, relative to the prior's
_SHORT_SHARES = (1.0, 0.3, 0.1)
_NOISE_FACTORS = (1.2, 1.8, 2.7, 4.0, 6.0)
_GRADIENT_SHARES = np.linspace(0, 1, 11)
_GRADIENT_ERROR = 0.3  # relative, of the regional field's vertical gradient


@dataclass(frozen=True)
class Smoothing:
    """The covariance of the density, and the noise of the slopes.

    Attributes:
        length: The shorter of its two correlation lengths (m).
        longest: The longer one (m).
        short_share: The share of the prior's variance that has the shorter length.
        noise_factor: Multiplies the variances of the slopes.
    """

    length: float
    longest: float
    short_share: float
    noise_factor: float


@dataclass(frozen=True, eq=False)
class Slopes:
    """Weighted regressions on one ``column`` of innovations, one in each square that has information on it."""

    squares: Squares
    positions: Floats
    weight: Floats
    column: Floats

    @cached_property
    def _is_kept(self) -> Flags:
        return self.squares.sums(self.weight * self.column**2) > _LEAST_INFORMATION

    @cached_property
    def information(self) -> Floats:
        """The inverse variance of each slope."""
        return self.squares.sums(self.weight * self.column**2)[self._is_kept]

    def slope_of(self, innovations: Floats) -> Floats:
        return self.squares.sums(self.weight * self.column * innovations)[self._is_kept] / self.information

    def mean_of(self, values: Floats) -> Floats:
        """The mean over each square's stations, weighted as in its slope."""
        return self.slope_of(self.column * values)

    @cached_property
    def centres(self) -> Floats:
        return np.column_stack([self.mean_of(axis) for axis in self.positions.T])

    @cached_property
    def _neighbours(self) -> Neighbours:
        return nearest_neighbours(self.centres, _NEIGHBOURS)

    def weights(
        self, smoothing: Smoothing, targets: Targets, group: Integers | None = None
    ) -> tuple[sparse.csr_matrix, Floats]:
        """The matrix from the slopes to the field at some targets, and the share of the prior's variance left there."""
        count = len(self.information)
        if not count:
            return sparse.csr_matrix((len(targets.lift), 0)), np.ones(len(targets.lift))
        lengths = np.array([smoothing.length, smoothing.longest])
        covariance = Covariance(lengths, np.array([smoothing.short_share, 1 - smoothing.short_share]), 0.0)
        slopes = Observations.at(self.centres, np.zeros(count), smoothing.noise_factor / self.information, group=group)
        return Collocation(slopes, covariance, neighbours=self._neighbours).weights(targets)


@dataclass(frozen=True, eq=False)
class SmoothSolution(RoundFit):
    """The slopes of a round, and how they are smoothed.

    Attributes:
        contrast: The fitted density less the prior at each station (kg/m³).
        slopes: The regressions.
        values: Their slopes, without the part that the regional field's vertical gradient explains.
        gradient_effect: The slopes that the whole of that gradient would cause.
        smoothing: As cross-validation chose it.
    """

    contrast: Floats
    slopes: Slopes
    values: Floats
    gradient_effect: Floats
    smoothing: Smoothing


def solve_smooth_density(
    network: StationLayout,
    relief: StationRelief,
    prior_sigma: Floats,
    longest: float,
    data: Round,
    last: SmoothSolution | None,
) -> SmoothSolution:
    """One round. ``prior_sigma`` (kg/m³) is that at each station, and ``longest`` (m) the most to smooth over."""
    whitening, height_effect, bouguer = data.regional.whitening, data.regional.height_effect, network.stations.residual
    contrast = last.contrast if last else np.zeros(len(bouguer))
    # The smooth part of the contrasts' own field changes with height like any other.
    at_station, on_dem = (whitening @ (one - height_effect(one)) for one in (relief.attraction, relief.dem_attraction))
    sensitivity = dem_reliability(relief, network, data.regional) * on_dem
    signal = contrast * relief.attraction
    anomaly = data.anomaly - whitening @ height_effect(signal) - contrast * (at_station - sensitivity)
    gradient = whitening @ height_effect(bouguer - signal)

    slopes = Slopes(relief.squares, network.positions, data.weight, sensitivity * prior_sigma)
    values, gradient_effect = slopes.slope_of(anomaly), slopes.slope_of(gradient)
    gradient_share = _gradient_share(slopes, values, gradient_effect)
    values = values - gradient_share * gradient_effect
    # Cross-validation takes most of the time, so every other round keeps the last one's choice.
    smoothing = last.smoothing if last and data.number % 2 == 0 else _cross_validated(slopes, values, longest)

    # The stations take their values from places half a square apart, which is fine enough.
    places = squares_of_size(network.positions, relief.squares.size / 2)
    weights, _ = slopes.weights(smoothing, Targets.at(places.centres(network.positions)))
    contrast = prior_sigma * (weights @ values)[places.numbers]
    residual = anomaly - gradient_share * gradient - contrast * sensitivity
    remainder = bouguer - contrast * network.less_local_mean(relief.attraction)
    return SmoothSolution(residual, remainder, sensitivity, contrast, slopes, values, gradient_effect, smoothing)


def _gradient_share(slopes: Slopes, values: Floats, effect: Floats) -> float:
    """How much of the regional gradient's ``effect`` is in the slopes: the share without which most pairs agree."""
    if len(values) < _FEWEST_TO_VALIDATE:
        return 1.0
    others = cKDTree(slopes.centres).query(slopes.centres, min(2 * _NEIGHBOURS, len(values)))[1][:, 1::3]
    sigma = np.sqrt(1 / slopes.information[:, None] + 1 / slopes.information[others])
    gap, explained = ((one[:, None] - one[others]) / sigma for one in (values, effect))
    agreement = [np.exp(-((gap - share * explained) ** 2) / 4).mean(axis=1).sum() for share in _GRADIENT_SHARES]
    # A harmonic field has all of it, so that stands unless the data speak against it.
    return float(_GRADIENT_SHARES[np.argmax(agreement - 0.25 * (1 - _GRADIENT_SHARES) ** 2)])


def _cross_validated(slopes: Slopes, values: Floats, longest: float) -> Smoothing:
    """The smoothing under which groups of four squares, left out in turn, are likeliest."""
    size = slopes.squares.size
    lengths = [length for length in size * 2 ** np.arange(0, 8, 0.5) if length < longest] + [longest]
    best = Smoothing(lengths[min(3, len(lengths) - 1)], longest, _SHORT_SHARES[0], _NOISE_FACTORS[0])
    if len(values) < _FEWEST_TO_VALIDATE:
        return best
    group = squares_of_size(slopes.centres, 2 * size).numbers
    left_out = np.argsort(-slopes.information)[: 4 * _MOST_LEFT_OUT]
    left_out = left_out[:: -(-len(left_out) // _MOST_LEFT_OUT)]
    targets = Targets.at(slopes.centres[left_out], group=group[left_out])

    @cache
    def loss(smoothing: Smoothing) -> float:
        """The negative log-likelihood for Student's t with 8 degrees of freedom, which a few faults do not sway."""
        weights, variance = slopes.weights(smoothing, targets, group)
        variance = variance + smoothing.noise_factor / slopes.information[left_out]
        return float(np.sum(np.log(variance) + 9 * np.log1p((values[left_out] - weights @ values) ** 2 / variance / 6)))

    for _ in range(2):
        best = min((replace(best, length=length) for length in lengths), key=loss)
        best = min((replace(best, noise_factor=factor) for factor in _NOISE_FACTORS), key=loss)
        shorter = (replace(best, length=length) for length in lengths if best.length / 3 < length <= best.length)
        best = min((replace(one, short_share=share) for one in shorter for share in _SHORT_SHARES), key=loss)
    return best


def smooth_fields(solution: SmoothSolution, positions: Floats, bias: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Four fields at some places in the survey's plane.

    They are the change of density and its error from the regional gradient, both in sigmas of the prior; the share of
    the prior's variance that is removed; and the stations' ``bias`` (kg/m³), smoothed like the density.
    """
    weights, variance = solution.slopes.weights(solution.smoothing, Targets.at(positions))
    return (
        _smoothed_between_borders(solution, positions, weights @ solution.values, variance),
        _GRADIENT_ERROR * np.abs(weights @ solution.gradient_effect),
        np.clip(1 - variance, 0, 1),
        np.maximum(weights @ solution.slopes.mean_of(bias), 0),
    )


def _smoothed_between_borders(solution: SmoothSolution, positions: Floats, change: Floats, variance: Floats) -> Floats:
    """A bilateral filter: the mean over those squares around whose density is the same within its errors.

    A few sharp borders make cross-validation choose little smoothing everywhere. This gives more of it to the rock
    between them, and none across them. The sigma takes no credit for it.
    """
    centres = solution.slopes.centres
    if len(centres) < _FEWEST_TO_VALIDATE:
        return change
    weights, centre_variance = solution.slopes.weights(solution.smoothing, Targets.at(centres))
    distance, around = cKDTree(centres).query(positions, min(_NEIGHBOURS, len(centres)))
    gap, their_variance = (
        (weights @ solution.values)[around] - change[:, None],
        np.maximum(centre_variance, 1e-6)[around],
    )
    likeness = np.exp(-(gap**2) / (variance[:, None] + their_variance) / 2)
    shares = likeness * (1 - (distance / distance[:, -1:]) ** 2) ** 2 / their_variance
    return change + (1 - variance) ** 2 * np.sum(shares * gap, axis=1) / (shares.sum(axis=1) + 1)
