"""Global models: agreement with the ICGEM service and pyharm, and speed at degree 2190."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyharm
import pyshtools

from ..core import ModelField, model_grid, model_points, read_model
from ..core.earth.normal_gravity import GRS80
from ..core.harmonics import FUNCTIONALS
from ..core.runtime.progress import thread_count
from .measure import SHARED, in_new_process, reference, report, timed
from .model_reading import seconds_to_read

DEGREE = 2190
REFERENCE = reference("harmonics")


def _service() -> None:
    folder = SHARED / "data/icgem_results"
    for file, degree, name in (
        ("GGM05S_n150_height_anomaly_ell", 150, "zeta_ell"),
        ("EGM96_potential", None, "pot_ell"),
        ("EGM96_gravity", None, "grav_ell"),
        ("EGM96_gravitation", None, "attr_ell"),
    ):
        rows = np.loadtxt((folder / f"{file}.gdf").read_text().partition("end_of_head")[2].splitlines()[1:])
        model = read_model(SHARED / f"data/models/{file.partition('_')[0]}.gfc", max_degree=degree)
        ours = model_points(ModelField(model, ellipsoid="WGS84"), rows[:, 0], rows[:, 1], functionals=[name])
        report(file, f"{np.abs(ours.values[name] - rows[:, 2]).max():.1e} {FUNCTIONALS[name]} at most")
    table: Any = np.genfromtxt(folder / "EGM96_icgem_test_data.csv", delimiter=",", names=True)
    field = ModelField(read_model(SHARED / "data/models/EGM96.gfc"))
    ours = model_points(
        field, table["longitude"], table["latitude"], table["h_over_geoid"], functionals=list(FUNCTIONALS)
    )
    pairs = [(column, name) for column, (name, _) in REFERENCE.SERVICE_COLUMNS.items()]
    for column, name in [*pairs, ("height_anomaly", "zeta")]:
        off = np.abs(ours.values[name] - table[column]).max()
        report(f"9 points: {name} against {column}", f"{off:.1e} {FUNCTIONALS[name]} at most")


def _speed() -> None:
    model, rng = REFERENCE.random_model(DEGREE), np.random.default_rng(0)
    theirs, coefficients = REFERENCE.as_pyharm(model), np.asfortranarray([model.cosine, model.sine])
    longitude, latitude = rng.uniform(-180, 180, 1000), np.degrees(np.arcsin(rng.uniform(-1, 1, 1000)))
    latitude[:6] = 0, 60, 80, -80, 90, -90
    model_points(ModelField(REFERENCE.random_model(20)), longitude, latitude)

    def compare(label: str, ours: float, peer: float, shtools: float, off: float) -> None:
        report(label, f"{ours:.2f} s: {peer / ours:.1f} times as fast as pyharm, {shtools / ours:.0f} as pyshtools")
        report("  against pyharm", f"{1000 * off:.1e} mm at most")

    found, ours = timed(lambda: model_points(ModelField(model), longitude, latitude), 5)
    points = REFERENCE.pyharm_points(longitude, latitude, 0.0)
    potential, peer = timed(lambda: pyharm.shs.point(points, theirs, DEGREE), 3)
    # pyshtools takes points one by one, on one core: it is credited with a perfect split over ours.
    one_point = timed(lambda: pyshtools.expand.MakeGridPoint(coefficients, latitude[10:30], longitude[10:30]))[1] / 20
    zeta = (potential - GRS80.normal_field(latitude, 0.0, rotating=False)[0]) / GRS80.normal_gravity(
        latitude, 0 * latitude
    )
    compare(
        "1000 scattered points",
        ours,
        peer,
        1000 * one_point / thread_count(),
        np.abs(found.values["zeta_ell"] - zeta).max(),
    )

    grid, ours = timed(lambda: model_grid(ModelField(model), extent=(5, 43, 10, 48), resolution=1 / 60), 5)
    east, north = 5 + (np.arange(300) + 0.5) / 60, 48 - (np.arange(300) + 0.5) / 60
    spherical, radius = REFERENCE.geocentric(north, 0 * north)
    cells = pyharm.crd.PointGrid.from_arrays(spherical, np.radians(east), radius)
    potential, peer = timed(lambda: pyharm.shs.point(cells, theirs, DEGREE), 3)
    # Its window is far slower than its global grid by FFT, so that is timed, though it has only 2.5'.
    globe = partial(pyshtools.expand.MakeGridDH, coefficients, sampling=2)
    normal = GRS80.normal_field(north, 0.0, rotating=False)[0][:, None]
    zeta = (potential - normal) / GRS80.normal_gravity(north, 0 * north)[:, None]
    off = np.abs(grid.bands["zeta_ell"].values - zeta).max()
    compare("5 x 5 degrees at 1'", ours, peer, timed(globe)[1] / thread_count(), off)

    every = partial(
        model_grid, ModelField(model), functionals=list(FUNCTIONALS), extent=(5, 43, 10, 48), resolution=1 / 60
    )
    report("  all 23 functionals, on the world relief", f"{timed(every)[1]:.1f} s")

    with tempfile.TemporaryDirectory() as folder:
        path = REFERENCE.write_model(model, Path(folder) / "model.gfc")
        read_model(SHARED / "data/models/GGM05S.gfc")
        ours, peak = in_new_process(partial(seconds_to_read, path))
        peer = timed(lambda: pyharm.shc.Shc.from_file("gfc", path))[1]
        shtools = timed(lambda: pyshtools.shio.read_icgem_gfc(path, errors=None))[1]
        report(
            f"reading a file of {Path(path).stat().st_size / 1e6:.0f} MB, with its sigmas",
            f"{ours:.1f} s, {peak:.2f} GB: {peer / ours:.1f} times as fast as pyharm, "
            f"{shtools / ours:.1f} as pyshtools",
        )


def run() -> None:
    _service()
    _speed()
