from dataclasses import replace

import boule
import numpy as np
import pytest

from orthogeoid.core import Body, Ground, InputError, ModelField, Stations, gravity_anomalies, grid_gravity
from orthogeoid.core.reference.constants import GRAVITATIONAL_CONSTANT, RADIUS
from orthogeoid.core.reference.normal_gravity import GRS80
from orthogeoid.core.spatial.layout import flat_centres
from orthogeoid.core.topography.cell_means import CellMeans
from orthogeoid.core.topography.samplers import GroundSampler
from reference.harmonics import random_model
from synthetic import disc, geographic, level, mountains, rocks, scattered

SEA = Ground(level(0, cell=1 / 30), world_relief=False)


def smooth_field(longitude, latitude):
    return 20 * np.sin(6 * longitude) * np.cos(7 * latitude) + 8 * np.sin(11 * longitude + 9 * latitude)


def survey(count, noise, seed=0):
    longitude, latitude = scattered(SEA.dem, count, seed)
    anomaly = np.random.default_rng(seed).normal(smooth_field(longitude, latitude), noise)
    return Stations(longitude, latitude, np.zeros(count), anomaly, sigma=noise)


def test_anomalies_on_a_shell_have_their_closed_forms():
    shell = Ground(geographic(np.full((18, 36), 2000.0), -180, 90, 10))
    latitude, height = np.array([10.0, 45, 46]), np.array([2000.0, 2010, 5000])
    gravity = boule.GRS80.normal_gravity((None, latitude, height)) + 100
    found = gravity_anomalies(Stations([0, 7, 8], latitude, height, gravity), shell, field=None)
    mass = 4 * np.pi * GRAVITATIONAL_CONSTANT * 2670 * ((RADIUS + 2000) ** 3 - RADIUS**3) / 3 / 1e-5
    # The second station is taken to stand on 10 m more of rock, and the third to fly.
    attraction = mass / (RADIUS + np.array([2000, 2000, 5000])) ** 2 + np.array([0, 1.12, 0])
    assert found.values["free_air"] == pytest.approx([100] * 3, abs=0.002)
    assert found.values["bouguer"] == pytest.approx(100 - attraction, abs=0.01)
    assert found.values["nt_anom"][0] == pytest.approx(100 + attraction[0], abs=0.01)
    assert np.isnan(found.values["dist"]).all()
    assert "airborne" in found.status[2]


def test_disturbances_differ_by_the_geoids_height():
    model = random_model(2, size=0)
    field = ModelField(replace(model, gm=model.gm * (1 + 50 / RADIUS)), w0=GRS80.surface_potential)
    found = gravity_anomalies(survey(5, 1), SEA, field=field).values
    assert found["dist"] - found["free_air"] == pytest.approx([50 * 0.3086] * 5, rel=3e-3)


def test_repeats_are_merged_and_blunders_named():
    clean = survey(1500, 0.5)
    x, y, anomaly = (np.append(values, values[:3]) for values in (clean.x, clean.y, clean.gravity))
    anomaly[1500:] += [0.6, -0.4, 25]
    anomaly[[100, 700, 701]] += [15, -30, 60]
    found = gravity_anomalies(Stations(x, y, np.zeros(1503), anomaly), SEA, field=None)
    assert [row for row, status in enumerate(found.status) if "outlier" in status] == [100, 700, 701, 1502]
    assert found.status[1500:1502] == ["merged into row 1", "merged into row 2"]
    assert found.values["free_air"][:3] == pytest.approx(clean.gravity[:3] + np.array([0.3, -0.2, 0]), abs=1e-3)
    assert found.values["used"].sum() == 1497
    # Three sigmas of its own noise and of the prediction.
    assert found.values["cv_misfit"][700] == pytest.approx(-30, abs=2)


@pytest.mark.parametrize(("method", "most"), [("kriging", 0.55), ("inverse_square", 2), ("inverse_cube", 1.6)])
def test_gridding_finds_a_smooth_field(method, most):
    found = grid_gravity(survey(3000, 1.0), SEA, gridding=method, atmosphere=False, resolution=1 / 30, field=None).bands
    errors = found["free_air"].values.ravel() - smooth_field(*flat_centres(found["free_air"]))
    assert np.sqrt(np.mean(errors**2)) < most
    # Three sigmas of the mean of 3000 stations.
    assert abs(errors.mean()) < 3 * max(1, errors.std()) / 3000**0.5
    # Nothing in this field is short, so kriging's sigmas err on the safe side.
    assert 0.75 < np.sqrt(np.mean((errors / found["sigma"].values.ravel()) ** 2)) < 1.1


def test_far_from_the_stations_the_model_fills_in_and_the_log_says_so():
    stations, field = survey(600, 1.0), ModelField(random_model(2, size=0))
    found = grid_gravity(stations, SEA, field=field, extent=(7, 44, 15, 46), resolution=0.1, atmosphere=False)
    assert np.abs(found.bands["free_air"].values[:, -10:]).max() < 0.3
    assert found.bands["sigma"].values[:, -10:].min() > 2.5 * np.median(found.bands["sigma"].values[:, :15])
    assert found.notes[-1].kind == "gravity_gaps"
    biased = grid_gravity(replace(stations, gravity=stations.gravity - 40), SEA, field=field, resolution=0.1)
    assert any("not Bouguer" in note for note in biased.notes)


def test_the_mean_masses_of_cells_are_those_of_the_ground_and_its_bodies():
    dem = mountains()
    ground, grid = Ground(dem, density=rocks(dem, 12)), geographic(np.zeros((12, 12)), 7, 46, 1 / 60)
    height, moments = CellMeans(ground, GroundSampler(ground)).means(grid, 2)
    blocks, inner = dem.values.reshape(12, 20, 12, 20), np.s_[1:-1, 1:-1]
    assert height[inner] == pytest.approx(blocks.mean(axis=(1, 3))[inner], abs=3)
    assert moments[1][inner] * RADIUS == pytest.approx(
        (ground.density_model.lateral.values * (blocks**2).mean(axis=(1, 3)))[inner] / 2, rel=6e-3
    )
    buried = Ground(dem, bodies=[Body(disc(6000, 7.1, 45.9), contrast=500, top=700, bottom=200)])
    extra = CellMeans(buried, GroundSampler(buried)).means(grid, 1)[1][0] - 2670 * height
    assert extra.sum() * np.prod(grid.cell_sides) == pytest.approx(500 * 500 * np.pi * 3000**2, rel=5e-3)


def test_bad_stations_are_named():
    stations = survey(20, 1.0)
    for wrong, cause in (
        (replace(stations, gravity=np.full(20, 4e5)), "must be observed"),
        (replace(stations, x=stations.y, y=stations.x), "seem to be swapped"),
        (replace(stations, sigma=-1), "positive"),
        (replace(stations, height=np.full(20, np.nan)), "no height"),
    ):
        with pytest.raises(InputError, match=cause):
            gravity_anomalies(wrong, SEA, field=None)
