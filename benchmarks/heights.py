"""Corrections to Helmert heights: their accuracy, their speed, and their memory on large DEMs."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window

from ..core import (
    Grid,
    Ground,
    HeightCorrections,
    Scratch,
    correct_heights,
    correction_grid,
    open_dem,
    read_grid,
    write_grids,
)
from ..core.reference import GRS80, MGAL
from ..core.runtime import thread_count
from .data import ALPS, ALPS_DENSITY, COLORADO_DEM, DATA, SHARED, Floats
from .five_zones import FiveZones
from .measure import in_new_process, in_threads, reference, report, timed

TERMS = ("c_terrain", "c_density", "c_mader")
EACH = 25  # points of each kind of place
POINTS = 20_000
ZONE_POINTS = 200
PRISM_POINTS = 3
EXTENT = (6.5, 45.5, 7.5, 46.5)
_ACROSS = 5  # copies of the DEM in the mosaic
_DOWN = 2


def accuracy() -> None:
    """The integrator's errors on the Alps DEM, against 30 independent answers and the tests' slow reference."""
    polar = reference("polar")
    dem, density = read_grid(ALPS), read_grid(ALPS_DENSITY)
    ground = Ground(dem, world_relief=False, density=density)
    report("largest errors (mm) of", ", ".join((*TERMS, "c_normal", "c_shell")))
    rows = np.genfromtxt(SHARED / "expected/alps_points.csv", delimiter=",", names=True)
    found = correct_heights(ground, rows["lon"], rows["lat"], rows["height"], gravity=rows["gravity"], field=None)
    errors = [np.abs(getattr(found, term) - rows[term]).max() for term in (*TERMS, "c_normal", "c_shell")]
    report("30 points with independent answers", ", ".join(f"{1000 * error:.3f}" for error in errors))

    lon, lat = np.random.default_rng(5).uniform([[6], [45]], [[8], [47]], (2, 100_000))
    height = dem.sample(lon, lat)
    slope = np.nan_to_num(np.hypot(dem.sample(lon + 0.001, lat) - height, dem.sample(lon, lat + 0.001) - height))
    at_edge = np.maximum(np.abs(lon - 7), np.abs(lat - 46)) > 0.995
    for name, score in (
        ("random", -np.arange(len(lon))),
        ("highest", height),
        ("steepest", slope * height),
        ("high edge", at_edge * height),
    ):
        at = np.argsort(-score)[:EACH]
        found = correct_heights(ground, lon[at], lat[at], height[at], gravity=980_000 - 0.0424 * height[at], field=None)
        slow = in_threads(
            lambda point: polar.terms([dem], density, lon[point], lat[point], rings=2400, spokes=1000), list(at)
        )
        errors = [np.abs(getattr(found, term) - [point[term] for point in slow]).max() for term in TERMS]
        report(
            f"{EACH} {name} points, against the slow reference", ", ".join(f"{1000 * error:.3f}" for error in errors)
        )

    canada = read_grid(DATA / "canada/bc_3s.tif")
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(-123, -122, 121), np.linspace(50, 51, 121)))
    terrain = 100 * correct_heights(Ground(canada), lon, lat, canada.sample(lon, lat), field=None).c_terrain
    figures = f"{terrain.min():.2f}, {terrain.max():.2f}, {terrain.mean():.2f}, {terrain.std():.2f}"
    report("Kingdon's table 3.4: min, max, mean, sd (cm)", f"{figures} (published: -30.96, 2.90, -2.77, 4.06)")


def _alpine_points(
    lon: Floats, lat: Floats, height: Floats, *, density: bool = False, world: bool = True
) -> HeightCorrections:
    """The whole job: reading the files and building the pyramid count too."""
    ground = Ground(read_grid(ALPS), density=read_grid(ALPS_DENSITY) if density else None, world_relief=world)
    return correct_heights(ground, lon, lat, height, field=None)


def _alpine_grid() -> tuple[Grid, float]:
    result, seconds = timed(lambda: correction_grid(Ground(read_grid(ALPS)), extent=EXTENT, field=None))
    return result.bands["c_total"], seconds


def _scattered_points(dem: Grid) -> tuple[Floats, Floats, Floats]:
    lon, lat = np.random.default_rng(0).uniform([[6], [45]], [[8], [47]], (2, POINTS))
    return lon, lat, dem.sample(lon, lat)


def _mean_gravity(latitude: Floats, height: Floats) -> Floats:
    """Helmert's, in m/s², with normal gravity at the surface."""
    return GRS80.normal_gravity(latitude, height) + 0.0424 * MGAL * height


def _time_five_zones(dem: Grid, lon: Floats, lat: Floats, height: Floats) -> tuple[Floats, float]:
    """Their corrections at the first few points, and the seconds that each takes."""
    given = lon, lat, height, _mean_gravity(lat, height)
    zones = partial(FiveZones(dem).terrain_correction, threads=thread_count())
    zones(*(values[:1] for values in given))
    found, seconds = timed(lambda: zones(*(values[:ZONE_POINTS] for values in given)), 3)
    return found, seconds / ZONE_POINTS


def heights() -> None:
    """Rigorous heights on the Alps DEM, beside the time a point of Kingdon's five zones and of harmonica's prisms."""
    from .prisms import prism_corrections

    lon, lat, height = _scattered_points(dem := read_grid(ALPS))
    gravity = _mean_gravity(lat, height)
    ours = _alpine_points(lon, lat, height, world=False).c_terrain

    def first(count: int) -> list[Floats]:
        return [values[:count] for values in (lon, lat, height, gravity)]

    theirs, a_zone_point = _time_five_zones(dem, lon, lat, height)
    misfit = 1000 * np.abs(theirs - ours[:ZONE_POINTS])
    report(
        f"five zones, a point (of {ZONE_POINTS})",
        f"{a_zone_point * 1e3:.1f} ms (off ours: median {np.median(misfit):.2f} mm, most {misfit.max():.2f})",
    )

    prism_corrections(dem, *first(1))
    theirs, seconds = prism_corrections(dem, *first(PRISM_POINTS))
    a_prism_point = seconds / PRISM_POINTS
    report(
        f"harmonica's prisms, a point (of {PRISM_POINTS})",
        f"{a_prism_point:.2f} s (off ours: most {1000 * np.abs(theirs - ours[:PRISM_POINTS]).max():.2f} mm)",
    )

    def compare(label: str, seconds: float, count: int) -> None:
        each = seconds / count
        report(
            label,
            f"{seconds:.2f} s, {each * 1e6:.1f} µs each: "
            f"{a_zone_point / each:.0f} x five zones, {a_prism_point / each:.0f} x prisms",
        )

    _alpine_points(lon, lat, height)
    compare(f"{POINTS} scattered points, from the file", timed(lambda: _alpine_points(lon, lat, height), 5)[1], POINTS)
    compare("  with a density raster", timed(lambda: _alpine_points(lon, lat, height, density=True), 5)[1], POINTS)

    (grid, seconds), peak = in_new_process(_alpine_grid)
    compare('1 x 1 degree grid at 3", from the file', seconds, grid.values.size)
    row, column = np.random.default_rng(1).integers(0, 1200, (2, 5000))
    lon, lat = grid.lonlat(column.astype(float), row.astype(float))
    off = np.abs(_alpine_points(lon, lat, dem.sample(lon, lat)).c_total - grid.values[row, column]).max()
    report("  peak memory; most off the point results", f"{peak:.2f} GB; {1000 * off:.4f} mm")


def _time_points(path: Path, count: int) -> float:
    def job() -> None:
        dem = open_dem(path)
        west, south, east, north = dem.bounds
        lon, lat = np.random.default_rng(0).uniform([[west], [south]], [[east], [north]], (2, count))
        correct_heights(Ground(dem), lon, lat, dem.sample(lon, lat), field=None)

    return timed(job)[1]


def _time_grid(width: float, folder: Path) -> float:
    def job() -> None:
        with Scratch() as scratch:
            result = correction_grid(
                Ground(open_dem(COLORADO_DEM)), extent=(-108, 37, -108 + width, 38), scratch=scratch, field=None
            )
            write_grids(folder / "grid.tif", result.bands)

    return timed(job)[1]


def _mosaic(path: Path) -> Path:
    """Mirrored copies, which meet without cliffs."""
    with rasterio.open(COLORADO_DEM) as source:
        values, size = source.read(1), {"width": _ACROSS * source.width, "height": _DOWN * source.height}
        layout = {"tiled": True, "blockxsize": 512, "blockysize": 512, "compress": "deflate", "zlevel": 1}
        with rasterio.open(path, "w", **{**source.profile, **size, **layout, "bigtiff": "yes"}) as mosaic:
            for down, across in np.ndindex(_DOWN, _ACROSS):
                window = Window(across * source.width, down * source.height, source.width, source.height)
                mosaic.write(values[:: (-1) ** down, :: (-1) ** across], 1, window=window)
    return path


def scale() -> None:
    """Memory and time as the points, the cells and the DEM grow tenfold."""
    _time_points(COLORADO_DEM, 10)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        few, many = (in_new_process(partial(_time_points, COLORADO_DEM, count)) for count in (10_000, 100_000))
        wide = in_new_process(partial(_time_points, _mosaic(folder / "mosaic.tif"), 100_000))
        small, large = (in_new_process(partial(_time_grid, width, folder)) for width in (0.3, 3.0))
    for label, (seconds, peak), before in (
        ("10 000 points over Colorado", few, None),
        ("  100 000 points", many, few),
        ("  100 000 points over a mosaic ten times as large", wide, many),
        ('a grid of 432 000 cells of 3"', small, None),
        ("  4 320 000 cells", large, small),
    ):
        ratios = f": {seconds / before[0]:.1f} x the time, {peak / before[1]:.2f} x the memory" if before else ""
        report(label, f"{seconds:.1f} s, {peak:.2f} GB{ratios}")
