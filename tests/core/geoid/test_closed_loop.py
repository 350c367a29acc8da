from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid import core
from orthogeoid.core.earth.normal_gravity import GRS80
from reference.closed_loop import shares_within
from synthetic import MM


def free_air(loop):
    stations = loop.stations
    values = (stations.gravity - GRS80.normal_gravity(stations.y, stations.height) / 1e-5).reshape(108, -1)
    corner = stations.x[0] - loop.step / 2, stations.y[0] + loop.step / 2
    return core.Grid(values, Affine(loop.step, 0, corner[0], 0, -loop.step, corner[1]), "EPSG:4326", "free air")


def misses(result, loop):
    return [result.bands[band].values - loop.cells[name] for band, name in (("geoid", "geoid"), ("quasigeoid", "zeta"))]


def test_the_geoid_and_the_quasigeoid_come_back(loop, exact_geoid):
    assert loop.cells["height"].max() > 3000
    geoid, quasigeoid = misses(exact_geoid, loop)
    assert geoid.std() < 7 * MM
    assert abs(geoid.mean()) < 4 * MM
    assert np.abs(geoid - quasigeoid).std() < 1 * MM
    parts = [band.values for name, band in exact_geoid.bands.items() if name.startswith(("n_", "pite"))]
    assert np.sum(parts, axis=0) == pytest.approx(exact_geoid.bands["geoid"].values, abs=0.02 * MM)
    assert not any("cap's width (" in note for note in exact_geoid.notes)


def test_the_rigorous_heights_come_back(loop):
    found = loop.heights()
    assert np.abs(found.c_nt).max() > 20 * MM
    assert found.h_rigorous == pytest.approx(loop.at_marks["height"], abs=5 * MM, rel=0)


@pytest.mark.parametrize(
    "options",
    [
        {"solver": core.Solver("jacobi"), "gridding": "inverse_cube"},
        {"solver": core.Solver("krylov"), "kernel": core.Kernel("featherstone", 200, 0.9)},
        {"solver": core.Solver("least_squares")},
    ],
)
def test_the_other_methods_agree(loop, options):
    assert misses(loop.geoid(**options), loop)[0].std() < 10 * MM


def test_a_grid_of_points_is_recognised_and_its_gaps_are_filled(loop):
    grid = free_air(loop)
    grid.values[:, :40] = np.nan
    result = loop.geoid(core.AnomalyGrid(grid))
    assert any("taken as points" in note for note in result.notes)
    assert any("do not reach a cap's width" in note for note in result.notes)
    assert misses(result, loop)[0][:, -10:].std() < 7 * MM
    assert result.bands["coverage"].values[:, 0].max() < 0.9 < result.bands["coverage"].values[:, -1].min()


def test_stations_and_a_grid_fill_each_others_gaps(loop, exact_geoid):
    east = loop.stations.x > 7
    half = core.Stations(*(np.asarray(getattr(loop.stations, name))[east] for name in ("x", "y", "height", "gravity")))
    grid = free_air(loop)
    grid.values[:, 75:] = np.nan
    assert (
        loop.geoid((half, core.AnomalyGrid(grid))).bands["geoid"].values - exact_geoid.bands["geoid"].values
    ).std() < 2 * MM


def test_the_steps_give_the_chains_geoid(loop):
    field, (west, south, east, north) = core.ModelField(loop.earth.model), loop.extent
    options = {"field": field, "atmosphere": False}
    gridded = core.grid_gravity(
        loop.stations,
        loop.ground,
        extent=(west - 1.5, south - 1, east + 1.5, north + 1),
        resolution=loop.step,
        **options,
    )
    helmert = core.helmert_anomalies(core.AnomalyGrid(gridded.bands["free_air"]), loop.ground, **options)
    terms = ("dte", "site", "dte_rho", "site_rho", "separation", "ell_dist", "ell_sphere")
    total = gridded.bands["free_air"].values + np.sum([helmert.bands[name].values for name in terms], axis=0)
    assert helmert.bands["helmert"].values == pytest.approx(total, abs=1e-6)
    continued = core.continue_downward(helmert.bands).bands["anomaly"]
    cogeoid = core.stokes_integral(continued, field, ground=loop.ground, extent=loop.extent).bands["cogeoid"].values
    pite = (helmert.bands["pite"].values + helmert.bands["pite_rho"].values)[30:-30, 45:-45]
    assert (cogeoid + pite - loop.cells["geoid"]).std() < 10 * MM
    assert abs((cogeoid + pite - loop.cells["geoid"]).mean()) < 4 * MM


def test_the_atmosphere_the_tide_and_w0_move_the_geoid_as_they_should(loop, exact_geoid):
    # Under an atmosphere, observed gravity lacks the attraction of the air above, which the model's GM has.
    pressure = 101_325 * (1 - 2.25577e-5 * loop.stations.height) ** 5.25588
    under_air = replace(
        loop.stations, gravity=loop.stations.gravity - 4 * np.pi * 6.6743e-11 * pressure / 9.80665 / 1e-5
    )
    field = core.ModelField(loop.earth.model, tide_system="mean_tide", w0=GRS80.surface_potential - 0.98)
    moved = core.compute_geoid(under_air, loop.ground, field, extent=loop.extent, step=loop.step, errors=None)
    tide = 1.3 * (0.099 - 0.296 * np.sin(np.radians(46)) ** 2)
    change = moved.bands["geoid"].values - exact_geoid.bands["geoid"].values
    # Foroughi's table 3.7 has -6 to -7 mm for the air. The same gravity on a geoid that is 1 dm higher adds 1 mm.
    assert change.mean() == pytest.approx(0.1 + tide - 0.0065, abs=2 * MM)


def test_the_search_finds_the_fit_of_a_single_run_and_does_not_trust_it(loop):
    rng, marks = np.random.default_rng(0), loop.marks[:, :25]
    measured = rng.normal(loop.at_marks["zeta"][:25], 0.02)
    field = core.ModelField(loop.earth.model)
    found = core.optimise_geoid(
        loop.stations, loop.ground, field, *marks, measured, kind="quasigeoid", degrees=[60, 120, 180, 240],
        caps=[0.3, 0.5, 0.9], **loop.options,
    )  # fmt: skip
    assert found.std.min() == pytest.approx(np.std(measured - loop.at_marks["zeta"][:25], ddof=1), abs=3 * MM)
    assert found.cross_validated >= found.std.min()
    single = loop.geoid(kernel=core.Kernel(degree=120, cap=0.3), resolution=1 / 240).bands["quasigeoid"].sample(*marks)
    assert found.std[1, 0] == pytest.approx(np.std(measured - single, ddof=1), abs=MM)
    assert "the figure to publish" in core.geoid_report(found)


def test_each_part_of_the_geoids_sigma_is_what_its_errors_do(loop, exact_geoid):
    rng, errors = np.random.default_rng(2), core.InputErrors(dem=15, dem_length=3000, density=50)
    first = loop.geoid(loop.noisy_stations(rng), model=loop.model, errors=errors)
    sigmas = {name: band.values for name, band in first.bands.items()}
    sources = {
        "s_near": lambda: {"stations": loop.noisy_stations(rng)},
        "s_far": lambda: {"model": loop.noisy_model(rng)},
        "s_dem": lambda: {"ground": loop.noisy_ground(rng, replace(errors, density=0))},
        "s_density": lambda: {"ground": loop.noisy_ground(rng, replace(errors, dem=0))},
    }
    assert sigmas["sigma"] == pytest.approx(
        np.linalg.norm([sigmas[name] for name in (*sources, "s_ref")], axis=0), rel=0.02
    )
    sigmas["s_far"] = np.hypot(sigmas["s_far"], sigmas["s_ref"])
    for name, draw in sources.items():
        moved = [loop.geoid(**draw()).bands["geoid"].values - exact_geoid.bands["geoid"].values for _ in range(2)]
        # Two draws of such smooth errors hold few independent values; ./run bench sigmas pools a hundred.
        assert np.sqrt(np.mean(np.square(moved)) / np.mean(sigmas[name] ** 2)) == pytest.approx(1, abs=0.4), name
    assert "Error budget" in core.geoid_report(first)


def test_the_sigmas_of_heights_are_calibrated(loop):
    rng = np.random.default_rng(3)
    draws = [loop.heights(loop.noisy_ground(rng), loop.noisy_disturbance(rng)) for _ in range(12)]
    exact, height = loop.heights(), loop.at_marks["height"]
    for term in ("terrain", "density", "nt"):
        errors = np.array([getattr(one, f"c_{term}") - getattr(exact, f"c_{term}") for one in draws])
        assert shares_within(errors, getattr(exact, f"s_{term}"), height) == pytest.approx((0.68, 0.68), abs=0.12), term
    errors = np.array([one.h_rigorous - height for one in draws])
    assert shares_within(errors, draws[0].s_total, height) == pytest.approx((0.68, 0.68), abs=0.08)
