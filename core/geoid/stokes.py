"""Stokes's function, its modifications for a spherical cap, and Stokes's integral on a grid by FFT.

Each modification subtracts a series of Legendre polynomials up to the reference degree L. Its function here gives the
coefficients c(n), which have no unit:

    S*(ψ) = S(ψ) - Σ c(n) P(n)(cos ψ)
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, reduce
from operator import iadd

import numpy as np
from numpy.polynomial import legendre
from scipy import fft, ndimage

from ..models import ModelField
from ..numerics import chebyshev_nodes, lagrange_weights
from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, require_choice, run_tasks, stage
from .choices import KERNELS

_WIDEST_CAP = 10.0  # degrees
_PARALLELS_A_BAND = 4
_WIDEST_BAND = np.radians(4)
_NEAR_EQUATOR = np.radians(1.3)
"""Within it, two parallels give the kernel to 1e-4."""
_NEAR_CELLS = 20
"""Within so many cells, the kernel is averaged over each cell."""


def stokes_function(half_chord: Floats) -> Floats:
    """Stokes's function of the spherical distance ψ, given as s = sin(ψ/2). It has no unit.

        S(ψ) = 1/s - 6s + 1 - 5 cos ψ - 3 cos ψ ln(s + s²)

    Foroughi eq. 1.25; Kingdon eq. 1.28; Kingdon 2009 eq. 16.
    """
    cos = 1 - 2 * half_chord**2
    return 1 / half_chord - 6 * half_chord + 1 - 5 * cos - 3 * cos * np.log(half_chord + half_chord**2)


@lru_cache(maxsize=16)
def cap_quadrature(cap: float, degree: int) -> tuple[Floats, Floats, Floats]:
    """A rule to integrate over a ``cap`` (radians): nodes as sin(ψ/2), weights with sin ψ, and P(n) at the nodes.

    It is Gauss's rule in u, where ψ = cap u², which tames the logarithm of Stokes's function at 0.
    """
    nodes, weights = legendre.leggauss(int(2 * degree * cap) + 80)
    angle = cap * ((nodes + 1) / 2) ** 2
    weights = weights * cap * (nodes + 1) / 2 * np.sin(angle)
    return np.sin(angle / 2), weights, legendre.legvander(np.cos(angle), degree)


def spheroidal_modification(degree: int) -> Floats:
    """Wong and Gore's spheroidal kernel: Stokes's function without its degrees 2 to L.

    S_L(ψ) = S(ψ) - Σ (2n + 1) / (n - 1) P(n)(cos ψ),  n = 2 to L
    """
    n = np.arange(2.0, degree + 1)
    return np.concatenate([np.zeros(2), (2 * n + 1) / (n - 1)])


def vanicek_kleusberg_modification(degree: int, cap: float) -> Floats:
    """Vaníček and Kleusberg's kernel, for a ``cap`` (radians). It is the S* of Foroughi eq. 1.28, 5.16.

        S*(ψ) = S_L(ψ) - Σ (2n + 1) / 2 t(n) P(n)(cos ψ),  n = 2 to L

    The t(n) minimise the integral of S*² over the far zone. Setting its derivatives to 0 gives, for m = 2 to L,

        Σ (2n + 1) / 2 e(m, n) t(n) = Q(m),  e(m, n) = ∫ P(m) P(n) sin ψ dψ,  Q(m) = ∫ S_L P(m) sin ψ dψ

    with both integrals from ψ0 to π. Each is that over the whole sphere (2 δ(m, n) / (2n + 1), and 0) minus that over
    the cap. The system is solved for orthonormal polynomials, √(n + ½) P(n).
    """
    series = spheroidal_modification(degree)
    half_chord, weights, polynomials = cap_quadrature(cap, degree)
    spheroidal: Floats = stokes_function(half_chord) - polynomials @ series
    norms = np.sqrt(np.arange(2, degree + 1) + 0.5)
    basis = polynomials[:, 2:] * norms
    products = np.eye(len(norms)) - basis.T @ (weights[:, None] * basis)
    truncation = -basis.T @ (weights * spheroidal)
    series[2:] += norms * np.linalg.lstsq(products, truncation, rcond=1e-9)[0]
    return series


def meissl_modification(series: Floats, cap: float) -> Floats:
    """Meissl's kernel: that of the ``series``, minus its value at the edge of the ``cap`` (radians).

    S*(ψ) = S(ψ) - S(ψ0)
    """
    edge, shifted = np.sin(cap / 2), series.copy()
    shifted[0] += stokes_function(edge) - legendre.legval(1 - 2 * edge**2, series)
    return shifted


def featherstone_modification(degree: int, cap: float) -> Floats:
    """Featherstone's kernel: Meissl's modification of Vaníček and Kleusberg's S_VK, for a ``cap`` (radians).

    S*(ψ) = S_VK(ψ) - S_VK(ψ0)
    """
    return meissl_modification(vanicek_kleusberg_modification(degree, cap), cap)


@dataclass(frozen=True)
class Kernel:
    """Stokes's function, or a modification of it, for an integral over a spherical cap.

    Attributes:
        kind: "stokes" is unmodified. "spheroidal" (Wong and Gore) lacks the degrees up to ``degree``.
            "vanicek_kleusberg" changes those to minimise the far zone. "meissl" is Stokes's minus its value at the
            cap's edge, and "featherstone" does the same to Vaníček and Kleusberg's.
        degree: The degree L of the reference spheroid and of the modification; 2 or more.
        cap: The cap's radius ψ0 (degrees of arc), up to 10.
    """

    kind: str = "vanicek_kleusberg"
    degree: int = 160
    cap: float = 0.75

    def __post_init__(self) -> None:
        require_choice(Message("the_kernel", "The kernel"), self.kind, KERNELS)
        if not (0 < self.cap <= _WIDEST_CAP and self.degree >= 2):
            raise InputError(
                Message(
                    "bad_kernel",
                    "The cap is {cap:g} and the degree {degree}. Give a cap of up to {widest:g} degrees of arc, and "
                    "a degree of 2 or more.",
                    cap=self.cap,
                    degree=self.degree,
                    widest=_WIDEST_CAP,
                )
            )

    def __str__(self) -> str:
        return f"{self.kind}, degree {self.degree}, cap {self.cap:g} degrees"

    @cached_property
    def _removed(self) -> Floats:
        """The Legendre series that is taken from Stokes's function."""
        cap, unmodified = np.radians(self.cap), np.zeros(self.degree + 1)
        if self.kind == "vanicek_kleusberg":
            return vanicek_kleusberg_modification(self.degree, cap)
        if self.kind == "spheroidal":
            return spheroidal_modification(self.degree)
        if self.kind == "meissl":
            return meissl_modification(unmodified, cap)
        if self.kind == "featherstone":
            return featherstone_modification(self.degree, cap)
        return unmodified

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        squares = np.linspace(0, np.sin(np.radians(1.3 * self.cap) / 2) ** 2, 4000)
        return squares, legendre.legval(1 - 2 * squares, self._removed)

    def __call__(self, half_chord: Floats) -> Floats:
        """The kernel's values.

        Args:
            half_chord: sin(ψ/2) of spherical distances ψ, up to a little beyond the cap.

        Returns:
            S*(ψ), which has no unit.
        """
        return stokes_function(half_chord) - np.interp(half_chord**2, *self._table)

    def left_to_model(self, top: int) -> Floats:
        """The share of each degree n that the cap's integral misses.

            1 - (n - 1) / 2 ∫ S*(ψ) P(n)(cos ψ) sin ψ dψ,  from 0 to ψ0

        Above ``degree`` it is (n - 1) Q(n) / 2, with the truncation coefficients Q(n) of Foroughi eq. 5.33.

        Args:
            top: The highest degree wanted.

        Returns:
            A share for each degree from 0 to ``top``, which has no unit.
        """
        half_chord, weights, polynomials = cap_quadrature(np.radians(self.cap), max(top, len(self._removed) - 1))
        values = stokes_function(half_chord) - polynomials[:, : len(self._removed)] @ self._removed
        return 1 - (np.arange(top + 1) - 1) / 2 * ((weights * values) @ polynomials[:, : top + 1])


def usual_kernel(
    model: ModelField, kind: str = Kernel.kind, degree: int | None = None, cap: float | None = None
) -> Kernel:
    """What is not given is as in Foroughi's best geoid of the Auvergne, as far as the model has its degree."""
    return Kernel(kind, degree or max(min(Kernel.degree, model.degree), 2), cap or Kernel.cap)


@dataclass(frozen=True, eq=False)
class StokesOperator:
    """Stokes's integral on cells that are centred on evenly spaced ``latitudes``. All angles are in radians.

    For the points of one parallel, the integral is a convolution in longitude, and with the kernel of that parallel
    it is one in latitude too. The kernel changes slowly from parallel to parallel, so a band of them needs only a few
    such convolutions, between which the result is interpolated.

    The grid may be that of a rotated sphere, and may go all the way round. Anomalies are constant within each cell,
    and 0 beyond the grid and the ``cap``. The ``kernel`` takes sin(ψ/2), and goes as its inverse near 0.
    """

    latitudes: Floats
    longitude_step: float
    columns: int
    kernel: Callable[[Floats], Floats] = stokes_function
    cap: float = np.pi
    _spectra: dict[tuple[float, str], Floats] = field(default_factory=dict, init=False, repr=False)

    def potential(self, anomalies: Floats) -> Floats:
        """Stokes's integral: the disturbing potential (m²/s²) at the cell centres. Kingdon eq. 1.27.

            T = R / 4π ∬ S(ψ) Δg dΩ

        The ``anomalies`` Δg (m/s²) are on the last two axes. The result has their precision.
        """
        step, kind = abs(self.latitudes[1] - self.latitudes[0]), np.promote_types(anomalies.dtype, np.float32)
        areas = 2 * np.cos(self.latitudes) * np.sin(step / 2) * self.longitude_step
        width = fft.next_fast_len(self.columns + self._reach[1], real=True)
        along = fft.rfft(anomalies * (areas[:, None] * (RADIUS / (4 * np.pi))).astype(kind), width)
        bands, result = self._bands(), np.empty(anomalies.shape, kind)
        for done, band in enumerate(bands):
            with stage(done, done + 1, of=len(bands)):
                mixed = self._convolved(along, band, width)
            result[..., band, :] = fft.irfft(mixed, width)[..., : self.columns]
        return result

    def _convolved(self, along: Floats, band: slice, width: int) -> Floats:
        """From the spectra of the anomalies along all parallels to those of the potential in a band."""
        first, end = max(band.start - self._reach[0], 0), min(band.stop + self._reach[0], len(self.latitudes))
        extent = max(band.stop - first, end - band.start)
        reach = min(self._reach[0], extent - 1)
        size = fft.next_fast_len(extent + reach), width
        spectra = fft.fft(along[..., first:end, :], size[0], axis=-2)

        def convolve(parallel: tuple[float, Floats]) -> Floats:
            latitude, weights = parallel
            if (key := (latitude, along.dtype.str)) not in self._spectra:
                self._spectra[key] = fft.rfft2(self._kernel_image(latitude, reach, size).astype(along.real.dtype))
            whole = fft.ifft(spectra * self._spectra[key], axis=-2, overwrite_x=True)
            return whole[..., band.start - first : band.stop - first, :] * weights[:, None].astype(along.real.dtype)

        return reduce(iadd, run_tasks(convolve, self._parallels(band)))

    @cached_property
    def _reach(self) -> tuple[int, int]:
        """How many rows and columns away a cell can lie within the cap."""
        rows, columns = len(self.latitudes) - 1, self.columns - 1
        widest = np.sin(self.cap) / np.cos(np.abs(self.latitudes).max())
        if self.cap > 1 or widest > 0.9 or self.longitude_step * self.columns > np.pi:
            return rows, columns
        step = abs(self.latitudes[1] - self.latitudes[0])
        return min(rows, int(self.cap / step) + 2), min(columns, int(np.arcsin(widest) / self.longitude_step) + 3)

    def _bands(self) -> list[slice]:
        """The rows of each band. Bands are narrower towards the poles, where the kernel changes faster."""
        bands, first = [], 0
        while first < len(self.latitudes):
            rest = self.latitudes[first:]
            count = int(np.count_nonzero(np.abs(rest - rest[0]) <= _WIDEST_BAND * np.minimum.accumulate(np.cos(rest))))
            bands.append(slice(first, first + max(count, 1)))
            first = bands[-1].stop
        return bands

    def _parallels(self, band: slice) -> list[tuple[float, Floats]]:
        """The parallels whose kernels serve a band, and each one's weights for the band's rows."""
        rows = nodes = self.latitudes[band]
        if len(rows) > (count := 2 if np.abs(rows).max() < _NEAR_EQUATOR else _PARALLELS_A_BAND):
            nodes = chebyshev_nodes(rows[0], rows[-1], count)
        return list(zip(nodes, lagrange_weights(nodes, rows), strict=True))

    def _kernel_image(self, latitude: float, reach: int, size: tuple[int, ...]) -> Floats:
        """The kernel's cell means around a point, by rows and columns from the cell to the point, in FFT order."""
        step = self.latitudes[1] - self.latitudes[0]
        rows, columns = np.arange(-reach, reach + 1), self._reach[1] + 1
        north = -step * rows[:, None]
        east = (self.longitude_step * np.arange(columns) + np.pi) % (2 * np.pi) - np.pi
        # Rows beyond a pole meet no data, but the interpolation between parallels needs a kernel there.
        cosines = np.cos(latitude) * np.abs(np.cos(latitude + north))
        half_chord = np.clip(np.sqrt(np.sin(north / 2) ** 2 + cosines * np.sin(east / 2) ** 2), 1e-3 * abs(step), 1)
        height, width = abs(step), self.longitude_step * np.sqrt(cosines)
        is_own_cell = np.abs(north) + np.abs(east) < 1e-12
        half_chord[is_own_cell] = 0.22 * np.sqrt(height * self.longitude_step * np.cos(latitude)) / 2
        means = self.kernel(half_chord)

        # Close in, the singular part is averaged over each cell, as on a plane.
        near = np.nonzero(half_chord < _NEAR_CELLS * max(height, width.max()) / 2)
        y, cell_width = north[near[0], 0], np.maximum(width[near[0], 0], 1e-12)
        x = east[near[1]] / self.longitude_step * cell_width
        at_centre = np.hypot(x, y) < 1e-12
        plane = 2 / np.where(at_centre, 2 * half_chord[near], np.hypot(x, y))
        means[near] += 2 * _mean_inverse_distance(x, y, cell_width, height) - plane
        if self.cap < np.pi:
            cells_inside = (self.cap - 2 * np.arcsin(half_chord)) / np.sqrt(height * np.maximum(width, 1e-12))
            means *= np.clip(cells_inside + 0.5, 0, 1)

        image = np.zeros(size)
        image[rows, :columns] = means
        image[rows, size[1] - columns + 1 :] = means[:, :0:-1]
        return image


def _mean_inverse_distance(x: Floats, y: Floats, width: Floats, height: float) -> Floats:
    """The mean of 1 / distance from the origin, over rectangles centred on x and y. All in one unit.

    ∬ da db / √(a² + b²) = a asinh(b / |a|) + b asinh(a / |b|)
    """

    def corner(a: Floats, b: Floats) -> Floats:
        return a * np.arcsinh(b / np.abs(a)) + b * np.arcsinh(a / np.abs(b))

    total = sum(i * j * corner(x + i * width / 2, y + j * height / 2) for i in (-1, 1) for j in (-1, 1))
    return total / (width * height)


def for_cell_means(anomalies: Floats, aspect: float) -> Floats:
    """Cell means of a smooth field, changed so that the operator gives the cell means of its potential.

    Taken as constant within their cells, they lose up to 3 % at wavelengths of a few cells: millimetres in
    mountains. ``aspect`` is the cells' width over their height.
    """
    north, east = np.meshgrid(fft.fftfreq(15), fft.fftfreq(15), indexing="ij")
    north[0, 0] = 1e-9
    aliases = [(north + row, east + column) for row in range(-6, 7) for column in range(-6, 7)]
    aliased = sum(np.sinc(y) * np.sinc(x) / np.hypot(y, x / aspect) for y, x in aliases)
    response = aliased * np.hypot(north, east / aspect)
    return ndimage.convolve(anomalies, fft.fftshift(fft.ifft2(1 / response).real), mode="nearest")
