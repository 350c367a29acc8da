from dataclasses import replace

import boule
import harmonica
import numpy as np
import pyharm
import pytest
from affine import Affine
from scipy.optimize import brentq

from orthogeoid.core import GravityModel, Grid, InputError, ModelField, model_grid, model_points, read_model
from orthogeoid.core.files.rasters import world_relief
from orthogeoid.core.models.choices import FUNCTIONALS
from orthogeoid.core.reference.constants import RADIUS
from reference.harmonics import SERVICE_COLUMNS, as_pyharm, as_the_service, geocentric, pyharm_points, random_model
from synthetic import MM, mountains, rough

LONGITUDE, LATITUDE = np.array([86.9, -70.0, 7.5, 140.0]), np.array([28.0, -20.0, 46.0, 0.0])


@pytest.fixture(scope="module")
def egm96(shared):
    return read_model(shared / "data/models/EGM96.gfc")


def at(field, name, height=None, **options):
    return model_points(field, LONGITUDE, LATITUDE, height, functionals=[name], **options).values[name]


@pytest.mark.parametrize(
    ("file", "model", "degree", "name", "step", "tolerance"),
    [
        ("EGM96_gravitation", "EGM96", None, "attr_ell", 10, 1e-3),
        ("EGM96_gravity", "EGM96", None, "grav_ell", 10, 1e-3),
        ("EGM96_potential", "EGM96", None, "pot_ell", 10, 1e-3),
        ("GGM05S_n150_height_anomaly_ell", "GGM05S", 150, "zeta_ell", 0.05, 0.1 * MM),
    ],
)
def test_the_grids_of_the_icgem_service(shared, file, model, degree, name, step, tolerance):
    text = (shared / f"data/icgem_results/{file}.gdf").read_text().partition("end_of_head")[2]
    longitude, latitude, expected = np.loadtxt(text.splitlines()[1:]).T
    field = as_the_service(read_model(shared / f"data/models/{model}.gfc"), "WGS84", max_degree=degree)
    extent = np.array([longitude.min(), latitude.min(), longitude.max(), latitude.max()]) + step / 2 * np.array(
        [-1, -1, 1, 1]
    )
    grid = model_grid(field, functionals=[name], extent=tuple(extent), resolution=step).bands[name]
    assert grid.values.ravel() == pytest.approx(expected, abs=tolerance, rel=0)
    points = model_points(field, longitude, latitude, functionals=[name])
    assert points.values[name] == pytest.approx(expected, abs=tolerance, rel=0)


def test_the_fourteen_functionals_of_the_icgem_service(shared, egm96):
    rows = np.genfromtxt(shared / "data/icgem_results/EGM96_icgem_test_data.csv", delimiter=",", names=True)
    place = rows["longitude"], rows["latitude"], rows["h_over_geoid"]
    ours = model_points(as_the_service(egm96), *place, functionals=list(FUNCTIONALS)).values
    for column, (name, tolerance) in SERVICE_COLUMNS.items():
        assert ours[name] == pytest.approx(rows[column], abs=tolerance, rel=0), column
    # The service's linear formula lacks the fall of normal gravity with height, and the geoid's share of the height.
    lacks = ours["zeta"] * (2 * place[2] / 6.371e6 - ours["dist"] / 981_500)
    assert ours["zeta"] - lacks == pytest.approx(rows["height_anomaly"], abs=0.15 * MM)


def whole_field(model, longitude, latitude, height):
    """W and the size of its gradient, by pyharm."""
    place = np.array([longitude]), np.array([latitude]), np.array([height])
    points, (spherical, radius), spin = pyharm_points(*place), geocentric(*place[1:]), 7.292115e-5**2
    north, west, up = pyharm.shs.point_grad1(points, model, model.nmax)
    across = radius * np.cos(spherical)
    size = np.linalg.norm([north - spin * across * np.sin(spherical), west, up + spin * across * np.cos(spherical)])
    return float((pyharm.shs.point(points, model, model.nmax) + spin * across**2 / 2)[0]), size / 1e-5


@pytest.mark.filterwarnings("ignore:Formulas used are valid")
@pytest.mark.parametrize("height", [8000.0, 400e3])
def test_the_definitions_hold_when_solved_by_bisection(height):
    model, normal, w0 = random_model(200, size=3e-5), boule.GRS80, 62_636_853.4
    theirs, field = as_pyharm(model), ModelField(model, w0=w0)
    names = ["zeta", "anomaly", "anom_cl", "gravity", "dist"]
    ours = model_points(field, LONGITUDE, LATITUDE, [height] * 4, functionals=names, ellipsoidal=True).values
    at_sea = at(field, "geoid", np.zeros(4), own_topography=True)
    for index, (east, north) in enumerate(zip(LONGITUDE, LATITUDE, strict=True)):
        potential, gravity = whole_field(theirs, east, north, height)
        target = potential + normal.reference_normal_gravity_potential - w0
        zeta = brentq(lambda z: normal.normal_gravity_potential((None, north, height - z)) - target, -500, 500)  # noqa: B023
        geoid = brentq(lambda h: whole_field(theirs, east, north, h)[0] - w0, -500, 500)  # noqa: B023
        assert (ours["zeta"][index], at_sea[index]) == pytest.approx((zeta, geoid), abs=0.01 * MM)
        assert ours["gravity"][index] == pytest.approx(gravity, abs=1e-4)
        classical = whole_field(theirs, east, north, geoid)[1] - normal.normal_gravity((None, north, 0))
        assert ours["anom_cl"][index] == pytest.approx(classical, abs=1e-4)
        if height < 1e4:
            assert ours["dist"][index] == pytest.approx(
                gravity - normal.normal_gravity((None, north, height)), abs=1e-3
            )
            modern = gravity - normal.normal_gravity((None, north, height - zeta))
            assert ours["anomaly"][index] == pytest.approx(modern, abs=1e-3)


def test_the_topographic_terms(egm96):
    field, height = ModelField(egm96), np.array([5000.0, 3000, 1000, 0])
    lowered = at(field, "geoid", height, own_topography=True) - at(field, "geoid", 0 * height, own_topography=True)
    assert lowered == pytest.approx(-1.1197e-6 * height**2 / 9.79, rel=3e-3)
    plate = at(field, "anom_bg", height, own_topography=True) - at(field, "anom_cl")
    assert plate == pytest.approx(-0.11197 * height, rel=1e-4)
    # By default the height is that of the world relief: the plateau of Tibet lies at about 5000 m.
    bands = model_grid(field, functionals=["zeta_ell", "geoid"], extent=(83, 32, 92, 35), resolution=0.25).bands
    assert (bands["zeta_ell"].values - bands["geoid"].values).mean() == pytest.approx(
        1.1197e-6 * 5000**2 / 9.79, rel=0.1
    )


def test_the_topography_reduced_anomaly_lacks_the_attraction_of_the_relief_as_point_masses():
    field, height, relief = ModelField(random_model(200)), np.full(4, 250e3), world_relief()
    rows, columns = np.nonzero(relief.values)
    thickness, (east, north) = relief.values[rows, columns].astype(float), relief.lonlat(columns, rows)
    radius = RADIUS + thickness / 2
    mass = 2670 * thickness * radius**2 * np.radians(1 / 12) ** 2 * np.cos(np.radians(north))
    expected = harmonica.point_gravity(
        (LONGITUDE, LATITUDE, RADIUS + height), (east, north, radius), mass, "g_z", "spherical", parallel=False
    )
    assert at(field, "anomaly", height) - at(field, "anom_tr", height) == pytest.approx(expected, rel=5e-4)


def test_tide_systems_differ_as_ekman_gives(egm96):
    free, zero, mean = (ModelField(egm96, tide_system=system) for system in ("tide_free", "zero_tide", "mean_tide"))
    sin2 = np.sin(np.radians(LATITUDE)) ** 2
    assert at(mean, "zeta_ell") - at(zero, "zeta_ell") == pytest.approx(0.099 - 0.296 * sin2, abs=MM)
    assert at(zero, "zeta_ell") - at(free, "zeta_ell") == pytest.approx(0.3 * (0.099 - 0.296 * sin2), abs=MM)
    assert at(mean, "grav_ell") - at(zero, "grav_ell") == pytest.approx(-0.0304 + 0.0912 * sin2, abs=5e-4)
    assert at(mean, "dist_sa") - at(zero, "dist_sa") == pytest.approx(-0.0304 + 0.0912 * sin2, abs=5e-4)


def test_bands_add_up_and_the_zero_degree_term_is_that_of_gm_and_w0(egm96):
    whole = at(ModelField(egm96), "zeta_ell")
    low, high = at(ModelField(egm96, max_degree=70), "zeta_ell"), at(ModelField(egm96, min_degree=71), "zeta_ell")
    assert low + high == pytest.approx(whole, abs=1e-9)
    without = at(ModelField(egm96, zero_degree=False), "zeta_ell")
    # That of NGA's EGM2008 heights by default, and that of the two GM alone with the ellipsoid's W0.
    assert whole - without == pytest.approx(-0.41, abs=2 * MM)
    assert at(as_the_service(egm96), "zeta_ell") - without == pytest.approx(-0.937, abs=2 * MM)
    assert at(ModelField(egm96, w0=62_636_853.4), "zeta_ell") - whole == pytest.approx(2.29 / 9.79, abs=2 * MM)


@pytest.mark.parametrize("name", ["EGM96", "GGM05S", "ITU_GRACE16", "eigen-6s"])
def test_a_model_that_states_no_tide_system_is_known_by_its_flattening(shared, name):
    stated = read_model(shared / f"data/models/{name}.gfc", max_degree=10)
    field = ModelField(replace(stated, tide_system="unknown"))
    assert (field.tide_system, field.notes[-1].kind) == ("tide_free", "tide_system_found")
    assert at(field, "geoid") == pytest.approx(at(ModelField(stated), "geoid"), abs=1e-9)


def test_a_model_of_low_degree_is_not_completed_by_the_normal_field():
    model = random_model(3)
    expected = pyharm.shs.point(pyharm_points(LONGITUDE, LATITUDE, 0.0), as_pyharm(model), 3)
    assert at(ModelField(model), "pot_ell") == pytest.approx(expected, abs=1e-6, rel=0)


def test_the_commission_error_of_egm96_is_as_published(egm96):
    sigma = model_grid(ModelField(egm96), functionals=["zeta_sigma"], resolution=3).bands["zeta_sigma"].values
    weights = np.cos(np.radians(np.arange(88.5, -90, -3)))
    # Lemoine et al. (1998): 42 cm to degree 360.
    assert np.average((sigma**2).mean(axis=1), weights=weights) ** 0.5 == pytest.approx(0.42, abs=0.07)


@pytest.mark.parametrize("projected", [False, True])
def test_a_grid_on_a_dem_equals_points_at_its_heights(projected):
    dem = (
        Grid(rough((40, 50)), Affine(900, 0, 4e5, 0, -900, 5.1e6), "EPSG:32632")
        if projected
        else mountains(shape=(40, 50))
    )
    dem.values[3, 4] = np.nan
    field, names = ModelField(random_model(120)), [name for name in FUNCTIONALS if name != "anom_tr"]
    result = model_grid(field, functionals=names, dem=dem, add_terrain=False)
    x, y = (axis.ravel() for axis in dem.coordinates(*np.meshgrid(np.arange(50), np.arange(40))))
    points = model_points(field, x, y, dem.values.ravel(), functionals=names, crs=dem.crs)
    for name in names:
        assert result.bands[name].values.ravel() == pytest.approx(points.values[name], abs=1e-5, rel=0, nan_ok=True)
    assert np.isnan(points.values["zeta"][154])
    assert np.isfinite(points.values["zeta_ell"][154])
    assert points.status[154] == "no height"
    assert "no height for 1 cell" in result.notes[-1]


def test_bad_choices_are_named():
    model = random_model(8)
    bare = GravityModel(model.cosine, model.sine, model.gm, model.radius)
    for job, cause in (
        (lambda: ModelField(model, w0=62_636.8534), "m2/s2"),
        (lambda: ModelField(model, min_degree=9), "lowest degree"),
        (lambda: ModelField(model, w0=62_636_853.4, zero_degree=False), "zero-degree"),
        (lambda: ModelField(bare, tide_system="zero_tide"), "does not state its tide system"),
        (lambda: at(ModelField(bare), "zeta_sigma"), "no sigmas"),
        (lambda: at(ModelField(model), "height"), "zeta_ell, zeta"),
        (lambda: model_grid(ModelField(model), extent=(4e5, 5e6, 5e5, 6e6)), "not in degrees"),
        (lambda: model_grid(ModelField(model), resolution=1e-4), "limit"),
    ):
        with pytest.raises(InputError, match=cause):
            job()
