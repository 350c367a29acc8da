"""A global model plus terrain: against the exact field of an island, and against real data."""

import numpy as np
import pytest
from affine import Affine
from scipy.special import j0

from orthogeoid import core
from orthogeoid.core.models import patches
from reference import island
from synthetic import MM, geographic

# The summit, a flank, the foot (below the smoothed surface), the coast and the open sea.
EAST = np.array([0.0, 3000, 8000, 11_000, 20_000])
NORTH, UP = np.zeros(5), island.height(EAST, 0)
DEGREE = 1500
# The integrator's sphere is 0.1 % smaller than the model's to the east, and 0.6 % larger to the north. That moves the
# smooth field, of 130 mGal and 1.5 m, by up to 0.5 %.
GRAVITY_BOUND, LENGTH_BOUND = 1.0, 0.01


@pytest.fixture(scope="module")
def field():
    return island.field(DEGREE)


def not_continued():
    """What the geoid is meant to lack of the buried mass: the growth of its short wavelengths below the surface.

    Its potential at a depth D is GM times the integral of exp(-k D) J0(k s) over k. This mass is as strong and as deep
    as any that matter, and loses 3 cm under the summit.
    """
    k = np.arange(0.5, DEGREE)[:, None] / island.RADIUS
    is_short = 1 - 1 / (1 + (k * island.RADIUS / 720) ** 4)
    growth = np.exp(-k * island.DEPTH) * -np.expm1(-k * UP) * j0(k * EAST)
    return island.G * island.MASS * np.sum(is_short * growth, axis=0) / island.RADIUS


@pytest.fixture(scope="module")
def truth():
    """Those of the ground, by the name of the functional."""
    return {
        "dist": island.exact(EAST, NORTH, UP + 0.01, "g_z"),
        "zeta": island.exact(EAST, NORTH, UP, "potential") / (island.GAMMA - 3.086e-6 * UP),
        "geoid": (island.exact(EAST, NORTH, 0 * UP, "potential") - not_continued()) / island.GAMMA,
    }


def on_island(field, names, height=UP, terrain=True):
    ground = island.ground() if terrain else None
    place = island.lonlat(EAST, NORTH)
    return core.model_points(field, *place, height, functionals=names, terrain=ground, own_topography=True).values


def check(found, truth):
    for name, values in truth.items():
        assert found[name] == pytest.approx(values, abs=GRAVITY_BOUND if name == "dist" else LENGTH_BOUND), name


def test_the_model_plus_terrain_is_the_exact_field(field, truth):
    found = on_island(field, [*truth, "eta", "xi"])
    check(found, truth)
    # 1 mGal is 0.2".
    eta = -np.degrees(island.exact(EAST, NORTH, UP, "g_e") / 1e5 / island.GAMMA) * 3600
    assert found["eta"] == pytest.approx(eta, abs=0.3)
    assert found["xi"] == pytest.approx(0, abs=0.3)


def test_the_check_catches_the_model_alone_and_a_wrong_wavelength(field, truth, monkeypatch):
    for name, values in truth.items():
        with pytest.raises(AssertionError):
            check(on_island(field, [name], terrain=False), {name: values})
    monkeypatch.setattr(patches.Resolution, "of", lambda _: patches.Resolution(int(0.95 * DEGREE)))
    with pytest.raises(AssertionError):
        check(on_island(field, list(truth)), truth)


def test_an_aircraft_is_taken_where_it_is(field):
    aloft = UP + 3000
    found = on_island(field, ["dist"], aloft)["dist"]
    assert found == pytest.approx(island.exact(EAST, NORTH, aloft, "g_z"), abs=GRAVITY_BOUND)


def test_c_nt_is_that_of_the_buried_mass(field):
    found = core.correct_heights(island.ground(), *island.lonlat(EAST, NORTH), UP, field=field)
    (below, _), (above, attraction) = island.buried(EAST, NORTH, 0 * UP), island.buried(EAST, NORTH, UP)
    expected = -(below - above - UP * attraction) / island.GAMMA
    assert expected[0] < -5 * MM
    # The model ends where the mass's spectrum is still 1 % of its start, and that part weighs most in a gradient.
    assert found.c_nt == pytest.approx(expected, abs=1.5 * MM)
    assert found.c_total == pytest.approx(found.c_terrain + found.c_nt + found.c_normal + found.c_shell)


def test_patches_meet_without_a_step(field, truth, monkeypatch):
    monkeypatch.setattr(patches, "_SIDE_STEPS", 8)
    check(on_island(field, list(truth)), truth)


def test_a_grid_has_the_values_and_sigmas_of_the_points(field, truth):
    west, south = island.lonlat(-500, -500)
    cell = 1000 / island.METRES_A_DEGREE
    extent = (west, south, west + 21 * cell, south + cell)
    bands = core.model_grid(
        field, functionals=list(truth), terrain=island.ground(), extent=extent, resolution=cell
    ).bands
    check({name: band.values[0, (EAST / 1000).astype(int)] for name, band in bands.items()}, truth)
    assert list(bands) == [*truth, "s_gravity", "s_zeta", "s_geoid"]


@pytest.fixture(scope="module")
def colorado(shared):
    """A square degree of the Sawatch Range, and the stations well inside it."""
    dem = core.open_dem(shared / "data/colorado/colorado_3s.tif")
    column, row = (int(index) for index in dem.pixels(np.array(-106.7), np.array(39.3)))
    window = dem.values[row : row + 1200, column : column + 1200].copy()
    stations = np.loadtxt(shared / "data/colorado/gravity.dat")[:, [1, 0, 2, 3]]
    inside = (np.abs(stations[:, 0] - 253.8) < 0.35) & (np.abs(stations[:, 1] - 38.8) < 0.35)
    return core.Grid(window, dem.transform * Affine.translation(column, row), dem.crs), stations[inside].T


def rms(values):
    return np.sqrt(np.mean(values**2))


def predicted(stations, dem, gravity=None):
    ground = core.Ground(dem) if dem else None
    return core.convert_heights(
        *stations[:3], "helmert", "normal", gravity=gravity, ground=ground, field=core.builtin_field()
    )


def test_real_gravity_is_predicted_within_its_sigma_and_observed_values_improve_it(colorado):
    dem, stations = colorado
    misfit = stations[3] - predicted(stations, dem).gravity
    # As means over the Earth, the model's own error is 5.5 mGal and local geology 3.5. The relief here is worth 40.
    assert rms(misfit) < np.hypot(5.5, 3.5)
    assert rms(misfit) < rms(stations[3] - predicted(stations, None).gravity) < 12
    is_given = np.random.default_rng(0).random(len(misfit)) < 0.2
    given = np.where(is_given, stations[3], np.nan)
    blunder = np.flatnonzero(is_given)[0]
    given[blunder] += 100
    improved = predicted(stations, dem, given)
    assert rms((stations[3] - improved.gravity)[~is_given]) < 0.6 * rms(misfit[~is_given])
    assert [remark.kind for remark in improved.status.remarks[blunder]] == ["gravity_off_model"]
    assert improved.gravity[is_given] == pytest.approx(given[is_given])


def test_a_dem_smaller_than_the_wavelength_still_serves(colorado):
    dem, stations = colorado
    small = core.Grid(dem.values[540:660, 540:660], dem.transform * Affine.translation(540, 540), dem.crs)
    own = stations[:, small.covers(stations[0], stations[1])]
    found = core.model_points(core.builtin_field(), *own[:3], functionals=["gravity"], terrain=core.Ground(small))
    assert len(own[0]) > 10
    assert rms((own[3] - found.values["gravity"]) / found.values["s_gravity"]) < 1


def test_the_geoid_meets_the_swiss_one(shared):
    ground = core.Ground(core.read_grid(shared / "data/auvergne/france_alps_15s.tif"))
    swiss = core.import_grid(shared / "data/geoids/ch_swisstopo_chgeo2004_ETRS89_LHN95.tif").bands["value"]
    longitude, latitude = np.random.default_rng(0).uniform([[7], [46.1]], [[9], [46.9]], (2, 2000))
    found = core.model_points(core.builtin_field(), longitude, latitude, functionals=["geoid"], terrain=ground)
    residual, plane = swiss.sample(longitude, latitude) - found.values["geoid"], [longitude**0, longitude, latitude]
    assert np.std(residual - np.linalg.lstsq(np.transpose(plane), residual, rcond=None)[0] @ plane) < 0.053


def test_a_model_too_fine_for_the_ground_is_refused(monkeypatch):
    monkeypatch.setattr(patches.Resolution, "of", lambda _: patches.Resolution(10_800))
    ground = core.Ground(geographic(np.full((20, 20), 8000.0), 86.9, 28.0, 0.01))
    with pytest.raises(core.InputError) as refusal:
        core.correct_heights(ground, [87.0], [27.9], [8000.0], field=core.builtin_field())
    assert refusal.value.kind == "model_too_fine"
