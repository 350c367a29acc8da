"""The checks of inputs raise few alarms on real data, and name the mistakes that are planted in them."""

import csv
import lzma
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from places import SHARED

from orthogeoid import core
from orthogeoid.core.checks.grids import check_geoid, checked_anomalies
from orthogeoid.core.runtime.job import job_with
from orthogeoid.core.spatial.plausibility import checked_lengths

pytestmark = pytest.mark.usefixtures("shared")

DATA = SHARED / "data"
FOOT = 0.3048  # m
SMALL_DEMS = ("auvergne/elevation.xyz", "alps/N46E007.hgt", "canada/bc_3s.tif")
DEMS = (
    *SMALL_DEMS,
    *("alps/alps_3s.tif", "auvergne/france_alps_15s.tif", "colorado/colorado_3s.tif"),
    *("newmexico/nmdtm5", "newmexico/nmdtm2", "services/copernicus_glo30_fairbanks_crop.tif"),
)
GEOIDS = (
    *(f"geoids/{path.name}" for path in sorted(DATA.glob("geoids/*")) if "example" not in path.name),
    *("auvergne/cshsoft_geoid.xyz", "icgem_results/GGM05S_n150_height_anomaly_ell.gdf"),
)
NOT_OF_THE_CHECKS = {
    *("ship_with_depth", "ship_over_dem", "dry_below_sea_level", "merged", "off_the_dem", "airborne"),
    *("station_outside_dem", "no_dem_here", "outside", "short_stretch"),
    *("gravity_outlier", "residual_outlier", "track_outlier", "pass_outlier", "shore_echo", "suspect"),
}
"""The kinds of remarks that describe a row, or come from an algorithm's own statistics."""


@cache
def grid(name):
    path = DATA / name
    return core.open_dem(path) if path.suffix in (".tif", ".tiff", ".hgt") else core.import_grid(path).bands["value"]


def alerts(check, *arguments):
    """The likely cause of each, or else its kind."""
    with job_with(alerts=[]) as job:
        check(*arguments)
    return [getattr(alert.arguments.get("cause"), "kind", alert.kind) for alert in job.alerts]


def scaled(one, factor):
    return replace(one, values=np.minimum(one.values * factor, 9000))


def colorado_stations():
    latitude, longitude, height, gravity = np.loadtxt(DATA / "colorado/gravity.dat", usecols=range(4)).T
    return np.array([longitude - 360, latitude, height, gravity])


@pytest.mark.parametrize("name", DEMS)
def test_a_real_dem_passes(name):
    assert alerts(core.Ground, grid(name)) == []


def test_the_depths_of_a_lake_are_no_dem():
    assert alerts(core.Ground, grid("other/LakeErie.tiff"))


def test_real_anomalies_pass():
    assert alerts(checked_anomalies, grid("auvergne/anomaly.xyz")) == []


@pytest.mark.parametrize("name", SMALL_DEMS)
@pytest.mark.parametrize(("cause", "factor"), [("feet", 1 / FOOT), ("kilometres", 0.001)])
def test_the_wrong_unit_of_a_dem_is_named(name, cause, factor):
    assert alerts(core.Ground, scaled(grid(name), factor))[0] == cause


@pytest.mark.parametrize("name", GEOIDS)
def test_a_real_geoid_passes_and_a_wrong_sign_or_unit_is_named(name):
    geoid = checked_lengths(grid(name))[0]
    assert alerts(check_geoid, geoid) == []
    assert alerts(check_geoid, scaled(geoid, -1))[0] == "sign"
    assert alerts(check_geoid, scaled(geoid, 1 / FOOT))[0] == "feet"


@pytest.mark.parametrize("with_gravity", [True, False])
def test_feet_and_eastern_longitudes_are_named_in_every_row(with_gravity):
    x, y, height, gravity = colorado_stations()[:, ::300]
    for cause, columns in (("feet", (x, y, height / FOOT)), ("east_or_west", (-x, y, height))):
        found = core.convert_heights(
            *columns, "helmert", "normal", gravity=gravity if with_gravity else None, field=None
        )
        assert all(cause in [remark.kind for remark in row] for row in found.status.remarks)


def melbourne_levelling():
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


def colorado_benchmarks(with_dem):
    columns = np.loadtxt(DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(2, 1, 3), comments=None)
    ground, geoid = (
        core.Ground(grid("colorado/colorado_3s.tif")) if with_dem else None,
        grid("geoids/geoid18_colorado.tif"),
    )
    return core.convert_heights(*columns.T, "ellipsoidal", "helmert", geoid=geoid, ground=ground)


def colorado_gravity():
    return core.gravity_anomalies(core.Stations(*colorado_stations()), core.Ground(grid("colorado/colorado_3s.tif")))


def auvergne_benchmarks():
    y, x, undulation = np.loadtxt(DATA / "auvergne/gnss.dat").T
    return core.congruency(x, y, undulation, [core.GeoidModel(grid("auvergne/cshsoft_geoid.xyz"))])


def new_mexico_anomalies():
    _, y, x, height, anomaly = np.loadtxt(DATA / "newmexico/nmfa").T
    return core.gravity_anomalies(core.Stations(x, y, height, anomaly), core.Ground(grid("newmexico/nmdtm5")))


def new_mexico_benchmarks():
    _, y, x, height, undulation = np.loadtxt(DATA / "newmexico/nmgpslev.dat").T
    return core.congruency(x, y, undulation, [], height=height, ground=core.Ground(grid("newmexico/nmdtm5")))


def south_african_stations(with_gravity):
    with lzma.open(DATA / "other/south-africa-gravity.ast.xz") as table:
        y, x, height, gravity = np.loadtxt(table).T
    on_land = height >= 0 if with_gravity else slice(None)
    given = gravity[on_land] if with_gravity else None
    return core.convert_heights(x[on_land], y[on_land], height[on_land], "helmert", "normal", gravity=given)


def kivu_altimetry():
    time, y, x, height = np.loadtxt(DATA / "other/kivu_cryosat2.csv", delimiter=",", skiprows=1, usecols=range(4)).T
    return core.altimetry_gravity(core.Tracks(x, y, height, time.tolist(), above="egm2008"), core.builtin_field())


TABLES = {
    "Colorado's benchmarks": partial(colorado_benchmarks, with_dem=False),
    "Colorado's benchmarks with the DEM": partial(colorado_benchmarks, with_dem=True),
    "Colorado's gravity": colorado_gravity,
    "the Auvergne's benchmarks": auvergne_benchmarks,
    "New Mexico's anomalies": new_mexico_anomalies,
    "New Mexico's benchmarks": new_mexico_benchmarks,
    "South Africa's heights": partial(south_african_stations, with_gravity=False),
    "South Africa's gravity": partial(south_african_stations, with_gravity=True),
    "Lake Kivu's altimetry": kivu_altimetry,
    "Melbourne's levelling": melbourne_levelling,
}


@pytest.mark.parametrize("name", TABLES)
def test_the_checks_flag_under_a_thousandth_of_real_rows(name):
    rows = TABLES[name]().status.remarks
    flagged = sum(any(remark.kind not in NOT_OF_THE_CHECKS for remark in row) for row in rows)
    print(f"\n{name}: {flagged} of {len(rows)} rows")
    assert flagged < len(rows) / 1000
