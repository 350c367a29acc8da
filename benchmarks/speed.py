"""Whole jobs beside the last release, each in a process of its own and with the same options."""

import json
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal
from shapely.geometry import mapping

from ..core import read_grid
from ..core.runtime import cache_root
from .heights import POINTS, five_zones_a_point, scattered_points
from .measure import ALPS, ROOT, SHARED, report
from .workbench_model import bodies

RELEASE = "b7fa48d"


class Measured(NamedTuple):
    found: dict[str, Any]
    seconds: float
    gigabytes: float


def _released_plugins() -> Path:
    """A folder that holds the release as the package orthogeoid. It comes from this checkout's history."""
    folder = cache_root() / f"release-{RELEASE}"
    if not (folder / "orthogeoid").is_dir():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as draft:
            subprocess.run(["git", "-C", ROOT, "archive", "-o", f"{draft}/all.tar", RELEASE], check=True)
            with tarfile.open(f"{draft}/all.tar") as archive:
                archive.extractall(f"{draft}/orthogeoid")
            Path(draft, "orthogeoid").rename(folder / "orthogeoid")
    return folder


def _measured(job: str, folder: Path, **environment: str) -> Measured:
    command = [sys.executable, "-P", Path(__file__).with_name("speed_jobs.py"), job, SHARED, folder / "result"]
    subprocess.run(command, env=os.environ | environment, check=True)  # type: ignore[arg-type]
    return Measured(*pickle.loads((folder / "result").read_bytes()))


def _side_by_side(label: str, job: str, folder: Path) -> tuple[Measured, Measured]:
    old, new = _measured(job, folder, PYTHONPATH=str(_released_plugins())), _measured(job, folder)
    report(
        label,
        f"{new.seconds:.2f} s, {new.gigabytes:.2f} GB; the release {old.seconds:.2f} s, {old.gigabytes:.2f} GB: "
        f"{old.seconds / new.seconds:.1f} times as fast",
    )
    for name, values in new.found.items():
        off = 1000 * (values - old.found[name])
        report(f"  {name} less the release's", f"sd {np.nanstd(off):.3f} mm, {np.nanmax(np.abs(off)):.3f} mm at most")
    return old, new


def _write_features(path: Path, features: list[tuple[Any, dict[str, Any]]]) -> None:
    members = [{"type": "Feature", "geometry": shape, "properties": fields} for shape, fields in features]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": members}))


def _density(folder: Path) -> None:
    _write_features(folder / "bodies.geojson", [(mapping(shape), fields) for shape, fields in bodies()])
    for job in ("lateral", "lateral and bodies", "bodies"):
        _side_by_side(f"densityeffect on the Alps: {job}", job, folder)


def _points(folder: Path) -> None:
    dem = read_grid(ALPS)
    np.save(folder / "points.npy", place := np.array(scattered_points(dem)))
    points = [({"type": "Point", "coordinates": [x, y]}, {"height": height}) for x, y, height in place.T.tolist()]
    _write_features(folder / "points.geojson", points)
    gdal.VectorTranslate(str(folder / "points.gpkg"), str(folder / "points.geojson"))
    five_zones = POINTS * five_zones_a_point(dem, *place)[1]
    for job in ("points", "points in QGIS"):
        old, new = _side_by_side(f"{POINTS} scattered {job}", job, folder)
        report("  times the five zones", f"{five_zones / new.seconds:.0f}; the release {five_zones / old.seconds:.0f}")


def _colorado(folder: Path) -> None:
    _, uncached = _side_by_side("the Colorado geoid with sigmas", "colorado", folder)
    # The results go to a cache of their own, which borrows the compiled kernels.
    (cache := folder / "cache").mkdir()
    for kernels in cache_root().glob("kernels*"):
        (cache / kernels.name).symlink_to(kernels)
    kept = {"ORTHOGEOID_CACHE_MB": "", "ORTHOGEOID_CACHE": str(cache)}
    first, second = (_measured(job, folder, **kept) for job in ("colorado", "colorado, wider cap"))
    off = np.nanmax(np.abs(first.found["geoid"] - uncached.found["geoid"]))
    report("  with an empty cache", f"{first.seconds:.1f} s; {1000 * off:.3f} mm off the run without one")
    report("  again with a cap of 1 degree", f"{second.seconds:.1f} s: {second.seconds / first.seconds:.2f} of that")


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for part in (_density, _points, _colorado):
            part(Path(folder))
