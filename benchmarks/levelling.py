"""A levelling network and a congruency test at the size of a country, through QGIS."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import Transformer
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..core.runtime import Floats
from ..scripts.headless import start_qgis
from .measure import SHARED, in_new_process, report, run_algorithm, timed

SIDE, POINTS = 225, 100_000
GEOID = SHARED / "data/geoids/fr_ign_RAF20.tif"


def _table(path: Path, **columns: Floats) -> str:
    """A CSV file, as a layer that QGIS reads with points if it has x and y."""
    np.savetxt(path, np.column_stack(list(columns.values())), "%.12g", ",", header=",".join(columns), comments="")
    geometry = "xField=x&yField=y&crs=EPSG:4326" if "x" in columns else "geomType=none"
    return f"delimitedtext://{path.as_uri()}?type=csv&{geometry}"


def _in_qgis(name: str, parameters: dict[str, Any]) -> tuple[dict[str, Any], float]:
    start_qgis()
    found, seconds = timed(lambda: run_algorithm(name, parameters))
    return {key: value for key, value in found.items() if isinstance(value, (int, float))}, seconds


def _levelling(folder: Path) -> None:
    random, index = np.random.default_rng(0), np.arange(SIDE**2).reshape(SIDE, SIDE)
    start, end = np.append(index[:, :-1], index[:-1]), np.append(index[:, 1:], index[1:])
    truth, names = random.uniform(0, 50, SIDE**2), index.ravel()
    rise = truth[end] - truth[start] + random.normal(0, 0.001, len(start))
    rise[::20_011] += 0.05
    marks = _table(
        folder / "marks.csv",
        x=2 + names % SIDE / 80,
        y=45 + names // SIDE / 110,
        id=names,
        g=np.full(SIDE**2, 980_620),
        H=truth,
    )
    lines = (folder / "marks.csv").read_text().splitlines()
    (folder / "marks.csv").write_text("\n".join(lines[:2] + [line.rpartition(",")[0] + "," for line in lines[2:]]))
    job = {
        "SECTIONS": _table(folder / "sections.csv", a=start, b=end, dh=rise),
        "FROM_FIELD": "a",
        "TO_FIELD": "b",
        "DIFFERENCE_FIELD": "dh",
    }
    job |= {"BENCHMARKS": marks, "ID_FIELD": "id", "FIXED_FIELD": "H", "GRAVITY_FIELD": "g"}
    job |= dict.fromkeys(("OUTPUT_SECTIONS", "LOOPS"), "TEMPORARY_OUTPUT")
    (found, seconds), peak = in_new_process(partial(_in_qgis, "adjustlevelling", job))

    rows = np.tile(np.arange(len(start)), 2)
    design = sparse.csc_matrix((np.repeat([-1.0, 1.0], len(start)), (rows, np.append(start, end))))[:, 1:]
    peer = timed(lambda: spsolve(design.T @ design, design.T @ rise))[1]
    report(
        f"adjustlevelling, {len(start)} sections",
        f"{seconds:.1f} s, {peak:.2f} GB: {seconds / peer:.0f} times scipy's bare solve",
    )
    report("  suspects; planted blunders", f"{found['SUSPECTS']}; {len(rise[::20_011])}")


def _congruency(folder: Path) -> None:
    random = np.random.default_rng(1)
    x, y, height = random.uniform([[0], [44], [0]], [[7], [49], [2000]], (3, POINTS))
    steps = f"+proj=vgridshift +grids={GEOID} +multiplier=1"
    ellipsoidal = Transformer.from_pipeline(steps).transform(x, y, height)[2] + random.normal(0, 0.02, POINTS)
    points = _table(folder / "points.csv", x=x, y=y, ell=ellipsoidal, H=height)
    job = {
        "INPUT": points,
        "ELLIPSOIDAL_FIELD": "ell",
        "HEIGHT_FIELD": "H",
        "GEOID": str(GEOID),
        "REPORT": str(folder / "report.html"),
    }
    (found, seconds), peak = in_new_process(partial(_in_qgis, "congruency", job))
    start_qgis()
    import processing

    peer = timed(
        lambda: processing.run(
            "native:rastersampling", {"INPUT": points, "RASTERCOPY": str(GEOID), "OUTPUT": "TEMPORARY_OUTPUT"}
        )
    )[1]
    report(
        f"congruency, {POINTS} points, with the report",
        f"{seconds:.1f} s, {peak:.2f} GB: {seconds / peer:.1f} times QGIS's 'Sample raster values'",
    )
    report("  standard deviation; noise put in", f"{100 * found['STD']:.2f} cm; 2 cm")


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _levelling(Path(folder))
        _congruency(Path(folder))
