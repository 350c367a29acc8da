from dataclasses import replace

import numpy as np
import pytest
import rasterio
from affine import Affine

from orthogeoid.core import Cancelled, Grid, Ground, InputError, OutputError, correct_heights, read_grid, write_grids
from synthetic import geographic, level, mountains, save


def test_a_raw_srtm_tile_is_the_same_ground_as_the_mosaic(shared, alps):
    tile = read_grid(shared / "data/alps/N46E007.hgt")
    lon, lat = np.array([7.2501, 7.8]), np.array([46.3, 46.9004])
    np.testing.assert_allclose(tile.sample(lon, lat), alps.sample(lon, lat), atol=1e-3)


def test_scale_offset_feet_and_nodata_are_applied(tmp_path):
    path = save(geographic([[100, -1], [7, 300]], 7, 46, 0.1), tmp_path / "a.tif", dtype="int16", nodata=-1)
    with rasterio.open(path, "r+") as raster:
        raster.scales, raster.offsets, raster.units = [0.5], [10], ["ft"]
    found = Ground(read_grid(path, nodata=[(13.5, 13.5)])).dem.values
    np.testing.assert_allclose(found, np.array([[60, np.nan], [np.nan, 160]]) * 0.3048, rtol=1e-6)


def test_feet_in_the_vertical_crs_convert_heights_but_not_densities(tmp_path):
    grid = read_grid(save(level(3937), tmp_path / "a.tif"), crs="EPSG:4269+6360")
    ground = Ground(grid, density=grid)
    assert (ground.dem.values[0, 0], ground.density_model.lateral.values[0, 0]) == pytest.approx((1200, 3937))
    assert "converted to metres" in ground.notes[0]
    assert correct_heights(ground, 7.2, 45.8, 1200, field=None).dem_offset == pytest.approx([0], abs=0.01)


def test_unusable_files_are_named(tmp_path):
    with pytest.raises(InputError, match="no coordinate reference system"):
        read_grid(save(level(1), tmp_path / "a.tif", crs=None))
    with pytest.raises(InputError, match=r"missing\.tif.*cannot be read"):
        read_grid(tmp_path / "missing.tif")
    save(mountains(), cut := tmp_path / "cut.tif")
    cut.write_bytes(cut.read_bytes()[:100_000])
    with pytest.raises(InputError, match=r"cut\.tif.*cannot be read"):
        read_grid(cut)


def test_metres_under_a_geographic_crs_are_refused():
    with pytest.raises(InputError, match="not on the Earth in its CRS"):
        _ = Grid(np.ones((5, 5)), Affine(30, 0, 400_000, 0, -30, 5_100_000), "EPSG:4326").footprint


def test_written_bands_keep_names_units_and_voids(tmp_path):
    grid = geographic([[1, np.nan], [3, 4]], 7, 46, 0.1)
    write_grids(
        tmp_path / "a.tif",
        {"one": grid, "two": replace(grid, values=2 * grid.values)},
        units={"one": "m", "two": "mGal"},
    )
    with rasterio.open(tmp_path / "a.tif") as raster:
        assert (raster.descriptions, raster.units, raster.crs.to_epsg()) == (("one", "two"), ("m", "mGal"), 4326)
        assert raster.read(2, masked=True).tolist() == [[2, None], [6, 8]]


def test_a_cancelled_or_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a.tif").write_text("old")

    def cancel(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        write_grids(path, {"one": level(1)}, progress=cancel)
    with pytest.raises(OutputError, match="could not be written"):
        write_grids(path / "b.tif", {"one": level(1)})
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.tif", "old")]
