"""Rigorous heights on the Alps DEM, beside the time a point of Kingdon's five zones and of harmonica's prisms."""

from functools import partial

import numpy as np

from ..core import Grid, Ground, HeightCorrections, correct_heights, correction_grid, read_grid
from ..core.heights import helmert_mean_gravity
from ..core.reference import GRS80
from ..core.runtime import Floats, thread_count
from .five_zones import FiveZones
from .measure import ALPS, ALPS_DENSITY, in_new_process, report, timed

POINTS, ZONE_POINTS, PRISM_POINTS = 20_000, 200, 3
EXTENT = (6.5, 45.5, 7.5, 46.5)


def _points(
    lon: Floats, lat: Floats, height: Floats, *, density: bool = False, world: bool = True
) -> HeightCorrections:
    """The whole job: reading the files and building the pyramid count too."""
    ground = Ground(read_grid(ALPS), density=read_grid(ALPS_DENSITY) if density else None, world_relief=world)
    return correct_heights(ground, lon, lat, height, field=None)


def _grid() -> tuple[Grid, float]:
    result, seconds = timed(lambda: correction_grid(Ground(read_grid(ALPS)), extent=EXTENT, field=None))
    return result.bands["c_total"], seconds


def scattered_points(dem: Grid) -> tuple[Floats, Floats, Floats]:
    lon, lat = np.random.default_rng(0).uniform([[6], [45]], [[8], [47]], (2, POINTS))
    return lon, lat, dem.sample(lon, lat)


def five_zones_a_point(dem: Grid, lon: Floats, lat: Floats, height: Floats) -> tuple[Floats, float]:
    """Their corrections at the first few points, and the seconds that each takes."""
    given = lon, lat, height, helmert_mean_gravity(GRS80.normal_gravity(lat, height), height)
    zones = partial(FiveZones(dem).terrain_correction, threads=thread_count())
    zones(*(values[:1] for values in given))
    found, seconds = timed(lambda: zones(*(values[:ZONE_POINTS] for values in given)), 3)
    return found, seconds / ZONE_POINTS


def run() -> None:
    from .prisms import terrain_corrections

    lon, lat, height = scattered_points(dem := read_grid(ALPS))
    gravity = helmert_mean_gravity(GRS80.normal_gravity(lat, height), height)
    ours = _points(lon, lat, height, world=False).c_terrain

    def first(count: int) -> list[Floats]:
        return [values[:count] for values in (lon, lat, height, gravity)]

    theirs, a_zone_point = five_zones_a_point(dem, lon, lat, height)
    misfit = 1000 * np.abs(theirs - ours[:ZONE_POINTS])
    report(
        f"five zones, a point (of {ZONE_POINTS})",
        f"{a_zone_point * 1e3:.1f} ms (off ours: median {np.median(misfit):.2f} mm, most {misfit.max():.2f})",
    )

    terrain_corrections(dem, *first(1))
    theirs, seconds = terrain_corrections(dem, *first(PRISM_POINTS))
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

    _points(lon, lat, height)
    compare(f"{POINTS} scattered points, from the file", timed(lambda: _points(lon, lat, height), 5)[1], POINTS)
    compare("  with a density raster", timed(lambda: _points(lon, lat, height, density=True), 5)[1], POINTS)

    (grid, seconds), peak = in_new_process(_grid)
    compare('1 x 1 degree grid at 3", from the file', seconds, grid.values.size)
    row, column = np.random.default_rng(1).integers(0, 1200, (2, 5000))
    lon, lat = grid.lonlat(column.astype(float), row.astype(float))
    off = np.abs(_points(lon, lat, dem.sample(lon, lat)).c_total - grid.values[row, column]).max()
    report("  peak memory; most off the point results", f"{peak:.2f} GB; {1000 * off:.4f} mm")
