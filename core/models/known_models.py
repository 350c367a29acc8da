"""The global geopotential models whose addresses and checksums are built in."""

from __future__ import annotations

from typing import NamedTuple


class KnownModel(NamedTuple):
    key: str
    """Of its address at the ICGEM service."""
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
    """For a text that names a model as its header does. A .gfc file has no place for a notice of ours."""
    return [known.credit for name, known in KNOWN_MODELS.items() if name.partition("_")[0].lower() in model.lower()]
