"""Checks that grids hold what they are given as, in the right unit and place."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from operator import mul

import numpy as np

from ..reference import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST, converted_to_metres, is_feet, metres_in
from ..runtime import Flags, Floats, InputError, Message, warn
from .cells import Cells
from .grid import Grid, cellwise, checked_as_read

_IN_MGAL = {"m/s2": 1e5, "m s-2": 1e5, "m/s^2": 1e5, "m/s²": 1e5, "gal": 1e3, "ugal": 1e-3, "µgal": 1e-3, "um/s2": 0.1}
_WHOLE_MARKERS = (-9999, 9999, 32767, 65535)
"""Codes for a void that files often fail to declare. -32768 lies below any ground, and needs no place here."""
GTX_VOID = -88.8888
_VOID_MARKERS = np.array([*_WHOLE_MARKERS, GTX_VOID], np.float32)


def value_range(grid: Grid) -> tuple[float, float]:
    """The lowest and the highest value; for a grid on disk, those of its overview."""
    values = grid.overview.values
    lowest, highest = float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None))
    if np.isnan(lowest):
        raise InputError(Message("no_data", "'{name}' has no data: every cell is nodata.", name=grid.name))
    return lowest, highest


def without_void_markers(grid: Grid) -> tuple[Grid, float, float]:
    """The grid with undeclared nodata values as voids, and the range of the rest."""
    if isinstance(grid.values, Cells):
        _, lowest, highest = without_void_markers(grid.overview)
        return cellwise(grid, partial(_markers_as_voids, _unit(grid))), lowest, highest
    lowest, highest = value_range(grid)
    if not _may_hold_markers(lowest, highest):
        return grid, lowest, highest
    values = grid.values
    marked = _is_marker(values, _unit(grid))
    # One value of a smooth field may be -88.8888 by chance.
    if 0 < np.count_nonzero(by_chance := values.astype(np.float32) == np.float32(GTX_VOID)) <= 3 and lowest < -89:
        marked &= ~by_chance
    if marked.any():
        warn(
            Message(
                "undeclared_voids",
                "'{name}' has {count} cells with values such as {marker:g} that are not declared as nodata. They were "
                "taken as voids.",
                name=grid.name,
                count=np.count_nonzero(marked),
                marker=values[marked][0],
            )
        )
        grid = replace(grid, values=np.where(marked, np.nan, values))
    return (grid, *value_range(grid))


def _may_hold_markers(lowest: float, highest: float) -> bool:
    """Most grids lie between the codes, and need not be searched."""
    return not (lowest > -88 and highest < 9999)


def _markers_as_voids(unit: str, values: Floats) -> Floats:
    if not _may_hold_markers(np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)):
        return values
    return np.where(_is_marker(values, unit), np.float32(np.nan), values)


def scaled(grid: Grid, factor: float) -> Grid:
    return cellwise(grid, partial(mul, factor))


def _is_marker(values: Floats, unit: str) -> Flags:
    """Where values are codes for a void. In feet, 9999 is a real height; in µGal, any number is an anomaly."""
    markers, deepest = _VOID_MARKERS, DEEPEST_GROUND
    if is_feet(unit):
        markers = markers[markers != 9999]
    elif _IN_MGAL.get(unit, 1) < 1:
        markers, deepest = np.array([-32768], np.float32), -1e30
    with np.errstate(over="ignore"):
        return np.isin(values.astype(np.float32, copy=False), markers) | (values < deepest) | (values > 1e30)


def _unit(grid: Grid) -> str:
    unit = grid.unit or next((axis.unit_name for axis in grid.crs.axis_info if axis.direction == "up"), "")
    return unit.strip().lower()


def _metres_a_unit(grid: Grid) -> float:
    if is_feet(unit := _unit(grid)):
        warn(converted_to_metres(grid.name, unit))
    return metres_in(unit)


def checked_lengths(grid: Grid) -> tuple[Grid, float, float]:
    """The grid in metres without codes for voids, and its lowest and highest value.

    Call it only for lengths: a raster of anything else that was calculated from a DEM inherits the DEM's unit.
    """
    grid, lowest, highest = without_void_markers(grid)
    if (metres := _metres_a_unit(grid)) == 1:
        return grid, lowest, highest
    return replace(scaled(grid, metres), unit="m"), lowest * metres, highest * metres


def checked_heights(grid: Grid) -> Grid:
    """A DEM in metres, or a refusal if it is too high. One on disk is checked further as it is read."""
    if not grid.unit and [axis.unit_name.endswith("foot") for axis in grid.crs.axis_info] == [True, True]:
        warn(
            Message(
                "crs_in_feet",
                "The CRS of '{name}' is in feet, but gives no unit for heights, so they were taken as metres. "
                "If they are in feet too, give that as the unit of the DEM.",
                name=grid.name,
            )
        )
    grid = checked_lengths(grid)[0]
    overview = grid.overview
    _check_highest(grid.name, overview.values, (0, 0), np.divide(grid.shape, overview.shape))
    return checked_as_read(grid, partial(_check_highest, grid.name))


def _check_highest(name: str, values: Floats, corner: tuple[int, int], scale: Floats | int = 1) -> None:
    if (highest := float(np.fmax.reduce(values, axis=None))) > HIGHEST_GROUND:
        row, column = corner + (np.add(np.unravel_index(np.nanargmax(values), values.shape), 0.5) * scale).astype(int)
        raise InputError(
            Message(
                "dem_too_high",
                "The DEM '{name}' reaches {highest:g} (row {row}, column {column}), higher than any mountain in "
                "metres. If it is in feet, give that as its unit; if that value marks voids, set it as nodata.",
                name=name,
                highest=highest,
                row=row + 1,
                column=column + 1,
            )
        )


def within(grid: Grid, lowest: float, highest: float) -> Grid:
    """A grid on disk that refuses any value outside this range as it is read. Its overview has been checked."""
    return checked_as_read(grid, partial(_check_within, grid.name, lowest, highest))


def _check_within(name: str, lowest: float, highest: float, values: Floats, corner: tuple[int, int]) -> None:
    if (beyond := (values < lowest) | (values > highest)).any():
        row, column = np.argwhere(beyond)[0]
        raise InputError(
            Message(
                "implausible_cell",
                "'{name}' has the value {value:g} (row {row}, column {column}), which is not between {lowest:g} and "
                "{highest:g}. If it marks voids, set it as nodata.",
                name=name,
                value=values[row, column],
                row=corner[0] + row + 1,
                column=corner[1] + column + 1,
                lowest=lowest,
                highest=highest,
            )
        )


def checked_density(grid: Grid) -> Grid:
    """The densities in kg/m³, or a refusal if they cannot be those of rock."""
    grid, lowest, highest = without_void_markers(grid)
    if lowest >= LIGHTEST / 1000 and highest <= HEAVIEST / 1000:
        warn(
            Message(
                "densities_in_grams",
                "The densities in '{name}' ({lowest:g} to {highest:g}) were taken as g/cm3.",
                name=grid.name,
                lowest=lowest,
                highest=highest,
            )
        )
        return within(scaled(grid, 1000), LIGHTEST - 1e-3, HEAVIEST + 1e-3)
    if lowest < LIGHTEST or highest > HEAVIEST:
        advice = (
            Message("zero_as_nodata", "If 0 marks unmapped ground, set it as nodata.")
            if lowest == 0
            else Message("not_contrasts", "Give whole densities, not contrasts.")
        )
        raise InputError(
            Message(
                "implausible_density",
                "The density raster '{name}' runs from {lowest:g} to {highest:g}. Densities must lie between "
                "{lightest:g} and {heaviest:g} kg/m3, or all be in g/cm3. {advice}",
                name=grid.name,
                lowest=lowest,
                highest=highest,
                lightest=LIGHTEST,
                heaviest=HEAVIEST,
                advice=advice,
            )
        )
    return within(grid, LIGHTEST, HEAVIEST)


def in_milligals(grid: Grid) -> tuple[Grid, float, float]:
    """The grid in mGal without codes for voids, and its lowest and highest value."""
    if not (factor := _IN_MGAL.get(grid.unit.strip().lower())):
        return without_void_markers(grid)
    warn(
        Message(
            "converted_to_mgal",
            "'{name}' has the unit '{unit}', and was converted to mGal.",
            name=grid.name,
            unit=grid.unit,
        )
    )
    grid = replace(cellwise(grid, partial(_gravity_times, factor)), unit="mGal")
    return (grid, *value_range(grid))


def _gravity_times(factor: float, values: Floats) -> Floats:
    voids = np.isin(values, (-32768, *_WHOLE_MARKERS)) | (np.abs(values) > 1e30)
    return np.where(voids, np.nan, values) * factor


def overlap(first: Grid, second: Grid) -> bool:
    pairs = ((first, second), (second, first))
    return any(one.covers(other.footprint.longitude, other.footprint.latitude).any() for one, other in pairs)


def require_overlap(grid: Grid, dem: Grid) -> None:
    if not overlap(grid, dem):
        raise InputError(
            Message(
                "no_overlap",
                "'{name}' ({footprint}) does not overlap the DEM '{dem}' ({dem_footprint}). Check that both have the "
                "right CRS.",
                name=grid.name,
                footprint=grid.footprint.described(),
                dem=dem.name,
                dem_footprint=dem.footprint.described(),
            )
        )
