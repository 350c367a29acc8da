"""Choosing the kernel from the errors of the global model and of the gravity by degree, without any benchmarks.

Stated sigmas make a survey's long wavelengths look perfect, since noise averages out. Biases of surveys, of the DEM and
of stations in valleys do not. But a satellite model knows those wavelengths, so what the gravity has there beyond the
model is its own error. Its variance is estimated by maximum likelihood, beside the signal that the model omits.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg, ndimage, optimize
from scipy.spatial import distance

from ..gravity import Gridded, ReferenceField
from ..models import ModelField
from ..reference import MGAL, RADIUS, ROUGH_GRAVITY
from ..runtime import Flags, Floats, Message, warn
from ..spatial import Footprint, Grid, unit_vectors
from .cogeoid import Cogeoid
from .stokes import Kernel, cap_quadrature

CAPS = (0.5, 0.75, 1.0, 1.25, 1.5)  # degrees
"""Those to choose from."""
LAST_DEGREE = 3000

_DEGREES = np.arange(LAST_DEGREE + 1.0)
_TO_HEIGHT = np.where(_DEGREES < 2, 0, RADIUS * MGAL / ROUGH_GRAVITY / np.maximum(_DEGREES - 1, 1))  # m/mGal
"""Stokes's factor for each degree."""
_TRUSTED_SHARE = 0.1
"""The model checks the gravity as long as its error has under this share of the signal's variance."""
_MOST_TRUSTED = 360
_FEWEST_SAMPLES = 12
_MOST_SAMPLES = 400
_SIGNIFICANT = 6.6
"""Twice the gain in log-likelihood that chance passes once in 200 times."""
_USUAL_BIAS = 1.0  # mGal
"""The rms of a survey's errors at long wavelengths, as far as an area is too small to show them."""
_HIGHEST_MODIFIED = 360
_NEARLY_AS_GOOD = 1.03
_COVERED = 0.95
"""The share of a cap that must have data."""
_NOTABLE_EFFECT = 0.02  # m
"""A bias that bends the geoid by so much is worth a warning."""


class Bias(NamedTuple):
    """The gravity's error at long wavelengths, with one degree variance (mGal²) up to a ``degree``."""

    degree: int
    found: float
    """0 unless it is significant."""
    possible: float
    """The estimate plus its sigma."""


@dataclass(frozen=True, eq=False)
class ErrorSpectra:
    """Degree variances of anomalies (mGal²), from degree 0 to ``LAST_DEGREE``."""

    model: Floats
    """Its commission error, and beyond its last degree the signal."""
    noise: Floats
    """Of the gridded gravity: its random errors and its gaps."""
    bias: Bias

    @property
    def gravity(self) -> Floats:
        """All the gravity's errors. Where the model can no longer check its bias, that fades as 1 / n²."""
        return self.noise + self.bias.possible / np.maximum(_DEGREES / self.bias.degree, 1) ** 2

    def expected_error(self, kernel: Kernel) -> float:
        """Of the geoid (m), where the cap's integral leaves the share q(n) of each degree to the model.

            σ² = Σ (R / (γ (n - 1)))² ((1 - q(n))² σ²(gravity, n) + q(n)² σ²(model, n))

        It is Sjöberg's expected mean square error.
        """
        left = kernel.left_to_model(LAST_DEGREE)
        return float(np.sqrt(_TO_HEIGHT**2 @ ((1 - left) ** 2 * self.gravity + left**2 * self.model)))

    def bias_effect(self, kernel: Kernel) -> float:
        """The rms (m) of what the ``kernel`` lets through of the bias that was found."""
        taken = (1 - kernel.left_to_model(self.bias.degree)) * _TO_HEIGHT[: self.bias.degree + 1]
        return float(np.sqrt(self.bias.found * np.sum(taken**2)))


def error_spectra(gridded: Gridded, grid: Grid, reference: ReferenceField) -> ErrorSpectra:
    """The signal that the model omits is taken to be like that of the ``gridded`` residual anomalies."""
    signal = gridded.covariance.degree_variances(_DEGREES)
    model = np.concatenate([reference.error_variances(signal), signal[reference.degree + 1 :]])
    has_data = ~gridded.is_gap
    # The errors of the cells in a gap go together, as far as the data are away.
    area = np.maximum(np.prod(grid.cell_sides), np.pi * gridded.distance**2)
    white = float(np.mean((gridded.sigma**2 * area)[has_data])) if has_data.any() else 0.0
    is_trusted = np.cumsum(model) <= _TRUSTED_SHARE * np.cumsum(signal)
    is_trusted &= model <= _TRUSTED_SHARE * signal
    trusted = min(int(np.flatnonzero(is_trusted).max(initial=2)), _MOST_TRUSTED)
    bias = estimated_bias(gridded.values, has_data, grid, model, max(trusted, 2))
    return ErrorSpectra(model, white * (2 * _DEGREES + 1) / (4 * np.pi * RADIUS**2), bias)


def estimated_bias(residual: Floats, has_data: Flags, grid: Grid, model: Floats, trusted: int) -> Bias:
    """From smoothed samples of the ``residual`` anomalies (mGal). The omitted signal is free in each band."""
    usual = _USUAL_BIAS**2 / trusted
    area = has_data.sum() * np.prod(grid.cell_sides)
    spacing = max(np.pi * RADIUS / trusted / 3, np.sqrt(area / _MOST_SAMPLES))
    if area < _FEWEST_SAMPLES * spacing**2:
        return Bias(trusted, 0.0, usual)
    positions, values = _smoothed_samples(residual, has_data, grid, spacing)
    if len(values) < _FEWEST_SAMPLES:
        return Bias(trusted, 0.0, usual)
    edges = np.array([1, trusted, 1.2 * trusted, 1.5 * trusted, 2.2 * trusted, LAST_DEGREE])
    bands = (edges[:-1, None] < _DEGREES) & (edges[1:, None] >= _DEGREES)
    smoothing = np.exp(-((_DEGREES * spacing / 2 / RADIUS) ** 2))
    known, *parts = _covariances(np.vstack([model * bands[0], bands]) * smoothing, positions)
    parts.append(np.eye(len(values)))
    variances, deviance, sigma = _variance_components(known, np.array(parts), values)
    gain = _variance_components(known, np.array(parts[1:]), values)[1] - deviance
    return Bias(trusted, float(variances[0]) if gain > _SIGNIFICANT else 0.0, float(variances[0]) + min(sigma, usual))


def _smoothed_samples(residual: Floats, has_data: Flags, grid: Grid, spacing: float) -> tuple[Floats, Floats]:
    """Unit vectors and Gaussian means, ``spacing`` (m) apart, where there are data all around."""
    cells = spacing / np.array(grid.cell_sides[::-1])
    smooth, share = (ndimage.gaussian_filter(one, cells / 2, mode="constant") for one in (residual, 1.0 * has_data))
    rows, columns = np.meshgrid(
        *(
            np.unique(np.arange(step / 2, count, step).astype(int))
            for step, count in zip(cells, grid.shape, strict=True)
        )
    )
    inside = share[rows, columns] > 0.9
    return unit_vectors(*grid.lonlat(columns[inside], rows[inside])), smooth[rows, columns][inside]


def _covariances(spectra: Floats, positions: Floats) -> list[Floats]:
    """C(ψ) = Σ c(n) P(n)(cos ψ), between all the ``positions``, for each row of degree variances."""
    chords = distance.cdist(positions, positions)
    nodes = np.linspace(0, chords.max(), 2000)
    last = int(np.flatnonzero(spectra.max(axis=0) > 1e-9).max())
    return [np.interp(chords, nodes, table) for table in legendre.legval(1 - nodes**2 / 2, spectra[:, : last + 1].T)]


def _variance_components(known: Floats, parts: Floats, values: Floats) -> tuple[Floats, float, float]:
    """The likeliest factors on the ``parts`` of the covariance, -2 ln(likelihood), and the first factor's sigma.

    By Fisher's scoring, held to factors of 0 or more. With W = C⁻¹ and u = W values, the factors solve

        Σ tr(W Q(i) W Q(j)) f(j) = uᵀ Q(i) u - tr(W Q(i) W known)
    """
    power = max(float(np.mean(values**2)), 1e-6)
    size = np.maximum(parts[:, 0, 0], 1e-12)
    parts, known = parts / size[:, None, None], known + 1e-4 * power * np.eye(len(values))
    factors = np.full(len(parts), power / len(parts))
    best = (factors, np.inf, np.inf)
    for _ in range(25):
        try:
            cholesky = linalg.cho_factor(known + np.tensordot(factors, parts, 1))
        except linalg.LinAlgError:
            break  # A very smooth field is down to the tables' rounding, and the best step so far stands.
        weights = linalg.cho_solve(cholesky, np.eye(len(values)))
        weighted, scaled = weights @ values, weights @ parts
        deviance = float(values @ weighted + 2 * np.log(cholesky[0].diagonal()).sum())
        information = np.tensordot(scaled, scaled, ([1, 2], [2, 1]))
        information += 1e-9 * np.diag(information.diagonal() + information.max() * 1e-6)
        has_converged = abs(best[1] - deviance) < 0.02
        if deviance < best[1]:
            best = (factors / size, deviance, float(np.sqrt(2 * np.linalg.inv(information)[0, 0]) / size[0]))
        if has_converged:
            break
        right = parts @ weighted @ weighted - np.tensordot(scaled, weights @ known, ([1, 2], [1, 0]))
        root = linalg.cholesky(information)
        factors = 0.3 * factors + 0.7 * optimize.nnls(root, linalg.solve_triangular(root, right, trans="T"))[0]
    return best


@dataclass(frozen=True)
class LeastSquaresKernel(Kernel):
    """Stokes's function minus a Legendre ``series``. At ``degree``, the model and the gravity weigh the same."""

    series: tuple[float, ...] = field(default=(0.0,), repr=False)

    def __str__(self) -> str:
        return f"least squares, degree {self.degree}, cap {self.cap:g} degrees"

    @cached_property
    def _removed(self) -> Floats:
        return np.array(self.series)


def least_squares_kernel(spectra: ErrorSpectra, cap: float, model_degree: int) -> LeastSquaresKernel:
    """Sjöberg's modification: the series that minimises ``ErrorSpectra.expected_error``, for a ``cap`` (degrees).

    The shares q(n) are linear in the series. Each should be σ²(gravity) / (σ²(gravity) + σ²(model)), and its misfit
    has the weight (σ²(gravity) + σ²(model)) / (n - 1)².
    """
    _, weights, polynomials = cap_quadrature(np.radians(cap), LAST_DEGREE)
    # Within a cap the polynomials are far from independent, so the series is sought among the combinations that are.
    modified = polynomials[:, : min(model_degree, _HIGHEST_MODIFIED) + 1]
    _, strength, combinations = np.linalg.svd(np.sqrt(weights)[:, None] * modified, full_matrices=False)
    basis = combinations[strength > 1e-3 * strength[0]].T
    design = (_DEGREES[:, None] - 1) / 2 * (polynomials.T @ (weights[:, None] * (modified @ basis)))
    plain, total = Kernel("stokes", 2, cap).left_to_model(LAST_DEGREE), spectra.gravity + spectra.model + 1e-12
    root = _TO_HEIGHT * np.sqrt(total)
    amounts = np.linalg.lstsq(design * root[:, None], (spectra.gravity / total - plain) * root, rcond=None)[0]
    is_gravitys = (plain + design @ amounts)[2 : model_degree + 1] < 0.5
    degree = 2 + int(np.argmax(is_gravitys)) if is_gravitys.any() else model_degree
    return LeastSquaresKernel(degree=degree, cap=cap, series=tuple(basis @ amounts))


def choose_kernel(spectra: ErrorSpectra, cogeoid: Cogeoid, has_data: Flags, area: Footprint) -> LeastSquaresKernel:
    """With the smallest cap that is nearly as good as the best. Data must fill it in most of the ``area``."""

    def is_covered(cap: float) -> bool:
        share = replace(cogeoid.grid, values=cogeoid.covered_share(cap, has_data))
        return bool(np.nanmedian(share.sample(area.longitude, area.latitude)) >= _COVERED)

    caps = [cap for cap in CAPS if cogeoid.spans_cells(cap)] or [CAPS[-1]]
    caps[1:] = [cap for cap in caps[1:] if is_covered(cap)]
    kernels = [least_squares_kernel(spectra, cap, cogeoid.reference.degree) for cap in caps]
    errors = np.array([spectra.expected_error(kernel) for kernel in kernels])
    return kernels[int(np.argmax(errors <= _NEARLY_AS_GOOD * errors.min()))]


def report_kernel(spectra: ErrorSpectra, kernel: Kernel, model: ModelField) -> None:
    """Says what was chosen. Of a given kernel, it warns if that lets errors through which the model could keep out."""
    bias, effect = spectra.bias, spectra.bias_effect(kernel)
    found = Message(
        "long_waves_differ",
        "At wavelengths over {length:.0f} km, the gravity differs from the global geopotential model by {rms:.1f} mGal "
        "(rms), more than the model's errors explain.",
        length=round(40_000 / bias.degree, -1),
        rms=float(np.sqrt(bias.found * bias.degree)),
    )
    if isinstance(kernel, LeastSquaresKernel):
        if bias.found > 0:
            warn(found)
        warn(
            Message(
                "kernel_chosen",
                "From the errors of the model and of the gravity, the cap is {cap:g}°, and the gravity takes over from "
                "the model at degree {degree}.",
                cap=kernel.cap,
                degree=kernel.degree,
            )
        )
        if model.model.cosine_sigma is None:
            warn(
                Message(
                    "model_errors_assumed",
                    "The global model has no sigmas, so the choice assumes errors like EGM2008's.",
                )
            )
    elif effect >= _NOTABLE_EFFECT:
        bent = Message(
            "kernel_passes_bias",
            "With this degree and cap, that bends the geoid by about {effect:.0f} cm. Let them be chosen from the "
            "errors, and check the gravity by survey.",
            effect=100 * effect,
        )
        warn(found, bent)
