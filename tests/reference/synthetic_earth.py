"""An Earth whose gravity, geoid and orthometric heights are known, on the ellipsoid and without an atmosphere.

It has a global field (by pyharm), mountains of varying density (``prisms``), and buried point masses: roots
under the mountains, and bodies in the upper crust. Its global model is all of these up to a degree (by pyshtools).
"""

import boule
import numpy as np
import pyharm
import pyshtools
from affine import Affine
from scipy import ndimage

from orthogeoid.core import GravityModel, Grid

from .harmonics import as_pyharm, geocentric
from .prisms import Topography, degree_lengths, local_axes, place, point_field

G, SPIN, W0 = 6.6743e-11, 7.292115e-5, boule.GRS80.reference_normal_gravity_potential


def blocks(values, factor):
    return values.reshape(len(values) // factor, factor, -1, factor).mean(axis=(1, 3))


class SyntheticEarth:
    """``heights`` is square, with a power of two a side. It is tapered to sea level at its edges."""

    def __init__(self, heights, west, north, cell, background, degree=280):
        side, rng = len(heights), np.random.default_rng(0)
        taper = (
            np.sin(np.pi / 2 * np.clip((np.minimum(np.arange(side), np.arange(side)[::-1]) - 1) / (side / 6), 0, 1))
            ** 2
        )
        heights = (np.maximum(heights, 0) * np.outer(taper, taper)).astype(np.float32).astype(float)
        # Rock units some 15 km across, in cells of 1/64 of the side.
        cells = np.indices((64, 64)).reshape(2, -1).T
        units = np.linalg.norm(cells[:, None] - rng.uniform(0, 64, (int((side * cell) ** 2 * 40), 2)), axis=2).argmin(
            axis=1
        )
        densities = rng.uniform(2450, 2950, units.max() + 1).round()[units].reshape(64, 64)
        transform = Affine(cell, 0, west, 0, -cell, north)
        self.dem = Grid(heights, transform, "EPSG:4326", "mountains")
        self.density = Grid(densities, transform * Affine.scale(side / 64), "EPSG:4326", "rocks")
        self.middle = west + side * cell / 2, north - side * cell / 2
        self._background, self._peer = background, as_pyharm(background)

        size = side * cell / 32
        longitude, latitude = west + size * (np.arange(32) + 0.5), north - size * (np.arange(32) + 0.5)
        area = np.prod(degree_lengths.py_func(latitude), axis=0)[:, None] * size**2
        load = 2670 * ndimage.gaussian_filter(blocks(heights, side // 32), 1, mode="constant") * area
        self._buried = [(longitude, latitude, -35e3, -0.9 * load)]
        for depth, peak in ((12e3, 25e-5), (6e3, 10e-5)):
            # Beyond the mountains too, and each good for some milligals.
            wide = [np.sort(rng.uniform(-1, 1, 14)) * side * cell + middle for middle in self.middle]
            self._buried.append((*wide, -depth, rng.uniform(-1, 1, (14, 14)) * peak * depth**2 / G))

        self.topography = Topography(heights, np.kron(densities, np.ones((side // 64,) * 2)), west, north, cell, 0.0)
        self.topography.base = float(self.geoid(*(np.array([middle]) for middle in self.middle))[0])
        self.model = self._model(degree)

    def _smooth_field(self, longitude, latitude, height):
        """W without the topography, and its gradient to the east, to the north and up, at ellipsoidal heights."""
        spherical, radius = geocentric(latitude, height)
        points = pyharm.crd.PointSctr.from_arrays(spherical, np.radians(longitude), radius)
        potential = pyharm.shs.point(points, self._peer, self._peer.nmax)
        north, west, up = pyharm.shs.point_grad1(points, self._peer, self._peer.nmax)
        east, north, up = (
            np.array(axis) * part
            for axis, part in zip(self._axes(longitude, np.degrees(spherical)), (-west, north, up), strict=True)
        )
        position = np.array(place.py_func(longitude, latitude, height))
        gradient = east + north + up + SPIN**2 * position * np.array([[1], [1], [0]])
        potential = potential + SPIN**2 * (position[0] ** 2 + position[1] ** 2) / 2
        for *axes, level, mass in self._buried:
            lon, lat = (axis.ravel() for axis in np.meshgrid(*axes))
            buried = point_field(position, np.array(place.py_func(lon, lat, level)), mass.ravel())
            potential, gradient = potential + buried[0], gradient + buried[1:]
        return potential, [np.sum(np.array(axis) * gradient, axis=0) for axis in self._axes(longitude, latitude)]

    @staticmethod
    def _axes(longitude, latitude):
        return local_axes.py_func(longitude, latitude)

    def geoid(self, longitude, latitude):
        """The topography stands on it, so its own potential there does not depend on where that is."""
        mountains, geoid = self.topography.field(longitude, latitude, 0 * latitude)[0], 0 * latitude
        # Newton's method: the first step leaves under a millimetre.
        for _ in range(2):
            potential, (_, _, up) = self._smooth_field(longitude, latitude, geoid)
            geoid = geoid - (potential + mountains - W0) / up
        return geoid

    def on_ground(self, longitude, latitude):
        """The orthometric height, the geoid, gravity (mGal), the geopotential number and the height anomaly."""
        height, geoid = self.topography.surface(longitude, latitude), self.geoid(longitude, latitude)
        potential, (east, north, up) = self._smooth_field(longitude, latitude, geoid + height)
        mountains, slope = self.topography.field(longitude, latitude, height)
        number, normal = W0 - potential - mountains, height
        for _ in range(3):
            normal = (
                normal + (boule.GRS80.normal_gravity_potential((None, latitude, np.abs(normal))) - W0 + number) / 9.8
            )
        gravity = np.sqrt(east**2 + north**2 + (up + slope) ** 2) / 1e-5
        return {"height": height, "geoid": geoid, "gravity": gravity, "number": number, "zeta": geoid + height - normal}

    def _model(self, degree):
        background, n = self._background, np.arange(degree + 1)
        terms = np.zeros((degree + 1, degree + 1), complex)
        size = min(background.max_degree, degree) + 1
        terms[:size, :size] = (background.cosine + 1j * background.sine)[:size, :size]
        level = max(len(self.topography.levels) - 9, 0)
        packed = np.tril_indices(degree + 1)
        for longitude, latitude, height, mass in [*self._buried, *self.topography.point_masses(level)]:
            spectra = mass @ np.exp(1j * np.outer(np.radians(longitude), n))
            for spherical, radius, spectrum in zip(*geocentric(latitude, height + 0 * latitude), spectra, strict=True):
                by_degree = G / background.gm * (radius / background.radius) ** n / (2 * n + 1)
                legendre = pyshtools.legendre.PlmBar(degree, np.sin(spherical))
                terms[packed] += legendre * by_degree[packed[0]] * spectrum[packed[1]]
        return GravityModel(terms.real, terms.imag, background.gm, background.radius, "synthetic", "tide_free")

    def stations(self, half_width, half_height, step):
        """The centres of cells around the middle, as flat longitudes and latitudes."""
        east, north = (
            step * (np.arange(-round(half / step), round(half / step)) + 0.5) for half in (half_width, half_height)
        )
        longitude, latitude = np.meshgrid(self.middle[0] + east, self.middle[1] - north)
        return longitude.ravel(), latitude.ravel()


def helmert_heights(truth):
    """What levelling with observed gravity gives."""
    height = truth["height"]
    for _ in range(3):
        height = truth["number"] / (truth["gravity"] * 1e-5 + 0.0424e-5 * height)
    return height
