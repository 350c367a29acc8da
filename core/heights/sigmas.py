"""The sigmas of the rigorous corrections.

An error of the DEM is a sheet of rock, and one of the disturbance a harmonic field. Under level ground, each has a
simple effect at every wavenumber, whose square is summed over the error's spectrum.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from ..arrays import Floats
from ..earth.constants import MGAL, SHEET_ATTRACTION, STANDARD_DENSITY
from ..grids.grid import Grid
from ..grids.plausibility import in_milligals
from ..masses.ground import Ground
from ..masses.rock_errors import RockErrors
from ..uncertainty import InputErrors, sigma_at

_SHEET = SHEET_ATTRACTION * STANDARD_DENSITY
_WAVENUMBERS = 2 * np.sqrt(-np.log((np.arange(24) + 0.5) / 24))
"""Of equal shares of a Gaussian correlation's variance, in units of its length."""


class HeightSigmas:
    def __init__(self, ground: Ground, disturbance: Grid | None, errors: InputErrors) -> None:
        self._dem, self._disturbance, self._errors = ground.dem, disturbance, errors
        self._disturbance_sigma = errors.disturbance_grid and in_milligals(errors.disturbance_grid, [])[0]
        self._rock = RockErrors(ground.density, errors)

    def at(self, longitude: Floats, latitude: Floats, found: dict[str, Floats], on_surface: bool) -> dict[str, Floats]:
        """In metres. ``found`` has the "surface", the "height", and "per_density": the correction for 1 kg/m³."""
        height, surface = found["height"], found["surface"]
        to_length = np.abs(height) / found["gravity"]
        sigmas = {
            "s_terrain": to_length * self._terrain(longitude, latitude, surface if on_surface else height, surface),
            "s_density": np.abs(found["per_density"]) * self._rock.effective_sigma(longitude, latitude, surface),
            "s_nt": np.full(len(height), np.nan),
        }
        if self._disturbance:
            sigma = sigma_at(self._disturbance_sigma, self._errors.disturbance, longitude, latitude)
            relative = np.maximum(height, 0) / np.sqrt(np.prod(self._disturbance.cell_sides))
            spread = to_length * sigma * MGAL * np.interp(relative, *_disturbance_response())
            sigmas["s_nt"] = np.where(np.isnan(found["c_nt"]), np.nan, spread)
        return {"s_total": np.sqrt(np.nansum(np.square(list(sigmas.values())), axis=0)), **sigmas}

    def _terrain(self, longitude: Floats, latitude: Floats, level: Floats, surface: Floats) -> Floats:
        """Of the term of mean gravity (m/s²). A point on the surface moves with the DEM, and is within the sheet."""
        errors, kept = self._errors, np.ones(len(level))
        for place, side in zip(self._dem.pixels(longitude, latitude), self._dem.cell_sides, strict=True):
            # Between the centres, the errors of the cells partly cancel.
            kept *= 1 - 2 * (place % 1) * (1 - place % 1) * (1 - np.exp(-((side / max(errors.dem_length, 1e-3)) ** 2)))
        length = np.sqrt(errors.dem_area(float(np.prod(self._dem.cell_sides))) / (np.pi * kept))
        variance, level = np.zeros(len(level)), np.maximum(level, 1e-3)
        for scaled in _WAVENUMBERS:
            k = scaled / length
            at_point = np.exp(-k * np.abs(level - surface))
            mean = (np.exp(-k * surface) - at_point) / (k * level)
            variance += (mean - np.where(level > surface + 1e-2, at_point, -at_point)) ** 2
        return _SHEET * errors.dem * np.sqrt(kept * variance / len(_WAVENUMBERS))


@cache
def _disturbance_response() -> tuple[Floats, Floats]:
    """Heights in cells, and the sigma of the term for independent cells of sigma 1 that a cubic spline joins."""
    cycles = (np.arange(120) + 0.5) / 80
    spline = np.sinc(cycles) ** 4 * 3 / (2 + np.cos(2 * np.pi * cycles))
    weights, k = 4 * np.outer(spline, spline) ** 2 / 80**2, 2 * np.pi * np.hypot(cycles[:, None], cycles)
    heights = np.geomspace(1e-3, 100, 60)
    sigmas = [np.sqrt(np.sum(weights * (-np.expm1(-k * z) / (k * z) - np.exp(-k * z)) ** 2)) for z in heights]
    return np.append(0, heights), np.append(0, sigmas)
