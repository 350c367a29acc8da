"""EGM2008 as the truth, observed with noise where Colorado's stations are. Only its low degrees are the model."""

from dataclasses import replace

import numpy as np
import rasterio
from affine import Affine
from rasterio.windows import from_bounds
from scipy import fft

from orthogeoid import core

from .synthetic_earth import blocks

NOISE, WHOLE = 1.0, (-111, 34, -101, 41)


def smooth_dem(path, bounds, coarseness):
    """Without the wavelengths that EGM2008 lacks."""
    with rasterio.open(path) as raster:
        window = from_bounds(*bounds, raster.transform).round_offsets().round_lengths()
        heights, transform = raster.read(1, window=window), raster.window_transform(window)
    rows, columns = (count // coarseness * coarseness for count in heights.shape)
    means = blocks(heights[:rows, :columns].astype(np.float32), coarseness).astype(float)
    dem = core.Grid(means, transform * Affine.scale(coarseness), "EPSG:4326")
    north, east = (np.pi * np.arange(n) / n / side for n, side in zip(dem.shape, dem.cell_sides[::-1], strict=True))
    taper = np.clip((2400 - 6.371e6 * np.hypot(north[:, None], east)) / 480, 0, 1)
    return replace(dem, values=fft.idctn(fft.dctn(means) * taper))


class StationLoop:
    def __init__(self, shared, bounds=WHOLE, coarseness=10, every=1, seed=0):
        folder = shared / "data/colorado"
        self.ground = core.Ground(smooth_dem(folder / "colorado_3s.tif", bounds, coarseness))
        self.truth = core.ModelField(core.builtin_model())
        latitude, longitude, self.survey = np.loadtxt(folder / "gravity.dat", usecols=(0, 1, 4))[::every].T
        inside = self.ground.dem.covers(longitude - 360, latitude)
        longitude, latitude, self.survey = longitude[inside] - 360, latitude[inside], self.survey[inside]
        height = self.ground.dem.sample(longitude, latitude)
        gravity = self._true("gravity", longitude, latitude)
        self.stations = core.Stations(longitude, latitude, height, np.random.default_rng(seed).normal(gravity, NOISE))

    def _true(self, name, longitude, latitude):
        height = self.ground.dem.sample(longitude, latitude)
        return core.model_points(self.truth, longitude, latitude, height, functionals=[name]).values[name]

    def model(self, degree):
        """It is exact, and so has no sigmas."""
        whole = self.truth.model
        tables = (table[: degree + 1, : degree + 1] for table in (whole.cosine, whole.sine))
        return core.ModelField(core.GravityModel(*tables, whole.gm, whole.radius, "low degrees", "tide_free"))

    def geoid(self, extent, degree=280, added=0.0, **options):
        """And the errors (m) of its quasigeoid. The true field has no air above the ground."""
        stations = replace(self.stations, gravity=self.stations.gravity + added)
        found = core.compute_geoid(
            stations, self.ground, self.model(degree), extent=extent, atmosphere=False, **options
        )
        ours = found.bands["quasigeoid"]
        truth = self._true("zeta", *(np.ravel(axis) for axis in np.broadcast_arrays(*ours.centres())))
        return found, ours.values - truth.reshape(ours.shape)
