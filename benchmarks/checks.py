"""The checks of the inputs: their alarms on real data, the mistakes that they name, and their share of a job's time."""

import csv
import json
import lzma
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np

from .. import core
from ..core.checks import check_geoid, checked_anomalies
from ..core.gravity import Survey, TrackPoints
from ..core.reference import FOOT
from ..core.runtime import Floats, Message, Statuses, job_with
from ..core.spatial import checked_lengths
from . import check_times
from .measure import ROOT, SHARED, report

DATA, SAMPLE = SHARED / "data", ROOT / "resources/sample"
DEMS = (
    *("alps/alps_3s.tif", "alps/N46E007.hgt", "canada/bc_3s.tif", "auvergne/france_alps_15s.tif"),
    *("auvergne/elevation.xyz", "colorado/colorado_3s.tif", "newmexico/nmdtm5", "newmexico/nmdtm2"),
    *("services/copernicus_glo30_fairbanks_crop.tif", "other/LakeErie.tiff"),
)
GEOIDS = (
    *(f"geoids/{path.name}" for path in sorted((DATA / "geoids").glob("*")) if "example" not in path.name),
    *("auvergne/cshsoft_geoid.xyz", "icgem_results/GGM05S_n150_height_anomaly_ell.gdf"),
)
_OLDER_REMARKS = {
    *(
        "ship_with_depth",
        "ship_over_dem",
        "dry_below_sea_level",
        "merged",
        "gravity_outlier",
        "off_the_dem",
        "airborne",
    ),
    *("station_outside_dem", "residual_outlier", "no_dem_here", "outside", "short_stretch", "track_outlier", "suspect"),
}
"""Those that do not come from the checks."""


@cache
def _grid(name: str) -> core.Grid:
    path = DATA / name
    return core.open_dem(path) if path.suffix in (".tif", ".tiff", ".hgt") else core.import_grid(path).bands["value"]


def _doubts(job: Callable[[], Any]) -> tuple[Any, list[Message]]:
    found: list[Message] = []
    with job_with(alerts=found):
        return job(), found


def _grids() -> None:
    jobs: dict[str, Callable[[], Any]] = {
        "the sample": lambda: core.Ground(core.read_grid(SAMPLE / "jacksboro_dem.tif"))
    }
    jobs |= {name: partial(lambda name: core.Ground(_grid(name)), name) for name in DEMS}
    jobs |= {name: partial(lambda name: check_geoid(checked_lengths(_grid(name))[0]), name) for name in GEOIDS}
    jobs["auvergne/anomaly.xyz"] = lambda: checked_anomalies(_grid("auvergne/anomaly.xyz"))
    doubted = {name: found for name, job in jobs.items() if (found := _doubts(job)[1])}
    report("real DEMs, geoids and anomaly grids: doubted", f"{len(doubted)} of {len(jobs)}")
    for name, found in doubted.items():
        print(f"    {name}: {' '.join(found)}")


def _colorado_stations() -> Floats:
    latitude, longitude, height, gravity = np.loadtxt(DATA / "colorado/gravity.dat", usecols=range(4)).T
    return np.array([longitude - 360, latitude, height, gravity])


def _colorado_benchmarks() -> Floats:
    return np.loadtxt(
        DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(2, 1, 4, 3), comments=None
    ).T


def _melbourne() -> core.Adjustment:
    """Each part of the network gets the height of its first mark."""
    marks, lines = (
        list(csv.DictReader((DATA / f"other/levelling_melbourne_{name}.csv").read_text().splitlines()))
        for name in ("marks", "sections")
    )
    names, parts = [mark["name"] for mark in marks], [{mark["name"]} for mark in marks]
    for line in lines:
        linked = [part for part in parts if part & {line["from"], line["to"]}]
        parts = [part for part in parts if part not in linked] + [set().union(*linked)]
    x, y, height = np.array([[mark[name] for mark in marks] for name in ("easting", "northing", "H")], float)
    known = np.where(np.isin(names, [min(part) for part in parts]), height, np.nan)
    start, end, rise = ([line[name] for line in lines] for name in ("from", "to", "dH_m"))
    sections = core.Sections(start, end, rise)
    return core.adjust_levelling(names, x, y, known, sections, crs="EPSG:28355", field=None)


def _tables() -> Iterator[tuple[str, Callable[[], Any]]]:
    sample = json.loads((SAMPLE / "made_up_benchmarks.geojson").read_text())["features"]
    x, y, height = np.array([[*one["geometry"]["coordinates"], one["properties"]["height"]] for one in sample]).T
    ground = core.Ground(core.read_grid(SAMPLE / "jacksboro_dem.tif"))
    yield "the sample's benchmarks", partial(core.correct_heights, ground, x, y, height)

    ground, (x, y, height, gnss) = core.Ground(_grid("colorado/colorado_3s.tif")), _colorado_benchmarks()
    geoid = _grid("geoids/geoid18_colorado.tif")
    convert = partial(core.convert_heights, x, y, gnss, "ellipsoidal", "helmert", geoid=geoid)
    yield "Colorado's benchmarks, without a DEM", convert
    yield "  with the DEM", partial(convert, ground=ground)
    yield "Colorado's gravity stations", partial(core.gravity_anomalies, core.Stations(*_colorado_stations()), ground)

    y, x, undulation = np.loadtxt(DATA / "auvergne/gnss.dat").T
    model = core.GeoidModel(_grid("auvergne/cshsoft_geoid.xyz"))
    yield "Auvergne's GNSS/levelling", partial(core.congruency, x, y, undulation, [model])

    _, y, x, height, anomaly = np.loadtxt(DATA / "newmexico/nmfa").T
    ground = core.Ground(_grid("newmexico/nmdtm5"))
    yield "New Mexico's anomalies", partial(core.gravity_anomalies, core.Stations(x, y, height, anomaly), ground)
    _, y, x, height, undulation = np.loadtxt(DATA / "newmexico/nmgpslev.dat").T
    given: dict[str, Any] = {"height": height, "ground": ground, "field": core.builtin_field()}
    yield "  its GNSS/levelling", partial(core.congruency, x, y, undulation, [], **given)

    with lzma.open(DATA / "other/south-africa-gravity.ast.xz") as table:
        y, x, height, gravity = np.loadtxt(table).T
    yield "South Africa's gravity stations", partial(Survey, core.Stations(x, y, height, gravity))
    yield "  their heights, without a DEM", partial(core.convert_heights, x, y, height, "helmert", "normal")
    time, y, x, height = np.loadtxt(DATA / "other/kivu_cryosat2.csv", delimiter=",", skiprows=1, usecols=range(4)).T
    yield "Lake Kivu's altimetry", partial(TrackPoints, core.Tracks(x, y, height, time.tolist()))
    yield "Melbourne's levelling", _melbourne


def _alarms() -> None:
    for label, job in _tables():
        result, found = _doubts(job)
        status: Statuses = result.status() if callable(result.status) else result.status
        own = [[remark.kind for remark in row if remark.kind not in _OLDER_REMARKS] for row in status.remarks]
        count = sum(map(bool, own))
        report(f"{label}: rows with a remark", f"{count} of {len(own)}, {100 * count / len(own):.2f} %")
        if count:
            print("    " + ", ".join(f"{kind}: {rows}" for kind, rows in Counter(chain(*own)).items()))
        for finding in found:
            print(f"    {finding}")


def _cause(found: list[Message]) -> str:
    return getattr(found[0].arguments.get("cause"), "kind", found[0].kind) if found else "nothing"


def _mistakes() -> None:
    """Each is made on purpose in the real data."""
    dems = [_grid(name) for name in ("auvergne/elevation.xyz", "alps/N46E007.hgt", "canada/bc_3s.tif")]
    dems.append(core.read_grid(SAMPLE / "jacksboro_dem.tif"))
    geoids = [checked_lengths(_grid(name))[0] for name in GEOIDS]
    for label, grids, check, cause, factor in (
        ("DEMs in feet", dems, core.Ground, "feet", 1 / FOOT),
        ("DEMs in kilometres", dems, core.Ground, "kilometres", 0.001),
        ("geoids of the wrong sign", geoids, check_geoid, "sign", -1),
        ("geoids in feet", geoids, check_geoid, "feet", 1 / FOOT),
    ):
        wrong = (replace(grid, values=np.minimum(grid.values * factor, 9000)) for grid in grids)
        named = sum(_cause(_doubts(partial(check, grid))[1]) == cause for grid in wrong)
        report(f"{label}: named", f"{named} of {len(grids)}")
    x, y, height, gravity = _colorado_stations()[:, ::300]
    for label, columns in (("feet", (x, y, height / FOOT)), ("east_or_west", (-x, y, height))):
        for given in (gravity, None):
            rows = core.convert_heights(*columns, "helmert", "normal", gravity=given, field=None).status.remarks
            named = sum(label in [remark.kind for remark in row] for row in rows)
            report(
                f"Colorado, {label}, {'without' if given is None else 'with'} gravity: named", f"{named} of {len(x)}"
            )


def run() -> None:
    _grids()
    _alarms()
    _mistakes()
    check_times.run()
