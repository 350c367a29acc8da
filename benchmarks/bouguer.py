"""The classical terrain correction in the Alps: its errors, and its speed beside harmonica's prisms."""

import time

import harmonica
import numpy as np
from pyproj import Geod
from scipy import ndimage

from ..core import Grid, Ground, Stations, gravity_anomalies, read_grid
from ..core.files import world_relief
from ..core.gravity import terrain_sums
from ..core.reference import CAP_RADIUS, RADIUS, STANDARD_DENSITY
from ..core.runtime import Floats, run_tasks
from .measure import ALPS, SHARED, reference, report

EACH, MANY = 6, 20_000
TOLERANCE = 0.05
"""In mGal."""


def run() -> None:
    dem, regional = read_grid(ALPS), read_grid(SHARED / "data/auvergne/france_alps_15s.tif")
    kinds, (longitude, latitude) = _stations(dem)
    slow, height = reference("bouguer").terrain_correction, dem.sample(longitude, latitude)
    report("largest errors (mGal) of terr_corr at", ", ".join(kinds))
    for name, beyond, misfit in (("regional DEM", [regional], 0), ("world relief", [], 5)):
        dems, ground = [dem, *beyond, world_relief()], Ground(dem, regional_dem=beyond[0] if beyond else None)
        places = [(dems, *place) for place in zip(longitude, latitude, strict=True)]
        exact = np.array(run_tasks(lambda place: slow(*place, water=1027.0), places))
        stations = Stations(longitude, latitude, height + misfit, np.zeros(len(height)))
        found = gravity_anomalies(stations, ground, field=None).values["terr_corr"]
        errors = np.abs(found - exact).reshape(len(kinds), -1)
        figures = ", ".join(f"{error:.3f}" for error in errors.max(axis=1))
        report(f"{EACH} each, {misfit} m off the DEM, with the {name}", f"{figures} (of up to {exact.max():.0f})")

    report("processor time a station, and largest error", "")
    many = np.random.default_rng(1).uniform([[6], [45]], [[8], [47]], (2, MANY - len(height)))
    ours = [_ours(ground, np.hstack([[longitude, latitude], more]), exact) for more in (many[:, :0], many)]
    for count in (16, 24, 32, 48, 64, 96, 128):
        found, seconds = np.transpose([_prisms(dems, *place, count) for place in zip(longitude, latitude, strict=True)])
        error, each = np.abs(found - exact).max(), np.median(seconds)
        report(f"harmonica, nested squares of {count} x {count} prisms", f"{1000 * each:.2f} ms, {error:.3f} mGal")
        if error <= TOLERANCE:
            ratios = ", ".join(f"{each / own:.1f}" for own in ours)
            report(f"times as fast as that, for {len(height)} and {MANY} stations", ratios)
            break


def _stations(dem: Grid) -> tuple[list[str], Floats]:
    longitude, latitude = np.random.default_rng(5).uniform([[6], [45]], [[8], [47]], (2, 100_000))
    height, (column, row) = dem.sample(longitude, latitude), dem.pixels(longitude, latitude)
    east, north = dem.sample(longitude + 0.001, latitude) - height, dem.sample(longitude, latitude + 0.001) - height
    scores = {
        "summits": height,
        "valley floors": ndimage.uniform_filter(dem.values, 61)[row.astype(int), column.astype(int)] - height,
        "steep slopes": np.nan_to_num(np.hypot(east, north)),
        "random places": -np.arange(len(height)),
    }
    chosen = np.concatenate([np.argsort(-score)[:EACH] for score in scores.values()])
    return list(scores), np.array([longitude[chosen], latitude[chosen]])


def _ours(ground: Ground, places: Floats, exact: Floats) -> float:
    """The seconds a station, with the pyramid."""
    (longitude, latitude), start = places, time.process_time()
    found = STANDARD_DENSITY * terrain_sums(ground, longitude, latitude, np.full(len(longitude), np.nan))[0]
    each, error = (time.process_time() - start) / len(longitude), np.abs(found[: len(exact)] - exact).max()
    report(f"OrthoGeoid, {len(longitude)} stations", f"{1000 * each:.3f} ms, {error:.3f} mGal")
    return each


def _nested_squares(count: int) -> Floats:
    """The x, y and side (m) of cells: squares of ``count`` a side, each filling the middle of one twice as wide."""
    x, y = np.mgrid[:count, :count].reshape(2, -1) - (count - 1) / 2
    outer = np.maximum(np.abs(x), np.abs(y)) > count / 4
    # The innermost cells are 0.6 m wide at most, since flat tops on a slope err by their width.
    sides = 2 * CAP_RADIUS / count / 2.0 ** np.arange(np.ceil(np.log2(2 * CAP_RADIUS / count / 0.6)) + 1)
    cells = np.array([x, y, np.ones_like(x)])
    return np.hstack([cells[:, outer] * side for side in sides[:-1]] + [cells * sides[-1]])


def _prisms(dems: list[Grid], longitude: float, latitude: float, count: int) -> tuple[float, float]:
    """The correction (mGal), and the seconds in harmonica alone. Prisms have their cell's mean height, and sink with
    the Earth's curvature. Those on the rim count with their share within it.
    """
    x, y, side = _nested_squares(count)
    offsets = (np.mgrid[:3, :3].reshape(2, -1, 1) - 1) / 3
    east, north = x + side * offsets[0], y + side * offsets[1]
    start, distance = (np.full(east.shape, longitude), np.full(east.shape, latitude)), np.hypot(east, north)
    places = Geod(a=RADIUS, f=0).fwd(*start, np.degrees(np.arctan2(east, north)), distance)[:2]
    surface = reference("polar").surface
    own = surface(dems, np.array([longitude]), np.array([latitude]))[0]
    rise, share = surface(dems, *places).mean(axis=0) - own, (distance < CAP_RADIUS).mean(axis=0)
    x, y, half = np.array([x, y, side / 2]) * (1 + own / RADIUS)
    base = -(x * x + y * y) / (2 * RADIUS)
    prisms = np.column_stack([x - half, x + half, y - half, y + half, base + np.fmin(rise, 0), base + np.fmax(rise, 0)])
    prisms, density = prisms[share > 0], (STANDARD_DENSITY * np.sign(rise) * share)[share > 0]
    begin = time.process_time()
    pull = harmonica.prism_gravity(([0.0], [0.0], [0.0]), prisms, density, "g_z", parallel=False, disable_checks=True)
    return -float(pull[0]), time.process_time() - begin
