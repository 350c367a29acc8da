"""What anomalous masses do at places on the ground."""

from __future__ import annotations

import numpy as np

from ...gravity import primary_indirect_effect
from ...heights import density_term, height_correction
from ...reference import GRS80, MGAL
from ...runtime import Floats
from ...topography import Gravitation, Masses, NewtonIntegrator

GRAVITY, CORRECTION, INDIRECT = range(3)
"""The rows of ``surface_effects``: the attraction (mGal), c_density (m) and the PITE (m)."""


def chosen_masses(batch: Gravitation, only_3d: bool) -> Masses:
    masses = batch.added_by_3d if only_3d else batch.anomalous
    if masses is None:
        raise ValueError("The ground has no such density.")
    return masses


def surface_effects(integrator: NewtonIntegrator, longitude: Floats, latitude: Floats, only_3d: bool = False) -> Floats:
    """Of all anomalous density, or of what 3D adds. They are linear in it."""
    found = np.zeros((3, len(longitude)))

    def receive(batch: Gravitation) -> None:
        masses, at, height = chosen_masses(batch, only_3d), batch.points, batch.height
        found[GRAVITY, at] = -masses.real.gradient[1] / MGAL
        gravity = GRS80.normal_gravity(latitude[at], height)
        found[CORRECTION, at] = height_correction(density_term(masses.real, height), height, gravity)
        found[INDIRECT, at] = primary_indirect_effect(masses, GRS80.normal_gravity(latitude[at], 0 * height))

    integrator.integrate(longitude, latitude, None, receive, condensed=True)
    return found
