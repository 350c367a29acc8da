"""Real stations across the San Luis Valley and the Sangre de Cristo Range, against what others found there."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
from affine import Affine
from rasterio.windows import from_bounds

from orthogeoid import core

WEST, SOUTH, EAST, NORTH = EXTENT = (-106.7, 37.4, -105.1, 37.7)
STEP, CM = 1 / 30, 0.01


@pytest.fixture(scope="module")
def bands(shared):
    """With a DEM of 6" and cells of 2', to be quick."""
    folder = shared / "data/colorado"
    latitude, longitude, height, gravity = np.loadtxt(folder / "gravity.dat", usecols=range(4)).T
    near = (np.abs(longitude - 254.1) < 2.3) & (np.abs(latitude - 37.55) < 1.3)
    stations = core.Stations(longitude[near], latitude[near], height[near], gravity[near])
    with rasterio.open(folder / "colorado_3s.tif") as raster:
        window = from_bounds(-108.4, 36.1, -103.4, 39.0, raster.transform).round_offsets().round_lengths()
        heights, transform = raster.read(1, window=window), raster.window_transform(window)
    heights = heights.reshape(len(heights) // 2, 2, -1, 2).mean(axis=(1, 3))
    ground = core.Ground(core.Grid(heights, transform * Affine.scale(2), "EPSG:4326"))
    field = core.ModelField(core.read_model(shared / "data/models/ITU_GGC16.gfc"))
    cells = {"extent": EXTENT, "step": STEP, "resolution": STEP / 2}
    return core.compute_geoid(stations, ground, field, kernel=core.Kernel(), errors=None, **cells).bands


def benchmark_residuals(geoid, shared):
    path = shared / "data/colorado/benchmarks.csv"
    latitude, longitude, h, helmert = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3, 4), comments=None).T
    longitude -= 360
    inside = (
        (latitude > SOUTH + 0.01) & (latitude < NORTH - 0.01) & (longitude > WEST + 0.01) & (longitude < EAST - 0.01)
    )
    assert inside.sum() == 9
    return (h - helmert)[inside] - geoid.sample(longitude[inside], latitude[inside])


def check_against_gnss_levelling(geoid, shared):
    """Over 100 km, GNSS and levelling alone scatter by some 2 cm. NAVD 88 has an offset, so the mean says nothing."""
    assert benchmark_residuals(geoid, shared).std(ddof=1) < 2.5 * CM, "GNSS/levelling"


def check_against_the_profile(quasigeoid, shared):
    """That of Claessens and Filmer (2019), who also had airborne gravity. EGM2008's geoid misses theirs by 4.8 cm."""
    path = shared / "data/colorado/curtin2019_profile_37.5N.csv"
    latitude, longitude, _, zeta = np.loadtxt(path, delimiter=",", skiprows=1).T
    inside = (longitude > WEST + 0.02) & (longitude < EAST - 0.02)
    difference = quasigeoid.sample(longitude[inside], latitude[inside]) - zeta[inside]
    assert difference.std(ddof=1) < 5.5 * CM, "the profile's shape"
    # Their W0 is that of the International Height Reference System, and ours that of NGA's EGM2008 heights.
    assert difference.mean() == pytest.approx((62_636_853.4 - 62_636_855.69) / 9.8, abs=7 * CM), "the profile's level"


def test_the_geoid_meets_gnss_levelling_better_than_egm2008(bands, shared):
    check_against_gnss_levelling(bands["geoid"], shared)
    egm2008 = core.read_grid(shared / "data/geoids/egm2008_geoid_2.5m_colorado.tif")
    assert benchmark_residuals(bands["geoid"], shared).std() < benchmark_residuals(egm2008, shared).std()


def test_the_quasigeoid_meets_the_profile_of_the_colorado_experiment(bands, shared):
    check_against_the_profile(bands["quasigeoid"], shared)


def test_these_checks_catch_planted_faults(bands, shared):
    geoid, quasigeoid = bands["geoid"], bands["quasigeoid"]
    half_a_working_cell_off = replace(geoid, transform=Affine.translation(-STEP / 2, 0) * geoid.transform)
    with pytest.raises(AssertionError, match="GNSS/levelling"):
        check_against_gnss_levelling(half_a_working_cell_off, shared)
    for part, factor, cause in (("pite", -1, "shape"), ("n_near", 1.2, "(shape|level)"), ("n_zero", 0, "level")):
        faulty = replace(quasigeoid, values=quasigeoid.values + (factor - 1) * bands[part].values)
        with pytest.raises(AssertionError, match=f"the profile's {cause}"):
            check_against_the_profile(faulty, shared)
