"""s_terrain against the real errors of a coarse or a small DEM: it must cover them, and not be thrice too large."""

import numpy as np
import pytest

from orthogeoid import core
from reference.degraded_dems import coarsened, cut, errors_and_sigmas, in_a_circle, on_the_ground, rms


@pytest.fixture(scope="module")
def valais(alps):
    return cut(alps, 700, 1200, 1000)


def check(errors, sigmas):
    assert np.mean(np.abs(errors) < 2 * sigmas) >= 0.85
    assert rms(sigmas) <= 3 * rms(errors)


def test_the_relief_that_30_second_cells_miss(valais):
    points = on_the_ground(valais, np.random.default_rng(1), 200, 0.25)
    check(*errors_and_sigmas(core.Ground(valais), [(coarse := coarsened(valais, 10), points)]))
    assert "coarse_dem" in [note.kind for note in core.correct_heights(core.Ground(coarse), *points, field=None).notes]
    grid = core.correction_grid(core.Ground(coarse), resolution=0.1, field=None)
    assert "coarse_dem" in [note.kind for note in grid.notes]


@pytest.mark.parametrize("shaped", [lambda dem: dem, in_a_circle], ids=["edge", "border"])
def test_the_ground_beyond_a_small_dem(valais, shaped):
    rng = np.random.default_rng(2)
    dems = [shaped(cut(valais, *rng.integers(250, 650, 2), 100)) for _ in range(4)]
    check(*errors_and_sigmas(core.Ground(valais), [(dem, on_the_ground(dem, rng, 25)) for dem in dems]))


def test_the_points_that_a_collar_leaves_far_off_are_marked_and_the_others_are_not(valais):
    dem = in_a_circle(cut(valais, 400, 400, 200))
    points = on_the_ground(dem, np.random.default_rng(4), 150)
    whole, clipped = (core.correct_heights(core.Ground(one), *points, field=None) for one in (valais, dem))
    kinds = [{remark.kind for remark in own} for own in clipped.status.remarks]
    error, is_marked = np.abs(clipped.c_terrain - whole.c_terrain), np.array([bool(own) for own in kinds])
    assert {"voids_blur_height"} in kinds
    assert not is_marked.all()
    # A sigma of 10 mm is marked, and three of them are rare.
    assert error[~is_marked].max() < 0.03 < error.max()


def test_a_regional_dem_that_fits_takes_most_of_the_edges_sigma_away(valais):
    small = cut(valais, 450, 450, 60)
    points = on_the_ground(small, np.random.default_rng(3), 20)
    alone, within = (
        core.correct_heights(core.Ground(small, regional_dem=regional), *points, field=None).s_terrain
        for regional in (None, coarsened(valais, 5))
    )
    assert rms(within) < rms(alone) / 3
