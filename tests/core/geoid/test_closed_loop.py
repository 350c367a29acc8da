"""The synthetic Earth, with error-free gravity in every cell."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid import core
from orthogeoid.core.reference.normal_gravity import GRS80
from synthetic import MM, half_a_cell_off, scaled


def free_air(loop):
    stations = loop.stations
    values = (stations.gravity - GRS80.normal_gravity(stations.y, stations.height) / 1e-5).reshape(108, -1)
    corner = stations.x[0] - loop.step / 2, stations.y[0] + loop.step / 2
    return core.Grid(values, Affine(loop.step, 0, corner[0], 0, -loop.step, corner[1]), "EPSG:4326", "free air")


def misses(result, loop):
    return [result.bands[band].values - loop.cells[name] for band, name in (("geoid", "geoid"), ("quasigeoid", "zeta"))]


def check_the_geoid(geoid, loop):
    misfit = geoid - loop.cells["geoid"]
    assert misfit.std() < 7 * MM, "the geoid's scatter"
    assert abs(misfit.mean()) < 4 * MM, "the geoid's bias"


def check_the_heights(found, loop):
    assert found.h_rigorous == pytest.approx(loop.at_marks["height"], abs=5 * MM, rel=0), "the rigorous heights"


def test_the_geoid_and_the_quasigeoid_come_back(loop, exact_geoid):
    assert loop.cells["height"].max() > 3000
    geoid, quasigeoid = misses(exact_geoid, loop)
    check_the_geoid(exact_geoid.bands["geoid"].values, loop)
    assert np.abs(geoid - quasigeoid).std() < 1 * MM
    parts = [band.values for name, band in exact_geoid.bands.items() if name.startswith(("n_", "pite"))]
    assert np.sum(parts, axis=0) == pytest.approx(exact_geoid.bands["geoid"].values, abs=0.02 * MM)
    assert not any("cap's width (" in note for note in exact_geoid.notes)


def test_the_rigorous_heights_come_back(loop):
    found = loop.heights()
    assert np.abs(found.c_nt).max() > 20 * MM
    check_the_heights(found, loop)


def test_the_geoid_catches_stations_that_are_half_a_cell_of_the_dem_off(loop):
    shifted = replace(loop.stations, y=loop.stations.y + loop.earth.dem.transform.a / 2)
    found = loop.geoid(shifted)
    with pytest.raises(AssertionError, match="the geoid's"):
        check_the_geoid(found.bands["geoid"].values, loop)


def test_the_geoid_catches_faults_planted_in_stokess_step(loop, exact_geoid):
    def cogeoid(anomalies):
        area = {"ground": loop.ground, "extent": loop.extent, "resolution": loop.step}
        return core.stokes_integral(anomalies, loop.field(), **area).bands["cogeoid"].values

    helmert = exact_geoid.anomalies["helmert"]
    right, (pite, pite_rho) = cogeoid(helmert), (exact_geoid.bands[name].values for name in ("pite", "pite_rho"))
    check_the_geoid(right + pite + pite_rho, loop)
    for faulty in (
        right + pite - pite_rho,
        cogeoid(scaled(helmert, 1.02)) + pite + pite_rho,
        cogeoid(half_a_cell_off(helmert)) + pite + pite_rho,
    ):
        with pytest.raises(AssertionError, match="the geoid's"):
            check_the_geoid(faulty, loop)


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(lambda dem, density, nt: (dem, density, scaled(nt, -1)), id="the disturbance's sign"),
        pytest.param(lambda dem, density, nt: (dem, scaled(density, 1.1, 2670), nt), id="a factor in the contrast"),
        pytest.param(lambda dem, density, nt: (half_a_cell_off(dem), density, nt), id="half a cell of the DEM"),
    ],
)
def test_the_rigorous_heights_catch_a_planted_fault(loop, fault):
    dem, density, disturbance = fault(loop.earth.dem, loop.earth.density, loop.disturbance)
    found = loop.heights(core.Ground(dem, world_relief=False, density=density), disturbance, errors=None)
    with pytest.raises(AssertionError, match="the rigorous heights"):
        check_the_heights(found, loop)


@pytest.mark.parametrize(
    "options",
    [
        {"solver": core.Solver("jacobi"), "gridding": "inverse_cube"},
        {"solver": core.Solver("krylov"), "kernel": core.Kernel("featherstone", 200, 0.9)},
        {"solver": core.Solver("least_squares")},
    ],
)
def test_the_other_methods_agree(loop, options):
    misfit = misses(loop.geoid(**options), loop)[0]
    assert misfit.std() < 10 * MM
    assert abs(misfit.mean()) < 5 * MM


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


def test_the_atmosphere_the_tide_and_w0_move_the_geoid_as_they_should(loop, exact_geoid):
    # Under an atmosphere, observed gravity lacks the attraction of the air above, which the model's GM has.
    pressure = 101_325 * (1 - 2.25577e-5 * loop.stations.height) ** 5.25588
    under_air = replace(
        loop.stations, gravity=loop.stations.gravity - 4 * np.pi * 6.6743e-11 * pressure / 9.80665 / 1e-5
    )
    field = core.ModelField(loop.earth.model, tide_system="mean_tide", w0=GRS80.surface_potential - 0.98)
    options = {"kernel": core.Kernel(), "extent": loop.extent, "step": loop.step, "errors": None}
    moved = core.compute_geoid(under_air, loop.ground, field, **options)
    tide = 1.3 * (0.099 - 0.296 * np.sin(np.radians(46)) ** 2)
    change = moved.bands["geoid"].values - exact_geoid.bands["geoid"].values
    # Foroughi's table 3.7 has -6 to -7 mm for the air. The same gravity on a geoid that is 1 dm higher adds 1 mm.
    assert change.mean() == pytest.approx(0.1 + tide - 0.0065 + 0.001, abs=2 * MM)
