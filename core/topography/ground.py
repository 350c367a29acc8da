"""The ground: the surface and the density of the masses above the geoid, everywhere on the Earth."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..reference import ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Flags, Floats, Message, alert, findings_apart, length_text, warn
from ..spatial import Grid, require_overlap
from .bodies import Body
from .builtin_earth import BuiltinEarth, Probes
from .dem_check import checked_dem
from .density_model import DensityLevel, DensityModel, Stratum, checked_density_model
from .surface import Surface, filled_dem

_ICE_DENSITY = 917.0  # kg/m³
_HEAVIER_THAN_ICE = 2000.0  # kg/m³: a lateral model below this has taken the ice into account
_LOWEST_ICE = 300.0  # m: lower ground is the coast
_LEAST_ICE_LATITUDE = 61.0  # degrees, north or south


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Ground:
    """Heights (m above the geoid) and densities (kg/m³) of the topography. It does not change once it is made.

    The finest source that has data wins: ``dem``, then ``regional_dem``, then the bundled world relief (unless
    ``world_relief`` is False), then sea level. The surface is bilinear between cell centres, and ground below the
    geoid carries no mass.

    Density in 3D comes from ``levels``, ``strata`` and ``bodies``, all clipped to the space between the geoid and the
    surface. Where they overlap, a whole density replaces those before it in that order, and contrasts add up.
    Implausible values raise ``InputError``. The DEMs are checked against the world relief, and zeros that cannot be
    the sea become voids.

    Args:
        dem: Heights above the geoid (m, or feet if its unit says so).
        regional_dem: The same, coarser, for around the DEM and in its voids.
        world_relief: Whether ETOPO5 gives the heights beyond the DEMs.
        density: The lateral model (kg/m³, or g/cm³). It is constant within each cell, and 2670 outside it and in its
            voids.
        levels: The levels of a 3D density model.
        strata: Layers of one density each, from the top down.
        bodies: Buried bodies.
        reference: The 2D model against which results report what 3D adds: "lateral", "constant" (2670) or
            "column_mean" (the 3D model's own mean from the geoid to the surface). Totals do not depend on it.

    Attributes:
        notes: Anything that was converted or set aside, or that looks wrong.
    """

    surface: Surface
    density_model: DensityModel
    notes: list[Message]

    def __init__(
        self,
        dem: Grid,
        *,
        regional_dem: Grid | None = None,
        world_relief: bool = True,
        density: Grid | None = None,
        levels: Sequence[DensityLevel] = (),
        strata: Sequence[Stratum] = (),
        bodies: Sequence[Body] = (),
        reference: str = "lateral",
    ) -> None:
        with findings_apart() as notes:
            checked = checked_dem(dem)
            if regional_dem:
                regional_dem = checked_dem(regional_dem).grid
                require_overlap(regional_dem, checked.grid)
            surface = Surface(checked.grid, regional_dem, world_relief, checked.is_like_earth, checked.gap_rims)
            model = checked_density_model(
                surface, lateral=density, levels=levels, strata=strata, bodies=bodies, reference=reference
            )
            _check_ice(model, checked.probes, dem.name)
        vars(self).update(surface=surface, density_model=model, notes=notes)

    # The members below serve the core, and are not public.

    @property
    def dem(self) -> Grid:
        return self.surface.dem

    @property
    def has_density(self) -> bool:
        """Whether the density differs anywhere from 2670 kg/m³."""
        return self.density_model.lateral is not None or self.has_3d

    @property
    def has_3d(self) -> bool:
        return self.density_model.has_3d

    def with_surface(self, surface: Surface) -> Ground:
        """The same density under another surface, which is not checked."""
        return self._with(surface=surface)

    def with_density_model(self, model: DensityModel) -> Ground:
        """The same surface over another density, which is not checked."""
        return self._with(density_model=model)

    def bare(self) -> Ground:
        """The same surface over 2670 kg/m³ throughout."""
        return self.with_density_model(DensityModel())

    def with_voids_filled(self) -> Ground | None:
        """With the DEM's enclosed voids interpolated, or None if it has none.

        Call it after the integral: the voids of a DEM on disk show only as it is read.
        """
        filled = filled_dem(self.dem)
        return self.with_surface(replace(self.surface, dem=filled)) if filled else None

    def report_findings(self) -> None:
        """Hand its notes, and the warning on the DEM's voids, to the job. Call it after the integral too."""
        warn(*self.notes)
        self.surface.warn_of_voids()

    def _with(self, **changes: Any) -> Ground:
        other = copy(self)
        vars(other).update(changes)
        return other


def is_on_ice(model: DensityModel, longitude: Floats, latitude: Floats, height: Floats) -> Flags:
    """Whether places lie on one of the two ice sheets, which a DEM shows as rock, and the density model lacks it."""
    found = (np.abs(latitude) > _LEAST_ICE_LATITUDE) & (height > _LOWEST_ICE) & (not model.grids_3d)
    if found.any():
        found[found] = BuiltinEarth(longitude[found], latitude[found]).is_polar
    if model.lateral and found.any():
        found[found] = ~(model.lateral.sample(longitude[found], latitude[found]) < _HEAVIER_THAN_ICE)
    return found


def _check_ice(model: DensityModel, dem: Probes, name: str) -> None:
    """Ice down to sea level changes a height H by 2πG (ρ₀ − ρ(ice)) H² / g."""
    if not (on_ice := is_on_ice(model, dem.longitude, dem.latitude, dem.values)).any():
        return
    height = float(dem.values[on_ice].max())
    alert(
        Message(
            "ice_sheet",
            "The DEM '{name}' lies on an ice sheet, which counts as rock. At {height:.0f} m, ice down to sea level "
            "would change a height by {size}, and no sigma includes that. Add the ice to the density model, as a "
            "stratum of {density:.0f} kg/m3.",
            name=name,
            height=height,
            size=length_text(SHEET_ATTRACTION * (STANDARD_DENSITY - _ICE_DENSITY) * height**2 / ROUGH_GRAVITY),
            density=_ICE_DENSITY,
        )
    )
