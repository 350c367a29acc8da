"""A round volcanic island over a buried mass, far out in the Pacific: its exact field, and a global model of it.

The field is a sum of harmonica's prisms and a point mass. The model is from the addition theorem, with pyshtools'
Legendre functions. Neither shares code with the core.
"""

import harmonica
import numpy as np
import pyshtools
from numpy.polynomial import legendre

from orthogeoid.core import GravityModel, Ground, ModelField
from orthogeoid.core.reference.normal_gravity import GRS80
from synthetic import geographic

G, DENSITY, RADIUS, GAMMA = 6.67430e-11, 2670.0, 6_371_008.7714, 9.7803
LONGITUDE, PEAK, WIDTH, DEPTH, MASS = -140.0, 2500.0, 4000.0, 20e3, 2e15
METRES_A_DEGREE = RADIUS * np.pi / 180


def height(east, north):
    return np.maximum((PEAK + 50) * np.exp(-(east**2 + north**2) / (2 * WIDTH**2)) - 50, 0)


def lonlat(east, north):
    return LONGITUDE + east / METRES_A_DEGREE, north / METRES_A_DEGREE


def ground(reach=30e3, cell=100.0):
    axis = np.arange(-reach + cell / 2, reach, cell)
    west, north = lonlat(-reach, reach)
    return Ground(geographic(height(*np.meshgrid(axis, axis)), west, north, cell / METRES_A_DEGREE, "island"))


def buried(east, north, up):
    """The point mass's potential, and its attraction downwards."""
    distance = np.sqrt(east**2 + north**2 + (up + DEPTH) ** 2)
    return G * MASS / distance, G * MASS * (up + DEPTH) / distance**3


def exact(east, north, up, name):
    """The "potential" (m²/s²), or "g_z" or "g_e" (mGal). A point on the ground must be at a prism's centre."""
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.arange(-12e3, 12e3 + 1, 100.0)] * 2))
    x, y = x[height(x, y) > 0], y[height(x, y) > 0]
    prisms = np.column_stack([x - 50, x + 50, y - 50, y + 50, 0 * x, height(x, y)])
    island = harmonica.prism_gravity((east, north, up), prisms, np.full(len(x), DENSITY), name, parallel=False)
    potential, down = buried(east, north, up)
    return island + {"potential": potential, "g_z": 1e5 * down, "g_e": -1e5 * down * east / (up + DEPTH)}[name]


def field(degree):
    a, gm, n = GRS80.semimajor_axis, GRS80.geocentric_constant, np.arange(degree + 1.0)
    rings = np.arange(10.0, 12e3, 20.0)
    columns = a * ((1 + height(rings, 0)[:, None] / a) ** (n + 3) - 1) / (n + 3)
    zonal = DENSITY * 2 * np.pi * 20 * rings @ (columns * legendre.legvander(np.cos(rings / a), degree))
    zonal = G * (zonal + MASS * (1 - DEPTH / a) ** n) / gm / (2 * n + 1)
    functions = np.zeros((degree + 1, degree + 1))
    functions[np.tril_indices(degree + 1)] = pyshtools.legendre.PlmBar(degree, 0.0)
    cosine, sine = (zonal[:, None] * functions * wave(n * np.radians(LONGITUDE)) for wave in (np.cos, np.sin))
    cosine[: len(GRS80.zonals), 0] += GRS80.zonals
    return ModelField(GravityModel(cosine, sine, gm, a, "island", "tide_free"), w0=GRS80.surface_potential)
