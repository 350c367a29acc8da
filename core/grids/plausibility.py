"""Checks that grids hold what they are given as, in the right unit and place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..earth.constants import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LARGEST_ANOMALY, LIGHTEST
from ..errors import InputError
from .grid import Grid

_FOOT, _SURVEY_FOOT = 0.3048, 1200 / 3937
_METRES_IN = {
    **dict.fromkeys(("ft", "foot", "feet", "international foot"), _FOOT),
    **dict.fromkeys(("us survey foot", "us-ft", "ftus", "foot_us"), _SURVEY_FOOT),
}
_IN_MGAL = {"m/s2": 1e5, "m s-2": 1e5, "m/s^2": 1e5, "m/s²": 1e5, "gal": 1e3, "ugal": 1e-3, "µgal": 1e-3, "um/s2": 0.1}
_VOID_MARKERS = (-9999.0, 9999.0, 32767.0, 65535.0)


def value_range(grid: Grid) -> tuple[float, float]:
    lowest, highest = float(np.fmin.reduce(grid.values, axis=None)), float(np.fmax.reduce(grid.values, axis=None))
    if np.isnan(lowest):
        raise InputError(f"'{grid.name}' has no data: every cell is nodata.")
    return lowest, highest


def without_void_markers(grid: Grid, notes: list[str]) -> tuple[Grid, float, float]:
    """The grid with undeclared nodata values as voids, and the range of the rest."""
    lowest, highest = value_range(grid)
    if lowest > _VOID_MARKERS[0] and highest < _VOID_MARKERS[1]:
        return grid, lowest, highest
    values = grid.values
    marked = np.isin(values, _VOID_MARKERS) | (values < DEEPEST_GROUND) | (values > 1e30)
    if marked.any():
        notes.append(
            f"'{grid.name}' has {np.count_nonzero(marked)} cells with values such as {values[marked][0]:g} that are "
            "not declared as nodata. They were taken as voids."
        )
        grid = replace(grid, values=np.where(marked, np.nan, values))
    return (grid, *value_range(grid))


def checked_lengths(grid: Grid, notes: list[str]) -> tuple[Grid, float, float]:
    """The same in metres. A raster calculated from a DEM inherits its unit, so only lengths may heed that."""
    grid, lowest, highest = without_void_markers(grid, notes)
    unit = grid.unit or next((axis.unit_name for axis in grid.crs.axis_info if axis.direction == "up"), "")
    if not (metres := _METRES_IN.get(unit.strip().lower())):
        return grid, lowest, highest
    notes.append(f"'{grid.name}' declares the unit '{unit}', and was converted to metres.")
    return replace(grid, values=grid.values * metres, unit="m"), lowest * metres, highest * metres


def checked_heights(grid: Grid, notes: list[str]) -> Grid:
    grid, _, highest = checked_lengths(grid, notes)
    if highest > HIGHEST_GROUND:
        row, column = np.unravel_index(np.nanargmax(grid.values), grid.shape)
        raise InputError(
            f"The DEM '{grid.name}' reaches {highest:g} (row {row + 1}, column {column + 1}), higher than any "
            "mountain in metres. If it is in feet, convert it to metres; if that value marks voids, set it as nodata."
        )
    return grid


def checked_density(grid: Grid, notes: list[str]) -> Grid:
    grid, lowest, highest = without_void_markers(grid, notes)
    if lowest >= LIGHTEST / 1000 and highest <= HEAVIEST / 1000:
        notes.append(f"The densities in '{grid.name}' ({lowest:g} to {highest:g}) were taken as g/cm3.")
        return replace(grid, values=grid.values * 1000)
    if lowest < LIGHTEST or highest > HEAVIEST:
        advice = (
            "If 0 marks unmapped ground, set it as nodata." if lowest == 0 else "Give whole densities, not contrasts."
        )
        raise InputError(
            f"The density raster '{grid.name}' runs from {lowest:g} to {highest:g}. Densities must lie between "
            f"{LIGHTEST:g} and {HEAVIEST:g} kg/m3, or all be in g/cm3. {advice}"
        )
    return grid


def checked_anomalies(grid: Grid, notes: list[str]) -> Grid:
    """In mGal, with undeclared nodata as voids."""
    grid, lowest, highest = without_void_markers(grid, notes)
    if factor := _IN_MGAL.get(grid.unit.strip().lower()):
        notes.append(f"'{grid.name}' declares the unit '{grid.unit}', and was converted to mGal.")
        grid, lowest, highest = (
            replace(grid, values=grid.values * factor, unit="mGal"),
            lowest * factor,
            highest * factor,
        )
    if not 0.01 < max(-lowest, highest) < LARGEST_ANOMALY and (lowest or highest):
        raise InputError(f"The anomalies in '{grid.name}' run from {lowest:g} to {highest:g}. They must be in mGal.")
    return grid


def overlap(first: Grid, second: Grid) -> bool:
    pairs = ((first, second), (second, first))
    return any(one.covers(other.footprint.longitude, other.footprint.latitude).any() for one, other in pairs)


def require_overlap(grid: Grid, dem: Grid) -> None:
    if not overlap(grid, dem):
        raise InputError(
            f"'{grid.name}' ({grid.footprint}) does not overlap the DEM '{dem.name}' ({dem.footprint}). "
            "Check that both have the right CRS."
        )
