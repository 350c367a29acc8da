"""The classical reduction the slow way: LaFehr's formula as he wrote it, and columns on dense rings to 166.735 km."""

from dataclasses import replace

import numpy as np
from numba import njit
from pyproj import Geod

from .polar import G, R, primitives, surface

ANGLE = 166_735 / R


def lafehr(height):
    """The cap's attraction (mGal) for 1 kg/m³, on its top: LaFehr (1991), as the package pygeoid quotes it."""
    outer = R + height
    delta, eta, f, half = R / outer, height / outer, np.cos(ANGLE), np.sin(ANGLE / 2)
    k = 1 - f**2
    root = np.sqrt((f - delta) ** 2 + k)
    algebraic = (3 * f**2 - 2 + f * delta + delta**2) * root - 6 * f**2 * half + 4 * half**3
    lam = (algebraic - 3 * k * f * np.log(2 * (half - half**2) / (f - delta + root))) / 3
    return 2 * np.pi * G * ((1 + eta**2 / 3 - eta) * height - lam * outer) * 1e5


@njit(nogil=True, error_model="numpy")
def _lift(psi, area, tops, own, height):
    """The upward pull (mGal) of unit density between the height ``own`` and the ``tops``."""
    total = 0.0
    for ring in range(len(psi)):
        versine = 2 * np.sin(psi[ring] / 2) ** 2
        base = primitives(R + height, versine, R + own)[1]
        for top in tops[ring]:
            total += area[ring] * (primitives(R + height, versine, R + top)[1] - base)
    return G * total * 1e5


def _rings(count):
    """Their angles from the point, and their areas on the unit sphere."""
    edges = np.append(0, np.exp(np.interp(np.linspace(0, 1, count), [0, 0.1, 1], np.log([0.05, 30, ANGLE * R])))) / R
    psi = (edges[1:] + edges[:-1]) / 2
    return psi, 4 * np.pi * np.sin(psi) * np.sin(np.diff(edges) / 2)


def cap(top, height):
    """The attraction (mGal) of 1 kg/m³ from the geoid to a top, at any height."""
    return -_lift(*_rings(8000), np.full((8000, 1), float(top)), 0.0, float(height))


def _signed_surface(dems, lon, lat):
    """Bilinear interpolation is linear, so the hollows can be added to the land."""
    if not any((dem.values < 0).any() for dem in dems):
        return surface(dems, lon, lat)
    return surface(dems, lon, lat) - surface([replace(dem, values=-dem.values) for dem in dems], lon, lat)


def terrain_correction(dems, lon, lat, height=None, density=2670.0, water=0.0, rings=1200, spokes=720):
    """In mGal, on the surface or at a height. All ground below sea level lies under ``water`` of that density."""
    psi, area = _rings(rings)
    area /= spokes
    azimuth = 360 * (np.arange(spokes) + (np.arange(rings)[:, None] * 0.6180339887) % 1).ravel() / spokes
    start = np.full(azimuth.shape, float(lon)), np.full(azimuth.shape, float(lat))
    lons, lats, _ = Geod(a=R, f=0).fwd(*start, azimuth, np.repeat(psi * R, spokes))
    tops = _signed_surface(dems, np.append(lons, lon), np.append(lats, lat))
    own, tops = tops[-1], tops[:-1].reshape(rings, spokes)
    height = own if height is None else float(height)
    sea = _lift(psi, area, np.minimum(tops, 0), min(own, 0.0), height) if water else 0.0
    return density * _lift(psi, area, tops, own, height) - water * sea
