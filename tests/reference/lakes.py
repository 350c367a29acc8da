"""Simulated altimetry over a known field: a random one with the spectrum of Tscherning and Rapp, by pyharm."""

from dataclasses import replace

import numpy as np
import pyharm
from scipy.interpolate import CubicSpline

from orthogeoid import core
from orthogeoid.core.reference.normal_gravity import GRS80

from .harmonics import as_pyharm, geocentric, random_model

LEVEL, AIR, RADIUS = 174.0, 0.85, 6.371e6


def _spectrum(n):
    return 425.28 * (n - 1) / ((n - 2) * (n + 24)) * 0.999617 ** (n + 2)


def _fine_waves(degree, calm, rng, count=500):
    """Plane waves of equal power, which continue the spectrum where harmonics would be too many."""
    n = np.arange(degree + 1.0, 30_000)
    power = np.cumsum(calm * _spectrum(n))
    degrees = np.interp((np.arange(count) + 0.5) / count, power / power[-1], n)
    return degrees / RADIUS, *rng.uniform(0, 2 * np.pi, (2, count)), np.sqrt(2 * power[-1] / count)


class Lake:
    """The field has harmonics up to ``degree``, and plane waves beyond. Its model ends at 200, with errors."""

    def __init__(self, degree, seed=0, calm=0.4):
        rng, n = np.random.default_rng(seed), np.maximum(np.arange(degree + 1.0), 3)[:, None]
        variances = calm * _spectrum(n)
        # On the ellipsoid at 42 degrees, 9.5 km inside the model's sphere.
        size = np.sqrt(variances / (2 * n + 1)) / (n - 1) / 980_000 * (1 - 9500 / 6.378e6) ** n
        whole = random_model(degree, seed, size=0)
        cosine, sine = np.tril(
            rng.normal(size=(2, degree + 1, degree + 1)) * size * (np.arange(degree + 1)[:, None] > 2)
        )
        whole = replace(whole, cosine=whole.cosine + cosine, sine=sine * (np.arange(degree + 1) > 0))
        self._waves = _fine_waves(degree, calm, np.random.default_rng(seed + 1))
        self._peer, sigma = as_pyharm(whole), np.tril(size[:201] * np.ones(201) * (n[:201] / 200) ** 3 / 5)
        noisy = [rng.normal(table[:201, :201], sigma) for table in (whole.cosine, whole.sine)]
        self.field = core.ModelField(
            core.GravityModel(*noisy, whole.gm, whole.radius, "lake", "tide_free", sigma, sigma)
        )

    def _disturbing(self, longitude, latitude, height):
        # The points share few parallels, and on a grid pyharm runs its recursion once for each.
        parallels, row = np.unique(latitude, return_inverse=True)
        meridians = np.arange(longitude.min() - 0.05, longitude.max() + 0.05, 18 / self._peer.nmax)
        spherical, radius = geocentric(parallels, height + 0 * parallels)
        grid = pyharm.crd.PointGrid.from_arrays(spherical, np.radians(meridians), radius)
        # With 20 nodes to the shortest wave, the spline errs by under 1e-4 of it.
        along = CubicSpline(meridians, pyharm.shs.point(grid, self._peer, self._peer.nmax), axis=1)
        potential = along(longitude)[row, np.arange(len(row))]
        wavenumber, direction, phase, amplitude = self._waves
        east, north = RADIUS * np.radians([(longitude + 82) * np.cos(np.radians(42)), latitude - 42])
        for k, azimuth, shift in zip(wavenumber, direction, phase, strict=True):
            wave = np.cos(k * (east * np.sin(azimuth) + north * np.cos(azimuth)) + shift)
            potential += amplitude * 1e-5 / k * wave * np.exp(-k * (height - LEVEL))
        return potential - GRS80.normal_field(latitude, height, rotating=False)[0]

    def anomaly(self, longitude, latitude):
        """As observed, without the air's attraction."""
        above, below = (self._disturbing(longitude, latitude, LEVEL + rise) for rise in (5.0, -5.0))
        return ((below - above) / 10 - (above + below) / 6.37e6) / 1e-5 - AIR

    def tracks(self, extent, count, rng, noise=0.03):
        """Passes in two directions, with a point every 1.4 km and a level of their own."""
        west, south, east, north = extent
        along = np.arange(south, north, 0.0118)
        slant = np.where(np.arange(count) % 2, 0.5, -0.5)[:, None]
        longitude = rng.uniform(west, east, (count, 1)) + slant * (along - along.mean())
        inside = (longitude > west) & (longitude < east)
        track, step = np.nonzero(inside)
        longitude, latitude = longitude[inside], along[step]
        height = LEVEL + self._disturbing(longitude, latitude, LEVEL) / 9.803 + rng.normal(0, 0.3, count)[track]
        return core.Tracks(longitude, latitude, rng.normal(height, noise), [f"pass {number}" for number in track])
