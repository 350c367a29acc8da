"""The functionals of a global geopotential model, by their exact definitions.

W = U + T is the gravity potential, U the normal and T the disturbing one; γ is normal gravity; h is the height above
the ellipsoid, and H that above the geoid. T stands for T - (W0 - U0) wherever it gives a height. Each method named
after a functional returns it in SI units.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..reference import BOUGUER_GRADIENT, MGAL, RADIUS
from ..runtime import Floats
from .analysis import relief_potential, relief_series
from .choices import FUNCTIONALS
from .global_model import ModelField
from .synthesis import Sites

AT_HEIGHT = {
    *("zeta", "zeta_lin", "dist", "anomaly", "anom_tr", "gravity", "attraction", "potential"),
    *("xi", "eta", "deflection"),
}
"""The functionals that hold at a point's own height. The others are on the ellipsoid or the geoid."""
WITH_RELIEF = {"geoid", "anom_bg"}
"""The functionals that depend on the height of the topography."""

_IN_SI = {"m": 1.0, "m2/s2": 1.0, "mGal": MGAL, "arcsec": np.radians(1 / 3600), "E": 1e-9}

Vector = tuple[Floats, Floats, Floats]


class Functionals:
    """The functionals of a ``model`` at some ``sites``. The sums that several of them share are cached.

    ``height`` (m) is above the geoid, unless ``is_ellipsoidal``. ``topography`` is the height of the ground, counted
    likewise, for the geoid and the Bouguer anomaly. By default it is the world relief at the model's resolution.
    """

    def __init__(
        self,
        model: ModelField,
        sites: Sites,
        height: Floats,
        is_ellipsoidal: bool = False,
        topography: Floats | None = None,
    ) -> None:
        self._model, self._sites, self._normal = model, sites, model.ellipsoid
        self._given, self._is_ellipsoidal, self._topography = height, is_ellipsoidal, topography

    def __call__(self, name: str) -> Floats:
        """The functional of this name, in the unit that ``FUNCTIONALS`` gives it."""
        return np.broadcast_to(getattr(self, f"_{name}")() / _IN_SI[FUNCTIONALS[name]], self._sites.shape)

    def _normal_gravity(self, height: Floats | float) -> Floats:
        return self._normal.normal_gravity(self._sites.latitude, np.asarray(height))

    @cached_property
    def _gamma(self) -> Floats:
        return self._normal_gravity(0.0)

    def _excess(self, height: Floats | float) -> Floats:
        """T - (W0 - U0)."""
        return self._model.potential(self._sites, height) - self._model.offset

    @cached_property
    def _on_ellipsoid(self) -> Floats:
        return self._excess(0.0)

    @cached_property
    def _slope_on_ellipsoid(self) -> Floats:
        return self._model.radial(self._sites, 0.0, 1)

    @cached_property
    def _continued_geoid(self) -> Floats:
        """The geoid Nc (m) of the harmonic downward continuation, where W = W0.

            Nc = T(Nc) / γ(Nc / 2)

        A secant through the first two iterates of Barthelmes eq. 54 to 56 gives their limit.
        """
        first = self._zeta_ell()
        second = self._excess(first) / self._normal_gravity(first / 2)
        change = second - first
        is_usual = np.abs(change) < 0.1 * np.abs(first)
        return np.where(is_usual, first**2 / np.where(is_usual, first - change, 1), second)

    @cached_property
    def _ground(self) -> Floats:
        """The height (m) of the topography above the geoid."""
        if self._topography is not None:
            geoid = self._continued_geoid if self._is_ellipsoidal else 0.0
            return np.maximum(self._topography - geoid, 0)
        return np.maximum(self._sites.values(relief_series(self._model.degree)), 0)

    @cached_property
    def _height(self) -> Floats:
        """The sites' height h (m) above the ellipsoid."""
        return self._given if self._is_ellipsoidal else self._given + self._geoid()

    @cached_property
    def _above_geoid(self) -> Floats:
        return self._given - self._geoid() if self._is_ellipsoidal else self._given

    @cached_property
    def _at_height(self) -> Floats:
        return self._excess(self._height)

    @cached_property
    def _gradient(self) -> Vector:
        return self._model.gradient(self._sites, self._height)

    @cached_property
    def _gradient_on_ellipsoid(self) -> Vector:
        return self._model.gradient(self._sites, 0.0)

    def _vector(
        self, gradient: Vector, height: Floats | float, *, rotating: bool = True, truncated: bool = False
    ) -> Vector:
        """Gravity as a vector (m/s²): east, north and up. Barthelmes eq. 6, 9, 85.

            ∇W = ∇U + ∇T

        A ``truncated`` one lacks even the normal field's terms above the model's degree, as its own series does.
        """
        degree = {"degree": self._model.degree} if truncated else {}
        _, north, up = self._normal.normal_field(self._sites.latitude, height, rotating=rotating, **degree)
        return gradient[0], gradient[1] + north, gradient[2] + up

    def _zeta_ell(self) -> Floats:
        """The height anomaly on the ellipsoid (m). Barthelmes eq. 79, 118.

        ζe = T(0) / γ(0)
        """
        return self._on_ellipsoid / self._gamma

    def _zeta(self) -> Floats:
        """The height anomaly (m). Barthelmes eq. 20, 82.

            W(h) = U(h - ζ),  so that  ζ = T(h) / (mean γ from h - ζ to h)

        Simpson's rule gives that mean, at any height.
        """
        zeta = np.zeros(self._sites.shape)
        for _ in range(3):
            top, middle, bottom = (self._normal_gravity(self._height - share * zeta) for share in (0, 0.5, 1))
            zeta = 6 * self._at_height / (top + 4 * middle + bottom)
        return zeta

    def _zeta_lin(self) -> Floats:
        """The height anomaly in linear approximation (m). Barthelmes eq. 81, 119.

            ζ = ζe + H ∂T/∂r / γ(0)

        The paper has h for H. With H it is the ICGEM service's "height_anomaly".
        """
        return (self._on_ellipsoid + self._above_geoid * self._slope_on_ellipsoid) / self._gamma

    def _geoid(self) -> Floats:
        """The geoid (m), with the topography as a spherical shell of the ground's height. Barthelmes eq. 60, 67.

            N = Nc - 2πGρH² (1 + 2H / 3R) / γ(0)

        Barthelmes eq. 70, 71 approximate it; so do Barthelmes eq. 116, 117, whose last term lacks the division by γ.
        Barthelmes eq. 84 is that term, with its sign misprinted.
        """
        return (
            self._continued_geoid
            - BOUGUER_GRADIENT * self._ground**2 * (1 + 2 * self._ground / (3 * RADIUS)) / self._gamma
        )

    def _dist(self) -> Floats:
        """The gravity disturbance (m/s²). Barthelmes eq. 27, 87.

        δg = |∇W(h)| - γ(h)
        """
        return _size(self._vector(self._gradient, self._height)) - self._normal_gravity(self._height)

    def _dist_sa(self) -> Floats:
        """The gravity disturbance in spherical approximation (m/s²).

        δg = -∂T/∂r,  on the ellipsoid

        Barthelmes eq. 92, 125, the second of which has its sign misprinted.
        """
        return -self._slope_on_ellipsoid

    def _anomaly(self) -> Floats:
        """The modern (Molodensky) gravity anomaly (m/s²). Barthelmes eq. 31, 101.

        Δg = |∇W(h)| - γ(h - ζ)
        """
        return _size(self._vector(self._gradient, self._height)) - self._normal_gravity(self._height - self._zeta())

    @cached_property
    def _classical(self) -> Floats:
        """The classical gravity anomaly (m/s²). Barthelmes eq. 30, 93.

        Δg = |∇W(Nc)| - γ(0)
        """
        gradient = self._model.gradient(self._sites, self._continued_geoid)
        return _size(self._vector(gradient, self._continued_geoid)) - self._gamma

    def _anom_cl(self) -> Floats:
        return self._classical

    def _anom_sa(self) -> Floats:
        """The gravity anomaly in spherical approximation (m/s²).

        Δg = -∂T/∂r - 2 T / r,  on the ellipsoid

        Barthelmes eq. 100, 104, 126, the last of which has its sign misprinted.
        """
        return -self._slope_on_ellipsoid - 2 * self._on_ellipsoid / self._model.radius(self._sites, 0.0)

    def _anom_bg(self) -> Floats:
        """The simple Bouguer anomaly (m/s²), for the ground's height H. Barthelmes eq. 106, 107.

        ΔgB = Δg(classical) - 2πGρH
        """
        return self._classical - BOUGUER_GRADIENT * self._ground

    def _anom_tr(self) -> Floats:
        """The topography-reduced gravity anomaly (m/s²), with Vt the potential of the topography. Barthelmes eq. 34.

            Δg = |∇(W - Vt)(h)| - γ(h - ζ)

        The topography stands on the sphere, whose normal is taken as the ellipsoid's.
        """
        x, y, z = (
            self._sites.values(series, self._above_geoid) for series in relief_potential(self._model.degree).gradient()
        )
        east, north, up = np.subtract(self._gradient, self._sites.local(x, y, z))
        return _size(self._vector((east, north, up), self._height)) - self._normal_gravity(self._height - self._zeta())

    def _gravity(self) -> Floats:
        """Gravity (m/s²), with Φ the centrifugal potential. Barthelmes eq. 7, 121.

        g = |∇W(h)| = |∇(Wa + Φ)|
        """
        return _size(self._vector(self._gradient, self._height, truncated=True))

    def _grav_ell(self) -> Floats:
        """The same on the ellipsoid."""
        return _size(self._vector(self._gradient_on_ellipsoid, 0.0, truncated=True))

    def _attraction(self) -> Floats:
        """Gravitation (m/s²): gravity without the centrifugal part.

        |∇Wa(h)|
        """
        return _size(self._vector(self._gradient, self._height, rotating=False, truncated=True))

    def _attr_ell(self) -> Floats:
        """The same on the ellipsoid."""
        return _size(self._vector(self._gradient_on_ellipsoid, 0.0, rotating=False, truncated=True))

    def _gravitational_potential(self, excess: Floats, height: Floats | float) -> Floats:
        normal = self._normal.normal_field(self._sites.latitude, height, rotating=False, degree=self._model.degree)[0]
        return normal + excess + self._model.offset

    def _potential(self) -> Floats:
        """The gravitational potential (m²/s²), with Ua the normal one. Barthelmes eq. 14, 108.

        Wa(h) = Ua(h) + T(h)
        """
        return self._gravitational_potential(self._at_height, self._height)

    def _pot_ell(self) -> Floats:
        """The same on the ellipsoid."""
        return self._gravitational_potential(self._on_ellipsoid, 0.0)

    def _xi(self) -> Floats:
        """The deflection of the vertical to the north (radians), as Molodensky defines it.

        ξ = atan(∇W north / ∇W up) - atan(∇U north / ∇U up),  both at the point
        """
        _, north, up = self._vector(self._gradient, self._height)
        return np.arctan(north / up) - np.arctan((north - self._gradient[1]) / (up - self._gradient[2]))

    def _eta(self) -> Floats:
        """The deflection of the vertical to the east (radians). Normal gravity has no part in that direction.

        η = -asin(∇W east / |∇W|)
        """
        east, north, up = self._vector(self._gradient, self._height)
        return -np.arctan2(east, np.hypot(north, up))

    def _deflection(self) -> Floats:
        """The total deflection of the vertical (radians).

        θ = √(ξ² + η²)
        """
        return np.hypot(self._xi(), self._eta())

    def _t_rr(self) -> Floats:
        """∂²T/∂r² (1/s²) on the ellipsoid."""
        return self._model.radial(self._sites, 0.0, 2)

    def _commission(self, factors: Floats | float) -> Floats:
        """The sigma (m²/s²) of T on the ellipsoid, with each degree times a factor f, for independent coefficients.

            σ² = (GM / r)² Σ f(n)² (R / r)^(2n) Σ P(n, m)² (σC² cos² mλ + σS² sin² mλ)

        It follows from the series of T by the propagation of variances.
        """
        variance = self._sites.values(self._model.errors.times(factors), 0.0, self._normal)
        return np.sqrt(np.maximum(variance, 0))

    def _zeta_sigma(self) -> Floats:
        """The commission error (m) of ζe = T / γ."""
        return self._commission(1.0) / self._gamma

    def _anom_sigma(self) -> Floats:
        """The commission error (m/s²) of Δg = Σ (n - 1) T(n) / r."""
        return self._commission(self._model.errors.degrees - 1) / self._model.radius(self._sites, 0.0)


def _size(vector: Vector) -> Floats:
    return np.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2)
