"""A user's folder with a small job for every algorithm, to show that its files stay as they were.

A new algorithm needs a row of ``OWN`` only if the usual inputs for its required parameters do not suit it.
"""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from affine import Affine

from orthogeoid import core

SAMPLE_DEM = Path(core.__file__).parents[1] / "resources/sample/jacksboro_dem.tif"
EXTENT = "-84.28,-84.22,36.57,36.63 [EPSG:4326]"

USUAL = {
    "DEM": "dem.tif",
    "HEIGHT_FIELD": "H",
    "ELLIPSOIDAL_FIELD": "h_ell",
    "SCALE": 250_000,
    "TRACK_FIELD": "track",
    "EXTENT": EXTENT,
    "source": "points.geojson",
    "raster": "geoid.tif",
}
"""For a required parameter, by its name or else its type."""

_STATIONS = {"GRAVITY_FIELD": "g", "HEIGHT_FIELD": "H"}
_GEOID = {"GRAVITY": "points.geojson", **_STATIONS, "MAX_DEGREE": 60, "STEP": 0.05}
_GRID = {"EXTENT": EXTENT, "RESOLUTION": 0.02}
OWN = {
    "adjustlevelling": {
        "SECTIONS": "sections.csv",
        **{f"{name.upper()}_FIELD": name for name in ("from", "to", "difference", "fixed")},
        "ID_FIELD": "name",
    },
    "altimetrygravity": {"HEIGHT_FIELD": "lake", "MAX_DEGREE": 60, **_GRID},
    "builddensitymodel": {"INPUT": "units.geojson", "LITHOLOGY_FIELD": "rock", "RESOLUTION": 0.02},
    "checkgravity": _STATIONS,
    "computegeoid": _GEOID | _GRID | {"CAP": 0.2, "DEGREE": 40},
    "congruency": {"ELLIPSOIDAL_FIELD": "h_ell", "HEIGHT_FIELD": "H", "GEOID": "geoid.tif"},
    "continuedownward": {"INPUT": "anomalies.tif", "DEM": "dem.tif"},
    "convertraster": {"INPUT": "dem.tif", "TO": 7, "GEOID": "geoid.tif"},
    "correctiongrid": _GRID,
    "crosssection": {"INPUT": "line.geojson", "DENSITY": "density.tif"},
    "densityeffect": _GRID | {"DENSITY": "density.tif", "STEP": 2000},
    "estimatedensity": _STATIONS | _GRID,
    "fetchdem": {"MARGIN": 0},
    "fetchgeoid": {"NAME": "RAF20"},
    "fetchmodel": {"NAME": "GGM05S"},
    "fitgeoid": {"GEOID": "geoid.tif"},
    "gravityanomalies": _STATIONS,
    "gridgravity": _STATIONS | _GRID,
    "helmertanomalies": {"INPUT": "anomalies.tif"},
    "importgrid": {"INPUT": "geoid.tif"},
    "importpoints": {"INPUT": "points.csv"},
    "modelgrid": _GRID | {"MAX_DEGREE": 60},
    "modelpoints": {"MAX_DEGREE": 60},
    "ntdisturbance": _GEOID | _GRID,
    "optimisegeoid": _GEOID | {"ELLIPSOIDAL_FIELD": "h_ell", "LEVELLED_FIELD": "H", "DEGREES": "40", "CAPS": "0.2"},
    "stokesintegral": _GRID | {"INPUT": "anomalies.tif", "CAP": 0.1, "DEGREE": 40, "MAX_DEGREE": 60},
}


def contents(folder):
    """Every name below it, hidden ones too, with the bytes of each file."""
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def write_inputs(folder):
    sample = core.read_grid(SAMPLE_DEM)
    dem = replace(sample, values=sample.values[4::9, 4::9], transform=sample.transform * Affine.scale(9))
    for name, level, slope in (("dem", 0, 1), ("geoid", -30.6, 1e-3), ("density", 2400, 0.3), ("anomalies", -50, 0.1)):
        grid, unit = replace(dem, values=level + slope * dem.values), {"density": "kg/m3", "anomalies": "mGal"}
        core.write_grids(folder / f"{name}.tif", {"value": grid}, units=unit.get(name, "m"))
    x, y = np.random.default_rng(1).uniform((-84.35, 36.5), (-84.15, 36.7), (80, 2)).T
    rows = [
        {"name": f"P{at}", "H": H, "h_ell": H - 30.1 + at % 3 / 100, "g": 979_820 + 87 * (y[at] - 36.6) - 0.2 * H}
        | {"fixed": None if at else H, "track": at % 4, "lake": 150 + at % 5 / 100}
        for at, H in enumerate(dem.sample(x, y).tolist())
    ]
    _write_layer(folder / "points.geojson", "Point", np.column_stack([x, y]).tolist(), rows)
    ring = [[-84.3, 36.55], [-84.2, 36.55], [-84.2, 36.65], [-84.3, 36.55]]
    _write_layer(folder / "units.geojson", "Polygon", [[ring]], [{"rock": "basalt"}])
    _write_layer(folder / "line.geojson", "LineString", [ring[:2]], [{"name": "A"}])
    (folder / "points.csv").write_text("lon,lat,H\n-84.25,36.6,513\n")
    rises = [f"P{one},P{other},{rows[other]['H'] - rows[one]['H']:.3f}" for one, other in ((0, 1), (1, 2), (2, 0))]
    (folder / "sections.csv").write_text("\n".join(["from,to,difference", *rises]))


def _write_layer(path, kind, shapes, rows):
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": shape}, "properties": row}
        for shape, row in zip(shapes, rows, strict=True)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def small_job(algorithm, folder, mirror=None):
    """Its inputs, which ``write_inputs`` has put into the folder, and all of its outputs there too."""
    given = {
        one.name(): USUAL.get(one.name(), USUAL.get(one.type()))
        for one in algorithm.parameterDefinitions()
        if not (one.isDestination() or one.flags() & one.Flag.FlagOptional or one.defaultValue() is not None)
    } | OWN.get(algorithm.name(), {})
    if algorithm.parameterDefinition("MIRROR"):
        given["MIRROR"] = mirror.url
    inputs = {name: str(folder / value) if (folder / str(value)).is_file() else value for name, value in given.items()}
    return inputs | {
        one.name(): str(folder / f"old_{one.name()}.{one.defaultFileExtension()}")
        for one in algorithm.destinationParameterDefinitions()
    }


def old_outputs(algorithm, job):
    """Files of an earlier run, in the places of its outputs."""
    paths = {one.name(): Path(job[one.name()]) for one in algorithm.destinationParameterDefinitions()}
    for path in paths.values():
        path.write_text("an earlier result")
    return paths


def open_drafts():
    """Windows could not move them into place."""
    names = []
    for handle in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            names.append(handle.readlink())
    return [name.name for name in names if "/.orthogeoid-" in str(name) and not name.name.endswith("(deleted)")]
