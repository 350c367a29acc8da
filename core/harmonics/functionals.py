"""The functionals of a gravity model, by their exact definitions. Equation numbers are those of Barthelmes (2009)."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..earth.constants import MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime.progress import Progress, silent
from . import FUNCTIONALS
from .field import ModelField
from .series import Series
from .synthesis import Sites
from .topography import relief_series

AT_HEIGHT = {
    "zeta", "zeta_lin", "dist", "anomaly", "anom_tr", "gravity", "attraction", "potential", "xi", "eta", "deflection"
}  # fmt: skip
"""The others are on the ellipsoid or the geoid."""
WITH_RELIEF = {"geoid", "anom_bg"}

_IN_SI = {"m": 1.0, "m2/s2": 1.0, "mGal": MGAL, "arcsec": np.radians(1 / 3600), "E": 1e-9}
_PLATE = SHEET_ATTRACTION * STANDARD_DENSITY

Vector = tuple[Floats, Floats, Floats]


class Functionals:
    """At some sites, whose ``height`` (m) is above the geoid unless ``is_ellipsoidal``. What they share is kept.

    ``ground`` is the height of the topography for the geoid and the Bouguer anomaly; by default that of the world
    relief, at the model's resolution. ``masses`` gives the potential of the topography.
    """

    def __init__(
        self,
        field: ModelField,
        sites: Sites,
        height: Floats,
        is_ellipsoidal: bool,
        ground: Floats | None,
        masses: Callable[[], Series],
    ) -> None:
        self._field, self._sites, self._normal = field, sites, field.ellipsoid
        self._given, self._is_ellipsoidal, self._own_ground, self._masses = height, is_ellipsoidal, ground, masses
        self._progress: Progress = silent
        self._gamma = self._normal_gravity(0.0)

    def __call__(self, name: str, progress: Progress) -> Floats:
        """In the unit of ``FUNCTIONALS``."""
        self._progress = progress
        return np.broadcast_to(getattr(self, f"_{name}")() / _IN_SI[FUNCTIONALS[name]], self._sites.shape)

    def _normal_gravity(self, height: Floats | float) -> Floats:
        return self._normal.normal_gravity(self._sites.latitude, np.asarray(height))

    def _excess(self, height: Floats | float) -> Floats:
        """T - (W0 - U0)."""
        return self._field.potential(self._sites, height, self._progress) - self._field.offset

    @cached_property
    def _on_ellipsoid(self) -> Floats:
        return self._excess(0.0)

    @cached_property
    def _slope_on_ellipsoid(self) -> Floats:
        return self._field.radial(self._sites, 0.0, 1, self._progress)

    @cached_property
    def _continued_geoid(self) -> Floats:
        """W(N) = W0 in the harmonic continuation (eq. 54), by a secant through the first two iterates."""
        first = self._zeta_ell()
        second = self._excess(first) / self._normal_gravity(first / 2)
        change = second - first
        is_usual = np.abs(change) < 0.1 * np.abs(first)
        return np.where(is_usual, first**2 / np.where(is_usual, first - change, 1), second)

    @cached_property
    def _ground(self) -> Floats:
        if self._own_ground is not None:
            return np.maximum(self._own_ground - self._continued_geoid * self._is_ellipsoidal, 0)
        return np.maximum(self._sites.values(relief_series(self._field.degree), progress=self._progress), 0)

    @cached_property
    def _height(self) -> Floats:
        """Above the ellipsoid."""
        return self._given if self._is_ellipsoidal else self._given + self._geoid()

    @cached_property
    def _above_geoid(self) -> Floats:
        return self._given - self._geoid() if self._is_ellipsoidal else self._given

    @cached_property
    def _at_height(self) -> Floats:
        return self._excess(self._height)

    @cached_property
    def _gradient(self) -> Vector:
        return self._field.gradient(self._sites, self._height, self._progress)

    @cached_property
    def _gradient_on_ellipsoid(self) -> Vector:
        return self._field.gradient(self._sites, 0.0, self._progress)

    def _vector(self, gradient: Vector, height: Floats | float, *, rotating: bool = True, cut: bool = False) -> Vector:
        """The gradient of W. A ``cut`` one lacks even the normal field's terms above the model's degree (eq. 108)."""
        degree = {"degree": self._field.degree} if cut else {}
        _, north, up = self._normal.normal_field(self._sites.latitude, height, rotating=rotating, **degree)
        return gradient[0], gradient[1] + north, gradient[2] + up

    def _zeta_ell(self) -> Floats:
        """Eq. 79."""
        return self._on_ellipsoid / self._gamma

    def _zeta(self) -> Floats:
        """W(h) = U(h - ζ), eq. 82. Simpson's rule gives the fall of U over ζ, at any height."""
        zeta = np.zeros(self._sites.shape)
        for _ in range(3):
            top, middle, bottom = (self._normal_gravity(self._height - share * zeta) for share in (0, 0.5, 1))
            zeta = 6 * self._at_height / (top + 4 * middle + bottom)
        return zeta

    def _zeta_lin(self) -> Floats:
        """Eq. 81 over the height above the geoid, which is the ICGEM service's "height_anomaly"."""
        return (self._on_ellipsoid + self._above_geoid * self._slope_on_ellipsoid) / self._gamma

    def _geoid(self) -> Floats:
        """Eq. 60 and 67."""
        return self._continued_geoid - _PLATE * self._ground**2 * (1 + 2 * self._ground / (3 * RADIUS)) / self._gamma

    def _dist(self) -> Floats:
        """Eq. 87."""
        return _size(self._vector(self._gradient, self._height)) - self._normal_gravity(self._height)

    def _dist_sa(self) -> Floats:
        """Eq. 92."""
        return -self._slope_on_ellipsoid

    def _anomaly(self) -> Floats:
        """Eq. 101."""
        return _size(self._vector(self._gradient, self._height)) - self._normal_gravity(self._height - self._zeta())

    @cached_property
    def _classical(self) -> Floats:
        gradient = self._field.gradient(self._sites, self._continued_geoid, self._progress)
        return _size(self._vector(gradient, self._continued_geoid)) - self._gamma

    def _anom_cl(self) -> Floats:
        """Eq. 93."""
        return self._classical

    def _anom_sa(self) -> Floats:
        """Eq. 100."""
        return -self._slope_on_ellipsoid - 2 * self._on_ellipsoid / self._field.radius(self._sites, 0.0)

    def _anom_bg(self) -> Floats:
        """Eq. 107."""
        return self._classical - _PLATE * self._ground

    def _anom_tr(self) -> Floats:
        """Eq. 34. The topography stands on the sphere, whose normal is taken as the ellipsoid's."""
        x, y, z = (
            self._sites.values(series, self._above_geoid, progress=self._progress)
            for series in self._masses().gradient()
        )
        east, north, up = np.subtract(self._gradient, self._sites.local(x, y, z))
        return _size(self._vector((east, north, up), self._height)) - self._normal_gravity(self._height - self._zeta())

    def _gravity(self) -> Floats:
        return _size(self._vector(self._gradient, self._height, cut=True))

    def _grav_ell(self) -> Floats:
        return _size(self._vector(self._gradient_on_ellipsoid, 0.0, cut=True))

    def _attraction(self) -> Floats:
        return _size(self._vector(self._gradient, self._height, rotating=False, cut=True))

    def _attr_ell(self) -> Floats:
        return _size(self._vector(self._gradient_on_ellipsoid, 0.0, rotating=False, cut=True))

    def _gravitational_potential(self, excess: Floats, height: Floats | float) -> Floats:
        normal = self._normal.normal_field(self._sites.latitude, height, rotating=False, degree=self._field.degree)[0]
        return normal + excess + self._field.offset

    def _potential(self) -> Floats:
        """Eq. 108, without the centrifugal potential."""
        return self._gravitational_potential(self._at_height, self._height)

    def _pot_ell(self) -> Floats:
        return self._gravitational_potential(self._on_ellipsoid, 0.0)

    def _xi(self) -> Floats:
        """From the direction of normal gravity at the point to that of gravity, as Molodensky defines it."""
        _, north, up = self._vector(self._gradient, self._height)
        return np.arctan(north / up) - np.arctan((north - self._gradient[1]) / (up - self._gradient[2]))

    def _eta(self) -> Floats:
        east, north, up = self._vector(self._gradient, self._height)
        return -np.arctan2(east, np.hypot(north, up))

    def _deflection(self) -> Floats:
        return np.hypot(self._xi(), self._eta())

    def _t_rr(self) -> Floats:
        return self._field.radial(self._sites, 0.0, 2, self._progress)

    def _commission(self, factors: Floats | float) -> Floats:
        variance = self._sites.values(self._field.errors.times(factors), 0.0, self._normal, self._progress)
        return np.sqrt(np.maximum(variance, 0))

    def _zeta_sigma(self) -> Floats:
        return self._commission(1.0) / self._gamma

    def _anom_sigma(self) -> Floats:
        return self._commission(self._field.errors.degrees - 1) / self._field.radius(self._sites, 0.0)


def _size(vector: Vector) -> Floats:
    return np.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2)
