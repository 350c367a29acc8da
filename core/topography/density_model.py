"""The density of the ground: a lateral model, and in 3D the levels, strata and bodies that replace parts of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..reference import STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, listed, require_choice, warn
from ..spatial import Footprint, Grid, checked_density, checked_lengths, require_overlap, value_range
from .bodies import Bodies, Body, checked_bodies, flag_massless
from .densities import density_in_kilograms, warn_of_grams

if TYPE_CHECKING:
    from .surface import Surface

REFERENCES = ("lateral", "constant", "column_mean")
STRATUM_KINDS = ("depth", "height", "thickness")


@dataclass(frozen=True, eq=False)
class Stratum:
    """A layer of one density, from the stratum above it, or the surface, down to a raster.

    Attributes:
        bottom: Where it ends (m), bilinear between cell centres. Where this has no data, the stratum is absent.
        density: In kg/m³.
        kind: What ``bottom`` holds: "depth" below the surface, "height" above the geoid, or the stratum's own
            "thickness".
    """

    bottom: Grid
    density: float
    kind: str = "depth"


@dataclass(frozen=True, eq=False)
class DensityLevel:
    """One level of a 3D density model.

    Attributes:
        density: In kg/m³, constant within each cell. Where it has no data, the lateral model holds.
        top: The height of the level's top above the geoid (m).
        bottom: The same of its bottom (m).
        depths: ``top`` and ``bottom`` are depths below the surface instead.
    """

    density: Grid
    top: float
    bottom: float
    depths: bool = False


@dataclass(frozen=True, eq=False)
class DensityModel:
    """Checked densities (kg/m³) from the geoid to the surface. Without any, the ground has 2670 throughout.

    Levels replace the lateral model, strata replace both, and bodies replace all three or add their contrast to them.
    """

    lateral: Grid | None = None
    """The density of each whole column, constant within a cell."""
    levels: Sequence[DensityLevel] = ()
    strata: Sequence[Stratum] = ()
    """From the top down, as are the levels."""
    bodies: Bodies = field(default_factory=Bodies)
    reference: str = "lateral"
    """Which of the ``REFERENCES`` results are compared with, to show what 3D adds."""

    @property
    def has_3d(self) -> bool:
        return bool(self.levels or self.strata or self.bodies)

    @property
    def grids_3d(self) -> list[Grid]:
        return [level.density for level in self.levels] + [stratum.bottom for stratum in self.strata]

    @property
    def footprints_3d(self) -> list[Footprint]:
        """Where the density in 3D lies. A stray body without mass is left out, or it would spread the samples thin."""
        bodies = Bodies(body for body in self.bodies if body.has_mass) or self.bodies
        return [grid.footprint for grid in self.grids_3d] + ([bodies.footprint] if bodies else [])

    def lateral_at(self, longitude: Floats, latitude: Floats) -> Floats:
        """The lateral density (kg/m³) of the cell in which each place lies; 2670 outside the model and in its voids."""
        return cell_values_or(self.lateral, STANDARD_DENSITY, longitude, latitude)


def cell_values_or(grid: Grid | None, otherwise: float, longitude: Floats, latitude: Floats) -> Floats:
    """The value of the cell in which each place lies, or ``otherwise`` where there is none."""
    found = grid.cell_values(longitude, latitude) if grid else np.full(np.shape(longitude), np.nan)
    return np.where(np.isnan(found), otherwise, found)


def checked_density_model(
    surface: Surface,
    *,
    lateral: Grid | None = None,
    levels: Sequence[DensityLevel] = (),
    strata: Sequence[Stratum] = (),
    bodies: Sequence[Body] = (),
    reference: str = "lateral",
) -> DensityModel:
    """A model in kg/m³ and metres, from its parts as users give them. It warns of parts that lie outside the ground."""
    require_choice(Message("the_reference", "The reference"), reference, REFERENCES)
    lateral = checked_density(lateral) if lateral else None
    model = DensityModel(lateral, checked_levels(levels), checked_strata(strata), checked_bodies(bodies), reference)
    for grid in filter(None, (lateral, *model.grids_3d)):
        require_overlap(grid, surface.dem)
    model = replace(model, bodies=flag_massless(model.bodies, surface))
    if model.grids_3d:
        _warn_of_massless_layers(model, value_range(surface.dem)[1])
    return model


def checked_strata(strata: Sequence[Stratum]) -> list[Stratum]:
    """In kg/m³ and metres, with depths and thicknesses positive."""
    checked = []
    converted: list[str] = []
    for stratum in strata:
        require_choice(Message("the_kind", "The kind"), stratum.kind, STRATUM_KINDS)
        grid, lowest, highest = checked_lengths(stratum.bottom)
        if stratum.kind != "height" and -lowest > highest:
            grid = _positive_downwards(grid, stratum.kind, lowest, highest)
        owner = Message("stratum_above", "the stratum above '{name}'", name=grid.name)
        checked.append(Stratum(grid, density_in_kilograms(stratum.density, owner, converted), stratum.kind))
    warn_of_grams(converted)
    return checked


def _positive_downwards(grid: Grid, kind: str, lowest: float, highest: float) -> Grid:
    """Depths or thicknesses that are mostly negative, as positive values."""
    quantity = Message("its_depth", "its depth") if kind == "depth" else Message("its_thickness", "its thickness")
    if highest > 0:
        raise InputError(
            Message(
                "unclear_sign",
                "'{name}' runs from {lowest:g} to {highest:g}, so it is unclear which way {quantity} "
                "counts. Make it positive downwards, and set the rest to 0 or nodata; or give it as heights.",
                name=grid.name,
                lowest=lowest,
                highest=highest,
                quantity=quantity,
            )
        )
    warn(
        Message(
            "negative_downwards",
            "'{name}' has no positive values, so {quantity} was taken as negative downwards.",
            name=grid.name,
            quantity=quantity,
        )
    )
    return replace(grid, values=-grid.values)


def checked_levels(levels: Sequence[DensityLevel]) -> list[DensityLevel]:
    """In kg/m³, from the top down, and without those that have no data."""
    for level in levels:
        _check_boundaries(level)
    # If no level has data, they all stay, and are refused below.
    filled = [level for level in levels if np.isfinite(level.density.values).any()] or list(levels)
    for level in levels:
        if level not in filled:
            warn(Message("empty_level", "The level '{name}' has no data.", name=level.density.name))
    if len({level.depths for level in filled}) > 1:
        raise InputError(
            Message(
                "height_and_depth", "Some density levels are given as heights and others as depths. Use one of the two."
            )
        )
    ordered = sorted(filled, key=lambda level: level.top if level.depths else -level.top)
    return [replace(level, density=checked_density(level.density)) for level in ordered]


def _check_boundaries(level: DensityLevel) -> None:
    if not (level.top < level.bottom if level.depths else level.top > level.bottom):
        raise InputError(
            Message(
                "bottom_above_top",
                "The bottom of '{name}' ({bottom:g} m) is not below its top ({top:g} m).",
                name=level.density.name,
                bottom=level.bottom,
                top=level.top,
            )
        )
    if level.depths and level.top < 0:
        raise InputError(
            Message(
                "negative_depth",
                "'{name}' has a depth of {depth:g} m. Depths count downwards from 0.",
                name=level.density.name,
                depth=level.top,
            )
        )


def _warn_of_massless_layers(model: DensityModel, summit: float) -> None:
    """Of the levels and strata that lie above the DEM's ``summit`` (m) or below the geoid, or have no thickness."""
    names = [
        level.density.name
        for level in model.levels
        if (level.top >= summit if level.depths else level.top <= 0 or level.bottom >= summit)
    ]
    for stratum in model.strata:
        least, greatest = value_range(stratum.bottom)
        if least >= summit if stratum.kind == "height" else greatest <= 0:
            names.append(stratum.bottom.name)
    if names:
        warn(
            Message(
                "massless_layers",
                "No effect comes from {names}: wholly outside the ground, or without thickness. Check for depths given "
                "as heights.",
                names=listed([f"'{name}'" for name in names]),
            )
        )
