"""Global geopotential models, beside the ICGEM service, pyharm and pyshtools."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyharm
import pyshtools

from .. import core
from ..core.models import FUNCTIONALS, Parallels, Scattered, Series
from ..core.reference import GRS80, RADIUS
from ..core.runtime import thread_count
from .data import DATA, Floats
from .measure import in_new_process, reference, report, time_reading_model, timed

DEGREE = 2190
POINTS = 256
WINDOW = (5, 43, 10, 48)
REFERENCE = reference("harmonics")


def _service() -> None:
    folder = DATA / "icgem_results"
    for file, degree, name in (
        ("GGM05S_n150_height_anomaly_ell", 150, "zeta_ell"),
        ("EGM96_potential", None, "pot_ell"),
        ("EGM96_gravity", None, "grav_ell"),
        ("EGM96_gravitation", None, "attr_ell"),
    ):
        rows = np.loadtxt((folder / f"{file}.gdf").read_text().partition("end_of_head")[2].splitlines()[1:])
        model = core.read_model(DATA / f"models/{file.partition('_')[0]}.gfc", max_degree=degree)
        ours = core.model_points(REFERENCE.as_the_service(model, "WGS84"), rows[:, 0], rows[:, 1], functionals=[name])
        report(file, f"{np.abs(ours.values[name] - rows[:, 2]).max():.1e} {FUNCTIONALS[name]} at most")
    table: Any = np.genfromtxt(folder / "EGM96_icgem_test_data.csv", delimiter=",", names=True)
    field = REFERENCE.as_the_service(core.read_model(DATA / "models/EGM96.gfc"))
    ours = core.model_points(
        field, table["longitude"], table["latitude"], table["h_over_geoid"], functionals=list(FUNCTIONALS)
    )
    pairs = [(column, name) for column, (name, _) in REFERENCE.SERVICE_COLUMNS.items()]
    for column, name in [*pairs, ("height_anomaly", "zeta")]:
        off = np.abs(ours.values[name] - table[column]).max()
        report(f"9 points: {name} against {column}", f"{off:.1e} {FUNCTIONALS[name]} at most")


def _race(label: str, ours: Callable[[], Floats], **peers: Callable[[], Floats]) -> None:
    """All get the same job and are timed alike, and their results (m) show that they did the same work."""
    found, seconds = _warm_time(ours)
    report(label, f"{seconds:.2f} s")
    for name, job in peers.items():
        theirs, their_seconds = _warm_time(job)
        off = 1000 * np.abs(found - theirs).max()
        report(f"  {name}", f"{their_seconds:.2f} s: {their_seconds / seconds:.2f} times ours; {off:.1e} mm apart")


def _warm_time(job: Callable[[], Floats]) -> tuple[Floats, float]:
    """The median of three runs after the first, unless that is so long that warming up cannot matter."""
    found, seconds = timed(job)
    return (found, seconds) if seconds > 5 else timed(job, 3)


def _on_a_sphere(model: core.GravityModel) -> tuple[Series, Any, Floats]:
    """One series in metres, in the forms of ours, pyharm and pyshtools. The last has no radial factor."""
    cosine, sine = RADIUS * model.cosine, RADIUS * model.sine
    cosine[:3] = 0
    theirs = pyharm.shc.Shc.from_arrays(model.max_degree, *(_by_order(table) for table in (cosine, sine)), 1.0, 1.0)
    return Series.plain(np.ascontiguousarray((cosine - 1j * sine).T), RADIUS), theirs, np.asfortranarray([cosine, sine])


def _by_order(table: Floats) -> Floats:
    return table.T[np.triu_indices(len(table))]


def _points(model: core.GravityModel) -> None:
    ours, theirs, coefficients = _on_a_sphere(model)
    rng = np.random.default_rng(0)
    longitude, latitude = rng.uniform(-180, 180, POINTS), np.degrees(np.arcsin(rng.uniform(-1, 1, POINTS)))
    points = pyharm.crd.PointSctr.from_arrays(np.radians(latitude), np.radians(longitude), np.ones(POINTS))
    _race(
        f"{POINTS} scattered points on a sphere, degree {model.max_degree}",
        lambda: Scattered(longitude, latitude).values(ours),
        pyharm=lambda: pyharm.shs.point(points, theirs, model.max_degree),
        pyshtools=lambda: pyshtools.expand.MakeGridPoint(coefficients, latitude, longitude),
    )


def _globe(model: core.GravityModel) -> None:
    """On Driscoll and Healy's grid, where both peers use the FFT and the symmetry about the equator."""
    ours, theirs, coefficients = _on_a_sphere(model)
    rows = 2 * model.max_degree + 2
    longitude, latitude = 180 / rows * np.arange(2 * rows), 90 - 180 / rows * np.arange(rows)
    nodes = pyharm.crd.PointGridDH2(model.max_degree)
    backend = pyshtools.backends.backend_module(nthreads=thread_count())
    _race(
        f"the whole sphere at {10_800 / rows:g}', degree {model.max_degree}",
        lambda: Parallels(longitude, latitude).values(ours),
        pyharm=lambda: pyharm.shs.point(nodes, theirs, model.max_degree),
        pyshtools=lambda: backend.MakeGridDH(coefficients, sampling=2),
    )


def _window(model: core.GravityModel) -> None:
    """Height anomalies on the ellipsoid. pyshtools is left out: its MakeGrid2D sums on a sphere only."""
    job = partial(core.model_grid, functionals=["zeta_ell"], extent=WINDOW, resolution=1 / 60)
    east, north = WINDOW[0] + (np.arange(300) + 0.5) / 60, WINDOW[3] - (np.arange(300) + 0.5) / 60
    spherical, radius = REFERENCE.geocentric(north, 0 * north)
    cells, theirs = pyharm.crd.PointGrid.from_arrays(spherical, np.radians(east), radius), REFERENCE.as_pyharm(model)
    normal, gamma = GRS80.normal_field(north, 0.0, rotating=False)[0], GRS80.normal_gravity(north, 0 * north)
    field = REFERENCE.as_the_service(model)
    _race(
        f"5 x 5 degrees at 1' on the ellipsoid, degree {model.max_degree}",
        lambda: job(field).bands["zeta_ell"].values,
        pyharm=lambda: (pyharm.shs.point(cells, theirs, model.max_degree) - normal[:, None]) / gamma[:, None],
    )
    seconds = timed(lambda: job(field, functionals=list(FUNCTIONALS)))[1]
    report(f"  all {len(FUNCTIONALS)} functionals, on the world relief", f"{seconds:.1f} s")


def _reading(model: core.GravityModel) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = REFERENCE.write_model(model, Path(folder) / "model.gfc")
        core.read_model(DATA / "models/GGM05S.gfc")
        ours, peak = in_new_process(partial(time_reading_model, path))
        report(f"reading {Path(path).stat().st_size / 1e6:.0f} MB, with the sigmas", f"{ours:.1f} s, {peak:.2f} GB")
        for name, job in (
            ("pyharm, without them", partial(pyharm.shc.Shc.from_file, "gfc", path)),
            ("pyshtools, with them", partial(pyshtools.shio.read_icgem_gfc, path, errors="formal")),
        ):
            seconds = timed(job)[1]
            report(f"  {name}", f"{seconds:.1f} s: {seconds / ours:.2f} times ours")


def models() -> None:
    """Global geopotential models: agreement with the ICGEM service, and speed beside pyharm and pyshtools."""
    _service()
    # Off by default. These are the values of CHarm's own benchmarks.
    constants = pyharm.glob.Constants()
    constants.polar_optimization_a1, constants.polar_optimization_a2 = 100, 0.01
    report("the backend of pyshtools for grids", pyshtools.backends.preferred_backend())
    model = REFERENCE.random_model(DEGREE)
    _points(model)
    _globe(model)
    _window(model)
    _reading(model)
