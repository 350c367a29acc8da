"""Which source the gravity field takes at each point, against closed forms."""

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.gravity.gravity_field import GravityField
from orthogeoid.core.reference.normal_gravity import GRS80
from orthogeoid.core.spatial.points import locate_points
from synthetic import level

RADIUS, MGAL, PLATE = 6_371_008.7714, 1e-5, 0.111969
# The first two lie on the grids of ``level``, and the third beyond them.
LONGITUDE, LATITUDE, HEIGHT = np.array([7.2, 7.3, 7.8]), np.full(3, 45.8), np.full(3, 1000.0)


@pytest.fixture
def points():
    return locate_points(LONGITUDE, LATITUDE, "EPSG:4326", HEIGHT)


@pytest.fixture(scope="module")
def model():
    return core.ModelField(core.builtin_model(), max_degree=60)


@pytest.fixture(scope="module")
def ground():
    return core.Ground(level(1000, shape=(60, 120)))


def test_gravity_is_observed_else_from_the_grid_else_normal(points):
    gravity_field = GravityField(None, None, anomaly=level(-100), anomaly_kind="bouguer")
    gravity = gravity_field.gravity(points, HEIGHT, [980_400, np.nan, np.nan])
    normal = GRS80.normal_gravity(LATITUDE, HEIGHT) / MGAL
    assert gravity.source.tolist() == ["observed", "predicted", "normal"]
    assert gravity.at(HEIGHT) / MGAL == pytest.approx([980_400, normal[1] - 100 + 1000 * PLATE, normal[2]], abs=0.01)
    assert points.status()[2] == "no gravity: predicted; no anomaly here: normal gravity used"


def test_the_model_serves_only_where_the_grid_ends_and_is_then_recorded(points, model):
    gravity_field = GravityField(None, model, anomaly=level(-100), anomaly_kind="bouguer")
    on_grid = gravity_field.gravity(points.take(np.arange(2)), HEIGHT[:2])
    assert (on_grid.anomaly, gravity_field.settings) == (pytest.approx(-100), {})
    gravity = gravity_field.gravity(points, HEIGHT)
    assert (set(gravity.source), gravity.anomaly[:2]) == ({"predicted"}, pytest.approx(-100))
    assert gravity_field.settings["model_used_for"] == "gravity"


def test_a_geoid_grid_is_never_completed_by_the_model(points, model):
    """The two have different datums."""
    undulation = GravityField(None, model, geoid=level(50)).undulations(points, "geoid", HEIGHT)
    assert undulation == pytest.approx([50, 50, np.nan], nan_ok=True)
    assert points.status() == ["ok", "ok", "outside the geoid model"]


def test_a_constant_disturbance_falls_off_as_a_point_mass_does(ground):
    found = GravityField(ground, None, nt_disturbance=level(-150)).no_topography(LONGITUDE, LATITUDE, HEIGHT)
    ratio = RADIUS / (RADIUS + 1000)
    assert found.mean / MGAL == pytest.approx([-150 * ratio] * 2 + [np.nan], abs=1e-4, nan_ok=True)
    assert found.at_point / MGAL == pytest.approx([-150 * ratio**2] * 2 + [np.nan], abs=1e-4, nan_ok=True)
    # Where the term is lacking, the sigma is its expected size.
    assert found.sigma[2] > found.sigma[0] > 0


def test_the_model_gives_the_no_topography_field_beyond_the_disturbance(ground, model):
    found = GravityField(ground, model, nt_disturbance=level(-150)).no_topography(LONGITUDE, LATITUDE, HEIGHT)
    assert found.at_point[:2] / MGAL == pytest.approx(-150, abs=0.1)
    assert np.isfinite([values[2] for values in found]).all()
