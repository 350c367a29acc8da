"""Holding what an input declares of itself against the parameter that it was given to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.reference import ANOMALIES, WORDS, wrong_quantity
from ...core.runtime import Message, alert, refuse

if TYPE_CHECKING:
    from ...core.files import Declaration

RASTERS_TAKE = {
    "DEM": ("height",),
    "REGIONAL_DEM": ("height",),
    "DENSITY": ("density",),
    "DENSITY_3D": ("density",),
    "NT_DISTURBANCE": ("nt_disturbance",),
}
_ORTHOMETRIC = ("orthometric", "helmert", "mader", "niethammer", "rigorous")


def check_quantity(declared: Declaration, name: str, takes: Sequence[str]) -> None:
    """A raster calculated from a DEM inherits its unit, so a unit of length says nothing."""
    found = declared.quantity
    if not found and "gal" in declared.unit.lower() and not set(takes) & {*ANOMALIES, "sigma"}:
        found = "anomaly"
    if takes and found and found not in takes:
        refuse(wrong_quantity(f"'{name}'", found, takes[0]))


def check_dem(declared: Declaration, name: str, remarks: list[Message]) -> None:
    if declared.height_system == "ellipsoidal":
        alert(
            Message(
                "dem_declared_ellipsoidal",
                "The DEM '{name}' declares ellipsoidal heights, but was used as heights above sea level, which differ "
                "by up to 100 m. Convert it first, with 'Convert a raster of heights'.",
                name=name,
            )
        )
        remarks.append(Message("dem_declared_ellipsoidal", "the DEM declares ellipsoidal heights"))


def contradicts(declared: str, taken: str) -> bool:
    """Whether two height systems are known to differ. Normal-orthometric heights serve as any levelled kind."""
    if not declared or ("normal-orthometric" in (declared, taken) and "ellipsoidal" not in (declared, taken)):
        return False
    if "height" in (declared, taken):
        return bool({declared, taken} & {"ellipsoidal", "geopotential"})
    return declared != taken and not ("orthometric" in (declared, taken) and {declared, taken} <= set(_ORTHOMETRIC))


def check_geoid(declared: Declaration, name: str, system: str, converts: bool, remarks: list[Message]) -> None:
    """``system`` is that of the heights which the model is taken to give.

    A national model gives the national heights whatever they are called, unless the job ``converts`` them further.
    """
    stated = {"geoid": "orthometric", "quasigeoid": "normal"}.get(declared.quantity, "")
    own = declared.height_system or stated
    if not contradicts(own, system):
        return
    alert(
        Message(
            "geoid_kind",
            "'{name}' declares that it gives {own}, but was taken to give {taken}. In mountains they differ by "
            "decimetres. Choose the kind of model that it is.",
            name=name,
            own=WORDS[own],
            taken=WORDS[system],
        )
    )
    if stated or converts:
        remarks.append(Message("geoid_kind", "the geoid model is for {own}", own=WORDS[own]))
