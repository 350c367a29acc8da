"""What our fields and bands hold. An output records it, so that whoever reads the file need not guess from a name."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.models import FUNCTIONALS
from ...core.reference import SIGMAS, SYSTEMS, TERMS

_LENGTHS = (
    *(field for system, field in SYSTEMS.items() if system != "geopotential"),
    *TERMS,
    *SIGMAS,
    *("c_total", "c_mader", "c_dens_3d", "h_change", "h_station", "dem_offset", "sigma", "s_geoid", "s_zeta"),
    *("n_test", "n_model", "residual", "res_demean", "res_sigma", "surface", "res_fit", "res_loo", "corrector"),
    *("res_rigor", "corr_ortho", "corr_norm", "corr_dyn"),
    *("pite", "pite_rho", "pite_3d", "sea_depth"),
    *("distance", "offset", "height", "depth", "n_density"),
)
_GRAVITY = (
    *("dte", "dte_rho", "dte_3d", "site", "site_rho", "site_3d"),
    *("free_air", "bouguer", "nt_anom", "nt_dist", "helmert", "known", "g_used", "g_sigma", "s_gravity", "cv_misfit"),
    *("terr_corr", "boug_simp", "boug_comp", "bias", "g_checked"),
    *("g_density", "regional", "observed", "misfit", "g_helmert", "g_model", "g_diff", "gm_helmert", "gm_model"),
    *("d_terrain", "d_density", "d_nt", "d_normal", "d_shell"),
)
FIELD_UNITS = {
    **FUNCTIONALS,
    **dict.fromkeys(_LENGTHS, "m"),
    **dict.fromkeys(_GRAVITY, "mGal"),
    **dict.fromkeys(("redundancy", "w_test", "res_std", "cv_score", "tau", "used"), "1"),
    **dict.fromkeys(("density", "s_relief", "prior", "s_prior"), "kg/m3"),
    **dict.fromkeys(("resolved", "stations"), "1"),
    SYSTEMS["geopotential"]: "m2/s2",
    "gradient": "urad",
}
"""Of every column of numbers that an algorithm adds to a layer."""

STANDARD_DEVIATIONS = (
    *SIGMAS,
    "sigma",
    "zeta_sigma",
    "anom_sigma",
    "s_geoid",
    "s_zeta",
    "s_gravity",
    "s_column",
    "s_quasi",
)

DIFFERENCE, DENSITY, SIGMA, LEVEL = "difference", "density", "sigma", "level"
"""The roles of bands: values about 0, about the standard density, from 0 up, and about no value in particular."""

ROLES_TAG, CHOICES_TAG = "band_roles", "choices"
"""A raster's tags for those, and for the number of the option chosen in each list, whose text depends on the locale."""


def band_roles(bands: Iterable[str], role: str) -> dict[str, str]:
    """For a result whose bands have one ``role``, but for its standard deviations."""
    return {band: SIGMA if band in (*STANDARD_DEVIATIONS, "resolved") else role for band in bands}


def as_tag(entries: dict[str, str]) -> str:
    return " ".join(f"{key}:{value}" for key, value in entries.items())


def from_tag(tag: str) -> dict[str, str]:
    return {key: value for key, _, value in (entry.partition(":") for entry in tag.split())}
