"""A model's functionals with the relief that it is too coarse to hold."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..reference import MGAL, RADIUS
from ..runtime import Floats, stage
from .choices import FUNCTIONALS
from .functionals import Functionals
from .model_plus_terrain import ModelPlusTerrain
from .synthesis import Sites
from .topography import relief_potential

DEFLECTIONS = ("xi", "eta", "deflection")
WITH_TERRAIN = ("geoid", "zeta", "zeta_lin", "dist", "anomaly", "gravity", "attraction", "potential", *DEFLECTIONS)
"""The others hold in the model's continuation to the ellipsoid or the geoid, or have the topography removed."""
SIGMAS = {"geoid": "s_geoid", "zeta": "s_zeta", "dist": "s_gravity", "anomaly": "s_gravity", "gravity": "s_gravity"}
_HIGHEST_FELT = 20_000.0
"""Above it (m), the terrain fades as its longest wavelength does."""


def terrain_functionals(
    model: ModelPlusTerrain,
    names: Sequence[str],
    sites: Sites,
    height: Floats | None,
    is_ellipsoidal: bool,
    on_surface: bool,
) -> dict[str, Floats]:
    """Those of ``names``, which are of ``WITH_TERRAIN``, and their ``SIGMAS``; in the units of ``FUNCTIONALS``.

    With the residual potential T and its attraction δg, the terrain adds T / γ to a height anomaly, δg to gravity, and
    δg - 2 T / R to an anomaly. Without a ``height`` (m), the sites are on the ground.
    """
    longitude, latitude = (np.broadcast_to(axis, sites.shape).ravel() for axis in (sites.longitude, sites.latitude))
    given = None if height is None else height.ravel()
    felt = None if given is None else np.minimum(given, _HIGHEST_FELT)
    with stage(0, 0.5):
        found = model.predict(longitude, latitude, felt, ellipsoidal=is_ellipsoidal, on_surface=on_surface)
    beyond = np.zeros(len(longitude)) if given is None or felt is None else given - felt
    ellipsoidal = (found.height + found.geoid + beyond).reshape(sites.shape)
    plain = Functionals(
        model.field, sites, ellipsoidal, True, ellipsoidal, partial(relief_potential, model.field.degree)
    )
    gamma = model.field.ellipsoid.normal_gravity(latitude, ellipsoidal.ravel())
    fading = np.exp(-beyond * (model.field.degree + 1) / RADIUS)
    potential, gravity = fading * found.residual_potential, fading * found.residual_gravity / MGAL
    added = {"potential": potential, "anomaly": gravity - 2 * potential / RADIUS / MGAL}
    added |= dict.fromkeys(("zeta", "zeta_lin"), potential / gamma)
    added |= dict.fromkeys(("dist", "gravity", "attraction"), gravity)
    if set(DEFLECTIONS) & set(names):
        with stage(0.5, 0.8):
            slopes = model.residual_slopes(longitude, latitude, found.height)
        added["eta"], added["xi"] = -np.degrees(fading * slopes / gamma) * 3600

    def whole(name: str) -> Floats:
        if name == "geoid":
            return found.geoid
        if name == "deflection":
            return np.hypot(whole("xi"), whole("eta"))
        return plain(name).ravel() + added[name]

    values = {name: whole(name) for name in names}
    for name in sigma_units(names):
        values[name] = getattr(found, name) / (MGAL if name == "s_gravity" else 1)
    return {name: column.reshape(sites.shape) for name, column in values.items()}


def sigma_units(names: Sequence[str]) -> dict[str, str]:
    """The sigmas that come with these functionals."""
    return {SIGMAS[name]: FUNCTIONALS[name] for name in names if name in SIGMAS}
