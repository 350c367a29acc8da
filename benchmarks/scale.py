"""Memory and time as the points, the cells and the DEM grow tenfold."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window

from ..core import Ground, Scratch, correct_heights, correction_grid, open_dem, write_grids
from .measure import SHARED, in_new_process, report, timed

COLORADO = SHARED / "data/colorado/colorado_3s.tif"
_ACROSS, _DOWN = 5, 2


def _points(path: Path, count: int) -> float:
    def job() -> None:
        dem = open_dem(path)
        west, south, east, north = dem.bounds
        lon, lat = np.random.default_rng(0).uniform([[west], [south]], [[east], [north]], (2, count))
        correct_heights(Ground(dem), lon, lat, dem.sample(lon, lat), field=None)

    return timed(job)[1]


def _grid(width: float, folder: Path) -> float:
    def job() -> None:
        with Scratch() as scratch:
            result = correction_grid(
                Ground(open_dem(COLORADO)), extent=(-108, 37, -108 + width, 38), scratch=scratch, field=None
            )
            write_grids(folder / "grid.tif", result.bands)

    return timed(job)[1]


def _mosaic(path: Path) -> Path:
    """Mirrored copies, which meet without cliffs."""
    with rasterio.open(COLORADO) as source:
        values, size = source.read(1), {"width": _ACROSS * source.width, "height": _DOWN * source.height}
        layout = {"tiled": True, "blockxsize": 512, "blockysize": 512, "compress": "deflate", "zlevel": 1}
        with rasterio.open(path, "w", **{**source.profile, **size, **layout, "bigtiff": "yes"}) as mosaic:
            for down, across in np.ndindex(_DOWN, _ACROSS):
                window = Window(across * source.width, down * source.height, source.width, source.height)
                mosaic.write(values[:: (-1) ** down, :: (-1) ** across], 1, window=window)
    return path


def run() -> None:
    _points(COLORADO, 10)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        few, many = (in_new_process(partial(_points, COLORADO, count)) for count in (10_000, 100_000))
        wide = in_new_process(partial(_points, _mosaic(folder / "mosaic.tif"), 100_000))
        small, large = (in_new_process(partial(_grid, width, folder)) for width in (0.3, 3.0))
    for label, (seconds, peak), before in (
        ("10 000 points over Colorado", few, None),
        ("  100 000 points", many, few),
        ("  100 000 points over a mosaic ten times as large", wide, many),
        ('a grid of 432 000 cells of 3"', small, None),
        ("  4 320 000 cells", large, small),
    ):
        ratios = f": {seconds / before[0]:.1f} x the time, {peak / before[1]:.2f} x the memory" if before else ""
        report(label, f"{seconds:.1f} s, {peak:.2f} GB{ratios}")
