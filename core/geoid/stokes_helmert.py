"""The Stokes-Helmert geoid and its quasigeoid.

1. Free-air anomalies become Helmert's: Δg(H) = Δg + DTE + SITE + small terms (gravity.terrain_effects, .reduction).
2. They are gridded, and continued down to the geoid (gravity.working_grid, gravity.downward).
3. Stokes's integral gives the co-geoid, by remove-compute-restore (cogeoid, stokes, kernel_choice).
4. The primary indirect effects turn it into the geoid (``geoid_height``).
5. Its potential, continued up the plumbline, gives the quasigeoid (``potential_on_ground``).
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, cast

import numpy as np
from affine import Affine

from ..gravity import (
    CONTINUATION_MARGIN,
    Continuation,
    Convergence,
    Effects,
    Gravity,
    GravityInput,
    PoissonIntegrator,
    ReferenceField,
    Solver,
    WorkingGrid,
    check_gravity_input,
    continue_working_grid,
    prepare_working_grid,
)
from ..models import Builtin, ModelField, chosen_model
from ..reference import GRS80, MGAL, RADIUS, residual_potential
from ..runtime import (
    Floats,
    Message,
    Progress,
    as_job,
    cached,
    findings,
    on_cluster,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import Extent, Footprint, Grid, GridResult, Spline, covering_grid, empty_bands, extent_around, strips
from ..topography import USUAL_ERRORS, Ground, InputErrors
from .cogeoid import COGEOID_PARTS, Cogeoid, warn_of_coverage
from .error_budget import BUDGET_PARTS, error_budget
from .kernel_choice import CAPS, choose_kernel, error_spectra, report_kernel
from .stokes import Kernel

_PREPARED_CAPS = (1.0, CAPS[-1])
"""The working grid serves the next of these caps (degrees), so that a run with another cap finds it in the cache."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Geoid(GridResult):
    """The result of ``compute_geoid``.

    Attributes:
        bands: The geoid, the quasigeoid, their components and sigmas (m), and the coverage (0 to 1). docs/geoid.md
            lists them.
        notes: What to know before using them.
        units: The unit of each band.
        settings: What a file of it should record: the model, the kernel and the cells.
        anomalies: On the working grid (mGal): the "residual" anomalies on the ground, their "sigma", what their
            downward "continuation" adds, and the "helmert" anomalies on the geoid.
        convergence: How the downward continuation converged.
    """

    anomalies: dict[str, Grid]
    convergence: Convergence


def geoid_height(cogeoid_parts: Iterable[Floats], indirect_effects: Iterable[Floats]) -> Floats:
    """From Helmert's space back to the real one (m).

        N = N(co-geoid) + PITE + PIAE

    Foroughi eq. 1.35. Kingdon eq. 1.20 subtracts effects of the opposite sign.
    """
    return np.sum([*cogeoid_parts, *indirect_effects], axis=0)


def potential_on_ground(on_geoid: Floats, mean_anomaly: Floats, height: Floats) -> Floats:
    """The no-topography disturbing potential T (m²/s²) at a ``height`` H (m), from its value on the geoid.

        T(H) = (T(0) (1 - H / R) - H mean(Δg)) / (1 + H / (R + H))

    It follows from ∂T/∂r = -Δg - 2T / r, integrated up the plumbline with the trapezoidal rule for the last term.
    ``mean_anomaly`` is the mean no-topography anomaly (mGal) along it.
    """
    return (on_geoid * (1 - height / RADIUS) - height * mean_anomaly * MGAL) / (1 + height / (RADIUS + height))


@dataclass(frozen=True, eq=False)
class StokesHelmert:
    """The result of ``prepare_stokes_helmert``: all that does not depend on the kernel."""

    working: WorkingGrid
    continuation: Continuation
    cogeoid: Cogeoid
    settings: dict[str, str]

    def at(self, parts: dict[str, Floats], longitude: Floats, latitude: Floats) -> dict[str, Floats]:
        """The geoid, the quasigeoid and their components (m), from the co-geoid's ``parts`` on the working grid."""
        spline = Spline(self.working.grid, longitude, latitude)
        with stage(0, 0.6):
            effects = self.working.reducer.terrain.effects(longitude, latitude)
        gravity = spline(self.cogeoid.gravity)
        cogeoid = {name: spline(values) for name, values in parts.items()}
        indirect = self._indirect_effects(effects, spline, gravity)
        geoid = geoid_height(cogeoid.values(), indirect.values())
        with stage(0.6, 0.9):
            quasigeoid = self._quasigeoid(geoid, gravity, effects, longitude, latitude)
        if not self.cogeoid.reference.field.has_zero_degree:
            zero = cogeoid.pop("n_zero")
            geoid, quasigeoid = geoid - zero, quasigeoid - zero
        return {"geoid": geoid, "quasigeoid": quasigeoid, **cogeoid, **indirect}

    @property
    def _on_geoid(self) -> Grid:
        return replace(self.working.grid, values=self.continuation.values)

    @cached_property
    def _poisson(self) -> PoissonIntegrator:
        return PoissonIntegrator(self._on_geoid)

    def _air_potential(self, height: Floats) -> Floats:
        return residual_potential(height) if self.working.reducer.has_atmosphere else np.zeros_like(height)

    def _indirect_effects(self, effects: Effects, spline: Spline, gravity: Floats) -> dict[str, Floats]:
        """The primary indirect effects (m) of the standard density, of anomalous density and of the atmosphere.

            (V(real) - V(condensed)) / γ,  on the geoid

        Foroughi eq. 1.34 and Kingdon eq. 1.16, 1.17, with the opposite sign.
        """
        # The co-geoid has the condensed layer only as finely as its cells. Taking the same out again leaves the real
        # masses at full detail, where the PITE at the point would leave the layer's short wavelengths behind.
        means = self.working.cells.means
        whole = (effects["real"] - spline(means["condensed"])) / gravity
        anomalous = (effects["real_rho"] - spline(means["condensed_rho"])) / gravity
        atmospheric = self._air_potential(np.zeros_like(gravity)) / gravity
        return {"pite": whole - anomalous, "pite_rho": anomalous, "pite_atm": atmospheric}

    def _quasigeoid(
        self, geoid: Floats, gravity: Floats, effects: Effects, longitude: Floats, latitude: Floats
    ) -> Floats:
        """The height anomaly (m), by Bruns's formula on the geoid and on the ground.

            T(0) = γ N - V(0),  ζ = (T(H) + V(H)) / γ(H + N / 2)

        T is the no-topography disturbing potential, and V that of the topography with the air's residual potential.
        """
        height = effects["height"]
        mean_anomaly = cached(
            "plumbline",
            (self._on_geoid, longitude, latitude, height),
            lambda: {"mean": self._poisson.continue_upward(longitude, latitude, height)[0]},
        )["mean"]
        mean_anomaly += self.cogeoid.reference.nt_anomaly(self.working.reducer.sites(longitude, latitude), height / 2)
        on_geoid = geoid * gravity - effects["real"] - self._air_potential(np.zeros_like(height))
        on_ground = (
            potential_on_ground(on_geoid, mean_anomaly, height) + effects["potential"] + self._air_potential(height)
        )
        return on_ground / GRS80.normal_gravity(latitude, height + geoid / 2)

    def anomalies(self) -> dict[str, Grid]:
        """The stages (mGal) between the data and Stokes's integral, on the working grid."""
        gridded = self.working.gridded
        stages = {
            "residual": np.where(gridded.is_gap, np.nan, gridded.values),
            "sigma": gridded.sigma,
            "continuation": self.continuation.values - gridded.values,
            "helmert": self.cogeoid.grid.values,
        }
        return {name: replace(self.working.grid, values=values, name=name) for name, values in stages.items()}

    def coverage(self, cap: float) -> Floats:
        """The share of each working cell's ``cap`` (degrees) that has data."""
        return self.cogeoid.covered_share(cap, ~self.working.gridded.is_gap)


def prepare_stokes_helmert(
    given: GravityInput,
    model: ModelField,
    area: Footprint,
    widest: Kernel,
    gridding: str,
    solver: Solver,
    atmosphere: bool,
) -> StokesHelmert:
    """Helmert's anomalies on the geoid, for an ``area`` and any kernel up to the cap and degree of the ``widest``."""
    margin = next((cap for cap in _PREPARED_CAPS if cap >= widest.cap), widest.cap) + CONTINUATION_MARGIN
    with stage(0, 0.85):
        working = prepare_working_grid(
            given,
            model,
            area,
            margin,
            detail=10 * abs(given.cells.e),
            gridding=gridding,
            atmosphere=atmosphere,
            least_degree=widest.degree,
        )
    with stage(0.85, 1):
        continuation = continue_working_grid(working, solver)
    grid, reference = working.grid, cast(ReferenceField, working.reducer.reference)
    helmert = continuation.values + working.reducer.model_on_geoid(grid) + working.cells.layer
    settings = model.settings | {
        "degrees": f"0 to {reference.degree}",
        "working_cells": f"{60 * grid.transform.a:.4g}' by {-60 * grid.transform.e:.4g}'",
        "continuation": solver.method,
    }
    return StokesHelmert(working, continuation, Cogeoid(replace(grid, values=helmert), reference), settings)


@as_job
def compute_geoid(
    gravity: Gravity,
    ground: Ground,
    field: ModelField | Builtin = "builtin",
    *,
    kernel: Kernel | Literal["auto"] | None = None,
    extent: Extent | None = None,
    resolution: float | None = None,
    step: float | None = None,
    gridding: str = "kriging",
    solver: Solver | None = None,
    atmosphere: bool = True,
    errors: InputErrors | None = USUAL_ERRORS,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Geoid:
    """The Stokes-Helmert geoid and its quasigeoid, on GRS80.

    Args:
        gravity: ``Stations``, an ``AnomalyGrid`` of free-air anomalies, or a pair of both.
        ground: The heights and densities of the topography.
        field: The global geopotential model, on GRS80 and from degree 0.
        kernel: By default, or with "auto", the degree and the cap are chosen from the errors of the model and of the
            gravity.
        extent: West, south, east and north, in the DEM's CRS; by default where the data and the DEM overlap.
        resolution: The output's cell size, in the units of the DEM's CRS; by default about ``step``.
        step: The cell size (degrees) of the integrals; by default chosen from the data.
        gridding: "kriging", "inverse_square" or "inverse_cube".
        solver: The method and the regularisation of the downward continuation.
        atmosphere: Turn it off for anomalies that already have the atmospheric correction.
        errors: The sigmas of the DEM and the density. With None there is no error budget, which saves time.
        scheduler: The address of a Dask scheduler, for the terrain and the error budget.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        Grids (m) of the geoid, the quasigeoid, their components and their sigmas.
    """
    field = chosen_model(field)
    if isinstance(kernel, str):
        require_choice(Message("the_kernel", "The kernel"), kernel, ("auto",))
    widest = kernel if isinstance(kernel, Kernel) else Kernel(degree=2, cap=CAPS[-1])
    given = check_gravity_input(gravity, ground, step)
    layout, share = given.layout(extent, resolution), 0.55 if errors else 0.85
    bands = empty_bands(layout, _band_names(ground, field, atmosphere, errors is not None))
    with on_cluster(scheduler):
        with stage(0, share):
            chain = prepare_stokes_helmert(
                given, field, layout.footprint, widest, gridding, solver or Solver(), atmosphere
            )
        spectra = error_spectra(chain.working.gridded, chain.working.grid, chain.cogeoid.reference)
        if not isinstance(kernel, Kernel):
            kernel = choose_kernel(spectra, chain.cogeoid, ~chain.working.gridded.is_gap, layout.footprint)
        smooth = {"coverage": chain.coverage(kernel.cap)}
        with stage(share, share + 0.02, Message("stage", "Computing Stokes's integral…")):
            parts = chain.cogeoid.parts(kernel)
        if errors:
            bias = spectra.bias_effect(kernel)
            with stage(share + 0.02, 0.9, Message("stage", "Propagating the errors…")):
                smooth |= error_budget(chain.working, chain.continuation, chain.cogeoid, kernel, errors, bias)
        with stage(0.9, 1, Message("stage", "Adding the indirect effects, and making the quasigeoid…")):
            _fill_bands(bands, layout, chain, parts, smooth)
    warn_of_coverage(bands["coverage"].values, kernel.cap)
    report_kernel(spectra, kernel, field)
    _warn_of_ground(ground, layout, kernel.cap)
    return Geoid(
        bands,
        findings(),
        {name: "" if name == "coverage" else "m" for name in bands},
        chain.settings | {"kernel": str(kernel)},
        anomalies=chain.anomalies(),
        convergence=chain.continuation.convergence,
    )


def _band_names(ground: Ground, field: ModelField, atmosphere: bool, has_sigmas: bool) -> list[str]:
    names = [
        "geoid",
        "quasigeoid",
        "sigma",
        *COGEOID_PARTS,
        "pite",
        "pite_rho",
        "pite_atm",
        *BUDGET_PARTS,
        "coverage",
        "s_quasi",
    ]
    present = dict.fromkeys(("sigma", *BUDGET_PARTS, "s_quasi"), has_sigmas) | {
        "s_ref": has_sigmas and field.model.cosine_sigma is not None,
        "n_zero": field.has_zero_degree,
        "pite_rho": ground.has_density,
        "pite_atm": atmosphere,
    }
    return [name for name in names if present.get(name, True)]


def _fill_bands(
    bands: dict[str, Grid], layout: Grid, chain: StokesHelmert, parts: dict[str, Floats], smooth: dict[str, Floats]
) -> None:
    """From the co-geoid's ``parts``, and from ``smooth`` fields that need only interpolation from the working grid."""
    for rows, longitude, latitude in strips(layout):
        inside = np.isfinite(longitude)
        place = longitude[inside], latitude[inside]
        with stage(rows.start, rows.stop, of=layout.shape[0]):
            found = chain.at(parts, *place)
        found |= {name: replace(chain.working.grid, values=values).sample(*place) for name, values in smooth.items()}
        if "sigma" in found:
            # Interpolated on its own, it would not be the sum of its parts between the working cells.
            found["sigma"] = np.linalg.norm([found[name] for name in BUDGET_PARTS if name in found], axis=0)
        found["coverage"] = np.clip(found["coverage"], 0, 1)
        for name, band in bands.items():
            band.values[rows][inside] = found[name]


def _warn_of_ground(ground: Ground, layout: Grid, cap: float) -> None:
    if not ground.has_density:
        warn(Message("standard_density_used", "There is no density model: all rock was taken as 2670 kg/m3."))
    area = covering_grid(extent_around(layout.footprint, cap + CONTINUATION_MARGIN), Affine.scale(0.05)).footprint
    beyond = np.isnan(ground.surface.heights(area.longitude, area.latitude))
    if beyond.any() and not ground.surface.world_relief:
        warn(
            Message(
                "dem_ends_within_cap",
                "The DEM ends within a cap's width of the area, and the world relief is off. Unless the ground "
                "beyond it really is at sea level, the geoid is wrong by decimetres.",
            )
        )
    elif np.isnan(ground.surface.heights(layout.footprint.longitude, layout.footprint.latitude)).mean() > 0.02:
        warn(
            Message("area_without_dem", "Part of the area has no DEM. On land there, the geoid rests on coarse ground.")
        )
