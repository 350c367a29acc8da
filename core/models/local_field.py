"""A smooth harmonic field over one patch of the sphere, which can be filtered by wavenumber and taken at any height.

With t = R ln(r / R) and u = sqrt(r / R) V, Laplace's equation for the wavenumber k reads

    d²u/dt² = κ² u,   κ² = k² + 1 / 4R²

so the potential and its gradient on one level give both on any other. Unlike Poisson's integral of either alone,
that needs nothing from beyond the patch.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev
from scipy import fft, ndimage, special

from ..numerics import Box, Frame
from ..reference import RADIUS
from ..runtime import Floats, groups

_PADDING = 32
"""Nodes beyond the lattice in which its values fade away."""
_SLAB, _LOWEST_SLAB, _LEVELS_A_SLAB = 5000.0, -500.0, 8
_SPLINE_ORDER = 5
_SPLINE_RUN_IN = 12


def rolloff(ratio: Floats, width: float) -> Floats:
    """A smooth step from 1 to 0 about a ``ratio`` of 1, which is over ``width`` to either side."""
    return special.erfc(3 * (ratio - 1) / width) / 2


@dataclass(frozen=True, eq=False)
class Lattice:
    """Nodes ``step`` (m) apart in a ``frame``, over a ``box`` and a ``margin`` (m) around it."""

    frame: Frame
    box: Box
    margin: float
    step: float

    @cached_property
    def axes(self) -> tuple[Floats, Floats]:
        """The x of each column and the y of each row."""
        x, y = (
            np.arange(low - self.margin, high + self.margin + self.step, self.step)
            for low, high in (self.box[::2], self.box[1::2])
        )
        return x, y

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.axes[1]), len(self.axes[0])

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        """Longitudes and latitudes, row after row."""
        longitude, latitude = self.frame.lonlat(*np.meshgrid(*self.axes))
        return longitude.ravel(), latitude.ravel()

    @cached_property
    def padded_shape(self) -> tuple[int, int]:
        rows, columns = (fft.next_fast_len(count + 2 * _PADDING, real=True) for count in self.shape)
        return rows, columns

    @cached_property
    def wavenumbers(self) -> Floats:
        """In radians a metre, for each term of ``spectrum``."""
        rows, columns = self.padded_shape
        return 2 * np.pi * np.hypot(fft.fftfreq(rows, self.step)[:, None], fft.rfftfreq(columns, self.step))

    def spectrum(self, values: Floats) -> Floats:
        """Of values at the nodes. Beyond them they go on with the same slope, and fade into their mean."""
        table = values.reshape(self.shape)
        extra = [(0, padded - count) for padded, count in zip(self.padded_shape, self.shape, strict=True)]
        for axis, (_, gap) in enumerate(extra):
            widths = [(gap, gap) if other == axis else (0, 0) for other in (0, 1)]
            mirrored = np.moveaxis(np.pad(table, widths, "reflect", reflect_type="odd"), axis, -1)
            fade = rolloff(np.linspace(0, 2, gap), 0.9)
            bridge = mirrored[..., -gap:] * fade + mirrored[..., :gap] * (1 - fade)
            table = np.concatenate([table, np.moveaxis(bridge, -1, axis)], axis)
        return fft.rfft2(table)

    def values(self, spectrum: Floats) -> Floats:
        """The inverse of ``spectrum``, as rows and columns."""
        return fft.irfft2(spectrum, self.padded_shape)[: self.shape[0], : self.shape[1]]

    def spline(self, table: Floats) -> Floats:
        """What ``interpolate`` takes."""
        return ndimage.spline_filter(table, _SPLINE_ORDER, mode="mirror")

    def place(self, longitude: Floats, latitude: Floats) -> Floats:
        """Rows and columns."""
        x, y = self.frame.project(longitude, latitude)
        return np.array([y - self.axes[1][0], x - self.axes[0][0]]) / self.step

    def interpolate(self, spline: Floats, place: Floats) -> Floats:
        return ndimage.map_coordinates(spline, place, order=_SPLINE_ORDER, mode="mirror", prefilter=False)


def _log_height(height: Floats | float) -> Floats:
    return RADIUS * np.log1p(np.divide(height, RADIUS))


@dataclass(frozen=True, eq=False)
class LocalField:
    """The spectra of the two solutions of Laplace's equation on the geoid: u = falling e^(-κt) + rising e^(κt).

    The field has no sources above it, so ``rising`` only stands in for the long wavelengths that the patch cuts off.
    """

    lattice: Lattice
    falling: Floats
    rising: Floats
    _slabs: dict[int, list[Floats]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def from_level(
        cls, lattice: Lattice, potential: Floats, gradient: Floats, height: float, gain: Floats
    ) -> LocalField:
        """From V (m²/s²) and dV/dr (m/s²) at the nodes on one level (m), times a ``gain`` for each wavenumber."""
        ratio, kappa = 1 + height / RADIUS, _kappa(lattice)
        value = lattice.spectrum(ratio**0.5 * potential)
        slope = lattice.spectrum(ratio**1.5 * gradient + ratio**0.5 * potential / (2 * RADIUS)) / kappa
        growth = np.exp(np.where(gain > 1e-9, kappa * _log_height(height), 0))
        is_long = rolloff(lattice.wavenumbers * lattice.step / 0.35, 0.8)
        return cls(lattice, gain * (value - slope) / 2 * growth, gain * is_long * (value + slope) / 2 / growth)

    def __sub__(self, other: LocalField) -> LocalField:
        return replace(self, falling=self.falling - other.falling, rising=self.rising - other.rising)

    def filtered(self, gain: Floats) -> LocalField:
        return replace(self, falling=self.falling * gain, rising=self.rising * gain)

    def on_level(self, height: float) -> Floats:
        """V (m²/s²) at the nodes, as rows and columns."""
        decay = np.exp(-_kappa(self.lattice) * _log_height(height))
        return self.lattice.values(self.falling * decay + self.rising / decay) / np.sqrt(1 + height / RADIUS)

    def at(self, place: Floats, height: Floats) -> tuple[Floats, Floats]:
        """V (m²/s²) and dV/dr (m/s²) at places of the lattice, and heights (m) above the geoid."""
        potential, gradient = np.empty(len(height)), np.empty(len(height))
        slabs, within = np.divmod((height - _LOWEST_SLAB) / _SLAB, 1)
        for members in groups(slabs.astype(int)):
            splines = self._slab(int(slabs[members[0]]))
            series = np.array([self.lattice.interpolate(spline, place[:, members]) for spline in splines])
            scaled = 2 * within[members] - 1
            potential[members] = chebyshev.chebval(scaled, series, tensor=False)
            gradient[members] = chebyshev.chebval(scaled, chebyshev.chebder(series), tensor=False) * 2 / _SLAB
        return potential, gradient

    def _slab(self, number: int) -> list[Floats]:
        """For each term of Chebyshev's series in the height."""
        if number not in self._slabs:
            nodes = chebyshev.chebpts1(_LEVELS_A_SLAB)
            levels = [self.on_level(_LOWEST_SLAB + _SLAB * (number + (node + 1) / 2)).ravel() for node in nodes]
            series = chebyshev.chebfit(nodes, np.array(levels), _LEVELS_A_SLAB - 1)
            self._slabs[number] = [self.lattice.spline(term.reshape(self.lattice.shape)) for term in series]
        return self._slabs[number]


def _kappa(lattice: Lattice) -> Floats:
    return np.hypot(lattice.wavenumbers, 1 / (2 * RADIUS))
