"""The level ellipsoid and its normal field, at any height."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..runtime import Floats
from .constants import RADIUS

_ZONAL_DEGREE = 14
"""The next term is below 1e-12 m²/s²."""


@dataclass(frozen=True)
class Ellipsoid:
    """A level ellipsoid: a (m), f, GM (m³/s²) and ω (rad/s)."""

    semimajor_axis: float
    flattening: float
    geocentric_constant: float
    angular_velocity: float

    @property
    def eccentricity2(self) -> float:
        return self.flattening * (2 - self.flattening)

    def cylindrical(self, latitude: Floats, height: Floats | float) -> tuple[Floats, Floats]:
        """The distances (m) from the axis and the equator's plane, of a geodetic latitude (degrees) and height (m).

        p = (N + h) cos φ,  z = (N (1 - e²) + h) sin φ,  N = a / √(1 - e² sin² φ)
        """
        sin, cos = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
        prime_vertical = self.semimajor_axis / np.sqrt(1 - self.eccentricity2 * sin**2)
        return (prime_vertical + height) * cos, (prime_vertical * (1 - self.eccentricity2) + height) * sin

    @cached_property
    def zonals(self) -> Floats:
        """The fully normalised C(n, 0) of the normal gravitation, for the ellipsoid's own GM and semimajor axis.

            C(2k, 0) = 3 (-e²)^k (1 - k + 5k J2 / e²) / ((2k + 1) (2k + 3) √(4k + 1))
            J2 = e² / 3 · (1 - 2 m e' / (15 q0)),  m = ω² a² b / GM

        They follow from the ellipsoid's being a level surface (the theory of Somigliana and Pizzetti).
        """
        a, e2 = self.semimajor_axis, self.eccentricity2
        second = np.sqrt(e2 / (1 - e2))
        # The series, because the closed form of q0 loses five digits.
        k = np.arange(1, 12)
        q = float(np.sum(2 * (-1.0) ** (k + 1) * k * second ** (2 * k + 1) / ((2 * k + 1) * (2 * k + 3))))
        spin = self.angular_velocity**2 * a**3 * (1 - self.flattening) / self.geocentric_constant
        form_factor = e2 / 3 * (1 - 2 / 15 * spin * second / q)
        k = np.arange(_ZONAL_DEGREE // 2 + 1)
        zonals = np.zeros(_ZONAL_DEGREE + 1)
        zonals[::2] = 3 * (-e2) ** k * (1 - k + 5 * k * form_factor / e2) / ((2 * k + 1) * (2 * k + 3))
        return zonals / np.sqrt(2 * np.arange(_ZONAL_DEGREE + 1) + 1)

    def normal_field(
        self, latitude: Floats, height: Floats | float, *, rotating: bool = True, degree: int = _ZONAL_DEGREE
    ) -> tuple[Floats, Floats, Floats]:
        """The normal potential (m²/s²) up to a ``degree``, and its gradient (m/s²) to the geodetic north and upwards.

            U = GM / r Σ (a / r)^n C(n, 0) P(n, 0) + ω² p² / 2

        Barthelmes eq. 13, 15, with the centrifugal potential of Barthelmes eq. 4, 123, 124 if ``rotating``.
        """
        across, along = self.cylindrical(latitude, height)
        radius = np.hypot(across, along)
        sin, cos = along / radius, across / radius
        potential, radial, by_sine, before, slope = (np.zeros_like(radius) for _ in range(5))
        legendre, scale = np.ones_like(radius), self.geocentric_constant / radius
        for n, zonal in enumerate(self.zonals[: degree + 1]):
            if zonal:
                term = zonal * np.sqrt(2 * n + 1) * scale
                potential, radial = potential + term * legendre, radial - (n + 1) * term * legendre
                by_sine = by_sine + term * slope
            slope = (n + 1) * legendre + sin * slope
            before, legendre = legendre, ((2 * n + 1) * sin * legendre - n * before) / (n + 1)
            scale = scale * (self.semimajor_axis / radius)
        spin = self.angular_velocity**2 if rotating else 0.0
        outward = (radial - by_sine * sin) * cos / radius + spin * across
        polar = (radial * sin + by_sine * cos**2) / radius
        sin, cos = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
        return potential + spin * across**2 / 2, polar * cos - outward * sin, polar * sin + outward * cos

    @cached_property
    def surface_potential(self) -> float:
        """U0 (m²/s²)."""
        return float(self.normal_field(np.zeros(1), 0.0)[0][0])

    def normal_gravity(self, latitude: Floats, height: Floats) -> Floats:
        """Normal gravity (m/s²) at a geodetic latitude (degrees) and a height above the ellipsoid (m).

            γ = |∇U|,  U = GM / E atan(E / u) + ω² a² q / (2 q0) (sin² β - 1/3) + ω² (u² + E²) cos² β / 2

        Barthelmes eq. 16, with U in closed form: in ellipsoidal-harmonic coordinates (u, β), for the linear
        eccentricity E. Both components of the gradient count.
        """
        a = self.semimajor_axis
        b = a * (1 - self.flattening)
        focal = np.sqrt(a**2 - b**2)
        sin2_latitude = np.sin(np.radians(latitude)) ** 2
        prime_vertical = a / np.sqrt(1 - (focal / a) ** 2 * sin2_latitude)
        z2 = (prime_vertical * (b / a) ** 2 + height) ** 2 * sin2_latitude
        half = ((prime_vertical + height) ** 2 * (1 - sin2_latitude) + z2 - focal**2) / 2
        u2 = half + np.sqrt(half**2 + focal**2 * z2)
        u, major2, sin2_beta = np.sqrt(u2), u2 + focal**2, np.minimum(z2 / u2, 1)

        angle = np.arctan(focal / u)
        q = ((1 + 3 * u2 / focal**2) * angle - 3 * u / focal) / 2
        q_surface = ((1 + 3 * (b / focal) ** 2) * np.arctan(focal / b) - 3 * b / focal) / 2
        q_slope = 3 * (1 + u2 / focal**2) * (1 - u / focal * angle) - 1
        spin = self.angular_velocity**2
        flattening_term = spin * a**2 * focal * q_slope / q_surface * (sin2_beta / 2 - 1 / 6)
        along_u = (self.geocentric_constant + flattening_term) / major2 - spin * u * (1 - sin2_beta)
        along_beta2 = spin**2 * (major2 - a**2 * q / q_surface) ** 2 / major2 * sin2_beta * (1 - sin2_beta)
        return np.sqrt((along_u**2 + along_beta2) * major2 / (u2 + focal**2 * sin2_beta))

    def mean_normal_gravity(self, latitude: Floats, height: Floats) -> Floats:
        """The mean of normal gravity (m/s²) from the ellipsoid up to a ``height`` h (m), by Gauss's two-point rule.

        1 / h ∫ γ dz = (γ(h (1/2 - 1/√12)) + γ(h (1/2 + 1/√12))) / 2
        """
        lower, upper = (self.normal_gravity(latitude, height * (0.5 + side / 12**0.5)) for side in (-1, 1))
        return (lower + upper) / 2


GRS80 = Ellipsoid(6_378_137.0, 1 / 298.257222101, 3.986005e14, 7.292115e-5)
WGS84_ELLIPSOID = Ellipsoid(6_378_137.0, 1 / 298.257223563, 3.986004418e14, 7.292115e-5)
SPHERE = Ellipsoid(RADIUS, 0.0, GRS80.geocentric_constant, 0.0)
"""The figure on which the topography stands. It serves for positions only."""

ELLIPSOIDS = {"GRS80": GRS80, "WGS84": WGS84_ELLIPSOID}
