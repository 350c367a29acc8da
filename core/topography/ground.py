"""The ground model: heights and densities of the masses above the geoid, everywhere on the Earth."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

import numpy as np

from ..runtime import Floats, Message, findings_apart, require_choice, warn
from ..spatial import Footprint, Grid, checked_density, require_overlap
from .bodies import Bodies, Body, CheckedBody, checked_bodies, sort_out_massless
from .strata import DensityLevel, Stratum, checked_levels, checked_strata, massless_layer_notes

REFERENCES = ("lateral", "constant", "column_mean")


class Ground:
    """Heights (m above the geoid) and densities (kg/m³) of the topography.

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
        notes: Anything that was converted, set aside or doubted.
    """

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
        # Imported here, because the checks need the world relief, and so that no kernel depends on them.
        from ..checks import check_ice, checked_dem

        require_choice(Message("the_reference", "The reference"), reference, REFERENCES)
        with findings_apart() as self.notes:
            checked = checked_dem(dem)
            self.dem, self.is_like_earth, self.fill_rims = checked.grid, checked.is_like_earth, checked.fill_rims
            self.regional_dem = checked_dem(regional_dem).grid if regional_dem else None
            self.world_relief = world_relief
            self.density = checked_density(density) if density else None
            self.levels = checked_levels(levels)
            self.strata = checked_strata(strata)
            self.bodies = checked_bodies(bodies)
            self.reference = reference
            for other in filter(None, (self.regional_dem, self.density, *self.grids_3d)):
                require_overlap(other, self.dem)
            # A stray body must not spread the samples thin. It stays in the model, in case the probes missed a summit.
            self._located = sort_out_massless(self.bodies, self.known_surface, world_relief) or self.bodies
            warn(*massless_layer_notes(self.levels, self.strata, self.dem))
            check_ice(self, checked.probes)

    # The members below serve the core, and are not public.

    @property
    def grids_3d(self) -> list[Grid]:
        return [level.density for level in self.levels] + [stratum.bottom for stratum in self.strata]

    @property
    def footprints_3d(self) -> list[Footprint]:
        return [grid.footprint for grid in self.grids_3d] + ([self._located.footprint] if self.bodies else [])

    @property
    def has_3d(self) -> bool:
        return bool(self.levels or self.strata or self.bodies)

    @property
    def has_density(self) -> bool:
        return self.density is not None or self.has_3d

    def with_dem(self, dem: Grid) -> Ground:
        other = copy(self)
        other.dem = dem
        return other

    def with_density(self, density: Grid) -> Ground:
        other = copy(self)
        with findings_apart() as other.notes:
            warn(*self.notes)
            other.density = checked_density(density)
        require_overlap(other.density, self.dem)
        return other

    def of_heights(self, dems: Sequence[Grid], world_relief: bool) -> Ground:
        """Without any density model, from a checked DEM and perhaps a regional one."""
        other = self.with_dem(dems[0])
        other.regional_dem, other.world_relief = dems[1] if len(dems) > 1 else None, world_relief
        other.density, other.levels, other.strata, other.bodies = None, [], [], Bodies()
        return other

    def with_masses(self, density: Grid | None, bodies: Sequence[CheckedBody] = ()) -> Ground:
        """The same heights with another checked lateral model and other bodies, and no further density."""
        other = copy(self)
        other.density, other.levels, other.strata, other.reference = density, [], [], "lateral"
        other.bodies = other._located = Bodies(bodies)
        return other

    def known_surface(self, longitude: Floats, latitude: Floats) -> Floats:
        """From the user's own DEMs; NaN beyond them."""
        height = self.dem.sample(longitude, latitude)
        if self.regional_dem:
            height = np.where(np.isnan(height), self.regional_dem.sample(longitude, latitude), height)
        return np.maximum(height, 0)
