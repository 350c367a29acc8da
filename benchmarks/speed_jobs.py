"""The jobs that ``speed`` times. This file runs as a script, beside either version, and uses only released names.

Usage: speed_jobs.py JOB SHARED RESULT. Each job is first run small, so that no time is that of compiling.
"""

import pickle
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

core: Any = import_module("orthogeoid.core")
Job = Callable[[bool], dict[str, Any]]
"""Is told whether it only warms up, and returns grids or columns to compare."""

COLORADO = (-109.05, 35.95, -102.95, 39.05)


def _run(name: str, **parameters: Any) -> Any:
    import_module("orthogeoid.scripts.headless").start_qgis()
    return import_module("processing").run(f"orthogeoid:{name}", {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"})["OUTPUT"]


def _density_effect(data: Path, folder: Path, *, lateral: bool, bodies: bool) -> Job:
    given = {"DENSITY": str(data / "alps/made_up_density.tif")} if lateral else {}
    given |= {"BODIES": str(folder / "bodies.geojson")} if bodies else {}
    dem = str(data / "alps/alps_3s.tif")

    def job(is_small: bool) -> dict[str, Any]:
        size = {"RESOLUTION": 1 / 12, "STEP": 4000} if is_small else {"RESOLUTION": 1 / 120}
        found = _run("densityeffect", DEM=dem, EXTENT="6.5,7.5,45.5,46.5", **given, **size)
        return {"n_total": core.read_grid(found).values}

    return job


def _points(data: Path, folder: Path, *, in_qgis: bool) -> Job:
    dem, place = data / "alps/alps_3s.tif", np.load(folder / "points.npy")

    def job(_: bool) -> dict[str, Any]:
        if in_qgis:
            marks = {"INPUT": str(folder / "points.gpkg"), "HEIGHT_FIELD": "height"}
            _run("correctheights", **marks, DEM=str(dem), BUILTIN_MODEL=False)
            return {}
        return {"c_terrain": core.correct_heights(core.Ground(core.read_grid(dem)), *place, field=None).c_terrain}

    return job


def _colorado(data: Path, _: Path, *, cap: float = 0.75) -> Job:
    latitude, longitude, height, gravity = np.loadtxt(data / "colorado/gravity.dat")[:, :4].T
    field = core.ModelField(core.read_model(data / "models/ITU_GGC16.gfc"), w0=62_636_855.69, tide_system="tide_free")

    def job(is_small: bool) -> dict[str, Any]:
        some = slice(None, None, 40 if is_small else 1)
        stations = core.Stations(longitude[some], latitude[some], height[some], gravity[some])
        ground = core.Ground(core.open_dem(data / "colorado/colorado_3s.tif"))
        options = {"extent": (-106.5, 37.5, -106, 38), "step": 1 / 15} if is_small else {"extent": COLORADO}
        bands = core.compute_geoid(stations, ground, field, kernel=core.Kernel(degree=160, cap=cap), **options).bands
        return {name: bands[name].values for name in ("geoid", "quasigeoid", "sigma")}

    return job


JOBS: dict[str, Callable[[Path, Path], Job]] = {
    "lateral": partial(_density_effect, lateral=True, bodies=False),
    "lateral and bodies": partial(_density_effect, lateral=True, bodies=True),
    "bodies": partial(_density_effect, lateral=False, bodies=True),
    "points": partial(_points, in_qgis=False),
    "points in QGIS": partial(_points, in_qgis=True),
    "colorado": _colorado,
    "colorado, wider cap": partial(_colorado, cap=1.0),
}


def main(name: str, shared: str, result: str) -> None:
    job, times = JOBS[name](Path(shared) / "data", Path(result).parent), list[float]()
    job(True)
    while len(times) < 5 and sum(times) < 10:
        start = time.perf_counter()
        found = job(False)
        times.append(time.perf_counter() - start)
        if name.startswith("colorado"):
            break
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e9
    Path(result).write_bytes(pickle.dumps((found, float(np.median(times)), peak)))


if __name__ == "__main__":
    main(*sys.argv[1:])
