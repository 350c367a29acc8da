"""The integrator's errors on the Alps DEM, against 30 independent answers and the tests' slow reference."""

import numpy as np

from ..core import Ground, correct_heights, read_grid
from ..core.runtime import run_tasks
from .measure import ALPS, ALPS_DENSITY, SHARED, reference, report

TERMS = ("c_terrain", "c_density", "c_mader")
EACH = 25


def run() -> None:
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
        slow = run_tasks(
            lambda point: polar.terms([dem], density, lon[point], lat[point], rings=2400, spokes=1000), list(at)
        )
        errors = [np.abs(getattr(found, term) - [point[term] for point in slow]).max() for term in TERMS]
        report(
            f"{EACH} {name} points, against the slow reference", ", ".join(f"{1000 * error:.3f}" for error in errors)
        )

    canada = read_grid(SHARED / "data/canada/bc_3s.tif")
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(-123, -122, 121), np.linspace(50, 51, 121)))
    terrain = 100 * correct_heights(Ground(canada), lon, lat, canada.sample(lon, lat), field=None).c_terrain
    figures = f"{terrain.min():.2f}, {terrain.max():.2f}, {terrain.mean():.2f}, {terrain.std():.2f}"
    report("Kingdon's table 3.4: min, max, mean, sd (cm)", f"{figures} (published: -30.96, 2.90, -2.77, 4.06)")
