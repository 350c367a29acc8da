"""From a grid of free-air anomalies to Helmert's, term by term."""

from __future__ import annotations

import numpy as np

from ..checks import checked_anomalies
from ..models import Builtin, ModelField, chosen_field
from ..reference import GRS80
from ..reference import atmosphere as air
from ..runtime import Message, Progress, as_job, silent, stage
from ..spatial import GridResult, as_working, axes, require_overlap
from ..topography import Ground, void_notes
from .anomaly_grids import AnomalyGrid, as_result, reduce_cells
from .reduction import Reducer

_LENGTHS = ("height", "pite", "pite_rho", "pite_atm")


@as_job
def helmert_anomalies(
    anomalies: AnomalyGrid,
    ground: Ground,
    *,
    field: ModelField | Builtin | None = "builtin",
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Helmert's anomalies on the surface and each of their terms, on the same cells.

        helmert = free-air + DTE + SITE + atmosphere + separation + ellipsoidal corrections

    Foroughi eq. 1.12.

    Args:
        anomalies: Free-air anomalies (mGal) on the surface.
        ground: The topography (m) and its density (kg/m³).
        field: The global model, or None for none. It gives the ellipsoidal corrections and the known part.
        atmosphere: Whether to correct for the atmosphere. Turn it off if the anomalies already have that.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        In mGal, the bands "helmert" and its "sigma"; the part of it that is "known", and "known_0" on the geoid; the
        direct and secondary indirect topographic effects "dte" and "site"; and the geoid-quasigeoid term "separation".
        In m, "height" and the primary indirect topographic effect "pite". A density adds "dte_rho", "site_rho" and
        "pite_rho", the atmosphere "atmosphere" and "pite_atm", and a model "ell_dist" and "ell_sphere".
    """
    field = chosen_field(field)
    notes = ground.notes + void_notes(ground) + (field.notes if field else [])
    grid = as_working(checked_anomalies(anomalies.grid))
    require_overlap(grid, ground.dem)
    with stage(0, 0.15):
        reducer = Reducer(ground, field, grid.footprint, atmosphere=atmosphere)
    with stage(0.15, 0.95):
        cells = reducer.terrain.in_cells(grid, np.ones(grid.shape, bool))
    reduction = reduce_cells(reducer, grid, cells, anomalies.sampling)
    effects, means = reduction.effects, cells.means
    gravity = GRS80.normal_gravity(axes(grid)[1][:, None], np.zeros(1))
    pite, pite_rho = ((means["real" + end] - means["condensed" + end]) / gravity for end in ("", "_rho"))
    bands = {
        "helmert": reduction.residual(grid.values) + reduction.known,
        "sigma": anomalies.sigmas_at(*grid.centres()),
        "height": reduction.height,
        "known": reduction.known,
        "known_0": cells.layer + reducer.model_on_geoid(grid),
        "dte": effects["dte"] - effects["dte_rho"],
        "site": effects["site"] - effects["site_rho"],
        "separation": reduction.separation(grid.values),
        "pite": pite - pite_rho,
    }
    if ground.has_density:
        bands |= {"dte_rho": effects["dte_rho"], "site_rho": effects["site_rho"], "pite_rho": pite_rho}
    if atmosphere:
        bands |= {"atmosphere": reduction.atmosphere, "pite_atm": air.residual_potential(0 * pite) / gravity}
    if field:
        bands |= {"ell_dist": reduction.ell_dist, "ell_sphere": reduction.ell_sphere}
    else:
        notes.append(
            Message(
                "no_ellipsoidal_corrections",
                "Without a global geopotential model, the two ellipsoidal corrections (up to 0.3 mGal) were left out.",
            )
        )
    return as_result(grid, bands, notes, field, _LENGTHS)
