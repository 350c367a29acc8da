"""The main job from end to end: assessed heights with their report, a correction grid, a QGIS project and a map."""

from __future__ import annotations

import argparse
import math
import os
import sys
import textwrap
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

from .. import core
from ..processing.inputs import FieldSample, table_source
from ..processing.outputs import guard_files
from ..ui.preselection import LayerSample
from ..ui.sample import SAMPLE
from .headless import start_qgis

HEIGHT_NAMES = ("H", "height", "helmert", "h_helmert", "h_ortho", "ortho_h", "elevation", "elev", "z")
TABLES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".ods")
RESULTS = ("heights.gpkg", "report.html", "correction.tif", "contours.gpkg", "map.png", "demo.qgz")
MOST_CELLS_A_SIDE = 600
SAMPLE_RIM = 40 / 1200
SAMPLE_SUBTITLE = "Jacksboro fault, Tennessee. The DEM is real; the benchmarks and densities are made up."


class DemoError(Exception):
    pass


class Console(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.said: list[str] = []
        self.errors: list[str] = []

    def pushWarning(self, warning: str) -> None:
        if warning not in self.said:
            self.said.append(warning)
            print(f"  Note: {warning}")

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run demo", description=__doc__)
    parser.add_argument("dem", nargs="?", type=Path, help="a DEM in metres (default: Jacksboro, with made-up inputs)")
    parser.add_argument("points", nargs="?", type=Path, help="benchmarks: a point layer, or a table with lon and lat")
    parser.add_argument("--height-field", help="the Helmert heights (default: the likely field, such as H or height)")
    parser.add_argument("--gnss-field", help="the ellipsoidal heights, or '' for none (default: the likely field)")
    parser.add_argument("--density", type=Path, help="a density raster in kg/m3")
    parser.add_argument("--out", type=Path, default=SAMPLE.parents[1] / "out", help="the folder for the results")
    return parser.parse_args()


def run_algorithm(
    name: str, parameters: dict[str, Any], console: Console, context: QgsProcessingContext
) -> dict[str, Any]:
    algorithm = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")
    print(f"{algorithm.displayName()}...")
    console.errors.clear()
    valid, complaint = algorithm.checkParameterValues(parameters, context)
    results, succeeded = algorithm.run(parameters, context, console) if valid else ({}, False)
    if not succeeded:
        raise DemoError(complaint or " ".join(console.errors))
    return dict(results)


def is_projected(table: Path) -> bool:
    """Asked of the core, since an algorithm's errors come back as mere text. The import reports any other fault."""
    try:
        core.read_points(table_source(table))
    except core.InputError as error:
        return error.kind == "too_large_for_degrees"
    return False


def open_points(path: Path, dem: QgsRasterLayer, console: Console, context: QgsProcessingContext) -> QgsVectorLayer:
    if path.suffix.lower() in TABLES:
        job = {"INPUT": str(path), "OUTPUT": "TEMPORARY_OUTPUT"}
        if is_projected(path):
            print(f"The coordinates in '{path.name}' are taken to be in {dem.crs().description()}.")
            job["CRS"] = dem.crs()
        return context.getMapLayer(run_algorithm("importpoints", job, console, context)["OUTPUT"])
    points = QgsVectorLayer(str(path), path.name, "ogr")
    if not points.isValid():
        raise DemoError(f"'{path}' cannot be opened as a point layer.")
    return points


def height_field(points: QgsVectorLayer, columns: FieldSample) -> str:
    names = points.fields().names()
    # A lower-case h is the ellipsoidal height.
    found = [name for name in names if name == "H" or name.lower() in HEIGHT_NAMES]
    if not (field := found[0] if len(found) == 1 else columns.levelled()):
        raise DemoError(f"Name the field of Helmert heights with --height-field. The fields are: {', '.join(names)}.")
    print(f"The Helmert heights are taken from the field '{field}'.")
    return str(field)


def assess(
    points: QgsVectorLayer,
    ground: dict[str, Any],
    arguments: argparse.Namespace,
    console: Console,
    context: QgsProcessingContext,
) -> None:
    columns, out = LayerSample(points).fields(), arguments.out.resolve()
    field = arguments.height_field or height_field(points, columns)
    field = "H_ortho" if field == "H" and "H_ortho" in points.fields().names() else field
    gnss = arguments.gnss_field
    if gnss is None and columns.ellipsoidal() not in ("", field):
        gnss = columns.ellipsoidal()
        print(f"The GNSS heights are taken from the field '{gnss}'.")
    job = {**ground, "INPUT": points, "HEIGHT_FIELD": field, "ELLIPSOIDAL_FIELD": gnss}
    job |= {"OUTPUT": str(out / "heights.gpkg"), "REPORT": str(out / "report.html")}
    for answer in run_algorithm("assessheights", job, console, context)["SUMMARY"].splitlines():
        print(textwrap.fill(answer, 110, initial_indent="  ", subsequent_indent="    "))
    print(f"The report is {out / 'report.html'}")


def draw(
    dem: QgsRasterLayer, out: Path, with_points: bool, subtitle: str, console: Console, context: QgsProcessingContext
) -> None:
    """The project has the map's layers and its layout, and below them the grid with the exact values."""
    context.setProject(project := QgsProject.instance())
    grid = project.addMapLayer(QgsRasterLayer(str(out / "correction.tif"), "Correction to Helmert heights, exact"))
    job = {"INPUT": grid, "DEM": dem, "POINTS": str(out / "heights.gpkg") if with_points else None, "DPI": 200}
    made = run_algorithm(
        "correctionmap", {**job, "SUBTITLE": subtitle, "OUTPUT": str(out / "map.png")}, console, context
    )
    frame = project.layoutManager().layoutByName(made["LAYOUT"]).referenceMap()
    project.setCrs(frame.crs())
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(frame.extent(), frame.crs()))
    if not project.write(str(out / "demo.qgz")):
        raise DemoError(f"The project could not be written to '{out}'.")


def demo(arguments: argparse.Namespace) -> None:
    is_sample, out = arguments.dem is None, arguments.out.resolve()
    dem_path = (arguments.dem or SAMPLE / "jacksboro_dem.tif").resolve()
    points_path = SAMPLE / "made_up_benchmarks.geojson" if is_sample else arguments.points
    density = arguments.density or (SAMPLE / "made_up_density.tif" if is_sample else None)
    guard_files([out / name for name in RESULTS], [path for path in (dem_path, points_path, density) if path])
    dem = QgsRasterLayer(str(dem_path), dem_path.name)
    if not dem.isValid():
        raise DemoError(f"'{dem_path}' cannot be opened as a raster.")
    ground, console = {"DEM": dem, "DENSITY": density and str(density.resolve())}, Console()
    context = QgsProcessingContext()

    if points_path:
        assess(open_points(points_path.resolve(), dem, console, context), ground, arguments, console, context)
    else:
        for name in ("heights.gpkg", "report.html"):
            (out / name).unlink(missing_ok=True)
    coarsening = math.ceil(max(dem.width(), dem.height()) / MOST_CELLS_A_SIDE)
    resolution = coarsening * dem.rasterUnitsPerPixelY() if coarsening > 1 else None
    outputs = {"OUTPUT": str(out / "correction.tif"), "CONTOURS": str(out / "contours.gpkg")}
    # The sample's rim only serves as surroundings: results are best away from a DEM's edge.
    extent = dem.extent().buffered(-SAMPLE_RIM) if is_sample else None
    run_algorithm("correctiongrid", {**ground, **outputs, "EXTENT": extent, "RESOLUTION": resolution}, console, context)

    draw(dem, out, bool(points_path), SAMPLE_SUBTITLE if is_sample else dem_path.name, console, context)
    print(f"Wrote the layers, the project demo.qgz and the picture map.png to {out}")


def main() -> int:
    arguments = parse_arguments()
    start_qgis()
    try:
        demo(arguments)
    except (DemoError, core.OutputError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    finally:
        QgsProject.instance().clear()
    return 0


if __name__ == "__main__":
    status = main()
    sys.stdout.flush()
    # QGIS can crash while Python takes its objects apart in no set order.
    os._exit(status)
