"""Quadrature nodes, and where they fall on a grid in any CRS."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...reference import RADIUS
from ...runtime import Floats, Integers
from ...spatial import Grid, angle_between, unit_vectors
from .frame import Frame

MISSED, CHARTED = -2, -1
"""The states of a centre in a ``Placement``. From 0 up, the state is an index into ``exact``."""

SAMPLES_AT_ONCE = 800_000
"""More would not stay in the processor's cache."""

_CONTROL_X, _CONTROL_Y = (2.0 * axis.ravel() for axis in np.meshgrid([-1, 0, 1], [-1, 0, 1]))
_MIDDLE = 4
_TERMS = np.stack([np.ones(9), _CONTROL_X, _CONTROL_Y, _CONTROL_X**2, _CONTROL_X * _CONTROL_Y, _CONTROL_Y**2], axis=1)
_FIT = np.linalg.pinv(_TERMS)
_FIT_AND_MISFIT = np.vstack([_FIT, np.eye(9) - _TERMS @ _FIT])
_CHART_TOLERANCE = 1e-4
_FAR_OUTSIDE = -1e7


class Stencil(NamedTuple):
    """A pattern of nodes within ±1 of its centre. They run from south to north, in whole lanes."""

    x: Floats
    y: Floats
    width: Floats
    """The side of the square that each node stands for."""


class Placement(NamedTuple):
    """Where the nodes around each centre fall on one grid, as columns and rows counted from ``origin``."""

    state: Integers
    origin: Integers
    offset: Floats
    """Of the centre from its chart's middle, in units of the stencil."""
    chart: Floats
    """Column and row as quadratics in stencil units: coefficients of 1, x, y, x², xy and y²."""
    exact: Floats
    """Column and row of every node, for the centres where no quadratic fits: at poles and seams, and far away."""


def _nowhere(centres: int, nodes: int) -> Placement:
    offset, chart, exact = (np.zeros(shape, np.float32) for shape in ((centres, 2), (centres, 2, 6), (0, 2, nodes)))
    return Placement(np.full(centres, MISSED), np.zeros((centres, 2), np.int64), offset, chart, exact)


class Nodes:
    """A stencil, scaled by ``reach`` (m), around each of many centres in a frame.

    Projecting every node would cost more than the integral. Centres that are close together share a chart instead:
    a quadratic through nine projected points. Charts lie on a fixed lattice, so they do not depend on the batch.
    """

    def __init__(self, frame: Frame, x: Floats, y: Floats, stencil: Stencil, reach: float) -> None:
        self.frame, self.x, self.y, self.stencil, self.reach = frame, x, y, stencil, reach

    @cached_property
    def _charts(self) -> tuple[Floats, Integers]:
        """Their middles, as x + iy, and the chart of each centre."""
        side = 2 * self.reach
        tiles, chart_of = np.unique(np.floor(self.x / side) + 1j * np.floor(self.y / side), return_inverse=True)
        return (2 * tiles + (1 + 1j)) * self.reach, chart_of

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.x), len(self.stencil.x)

    def positions(self, centres: Integers | slice = slice(None)) -> tuple[Floats, Floats]:
        """The nodes' x and y in the frame, a row for each centre."""
        x, y = (self.reach * axis.astype(float) for axis in (self.stencil.x, self.stencil.y))
        return self.x[centres, None] + x, self.y[centres, None] + y

    @cached_property
    def _controls(self) -> tuple[Floats, Floats]:
        middle = self._charts[0][:, None]
        return self.frame.lonlat(middle.real + self.reach * _CONTROL_X, middle.imag + self.reach * _CONTROL_Y)

    @cached_property
    def _middles(self) -> Floats:
        return unit_vectors(*(angle[:, _MIDDLE] for angle in self._controls))

    def subset(self, centres: Integers) -> Nodes:
        return Nodes(self.frame, self.x[centres], self.y[centres], self.stencil, self.reach)

    def in_parts(self, samples_at_once: int = SAMPLES_AT_ONCE) -> Iterator[tuple[Integers, Nodes]]:
        """Some centres at a time, with their nodes."""
        count = -(-self.shape[0] * self.shape[1] // samples_at_once)
        for some in np.array_split(np.arange(len(self.x)), count):
            yield some, self.subset(some) if count > 1 else self

    def place(self, grid: Grid, radii: float = 1.0) -> Placement:
        """Nodes further from the grid's middle than ``radii`` times its radius need not be placed."""
        cap = radii * grid.footprint.radius
        if self._miss(grid.footprint.centre, cap):
            return _nowhere(*self.shape)
        middles, chart_of = self._charts
        pixels = np.stack(grid.pixels(*self._controls), axis=1)
        pixels[np.isnan(pixels)] = _FAR_OUTSIDE
        origin = np.rint(np.clip(pixels[:, :, _MIDDLE], 0, [(grid.period or grid.shape[1]) - 1, grid.shape[0] - 1]))
        pixels -= origin[:, :, None]
        if grid.period:
            pixels[:, 0] -= grid.period * np.rint(pixels[:, 0] / grid.period)
        fitted = np.einsum("cap,tp->cat", pixels, _FIT_AND_MISFIT)
        chart, misfit = fitted[:, :, :6], np.abs(fitted[:, :, 6:]).max(axis=2)
        fits = (misfit < _CHART_TOLERANCE * np.hypot(chart[:, :, 1], chart[:, :, 2])).all(axis=1)
        near = angle_between(self._middles, grid.footprint.centre) < cap + 3 * self.reach / RADIUS

        state = np.where(near, CHARTED, MISSED)[chart_of]
        origin, middles = origin[chart_of], middles[chart_of]
        uncharted = np.flatnonzero((near & ~fits)[chart_of])
        state[uncharted] = np.arange(len(uncharted))
        return Placement(
            state,
            origin.astype(np.int64),
            (np.column_stack([self.x - middles.real, self.y - middles.imag]) / self.reach).astype(np.float32),
            chart.astype(np.float32)[chart_of],
            self._exact_pixels(grid, cap, uncharted, origin[uncharted]),
        )

    def _miss(self, centre: Floats, cap: float) -> bool:
        """Whether all nodes lie further from the frame's origin than any place within ``cap`` (rad) of ``centre``."""
        if (furthest := cap + angle_between(centre, self.frame.origin)) >= np.pi:
            return False
        x, y = (np.maximum(np.abs(axis) - 1.25 * self.reach, 0) for axis in (self.x, self.y))
        return bool((np.hypot(x, y) > 2 * RADIUS * np.tan(furthest / 2)).all())

    def _exact_pixels(self, grid: Grid, cap: float, centres: Integers, origin: Floats) -> Floats:
        exact = np.empty((len(centres), 2, self.shape[1]), np.float32)
        if len(centres):
            longitude, latitude = self.frame.lonlat(*self.positions(centres))
            pixels = np.stack(grid.pixels(longitude, latitude), axis=1) - origin[:, :, None]
            if not grid.full_turn:
                # Far from where they are meant to be used, some projections fold back onto the grid.
                beyond = angle_between(unit_vectors(longitude, latitude), grid.footprint.centre) > cap
                pixels = np.where(beyond[:, None, :], np.nan, pixels)
            exact[:] = np.clip(np.nan_to_num(pixels, nan=_FAR_OUTSIDE), _FAR_OUTSIDE, -_FAR_OUTSIDE)
        return exact
