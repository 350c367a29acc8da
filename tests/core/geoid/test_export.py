import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Transformer

from orthogeoid.core import Grid, InputError, OutputError, export_geoid, import_grid
from synthetic import MM, geographic, rough, scattered

SETTINGS = {"ellipsoid": "GRS80", "tide_system": "zero_tide"}


def by_proj(path, longitude, latitude):
    pipeline = Transformer.from_pipeline(f"+proj=vgridshift +grids={path} +multiplier=1")
    return pipeline.transform((longitude + 180) % 360 - 180, latitude, 0 * latitude)[2]


@pytest.mark.parametrize("extension", ["tif", "gtx"])
@pytest.mark.parametrize("west", [1.5, -109.0, 251.0, 177.5])
def test_proj_gives_our_values(tmp_path, extension, west):
    grid = geographic(rough((120, 300), -30, 50), west, 47, 1 / 60)
    export_geoid(grid, tmp_path / f"a.{extension}")
    place = scattered(grid, 500, margin=0.01)
    assert by_proj(tmp_path / f"a.{extension}", *place) == pytest.approx(grid.sample(*place), abs=0.02 * MM)


@pytest.mark.parametrize("extension", ["tif", "gtx", "isg"])
def test_gdal_and_we_read_it_back_with_its_voids(tmp_path, extension):
    grid, path = geographic(rough((31, 47), 40, 50), -1.25, 47.05, 1 / 60), tmp_path / f"a.{extension}"
    grid.values[2, 5] = np.nan
    export_geoid(grid, path, name="Auvergne é", kind="quasigeoid", settings=SETTINGS)
    if extension != "isg":
        with rasterio.open(path) as raster:
            assert raster.transform[:6] == pytest.approx(grid.transform[:6], abs=1e-9)
            assert raster.read(1, masked=True).filled(np.nan) == pytest.approx(grid.values, abs=0.06 * MM, nan_ok=True)
    assert import_grid(path).bands["value"].values == pytest.approx(grid.values, abs=0.06 * MM, nan_ok=True)
    if extension == "isg":
        assert "data type      : quasi-geoid\n" in path.read_text()
        assert "tide system    : zero-tide\n" in path.read_text()


def test_isg_limits_are_the_outer_nodes_as_the_reader_of_the_service_wants(tmp_path, monkeypatch):
    monkeypatch.delattr(rasterio, "open")
    export_geoid(geographic(rough((31, 47), 40, 50), -1.25, 47.05, 1 / 60), path := tmp_path / "a.isg")
    header = {key.strip(): value for key, _, value in (line.partition("=") for line in path.read_text().splitlines())}
    for axis, count, first in (("lat", "nrows", 47.05 - 30.5 / 60), ("lon", "ncols", -1.25 + 0.5 / 60)):
        low, high, step = (float(header[key]) for key in (f"{axis} min", f"{axis} max", f"delta {axis}"))
        assert (low, (high - low) / (int(header[count]) - 1)) == pytest.approx((first, step), abs=1e-12)


def test_a_projected_grid_is_resampled(tmp_path):
    east, north = np.meshgrid(np.arange(60.0), np.arange(50.0))
    grid = Grid(48 + east / 30 - north / 50, Affine(2000, 0, 4e5, 0, -2000, 5.2e6), "EPSG:32632")
    assert "resampled" in export_geoid(grid, tmp_path / "a.gtx")[0]
    place = scattered(grid, 100, margin=0.1)
    assert by_proj(tmp_path / "a.gtx", *place) == pytest.approx(grid.sample(*place), abs=0.1 * MM)


def test_what_is_no_geoid_or_no_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="stays within"):
        export_geoid(geographic(rough((5, 5)), 0, 0, 1), tmp_path / "a.tif")
    with pytest.raises(OutputError, match=r"\.gtx"):
        export_geoid(geographic(np.ones((5, 5)), 0, 0, 1), tmp_path / "a.bin")
    assert not list(tmp_path.iterdir())
