"""A DEM that is read by windows must give what it does in memory."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from rasterio.warp import Resampling, calculate_default_transform, reproject

from orthogeoid import core
from reference import polar
from synthetic import MM, geographic, mountains, rough, save, scattered


def corrections(dem, place, **options):
    heights = np.nan_to_num(dem.sample(*place), nan=1000) * (0.3048 if dem.unit == "ft" else 1)
    return core.correct_heights(core.Ground(dem, **options), *place, heights, field=None)


TURNED = Affine.translation(4e5, 5.1e6) * Affine.rotation(30) * Affine.scale(80)
DEMS = {
    "tiled": (lambda: mountains(shape=(900, 1100)), {"tiled": True}),
    "striped, on the antimeridian": (lambda: mountains(west=179.6, shape=(900, 1100)), {}),
    "rotated": (lambda: core.Grid(rough((900, 900)), TURNED, "EPSG:32632"), {}),
    "over the pole": (lambda: core.Grid(rough((900, 900)), Affine(90, 0, -4e4, 0, -90, 4e4), "EPSG:3031"), {}),
    "round the Earth": (lambda: geographic(rough((540, 1080), 0, 3000), -180, 90, 1 / 3), {"tiled": True}),
}  # fmt: skip


@pytest.mark.parametrize("kind", DEMS)
def test_a_dem_read_by_windows_gives_the_same(tmp_path, small_budget, kind):
    path = save(DEMS[kind][0](), tmp_path / "dem.tif", **DEMS[kind][1])
    whole = core.read_grid(path)
    place = scattered(whole, 300 if "Earth" not in kind else 20, margin=0.002)
    expected = corrections(whole, place)
    small_budget()
    windowed = core.open_dem(path)
    assert not isinstance(windowed.values, np.ndarray)
    assert corrections(windowed, place).c_total == pytest.approx(expected.c_total, abs=0.1 * MM)


def test_voids_feet_and_spikes_are_found_in_windows_too(tmp_path, small_budget):
    dem = mountains(shape=(700, 700))
    dem.values[301:306, 401:406] = np.nan
    place = np.append(scattered(dem, 20), dem.lonlat(np.array([408.0]), np.array([303.0])), axis=1)
    expected = corrections(dem, place)
    small_budget()
    stored = replace(dem, values=np.nan_to_num(dem.values / 0.3048, nan=-32768))
    found = corrections(replace(core.open_dem(save(stored, tmp_path / "dem.tif")), unit="ft"), place)
    assert found.c_total == pytest.approx(expected.c_total, abs=0.03 * MM)
    assert found.status == expected.status != ["ok"] * 21
    dem.values[200, 200] = 9500
    with pytest.raises(core.InputError, match="row 201, column 201"):
        corrections(core.open_dem(save(dem, tmp_path / "spike.tif")), place)


def test_the_alps_in_utm_and_on_the_antimeridian(alps, alps_points, tmp_path):
    transform, width, height = calculate_default_transform(
        "EPSG:4326", "EPSG:32632", *alps.shape[::-1], *alps.bounds, resolution=30
    )
    values = np.full((height, width), np.nan, np.float32)
    reproject(
        alps.values, values, src_transform=alps.transform, src_crs="EPSG:4326", dst_transform=transform,
        dst_crs="EPSG:32632", dst_nodata=np.nan, resampling=Resampling.bilinear, num_threads=2,
    )  # fmt: skip
    warped = core.Grid(values, transform, "EPSG:32632")
    on_disk = core.open_dem(save(warped, tmp_path / "utm.tif", tiled=True))
    place = alps_points["lon"], alps_points["lat"], alps_points["height"]
    found = core.correct_heights(
        core.Ground(on_disk, world_relief=False), *place, gravity=alps_points["gravity"], field=None
    ).c_terrain
    assert not isinstance(on_disk.values, np.ndarray)
    assert found == pytest.approx(alps_points["c_terrain"], abs=4 * MM)
    for point in np.argsort(place[2])[[0, 15, -1]]:
        slow = polar.terms([warped], None, place[0][point], place[1][point])
        own_share = place[2][point] / slow["surface"]
        mean_gravity = (alps_points["gravity"][point] + 0.0424 * place[2][point]) * 1e-5
        assert found[point] == pytest.approx(slow["c_terrain"] * 9.8 / mean_gravity * own_share, abs=0.1 * MM)
    shifted = replace(alps, transform=Affine.translation(173, 0) * alps.transform)
    here, there = (
        core.correct_heights(core.Ground(dem, world_relief=False), east, *place[1:], field=None).c_terrain
        for dem, east in ((alps, place[0]), (shifted, (place[0] + 173 + 180) % 360 - 180))
    )
    assert there == pytest.approx(here, abs=0.01 * MM)
