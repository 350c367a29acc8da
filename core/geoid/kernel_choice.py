"""The kernel that the errors of the model and of the gravity call for, without any benchmarks."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..models import ModelField
from ..runtime import Flags, Floats, Message
from ..spatial import Footprint
from .cogeoid import Cogeoid
from .error_spectra import DEGREES, LAST_DEGREE, TO_HEIGHT, ErrorSpectra
from .stokes_kernels import Kernel, cap_quadrature

CAPS = (0.5, 0.75, 1.0, 1.25, 1.5)
"""Those to choose from (degrees)."""
_HIGHEST_MODIFIED = 360
_NEARLY, _COVERED = 1.03, 0.95
_NOTABLE = 0.02
"""A bias that bends the geoid by so much (m) is worth a warning."""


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
    design = (DEGREES[:, None] - 1) / 2 * (polynomials.T @ (weights[:, None] * (modified @ basis)))
    plain, total = Kernel("stokes", 2, cap).left_to_model(LAST_DEGREE), spectra.gravity + spectra.model + 1e-12
    root = TO_HEIGHT * np.sqrt(total)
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
    return kernels[int(np.argmax(errors <= _NEARLY * errors.min()))]


def kernel_notes(spectra: ErrorSpectra, kernel: Kernel, model: ModelField) -> list[Message]:
    """What was chosen; or else a warning, if the kernel lets errors through that the model could have kept out."""
    bias, effect = spectra.bias, spectra.bias_effect(kernel)
    found = Message(
        "long_waves_differ",
        "At wavelengths over {length:.0f} km, the gravity differs from the global geopotential model by {rms:.1f} mGal "
        "(rms), more than the model's errors explain.",
        length=round(40_000 / bias.degree, -1),
        rms=float(np.sqrt(bias.found * bias.degree)),
    )
    if isinstance(kernel, LeastSquaresKernel):
        chosen = Message(
            "kernel_chosen",
            "From the errors of the model and of the gravity, the cap is {cap:g}°, and the gravity takes over from the "
            "model at degree {degree}.",
            cap=kernel.cap,
            degree=kernel.degree,
        )
        assumed = Message(
            "model_errors_assumed", "The global model has no sigmas, so the choice assumes errors like EGM2008's."
        )
        return [found] * (bias.found > 0) + [chosen] + [assumed] * (model.model.cosine_sigma is None)
    if effect < _NOTABLE:
        return []
    bent = Message(
        "kernel_passes_bias",
        "With this degree and cap, that bends the geoid by about {effect:.0f} cm. Let them be chosen from the errors, "
        "and check the gravity by survey.",
        effect=100 * effect,
    )
    return [found, bent]
