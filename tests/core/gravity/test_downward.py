from dataclasses import replace
from functools import cache

import harmonica
import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import InputError, Solver, Stations, continue_downward, geoid_report
from orthogeoid.core.gravity import downward, upward
from orthogeoid.core.gravity.upward import upward_matrix
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.spatial.layout import flat_centres
from reference.dense_poisson import dense_matrix
from synthetic import geographic, level, rough, scattered


def buried(longitude, latitude, height):
    """r times the attraction of a point mass is harmonic, as r times an anomaly is."""
    masses = (np.array([7.3, 7.55]), np.array([45.7, 45.5]), RADIUS - np.array([6e3, 9e3]))
    return harmonica.point_gravity(
        (longitude, latitude, RADIUS + height), masses, np.array([2e14, -3e14]), "g_z", "spherical", parallel=False
    )


def surface(shape, highest):
    heights = geographic(rough(shape, 900, highest), 7, 46, 1 / 60, "heights")
    values = buried(*flat_centres(heights), heights.values.ravel()).reshape(shape)
    return {"anomaly": replace(heights, values=values), "height": heights}


def rim_field(grid, heights):
    rim = np.concatenate([grid.values[0], grid.values[-1], grid.values[:, 0], grid.values[:, -1]]).mean()
    return rim, rim / (1 + heights / RADIUS) ** 2


@cache
def dense_solution():
    """With the condition number."""
    bands = surface((20, 24), 2200)
    grid, heights = bands["anomaly"], bands["height"].values.ravel()
    matrix, (rim, above) = dense_matrix(grid, *flat_centres(grid), heights), rim_field(grid, heights)
    return rim + np.linalg.solve(matrix, grid.values.ravel() - above), np.linalg.cond(matrix)


@pytest.mark.parametrize("solver", [Solver("jacobi", 1e-9), Solver("krylov", 1e-7), Solver(damping=0)])
def test_each_solver_agrees_with_a_dense_solve(solver):
    found, (expected, condition) = continue_downward(surface((20, 24), 2200), solver=solver), dense_solution()
    assert found.bands["anomaly"].values.ravel() == pytest.approx(expected, abs=0.01)
    assert np.ptp(found.bands["effect"].values) > 10
    # On rough ground it is only an estimate. The test on level ground holds it to its closed form.
    assert 0.5 < found.convergence.condition / condition < 3


def test_the_dense_solve_catches_a_thousandth_in_poissons_kernel(monkeypatch):
    kernel = upward.poisson_kernel
    monkeypatch.setattr(upward, "poisson_kernel", lambda *arguments: 1.001 * kernel(*arguments))
    with pytest.raises(AssertionError):
        test_each_solver_agrees_with_a_dense_solve(Solver("krylov", 1e-3))


@pytest.mark.parametrize("method", ["tikhonov", "jacobi", "krylov"])
def test_a_precise_field_comes_down_from_rough_ground(method):
    bands = surface((50, 60), 3500)
    truth = buried(*flat_centres(bands["height"]), np.zeros(3000)).reshape(50, 60)
    before = (bands["anomaly"].values - truth).std()
    bands["anomaly"].values[:] += np.random.default_rng(0).normal(0, 0.03, truth.shape)
    found = continue_downward(bands, solver=Solver(method))
    assert (found.bands["anomaly"].values - truth).std() < before / 4
    assert f"{len(found.convergence.history) - 1} iterations" in geoid_report(found)


PLATEAU = level(2000.0, cell=1 / 60, shape=(50, 60))


def plateau_spectra():
    """At each wavenumber of the grid: the factor from cell means up to points, and that of H² times the Laplacian."""
    width, depth = PLATEAU.cell_sides
    east, north = np.meshgrid(np.fft.fftfreq(60), np.fft.fftfreq(50))
    aliases = [(east + across, north + down) for across in range(-3, 4) for down in range(-3, 4)]
    up = sum(np.sinc(x) * np.sinc(y) * np.exp(-2 * np.pi * 2000 * np.hypot(x / width, y / depth)) for x, y in aliases)
    return up, (2 * 2000) ** 2 * ((np.sin(np.pi * east) / width) ** 2 + (np.sin(np.pi * north) / depth) ** 2)


def from_noisy_plateau(method):
    """The result from data with 1 mGal of noise, and its rms error away from the edges."""
    above, truth = (buried(*flat_centres(PLATEAU), np.full(3000, height)).reshape(50, 60) for height in (2000.0, 0.0))
    noisy = replace(PLATEAU, values=np.random.default_rng(0).normal(above, 1.0))
    found = continue_downward({"anomaly": noisy, "height": PLATEAU}, solver=Solver(method))
    return found, np.sqrt(np.mean((found.bands["anomaly"].values - truth)[4:-4, 4:-4] ** 2))


@pytest.mark.parametrize("method", ["tikhonov", "jacobi"])
def test_noise_grows_by_the_gain_of_the_method(method):
    (found, error), (up, laplacian) = from_noisy_plateau(method), plateau_spectra()
    if method == "tikhonov":
        gain = up / (up**2 + (0.01 * laplacian) ** 2)
    else:
        gain = (1 - (1 - up) ** len(found.convergence.history)) / up
    # The rms of some 1200 independent errors is known to 2 %.
    assert error == pytest.approx(np.sqrt(np.mean(gain**2)), rel=0.06)
    assert found.convergence.condition == pytest.approx(1 / up.min(), rel=0.06)


def test_the_gain_catches_a_factor_in_the_regularisation(monkeypatch):
    system = downward.least_squares_system
    monkeypatch.setattr(downward, "least_squares_system", lambda *arguments: system(*arguments[:3], 2 * arguments[3]))
    with pytest.raises(AssertionError):
        test_noise_grows_by_the_gain_of_the_method("tikhonov")


def test_krylov_finds_the_noise_and_stops_before_it_grows():
    found, error = from_noisy_plateau("krylov")
    assert found.convergence.target == pytest.approx(1, rel=0.06)
    assert found.convergence.history[-1] <= found.convergence.target < found.convergence.history[-2]
    assert error < 1


def test_the_operator_reaches_scattered_points_and_has_its_transpose():
    bands, rng = surface((40, 48), 3000), np.random.default_rng(1)
    grid, points = bands["anomaly"], (*scattered(bands["height"], 60, margin=0.1), rng.uniform(2000, 6000, 60))
    operator, field = upward_matrix(grid, bands["height"].values, points), grid.values.ravel()
    assert operator.apply(field)[-60:] == pytest.approx(dense_matrix(grid, *points) @ field, abs=0.01)
    other = rng.normal(size=40 * 48 + 60)
    assert other @ operator.apply(field) == pytest.approx(field @ operator.transposed(other), rel=1e-12)


def test_the_scattered_points_catch_half_a_cell(monkeypatch):
    bicubic, half = upward._bicubic, Affine.translation(0.5, 0)
    monkeypatch.setattr(
        upward, "_bicubic", lambda grid, *at: bicubic(replace(grid, transform=grid.transform * half), *at)
    )
    with pytest.raises(AssertionError):
        test_the_operator_reaches_scattered_points_and_has_its_transpose()


@pytest.mark.parametrize("damping", [0, 0.01])
def test_least_squares_and_its_sigmas_agree_with_dense_algebra(damping, monkeypatch):
    bands, rng = surface((12, 14), 1800), np.random.default_rng(2)
    grid, heights = bands["anomaly"], bands["height"].values
    place = (*scattered(grid, 300), rng.uniform(1000, 4000, 300))
    sigma = rng.uniform(0.5, 2, 168 + 300)
    data = rng.normal(np.append(grid.values, buried(*place)), 1.5 * sigma)
    bands = {"anomaly": replace(grid, values=data[:168].reshape(12, 14)), "height": bands["height"]}
    bands["sigma"] = replace(grid, values=sigma[:168].reshape(12, 14))
    points = Stations(*place, data[168:], sigma=sigma[168:])
    found = continue_downward(bands, points=points, solver=Solver("least_squares", damping=damping))

    matrix = upward_matrix(grid, heights, place).apply(np.eye(168)).T
    second = [np.pad(np.diff(np.eye(count), 2, axis=0), ((1, 1), (0, 0))) for count in grid.shape]
    width, depth = grid.cell_sides
    rough_part = np.kron(np.eye(12), second[1]) / width**2 + np.kron(second[0], np.eye(14)) / depth**2
    rough_part *= damping * heights.reshape(-1, 1) ** 2 / np.median(sigma[:168])
    rim, above = rim_field(bands["anomaly"], np.append(heights, place[2]))
    gain = np.linalg.solve(matrix.T / sigma**2 @ matrix + rough_part.T @ rough_part, matrix.T / sigma**2)
    solution, leaves = gain @ (data - above), (np.eye(468) - matrix @ gain) * sigma / sigma[:, None]
    factor = np.sum(((data - above - matrix @ solution) / sigma) ** 2) / np.sum(leaves**2)
    assert found.bands["anomaly"].values.ravel() == pytest.approx(rim + solution, abs=1e-6 * np.abs(solution).max())
    assert found.convergence.variance_factor == pytest.approx(factor, rel=1e-6)
    # Chi-squared with 300 degrees of freedom has a sigma of 8 %.
    assert factor == pytest.approx(1.5**2, rel=0.2)
    assert found.bands["sigma"].values.ravel() == pytest.approx(np.sqrt(factor * (gain**2 @ sigma**2)), rel=1e-6)
    if damping:
        monkeypatch.setattr(downward, "_SMALL_CASE", 0)
        drawn = continue_downward(bands, points=points, solver=Solver("least_squares")).bands["sigma"].values
        errors = drawn / found.bands["sigma"].values - 1
        # 128 Monte Carlo samples give each sigma to 1 / sqrt(256), and their mean to under 1 %.
        assert np.sqrt(np.mean(errors**2)) < 1.25 / 16
        assert abs(errors.mean()) < 0.025


def test_voids_stay_and_faults_are_named():
    bands = surface((12, 14), 1500)
    bands["anomaly"].values[3, 3] = np.nan
    found = continue_downward(bands["anomaly"], dem=bands["height"])
    assert np.argwhere(np.isnan(found.bands["anomaly"].values)).tolist() == [[3, 3]]
    points = Stations([7.1], [45.9], [1000.0], [300.0])
    for options, cause in (
        ({}, "no band 'height'"),
        ({"dem": geographic(np.ones((5, 5)), 7, 46, 1 / 60)}, "misses 86 %"),
        ({"dem": bands["height"], "points": points}, "Only the method of least squares"),
        ({"dem": bands["height"], "points": points, "solver": Solver("least_squares")}, "differ from the grid"),
    ):
        with pytest.raises(InputError, match=cause):
            continue_downward(bands["anomaly"], **options)
