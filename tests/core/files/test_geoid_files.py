"""Geoid grids in each format, sampled beside PROJ."""

import struct
from dataclasses import replace

import numpy as np
import pytest
from pyproj import Transformer

from orthogeoid.core import InputError, import_grid, write_grids
from orthogeoid.core.spatial.points import locate_points
from orthogeoid.core.spatial.sampling import sample_at
from synthetic import MM, geographic, rough, save, scattered

VALUES = rough((7, 9), -30, -20).round(3)
LATITUDES, LONGITUDES = 46 - np.arange(7) / 4, 250 + np.arange(9) / 3


def sampled(path, lon, lat):
    return sample_at(import_grid(path).bands["value"], locate_points(lon, lat, 4326))


def by_proj(path, lon, lat):
    steps = f"+proj=vgridshift +grids={path} +multiplier=1"
    values = Transformer.from_pipeline(steps).transform(lon, lat, 0 * lon)[2]
    return np.where(np.isfinite(values), values, np.nan)


@pytest.mark.parametrize("name", ["fr_ign_RAF20.tif", "RAF18.gtx", "ca_nrc_HT2_2010v70.tif", "us_noaa_g1999u06.tif"])
def test_published_grids_agree_with_proj(shared, name):
    path = shared / "data/geoids" / name
    lon, lat = scattered(replace(import_grid(path).bands["value"], crs=4326), 20_000, margin=-0.01)
    # In a random order, PROJ unpacks a tile for nearly every point.
    lon, lat = (axis[np.lexsort((lon, np.floor(lat)))] for axis in (lon, lat))
    found, expected = sampled(path, lon, lat), by_proj(path, lon, lat)
    known = np.isfinite(found)
    np.testing.assert_allclose(found[known], expected[known], atol=0.02 * MM, rtol=0)
    # Beside a void PROJ makes do with the nodes that are left, and we give no value.
    assert known.sum() > 0.99 * np.isfinite(expected).sum() > 5000


@pytest.mark.parametrize(("west", "columns"), [(169.75, 41), (-180.25, 720), (-0.25, 721)])
def test_across_the_antimeridian_and_greenwich_beside_proj(tmp_path, west, columns):
    values = 30 * np.sin(np.radians(west + 0.25 + np.arange(columns) / 2) * 9) + np.arange(21)[:, None]
    write_grids(path := tmp_path / "a.tif", {"geoid_undulation": geographic(values, west, -34.75, 0.5)}, units="metre")
    lon = np.array([179.3, 179.9, 180.0, -179.9, -171.2] + [-0.2, 0.1] * (columns > 100))
    lat = np.linspace(-44, -36, len(lon))
    found = sampled(path, lon, lat)
    along = np.interp(lon, west + 0.25 + np.arange(columns) / 2, values[0], period=360)
    np.testing.assert_allclose(found, along + 2 * (-35 - lat), atol=0.02 * MM, rtol=0)
    # Where a grid from 0 to 360 repeats its first column, PROJ is one column off in the west.
    at = (lon >= 0) | (columns != 721)
    np.testing.assert_allclose(found[at], by_proj(path, lon, lat)[at], atol=0.02 * MM, rtol=0)


def rows(line, order=1):
    return [
        line.format(lat=lat, lon=lon, value=VALUES[r, c])
        for r, lat in enumerate(LATITUDES)
        for c, lon in enumerate(LONGITUDES)
    ][::order]


def block(values=VALUES):
    return "\n".join(" ".join(f"{value:.3f}" for value in row) for row in values)


def isg_1():
    limits = "lat min = 44.375\nlat max = 46.125\nlon min = 249.8333\nlon max = 252.8333"
    steps = "delta lat = 0.25\ndelta lon = 0.3333"
    size = "nrows = 7\nncols = 9\nnodata = -9999.0\nISG format = 1.0"
    return f"Prose.\nbegin_of_head ===\nunits : meters\n{limits}\n{steps}\n{size}\nend_of_head ===\n{block()}"


def byn():
    bounds = [round(3600 * angle) for angle in (44.5, 46, -110, LONGITUDES[-1] - 360)]
    return (
        struct.pack("<4i4hdh", *bounds, 900, 1200, 0, 1, 1000.0, 4).ljust(48, b"\0")
        + struct.pack("<h", 1).ljust(32, b"\0")
        + (VALUES * 1000).round().astype("<i4").tobytes()
    )


FILES = {
    "a.isg": isg_1,
    "a.gri": lambda: f" 44.5 46.0 250.0 252.666667 0.25 0.333333\n\n{block(VALUES.reshape(21, 3))}\n",
    "a.gdf": lambda: (
        "gapvalue 999.0\nnumber_of_gridpoints 63\nend_of_head ==\n" + "\n".join(rows("{lon:.4f} {lat} 12.0 {value}"))
    ),
    "latlon.xyz": lambda: "\r\n".join(rows("{lat} {lon:.5f}\t{value}", -1)),
    "lonlat.txt": lambda: "\n".join(["# made up", *rows("{lon:.5f},{lat},{value}")]),
    "german.csv": lambda: (
        "\n".join(["Geoid", "N;Lon;Lat", *rows("{value};{lon:.5f};{lat}")]).replace(".", ",").encode("utf-16")
    ),
    "a.gtx": lambda: struct.pack(">4d2i", 44.5, 250, 0.25, 1 / 3, 7, 9) + VALUES[::-1].astype(">f4").tobytes(),
    "little.bin": lambda: struct.pack("<4d3i", 44.5, 250, 0.25, 1 / 3, 7, 9, 1) + VALUES[::-1].astype("<f4").tobytes(),
    "big.bin": lambda: struct.pack(">4d3i", 44.5, 250, 0.25, 1 / 3, 7, 9, 1) + VALUES[::-1].astype(">f4").tobytes(),
    "a.byn": byn,
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_puts_its_values_on_their_nodes(tmp_path, name):
    content = FILES[name]()
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    grid = import_grid(tmp_path / name).bands["value"]
    np.testing.assert_allclose(grid.values, VALUES, atol=1e-5)
    np.testing.assert_allclose(
        grid.coordinates(np.array([0, 8]), np.array([0, 6])), [LONGITUDES[[0, 8]] - 360, LATITUDES[[0, 6]]], atol=1e-4
    )


def test_the_isg_examples_and_a_gdf(shared):
    edges, nodes, sparse = (
        import_grid(shared / f"data/geoids/example.{number}.isg").bands["value"] for number in (1, 2, 3)
    )
    for grid in (edges, nodes, sparse):
        assert grid.bounds == pytest.approx((119 + 5 / 6, 39 + 5 / 6, 121 + 5 / 6, 41 + 1 / 6), abs=1e-5)
        assert np.isnan(grid.values).sum() == 4
    assert (edges.values[0, 0], nodes.values[3, 1], sparse.values[3, 0]) == (30.1234, 62.8888, 30.1234)
    found = sampled(
        shared / "data/icgem_results/GGM05S_n150_height_anomaly_ell.gdf", np.array([233.15 - 360]), np.array([50.4])
    )
    assert found == pytest.approx(-14.765452650060)


@pytest.mark.parametrize("void", [-88.8888, -999.0, -9999.0, 9999.0, np.nan])
def test_a_void_never_blends_into_a_value(tmp_path, void):
    values = np.full((5, 5), 40.0)
    values[2, 2] = void
    found = sampled(
        save(geographic(values, -0.5, 4.5, 1), tmp_path / "a.tif"),
        np.array([2, 1.1, 1, 0.9, -0.2]),
        np.array([2, 1.1, 2, 2, 2]),
    )
    np.testing.assert_allclose(found, [np.nan, np.nan, 40, 40, np.nan])


def test_rows_across_the_antimeridian_and_with_an_order_given(tmp_path):
    (path := tmp_path / "a.xyz").write_text(
        "\n".join(f"{lat} {lon} {lon % 360}" for lat in (10, 11) for lon in (-179, 179, 180))
    )
    assert sampled(path, np.array([-179.5]), np.array([10.5])) == pytest.approx(180.5)
    path.write_text("\n".join(f"{a} {b} 1" for a in (10, 11) for b in (50, 51)))
    assert "taken as latitude, longitude" in import_grid(path).notes[0]
    (headed := tmp_path / "a.csv").write_text("Longitude,Latitude,Geoid height\n" + path.read_text().replace(" ", ","))
    assert import_grid(headed).bands["value"].bounds == (9.5, 49.5, 11.5, 51.5)
    assert import_grid(path, order="lonlat").bands["value"].bounds == (9.5, 49.5, 11.5, 51.5)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.isg", isg_1()[:-32], "cut short"),
        ("a.gri", FILES["a.gri"]()[:-40], "cut short"),
        ("a.gdf", FILES["a.gdf"]().rpartition("\n")[0], "promises 63"),
        ("a.xyz", "1 1 5\n1 2 oops\n2 1 5\n", "'1 2 oops' in line 2"),
        ("a.xyz", "1 1 5\n1 2\n2 1 5 7 8\n", "'1 2' in line 2"),
        ("a.xyz", "1 1 5\n1 2 5\n2 1 5\n1 1 6\n", "different values for the node"),
        ("a.xyz", "1 1 5\n1.37 2.2 5\n2 1.41 5\n2.9 3 1\n", "scattered points"),
        ("a.xyz", "n/a 1 5\n1 2 5\n2 1 5\n", "neither a heading nor a row"),
        ("a.xyz", "words\n", "no rows of numbers"),
    ],
    ids=range(9),
)
def test_a_damaged_file_is_named(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        import_grid(tmp_path / name)
