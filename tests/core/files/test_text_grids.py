"""Grids as agencies and other programs write them. Each holds 50 + (lon - 7) + 2 (lat - 46)."""

import struct

import numpy as np
import pytest
from pyproj import Transformer
from scipy.io import netcdf_file

from orthogeoid.core import InputError, import_grid
from orthogeoid.core.files.sources import is_text_grid_file

LONGITUDES, LATITUDES = 7 + np.arange(5) / 4, 46 + np.arange(4) / 4
SOUTH_FIRST = 50 + (LONGITUDES - 7) + 2 * (LATITUDES[:, None] - 46)


def block(values):
    return "".join(" ".join(f"{value:.4f}" for value in row) + "\n" for row in values)


def rows(line):
    nodes = enumerate(np.ndenumerate(SOUTH_FIRST))
    return "".join(line.format(at, LATITUDES[r], LONGITUDES[c], value, 100 * value) for at, ((r, c), value) in nodes)


def isg(values, ordering="N-to-S, W-to-E", unit="meters"):
    return (
        f"begin_of_head ==\ndata type : quasi-geoid\ndata units : {unit}\ndata ordering : {ordering}\n"
        "lat min = 46°00'00\"\nlat max = 46°45'00\"\nlon min = 7°00'00\"\nlon max = 8°00'00\"\n"
        f"delta lat = 15'00\"\ndelta lon = 15'00\"\nnrows = 4\nncols = 5\nend_of_head ==\n{block(values)}"
    )


def netcdf(path):
    with netcdf_file(path, "w") as file:
        for name, values, unit in (("lon", LONGITUDES, "degrees_east"), ("lat", LATITUDES, "degrees_north")):
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = values, unit
        file.createVariable("z", "f", ("lat", "lon"))[:] = SOUTH_FIRST


FILES = {
    "minutes.isg": isg(SOUTH_FIRST[::-1]),
    "from_the_south.isg": isg(SOUTH_FIRST, "S-to-N, W-to-E").encode("cp1252"),
    "from_the_east.txt": isg(100 * SOUTH_FIRST[::-1, ::-1], "N-to-S, E-to-W", "cm").encode("utf-16"),
    "two_lines": f"\n 46.0 46.75 7.0 8.0\n 0.25 0.25\n\n{block(SOUTH_FIRST[::-1])}",
    "gsi.asc": f" 46.00000 7.00000 0.250000 0.250000 4 5 1 ver2.2\n{block(SOUTH_FIRST.reshape(2, 10))}",
    "ngs.asc": f" 46.0 7.0 0.25 0.25 4 5 1\n{block(SOUTH_FIRST)}",
    "esri.asc": f"ncols 5\nnrows 4\nxllcenter 7\nyllcenter 46\ncellsize 0.25\n{block(SOUTH_FIRST[::-1])}",
    "surfer.grd": f"DSAA\n5 4\n7 8\n46 46.75\n50 52.5\n{block(SOUTH_FIRST)}",
    "surfer6.grd": struct.pack("<4s2h6d", b"DSBB", 5, 4, 7, 8, 46, 46.75, 50, 52.5)
    + SOUTH_FIRST.astype("<f4").tobytes(),
    "gmt.grd": netcdf,
    "table.csv": "Geoid of 2020\nID;Breite;Länge;Undulation\n" + rows("{0};{1};{2};{3}\n").replace(".", ","),
    "letters.txt": "lat lon N\n" + rows("{1}N {2}E {3}\n"),
    "centimetres.xyz": "lon lat N (cm)\n" + rows("{2} {1} {4}\n"),
}


def imported(folder, name, content, **options):
    if callable(content):
        content(folder / name)
    else:
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return import_grid(folder / name, **options)


@pytest.mark.parametrize("name", FILES)
def test_each_kind_gives_the_plane(tmp_path, name):
    grid = imported(tmp_path, name, FILES[name]).bands["value"]
    assert grid.shape == (4, 5)
    assert grid.sample(np.array([7.1, 7.9]), np.array([46.7, 46.2])) == pytest.approx([51.5, 51.3])


def test_the_stated_type_is_kept(tmp_path):
    assert imported(tmp_path, "a.txt", FILES["from_the_east.txt"]).settings == {"quantity": "quasigeoid"}


@pytest.mark.parametrize("label", ["20 50 120 120.05 0.01667 0.01667", "20 120 0.016667 0.016667 1801 4 1"])
def test_a_rounded_step_does_not_add_up(tmp_path, label):
    grid = imported(tmp_path, "a", f"{label}\n{block(np.ones((1801, 4)))}").bands["value"]
    assert grid.bounds[3] == pytest.approx(50 + 1 / 120, abs=1e-9)


def test_several_columns_and_eastings_ask_for_their_parameter(tmp_path):
    text = "lat,lon,N,sigma\n" + rows("{1},{2},{3},0.01\n")
    with pytest.raises(InputError, match=r"name or the number of that column.*: N, sigma"):
        imported(tmp_path, "a.csv", text)
    assert imported(tmp_path, "a.csv", text, column="N").bands["value"].values[0, 0] == 51.5
    text = "".join(f"{east} {north} {east / 1e4}\n" for east in (400_000, 410_000) for north in (5_100_000, 5_110_000))
    for name, content in (("a.xyz", text), ("a.grd", "DSAA\n2 2\n400000 410000\n5100000 5110000\n0 1\n40 41\n40 41\n")):
        with pytest.raises(InputError, match="CRS"):
            imported(tmp_path, name, content)
        place = Transformer.from_crs(32632, 4326, always_xy=True).transform([405_000] * 2, [5_105_000] * 2)
        assert imported(tmp_path, name, content, crs=32632).bands["value"].sample(*place) == pytest.approx(40.5)


@pytest.mark.parametrize("kind", ["<i2", ">i2", "<f4", ">f4", "<f8"])
@pytest.mark.parametrize("lowest", [0, 300, 3000])
def test_binary_numbers_under_a_text_ending_are_left_to_gdal(tmp_path, kind, lowest):
    np.random.default_rng(0).uniform(lowest, lowest + 900, 5000).astype(kind).tofile(tmp_path / "dem.grd")
    assert not is_text_grid_file(tmp_path / "dem.grd")
