from dataclasses import replace

import harmonica
import numpy as np
import pytest

from orthogeoid.core import InputError, Solver, Stations, continue_downward, geoid_report
from orthogeoid.core.earth.constants import RADIUS
from orthogeoid.core.gravity import downward
from orthogeoid.core.gravity.upward import UpwardOperator
from orthogeoid.core.grids.geographic import flat_centres
from reference.dense_poisson import dense_matrix
from synthetic import geographic, rough, scattered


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


@pytest.mark.parametrize("solver", [Solver("jacobi", 1e-9), Solver("krylov", 1e-7), Solver(damping=0)])
def test_each_solver_agrees_with_a_dense_solve(solver):
    bands = surface((20, 24), 2200)
    grid, heights = bands["anomaly"], bands["height"].values.ravel()
    matrix, (rim, above) = dense_matrix(grid, *flat_centres(grid), heights), rim_field(grid, heights)
    expected = rim + np.linalg.solve(matrix, grid.values.ravel() - above)
    found = continue_downward(bands, solver=solver)
    assert np.ptp(found.bands["effect"].values) > 10
    assert found.bands["anomaly"].values.ravel() == pytest.approx(expected, abs=0.01)
    assert 0.5 < found.convergence.condition / np.linalg.cond(matrix) < 3


@pytest.mark.parametrize("method", ["tikhonov", "jacobi", "krylov"])
def test_a_noisy_field_comes_down_to_the_geoid_without_blowing_up(method):
    bands = surface((50, 60), 3500)
    truth = buried(*flat_centres(bands["height"]), np.zeros(3000)).reshape(50, 60)
    before = (bands["anomaly"].values - truth).std()
    bands["anomaly"].values[:] += np.random.default_rng(0).normal(0, 0.03, truth.shape)
    found = continue_downward(bands, solver=Solver(method))
    assert (found.bands["anomaly"].values - truth).std() < before / 4
    assert f"{len(found.convergence.history) - 1} iterations" in geoid_report(found)


def test_the_operator_reaches_scattered_points_and_has_its_transpose():
    bands, rng = surface((40, 48), 3000), np.random.default_rng(1)
    grid, points = bands["anomaly"], (*scattered(bands["height"], 60, margin=0.1), rng.uniform(2000, 6000, 60))
    operator, field = UpwardOperator(grid, bands["height"].values, points), grid.values.ravel()
    assert operator.apply(field)[-60:] == pytest.approx(dense_matrix(grid, *points) @ field, abs=0.01)
    other = rng.normal(size=40 * 48 + 60)
    assert other @ operator.apply(field) == pytest.approx(field @ operator.transposed(other), rel=1e-12)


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

    matrix = UpwardOperator(grid, heights, place).apply(np.eye(168)).T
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
    assert factor == pytest.approx(1.5**2, rel=0.2)
    assert found.bands["sigma"].values.ravel() == pytest.approx(np.sqrt(factor * (gain**2 @ sigma**2)), rel=1e-6)
    if damping:
        monkeypatch.setattr(downward, "_SMALL_CASE", 0)
        drawn = continue_downward(bands, points=points, solver=Solver("least_squares")).bands["sigma"].values
        assert np.sqrt(np.mean((drawn / found.bands["sigma"].values - 1) ** 2)) < 0.1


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
