"""From Helmert's anomalies on the geoid to the co-geoid, by remove-compute-restore.

The whole reference field is removed before Stokes's integral, and restored after it. That equals the papers' sum of
a reference spheroid, a near zone and a far zone, into which it is then split. But only the small residual feels the
spherical approximation and the cap's edge, and one residual serves every kernel.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..checks import checked_anomalies
from ..gravity import ReferenceField, ground_topography, reference_field_of, usable_degree, world_topography
from ..models import Builtin, ModelField, Parallels, Series, chosen_model
from ..reference import GRS80, MGAL, RADIUS
from ..runtime import Flags, Floats, InputError, Message, Progress, as_job, findings, silent, stage, warn
from ..spatial import (
    METRES_A_DEGREE,
    Extent,
    Grid,
    GridResult,
    Spline,
    as_working,
    axes,
    empty_bands,
    no_overlap,
    output_grid,
    overlap,
    require_overlap,
    strips,
)
from ..topography import CellMeans, Ground, GroundSampler
from .stokes import Kernel, StokesOperator, for_cell_means, usual_kernel

COGEOID_PARTS = ("n_ref", "n_near", "n_far", "n_centre", "n_zero")


@dataclass(eq=False)
class Cogeoid:
    """Computes the co-geoid of one grid of anomalies, with any kernel."""

    grid: Grid
    """Anomalies (mGal) on geographic cells. In its voids and beyond it, the reference field stands in."""
    reference: ReferenceField
    _operator: StokesOperator | None = None
    """That of the last kernel, which holds its spectra."""

    @cached_property
    def sites(self) -> Parallels:
        return Parallels(*axes(self.grid))

    @cached_property
    def residual(self) -> Floats:
        """The remove step (mGal), with all the degrees of the reference field. Foroughi eq. 1.27.

        δΔg = Δg(Helmert) - Δg(reference)
        """
        residual = np.nan_to_num(self.grid.values - self.reference.helmert_anomaly(self.sites))
        return for_cell_means(residual, self.grid.cell_sides[0] / self.grid.cell_sides[1])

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

    def _band(self, first: int, last: int | None = None) -> Floats:
        """A weight of 1 for the degrees from ``first`` to ``last``, and of 0 for the others."""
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
        far = kernel.left_to_model(self.reference.top_degree) * self._band(kernel.degree + 1)
        weights = (
            self._band(2, kernel.degree),
            self._band(kernel.degree + 1) - far,
            far,
            self._band(1, 1),
            self._band(0, 0),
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
            for band in (self._band(0, kernel.degree), self._band(kernel.degree + 1))
        )
        return low, high

    def covered_share(self, cap: float, has_data: Flags) -> Floats:
        """How much of each cell's cap has data, weighted as by Stokes's function."""
        plain = Kernel("stokes", 2, cap)
        share = self.integral(plain, has_data.astype(float)) * self.gravity / MGAL
        return share / (RADIUS * (plain.left_to_model(2)[0] - 1))


def warn_of_coverage(share: Floats, cap: float) -> None:
    """``share`` is that of ``covered_share``, over the area asked for."""
    if not (lacking := float(np.mean(share < 0.95))):
        return
    warn(
        Message(
            "cap_not_covered",
            "The gravity data do not reach a cap's width ({cap:g} degrees) beyond the area, or have large gaps: for "
            "{area:.0f} % of it, the global model stands in for part of the cap, at worst for {worst:.0f} %. The "
            "geoid there can be off by several centimetres or more.",
            cap=cap,
            area=max(100 * lacking, 1),
            worst=100 * (1 - max(share.min(), 0)),
        )
    )


@as_job
def stokes_integral(
    anomalies: Grid,
    field: ModelField | Builtin = "builtin",
    *,
    kernel: Kernel | None = None,
    ground: Ground | None = None,
    helmert: bool = True,
    extent: Extent | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The co-geoid, by Stokes's integral with remove-compute-restore.

    Args:
        anomalies: Cell means of gravity anomalies (mGal) on the geoid.
        field: The global geopotential model, on GRS80 and from degree 0.
        kernel: By default Vaníček and Kleusberg's, of degree 160 with a cap of 0.75 degrees.
        ground: The topography that Helmert's anomalies were reduced with; by default the world relief.
        helmert: Whether the anomalies are Helmert's. The topography is then condensed in the model too.
        extent: West, south, east and north (degrees); by default that of the anomalies.
        resolution: The cell size (degrees); by default that of the anomalies.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The band cogeoid and its parts (m), and the share of each cap that has data (0 to 1).
    """
    field = chosen_model(field)
    kernel = kernel or usual_kernel(field)
    grid = as_working(checked_anomalies(anomalies))
    degree = usable_degree(field, kernel.degree)
    with stage(0, 0.6):
        topography = _topography(ground, grid, degree) if helmert else None
    cogeoid = Cogeoid(grid, reference_field_of(field, degree, topography))
    with stage(0.6, 0.9):
        parts = cogeoid.parts(kernel)
    if not field.has_zero_degree:
        del parts["n_zero"]
    fields = {"cogeoid": np.sum(list(parts.values()), axis=0), **parts}
    fields["coverage"] = cogeoid.covered_share(kernel.cap, np.isfinite(grid.values))
    layout = output_grid(grid, extent, resolution)
    if not overlap(layout, grid):
        raise no_overlap(layout.bounds, grid)
    bands = _interpolated(fields, grid, layout)
    coverage = np.clip(bands["coverage"].values, 0, 1, out=bands["coverage"].values)
    warn_of_coverage(np.nan_to_num(coverage), kernel.cap)
    return GridResult(
        bands,
        findings(),
        {name: "" if name == "coverage" else "m" for name in bands},
        field.settings | {"degrees": f"0 to {degree}", "kernel": str(kernel)},
    )


def _topography(ground: Ground | None, grid: Grid, degree: int) -> tuple[Series, Series]:
    """The potentials of the real and the condensed masses, which take the model into Helmert's space."""
    if not ground:
        warn(
            Message(
                "helmertised_with_world_relief",
                "Without a DEM, the model was Helmertised with the world relief. In high country that can be "
                "centimetres off: give the ground that the anomalies were reduced with.",
            )
        )
        return world_topography(degree)
    require_overlap(grid, ground.dem)
    warn(*ground.notes)
    return ground_topography(ground, CellMeans(ground, GroundSampler(ground)), grid.footprint, degree)


def _interpolated(fields: dict[str, Floats], grid: Grid, layout: Grid) -> dict[str, Grid]:
    """From the cells of the ``grid`` to those of the ``layout``."""
    bands = empty_bands(layout, fields)
    for rows, longitude, latitude in strips(layout):
        inside = grid.covers(longitude, latitude)
        spline = Spline(grid, longitude[inside], latitude[inside])
        for name, values in fields.items():
            bands[name].values[rows][inside] = spline(values)
    return bands
