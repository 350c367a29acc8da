"""What a field or a band holds. Outputs declare it, so that one given to the wrong parameter is caught."""

from __future__ import annotations

from ..runtime import Message
from .height_systems import SIGMAS, SYSTEMS, TERMS

WORDS = {
    "height": Message("quantity", "heights above sea level"),
    "geopotential": Message("quantity", "geopotential numbers"),
    "dynamic": Message("quantity", "dynamic heights"),
    "normal": Message("quantity", "normal heights"),
    "normal-orthometric": Message("quantity", "normal-orthometric heights"),
    "orthometric": Message("quantity", "orthometric heights"),
    "helmert": Message("quantity", "Helmert heights"),
    "mader": Message("quantity", "Mader heights"),
    "niethammer": Message("quantity", "Niethammer heights"),
    "rigorous": Message("quantity", "rigorous orthometric heights"),
    "ellipsoidal": Message("quantity", "ellipsoidal heights"),
    "geoid": Message("quantity", "a geoid"),
    "quasigeoid": Message("quantity", "a quasigeoid"),
    "undulation": Message("quantity", "a geoid or quasigeoid"),
    "on_ellipsoid": Message("quantity", "height anomalies on the ellipsoid, which go with no kind of heights"),
    "cogeoid": Message("quantity", "a co-geoid, without the indirect effect"),
    "correction": Message("quantity", "corrections or differences"),
    "sigma": Message("quantity", "standard deviations"),
    "density": Message("quantity", "densities"),
    "gravity": Message("quantity", "whole gravity"),
    "anomaly": Message("quantity", "gravity anomalies"),
    "free_air": Message("quantity", "free-air anomalies"),
    "bouguer": Message("quantity", "Bouguer anomalies"),
    "helmert_anomaly": Message("quantity", "Helmert anomalies"),
    "nt_anomaly": Message("quantity", "no-topography anomalies"),
    "disturbance": Message("quantity", "gravity disturbances with the topography in them"),
    "nt_disturbance": Message("quantity", "no-topography gravity disturbances"),
    "functional": Message("quantity", "potentials, deflections or gradients"),
}

HEIGHTS = ("height", *(system for system in SYSTEMS if system != "geopotential"))
UNDULATIONS = ("undulation", "geoid", "quasigeoid")
FREE_AIR = ("free_air", "anomaly")
ANOMALIES = ("anomaly", "free_air", "bouguer", "helmert_anomaly", "nt_anomaly", "disturbance", "nt_disturbance")
"""The first of each group names the whole."""

_NAMES = {
    "height": ("height", "h_station"),
    "geoid": ("geoid",),
    "quasigeoid": ("quasigeoid", "zeta", "zeta_lin"),
    "on_ellipsoid": ("zeta_ell",),
    "undulation": ("n_test", "n_model"),
    "cogeoid": ("cogeoid",),
    "correction": (
        *TERMS,
        *("c_total", "c_mader", "c_dens_3d", "h_change", "dem_offset", "residual", "res_demean", "corrector"),
        *("res_rigor", "corr_ortho", "corr_norm", "corr_dyn"),
        *("n_total", "n_density", "n_dte", "n_site", "n_pite", "n_lateral", "n_3d", "dte", "site", "pite", "terr_corr"),
    ),
    "sigma": (
        *SIGMAS,
        *("sigma", "zeta_sigma", "anom_sigma", "s_geoid", "s_zeta", "s_quasi", "s_gravity", "s_column", "g_sigma"),
    ),
    "density": ("density",),
    "gravity": ("gravity", "grav_ell", "g_used"),
    "anomaly": ("anomaly", "anom_cl", "anom_sa", "anom_tr"),
    "free_air": ("free_air",),
    "bouguer": ("bouguer", "boug_simp", "boug_comp", "anom_bg"),
    "helmert_anomaly": ("helmert",),
    "nt_anomaly": ("nt_anom",),
    "disturbance": ("dist", "dist_sa"),
    "nt_disturbance": ("nt_dist",),
    "functional": ("potential", "pot_ell", "attraction", "attr_ell", "xi", "eta", "deflection", "t_rr"),
}
QUANTITIES = {
    **{field: system for system, field in SYSTEMS.items()},
    **{name: quantity for quantity, names in _NAMES.items() for name in names},
}
"""By the name that we give the field or band. In the files of others, a name declares nothing."""


def wrong_quantity(what: str, found: str, wanted: str) -> Message:
    """``what`` names the layer or the field."""
    return Message(
        "wrong_quantity",
        "{what} declares that it holds {found}, but this parameter takes {wanted}.",
        what=what,
        found=WORDS[found],
        wanted=WORDS[wanted],
    )
