"""A printed series of maps, measured in its PDF."""

import re
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from contourpy import contour_generator
from osgeo import gdal
from pyproj import Transformer
from qgis.core import QgsProcessingFeedback, QgsProject
from scipy.spatial import cKDTree
from shapely.geometry import MultiLineString

from .. import core
from .data import ALPS
from .measure import in_new_process, report, start_qgis

SCALE = 100_000
CRS = "EPSG:2056"
EXTENT = (6.02, 45.7, 7.98, 46.55)
CELL = 1 / 400  # degrees
METRES_A_MILLIMETRE = SCALE / 1000


def _print_series(grid: str, target: str) -> tuple[int, float, float]:
    """The number of sheets, the time, and the longest wait between two steps of the progress bar."""
    start_qgis()
    import processing

    feedback, steps = QgsProcessingFeedback(), [time.perf_counter()]
    feedback.progressChanged.connect(lambda _: steps.append(time.perf_counter()))
    job = {"INPUT": grid, "SCALE": SCALE, "CRS": CRS, "DEM": str(ALPS), "OUTPUT": target}
    count = processing.run("orthogeoid:mapseries", job, feedback=feedback)["SHEET_COUNT"]
    QgsProject.instance().clear()
    return count, steps[-1] - steps[0], float(np.diff(steps[1:]).max())


def _poppler(*command: Any) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def _scale_on_page(pdf: Path, page: int) -> tuple[float, float]:
    """The denominator, from where the eastings are printed; and how far (mm) the georeference puts them from there."""
    boxes = _poppler("pdftotext", "-bbox", "-f", page, "-l", page, pdf, "-")
    found = re.findall(r'xMin="([\d.]+)" yMin="[\d.]+" xMax="([\d.]+)" yMax="[\d.]+">(2\d\d[05])<', boxes)
    left, right, kilometres = np.array(found, float).T
    millimetres = (left + right) / 2 * 25.4 / 72
    origin, cell = gdal.OpenEx(f"PDF:{page}:{pdf}", open_options=["DPI=254"]).GetGeoTransform()[:2]
    misfit = np.abs((1000 * kilometres - origin) / cell / 10 - millimetres).max()
    return 1e6 * np.polyfit(millimetres, kilometres, 1)[0], float(misfit)


def _report_lines(grid: core.Grid) -> None:
    printed, distances = core.printed_contours(grid, SCALE, crs=CRS), []
    exact, onto_map = contour_generator(z=grid.values), Transformer.from_crs(grid.crs, CRS, always_xy=True)
    for level in {line.level for line in printed.lines}:
        dense = np.concatenate([np.linspace(line[:-1], line[1:], 40).reshape(-1, 2) for line in exact.lines(level)])
        tree = cKDTree(np.column_stack(onto_map.transform(*grid.lonlat(*dense.T))))
        distances += [tree.query(line.vertices)[0] for line in printed.lines if line.level == level]
    off = np.concatenate(distances) / METRES_A_MILLIMETRE
    report(f"{len(printed.lines)} lines every {printed.interval:g} m, stated tolerance", f"{printed.tolerance:g} mm")
    report("their distance from the exact lines: median, largest", f"{np.median(off):.2f}, {off.max():.2f} mm")
    report(
        "lines that cross or touch",
        "none" if MultiLineString([line.vertices for line in printed.lines]).is_simple else "SOME",
    )
    ends = np.array([line.vertices[[0, -1]] for line in printed.lines if (line.vertices[0] != line.vertices[-1]).any()])
    column, row = grid.pixels(*onto_map.transform(*ends.reshape(-1, 2).T, direction="INVERSE"))
    inside = np.minimum.reduce([column, row, grid.shape[1] - 1 - column, grid.shape[0] - 1 - row]) > 0
    report("ends of lines that are not on the grid's edge", f"{inside.sum()} of {inside.size}")


def _measure_series(grid: core.Grid, folder: Path) -> None:
    rows, columns = grid.shape
    corner = core.Grid(grid.values[: rows * 9 // 20, : columns * 3 // 8], grid.transform, grid.crs)
    for name, values in (("corner", corner), ("whole", grid)):
        core.write_grids(path := folder / f"{name}.tif", {"c_total": values})
        (count, taken, wait), memory = in_new_process(
            partial(_print_series, str(path), str(pdf := folder / f"{name}.pdf"))
        )
        report(f"{count} sheets and their index", f"{taken:.1f} s, {memory:.2f} GB")
    report("the longest wait for progress, or for Cancel", f"{wait:.1f} s")
    sizes = []
    for page in range(2, count + 2):
        _poppler("pdfseparate", "-f", page, "-l", page, pdf, single := folder / "page.pdf")
        sizes.append(single.stat().st_size / 1e6)
    report("the PDF; its largest sheet alone", f"{pdf.stat().st_size / 1e6:.1f} MB; {max(sizes):.1f} MB")
    scales, misfits = zip(*(_scale_on_page(pdf, page) for page in range(2, count + 2)), strict=True)
    report("the scale, measured on each page", f"1:{min(scales):.0f} to 1:{max(scales):.0f}")
    report("the georeference against the printed eastings", f"within {max(misfits):.2f} mm")
    _report_lines(grid)


def sheets() -> None:
    """A series of 20 A3 sheets of the western Alps at 1:100 000: its time, memory and size, and how true it is."""
    grid = core.correction_grid(core.Ground(core.read_grid(ALPS)), extent=EXTENT, resolution=CELL).bands["c_total"]
    with tempfile.TemporaryDirectory() as folder:
        _measure_series(grid, Path(folder))
