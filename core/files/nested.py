"""A file with finer grids inside a coarse one, as PROJ's geoids may be, made into one grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm

import numpy as np
from affine import Affine

from ..runtime import Floats, InputError, Integers, Message
from ..spatial import ON_A_NODE, Grid, row_bands

MOST_MERGED_NODES = 100_000_000
_FINEST_SUBDIVISION = 12


def merged(pages: Sequence[Grid]) -> Grid:
    """Each node has the value of the page that PROJ would choose, bilinear between that page's nodes.

    The lattice holds the nodes of all pages where it can, so that nothing changes within a page. In the one cell around
    a finer page, its values blend into those of the coarser.
    """
    nodes = [_nodes(page) for page in pages]
    x, y = (_common_lattice([own[axis] for own in nodes]) for axis in (0, 1))
    if len(x) * len(y) > MOST_MERGED_NODES:
        raise InputError(
            Message(
                "nested_too_large",
                "'{name}' holds {count} grids, which would make one of {columns} x {rows} nodes. Add the one that "
                "covers your area to QGIS, and choose that layer.",
                name=pages[0].name,
                count=len(pages),
                columns=len(x),
                rows=len(y),
            )
        )
    width, height = x[1] - x[0], y[1] - y[0]
    transform = Affine(width, 0, x[0] - width / 2, 0, -height, y[-1] + height / 2)
    whole = replace(pages[0], values=np.full((len(y), len(x)), np.nan, pages[0].values.dtype), transform=transform)
    for index in _weakest_first(nodes):
        own_x, own_y = nodes[index]
        (columns, across), (rows, down) = _places_among(own_x, x), _places_among(own_y, y[::-1])
        for strip in row_bands(whole):
            part = (rows >= strip.start) & (rows < strip.stop)
            whole.values[rows[part, None], columns] = pages[index].interpolate(across, down[part, None], strict=True)
    return whole


def _weakest_first(nodes: Sequence[tuple[Floats, Floats]]) -> list[int]:
    """The order in which to paint the pages: one wins over an earlier one that holds it whole, but over no other."""

    def holds(outer: int, inner: int) -> bool:
        pairs = zip(nodes[outer], nodes[inner], strict=True)
        return all(wide.min() - 1e-9 <= own.min() and own.max() <= wide.max() + 1e-9 for wide, own in pairs)

    return sorted(range(len(nodes)), key=lambda page: [-outer for outer in range(page + 1) if holds(outer, page)])


def _nodes(page: Grid) -> tuple[Floats, Floats]:
    columns, rows = (np.arange(count, dtype=float) for count in page.shape[::-1])
    return page.coordinates(columns, 0 * columns)[0], page.coordinates(0 * rows, rows)[1]


def _common_lattice(axes: Sequence[Floats]) -> Floats:
    """The rising coordinates of nodes that hold those of all pages: at the finest step, or a small fraction of it."""
    finest = min(axes, key=lambda axis: abs(axis[1] - axis[0]))
    step = abs(finest[1] - finest[0])
    ratios = [float(length / step) for axis in axes for length in (axis[1] - axis[0], axis[0] - finest[0])]
    step /= min(
        lcm(*(Fraction(ratio).limit_denominator(_FINEST_SUBDIVISION).denominator for ratio in ratios)),
        _FINEST_SUBDIVISION,
    )
    places = (np.concatenate(axes) - finest[0]) / step
    return finest[0] + step * np.arange(np.ceil(places.min() - ON_A_NODE), np.floor(places.max() + ON_A_NODE) + 1)


def _places_among(own: Floats, lattice: Floats) -> tuple[Integers, Floats]:
    """Along one axis: the indices of the lattice's nodes that lie within a page, and their places among its ``own``."""
    place = (lattice - own[0]) / (own[1] - own[0])
    place = np.where(np.abs(place - np.round(place)) < ON_A_NODE, np.round(place), place)
    inside = np.flatnonzero((place >= 0) & (place <= len(own) - 1))
    return inside, place[inside]
