"""Density models: rock names, the effect of density on the geoid, and the simulations of the papers."""

import csv
import json
import random
import re
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import rasterio
import rasterio.features
from affine import Affine
from pyproj import Geod, Proj
from shapely import wkb
from shapely.geometry import Polygon

from ..core import Body, Grid, GridResult, Ground, RockTable, Stratum, density_effect, read_grid, topographic_effects
from ..core.reference import RADIUS
from .data import ALPS, ALPS_DENSITY, DATA, ROOT, SHARED, Floats
from .measure import in_new_process, reference, report, run_algorithm, start_qgis, timed

FLAT = Grid(np.full((720, 960), 2000.0), Affine(1 / 120, 0, 3, 0, -1 / 120, 48), "EPSG:4326", "flat ground")
"""The ground of Kingdon's simulations."""
HAMERSLEY = str(DATA / "other/hamersley_geology.shp")
ALPS_JOB = {"DEM": str(ALPS), "DENSITY": str(ALPS_DENSITY), "EXTENT": "6.5,7.5,45.5,46.5", "RESOLUTION": 1 / 120}
LAKE_SURFACE = 174.0
Panel = tuple[str, Grid, str]
_SEED = 15
_NO_ROCK = re.compile(r"|(water|ice|snow|glaciers?|bodies|and|unknown|no data|unmapped|[ ,])+|wb|ig|nd", re.IGNORECASE)
"""Decided without the reader, which could otherwise excuse itself. The last three are GLiM's codes for the same."""


def _disc(diameter: float, east: float = 0.0, north: float = 0.0) -> Polygon:
    """A circle of 360 vertices, whose centre lies some metres from the middle of the flat ground."""
    longitude, latitude = Proj(proj="stere", lon_0=7, lat_0=45, R=RADIUS)(east, north, inverse=True)
    spokes = np.broadcast_arrays(longitude, latitude, np.arange(360.0), diameter / 2)
    return Polygon(np.column_stack(Geod(a=RADIUS, f=0).fwd(*spokes)[:2]))


def _alps_effect(step: float | None) -> tuple[Floats, float]:
    start_qgis()
    found, seconds = timed(lambda: run_algorithm("densityeffect", {**ALPS_JOB, "STEP": step}))
    return read_grid(found["OUTPUT"]).values, seconds


def _supersampled_seconds() -> float:
    """The usual way to area weights: GDAL burns the polygons into cells 32 times as fine, which are then averaged."""
    from qgis.core import QgsVectorLayer

    start = time.perf_counter()
    layer = QgsVectorLayer(HAMERSLEY)
    shapes = [
        (wkb.loads(bytes(unit.geometry().asWkb())), number % 250) for number, unit in enumerate(layer.getFeatures())
    ]
    area, rows, columns = layer.extent(), 222, 433
    bounds = (area.xMinimum(), area.yMinimum(), area.xMaximum(), area.yMaximum())
    fine = rasterio.features.rasterize(
        shapes,
        (32 * rows, 32 * columns),
        transform=rasterio.transform.from_bounds(*bounds, 32 * columns, 32 * rows),
        dtype="uint8",
    )
    fine.reshape(rows, 32, columns, 32).mean(axis=(1, 3))
    return time.perf_counter() - start


def _speed() -> None:
    job = partial(
        run_algorithm, "builddensitymodel", {"INPUT": HAMERSLEY, "LITHOLOGY_FIELD": "ROCKTYPE1", "RESOLUTION": 1 / 120}
    )
    seconds, peer = timed(job, 3)[1], _supersampled_seconds()
    report(
        '961 Hamersley polygons at 30", in QGIS',
        f"{seconds:.1f} s: {seconds / peer:.1f} times as long as GDAL at 32 x 32 a cell",
    )

    _alps_effect(5000)
    (grid, seconds), peak = in_new_process(partial(_alps_effect, None))
    report('densityeffect, 1 x 1 degree of the Alps at 30", in QGIS', f"{seconds:.1f} s, {peak:.2f} GB")
    finer, finer_seconds = _alps_effect(110)
    off = 1000 * (grid - finer)
    report(
        "  against a fixed step of 110 m",
        f"{finer_seconds / seconds:.1f} times as fast; "
        f"off by {off.std():.3f} mm (sd), {np.abs(off).max():.2f} mm at most, of {1000 * np.abs(finer).max():.0f}",
    )


def _accuracy() -> None:
    rows = np.genfromtxt(SHARED / "expected/alps_points.csv", delimiter=",", names=True)
    ground = Ground(read_grid(ALPS), world_relief=False, density=read_grid(ALPS_DENSITY))
    found = topographic_effects(ground, rows["lon"], rows["lat"], rows["height"])
    for suffix in ("", "_rho"):
        dte, site, pite = (
            np.abs(getattr(found, name + suffix) - rows[name + suffix]).max() for name in ("dte", "site", "pite")
        )
        report(
            f"30 independent answers: dte{suffix}, site{suffix}, pite{suffix}",
            f"{dte:.4f} mGal, {site:.5f} mGal, {1000 * pite:.3f} mm at most",
        )
    for case in reference("discs").DISCS:
        body = Body(_disc(case.diameter), contrast=case.contrast, top=case.top, bottom=case.bottom)
        result = density_effect(
            Ground(FLAT, world_relief=False, bodies=[body]), extent=(6.95, 44.95, 7.05, 45.05), resolution=0.1
        )
        ours = {name: float(band.values[0, 0]) for name, band in result.bands.items()}
        ratios = (ours["dte"] / case.dte, ours["n_pite"] / case.pite, (ours["n_dte"] + ours["n_site"]) / case.stokes)
        report(
            f"disc of {case.diameter / 1000:g} km: errors of DTE, PITE, Stokes",
            ", ".join(f"{100 * abs(ratio - 1):.3f} %" for ratio in ratios),
        )


def density() -> None:
    """Density models, and their effect on the geoid."""
    _speed()
    _accuracy()


def _draw(name: str, rows: list[list[Panel]], height: float, *, shared_scale: bool = False) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, height * len(rows)), layout="constrained")
    axes = figure.subplots(len(rows), len(rows[0]), squeeze=False).ravel()
    panels = [panel for row in rows for panel in row]
    shown = [grid.values * (1000 if unit == "mm" else 1) for _, grid, unit in panels]
    for axis, (title, grid, unit), values in zip(axes, panels, shown, strict=True):
        limit = max(float(np.abs(other).max()) for other in (shown if shared_scale else [values]))
        west, south, east, north = grid.bounds
        image = axis.imshow(
            values,
            "RdBu_r",
            vmin=-limit,
            vmax=limit,
            extent=(west, east, south, north),
            aspect=1 / np.cos(np.radians((south + north) / 2)),
        )
        axis.set_title(title, fontsize=10)
        axis.tick_params(labelsize=7)
        axis.locator_params(nbins=5)
        figure.colorbar(image, label=unit, shrink=0.8)
        report(f"{name}: {title}", f"{values.min():.2f} to {values.max():.2f} {unit}")
    figure.savefig(ROOT / "docs" / "images" / f"{name}.png", dpi=90)


def _effect(label: str, ground: Ground, half_side: float, cells: int = 201) -> GridResult:
    extent = (7 - half_side, 45 - half_side, 7 + half_side, 45 + half_side)
    result, seconds = timed(lambda: density_effect(ground, extent=extent, resolution=2 * half_side / cells))
    report(label, " ".join([f"{seconds:.0f} s", *result.notes]))
    return result


def _tilted_discs() -> None:
    level = Body(_disc(40_000), contrast=660, top=1750, bottom=1250)
    dte = _effect("level disc", Ground(FLAT, bodies=[level]), 0.5, 601).bands["dte"].values
    report("level disc: DTE", f"{dte.min():.2f} to {dte.max():.2f} mGal")
    rows = []
    for dip in (0.5, 1, 5):
        body = Body(_disc(40_000), contrast=660, top=1250, bottom=750, dip=dip, dip_direction=180)
        bands = _effect(f"disc at {dip}°", Ground(FLAT, bodies=[body]), 0.5).bands
        rows.append([(f"{name} at {dip}°", bands[name], "mm") for name in ("n_dte", "n_pite", "n_total")])
    _draw("tilted_discs", rows, 3.4, shared_scale=True)


def _disc_arrays() -> None:
    rows = []
    for case, diameter, reach, half_side in (("A", 3300, 15, 0.1), ("B", 110_000, 1, 1.0)):
        bodies = [
            Body(
                _disc(diameter, east * diameter, north * diameter),
                contrast=600 * (-1) ** (east + north),
                bottom_depth=500,
            )
            for east, north in product(range(-reach, reach + 1), repeat=2)
        ]
        bands = _effect(f"case {case}, {len(bodies)} discs", Ground(FLAT, bodies=bodies), half_side).bands
        rows.append(
            [
                (f"{name}, case {case}", bands[name], unit)
                for name, unit in (("dte", "mGal"), ("n_dte", "mm"), ("n_pite", "mm"))
            ]
        )
    _draw("disc_arrays", rows, 3.5)


def _lake() -> None:
    """A geological map says "water" over the lake, and a lateral model carries that down to the geoid."""
    depth = read_grid(DATA / "other/LakeErie.tiff")

    def in_lake(value: float) -> Grid:
        return replace(depth, values=np.where(depth.values < 0, value, np.nan))

    land = replace(depth, values=np.full(depth.shape, LAKE_SURFACE))
    strata = [Stratum(depth, 1000), Stratum(in_lake(LAKE_SURFACE), 2670)]
    result, seconds = timed(lambda: density_effect(Ground(land, density=in_lake(1000), strata=strata), resolution=0.01))
    report("Lake Erie", " ".join([f"{seconds:.0f} s", *result.notes]))
    bands = result.bands
    panels = [
        (
            "depth",
            replace(depth, values=depth.values[::12, ::12], transform=depth.transform * depth.transform.scale(12)),
            "m",
        )
    ]
    panels += [(name, bands[name], "mm") for name in ("n_total", "n_lateral", "n_3d")]
    _draw("lake_erie", [panels[:2], panels[2:]], 2.4)
    for name in ("n_dte", "n_pite"):
        report(
            f"lake_erie: {name}", f"{1000 * bands[name].values.min():.2f} to {1000 * bands[name].values.max():.2f} mm"
        )


def examples() -> None:
    """The simulations of Kingdon's papers. It also draws their pictures, into docs/images."""
    _tilted_discs()
    _disc_arrays()
    _lake()


def _wordings() -> tuple[list[str], list[str]]:
    """The distinct wordings that were at hand while the vocabulary was written, and the third that was held out."""
    folder = DATA / "other"
    maps = json.loads((folder / "lithology_names.json").read_text(encoding="utf-8"))
    with (folder / "swisstopo_Litho_Bed.csv").open(encoding="utf-8-sig") as file:
        texts = sorted({row["GERMAN"] for row in csv.DictReader(file)}.union(*maps.values()))
    held_out = set(random.Random(_SEED).sample(texts, len(texts) // 3))
    return [text for text in texts if text not in held_out], sorted(held_out)


def _share(count: int, total: int) -> str:
    return f"{count} of {total}, {100 * count / total:.1f} %"


def rocks() -> None:
    """How much of the wording of real geological maps gets a density."""
    seen, held_out = _wordings()
    table = RockTable.read()
    readings, seconds = timed(lambda: {text: table.interpret(text) for text in seen + held_out})
    for label, texts in (("Two thirds at hand", seen), ("The third held out", held_out), ("All", seen + held_out)):
        rocks = [text for text in texts if not _NO_ROCK.fullmatch(text)]
        for kind, some in (("rock wordings", rocks), ("all wordings", texts)):
            report(f"{label}: {kind} with a density", _share(sum(bool(readings[t].rock) for t in some), len(some)))
        report(f"{label}: how surely", str(dict(Counter(readings[text].confidence for text in rocks).most_common())))
    report("Not counted as rocks", ", ".join(repr(text) for text in sorted(readings) if _NO_ROCK.fullmatch(text)))
    report("Reading them all", f"{seconds:.2f} s")
