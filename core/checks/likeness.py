"""Whether a grid is like the built-in Earth, and if not, which simple mistake would explain it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..runtime import Floats, Message
from ..spatial import Cause, Grid
from .earth import Earth

_PROBES_A_SIDE = 48
_CELLS_AN_ERROR = 4
"""So many neighbouring cells of the built-in Earth err together."""


class Expected(NamedTuple):
    """A quantity at some places. It may be off by ``local`` at each, and by ``common`` at all of them together."""

    value: Floats
    local: Floats
    common: Floats


Reference = Callable[[Earth], Expected]


@dataclass(frozen=True, eq=False)
class Probes:
    """Some values of a grid, and their places (degrees)."""

    longitude: Floats
    latitude: Floats
    values: Floats

    @classmethod
    def of(cls, grid: Grid) -> Probes:
        held = grid.thinned
        counts = (min(side, _PROBES_A_SIDE) for side in held.shape)
        down, across = (
            ((np.arange(count) + 0.5) * side / count).astype(int)
            for side, count in zip(held.shape, counts, strict=True)
        )
        row, column = (index.ravel() for index in np.meshgrid(down, across))
        found = np.array([*held.lonlat(column, row), held.values[row, column]])
        return cls(*found[:, np.isfinite(found).all(axis=0)])

    def in_cells(self, step: float) -> Probes:
        """Their means in cells of so many degrees."""
        cells = np.floor(self.latitude / step) * 1e5 + np.floor(self.longitude / step)
        _, which, counts = np.unique(cells, return_inverse=True, return_counts=True)
        return Probes(*(np.bincount(which, one) / counts for one in (self.longitude, self.latitude, self.values)))


class Fit:
    """Of the probes, as means in cells of ``step`` degrees, to a ``reference``. Values stop at the ``floor``."""

    def __init__(self, probes: Probes, reference: Reference, step: float, floor: float = -np.inf) -> None:
        self._probes, self._reference, self._step, self._floor = probes, reference, step, floor
        self.values, self.expected = (
            np.maximum(probes.values, floor),
            reference(Earth(probes.longitude, probes.latitude)),
        )
        self.misfit = self.values - self.expected.value
        spanned = (1 + np.ptp(probes.longitude) / step) * (1 + np.ptp(probes.latitude) / step)
        self.cells = min(len(self.misfit), spanned)

    @cached_property
    def size(self) -> float:
        return float(np.median(np.abs(self.misfit)))

    @cached_property
    def score(self) -> float:
        """The misfit over what the built-in Earth's coarseness allows. A median of many places is allowed less."""
        _, local, common = self.expected
        independent = max(self.cells / _CELLS_AN_ERROR, 1)
        bias, scatter, room, shared = np.median([self.misfit, np.abs(self.misfit) / (local + common), local, common], 1)
        return float(max(abs(bias) / (shared + room / independent**0.5), scatter))

    def _varies(self, cells: int, share: float) -> bool:
        return bool(self.cells >= cells and self.expected.value.std() > share * self.expected.common.mean())

    @cached_property
    def shape(self) -> float:
        """The correlation with the Earth; NaN where the Earth is too level, or the grid too small, to tell."""
        if not self._varies(8, 0.25):
            return np.nan
        return float(np.corrcoef(self.values, self.expected.value)[0, 1]) if np.ptp(self.values) > 1e-6 else 0.0

    @property
    def is_off(self) -> bool:
        return self.score > 1 or (self._varies(40, 0.5) and self.shape < 0.2)

    def without(self, cause: Cause) -> Fit | None:
        longitude, latitude, on_earth = cause.place(self._probes.longitude, self._probes.latitude)
        undone = Probes(longitude, latitude, self._probes.values * cause.factor)
        return Fit(undone, self._reference, self._step, self._floor) if on_earth.all() else None

    def shifted(self, by: float) -> Fit:
        return Fit(replace(self._probes, values=self._probes.values + by), self._reference, self._step, self._floor)

    def _is_explained_by(self, other: Fit, is_far_fetched: bool, closeness: float) -> bool:
        """Where the grid could pass as it is, or would have to move, only a clear likeness counts.

        One without a clear shape must come as close as this share of the expected values.
        """
        if other.is_off or other.size > (0.5 if self.is_off else 0.3) * self.size:
            return False
        if is_far_fetched or not self.is_off:
            return other.shape > 0.8
        is_close = other.size < closeness * np.median(np.abs(other.expected.value))
        return bool(other.shape > 0.5 or (is_close and not other.shape < 0))

    def explanation(self, causes: Sequence[Cause], others: Sequence[tuple[Message, Fit]] = ()) -> Message | None:
        """The advice of the cause, or on the ``other`` quantity, that leaves the least misfit, if any explains it."""
        found = [(fit.size, advice) for advice, fit in others if self._is_explained_by(fit, False, 0.6)]
        for cause in causes:
            if (fit := self.without(cause)) and self._is_explained_by(fit, cause.moves, 0.35):
                found.append((fit.size, cause.advice))
        return min(found)[1] if found else None

    @property
    def is_worth_explaining(self) -> bool:
        return self.score > 0.4 or self.is_off

    def finding(self, kind: str, name: str, source: Message, unit: str, cause: Message) -> Message:
        found, expected = (float(np.median(values)) for values in (self.values, self.expected.value))
        if abs(found - expected) < self.size / 2 or (self.score <= 1 and self.is_off):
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
