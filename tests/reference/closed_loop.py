"""Surveys of the synthetic Earth, with or without errors in the inputs."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from orthogeoid import core
from orthogeoid.core.reference.normal_gravity import GRS80

from .synthetic_earth import SyntheticEarth, blocks, helmert_heights

GRAVITY_SIGMA, ERRORS = 1.5, core.InputErrors(dem=5.0, dem_length=600.0, density=50.0, disturbance=2.0)


class Loop:
    """The western Alps from a DEM of ``coarseness`` times 3", with a station in each cell ``minutes`` wide."""

    def __init__(self, shared, coarseness, minutes):
        alps = core.read_grid(shared / "data/alps/alps_3s.tif").values[176:2224, 176:2224].astype(float)
        background = core.read_model(shared / "data/models/EGM96.gfc", max_degree=120)
        self.earth = SyntheticEarth(blocks(alps, coarseness), 6.15, 46.85, coarseness / 1200, background)
        self.ground = core.Ground(self.earth.dem, world_relief=False, density=self.earth.density)
        self.step, (east, north) = minutes / 60, self.earth.middle
        longitude, latitude = self.earth.stations(2.3, 1.8, self.step)
        truth = self.earth.on_ground(longitude, latitude)
        self.stations = core.Stations(longitude, latitude, truth["height"], truth["gravity"], sigma=GRAVITY_SIGMA)
        self.extent = (east - 0.6, north - 0.6, east + 0.6, north + 0.6)
        inside = (np.abs(longitude - east) < 0.6) & (np.abs(latitude - north) < 0.6)
        self.cells = {name: values[inside].reshape(round(1.2 / self.step), -1) for name, values in truth.items()}
        self.marks = np.random.default_rng(1).uniform(-0.55, 0.55, (2, 600)) + np.array([[east], [north]])
        self.at_marks = self.earth.on_ground(*self.marks)
        self.options = {"step": self.step, "atmosphere": False}

        # Sigmas that grow to a fifth of the signal, as in a good satellite model.
        n = np.maximum(np.arange(281.0), 1)[:, None]
        sigma = np.tril(np.ones((281, 281)) * (n > 1)) * 2e-6 / n**2 * (n / 280) ** 3
        self.model = replace(self.earth.model, cosine_sigma=sigma, sine_sigma=sigma * (np.arange(281) > 0))

    def extent_text(self, wider=0.0, higher=0.0):
        """As an algorithm takes it."""
        west, south, east, north = self.extent
        return f"{west - wider},{east + wider},{south - higher},{north + higher}"

    def field(self, model=None):
        """The sea level of this Earth has the ellipsoid's potential."""
        return core.ModelField(model or self.earth.model, w0=GRS80.surface_potential)

    def geoid(self, stations=None, ground=None, model=None, errors=None, **options):
        """With one kernel unless another is given, so that two runs differ only by their inputs."""
        return core.compute_geoid(
            stations or self.stations, ground or self.ground, self.field(model), extent=self.extent, errors=errors,
            **{"kernel": core.Kernel(), **self.options, **options},
        )  # fmt: skip

    @cached_property
    def disturbance(self):
        return core.nt_disturbance(self.stations, self.ground, field=self.field(), **self.options).bands["nt_dist"]

    def heights(self, ground=None, disturbance=None, errors=ERRORS):
        return core.correct_heights(
            ground or self.ground, *self.marks, helmert_heights(self.at_marks), gravity=self.at_marks["gravity"],
            nt_disturbance=disturbance or self.disturbance, errors=errors, field=None,
        )  # fmt: skip

    def propagated(self, sigma, ground=None):
        """A sigma of heights without the relief between the DEM's cells, of which this Earth has none."""
        return np.sqrt(sigma**2 - self.heights(ground, errors=replace(ERRORS, dem=0.0)).s_terrain ** 2)

    def noisy_ground(self, rng, errors=ERRORS):
        dem, density = self.earth.dem, self.earth.density
        radii = [errors.dem_length / 2 / side for side in dem.cell_sides[::-1]]
        noise = ndimage.gaussian_filter(rng.normal(size=dem.shape), radii, mode="wrap")
        heights = dem.values + errors.dem * noise / noise.std() * (dem.values > 20)
        units = np.unique(density.values, return_inverse=True)[1].reshape(density.shape)
        rocks = density.values + rng.normal(0, errors.density, units.max() + 1)[units]
        return core.Ground(replace(dem, values=heights), world_relief=False, density=replace(density, values=rocks))

    def noisy_stations(self, rng):
        return replace(self.stations, gravity=rng.normal(self.stations.gravity, GRAVITY_SIGMA))

    def noisy_model(self, rng):
        model = self.model
        return replace(
            model, cosine=rng.normal(model.cosine, model.cosine_sigma), sine=rng.normal(model.sine, model.sine_sigma)
        )

    def noisy_disturbance(self, rng):
        return replace(self.disturbance, values=rng.normal(self.disturbance.values, ERRORS.disturbance))


def shares_within(errors, sigma, height):
    """In the lowland and in the mountains."""
    within = np.abs(errors) <= sigma
    return within[:, height < 700].mean(), within[:, height > 2000].mean()
