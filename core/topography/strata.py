"""Density in 3D from rasters: strata between interfaces, and levels of a 3D model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..runtime import InputError, Message, listed, require_choice, warn
from ..spatial import Grid, checked_density, checked_lengths, value_range
from .densities import conversion_notes, density_in_kilograms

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


def checked_strata(strata: Sequence[Stratum]) -> list[Stratum]:
    checked = []
    converted: list[str] = []
    for stratum in strata:
        require_choice(Message("the_kind", "The kind"), stratum.kind, STRATUM_KINDS)
        grid, lowest, highest = checked_lengths(stratum.bottom)
        if stratum.kind != "height" and -lowest > highest:
            grid = _turned_downwards(grid, stratum.kind, lowest, highest)
        owner = Message("stratum_above", "the stratum above '{name}'", name=grid.name)
        density = density_in_kilograms(stratum.density, owner, converted)
        checked.append(Stratum(grid, density, stratum.kind))
    warn(*conversion_notes(converted))
    return checked


def _turned_downwards(grid: Grid, kind: str, lowest: float, highest: float) -> Grid:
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
    """From the top down."""

    def upward(level: DensityLevel, value: float) -> float:
        return -value if level.depths else value

    for level in levels:
        if not upward(level, level.top) > upward(level, level.bottom):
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
    if len(filled := [level for level in levels if np.isfinite(level.density.values).any()]) not in (0, len(levels)):
        warn(
            *[
                Message("empty_level", "The level '{name}' has no data.", name=level.density.name)
                for level in levels
                if level not in filled
            ]
        )
    ordered = sorted(filled or levels, key=lambda level: -upward(level, level.top))
    for upper, lower in pairwise(ordered):
        if upper.depths != lower.depths:
            raise InputError(
                Message(
                    "height_and_depth",
                    "Some density levels are given as heights and others as depths. Use one of the two.",
                )
            )
    return [replace(level, density=checked_density(level.density)) for level in ordered]


def massless_layer_notes(levels: Sequence[DensityLevel], strata: Sequence[Stratum], dem: Grid) -> list[Message]:
    """Names the levels and strata that lie above the DEM's highest point or below the geoid."""
    highest = value_range(dem)[1] if levels or strata else 0.0
    names = [
        level.density.name
        for level in levels
        if (level.top >= highest if level.depths else level.top <= 0 or level.bottom >= highest)
    ]
    for stratum in strata:
        lowest, deepest = value_range(stratum.bottom)
        if lowest >= highest if stratum.kind == "height" else deepest <= 0:
            names.append(stratum.bottom.name)
    if not names:
        return []
    return [
        Message(
            "massless_layers",
            "No effect comes from {names}: wholly outside the ground, or without thickness. Check for depths given as "
            "heights.",
            names=listed([f"'{name}'" for name in names]),
        )
    ]
