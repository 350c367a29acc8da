"""From Helmert's anomalies on the geoid to the co-geoid, by remove-compute-restore.

The whole reference field is removed before Stokes's integral, and restored after it. That equals the papers' sum of
a reference spheroid, a near zone and a far zone, into which it is then split. But only the small residual feels the
spherical approximation and the cap's edge, and one residual serves every kernel.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..gravity import ReferenceField
from ..models import Parallels
from ..reference import GRS80, MGAL, RADIUS
from ..runtime import Flags, Floats, InputError, Message
from ..spatial import METRES_A_DEGREE, Grid, axes
from .stokes import StokesOperator, for_cell_means
from .stokes_kernels import Kernel

COGEOID_PARTS = ("n_ref", "n_near", "n_far", "n_centre", "n_zero")


class Cogeoid:
    """For a geographic grid of anomalies (mGal), in whose voids and beyond which the reference field stands in.

    Its ``residual`` (mGal) is the remove step, Foroughi eq. 1.27, with all the degrees of the reference field:

        δΔg = Δg(Helmert) - Δg(reference)
    """

    def __init__(self, anomalies: Grid, reference: ReferenceField) -> None:
        self.grid, self.reference, self.sites = anomalies, reference, Parallels(*axes(anomalies))
        self._operator: StokesOperator | None = None
        residual = np.nan_to_num(anomalies.values - reference.helmert_anomaly(self.sites))
        self.residual = for_cell_means(residual, anomalies.cell_sides[0] / anomalies.cell_sides[1])

    @cached_property
    def undulation(self) -> Floats:
        return self.reference.undulation(self.sites)

    @cached_property
    def gravity(self) -> Floats:
        """For Bruns's formula: normal gravity half way up to the geoid."""
        return GRS80.normal_gravity(self.sites.latitude, self.undulation / 2)

    def spans_cells(self, cap: float) -> bool:
        """Whether a ``cap`` (degrees) is wide enough for these cells."""
        return cap * METRES_A_DEGREE >= 3 * max(self.grid.cell_sides)

    def integral(self, kernel: Kernel, anomalies: Floats) -> Floats:
        """Stokes's integral over the cap (m), of ``anomalies`` (mGal) on the last two axes, with Bruns's formula.

            N = R / (4πγ) ∬ S*(ψ) Δg dΩ

        Foroughi eq. 1.24, 1.28, 2.4; Kingdon eq. 1.25, 1.29.
        """
        if not self.spans_cells(kernel.cap):
            raise InputError(
                Message(
                    "cap_too_small",
                    "A cap of {cap:g} degrees spans fewer than three cells. Give a larger one.",
                    cap=kernel.cap,
                )
            )
        latitude = np.radians(self.sites.latitude)
        operator = self._operator
        if operator is None or operator.kernel != kernel:
            step = np.radians(self.grid.transform.a)
            operator = StokesOperator(latitude[:, 0], step, self.grid.shape[1], kernel, np.radians(kernel.cap))
            self._operator = operator
        # So short an integral belongs on the sphere that fits the ellipsoid there.
        e2 = GRS80.eccentricity2
        radius = GRS80.semimajor_axis * np.sqrt(1 - e2) / (1 - e2 * np.sin(latitude) ** 2)
        return operator.potential(anomalies * MGAL) * (radius / RADIUS) / self.gravity

    def degrees(self, first: int, last: int | None = None) -> Floats:
        """Weights of 1 for a band."""
        n = np.arange(self.reference.top_degree + 1)
        return ((n >= first) & (n <= (last if last is not None else n[-1]))).astype(float)

    def parts(self, kernel: Kernel) -> dict[str, Floats]:
        """The restore step: the co-geoid's parts (m), from the degrees T(n) of Helmert's reference potential.

            n_ref    = Σ T(n) / γ,  n = 2 to L
            n_near   = Stokes(δΔg) + Σ (1 - q(n)) T(n) / γ,  n > L
            n_far    = Σ q(n) T(n) / γ,  n > L,  with q(n) = (n - 1) Q(n) / 2
            n_centre = T(1) / γ
            n_zero   = (T(0) - (W0 - U0)) / γ

        Foroughi eq. 1.29 to 1.33, and Foroughi eq. 5.29, 5.33, the last of which lacks the factor (n - 1) GM / (R² γ).
        n_zero is there even if the field is to leave it out.
        """
        far = kernel.left_to_model(self.reference.top_degree) * self.degrees(kernel.degree + 1)
        weights = (
            self.degrees(2, kernel.degree),
            self.degrees(kernel.degree + 1) - far,
            far,
            self.degrees(1, 1),
            self.degrees(0, 0),
        )
        parts = {
            name: self.reference.potential(self.sites, weight, self.undulation) / self.gravity
            for name, weight in zip(COGEOID_PARTS, weights, strict=True)
        }
        parts["n_zero"] -= self.reference.field.offset / self.gravity
        parts["n_near"] += self.integral(kernel, self.residual)
        return parts

    def model_sigmas(self, kernel: Kernel) -> tuple[Floats, Floats]:
        """The commission errors (m) of the reference spheroid (n ≤ L) and of the far zone (n > L).

            σ² = Σ q(n)² σ²(T(n)) / γ²

        Foroughi eq. 5.32, 5.34, the second of which lacks the factor (n - 1) GM / (R² γ). An error of the model that is
        removed from the data and restored counts only with the share q(n) that the integral misses, which for low
        degrees differs a little from his 1.
        """
        missed = kernel.left_to_model(self.reference.top_degree)
        low, high = (
            np.sqrt(self.reference.variance(self.sites, missed * band)) / self.gravity
            for band in (self.degrees(0, kernel.degree), self.degrees(kernel.degree + 1))
        )
        return low, high

    def covered_share(self, cap: float, has_data: Flags) -> Floats:
        """How much of each cell's cap has data, weighted as by Stokes's function."""
        plain = Kernel("stokes", 2, cap)
        share = self.integral(plain, has_data.astype(float)) * self.gravity / MGAL
        return share / (RADIUS * (plain.left_to_model(2)[0] - 1))


def coverage_notes(share: Floats, cap: float) -> list[Message]:
    """``share`` is that of ``covered_share``, over the area asked for."""
    if not (lacking := float(np.mean(share < 0.95))):
        return []
    return [
        Message(
            "cap_not_covered",
            "The gravity data do not reach a cap's width ({cap:g} degrees) beyond the area, or have large gaps: for "
            "{area:.0f} % of it, the global model stands in for part of the cap, at worst for {worst:.0f} %. The "
            "geoid there can be off by several centimetres or more.",
            cap=cap,
            area=max(100 * lacking, 1),
            worst=100 * (1 - max(share.min(), 0)),
        )
    ]
