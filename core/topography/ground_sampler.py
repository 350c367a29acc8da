"""The ground's surface and lateral density at quadrature nodes."""

from __future__ import annotations

from copy import copy
from functools import cache
from typing import Any

import numpy as np

from ..files import world_relief
from ..numerics import VOID, Layer, Nodes, Sheet, Surface
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Floats, inlined, kernel, run_tasks, stage
from ..spatial import Grid, value_range
from .ground import Ground


def _to_contrasts(table: Floats) -> None:
    table -= STANDARD_DENSITY


@cache
def _world_surface(relief: Grid) -> Surface:
    return Surface(relief, _to_log_heights)


class GroundSampler:
    """The ground at quadrature nodes: log-heights, and density minus the standard."""

    lift = 0.0
    """What it adds to all log-heights (m)."""
    _is_signed = False

    def __init__(self, ground: Ground) -> None:
        convert, dems = (
            _to_signed_log_heights if self._is_signed else _to_log_heights,
            (ground.dem, ground.regional_dem),
        )
        with stage(0, 0):
            self._surfaces = [Surface(dem, convert) for dem in dems if dem]
        self._surfaces += run_tasks(_world_surface, [world_relief()] if ground.world_relief else [])
        self._most_sheets = 3 if ground.regional_dem else 2
        self._take(ground.density, sum(max(end, 0) for end in value_range(ground.dem)) / 2)

    def _take(self, density: Grid | None, middle_height: float) -> None:
        self._density = Surface(density, _to_contrasts, STANDARD_DENSITY) if density else None
        self.layer = Layer(self, density is not None, middle_height)

    def with_density(self, density: Grid | None) -> GroundSampler:
        """For another lateral model. The tables of the heights are shared."""
        other = copy(self)
        other._take(density, self.layer.middle_height)
        return other

    def read_in_full(self, spacing: float) -> None:
        for surface in filter(None, (self._surfaces[0], self._density)):
            surface.read_in_full(spacing)

    def contrast(self, nodes: Nodes) -> Floats:
        return self._density.sample(nodes)[0] if self._density else np.zeros(nodes.shape, np.float32)

    def __call__(self, nodes: Nodes) -> list[Sheet]:
        """A sheet for the DEM, and one for each coarser source for as long as any node is left uncovered."""
        height, cover = self._surfaces[0].sample(nodes)
        # Without a density model nothing reads the third array.
        contrast = self.contrast(nodes) if self._density else height
        sheets, centres = [Sheet(cover, height, contrast)], np.arange(len(cover))
        while len(sheets) < self._most_sheets and (exposed := cover.min(axis=1) < 1).any():
            centres, covered = centres[exposed], cover[exposed]
            sheet = Sheet(np.zeros(nodes.shape, np.float32), np.zeros(nodes.shape, np.float32), contrast)
            if len(sheets) < len(self._surfaces):
                sheet.height[centres], cover = self._surfaces[len(sheets)].sample(nodes.subset(centres))
                # Where two edges cross one node, the finer source is taken to lie within the coarser.
                cover = np.maximum(cover, covered)
            else:
                cover = np.ones_like(covered)
            sheet.cover[centres] = cover - covered
            sheets.append(sheet)
        return sheets


class SignedSampler(GroundSampler):
    """The same with the ground below sea level, or with ``only_below`` that alone.

    A pyramid holds no negative heights, so all are lifted. In log-heights that only scales the Earth a little.
    """

    _is_signed = True

    def __init__(self, ground: Ground, only_below: bool) -> None:
        super().__init__(ground)
        lowest = min(0.0, *(value_range(dem)[0] for dem in (ground.dem, ground.regional_dem) if dem))
        self.lift, self._highest = float(np.ceil(-log_height(np.array(lowest)))), 0 if only_below else np.inf
        self.layer = Layer(self, False, self.lift / 2 + (0 if only_below else self.layer.middle_height))

    def __call__(self, nodes: Nodes) -> list[Sheet]:
        sheets = super().__call__(nodes)
        for sheet in sheets if self.lift else ():
            np.add(np.minimum(sheet.height, self._highest), self.lift, out=sheet.height)
        return sheets


def mean_surface(sheets: list[Sheet]) -> Floats:
    """The log-height of the ground at each node, whatever its sources."""
    return sheets[0].height if len(sheets) == 1 else np.sum([sheet.cover * sheet.height for sheet in sheets], axis=0)


def surface_at(sheets: list[Sheet], node: int) -> Floats:
    """The log-height at one node of each centre, from the finest source that touches it."""
    surface = sheets[-1].height[:, node].astype(float)
    for sheet in sheets[-2::-1]:
        surface = np.where(sheet.cover[:, node] > 0, sheet.height[:, node], surface)
    return surface


@inlined
def to_log_height(height: float) -> float:
    """R ln(r / R) in metres: the height in which Newton's kernel on a sphere looks like that on a plane."""
    return height * (1 - height * (1 / (2 * RADIUS) - height * (1 / (3 * RADIUS**2))))


@inlined
def to_plain_height(log: Any) -> Any:
    return log * (1 + log * (1 / (2 * RADIUS) + log * (1 / (6 * RADIUS**2))))


def log_height(height: Floats) -> Floats:
    """The log-height (m) of a height H (m).

        t = R ln(1 + H / R)

    ``column_integral`` shows why Newton's integral is taken in it.
    """
    return RADIUS * np.log1p(height / RADIUS)


def plain_height(log: Floats) -> Floats:
    """The height (m) of a log-height t (m).

        H = R (exp(t / R) − 1)

    It is the inverse of ``log_height``.
    """
    return RADIUS * np.expm1(log / RADIUS)


@kernel
def _to_log_heights(table: Floats) -> None:
    for index in range(len(table)):
        table[index] = to_log_height(max(table[index], 0.0)) if table[index] > VOID / 2 else VOID


@kernel
def _to_signed_log_heights(table: Floats) -> None:
    for index in range(len(table)):
        table[index] = to_log_height(table[index]) if table[index] > VOID / 2 else VOID
