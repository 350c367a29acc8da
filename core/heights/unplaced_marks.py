"""Marks of a levelling network that have no position, such as turning points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..runtime import Flags, Floats, Message
from ..spatial import as_column, from_lonlat, parse_crs, to_lonlat, unit_vectors
from .network import Network, connected_parts
from .sections import Sections, end_indices

PLACED_BETWEEN = Message("placed_between", "no position: taken to lie between its neighbours")


def placed_between(
    names: Sequence[str], x: ArrayLike, y: ArrayLike, crs: Any, sections: Sections, may_lack: Flags
) -> tuple[Floats, Floats, Flags]:
    """x and y, with the marks that lack them at the mean of their neighbours; and which those are.

    Neighbours weigh by the inverse of the sections' lengths, so marks along a line keep their distances. A position
    only serves for gravity: 1 km of latitude is 0.8 mGal, or 0.08 mm in 100 m of rise.
    """
    x, y = as_column(x, "x", len(names)).copy(), as_column(y, "y", len(names)).copy()
    lacks = np.isnan(x + y) & may_lack
    if not lacks.any() or not len(sections.start) or len(sections.start) != len(sections.end):
        return x, y, np.zeros(len(x), bool)
    wkt = parse_crs(crs, Message("the_point_layer", "The point layer")).to_wkt()
    directions, (start, end) = unit_vectors(*to_lonlat(wkt, x, y)), end_indices(sections, names)
    is_placed = np.isfinite(directions[:, 0])
    length = np.ones(len(start)) if sections.length is None else as_column(sections.length, "length", len(start))
    weights = 1 / np.where(length > 0, length, np.median(length[length > 0]) if (length > 0).any() else 1)
    used = (is_placed | lacks)[start] & (is_placed | lacks)[end]
    part = connected_parts(start[used], end[used], len(x))
    lacks &= np.isin(part, part[is_placed])
    network = Network(start[used], end[used], weights[used], lacks)
    east, front, up = (network.solve(np.zeros(used.sum()), np.nan_to_num(axis))[lacks] for axis in directions.T)
    longitude, latitude = np.degrees([np.arctan2(front, east), np.arctan2(up, np.hypot(east, front))])
    x[lacks], y[lacks] = from_lonlat(wkt, longitude, latitude)
    return x, y, lacks
