"""One run from the Colorado benchmarks to the report, through QGIS, beside the single algorithms."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..scripts.headless import start_qgis
from .measure import SHARED, in_new_process, report, run_algorithm, timed

COLORADO = SHARED / "data/colorado"
JOB = {"HEIGHT_FIELD": "navd88_orthometric_ht", "DEM": str(COLORADO / "colorado_3s.tif")}
GNSS = {"ELLIPSOIDAL_FIELD": "igs08_geodetic_ht"}


def _in_qgis(name: str, parameters: dict[str, Any]) -> tuple[dict[str, list[Any]], int, float]:
    """The new fields, the size of the report, and the seconds from the CSV file on."""
    start_qgis()
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "report.html"

        def job() -> tuple[Any, Any]:
            points = run_algorithm("importpoints", {"INPUT": str(COLORADO / "benchmarks.csv")})["OUTPUT"]
            return points, run_algorithm(name, {"INPUT": points, "REPORT": str(page), **JOB, **parameters})["OUTPUT"]

        (points, result), seconds = timed(job)
        rows, added = list(result.getFeatures()), result.fields().names()[points.fields().count() :]
        cells = {field: [row[field] for row in rows] for field in added}
        columns = {
            field: [cell if isinstance(cell, (float, str)) else np.nan for cell in column]
            for field, column in cells.items()
        }
        return columns, page.stat().st_size, seconds


def _measured(label: str, name: str, parameters: dict[str, Any]) -> tuple[dict[str, list[Any]], float]:
    (columns, size, seconds), peak = in_new_process(partial(_in_qgis, name, parameters))
    report(label, f"{seconds:.1f} s, {peak:.2f} GB; a report of {size / 1e6:.1f} MB")
    return columns, seconds


def _compare(ours: dict[str, list[Any]], singles: dict[str, list[Any]]) -> None:
    numbers = {field: np.array(column) for field, column in ours.items() if field != "status"}
    gaps = [field for field, column in numbers.items() if np.isnan(column).any()]
    report("  rows; fields; those with a NULL", f"{len(ours['status'])}; {len(ours)}; {', '.join(gaps)}")
    shared = [field for field in numbers if field in singles and field not in gaps]
    largest = max(np.abs(numbers[field] - singles[field]).max() for field in shared)
    report(f"  largest difference from the single algorithms, in {len(shared)} fields", f"{1000 * largest:.6f} mm")


def run() -> None:
    corrected, first = _measured("correctheights", "correctheights", {})
    compared, second = _measured("congruency", "congruency", GNSS)
    alone, _ = _measured("assessheights, the benchmarks and the DEM alone", "assessheights", {})
    _compare(alone, corrected)
    tested, seconds = _measured("assessheights, with the GNSS heights", "assessheights", GNSS)
    _compare(tested, corrected | compared)
    report("  time, over that of the two single algorithms", f"{seconds / (first + second):.2f}")
    helmert, rigorous = (100 * np.std(tested[field], ddof=1) for field in ("residual", "res_rigor"))
    report("  sd of the residuals: Helmert heights; rigorous heights", f"{helmert:.2f} cm; {rigorous:.2f} cm")
