"""What the checks of the inputs add to a job: the time within them, over the rest of the same run."""

import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from .. import core
from ..core.reference import GRS80, MGAL
from .measure import ALPS, ROOT, SHARED, in_new_process, report, run_algorithm, timed

_CORE = core.__name__
_CHECKS = {
    "checks.dems": ["checked_dem", "check_height_raster"],
    "checks.fields": ["check_geoid", "check_undulations", "check_anomalies", "check_disturbance"],
    "checks.ice": ["check_ice"],
    "checks.offsets": ["explain_offsets"],
    "spatial.positions": ["position_findings", "position_remarks"],
    "checks.readings": ["check_points", "check_readings"],
    "checks.repeats": ["find_disputes"],
    "checks.rises": ["check_rises"],
    "checks.ground_points": ["heed_ground"],
}
_NEEDED_ANYWAY = {"spatial.plausibility": ["checked_heights"]}
"""The checks call it, but it converts units and finds voids, with or without them."""


class _Clock:
    def __init__(self) -> None:
        self.seconds, self._counts, self._since = 0.0, False, 0.0

    def _switch(self, counts: bool) -> bool:
        now, before = time.perf_counter(), self._counts
        self.seconds += before * (now - self._since)
        self._counts, self._since = counts, now
        return before

    def around(self, function: Callable[..., Any], counts: bool) -> Callable[..., Any]:
        def clocked(*arguments: Any, **keywords: Any) -> Any:
            before = self._switch(counts)
            try:
                return function(*arguments, **keywords)
            finally:
                self._switch(before)

        return clocked


@contextmanager
def _clocked() -> Iterator[_Clock]:
    """Replaces each way into the checks, in every module that has imported it."""
    clock = _Clock()
    import_module(f"{_CORE}.heights.systems")
    with ExitStack() as patches:
        for home, names in (_CHECKS | _NEEDED_ANYWAY).items():
            for name in names:
                function: Any = getattr(import_module(f"{_CORE}.{home}"), name)
                clocked = clock.around(function, home in _CHECKS)
                for module in [one for key, one in sys.modules.items() if key.startswith(_CORE)]:
                    if vars(module).get(name) is function:
                        patches.enter_context(patch.object(module, name, clocked))
        yield clock


def _share(job: Callable[[], Any], repeats: int) -> tuple[float, float]:
    """The seconds in the checks, and in all else. They are the medians of the runs."""
    runs = []
    for _ in range(repeats):
        with _clocked() as clock:
            whole = timed(job)[1]
        runs.append((clock.seconds, whole - clock.seconds))
    checks, rest = np.median(runs, axis=0)
    return float(checks), float(rest)


def _first_run(name: str, parameters: dict[str, Any]) -> tuple[float, float]:
    """As ``qgis_process`` has it, with the start of QGIS and the imports."""
    (checks, _), whole = timed(lambda: _share(partial(run_algorithm, name, parameters), 1))
    return checks, whole - checks


def _show(label: str, checks: float, rest: float) -> None:
    report(label, f"{100 * checks / rest:.1f} %: {1000 * checks:.1f} ms on {1000 * rest:.0f} ms")


def _conversion(folder: Path) -> dict[str, Any]:
    features = [
        {"type": "Feature", "properties": {"h": h}, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for x, y, h in ((2.96, 45.77, 1515.0), (3.08, 45.78, 410.0), (2.81, 45.53, 1936.0))
    ]
    (path := folder / "points.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    geoid = SHARED / "data/geoids/fr_ign_RAF20.tif"
    return {"INPUT": str(path), "HEIGHT_FIELD": "h", "FROM": 7, "TO": 2, "GEOID": str(geoid)}


def run() -> None:
    x, y = np.random.default_rng(0).uniform([[6], [45]], [[8], [47]], (2, 20_000))
    height = core.read_grid(ALPS).sample(x, y)
    gravity = GRS80.normal_gravity(y, height) / MGAL + 0.1119 * height - 130

    def corrections(**more: Any) -> Any:
        return core.correct_heights(core.Ground(core.read_grid(ALPS)), x, y, height, **more, field=None)

    sample = ROOT / "resources/sample"
    small = {"INPUT": str(sample / "made_up_benchmarks.geojson"), "HEIGHT_FIELD": "height"}
    small["DEM"] = str(sample / "jacksboro_dem.tif")
    with tempfile.TemporaryDirectory() as folder:
        conversion = _conversion(Path(folder))
        for label, job in (
            ("20 000 points in the Alps, from the file", corrections),
            ("  with gravity", partial(corrections, gravity=gravity)),
            ("the sample's benchmarks, in QGIS", partial(run_algorithm, "correctheights", small)),
            ("three GNSS heights through a geoid, in QGIS", partial(run_algorithm, "convertheights", conversion)),
        ):
            job()
            _show(f"checks of {label}" if label[0] != " " else label, *_share(job, 5))
        _show("  as the first job of a process", *in_new_process(partial(_first_run, "convertheights", conversion))[0])
