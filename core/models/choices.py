"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

FUNCTIONALS = {
    "zeta_ell": "m",
    "zeta": "m",
    "geoid": "m",
    "dist": "mGal",
    "dist_sa": "mGal",
    "anomaly": "mGal",
    "anom_cl": "mGal",
    "anom_sa": "mGal",
    "anom_bg": "mGal",
    "anom_tr": "mGal",
    "gravity": "mGal",
    "grav_ell": "mGal",
    "attraction": "mGal",
    "attr_ell": "mGal",
    "potential": "m2/s2",
    "pot_ell": "m2/s2",
    "xi": "arcsec",
    "eta": "arcsec",
    "deflection": "arcsec",
    "t_rr": "E",
    "zeta_lin": "m",
    "zeta_sigma": "m",
    "anom_sigma": "mGal",
}
"""Their units. The order is that of the algorithms' choices, so new ones go last."""
