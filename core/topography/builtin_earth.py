"""The built-in Earth, which every input is compared with, and the comparison of a grid with it.

It is coarse: the world relief at 5′, and EGM2008 at 15′. So each value comes with how far the truth may lie from it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..files import read_grid, world_relief
from ..reference import BOUGUER_GRADIENT, MGAL
from ..runtime import Flags, Floats, Message
from ..spatial import Cause, Grid

FIELD_FILE = Path(__file__).parents[2] / "resources" / "world_field.tif"
RELIEF_STEP = 1 / 12  # degrees: a cell of the world relief
FIELD_STEP = 1 / 4  # degrees: a cell of the world field
PLATE = BOUGUER_GRADIENT / MGAL  # mGal/m: the attraction of a Bouguer plate

_GREENLAND = np.array(
    [
        (61.3, -47.0, -44.5), (62.5, -49.0, -43.0), (65.0, -49.3, -41.0), (66.3, -49.5, -38.0), (67.5, -49.5, -34.0),
        (69.3, -49.5, -29.0), (71.5, -51.0, -30.0), (74.0, -55.5, -29.0), (76.4, -61.0, -24.0), (76.6, -67.0, -24.0),
        (78.5, -66.0, -23.0), (80.3, -60.0, -27.0), (81.4, -50.0, -36.0),
    ]
)  # fmt: skip
"""The rough outline of its ice sheet: latitudes, each with the western and the eastern margin (degrees)."""
_ANTARCTICA = -63.0  # degrees of latitude
_PROBES_A_SIDE = 48
_CELLS_AN_ERROR = 4  # So many neighbouring cells of the built-in Earth share their error.


@cache
def _world_field(band: int) -> Grid:
    return read_grid(FIELD_FILE, band=band)


def cell_numbers(longitude: Floats, latitude: Floats, step: float) -> Floats:
    """A number for each place, which those in one cell of ``step`` degrees share."""
    return np.floor(latitude / step) * 1e5 + np.floor(longitude / step)


class BuiltinEarth:
    """The built-in Earth at some finite longitudes and latitudes (degrees). Each quantity is read on first use."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        self.longitude, self.latitude = (longitude + 180) % 360 - 180, latitude

    @cached_property
    def quasigeoid(self) -> Floats:
        """The height anomaly above GRS80 (m)."""
        return _world_field(1).sample(self.longitude, self.latitude)

    @cached_property
    def free_air(self) -> Floats:
        """The mean free-air anomaly over some 30 km (mGal)."""
        return _world_field(2).sample(self.longitude, self.latitude)

    @cached_property
    def mean_height(self) -> Floats:
        """The mean height of the ground over the same area (m)."""
        return _world_field(3).sample(self.longitude, self.latitude)

    @property
    def bouguer(self) -> Floats:
        """The simple Bouguer anomaly (mGal). At sea it is the free-air anomaly."""
        return self.free_air - PLATE * self.mean_height

    @cached_property
    def relief(self) -> Floats:
        """The world relief (m), which is 0 at sea and in depressions."""
        return world_relief().sample(self.longitude, self.latitude)

    def relief_around(self, beside: int) -> tuple[Floats, Floats]:
        """The lowest and the highest world relief (m) in each place's cell and so many cells ``beside`` it."""
        relief = world_relief().values
        rows, columns = relief.shape
        row = ((90 - self.latitude) / RELIEF_STEP).astype(int)
        column = ((self.longitude + 180) / RELIEF_STEP).astype(int)
        cells, which = np.unique(row * columns + column % columns, return_inverse=True)
        steps = np.arange(-beside, beside + 1)
        down, across = cells // columns + steps[:, None, None], cells + steps[:, None]
        around = relief[np.clip(down, 0, rows - 1), across % columns]
        return around.min(axis=(0, 1))[which], around.max(axis=(0, 1))[which]

    @cached_property
    def relief_range(self) -> tuple[Floats, Floats]:
        """The lowest and the highest world relief within some 20 km (m)."""
        return self.relief_around(2)

    @cached_property
    def roughness(self) -> Floats:
        """How far (m) the real ground may lie from the world relief, except at an isolated summit."""
        lowest, highest = self.relief_range
        # The relief lacks whole volcanic islands, which show in the gravity.
        missing = np.where(highest > 0, 20, 40) * np.maximum(self.free_air - 20 - 0.05 * highest, 0)
        return 100 + 0.5 * (highest - lowest) + 0.1 * highest + missing + 400 * self.is_polar

    @cached_property
    def is_polar(self) -> Flags:
        """Whether a place is in Antarctica, or on Greenland's ice sheet. Both are poorly surveyed."""
        latitudes, west, east = _GREENLAND.T
        west, east = (np.interp(self.latitude, latitudes, side, np.nan, np.nan) for side in (west, east))
        return (self.latitude < _ANTARCTICA) | (self.longitude > west) & (self.longitude < east)


class Expected(NamedTuple):
    """What the built-in Earth expects of a quantity at some places, and how far a correct input may differ."""

    value: Floats
    local: Floats
    """The tolerance at each place on its own."""
    common: Floats
    """The tolerance of an offset that all places share."""


Expectation = Callable[[BuiltinEarth], Expected]


@dataclass(frozen=True, eq=False)
class Probes:
    """A sample of a grid's values, with their places (degrees)."""

    longitude: Floats
    latitude: Floats
    values: Floats

    @classmethod
    def of(cls, grid: Grid) -> Probes:
        """Evenly spread over the grid, without its voids."""
        overview = grid.overview
        counts = (min(side, _PROBES_A_SIDE) for side in overview.shape)
        down, across = (
            ((np.arange(count) + 0.5) * side / count).astype(int)
            for side, count in zip(overview.shape, counts, strict=True)
        )
        row, column = (index.ravel() for index in np.meshgrid(down, across))
        found = np.array([*overview.lonlat(column, row), overview.values[row, column]])
        return cls(*found[:, np.isfinite(found).all(axis=0)])

    def in_cells(self, step: float) -> Probes:
        """Their means in cells of ``step`` degrees."""
        cells = cell_numbers(self.longitude, self.latitude, step)
        _, which, counts = np.unique(cells, return_inverse=True, return_counts=True)
        return Probes(*(np.bincount(which, one) / counts for one in (self.longitude, self.latitude, self.values)))


@dataclass(frozen=True, eq=False)
class Likeness:
    """How much a grid is like the built-in Earth and, if it is not, which simple mistake would explain that."""

    probes: Probes
    """The grid's means in cells of ``step`` degrees."""
    expectation: Expectation
    step: float
    floor: float = -np.inf
    """Lower values count as this one, since the world relief has no depths."""

    @cached_property
    def values(self) -> Floats:
        return np.maximum(self.probes.values, self.floor)

    @cached_property
    def expected(self) -> Expected:
        return self.expectation(BuiltinEarth(self.probes.longitude, self.probes.latitude))

    @cached_property
    def misfit(self) -> Floats:
        return self.values - self.expected.value

    @cached_property
    def typical_misfit(self) -> float:
        return float(np.median(np.abs(self.misfit)))

    @cached_property
    def _cell_count(self) -> float:
        spanned = (1 + np.ptp(self.probes.longitude) / self.step) * (1 + np.ptp(self.probes.latitude) / self.step)
        return float(min(len(self.values), spanned))

    @cached_property
    def score(self) -> float:
        """The misfit as a multiple of the tolerance. The bias of many places is allowed less than that of one."""
        _, local, common = self.expected
        independent = max(self._cell_count / _CELLS_AN_ERROR, 1)
        scatter = np.median(np.abs(self.misfit) / (local + common))
        bias = abs(np.median(self.misfit)) / (np.median(common) + np.median(local) / independent**0.5)
        return float(max(bias, scatter))

    @cached_property
    def correlation(self) -> float:
        """With the built-in Earth; NaN where that is too level, or the grid too small, to tell."""
        if not self._earth_varies(8, 0.25):
            return np.nan
        return float(np.corrcoef(self.values, self.expected.value)[0, 1]) if np.ptp(self.values) > 1e-6 else 0.0

    def _earth_varies(self, least_cells: int, share_of_tolerance: float) -> bool:
        value, _, common = self.expected
        return bool(self._cell_count >= least_cells and value.std() > share_of_tolerance * common.mean())

    @property
    def is_off(self) -> bool:
        """Whether the grid is beyond the tolerance, or lacks a shape that it should clearly show."""
        return self.score > 1 or (self._earth_varies(40, 0.5) and self.correlation < 0.2)

    @property
    def is_worth_explaining(self) -> bool:
        return self.score > 0.4 or self.is_off

    def shifted(self, by: float) -> Likeness:
        return replace(self, probes=replace(self.probes, values=self.probes.values + by))

    def explanation(self, causes: Sequence[Cause], others: Sequence[tuple[Message, Likeness]] = ()) -> Message | None:
        """The advice for the mistake that explains the misfit best, if any does.

        ``causes`` are mistakes that can be undone. ``others`` compare the grid with other quantities, each with the
        advice to give if it is that one.
        """
        found = [(other.typical_misfit, advice) for advice, other in others if self._is_explained_by(other, False, 0.6)]
        for cause in causes:
            longitude, latitude, on_earth = cause.place(self.probes.longitude, self.probes.latitude)
            undone = replace(self, probes=Probes(longitude, latitude, self.probes.values * cause.factor))
            if on_earth.all() and self._is_explained_by(undone, cause.moves, 0.35):
                found.append((undone.typical_misfit, cause.advice))
        return min(found)[1] if found else None

    def _is_explained_by(self, other: Likeness, is_far_fetched: bool, closeness: float) -> bool:
        """Whether the ``other`` reading of the grid fits clearly better.

        If the grid could pass as it is, or would have to move, only a high correlation counts. Without any
        correlation, the misfit must be under ``closeness`` times the expected values.
        """
        if other.is_off or other.typical_misfit > (0.5 if self.is_off else 0.3) * self.typical_misfit:
            return False
        if is_far_fetched or not self.is_off:
            return other.correlation > 0.8
        is_close = other.typical_misfit < closeness * np.median(np.abs(other.expected.value))
        return bool(other.correlation > 0.5 or (is_close and not other.correlation < 0))

    def finding(self, kind: str, name: str, source: Message, unit: str, cause: Message) -> Message:
        """Says how the grid ``name`` differs from the ``source``, and then gives the ``cause``."""
        found, expected = (float(np.median(values)) for values in (self.values, self.expected.value))
        if abs(found - expected) < self.typical_misfit / 2 or (self.score <= 1 and self.is_off):
            return Message(
                kind, "'{name}' does not rise and fall with {source}. {cause}", name=name, source=source, cause=cause
            )
        return Message(
            kind,
            "'{name}' has about {found:.0f} {unit} where {source} has {expected:.0f} {unit}. {cause}",
            name=name,
            found=found,
            expected=expected,
            unit=unit,
            source=source,
            cause=cause,
        )
