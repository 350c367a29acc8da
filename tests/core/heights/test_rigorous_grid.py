import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import Grid, Ground, InputError, correct_heights, correction_grid
from orthogeoid.core.spatial import layout
from synthetic import MM, geographic, level, mountains, rocks, rough

DEM = Grid(rough((200, 240)), Affine(80, 0, 380_000, 0, -80, 5_100_000), "EPSG:32632")


def test_cells_hold_the_point_results_at_their_centres(monkeypatch):
    monkeypatch.setattr(layout, "_CELLS_PER_STRIP", 3000)
    ground, disturbance = Ground(DEM, density=rocks(DEM)), geographic(rough((60, 60), -200, -100), 7.2, 46.3, 1 / 60)
    bands = correction_grid(
        ground,
        extent=(385_010, 5_090_000, 393_000, 5_098_020),
        resolution=90,
        nt_disturbance=disturbance,
        mader=True,
        field=None,
    ).bands
    assert list(bands) == ["c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_mader"]
    assert (bands["c_total"].shape, bands["c_total"].transform) == ((90, 89), Affine(90, 0, 385_010, 0, -90, 5_098_020))
    row, column = np.random.default_rng(0).integers(0, 89, (2, 300))
    x, y = 385_055 + 90 * column, 5_097_975 - 90 * row
    height = DEM.sample(*bands["c_total"].lonlat(column, row))
    points = correct_heights(ground, x, y, height, crs="EPSG:32632", nt_disturbance=disturbance, field=None)
    for name, band in bands.items():
        np.testing.assert_allclose(band.values[row, column], getattr(points, name), atol=0.01 * MM, rtol=0)


def test_the_default_layout_is_the_dems():
    dem = mountains(shape=(30, 50))
    result = correction_grid(Ground(dem), field=None)
    assert list(result.bands) == ["c_total", "c_terrain", "c_normal", "c_shell"]
    assert result.bands["c_total"].shape == dem.shape
    assert result.bands["c_total"].transform.almost_equals(dem.transform, 1e-12)
    assert sum("partial" in note for note in result.notes) == 2


def test_cells_without_dem_or_disturbance_are_nodata():
    result = correction_grid(
        Ground(level(1000)), extent=(6.8, 45.8, 7.4, 45.9), resolution=0.1, nt_disturbance=level(5, 7.2), field=None
    )
    assert np.isnan(result.bands["c_terrain"].values[0]).tolist() == [True] * 2 + [False] * 4
    assert np.isnan(result.bands["c_total"].values[0]).tolist() == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("dem", "options", "message"),
    [
        (DEM, {"resolution": 0.001}, r"19200000 x 16000000 cells.*\(metre\)"),
        (level(1), {"resolution": 90}, r"resolution is 90.*\(degree\)"),
        (DEM, {"extent": (0, 0, 1000, 1000)}, "does not overlap"),
        (DEM, {"extent": (5, 0, 5, 1)}, "has no area"),
    ],
)
def test_a_wrong_layout_is_refused(dem, options, message):
    with pytest.raises(InputError, match=message):
        correction_grid(Ground(dem), **options, field=None)
