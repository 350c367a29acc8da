"""Density in 3D from rasters: strata between interfaces, and levels of a 3D model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..errors import InputError, require_choice
from ..grids.grid import Grid
from ..grids.plausibility import checked_density, checked_lengths, value_range
from ..messages import Message, listed
from .densities import conversion_notes, density_in_kilograms

STRATUM_KINDS = ("depth", "height", "thickness")


@dataclass(frozen=True, eq=False)
class Stratum:
    """A layer of one ``density`` (kg/m³), from the stratum above it, or the surface, down to the raster ``bottom``.

    ``kind`` says what the raster holds (m): "depth" below the surface, "height" above the geoid, or the stratum's own
    "thickness". It is bilinear between cell centres. Where it has no data, the stratum is absent.
    """

    bottom: Grid
    density: float
    kind: str = "depth"


@dataclass(frozen=True, eq=False)
class DensityLevel:
    """A raster of ``density`` (kg/m³) between two heights above the geoid, or ``depths`` below the surface.

    It is constant within each cell. Where it has no data, the lateral model holds.
    """

    density: Grid
    top: float
    bottom: float
    depths: bool = False


def checked_strata(strata: Sequence[Stratum], notes: list[Message]) -> list[Stratum]:
    checked = []
    converted: list[str] = []
    for stratum in strata:
        require_choice("The kind", stratum.kind, STRATUM_KINDS)
        grid, lowest, highest = checked_lengths(stratum.bottom, notes)
        if stratum.kind != "height" and -lowest > highest:
            if highest > 0:
                raise InputError(
                    f"'{grid.name}' runs from {lowest:g} to {highest:g}, so it is unclear which way its {stratum.kind} "
                    "counts. Make it positive downwards, and set the rest to 0 or nodata; or give it as heights."
                )
            notes.append(
                f"'{grid.name}' has no positive values, so its {stratum.kind} was taken as negative downwards."
            )
            grid = replace(grid, values=-grid.values)
        density = density_in_kilograms(stratum.density, f"the stratum above '{grid.name}'", converted)
        checked.append(Stratum(grid, density, stratum.kind))
    notes += conversion_notes(converted)
    return checked


def checked_levels(levels: Sequence[DensityLevel], notes: list[Message]) -> list[DensityLevel]:
    """From the top down."""

    def upward(level: DensityLevel, value: float) -> float:
        return -value if level.depths else value

    for level in levels:
        if not upward(level, level.top) > upward(level, level.bottom):
            raise InputError(
                f"The bottom of '{level.density.name}' ({level.bottom:g} m) is not below its top ({level.top:g} m)."
            )
        if level.depths and level.top < 0:
            raise InputError(f"'{level.density.name}' has a depth of {level.top:g} m. Depths count downwards from 0.")
    if len(filled := [level for level in levels if np.isfinite(level.density.values).any()]) not in (0, len(levels)):
        notes += [f"The level '{level.density.name}' has no data." for level in levels if level not in filled]
    ordered = sorted(filled or levels, key=lambda level: -upward(level, level.top))
    for upper, lower in pairwise(ordered):
        if upper.depths != lower.depths:
            raise InputError("Some density levels are given as heights and others as depths. Use one of the two.")
    return [replace(level, density=checked_density(level.density, notes)) for level in ordered]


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
        names += [stratum.bottom.name] * (lowest >= highest if stratum.kind == "height" else deepest <= 0)
    text = (
        "No effect comes from {}: wholly outside the ground, or without thickness. Check for depths given as heights."
    )
    return [text.format(listed([f"'{name}'" for name in names]))] if names else []
