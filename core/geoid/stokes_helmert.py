"""The Stokes-Helmert geoid and its quasigeoid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ..arrays import Floats
from ..earth import atmosphere as air
from ..earth.constants import MGAL, RADIUS
from ..earth.normal_gravity import GRS80
from ..gravity.downward import Convergence, Solver
from ..gravity.poisson import PoissonIntegrator
from ..gravity.reference import ReferenceField
from ..gravity.working_grid import CONTINUATION_MARGIN, Gravity, GravityInput, WorkingGrid
from ..grids.coordinates import Footprint
from ..grids.geographic import Spline
from ..grids.grid import Grid
from ..grids.layout import Extent, GridResult, empty_bands, strips
from ..harmonics.field import ModelField
from ..masses.ground import Ground
from ..messages import Message
from ..runtime.progress import Progress, part, silent
from ..uncertainty import USUAL_ERRORS, InputErrors
from .cogeoid import COGEOID_PARTS, Cogeoid, coverage_notes
from .error_budget import BUDGET_PARTS, error_budget
from .stokes_kernels import Kernel, usual_kernel


@dataclass(frozen=True, eq=False, kw_only=True)
class Geoid(GridResult):
    """The bands of ``computegeoid``; and on the working grid, the ``anomalies`` (mGal) that they came from."""

    anomalies: dict[str, Grid]
    convergence: Convergence


class Chain:
    """All that does not depend on the kernel, for an ``area`` and any cap up to that of the ``widest`` kernel."""

    def __init__(
        self,
        given: GravityInput,
        field: ModelField,
        area: Footprint,
        widest: Kernel,
        *,
        gridding: str,
        solver: Solver,
        atmosphere: bool,
        progress: Progress,
    ) -> None:
        self.working = working = WorkingGrid(
            given, field, area, widest.cap + CONTINUATION_MARGIN, detail=10 * abs(given.cells.e),
            gridding=gridding, atmosphere=atmosphere, least_degree=widest.degree, progress=part(progress, 0, 0.85),
        )  # fmt: skip
        self.continuation = working.continued(solver, part(progress, 0.85, 1))
        reference = cast(ReferenceField, working.reducer.reference)
        helmert = self.continuation.values + working.reducer.model_on_geoid(working.grid) + working.cells.layer
        self.cogeoid = Cogeoid(replace(working.grid, values=helmert), reference)
        self._poisson = PoissonIntegrator(replace(working.grid, values=self.continuation.values))
        self.settings = field.settings | {
            "degrees": f"0 to {reference.degree}",
            "working_cells": f"{60 * working.grid.transform.a:.4g}' by {-60 * working.grid.transform.e:.4g}'",
            "continuation": solver.method,
        }

    def at(
        self, parts: dict[str, Floats], longitude: Floats, latitude: Floats, progress: Progress
    ) -> dict[str, Floats]:
        """The geoid, the quasigeoid and their components (m), from the co-geoid's ``parts`` on the working grid."""
        reducer, reference = self.working.reducer, self.cogeoid.reference
        spline, means = Spline(self.working.grid, longitude, latitude), self.working.cells.means
        effects = reducer.effects(longitude, latitude, None, part(progress, 0, 0.6))
        found = {name: spline(values) for name, values in parts.items()}
        gravity, height = spline(self.cogeoid.gravity), effects["height"]
        # The co-geoid has the condensed layer only as finely as its cells. Taking the same out again leaves the real
        # masses at full detail, where the PITE at the point would leave the layer's fine ripple behind.
        whole, anomalous = (
            (effects["real" + end] - spline(means["condensed" + end])) / gravity for end in ("", "_rho")
        )
        found |= {"pite": whole - anomalous, "pite_rho": anomalous}
        air_below, air_above = (
            reducer.has_atmosphere * air.residual_potential(level) for level in (0 * height, height)
        )
        found["pite_atm"] = air_below / gravity
        geoid = np.sum(list(found.values()), axis=0)

        # Up the plumbline, the potential without the topography falls by the mean of its gravity disturbance.
        anomaly = self._poisson.continue_upward(longitude, latitude, height, part(progress, 0.6, 0.9))[0]
        anomaly += reference.nt_anomaly(reducer.sites(longitude, latitude), height / 2)
        below = geoid * gravity - effects["real"] - air_below
        above = (below * (1 - height / RADIUS) - height * anomaly * MGAL) / (1 + height / (RADIUS + height))
        quasigeoid = (above + effects["potential"] + air_above) / GRS80.normal_gravity(latitude, height + geoid / 2)
        if not reference.field.has_zero_degree:
            zero = found.pop("n_zero")
            geoid, quasigeoid = geoid - zero, quasigeoid - zero
        return {"geoid": geoid, "quasigeoid": quasigeoid, **found}

    def coverage(self, cap: float) -> Floats:
        return self.cogeoid.covered_share(cap, ~self.working.gridded.is_filled)


def compute_geoid(
    gravity: Gravity,
    ground: Ground,
    field: ModelField,
    *,
    kernel: Kernel | None = None,
    extent: Extent | None = None,
    resolution: float | None = None,
    step: float | None = None,
    gridding: str = "kriging",
    solver: Solver | None = None,
    atmosphere: bool = True,
    errors: InputErrors | None = USUAL_ERRORS,
    progress: Progress = silent,
) -> Geoid:
    """The geoid and the quasigeoid on GRS80, from ``Stations`` or an ``AnomalyGrid``. docs/geoid.md lists the bands.

    ``extent`` and ``resolution`` are in the DEM's CRS. ``step`` (degrees) is the cell size of the integrals.
    ``gridding`` is "kriging", "inverse_square" or "inverse_cube". Turn ``atmosphere`` off for anomalies that already
    have its correction. Without ``errors`` there are no sigmas, which saves time.
    """
    kernel, given = kernel or usual_kernel(field), GravityInput(gravity, ground, step)
    layout, share = given.layout(extent, resolution), 0.55 if errors else 0.85
    names = ["geoid", "quasigeoid", "sigma", *COGEOID_PARTS, "pite", "pite_rho", "pite_atm", *BUDGET_PARTS, "coverage"]
    absent = {"n_zero": not field.has_zero_degree, "pite_rho": not ground.has_density, "pite_atm": not atmosphere}
    absent |= dict.fromkeys(("sigma", *BUDGET_PARTS), not errors)
    absent["s_ref"] |= field.model.cosine_sigma is None
    bands = empty_bands(layout, (name for name in names if not absent.get(name)))
    chain = Chain(
        given, field, layout.footprint, kernel, gridding=gridding, solver=solver or Solver(), atmosphere=atmosphere,
        progress=part(progress, 0, share),
    )  # fmt: skip
    working, notes = chain.working, chain.working.notes
    parts = chain.cogeoid.parts(kernel, part(progress, share, share + 0.02))
    budget = {}
    if errors:
        budget = error_budget(
            working, chain.continuation, chain.cogeoid, kernel, errors, part(progress, share + 0.02, 0.9)
        )
    smooth = budget | {"coverage": chain.coverage(kernel.cap)}
    for rows, longitude, latitude in strips(layout):
        inside = np.isfinite(longitude)
        place = longitude[inside], latitude[inside]
        found = chain.at(
            parts, *place, part(part(progress, 0.9, 1), rows.start / layout.shape[0], rows.stop / layout.shape[0])
        )
        found |= {name: replace(working.grid, values=values).sample(*place) for name, values in smooth.items()}
        found["coverage"] = np.clip(found["coverage"], 0, 1)
        for name, band in bands.items():
            band.values[rows][inside] = found[name]
    notes += coverage_notes(bands["coverage"].values, kernel.cap) + _ground_notes(ground, working, layout)
    anomalies = {
        "residual": np.where(working.gridded.is_filled, np.nan, working.gridded.values),
        "sigma": working.gridded.sigma,
        "continuation": chain.continuation.values - working.gridded.values,
        "helmert": chain.cogeoid.grid.values,
    }
    progress(1.0)
    return Geoid(
        bands,
        notes,
        {name: "" if name == "coverage" else "m" for name in bands},
        chain.settings | {"kernel": str(kernel)},
        anomalies={name: replace(working.grid, values=values, name=name) for name, values in anomalies.items()},
        convergence=chain.continuation.convergence,
    )


def _ground_notes(ground: Ground, working: WorkingGrid, layout: Grid) -> list[Message]:
    notes = [] if ground.has_density else ["There is no density model: all rock was taken as 2670 kg/m3."]
    area = working.grid.footprint
    beyond = np.isnan(ground.known_surface(area.longitude, area.latitude))
    if beyond.any() and not ground.world_relief:
        notes.append(
            "The DEM ends within a cap's width of the area, and the world relief is off. Unless the ground beyond it "
            "really is at sea level, the geoid is wrong by decimetres."
        )
    elif np.isnan(ground.known_surface(layout.footprint.longitude, layout.footprint.latitude)).mean() > 0.02:
        notes.append("Part of the area has no DEM. On land there, the geoid rests on coarse ground.")
    return notes
