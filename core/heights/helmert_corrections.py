"""All corrections to Helmert heights, for points that are known to be valid."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats
from ..earth.constants import MGAL, ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..earth.normal_gravity import GRS80
from ..errors import InputError
from ..grids.grid import Grid
from ..grids.plausibility import in_milligals, require_overlap
from ..masses.ground import Ground
from ..masses.newton import Gravitation, NewtonIntegrator
from ..messages import Message
from ..points import Points
from ..runtime.progress import Progress, part
from ..uncertainty import InputErrors
from ..wording import length_text
from . import terms
from .sigmas import HeightSigmas

SANTOS_TERMS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell")

_LARGEST_DISTURBANCE = 2000.0
_SMALLEST_DISTURBANCE = 0.01
_COMMON_CONTRAST = 300.0
_ROCKIES_NT_CORRECTION, _ROCKIES_HEIGHT = 0.154, 2800.0
"""The largest c_nt, and the greatest height, on the profile of Santos et al. (2006), table 2."""


class HelmertCorrections:
    """Holds the integrators for one ground model and one checked no-topography disturbance (mGal, on the geoid)."""

    def __init__(
        self, ground: Ground, nt_disturbance: Grid | None, progress: Progress, errors: InputErrors | None = None
    ) -> None:
        self._disturbance = nt_disturbance
        self.terms = computed_terms(ground, nt_disturbance)
        self._sigmas = errors and HeightSigmas(ground, nt_disturbance, errors)
        self._newton = NewtonIntegrator(ground, progress)
        if self._disturbance:
            # Imported here, because scipy's image filters add a tenth of a second to every other job.
            from ..gravity.poisson import PoissonIntegrator

            self._poisson = PoissonIntegrator(self._disturbance)

    def correct(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        gravity: Floats | None,
        on_surface: bool,
        progress: Progress,
    ) -> dict[str, Floats]:
        """Each term's correction, their sum c_total, c_mader, c_dens_3d, the ground's ``surface``, and any sigmas (m).

        Without ``height``, points lie on the surface. ``gravity`` (m/s²) is normal gravity where it is None or NaN.
        A term without its input is NaN, and left out of the sum.
        """
        names = (*SANTOS_TERMS, "c_mader", "c_dens_3d", "surface", "height", "gravity", "per_density")
        found: dict[str, Floats] = {name: np.full(len(longitude), np.nan) for name in names}

        def receive(batch: Gravitation) -> None:
            at = batch.points
            own_height = batch.surface if height is None else height[at]
            own_gravity = GRS80.normal_gravity(latitude[at], own_height)
            if gravity is not None:
                own_gravity = np.where(np.isnan(gravity[at]), own_gravity, gravity[at])
            terrain = batch.topography.real - terms.bouguer_shell(batch.height)
            gravity_terms = {
                "c_terrain": terms.mass_term(terrain, batch.height),
                "c_mader": terms.end_point_term(terrain),
                "c_normal": terms.normal_term(latitude[at], own_height),
                "c_shell": terms.shell_term(own_height),
            }
            if self._sigmas:
                gravity_terms["per_density"] = terms.mass_term(batch.topography.real, batch.height) / STANDARD_DENSITY
            for name, masses in (("c_density", batch.anomalous), ("c_dens_3d", batch.added_by_3d)):
                if masses:
                    gravity_terms[name] = terms.mass_term(masses.real, batch.height)
            for name, term in gravity_terms.items():
                found[name][at] = terms.height_correction(term, own_height, own_gravity)
            found["surface"][at], found["height"][at], found["gravity"][at] = batch.surface, own_height, own_gravity

        share = 0.6 if self._disturbance else 1.0
        literal = None if on_surface else height
        self._newton.integrate(longitude, latitude, literal, receive, progress=part(progress, 0, share))
        used_height, used_gravity = found["height"], found["gravity"]
        if self._disturbance:
            at = np.flatnonzero(self._disturbance.has_data(longitude, latitude))
            mean, top = self._poisson.continue_upward(
                longitude[at], latitude[at], used_height[at], part(progress, share, 1)
            )
            found["c_nt"][at] = terms.height_correction((mean - top) * MGAL, used_height[at], used_gravity[at])
        found["c_total"] = np.sum(
            [np.nan_to_num(found[name]) if name == "c_nt" else found[name] for name in self.terms], axis=0
        )
        sigmas = self._sigmas.at(longitude, latitude, found, on_surface) if self._sigmas else {}
        return {name: found[name] for name in (*names[:-3], "c_total")} | sigmas


def prepared(
    ground: Ground, disturbance: Grid | None, errors: InputErrors | None, progress: Progress
) -> Callable[..., Any]:
    """For ``Workers``."""
    return HelmertCorrections(ground, disturbance, progress, errors).correct


def computed_terms(ground: Ground, disturbance: Grid | None) -> tuple[str, ...]:
    given = {"c_density": ground.has_density, "c_nt": disturbance}
    return tuple(name for name in SANTOS_TERMS if given.get(name, True))


def missing_term_notes(ground: Ground, disturbance: Grid | None, highest: float) -> list[Message]:
    """What the total lacks, and how much that can be at a height of ``highest`` (m)."""
    notes = []
    if not ground.has_density:
        # Santos eq. 57.
        size = SHEET_ATTRACTION * _COMMON_CONTRAST * highest**2 / ROUGH_GRAVITY
        notes.append(
            "The total is partial: without a density model it lacks the density term, c_density. At the greatest "
            f"height here, {highest:.0f} m, rock that is {_COMMON_CONTRAST:.0f} kg/m3 off the standard 2670 would "
            f"make that term {length_text(size)}."
        )
    if not disturbance:
        size = _ROCKIES_NT_CORRECTION * (highest / _ROCKIES_HEIGHT) ** 2
        notes.append(
            "The total is partial: without a no-topography gravity disturbance it lacks the term c_nt, often the "
            f"largest. At the greatest height here, {highest:.0f} m, it can be {length_text(size)} (scaled "
            f"from {length_text(_ROCKIES_NT_CORRECTION)} at {_ROCKIES_HEIGHT:.0f} m in the Canadian Rockies)."
        )
    return notes


def remark_missing_nt(points: Points, c_nt: Floats) -> None:
    points.remark(points.usable & np.isnan(c_nt), "no gravity disturbance here: the total lacks c_nt")


def checked_disturbance(grid: Grid, dem: Grid, notes: list[Message]) -> Grid:
    grid, lowest, highest = in_milligals(grid, notes)
    largest = max(-lowest, highest)
    if largest > _LARGEST_DISTURBANCE:
        raise InputError(
            f"The disturbance '{grid.name}' runs from {lowest:g} to {highest:g}. It must be gravity less normal "
            f"gravity in mGal, which stays within ±{_LARGEST_DISTURBANCE:g}."
        )
    if 0 < largest < _SMALLEST_DISTURBANCE:
        raise InputError(
            f"The disturbance '{grid.name}' stays within ±{largest:.2g}, so it seems to be in m/s2. "
            "Multiply it by 100000 to get mGal."
        )
    require_overlap(grid, dem)
    if voids := np.count_nonzero(np.isnan(grid.values)):
        notes.append(
            f"The disturbance '{grid.name}' has {voids} void cells. In the integral they take the nearest value."
        )
    return grid
