"""Ground under the two ice sheets, which a DEM shows as if it were rock."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..reference import ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Flags, Floats, Message, alert, length_text
from .earth import Earth
from .likeness import Probes

if TYPE_CHECKING:
    from ..topography import Ground

ON_ICE = Message("ice_sheet", "on an ice sheet, which was taken as rock")
_ICE_DENSITY, _HEAVIER_THAN_ICE = 917.0, 2000.0
_LOWEST_ICE, _NEAREST_LATITUDE = 300.0, 61.0


def is_on_ice(ground: Ground, longitude: Floats, latitude: Floats, height: Floats) -> Flags:
    """Unless the ground's own densities have it."""
    found = (np.abs(latitude) > _NEAREST_LATITUDE) & (height > _LOWEST_ICE) & (not (ground.strata or ground.levels))
    if found.any():
        found[found] = Earth(longitude[found], latitude[found]).is_polar
    if ground.density and found.any():
        found[found] = ~(ground.density.sample(longitude[found], latitude[found]) < _HEAVIER_THAN_ICE)
    return found


def check_ice(ground: Ground, probes: Probes) -> None:
    """Ice down to sea level changes a height H by 2πG (ρ₀ - ρ(ice)) H² / g."""
    if not (on_ice := is_on_ice(ground, probes.longitude, probes.latitude, probes.values)).any():
        return
    height = float(probes.values[on_ice].max())
    finding = Message(
        "ice_sheet",
        "The DEM '{name}' lies on an ice sheet, which counts as rock. At {height:.0f} m, ice down to sea level would "
        "change a height by {size}, and no sigma holds that. Give the bed as an interface, under a layer of "
        "{density:.0f} kg/m3.",
        name=ground.dem.name,
        height=height,
        size=length_text(SHEET_ATTRACTION * (STANDARD_DENSITY - _ICE_DENSITY) * height**2 / ROUGH_GRAVITY),
        density=_ICE_DENSITY,
    )
    alert(finding)
