"""Helmert's second condensation: the direct, secondary indirect and primary indirect topographic effects.

All three come from the residual potential δV = V(real masses) - V(the same masses condensed on the geoid). The papers
use both signs for it. With this one, each effect is added.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import GroundPoints
from ..reference import GRS80, MGAL, RADIUS
from ..runtime import Floats, Message, Phrase, Progress, Statuses, as_job, silent, stage
from ..spatial import WGS84
from ..topography import Gravitation, Ground, Masses, NewtonIntegrator

EFFECTS = ("dte", "site", "pite")


def direct_topographic_effect(masses: Masses) -> Floats:
    """The DTE (mGal), which is added to a free-air anomaly.

        DTE = ∂δV/∂r = ∂V(real)/∂r - ∂V(condensed)/∂r,  at the point

    Foroughi eq. 1.13; Kingdon 2009 eq. 12. Kingdon eq. 1.14 is the same in attractions, A = -∂V/∂r.
    """
    return (masses.real.gradient[1] - masses.condensed.gradient[1]) / MGAL


def secondary_indirect_effect(masses: Masses, height: Floats) -> Floats:
    """The SITE (mGal) at points of a ``height`` H (m), which is added to a free-air anomaly.

        SITE = 2 δV / (R + H),  at the point

    Foroughi eq. 1.14, with the point's radius where he has the geoid's. Kingdon eq. 1.18 has the opposite sign, and
    Kingdon 2009 eq. 21 takes δV on the geoid by mistake.
    """
    return 2 * (masses.real.potential[1] - masses.condensed.potential[1]) / (RADIUS + height) / MGAL


def primary_indirect_effect(masses: Masses, normal_gravity: Floats) -> Floats:
    """The PITE (m), which is added to the co-geoid. ``normal_gravity`` is γ (m/s²) on the ellipsoid.

        PITE = δV / γ,  on the geoid

    Kingdon 2009 eq. 17, 20. Kingdon eq. 1.16 has the opposite sign, and is subtracted; Foroughi eq. 1.34 has that sign
    too, but is added by mistake.
    """
    return (masses.real.potential[0] - masses.condensed.potential[0]) / normal_gravity


@dataclass(frozen=True, eq=False)
class TopographicEffects:
    """The effects of Helmert's second condensation at each point. NaN marks what was not computed.

    Attributes:
        dte: The direct topographic effect (mGal) of the standard density, to add to a free-air anomaly.
        site: The secondary indirect topographic effect (mGal) of the standard density, to add to it too.
        pite: The primary indirect topographic effect (m) of the standard density, to add to the co-geoid.
        dte_rho: The DTE (mGal) of all anomalous density, lateral and 3D.
        site_rho: The SITE (mGal) of all anomalous density.
        pite_rho: The PITE (m) of all anomalous density.
        dte_3d: The part of ``dte_rho`` (mGal) that the ground's reference model lacks.
        site_3d: That part of ``site_rho`` (mGal).
        pite_3d: That part of ``pite_rho`` (m).
        dem_offset: The point's height minus the DEM's (m).
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the effects.
    """

    dte: Floats
    site: Floats
    pite: Floats
    dte_rho: Floats
    site_rho: Floats
    pite_rho: Floats
    dte_3d: Floats
    site_3d: Floats
    pite_3d: Floats
    dem_offset: Floats
    status: Statuses
    notes: list[Message]


def condensation_effects(
    integrator: NewtonIntegrator,
    longitude: Floats,
    latitude: Floats,
    height: Floats | None,
    *,
    pite: bool = True,
    averaged: float = 0.0,
) -> dict[str, Floats]:
    """The fields of ``TopographicEffects`` that the ground has, and its ``surface``; NaN for the others.

    Leaving out the ``pite`` nearly halves the work. ``averaged`` is that of ``NewtonIntegrator.integrate``.
    """
    names = [name + suffix for suffix in ("", "_rho", "_3d") for name in EFFECTS]
    found: dict[str, Floats] = {name: np.full(len(longitude), np.nan) for name in (*names, "surface")}

    def receive(batch: Gravitation) -> None:
        at = batch.points
        found["surface"][at], gravity = batch.surface, GRS80.normal_gravity(latitude[at], np.zeros(len(at)))
        for suffix, masses in (("", batch.topography), ("_rho", batch.anomalous), ("_3d", batch.added_by_3d)):
            if masses:
                found["dte" + suffix][at] = direct_topographic_effect(masses)
                found["site" + suffix][at] = secondary_indirect_effect(masses, batch.height)
                if pite:
                    found["pite" + suffix][at] = primary_indirect_effect(masses, gravity)

    integrator.integrate(longitude, latitude, height, receive, condensed=True, on_geoid=pite, averaged=averaged)
    return found


@as_job
def topographic_effects(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    *,
    crs: Any = WGS84,
    on_surface: bool = True,
    max_offset: float = 50.0,
    progress: Progress = silent,
) -> TopographicEffects:
    """The direct, secondary indirect and primary indirect topographic effects (DTE, SITE, PITE) at points.

    Args:
        ground: The heights and densities of the topography.
        x: Longitudes or eastings, in the units of ``crs``.
        y: Latitudes or northings.
        height: Heights (m) above the geoid.
        crs: That of the points, as anything that pyproj takes.
        on_surface: Whether to evaluate on the DEM's surface at each position. Turn it off for towers, tunnels and
            aircraft, whose heights are literal.
        max_offset: How far (m) a point may lie from the DEM's surface without a remark.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The effects for each point, in mGal and m.
    """
    points = GroundPoints(x, y, height, crs, ground)
    longitude, latitude, own_height = points.usable_points()

    def compute(model: Ground) -> dict[str, Floats]:
        with stage(0, 0.03):
            integrator = NewtonIntegrator(model)
        with stage(0.03, 1):
            return condensation_effects(integrator, longitude, latitude, None if on_surface else own_height)

    found = points.compute(
        compute, "dte", 0.03, Phrase("voids_move_dte", "voids in the DEM move dte by about {value:.2f} mGal")
    )
    offset = points.dem_offset(found.pop("surface"), max_offset, on_surface)
    notes = ground.notes + points.closing_notes()
    if not ground.has_density:
        notes.append(
            Message(
                "no_density_effects",
                "There is no density model, so the effects of anomalous density were not computed.",
            )
        )
    return TopographicEffects(**found, dem_offset=offset, status=points.status(), notes=notes)
