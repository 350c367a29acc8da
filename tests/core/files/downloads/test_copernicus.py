"""Mosaics, from the real lists of tiles. A tilted plane shows any shift, since interpolation keeps it."""

import numpy as np
import pytest
import rasterio
from harness.disks import disk_of
from harness.mirror import PAGE, tile_place
from pyproj import Geod, Transformer

from orthogeoid import core
from orthogeoid.core.files.downloads import copernicus
from orthogeoid.core.spatial.layout import in_degrees, widened


def plane(west, south):
    """It rises by a metre a column of 3″, and two a row."""
    return lambda longitude, latitude: 1200 * ((longitude - west + 180) % 360 - 180) + 2400 * (latitude - south)


@pytest.fixture
def fetch(mirror, shared, tmp_path):
    def fetch(extent, metres=90, **options):
        if "tileList.txt" not in mirror.files:
            mirror.add_list(shared, metres)
        options = {"margin": 0, "source": f"glo{metres}", **options}
        result = core.fetch_dem(extent, tmp_path / "dem.tif", mirror=mirror.url, **options)
        return core.read_grid(result.path), result

    return fetch


def test_the_real_tile_keeps_its_values_and_places(mirror, shared, fetch):
    real = shared / "data/services/copernicus_glo30_fairbanks_crop.tif"
    mirror.files[tile_place(64, -148, 30)] = real.read_bytes()
    dem, result = fetch((-147.74, 64.76, -147.66, 64.84), 30)
    x, y = dem.centres()
    with rasterio.open(real) as raster:
        column, row = ~raster.transform * (x, y)
        assert np.abs(np.array([column, row]) % 1 - 0.5).max() < 1e-6
        assert np.array_equal(dem.values, raster.read(1)[row.astype(int), column.astype(int)])
    assert (x[0, 0], y[0, 0], result.notes) == (pytest.approx(-147.74, abs=1e-9), pytest.approx(64.84, abs=1e-9), [])
    assert "EGM2008" in dem.crs.name
    assert [note.kind for note in fetch((-147.8, 64.8, -147.7, 64.81), 30)[1].notes] == ["tiles_incomplete"]


@pytest.mark.parametrize(
    ("west", "south", "columns"),
    [
        (8, 50, (1200, 800)),
        (-72, -50, (800, 1200)),
        (180, -80, (240, 400)),
        (0, 9, (1200, 1200)),
    ],
)
def test_four_tiles_join_across_latitude_bands_and_the_antimeridian(mirror, fetch, west, south, columns):
    for row in (0, 1):
        for corner in (west - 1, (west + 180) % 360 - 180):
            mirror.add_tile(south - 1 + row, corner, plane(west, south), columns[row])
    dem, result = fetch((west - 0.05, south - 0.05, (west + 180.05) % 360 - 180, south + 0.05))
    assert (dem.shape, result.notes) == ((121, round(max(columns) / 10) + 1), [])
    assert np.abs(dem.values - plane(west, south)(*dem.centres())).max() < 1e-3


def test_a_tile_that_the_list_lacks_is_sea(mirror, fetch):
    mirror.add_tile(44, -2, lambda *_: 7.0)
    dem, result = fetch((-2.05, 44.5, -1.95, 44.51))
    assert np.array_equal(dem.values, np.where(dem.centres()[0] > -2.0001, 7, 0))
    assert (mirror.requests, result.notes) == (["tileList.txt", tile_place(44, -2)], [])
    assert [note.kind for note in fetch((-30, 30, -29.99, 30.01))[1].notes] == ["only_sea"]


def test_land_that_a_list_lacks_is_pointed_out(mirror, fetch):
    mirror.files["tileList.txt"] = tile_place(0, 6).partition("/")[0].encode()
    assert [note.kind for note in fetch((7.5, 46.5, 7.51, 46.51))[1].notes] == ["land_not_listed"]


def test_glo90_fills_what_glo30_withholds(mirror, shared, fetch):
    names = []
    for metres in (90, 30):
        mirror.add_list(shared, metres)
        names.append({name[22:].decode() for name in mirror.files["tileList.txt"].split()})
    assert {copernicus._GLO90.name(corner)[22:] for corner in copernicus._WITHHELD} == names[0] - names[1]
    for west in (44, 45):
        for south in (39, 40):
            mirror.add_tile(south, west, plane(45, 40))
    dem, result = fetch((44.99, 39.99, 45.01, 40.01), 30)
    assert np.abs(dem.values - plane(45, 40)(*dem.centres())).max() < 1e-3
    assert (dem.shape, [note.kind for note in result.notes]) == ((73, 73), ["tiles_replaced"])
    assert "WorldDEM-90" in result.settings["credits"]


def test_a_listed_tile_that_fails_is_an_error_and_the_old_file_stays(mirror, fetch, tmp_path):
    (old := tmp_path / "dem.tif").write_bytes(b"old")
    place, extent = mirror.add_tile(46, 7, lambda x, y: np.sin(1e6 * x * y), 600, 600), (7.1, 46.1, 7.9, 46.9)
    elsewhere = mirror.files[mirror.add_tile(46, 8, plane(7, 46), 60, 60)]
    for faulty, fault, kind in (
        ("tileList.txt", PAGE, "web_page"),
        ("tileList.txt", b"Copernicus_DSM_COG_30_N00_00_E006_00_DEM\r\nCopern", "wrong_content"),
        (place, 404, "refused"),
        (place, PAGE, "web_page"),
        (place, "cut without a length", "wrong_content"),
        (place, elsewhere, "wrong_content"),
    ):
        mirror.faults = {faulty: [fault] * 4}
        with pytest.raises(core.InputError, match=place) as error:
            fetch(extent)
        assert error.value.kind == kind
    with pytest.raises(core.OutputError, match=r"dem\.tif"), disk_of(2_000_000):
        fetch(extent)
    assert (list(tmp_path.iterdir()), old.read_bytes()) == ([old], b"old")


@pytest.mark.parametrize(
    ("extent", "kind"),
    [
        ((-179, 0, 179, 1), "extent_too_wide"),
        ((0, 0, 90, 60), "too_many_cells"),
        ((5e5, 4e6, 6e5, 5e6), "off_the_earth"),
    ],
)
def test_an_impossible_extent_is_refused_before_any_request(mirror, fetch, extent, kind):
    with pytest.raises(core.InputError) as error:
        fetch(extent)
    assert (error.value.kind, mirror.requests) == (kind, [])


@pytest.mark.parametrize(("longitude", "latitude"), [(7, 0), (179.9, -17), (-20, 75), (30, 89)])
def test_the_margin_holds_the_circle_and_little_more(longitude, latitude):
    west, south, east, north = widened((longitude, latitude, longitude, latitude), 30_000)
    x, y, _ = Geod(ellps="WGS84").fwd([longitude] * 360, [latitude] * 360, list(range(360)), [30_000] * 360)
    x = (np.array(x) - west) % 360 + west
    assert 1 <= (east - west) / np.ptp(x) < 1.02
    assert 1 <= (north - south) / np.ptp(y) < 1.02
    assert (x.max() <= east, south <= min(y), max(y) <= north) == (True, True, True)


def test_projected_extents_over_the_antimeridian_and_a_pole():
    x, y = Transformer.from_crs(4326, 3460, always_xy=True).transform([179.5, -179.5], [-17, -16])
    assert in_degrees((x[0], y[0], x[1], y[1]), 3460) == pytest.approx((179.5, -17, 180.5, -16), abs=0.02)
    assert in_degrees((-1e4, -1e4, 1e4, 1e4), 3031) == pytest.approx((-180, -90, 180, -89.87), abs=0.01)
