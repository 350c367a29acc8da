"""A grid from a list of its nodes, in any order."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...runtime import Floats, Integers, Message
from ...spatial import WGS84, Grid
from .grid_text import GridText

_OFF_LATTICE = 0.05
"""Printed coordinates may miss their node by this share of a cell."""
_LEAST_FILLED = 0.02
_MOST_NODES = 250_000_000
_SCATTERED = Message("scattered_points", "holds scattered points, not the nodes of a regular grid")


def lattice(source: GridText, x: Floats, y: Floats, values: Floats, crs: Any = WGS84) -> Grid:
    """The grid of a list of nodes, in any order. Nodes that the list leaves out are voids."""
    if not len(values):
        source.refuse(Message("no_rows", "has no rows of numbers"))
    source.check_place(x.min(), y.min(), x.max(), y.max(), crs)
    x = _unwrapped(x) if crs == WGS84 else x
    (column, step_x), (row, step_y) = _indices(source, x), _indices(source, -y)
    shape = int(row.max()) + 1, int(column.max()) + 1
    if shape[0] * shape[1] > min(len(values) / _LEAST_FILLED, _MOST_NODES):
        source.refuse(_SCATTERED)
    filled = np.full(shape, np.nan)
    filled[row, column] = values
    if (clash := np.flatnonzero((filled[row, column] != values) & ~np.isnan(values))).size:
        source.refuse(
            Message(
                "conflicting_nodes",
                "has different values for the node at latitude {y:g}, longitude {x:g}",
                y=y[clash[0]],
                x=x[clash[0]],
            )
        )
    if missing := filled.size - len(np.unique(row * shape[1] + column)):
        source.notes.append(
            Message(
                "missing_nodes",
                "'{name}' lacks {count} of its {rows} x {columns} nodes. They are voids.",
                name=source.name,
                count=missing,
                rows=shape[0],
                columns=shape[1],
            )
        )
    return source.grid(filled, x.min(), y.max(), (step_x, step_y), crs)


def _indices(source: GridText, coordinates: Floats) -> tuple[Integers, float]:
    """The row or column of each coordinate, and the step between them."""
    # A program that adds up its steps leaves noise in the last digits.
    distinct = np.unique(coordinates.round(9))
    if len(distinct) < 2:
        source.refuse(Message("single_line", "has a single row or column of nodes"))
    gaps = np.diff(distinct)
    step = np.ptp(distinct) / np.rint(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).sum()
    position = (coordinates - distinct[0]) / step
    if np.abs(position - position.round()).max() > _OFF_LATTICE:
        source.refuse(_SCATTERED)
    return position.round().astype(np.int64), float(step)


def _unwrapped(longitude: Floats) -> Floats:
    """Longitudes without a jump. If their widest gap is inside, the grid lies across the meridian of the jump."""
    distinct = np.unique(longitude)
    gaps = np.diff(distinct)
    if not len(gaps) or gaps.max() <= max(360 - np.ptp(longitude), gaps.min()) * 1.5:
        return longitude
    longitude = np.where(longitude <= distinct[gaps.argmax()], longitude + 360, longitude)
    return longitude - 360 if longitude.max() > 360 else longitude
