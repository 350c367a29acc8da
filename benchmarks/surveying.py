"""The jobs of a survey office: assessing heights, adjusting levelling, testing a geoid, and converting a DEM."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from pyproj import Transformer
from rasterio.windows import Window
from scipy import sparse
from scipy.sparse.linalg import spsolve

from .. import core
from ..core.runtime import thread_count
from .data import COLORADO_DEM, DATA, Floats
from .measure import in_new_process, report, run_algorithm, start_qgis, timed

SIDE = 225  # benchmarks along a side of the network
POINTS = 100_000
RAF20 = DATA / "geoids/fr_ign_RAF20.tif"
GEOID99 = DATA / "geoids/us_noaa_g1999u06.tif"
COLORADO_JOB = {"HEIGHT_FIELD": "navd88_orthometric_ht", "DEM": str(COLORADO_DEM)}
GNSS = {"ELLIPSOIDAL_FIELD": "igs08_geodetic_ht"}


def _from_csv(name: str, parameters: dict[str, Any]) -> tuple[dict[str, list[Any]], int, float]:
    """The new fields, the size of the report, and the seconds from the CSV file on."""
    start_qgis()
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "report.html"

        def job() -> tuple[Any, Any]:
            points = run_algorithm("importpoints", {"INPUT": str(DATA / "colorado/benchmarks.csv")})["OUTPUT"]
            given = {"INPUT": points, "REPORT": str(page), **COLORADO_JOB, **parameters}
            return points, run_algorithm(name, given)["OUTPUT"]

        (points, result), seconds = timed(job)
        rows, added = list(result.getFeatures()), result.fields().names()[points.fields().count() :]
        cells = {field: [row[field] for row in rows] for field in added}
        columns = {
            field: [cell if isinstance(cell, (float, str)) else np.nan for cell in column]
            for field, column in cells.items()
        }
        return columns, page.stat().st_size, seconds


def _measured(label: str, name: str, parameters: dict[str, Any]) -> tuple[dict[str, list[Any]], float]:
    (columns, size, seconds), peak = in_new_process(partial(_from_csv, name, parameters))
    report(label, f"{seconds:.1f} s, {peak:.2f} GB; a report of {size / 1e6:.1f} MB")
    return columns, seconds


def _compare_columns(ours: dict[str, list[Any]], singles: dict[str, list[Any]]) -> None:
    numbers = {field: np.array(column) for field, column in ours.items() if field != "status"}
    gaps = [field for field, column in numbers.items() if np.isnan(column).any()]
    report("  rows; fields; those with a NULL", f"{len(ours['status'])}; {len(ours)}; {', '.join(gaps)}")
    shared = [field for field in numbers if field in singles and field not in gaps]
    largest = max(np.abs(numbers[field] - singles[field]).max() for field in shared)
    report(f"  largest difference from the single algorithms, in {len(shared)} fields", f"{1000 * largest:.6f} mm")


def assess() -> None:
    """One run from the Colorado benchmarks to the report, through QGIS, beside the single algorithms."""
    corrected, first = _measured("correctheights", "correctheights", {})
    compared, second = _measured("congruency", "congruency", GNSS)
    alone, _ = _measured("assessheights, the benchmarks and the DEM alone", "assessheights", {})
    _compare_columns(alone, corrected)
    tested, seconds = _measured("assessheights, with the GNSS heights", "assessheights", GNSS)
    _compare_columns(tested, corrected | compared)
    report("  time, over that of the two single algorithms", f"{seconds / (first + second):.2f}")
    helmert, rigorous = (100 * np.std(tested[field], ddof=1) for field in ("residual", "res_rigor"))
    report("  sd of the residuals: Helmert heights; rigorous heights", f"{helmert:.2f} cm; {rigorous:.2f} cm")


def _table(path: Path, **columns: Floats) -> str:
    """A CSV file, as a layer that QGIS reads with points if it has x and y."""
    np.savetxt(path, np.column_stack(list(columns.values())), "%.12g", ",", header=",".join(columns), comments="")
    geometry = "xField=x&yField=y&crs=EPSG:4326" if "x" in columns else "geomType=none"
    return f"delimitedtext://{path.as_uri()}?type=csv&{geometry}"


def _timed_algorithm(name: str, parameters: dict[str, Any]) -> tuple[dict[str, Any], float]:
    start_qgis()
    found, seconds = timed(lambda: run_algorithm(name, parameters))
    return {key: value for key, value in found.items() if isinstance(value, (int, float))}, seconds


def _network(folder: Path) -> None:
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
    (found, seconds), peak = in_new_process(partial(_timed_algorithm, "adjustlevelling", job))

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
    steps = f"+proj=vgridshift +grids={RAF20} +multiplier=1"
    ellipsoidal = Transformer.from_pipeline(steps).transform(x, y, height)[2] + random.normal(0, 0.02, POINTS)
    points = _table(folder / "points.csv", x=x, y=y, ell=ellipsoidal, H=height)
    job = {
        "INPUT": points,
        "ELLIPSOIDAL_FIELD": "ell",
        "HEIGHT_FIELD": "H",
        "GEOID": str(RAF20),
        "REPORT": str(folder / "report.html"),
    }
    (found, seconds), peak = in_new_process(partial(_timed_algorithm, "congruency", job))
    start_qgis()
    import processing

    peer = timed(
        lambda: processing.run(
            "native:rastersampling", {"INPUT": points, "RASTERCOPY": str(RAF20), "OUTPUT": "TEMPORARY_OUTPUT"}
        )
    )[1]
    report(
        f"congruency, {POINTS} points, with the report",
        f"{seconds:.1f} s, {peak:.2f} GB: {seconds / peer:.1f} times QGIS's 'Sample raster values'",
    )
    report("  standard deviation; noise put in", f"{100 * found['STD']:.2f} cm; 2 cm")


def levelling() -> None:
    """A levelling network and a congruency test at the size of a country, through QGIS."""
    with tempfile.TemporaryDirectory() as folder:
        _network(Path(folder))
        _congruency(Path(folder))


def _convertraster(target: Path) -> None:
    result = run_algorithm("convertraster", {"INPUT": str(COLORADO_DEM), "FROM": 3, "TO": 7, "GEOID": str(GEOID99)})
    Path(result["OUTPUT"]).replace(target)


def _gdalwarp(target: Path) -> None:
    """With our storage, on as many threads, and to the same cells."""
    from ..core.files import STORAGE

    with rasterio.open(COLORADO_DEM) as dem:
        cells = ["-te", *map(str, dem.bounds), "-ts", str(dem.width), str(dem.height), "-ot", "Float32"]
    plane, threads = "+proj=longlat +datum=WGS84", f"NUM_THREADS={thread_count()}"
    systems = ["-s_srs", f"{plane} +geoidgrids={GEOID99} +vunits=m", "-t_srs", "EPSG:4979"]
    options = [*(f"{key}={'YES' if value is True else value}".upper() for key, value in STORAGE.items()), threads]
    storage = [word for option in options for word in ("-co", option)]
    subprocess.run(
        ["gdalwarp", "-q", "-multi", "-wo", threads, *systems, *cells, *storage, COLORADO_DEM, target], check=True
    )


def _worst(path: Path) -> float:
    """Against PROJ itself (m), in every cell of every 97th row."""
    shift, worst = Transformer.from_pipeline(f"+proj=vgridshift +multiplier=1 +grids={GEOID99}"), 0.0
    with rasterio.open(COLORADO_DEM) as dem, rasterio.open(path) as converted:
        for row in range(0, dem.height, 97):
            given, found = (raster.read(1, window=((row, row + 1), (0, dem.width)))[0] for raster in (dem, converted))
            x, y = dem.transform * (np.arange(dem.width) + 0.5, np.full(dem.width, row + 0.5))
            worst = max(worst, float(np.abs(found - shift.transform(x, y, given.astype(float))[2]).max()))
    return worst


def _built_in(target: Path) -> None:
    """In the highest part of Colorado: against NGA's own grid, and against the conversion of points."""
    with rasterio.open(COLORADO_DEM) as raster:
        window = Window(4000, 1800, 1800, 1200)
        cells = raster.window_transform(window) * Affine.scale(60)
        dem = core.Grid(raster.read(1, window=window, out_shape=(20, 30)), cells, "EPSG:4326")
    longitude, latitude = dem.centres()
    points = core.convert_heights(
        longitude.ravel(), latitude.ravel(), dem.values.ravel(), "helmert", "normal", field=core.builtin_field()
    )
    by_nga = core.read_grid(DATA / "geoids/egm2008_geoid_2.5m_colorado.tif").sample(longitude, latitude)
    for label, system, expected in (
        ("the built-in geoid, less NGA's grid", "ellipsoidal", dem.values + by_nga),
        ("Helmert to normal heights, less convertheights", "normal", points.height.reshape(dem.shape)),
    ):
        error = 100 * (core.read_grid(core.convert_raster(dem, target, "helmert", system).path).values - expected)
        report(label, f"rms {np.sqrt(np.mean(error**2)):.1f} cm, at most {np.abs(error).max():.1f} cm")


def raster_conversion() -> None:
    """The Colorado DEM, of 100 million cells, to ellipsoidal heights, beside gdalwarp with the same geoid."""
    with tempfile.TemporaryDirectory() as folder:
        _built_in(Path(folder) / "small.tif")
        ours, theirs = Path(folder) / "ours.tif", Path(folder) / "theirs.tif"
        (_, memory), seconds = timed(lambda: in_new_process(partial(_convertraster, ours)))
        _, peer = timed(lambda: _gdalwarp(theirs))
        report("convertraster, with the start of QGIS and the style", f"{seconds:.1f} s, {memory:.2f} GB")
        report("gdalwarp", f"{peer:.1f} s: {peer / seconds:.1f} times as long")
        for name, path in (("convertraster", ours), ("gdalwarp", theirs)):
            report(f"{name}: the largest difference from PROJ", f"{1000 * _worst(path):.2f} mm")
