"""Made-up grids for tests."""

from dataclasses import replace

import numpy as np
import rasterio
from affine import Affine
from pyproj import Geod
from shapely.geometry import Polygon

from orthogeoid.core import Grid

MM = 1e-3


def geographic(values, west, north, cell, name="grid"):
    return Grid(np.asarray(values, float), Affine(cell, 0, west, 0, -cell, north), "EPSG:4326", name)


def level(height, west=7.0, north=46.0, cell=1 / 120, shape=(60, 60)):
    return geographic(np.full(shape, height), west, north, cell)


def rough(shape, lowest=800.0, highest=3200.0, seed=0):
    """Fractal relief, as steep as the Alps when its cells are some 100 m wide."""
    frequency = np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.fftfreq(shape[1]))
    noise = np.fft.fft2(np.random.default_rng(seed).normal(size=shape))
    relief = np.fft.ifft2(noise / (frequency + 0.008) ** 2.2).real
    return lowest + (highest - lowest) * (relief - relief.min()) / np.ptp(relief)


def mountains(west=7.0, north=46.0, shape=(240, 240), cell=1 / 1200):
    return geographic(rough(shape), west, north, cell, "mountains")


def rocks(dem, cells=24, seed=1):
    """Random densities over a DEM."""
    values = np.random.default_rng(seed).uniform(2300, 3000, (cells, cells))
    a, b, c, d, e, f = dem.transform[:6]
    across, down = dem.shape[1] / cells, dem.shape[0] / cells
    return Grid(values, Affine(a * across, b * down, c, d * across, e * down, f), dem.crs, "rocks")


def scattered(grid, count, seed=2, margin=0.0):
    """Longitudes and latitudes on a grid, a fraction ``margin`` of its size away from its edges."""
    fractions = np.random.default_rng(seed).uniform(margin, 1 - margin, (2, count))
    return grid.lonlat(fractions[0] * grid.shape[1] - 0.5, fractions[1] * grid.shape[0] - 0.5)


def disc(diameter, lon=7.0, lat=45.0):
    """A circle of 360 vertices on the geoid's sphere."""
    azimuth = np.arange(360.0)
    x, y, _ = Geod(a=6_371_008.7714, f=0).fwd(np.full(360, lon), np.full(360, lat), azimuth, np.full(360, diameter / 2))
    return Polygon(np.column_stack([lon + (x - lon + 180) % 360 - 180, y]))


def half_a_cell_off(grid):
    """A fault to plant: the edges of the columns are taken for their centres."""
    return replace(grid, transform=grid.transform * Affine.translation(0.5, 0))


def scaled(grid, factor, about=0.0):
    """A fault to plant: a wrong factor, or sign, in the departures from a value."""
    return replace(grid, values=about + factor * (grid.values - about))


def save(grid, path, **profile):
    profile = {"driver": "GTiff", "dtype": "float32", "crs": grid.wkt, "transform": grid.transform, **profile}
    with rasterio.open(path, "w", width=grid.shape[1], height=grid.shape[0], count=1, **profile) as raster:
        raster.write(grid.values.astype(profile["dtype"]), 1)
    return str(path)
