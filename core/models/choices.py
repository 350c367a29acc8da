"""The functionals and the downloadable models that dialogs offer. This module needs neither numba nor rasterio."""

from __future__ import annotations

from typing import NamedTuple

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
"""The unit of each functional. The order is that of the algorithms' choices, so new ones go last."""


class KnownModel(NamedTuple):
    key: str
    """The part of its address at the ICGEM service that stands for it."""
    sha256: str
    credit: str


KNOWN_MODELS = {
    "GOCO06s": KnownModel(
        "32ec2884630a02670476f752d2a2bf1c395d8c8d6d768090ed95b4f04b0d5863",
        "351d9d20b84cd2c0f52ce77146b1e3b774f408200b579ffaf98593cf3d271819",
        "GOCO06s: Kvas et al. (2019), CC BY 4.0, from the ICGEM service (GFZ)",
    ),
    "XGM2019e_2159": KnownModel(
        "eeb03971cf6e533e6eeb6b010336463286dcda0846684248d5530acf8e800055",
        "ee24f7cf68f45b44cdbf3ccbf57e7382c7667869356061419f00f2ca951861e4",
        "XGM2019e: Zingerle et al. (2019), from the ICGEM service (GFZ)",
    ),
    "EIGEN-6C4": KnownModel(
        "7fd8fe44aa1518cd79ca84300aef4b41ddb2364aef9e82b7cdaabdb60a9053f1",
        "2ac274a66a25fb25bdddcec7074669867939345ad003bbc1ece3967450d48dc1",
        "EIGEN-6C4: Förste et al. (2014), from the ICGEM service (GFZ)",
    ),
}


def model_credits(model: str) -> list[str]:
    """The credits of any known model that this text names. A .gfc file has no place for a notice of ours."""
    return [known.credit for name, known in KNOWN_MODELS.items() if name.partition("_")[0].lower() in model.lower()]
