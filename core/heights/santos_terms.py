"""The equations of Santos et al. (2006) that turn a Helmert height into a rigorous orthometric height.

Helmert's mean gravity along the plumbline lacks five terms. Each is the mean along the plumbline minus the value at the
surface, of one source of gravity, and ``height_correction`` turns it into a correction to the height.

    A  normal gravity               normal_term        c_normal
    B  spherical Bouguer shell      shell_term         c_shell
    C  no-topography disturbance    disturbance_term   c_nt
    D  terrain roughness            terrain_term       c_terrain
    E  anomalous density            density_term       c_density

H is the Helmert height (m), g is gravity at the surface, and all gravity is in m/s².
``corrections.HelmertCorrector.correct`` evaluates all five, and adds them up.
"""

from __future__ import annotations

import numpy as np

from ..reference import GRS80, MGAL, ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Floats
from ..topography import Potential, shell_field

HALF_FREE_AIR_GRADIENT = 0.1543 * MGAL
PLATE_GRADIENT = 0.1119 * MGAL
"""The two constants (1/s²) that Helmert heights are made with. Their difference is his 0.0424 mGal/m."""

_SHORTEST_PLUMBLINE = 10.0  # m


def helmert_mean_gravity(gravity: Floats, height: Floats) -> Floats:
    """Helmert's mean gravity along the plumbline (m/s²), by the Poincaré-Prey reduction. Santos eq. 9, 10.

        ḡH = g + 0.0424 mGal/m · H

    ``gravity`` g (m/s²) is that at the surface, at the ``height`` H (m).
    """
    return gravity + (HALF_FREE_AIR_GRADIENT - PLATE_GRADIENT) * height


def height_correction(term: Floats, height: Floats, gravity: Floats) -> Floats:
    """The correction to a Helmert height (m) for a term of mean gravity. Santos eq. 16.

        εH = -H · εg / (g + 0.0424 mGal/m · H)

    ``term`` is εg (m/s²), ``height`` is H (m), and ``gravity`` g (m/s²) is that at the surface.
    """
    # Subtracted from 0, since a negation would write -0.0 at sea level.
    return 0.0 - height * term / helmert_mean_gravity(gravity, height)


def normal_term(latitude: Floats, height: Floats) -> Floats:
    """Term A (m/s²): normal gravity, minus the constant gradient that Helmert assumed. Santos eq. 17.

        A = mean(γ) - γ(H) - 0.1543 mGal/m · H

    γ is that of GRS80 at the ``latitude`` (degrees). The paper's eq. 21 takes the gradient at the surface instead of
    the constant that Helmert heights are made with, and so differs.
    """
    mean, at_point = GRS80.mean_normal_gravity(latitude, height), GRS80.normal_gravity(latitude, height)
    return mean - at_point - HALF_FREE_AIR_GRADIENT * height


def shell_term(height: Floats) -> Floats:
    """Term B (m/s²): the exact spherical Bouguer shell, minus the plate that Helmert assumed. Santos eq. 22, 25.

        B = mean(gB) - gB(H) + 0.1119 mGal/m · H

    gB is the attraction of the shell of standard density that reaches up to the ``height`` H (m).
    """
    return mass_term(bouguer_shell(height), height) + PLATE_GRADIENT * height


def disturbance_term(mean: Floats, at_surface: Floats) -> Floats:
    """Term C (m/s²): the masses below the geoid. Santos eq. 29.

        C = mean(δgNT) - δgNT(H)

    Both values of the no-topography gravity disturbance δgNT come from ``GravityField.no_topography``.
    """
    return mean - at_surface


def terrain_term(topography: Potential, height: Floats) -> Floats:
    """Term D (m/s²): the terrain roughness, which is also Niethammer's refinement. Santos eq. 13, 43.

        D = mean(gR) - gR(H)

    gR is the attraction of the ``topography`` of standard density minus that of the Bouguer shell.
    """
    return mass_term(topography - bouguer_shell(height), height)


def density_term(anomalous: Potential, height: Floats) -> Floats:
    """Term E (m/s²): rock that is not of the standard density. Santos eq. 53.

        E = mean(gδρ) - gδρ(H)

    gδρ is the attraction of the ``anomalous`` masses, of density ρ - ρ0.
    """
    return mass_term(anomalous, height)


def mader_term(topography: Potential, height: Floats) -> Floats:
    """Mader's form of term D (m/s²), with the mean of the plumbline's two ends. Santos eq. 12.

        ḡM - ḡH = (gR(0) - gR(H)) / 2

    gR is as in ``terrain_term``.
    """
    return _end_point_term(topography - bouguer_shell(height))


def mass_term(masses: Potential, height: Floats) -> Floats:
    """The term (m/s²) of any masses, whose mean attraction follows from their potential. Santos eq. 46, 51.

        mean(g) - g(H) = (V(R) - V(R + H)) / H + ∂V/∂r(R + H)

    ``masses`` holds V (m²/s²) and ∂V/∂r (m/s²) on the geoid, of radius R, and at the ``height`` H (m).
    """
    # On a short plumbline the mean of its ends is as good, and the difference of potentials is mostly rounding.
    is_short = np.abs(height) < _SHORTEST_PLUMBLINE
    mean = (masses.potential[0] - masses.potential[1]) / np.where(is_short, 1, height)
    return np.where(is_short, _end_point_term(masses), mean + masses.gradient[1])


def _end_point_term(masses: Potential) -> Floats:
    return np.asarray((masses.gradient[1] - masses.gradient[0]) / 2)


def bouguer_shell(height: Floats) -> Potential:
    """The potential of standard density from the geoid up to the ``height`` (m). Below the geoid there is none."""
    return shell_field(np.maximum(height, 0), height) * STANDARD_DENSITY


def rough_density_correction(contrast: float, height: float) -> float:
    """The correction (m) for term E under level ground, for estimates. Santos eq. 57.

        εH ≈ 2πG · δρ · H² / g

    ``contrast`` is δρ (kg/m³), and ``height`` is H (m).
    """
    return SHEET_ATTRACTION * contrast * height**2 / ROUGH_GRAVITY
