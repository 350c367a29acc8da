"""Least-squares collocation, or kriging: predicting a field from noisy observations of it at scattered points.

    values = trend + signal + noise

With C the covariances of the signal at the observations, D those of the noise, c the covariances with a target and c₀
the target's own variance, and with the trend taken out of the values:

    prediction = cᵀ (C + D)⁻¹ values        σ² = c₀ - cᵀ (C + D)⁻¹ c
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ..runtime import Flags, Floats, Integers, cached, run_tasks
from .collocation_kernels import fill_observations, fill_targets, solve_each
from .covariance import NO_STRETCH, Covariance, variogram_covariance
from .neighbours import TARGETS_A_TASK, Neighbours, cube_numbers, shuffled, spread_neighbours

Design = Callable[[Floats], Floats]
"""A trend with unknown parameters x, as the function that gives the rows of A in A x at some positions."""

_NO_GROUP = -1
_FEWEST_TO_VALIDATE = 60
_MOST_TO_VALIDATE = 3000
_SAME_PLACE = 30.0  # m
_FAINT_CORRELATION = 0.01
"""Observations that correlate less with a target do not lower its variance."""


class Targets(NamedTuple):
    """Where to predict."""

    positions: Floats
    """One or a few (m) for each target. What is predicted is the mean over them, as for a cell."""
    lift: Floats
    """The height (m) above the ground."""
    group: Integers
    """In moving neighbourhoods, a target is predicted without the observations of its own group."""

    @classmethod
    def at(cls, positions: Floats, lift: Floats | None = None, group: Integers | None = None) -> Targets:
        """By default on the ground, and predicted from all groups."""
        count = len(positions)
        return cls(
            np.array(positions[:, None] if positions.ndim == 2 else positions, float, order="C"),
            np.zeros(count) if lift is None else lift,
            np.full(count, _NO_GROUP) if group is None else group,
        )


class Observations(NamedTuple):
    """What to predict from."""

    positions: Floats
    """Geocentric on the sphere, or east, north and 0 on a plane (m)."""
    values: Floats
    noise: Floats
    """The variance of each value's error."""
    lift: Floats
    """The height (m) above the ground."""
    group: Integers
    """Cross-validation leaves the observations of a group out together."""
    stretch: Integers
    """Altimetric heights of one stretch of a track share an unknown level. Anything else has ``NO_STRETCH``."""

    @classmethod
    def at(
        cls,
        positions: Floats,
        values: Floats,
        noise: Floats | float,
        lift: Floats | None = None,
        group: Integers | None = None,
        stretch: Integers | None = None,
    ) -> Observations:
        """By default they lie on the ground, each in a group of its own, and are values of the predicted field."""
        count = len(positions)
        return cls(
            np.ascontiguousarray(positions, float),
            np.ascontiguousarray(values, float),
            np.full(count, noise, float),
            np.zeros(count) if lift is None else lift,
            np.arange(count) if group is None else group,
            np.full(count, NO_STRETCH) if stretch is None else stretch,
        )

    def subset(self, chosen: Flags | Integers | slice) -> Observations:
        return Observations(*(column[chosen] for column in self))

    def joined(self, *others: Observations) -> Observations:
        return Observations(*(np.concatenate(column) for column in zip(self, *others, strict=True)))

    def as_targets(self) -> Targets:
        return Targets.at(self.positions, self.lift, self.group)


@dataclass(frozen=True, eq=False)
class Collocation:
    """Observations, and all that is assumed in predicting from them.

    Attributes:
        observations: Their values may have any unit.
        covariance: Of the signal, in the square of that unit. Its nugget must already be in the observations' noise.
        trend: The known mean, to which the prediction returns far from the observations, or a ``Design``.
        neighbours: With them, each target has a small system of its own, and the cost grows only as the number of
            targets. Without them all observations are in one system, and the prediction is smooth everywhere. A
            ``Design`` always needs that one system, and the neighbours then serve only for the variances.
    """

    observations: Observations
    covariance: Covariance
    trend: float | Design = 0.0
    neighbours: Neighbours | None = None

    def predict(self, targets: Targets, power: int = 0) -> tuple[Floats, Floats]:
        """The field without noise, and the variance of its error. ``power`` is that of ``weights``."""
        if self.neighbours is None or callable(self.trend):
            return self.solve().predict(targets)
        weights, variance = self.weights(targets, power)
        return self.trend + weights @ (self.observations.values - self.trend), variance

    def leave_one_out(self, chosen: Integers | slice = np.s_[:], power: int = 0) -> tuple[Floats, Floats]:
        """Each chosen value minus its prediction from neighbours of other groups, and that prediction's variance."""
        asked = self.observations.subset(chosen)
        predicted, variance = self.predict(asked.as_targets(), power)
        return asked.values - predicted, variance

    def weights(self, targets: Targets, power: int = 0) -> tuple[sparse.csr_matrix, Floats]:
        """For each target, a row with the weights of its neighbours, and the variance of the prediction's error.

        With a ``power`` above 0, the weights are not the best ones, but go as the distance to minus that power.
        """
        neighbours = self.neighbours or spread_neighbours(self.observations.positions)
        return self._weights(
            targets, lambda some: neighbours.of(targets.positions[some].mean(axis=1)), neighbours.count, power
        )

    def innovations(self, earlier: Integers) -> tuple[sparse.csr_matrix, Floats]:
        """Vecchia's whitening matrix, and the sigma of each innovation.

        An innovation is a value minus its prediction from the ``earlier_neighbours``. The matrix gives them in their
        sigmas. They are independent, so ordinary least squares on them is generalised least squares on the values.
        """
        count = len(earlier)
        each_alone = replace(self, observations=self.observations._replace(group=np.arange(count)))
        targets = each_alone.observations.as_targets()
        weights, variance = each_alone._weights(targets, earlier.__getitem__, earlier.shape[1], 0)
        sigma = np.sqrt(variance + self.observations.noise)
        return sparse.csr_matrix(sparse.diags(1 / sigma) @ (sparse.identity(count) - weights)), sigma

    def _weights(
        self, targets: Targets, neighbours_of: Callable[[slice], Integers], width: int, power: int
    ) -> tuple[sparse.csr_matrix, Floats]:
        count, terms = len(targets.group), self.covariance.terms
        chosen, weights, variance = np.empty((count, width), np.int32), np.empty((count, width)), np.empty(count)

        def solve(first: int) -> None:
            some = slice(first, first + TARGETS_A_TASK)
            own = Targets(*(column[some] for column in targets))
            chosen[some] = neighbours_of(some)
            if power:
                weights[some] = self._inverse_distances(own, chosen[some], power)
            variance[some] = solve_each(terms, self.observations, own, chosen[some], power > 0, weights[some])

        run_tasks(solve, range(0, count, TARGETS_A_TASK))
        columns = weights.ravel(), chosen.ravel(), width * np.arange(count + 1)
        return sparse.csr_matrix(columns, (count, len(self.observations.values))), np.maximum(variance, 0)

    def _inverse_distances(self, targets: Targets, chosen: Integers, power: int) -> Floats:
        """The weights, without unit, of observations with the noise σ at the distances D.

            w = D^-p σ^-2 / Σ D^-p σ^-2

        Foroughi eq. 5.11 has p = 2 and equal sigmas. As the best weights do, they fade far from all observations.
        """
        observations, middle = self.observations, targets.positions.mean(axis=1, keepdims=True)
        distance = np.maximum(np.linalg.norm(observations.positions[chosen] - middle, axis=2), 1)
        distance[observations.group[chosen] == targets.group[:, None]] = 1e12
        weights = distance**-power / observations.noise[chosen]
        gap = distance.min(axis=1) / (2 * self.covariance.half_length)
        return weights * (np.cos(np.pi / 2 * np.clip(gap - 0.25, 0, 1)) ** 2 / weights.sum(axis=1))[:, None]

    def solve(self) -> Solution:
        """Puts all observations into one system. With K = C + D, the parameters of a ``Design`` are

        x = (Aᵀ K⁻¹ A)⁻¹ Aᵀ K⁻¹ values
        """
        values = self.observations.values - self._known_mean
        matrix = np.empty((len(values), len(values)))
        fill_observations(self.covariance.terms, self.observations, matrix)
        upper = linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False)
        whitened = _whitened(upper, np.column_stack([values, self._design(self.observations.positions)]))
        basis, triangle = np.linalg.qr(whitened[:, 1:])
        explained = basis.T @ whitened[:, 0]
        left = whitened[:, 0] - basis @ explained
        weights = linalg.solve_triangular(upper, np.column_stack([left, basis]), check_finite=False)
        return Solution(self, np.linalg.solve(triangle, explained), upper, triangle, left, weights)

    @property
    def _known_mean(self) -> float:
        return 0.0 if callable(self.trend) else self.trend

    def _design(self, positions: Floats) -> Floats:
        return self.trend(positions) if callable(self.trend) else np.empty((len(positions), 0))


def _whitened(upper: Floats, columns: Floats) -> Floats:
    return linalg.solve_triangular(upper, columns, trans="T", check_finite=False)


@dataclass(frozen=True, eq=False)
class Solution:
    """A ``Collocation`` with all its observations in one system. K is C + D, and v the values minus the trend."""

    collocation: Collocation
    parameters: Floats
    """Of the trend."""
    _upper: Floats
    """The triangle U with Uᵀ U = K."""
    _triangle: Floats
    """The triangle R with Rᵀ R = Aᵀ K⁻¹ A."""
    _whitened_rest: Floats
    """U⁻ᵀ v."""
    _weights: Floats
    """The column K⁻¹ v, and then those of K⁻¹ A R⁻¹."""

    @property
    def negative_log_likelihood(self) -> float:
        """Of Gaussian values, up to a constant. It is the restricted likelihood, which allows for the trend.

        (vᵀ K⁻¹ v + ln det K + ln det Aᵀ K⁻¹ A) / 2
        """
        diagonals = np.abs(np.concatenate([self._upper.diagonal(), self._triangle.diagonal()]))
        return float(self._whitened_rest @ self._whitened_rest / 2 + np.log(diagonals).sum())

    def predict(self, targets: Targets) -> tuple[Floats, Floats]:
        """Trend plus signal, and the variance of its error, at targets that have the rows a of the design.

            prediction = aᵀ x + cᵀ K⁻¹ v        σ² = c₀ - cᵀ K⁻¹ c + uᵀ (Aᵀ K⁻¹ A)⁻¹ u,  with u = a - Aᵀ K⁻¹ c

        Without a trend it is Kingdon eq. 7.4.
        """
        collocation, count = self.collocation, len(targets.lift)
        rows, variance = np.empty((count, len(self._upper))), np.empty(count)
        fill_targets(collocation.covariance.terms, collocation.observations, targets, rows, variance)
        sums, design = rows @ self._weights, collocation._design(targets.positions.mean(axis=1))
        # A table mixes heights and anomalies, so the size of its covariances says nothing.
        is_table = collocation.covariance.table.size
        near = np.s_[:] if is_table else rows.max(axis=1) > _FAINT_CORRELATION * variance
        if collocation.neighbours:
            variance[near] = collocation.weights(Targets(*(column[near] for column in targets)))[1]
        else:
            variance[near] -= np.sum(_whitened(self._upper, rows[near].T) ** 2, axis=0)
        of_trend = design @ np.linalg.inv(self._triangle) - sums[:, 1:]
        predicted = collocation._known_mean + design @ self.parameters + sums[:, 0]
        return predicted, np.maximum(variance, 0) + np.sum(of_trend**2, axis=1)

    def precision(self) -> Floats:
        """The matrix P, from which every cross-validation follows without a new fit (Dubrule 1983).

            P = K⁻¹ - K⁻¹ A (Aᵀ K⁻¹ A)⁻¹ Aᵀ K⁻¹

        The values of any set B, minus their prediction from the others, are P_BB⁻¹ (P values)_B. Their covariance is
        P_BB⁻¹.
        """
        matrix = linalg.cho_solve((self._upper, False), np.eye(len(self._upper), order="F"), True, False)
        matrix -= self._weights[:, 1:] @ self._weights[:, 1:].T
        return matrix


def fit_collocation(
    positions: Floats,
    values: Floats,
    sigma: Floats | float = 0.0,
    *,
    mean: float = 0.0,
    lift: Floats | None = None,
    group: Integers | None = None,
    prior: Covariance | None = None,
) -> Collocation:
    """In moving neighbourhoods, with the covariance and the noise that anomalies (mGal) about a known ``mean`` show.

    ``sigma`` (mGal) is the noise that they are said to have. A ``prior`` stands in if they are too few to show more.
    """
    observations = Observations.at(positions, values, 1.0, lift)
    neighbours = spread_neighbours(positions)
    if prior and len(values) < _FEWEST_TO_VALIDATE:
        covariance = prior
    else:
        centred = observations._replace(values=observations.values - mean)
        fitted = cached("covariance", centred, lambda: vars(_fitted_covariance(centred, neighbours)))
        covariance = Covariance(fitted["depths"], fitted["variances"], float(fitted["nugget"]))
    stated = np.full(len(values), sigma, float) ** 2
    noise = noise_variances(stated, float(np.median(stated)), covariance.nugget)
    return Collocation(Observations.at(positions, values, noise, lift, group), covariance, mean, neighbours)


def noise_variances(stated: Floats, usual: float, nugget: float) -> Floats:
    """The ``stated`` variances, raised or scaled down so that the ``usual`` one becomes what the data show."""
    return stated + (nugget - usual) if nugget >= usual else stated * (nugget / usual)


def _fitted_covariance(observations: Observations, neighbours: Neighbours) -> Covariance:
    """The signal comes from the variogram of the lowest observations, and the nugget from cross-validation.

    A variogram often misjudges the noise, and too little noise makes wild weights.
    """
    positions, count = observations.positions, len(observations.values)
    low = observations.lift <= np.quantile(observations.lift, 0.25)
    fitted = variogram_covariance(positions[low], observations.values[low])
    if count < _FEWEST_TO_VALIDATE:
        return fitted
    by_place = observations._replace(group=cube_numbers(positions, _SAME_PLACE))
    asked = shuffled(positions)[:_MOST_TO_VALIDATE]

    def mean_square(nugget: float) -> float:
        trial = Collocation(by_place._replace(noise=np.full(count, nugget)), fitted, 0.0, neighbours)
        errors = np.abs(trial.leave_one_out(asked)[0])
        return float(np.mean(np.minimum(errors, np.quantile(errors, 0.995)) ** 2))

    ladder = fitted.variances.sum() * 10.0 ** np.arange(-6, 0, 0.5)
    ladder = np.append(fitted.nugget, ladder[ladder > fitted.nugget])
    squares = [mean_square(ladder[0])]
    while len(squares) < len(ladder) and squares[-1] <= 1.05 * min(squares):
        squares.append(mean_square(ladder[len(squares)]))
    # The variogram's own nugget stands unless another is clearly better.
    return replace(fitted, nugget=float(ladder[int(np.argmin(squares)) if min(squares) < 0.97 * squares[0] else 0]))
