"""The values of geoid and anomaly grids at points."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..reference import LARGEST_UNDULATION
from ..runtime import Floats, InputError, Message
from ..spatial import WGS84, Grid, Points, cellwise, checked_lengths, is_in_plain_degrees, lonlat_on_own_datum
from .fields import check_undulations


def sample_at(grid: Grid, points: Points) -> Floats:
    """Bilinear between the four nodes around each point, as PROJ does. NaN unless all four have values."""
    if is_in_plain_degrees(grid):
        return replace(grid, crs=WGS84).sample(*lonlat_on_own_datum(points.wkt, points.x, points.y), strict=True)
    return grid.sample(points.longitude, points.latitude, strict=True)


def undulations(model: Grid, points: Points) -> Floats:
    """A geoid's or quasigeoid's heights (m) at points."""
    model, lowest, highest = checked_lengths(model)
    held = model.thinned.values
    # One value far out of range marks voids; many values mean another unit or quantity.
    if (
        len(markers := np.unique(held[np.abs(held) > LARGEST_UNDULATION])) > 1
        or lowest == highest in markers
        or "gal" in model.unit.lower()
    ):
        raise InputError(
            Message(
                "not_a_geoid",
                "The model '{name}' runs from {lowest:g} to {highest}. A geoid stays within ±{largest:g} m: check its "
                "unit and what it holds.",
                name=model.name,
                lowest=lowest,
                highest=f"{highest:g} {model.unit}".strip(),
                largest=LARGEST_UNDULATION,
            )
        )
    if len(markers):
        points.notes.append(
            Message(
                "undeclared_voids",
                "The nodes of '{name}' with the value {marker:g} were taken as voids.",
                name=model.name,
                marker=markers[0],
            )
        )
    model = cellwise(model, _void_beyond_range)
    values = sample_at(model, points)
    check_undulations(model, values, points)
    return values


def required_undulations(model: Grid, points: Points) -> Floats:
    """The same, with the points that have none excluded."""
    covered = points.require_overlap(model, Message("the_geoid_model", "the geoid model"))
    values = undulations(model, points)
    points.exclude(covered & np.isnan(values), Message("at_geoid_void", "at a void or the rim of the geoid model"))
    return values


def in_plain_metres(model: Grid) -> Grid:
    """The values from which ``undulations`` interpolates, for a model that has passed it."""
    return replace(cellwise(checked_lengths(model)[0], _void_beyond_range), unit="m")


def _void_beyond_range(values: Floats) -> Floats:
    beyond = np.abs(values) > LARGEST_UNDULATION
    return np.where(beyond, np.nan, values) if beyond.any() else values
