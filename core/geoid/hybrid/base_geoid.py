"""The geoid that is fitted, and its values in the cells of the output."""

from __future__ import annotations

from dataclasses import replace
from math import ceil, floor

import numpy as np
from affine import Affine

from ...runtime import InputError, Message, warn
from ...spatial import Extent, Grid, Points, empty_bands, extent_of, from_lonlat, output_grid, strips, window_of

MARGIN = 0.5
"""Around the benchmarks (degrees), where the geoid's own extent cannot serve."""

_MOST_USUAL_CELLS, _MOST_CELLS = 10_000_000, 100_000_000


def around(points: Points, extent: Extent | None) -> Extent:
    """In degrees: the usable points with a margin, and all of an extent."""
    west, south, east, north = extent_of(*points.usable_points()[:2])
    west, south, east, north = west - MARGIN, max(south - MARGIN, -90), east + MARGIN, min(north + MARGIN, 90)
    if not extent:
        return west, south, east, north
    turns = 360 * round((extent[0] + extent[2] - west - east) / 720)
    return min(west, extent[0] - turns), min(south, extent[1]), max(east, extent[2] - turns), max(north, extent[3])


def on_output_cells(geoid: Grid, points: Points, extent: Extent | None, resolution: float | None) -> Grid:
    """Without a ``resolution`` they are the geoid's own, so that it loses nothing to interpolation."""
    geoid = replace(geoid, crs=geoid.crs.to_2d() if hasattr(geoid.crs, "to_2d") else geoid.crs)
    if not extent and geoid.values.size > _MOST_USUAL_CELLS:
        west, south, east, north = around(points, None)
        x, y = from_lonlat(geoid.wkt, *np.meshgrid(np.linspace(west, east, 9), np.linspace(south, north, 9)))
        extent = float(np.nanmin(x)), float(np.nanmin(y)), float(np.nanmax(x)), float(np.nanmax(y))
        warn(
            Message(
                "geoid_clipped",
                "'{name}' is very large, so the output covers only the benchmarks' surroundings. Set the extent to "
                "choose another area.",
                name=geoid.name,
            )
        )
    if resolution is None:
        cells = _window(geoid, extent) if extent else window_of(geoid, *map(range, geoid.shape))
    else:
        cells = empty_bands(output_grid(geoid, extent, resolution, most=_MOST_CELLS), ["geoid"])["geoid"]
        for rows, longitude, latitude in strips(cells):
            cells.values[rows] = geoid.sample(longitude, latitude, strict=True)
    if np.isnan(cells.values).all():
        raise _off_the_geoid(geoid)
    return cells


def _window(geoid: Grid, extent: Extent) -> Grid:
    """The nodes from which all of the extent can be interpolated."""
    west, south, east, north = extent
    shift = 0.0
    if geoid.full_turn:
        shift = geoid.full_turn * round((geoid.bounds[0] + geoid.bounds[2] - west - east) / (2 * geoid.full_turn))
    column, row = ~geoid.transform * (np.array([west, east] * 2) + shift, np.repeat([south, north], 2))
    if not np.isfinite(column + row).all():
        raise _off_the_geoid(geoid)
    (left, right), (top, bottom) = ((floor(axis.min() - 0.5), ceil(axis.max() - 0.5) + 1) for axis in (column, row))
    if bottom <= 0 or top >= geoid.shape[0] or (not geoid.period and (right <= 0 or left >= geoid.shape[1])):
        raise _off_the_geoid(geoid)
    window = window_of(
        geoid, range(top, bottom), range(left, min(right, left + geoid.period) if geoid.period else right)
    )
    return replace(window, transform=Affine.translation(-shift, 0) * window.transform)


def _off_the_geoid(geoid: Grid) -> InputError:
    return InputError(
        Message(
            "no_overlap",
            "The extent does not overlap the data of the geoid '{name}' ({footprint}).",
            name=geoid.name,
            footprint=geoid.footprint.described(),
        )
    )
