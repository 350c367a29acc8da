"""A file with finer grids inside a coarse one, as PROJ's geoids may be, made into one grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm

import numpy as np
from affine import Affine

from ..runtime import Floats, InputError, Message
from ..spatial import Grid

MOST_MERGED_NODES = 100_000_000
_FINEST_SUBDIVISION, _ON_A_NODE = 12, 1e-6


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
    values = np.full((len(y), len(x)), np.nan, pages[0].values.dtype)
    for index in _weakest_first(nodes):
        own_x, own_y = nodes[index]
        columns, across = _interpolated(pages[index].values.T, own_x, x)
        rows, inside = _interpolated(across.T, own_y, y)
        values[rows, columns] = inside
    width, height = x[1] - x[0], y[1] - y[0]
    transform = Affine(width, 0, x[0] - width / 2, 0, -height, y[-1] + height / 2)
    return replace(pages[0], values=values[::-1].copy(), transform=transform)


def _weakest_first(nodes: Sequence[tuple[Floats, Floats]]) -> list[int]:
    """A page wins over an earlier one that holds it whole, and loses to any other earlier one."""

    def holds(outer: int, inner: int) -> bool:
        pairs = zip(nodes[outer], nodes[inner], strict=True)
        return all(wide.min() - 1e-9 <= own.min() and own.max() <= wide.max() + 1e-9 for wide, own in pairs)

    return sorted(range(len(nodes)), key=lambda page: [-outer for outer in range(page + 1) if holds(outer, page)])


def _nodes(page: Grid) -> tuple[Floats, Floats]:
    columns, rows = (np.arange(count, dtype=float) for count in page.shape[::-1])
    return page.coordinates(columns, 0 * columns)[0], page.coordinates(0 * rows, rows)[1]


def _common_lattice(axes: Sequence[Floats]) -> Floats:
    """Rising, at the finest step or a small fraction of it."""
    finest = min(axes, key=lambda axis: abs(axis[1] - axis[0]))
    step = abs(finest[1] - finest[0])
    ratios = [float(length / step) for axis in axes for length in (axis[1] - axis[0], axis[0] - finest[0])]
    step /= min(
        lcm(*(Fraction(ratio).limit_denominator(_FINEST_SUBDIVISION).denominator for ratio in ratios)),
        _FINEST_SUBDIVISION,
    )
    places = (np.concatenate(axes) - finest[0]) / step
    return finest[0] + step * np.arange(np.ceil(places.min() - _ON_A_NODE), np.floor(places.max() + _ON_A_NODE) + 1)


def _interpolated(values: Floats, own: Floats, lattice: Floats) -> tuple[slice, Floats]:
    """Along the first axis, whose nodes are at ``own``: the part of the lattice between them, and its values."""
    place = (lattice - own[0]) / (own[1] - own[0])
    place = np.where(np.abs(place - np.round(place)) < _ON_A_NODE, np.round(place), place)
    inside = np.flatnonzero((place >= 0) & (place <= len(own) - 1))
    # On a node both neighbours are that node, so that a void beside it does not spread.
    before, after = (rounded(place[inside]).astype(int) for rounded in (np.floor, np.ceil))
    share = (place[inside] - before).astype(values.dtype)[:, None]
    return slice(inside[0], inside[-1] + 1), values[before] * (1 - share) + values[after] * share
