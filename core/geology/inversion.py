"""The fit of densities to gravity, for bodies, for classes of rock and for a smooth field alike.

    Bouguer anomaly = Σ change of density × its attraction + regional field + valley fill + noise

The regional field's covariance, the robust weights and the densities depend on each other, so ``fit_in_rounds`` finds
them in turn. Only the step from one round's data to the densities differs between the three.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy import linalg, sparse

from ..numerics import robust_sigma
from ..runtime import Floats, Message, advance, listed, warn
from .regional import RegionalField, StationLayout, fit_regional_field
from .relief import ReliefBias, StationRelief, find_relief_bias

LEAST_NOISE_FACTOR = 1.2  # on the variances of the innovations, which are never quite independent

_ROUNDS = 6
_COVARIANCE_ROUNDS = (0, 1, 3)
_HALF_WEIGHT_RESIDUAL = 3.0  # local sigmas
_GRADIENT_SIGMA = 0.5  # relative, of the regional field's predicted vertical gradient
_INSEPARABLE = -0.8  # correlation of two densities' errors


@dataclass(frozen=True, eq=False)
class Round:
    """The data of one round, with a value for each station.

    Attributes:
        number: Counted from 0.
        regional: The regional field's statistics.
        remainder: The Bouguer anomaly (mGal) less the attraction that the last round fitted.
        anomaly: The innovation of the Bouguer anomaly less the valley fill, in sigmas.
        weight: The robust weight of that innovation.
    """

    number: int
    regional: RegionalField
    remainder: Floats
    anomaly: Floats
    weight: Floats


@dataclass(frozen=True, eq=False)
class RoundFit:
    """What the densities of one round leave at each station.

    Attributes:
        residual: The innovation that they do not explain, in sigmas.
        remainder: The Bouguer anomaly (mGal) less their attraction.
        sensitivity: The innovation that 1 kg/m³ more in all the fitted rock would cause, in sigmas.
    """

    residual: Floats
    remainder: Floats
    sensitivity: Floats


Solved = TypeVar("Solved", bound=RoundFit)


@dataclass(frozen=True, eq=False)
class Inversion(Generic[Solved]):
    """The last round of a fit, its solution, and how far other masses that follow the relief may have biased it."""

    round: Round
    solution: Solved
    bias: ReliefBias


def fit_in_rounds(
    solve: Callable[[Round, Solved | None], Solved], network: StationLayout, relief: StationRelief | None = None
) -> Inversion[Solved]:
    """Alternate between the regional field, the weights and the densities.

    Args:
        solve: Gives the densities from a round's data and the last round's solution.
        network: The stations.
        relief: Given where the density of the relief itself is sought. Stations on flat ground then have no weight, and
            light fill under the valleys is fitted too. A body, in contrast, also shows under flat ground.
    """
    bouguer = remainder = network.stations.residual
    usual_weight = network.weight * relief.ruggedness**2 if relief else network.weight
    solution: Solved | None = None
    fill, bias = np.zeros(len(bouguer)), ReliefBias.none(len(bouguer))
    for number in range(_ROUNDS):
        advance(number / _ROUNDS)
        if number in _COVARIANCE_ROUNDS:
            regional = fit_regional_field(network, remainder)
            floors = regional.whitening @ relief.lowness if relief else 0.0
            residual = regional.whitening @ remainder - fill * floors
        anomaly = regional.whitening @ bouguer - fill * floors
        data = Round(number, regional, remainder, anomaly, usual_weight * robust_weights(residual, network))
        solved = solution = solve(data, solution)
        remainder, residual = solved.remainder, solved.residual
        if relief:
            weight = usual_weight * robust_weights(residual, network)
            bias = find_relief_bias(relief, regional, weight, solved.sensitivity, residual, fill)
            # The first round's covariance still holds the densities' own signal, so its fill is not used.
            if number:
                residual, fill = residual - (bias.fill - fill) * floors, bias.fill
    return Inversion(data, solved, bias)


def robust_weights(residual: Floats, network: StationLayout) -> Floats:
    """Inverse variances: small where the field is rougher than its covariance says, and tiny for an outlier."""
    local_sigma = robust_sigma(np.column_stack([residual, residual[network.earlier]]), 0.75, axis=1)
    variance = 0.85 * local_sigma**2 + 0.15 * max(float(np.median(local_sigma)), 0.3) ** 2
    return 1 / variance / (1 + (residual**2 / variance / _HALF_WEIGHT_RESIDUAL**2) ** 2)


@dataclass(frozen=True, eq=False)
class LinearFit:
    """Parameters from least squares with priors.

    Attributes:
        change: The difference of each from its prior.
        covariance: That of their errors.
        resolved: The share of each prior's variance that the data remove.
    """

    change: Floats
    covariance: Floats
    resolved: Floats

    @property
    def sigma(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))


@dataclass(frozen=True, eq=False)
class LinearSolution(RoundFit):
    """The ``fit`` has the densities (kg/m³) in the order of the design's columns, and then the regional gradient."""

    fit: LinearFit


def solve_densities(
    data: Round,
    design: sparse.spmatrix | Floats,
    prior_sigma: Floats,
    noise_factor: Floats | float = LEAST_NOISE_FACTOR,
    correlation: Floats | None = None,
) -> tuple[LinearFit, Floats]:
    """One density for each column of the ``design``, and the innovations that they leave.

    A column holds the innovations of the attraction of 1 kg/m³ in a body or a class of rock. The regional field's
    change with height is taken out of the data, and a last parameter corrects its size.
    """
    height_effect = data.regional.whitening @ data.regional.height_effect(data.remainder)
    design, anomaly = (
        sparse.hstack([sparse.csr_matrix(design), height_effect[:, None]], "csr"),
        data.anomaly - height_effect,
    )
    sigma = np.append(prior_sigma, _GRADIENT_SIGMA)
    fit = least_squares_with_priors(design, anomaly, data.weight / noise_factor, sigma, correlation)
    return fit, anomaly - design @ fit.change


def least_squares_with_priors(
    design: sparse.spmatrix | Floats,
    data: Floats,
    weight: Floats,
    prior_sigma: Floats,
    correlation: Floats | None = None,
) -> LinearFit:
    """The parameters that best explain independent ``data``, from which the priors' own effect has been taken out.

        covariance = (Aᵀ W A + (S R S)⁻¹)⁻¹        change = covariance Aᵀ W data

    A is the ``design``, W holds the data's inverse variances, and S the priors' sigmas, which may be 0. R is the
    ``correlation`` of the first priors' errors; the others are independent.
    """
    scaled = sparse.csr_matrix(design) @ sparse.diags(prior_sigma)
    weighted = sparse.diags(weight) @ scaled
    precision = np.eye(len(prior_sigma))
    if correlation is not None:
        precision[: len(correlation), : len(correlation)] = linalg.inv(correlation)
    inverse = linalg.cho_solve(linalg.cho_factor((scaled.T @ weighted).toarray() + precision), np.eye(len(precision)))
    return LinearFit(
        prior_sigma * (inverse @ (weighted.T @ data)),
        inverse * np.outer(prior_sigma, prior_sigma),
        np.where(prior_sigma > 0, np.clip(1 - np.diag(inverse), 0, 1), 0),
    )


def warn_of_inseparable(fit: LinearFit, names: Sequence[str]) -> None:
    """Name the pairs of which the stations fix only a blend. The ``names`` are those of the first parameters."""
    count = len(names)
    sigma = np.maximum(fit.sigma[:count], 1e-12)
    # Errors that correlate positively are those of a common level, and leave the difference known.
    is_inseparable = np.triu(fit.covariance[:count, :count] / np.outer(sigma, sigma) < _INSEPARABLE, 1)
    pairs = [
        Message("both", "{first} and {second}", first=names[first], second=names[second])
        for first, second in np.argwhere(is_inseparable)
    ]
    if pairs:
        warn(
            Message(
                "not_told_apart",
                "The stations cannot tell these apart, and fix only a blend of their densities: {pairs}.",
                pairs=listed(pairs),
            )
        )
