"""The potential of masses along a plumbline, and that of a spherical shell and of a cap in closed form."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..reference import CAP_RADIUS, GRAVITATIONAL_CONSTANT, RADIUS, SHEET_ATTRACTION
from ..runtime import Floats


@dataclass(frozen=True, eq=False)
class Potential:
    """The potential V (m²/s²) and dV/dr (m/s²). Row 0 holds them on the geoid, row 1 at the points."""

    potential: Floats
    gradient: Floats

    def __add__(self, other: Potential) -> Potential:
        return Potential(self.potential + other.potential, self.gradient + other.gradient)

    def __sub__(self, other: Potential) -> Potential:
        return Potential(self.potential - other.potential, self.gradient - other.gradient)

    def __mul__(self, factor: Floats | float) -> Potential:
        return Potential(self.potential * factor, self.gradient * factor)


def shell_volume(thickness: Floats) -> Floats:
    """The volume (m³) per steradian of a shell of thickness H (m) on the geoid.

        v(H) = ((R + H)³ − R³) / 3

    It is expanded, so that the cubes do not cancel.
    """
    return thickness * (RADIUS**2 + thickness * (RADIUS + thickness / 3))


def shell_field(thickness: Floats, height: Floats) -> Potential:
    """The potential of a shell of unit density from the geoid up to ``thickness``, at any ``height`` (both m).

    With H the thickness, r = R + height, b the height clipped to 0..H, and v the ``shell_volume``:

        V = 4πG (v(b) / r + ((R + H)² − (R + b)²) / 2),    dV/dr = −4πG v(b) / r²

    On the spherical Bouguer shell and within it, these are Santos eq. 23, 24. Multiply by the density (kg/m³).
    """
    heights = np.stack([np.zeros_like(height), height])
    below = np.clip(heights, 0, thickness)
    inner = shell_volume(below) / (RADIUS + heights)
    outer = (thickness - below) * (RADIUS + (thickness + below) / 2)
    return Potential(inner + outer, -inner / (RADIUS + heights)) * (4 * np.pi * GRAVITATIONAL_CONSTANT)


def condensed_shell_field(thickness: Floats, height: Floats) -> Potential:
    """The potential of that shell's mass spread on the geoid. On the geoid, the gradient is that just above it.

        V = 4πG v(H) / r,    dV/dr = −V / r,    for r ≥ R

    Within, V is that on the geoid. It follows from Newton's shell theorem, for the layer of Kingdon eq. 4.10.
    """
    heights = np.stack([np.zeros_like(height), height])
    radius = RADIUS + np.maximum(heights, 0)
    potential = 4 * np.pi * GRAVITATIONAL_CONSTANT * shell_volume(thickness) / radius
    return Potential(potential, np.where(heights < 0, 0, -potential / radius))


def cap_attraction(top: Floats, height: Floats) -> Floats:
    """The attraction (m/s²) of a cap of unit density from the geoid to ``top``, at a ``height`` on its axis (m).

    With α the cap's angle, r = R + height, a = r cos α, b = r sin α, u = r' − a and L² = u² + b²:

        g = 2πG / r² ∫ r'² (1 + u / L) dr' = 2πG / r² [r'³ / 3 + L³ / 3 + (a² − b² + a u) L − a b² ln(u + L)]

    from r' = R to R + top. On the top it is the closed form of LaFehr (1991). A top below the geoid gives minus the
    attraction of the missing rock, as if it lay under the point: normal gravity there already counts it as below.
    """
    angle, radius = CAP_RADIUS / RADIUS, RADIUS + height
    along, across = radius * np.cos(angle), radius * np.sin(angle)

    def rim(end: Floats | float) -> Floats:
        rise = RADIUS + end - along
        length = np.hypot(rise, across)
        return length * (length**2 / 3 + along * (along + rise) - across**2) - along * across**2 * np.log(rise + length)

    return SHEET_ATTRACTION * (shell_volume(top) + rim(top) - rim(0.0)) / radius**2
