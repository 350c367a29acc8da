"""A geoid of ten times Colorado's area, and what tiles and a cluster do to Colorado's own."""

import os
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from rasterio.windows import Window

from .. import core
from ..core.reference import GRS80, MGAL
from ..core.runtime import Floats
from ..core.spatial import Extent
from .geoid import COLORADO, DATA, satellite_field
from .measure import in_new_process, report, timed

DEM = DATA / "colorado/colorado_3s.tif"
SURVEYED = (-110.0, 35.0, -102.0, 40.0)
COUNTRY = (-109.05, 29.2, -89.75, 39.05)
"""It shares Colorado's north-west corner."""
_CELLS_A_DEGREE, _STRIP = 1200, 256


def _colorado_stations() -> Floats:
    """Rows of longitude, latitude, height and gravity."""
    latitude, longitude, height, gravity = np.loadtxt(DATA / "colorado/gravity.dat")[:, :4].T
    return np.array([longitude - 360, latitude, height, gravity])


def _folded(index: Floats, count: int) -> Floats:
    index = index % (2 * count)
    return np.where(index < count, index, 2 * count - 1 - index)


def _write_country_dem(path: Path) -> None:
    """The surveyed part of Colorado, mirrored again and again, with the margin of 2 degrees that its own DEM has."""
    (west, south, east, north), cell = SURVEYED, 1 / _CELLS_A_DEGREE
    with rasterio.open(DEM) as source:
        real = source.read(1, window=rasterio.windows.from_bounds(west, south, east, north, source.transform))
    corner = Affine(cell, 0, west - 1, 0, -cell, north + 1)
    width, height = (round(_CELLS_A_DEGREE * (COUNTRY[axis + 2] - COUNTRY[axis] + 3.9)) for axis in (0, 1))
    columns = _folded(np.arange(width) - _CELLS_A_DEGREE, real.shape[1])
    layout = {"width": width, "height": height, "count": 1, "dtype": "int16", "crs": "EPSG:4326", "transform": corner}
    with rasterio.open(path, "w", "GTiff", tiled=True, compress="deflate", predictor=2, zlevel=1, **layout) as raster:
        for top in range(0, height, _STRIP):
            rows = _folded(np.arange(top, min(top + _STRIP, height)) - _CELLS_A_DEGREE, real.shape[0])
            raster.write(real[rows][:, columns], 1, window=Window(0, top, width, len(rows)))


def _country_stations() -> Floats:
    """Colorado's, mirrored with its ground. Each keeps what its anomaly has beyond the satellite model's."""
    (west, south, east, north), (longitude, latitude, height, gravity) = SURVEYED, _colorado_stations()
    anomalies = core.model_grid(satellite_field(), functionals=["anom_sa"], extent=(-112, 26, -86, 42), resolution=0.05)
    model = anomalies.bands["anom_sa"]

    def expected(x: Floats, y: Floats) -> Floats:
        return GRS80.normal_gravity(y, height) / MGAL + model.sample(x, y)

    rest, copies = gravity - expected(longitude, latitude), []
    for across, down in np.ndindex(3, 3):
        x = west + across * (east - west) + (east - longitude if across % 2 else longitude - west)
        y = north - down * (north - south) - (latitude - south if down % 2 else north - latitude)
        copies.append(
            np.array([x, y, height, rest + expected(x, y)])[:, (x < COUNTRY[2] + 0.95) & (y > COUNTRY[1] - 0.95)]
        )
    return np.hstack(copies)


def _geoid(
    stations: Floats, dem: Path, extent: Extent, megabytes: str = "", scheduler: str | None = None
) -> tuple[Floats, float]:
    os.environ["ORTHOGEOID_MEMORY_MB"] = megabytes

    def job() -> core.Geoid:
        # The made-up country is nothing like the real ground there.
        with core.trusting_inputs():
            ground = core.Ground(core.open_dem(dem))
            given = core.Stations(*stations)
            options: dict[str, Any] = {"kernel": core.Kernel(), "step": 1 / 60, "scheduler": scheduler}
            return core.compute_geoid(given, ground, satellite_field(), extent=extent, **options)

    found, seconds = timed(job)
    return found.bands["geoid"].values, seconds


def _on_a_cluster() -> tuple[Floats, float]:
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        return _geoid(_colorado_stations(), DEM, COLORADO, scheduler=cluster.scheduler_address)


def run() -> None:
    colorado = partial(_geoid, _colorado_stations(), DEM, COLORADO)
    (whole, seconds), peak = in_new_process(partial(colorado, "16384"))
    report("Colorado whole: the DEM in memory, and one tile", f"{seconds:.0f} s, {peak:.2f} GB")
    for label, job in (
        ("on a local cluster of two workers", _on_a_cluster),
        ("by small tiles, with a budget of 256 MB", partial(colorado, "256")),
        ("with the usual budget", colorado),
    ):
        (found, seconds), peak = in_new_process(job)
        off = 1000 * np.nanmax(np.abs(found - whole))
        report(f"  {label}", f"{seconds:.0f} s, {peak:.2f} GB; {off:.2f} mm off the whole at most")
    with tempfile.TemporaryDirectory() as folder:
        _write_country_dem(dem := Path(folder) / "country.tif")
        stations = _country_stations()
        (country, longer), peak = in_new_process(partial(_geoid, stations, dem, COUNTRY))
    report(
        f"{country.size / whole.size:.1f} times the cells, from {stations.shape[1]} stations",
        f"{longer:.0f} s, {peak:.2f} GB: {longer / seconds:.1f} times as long",
    )
