"""Contour lines of a grid, and the areas where it passes a threshold."""

from __future__ import annotations

from dataclasses import dataclass

import contourpy
import numpy as np

from ..runtime import Floats, Message, advance, round_step, warn
from .choices import INDEX_EVERY
from .grid import Grid
from .polygons import ground_area

MOST_LEVELS = 500
_WANTED_LEVELS = 12
SMALLEST_INTERVAL = 1e-4  # m
"""Finer contours would draw the error of the integration."""


@dataclass(frozen=True, eq=False)
class Contour:
    level: float
    is_index: bool
    lines: list[Floats]
    """Each holds the x and y of its vertices, in the grid's CRS."""
    lengths: list[float]
    """Roughly, in metres: enough to leave specks off a map."""


@dataclass(frozen=True, eq=False)
class Contours:
    interval: float
    levels: list[Contour]


def contours(grid: Grid, interval: float | None = None, unit: str = "m") -> Contours:
    """Lines at the multiples of ``interval``, which by default is round and suits the bulk of the values.

    An interval that cannot serve is a note, not an error, so that the grid that took long to compute is not lost.
    """
    if grid.overview is not grid:
        warn(Message("contours_from_overview", "The grid is so large that its contours were drawn from an overview."))
    grid = grid.overview
    lowest, low, high, highest = np.nanpercentile(grid.values, [0, 0.5, 99.5, 100])
    span = float(highest - lowest)
    if not interval or span / interval > MOST_LEVELS:
        chosen = round_step(max((high - low) / _WANTED_LEVELS, span / MOST_LEVELS, SMALLEST_INTERVAL))
        if interval:
            warn(too_many_levels(interval, chosen, unit))
        interval = chosen
    multiples = range(int(np.ceil(lowest / interval)), int(np.floor(highest / interval)) + 1)
    levels = _traced(grid, interval, multiples) if min(grid.shape) > 1 else []
    if not levels or span < interval:
        warn(few_contours(lowest, highest, interval, unit))
    return Contours(interval, levels)


def few_contours(lowest: float, highest: float, interval: float, unit: str) -> Message:
    return Message(
        "few_contours",
        "There are few or no contours: the grid runs from {lowest:.4g} to {highest:.4g} {unit}, "
        "and the interval is {interval:g} {unit}.",
        lowest=lowest,
        highest=highest,
        interval=interval,
        unit=unit,
    )


def too_many_levels(interval: float, chosen: float, unit: str) -> Message:
    return Message(
        "too_many_contours",
        "An interval of {interval:g} {unit} gives over {most} contour levels. {chosen:g} {unit} was used.",
        interval=interval,
        unit=unit,
        most=MOST_LEVELS,
        chosen=chosen,
    )


def _traced(grid: Grid, interval: float, multiples: range) -> list[Contour]:
    generator = contourpy.contour_generator(z=np.ma.masked_invalid(grid.values), line_type="Separate")
    levels = []
    for done, multiple in enumerate(multiples):
        advance(done / len(multiples))
        level = float(f"{multiple * interval:.12g}")
        if traced := generator.lines(level):
            lines = [np.column_stack(grid.coordinates(*np.transpose(line))) for line in traced]
            lengths = [float(np.hypot(*(np.diff(line, axis=0) * grid.cell_sides).T).sum().round()) for line in traced]
            levels.append(Contour(level, multiple % INDEX_EVERY == 0, lines, lengths))
    return levels


@dataclass(frozen=True, eq=False)
class Exceedance:
    """An area where a grid passes a threshold: above it if the ``sign`` is 1, and below its negative if -1."""

    sign: int
    rings: list[Floats]
    """The outline, then any holes, in the grid's CRS."""
    area: float
    """In m²."""


def patches_beyond(grid: Grid, threshold: float) -> list[Exceedance]:
    """The areas where the values are above ``threshold``, or below its negative."""
    grid = grid.overview
    row, column = (np.concatenate([[-0.5], np.arange(count), [count - 0.5]]) for count in grid.shape)
    patches = []
    for sign in (1, -1):
        values = np.ma.masked_invalid(sign * np.pad(grid.values, 1, "edge"))
        generator = contourpy.contour_generator(column, row, values, fill_type="OuterOffset")
        for corners, offsets in zip(*generator.filled(threshold, max(float(values.max()), threshold) + 1), strict=True):
            rings = np.split(corners, offsets[1:-1])
            lonlat = [np.column_stack(grid.lonlat(*ring.T)) for ring in rings]
            for ring in lonlat:
                ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            patches.append(
                Exceedance(
                    sign, [np.column_stack(grid.coordinates(*ring.T)) for ring in rings], abs(ground_area(lonlat))
                )
            )
    return patches
