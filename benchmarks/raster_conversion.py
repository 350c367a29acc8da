"""The Colorado DEM, of 100 million cells, to ellipsoidal heights, beside gdalwarp with the same geoid."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from pyproj import Transformer
from rasterio.windows import Window

from .. import core
from ..core.files import STORAGE
from ..core.runtime import thread_count
from .measure import SHARED, in_new_process, report, run_algorithm, timed

_DEM = SHARED / "data/colorado/colorado_3s.tif"
_GEOID = SHARED / "data/geoids/us_noaa_g1999u06.tif"


def _ours(target: Path) -> None:
    result = run_algorithm("convertraster", {"INPUT": str(_DEM), "FROM": 3, "TO": 7, "GEOID": str(_GEOID)})
    Path(result["OUTPUT"]).replace(target)


def _gdalwarp(target: Path) -> None:
    """With our storage, on as many threads, and to the same cells."""
    with rasterio.open(_DEM) as dem:
        cells = ["-te", *map(str, dem.bounds), "-ts", str(dem.width), str(dem.height), "-ot", "Float32"]
    plane, threads = "+proj=longlat +datum=WGS84", f"NUM_THREADS={thread_count()}"
    systems = ["-s_srs", f"{plane} +geoidgrids={_GEOID} +vunits=m", "-t_srs", "EPSG:4979"]
    options = [*(f"{key}={'YES' if value is True else value}".upper() for key, value in STORAGE.items()), threads]
    storage = [word for option in options for word in ("-co", option)]
    subprocess.run(["gdalwarp", "-q", "-multi", "-wo", threads, *systems, *cells, *storage, _DEM, target], check=True)


def _worst(path: Path) -> float:
    """Against PROJ itself (m), in every cell of every 97th row."""
    shift, worst = Transformer.from_pipeline(f"+proj=vgridshift +multiplier=1 +grids={_GEOID}"), 0.0
    with rasterio.open(_DEM) as dem, rasterio.open(path) as converted:
        for row in range(0, dem.height, 97):
            given, found = (raster.read(1, window=((row, row + 1), (0, dem.width)))[0] for raster in (dem, converted))
            x, y = dem.transform * (np.arange(dem.width) + 0.5, np.full(dem.width, row + 0.5))
            worst = max(worst, float(np.abs(found - shift.transform(x, y, given.astype(float))[2]).max()))
    return worst


def _built_in(target: Path) -> None:
    """In the highest part of Colorado: against NGA's own grid, and against the conversion of points."""
    with rasterio.open(_DEM) as raster:
        window = Window(4000, 1800, 1800, 1200)
        cells = raster.window_transform(window) * Affine.scale(60)
        dem = core.Grid(raster.read(1, window=window, out_shape=(20, 30)), cells, "EPSG:4326")
    longitude, latitude = dem.centres()
    points = core.convert_heights(
        longitude.ravel(), latitude.ravel(), dem.values.ravel(), "helmert", "normal", field=core.builtin_field()
    )
    by_nga = core.read_grid(SHARED / "data/geoids/egm2008_geoid_2.5m_colorado.tif").sample(longitude, latitude)
    for label, system, expected in (
        ("the built-in geoid, less NGA's grid", "ellipsoidal", dem.values + by_nga),
        ("Helmert to normal heights, less convertheights", "normal", points.height.reshape(dem.shape)),
    ):
        error = 100 * (core.read_grid(core.convert_raster(dem, target, "helmert", system).path).values - expected)
        report(label, f"rms {np.sqrt(np.mean(error**2)):.1f} cm, at most {np.abs(error).max():.1f} cm")


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _built_in(Path(folder) / "small.tif")
        ours, theirs = Path(folder) / "ours.tif", Path(folder) / "theirs.tif"
        (_, memory), seconds = timed(lambda: in_new_process(partial(_ours, ours)))
        _, peer = timed(lambda: _gdalwarp(theirs))
        report("convertraster, with the start of QGIS and the style", f"{seconds:.1f} s, {memory:.2f} GB")
        report("gdalwarp", f"{peer:.1f} s: {peer / seconds:.1f} times as long")
        for name, path in (("convertraster", ours), ("gdalwarp", theirs)):
            report(f"{name}: the largest difference from PROJ", f"{1000 * _worst(path):.2f} mm")
