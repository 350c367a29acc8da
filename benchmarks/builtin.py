"""The built-in model with residual terrain, against real data."""

import lzma
from functools import partial
from typing import Any

import numpy as np
from affine import Affine

from .. import core
from ..core.reference import GRS80, MGAL
from .data import ALPS, COLORADO_DEM, DATA, SHARED, Floats, colorado_benchmarks, colorado_stations, imported
from .measure import fit_with_plane, in_new_process, reference, report, rms, timed

POINTS = 20_000


def _trimmed(values: Floats) -> float:
    return rms(np.sort(np.abs(values))[: int(0.99 * len(values))])


def _nga(area: str) -> core.Grid:
    return imported(f"geoids/egm2008_geoid_2.5m_{area}.tif")


def _packing() -> None:
    full = reference("harmonics").whole_egm2008(SHARED)
    random = np.random.default_rng(0)
    place = random.uniform(-180, 180, 3000), np.degrees(np.arcsin(random.uniform(-1, 1, 3000)))
    ours, theirs = (
        core.model_points(core.ModelField(model), *place, functionals=("zeta_ell", "dist_sa")).values
        for model in (core.builtin_model(), full)
    )
    errors = 1000 * rms(ours["zeta_ell"] - theirs["zeta_ell"]), rms(ours["dist_sa"] - theirs["dist_sa"])
    report("packing, at 3000 places on the ellipsoid (rms)", "{:.2f} mm, {:.3f} mGal".format(*errors))
    sigmas = core.model_points(core.builtin_field(), [0], [45], functionals=("zeta_sigma", "anom_sigma")).values
    report("  the error model's total", f"{100 * sigmas['zeta_sigma'][0]:.0f} cm, {sigmas['anom_sigma'][0]:.1f} mGal")
    longitude, latitude = (axis.ravel() / 24 for axis in np.meshgrid(np.arange(-24, 97, 2), np.arange(1128, 1195, 2)))
    field = core.ModelField(core.builtin_model(), ellipsoid="WGS84")
    geoid = core.model_points(field, longitude, latitude, functionals=["geoid"]).values["geoid"]
    is_low = core.read_grid(DATA / "auvergne/france_alps_15s.tif").sample(longitude, latitude) < 300
    misfit = 1000 * (geoid - _nga("france_alps").sample(longitude, latitude))[is_low]
    report(f"  NGA's grid, {len(misfit)} nodes below 300 m", f"rms {rms(misfit):.1f} mm, most {abs(misfit).max():.1f}")


def _to_normal(stations: Floats, field: core.ModelField | None = None, **options: Any) -> core.ConvertedHeights:
    return core.convert_heights(stations[0], stations[1], stations[2], "helmert", "normal", field=field, **options)


def _gravity(label: str, stations: Floats, ground: core.Ground | None) -> Floats:
    """``stations`` has rows of longitude, latitude, height and gravity. None of the gravity is given."""
    convert = partial(_to_normal, stations)
    truth, predicted = convert(gravity=stations[3]), convert(ground=ground, field=core.builtin_field())
    known = np.isfinite(truth.height) & (np.array(truth.gravity_source) == "observed")
    for name, found in ((f"{label}, {known.sum()} stations", predicted), ("  normal gravity", convert())):
        misfit, error = (stations[3] - found.gravity)[known], 1000 * (found.height - truth.height)[known]
        figures = f"mean {misfit.mean():+.1f}, rms {rms(misfit):.2f}, without the worst 1 % {_trimmed(misfit):.2f} mGal"
        report(name, f"{figures}; normal heights {rms(error):.1f} mm")
    return stations[3] - predicted.gravity


def _colorado_gravity(stations: Floats, ground: core.Ground) -> None:
    _gravity("Colorado without a DEM", stations, None)
    misfit = _gravity("Colorado", stations, ground)
    plain = core.model_points(core.builtin_field(), *stations[:3], functionals=["gravity"]).values["gravity"]
    report("  the model alone", f"rms {rms(stations[3] - plain):.1f} mGal")
    sigma = core.model_points(core.builtin_field(), *stations[:3], functionals=["dist"], terrain=ground).values
    report("  within one s_gravity", f"{100 * np.mean(np.abs(misfit) < sigma['s_gravity']):.0f} %")
    is_given = np.random.default_rng(0).random(len(misfit)) < 0.1
    given = np.where(is_given, stations[3], np.nan)
    found = _to_normal(stations, gravity=given, ground=ground, field=core.builtin_field())
    report(
        "  the rest, with a tenth observed",
        f"without the worst 1 % {_trimmed((stations[3] - found.gravity)[~is_given]):.2f} mGal",
    )


def _other_gravity() -> None:
    _, latitude, longitude, height, anomaly = np.loadtxt(DATA / "newmexico/nmfa").T
    numbers = np.array((DATA / "newmexico/nmdtm5").read_text().split(), float)
    (_, north, west, _, step, _), rows = numbers[:6], round((numbers[1] - numbers[0]) / numbers[4]) + 1
    corner = Affine(step, 0, west - step / 2, 0, -step, north + step / 2)
    ground = core.Ground(core.Grid(numbers[6:].reshape(rows, -1), corner, "EPSG:4326"))
    gravity = anomaly + GRS80.normal_gravity(latitude, height) / MGAL
    _gravity("New Mexico, 5' DEM", np.array([longitude, latitude, height, gravity]), ground)
    with lzma.open(DATA / "other/south-africa-gravity.ast.xz", "rt") as file:
        stations = np.loadtxt(file)[:, [1, 0, 2, 3]]
    _gravity("South Africa on land, no DEM", stations[stations[:, 2] >= 0].T, None)


def _modelled(name: str, ground: core.Ground, longitude: Floats, latitude: Floats) -> Floats:
    return core.model_points(core.builtin_field(), longitude, latitude, functionals=[name], terrain=ground).values[name]


def _alpine_geoids() -> None:
    ground, nga = core.Ground(core.read_grid(DATA / "auvergne/france_alps_15s.tif")), _nga("france_alps")
    swiss = imported("geoids/ch_swisstopo_chgeo2004_ETRS89_LHN95.tif")
    for west, south, east, north in ((7, 46.1, 9, 46.9), (9, 46.5, 10.2, 47.2)):
        axes = np.arange(west + 1 / 120, east, 1 / 60), np.arange(south + 1 / 120, north, 1 / 60)
        place = [axis.ravel() for axis in np.meshgrid(*axes)]
        report(f"CHGeo2004, {south}-{north} N, {west}-{east} E", "")
        for name, geoid in (
            ("model plus terrain", _modelled("geoid", ground, *place)),
            ("NGA's grid", nga.sample(*place)),
        ):
            report(f"  {name}", fit_with_plane(swiss.sample(*place) - geoid, *place))
    latitude, longitude, tested = np.loadtxt(DATA / "auvergne/gnss.dat").T
    report("Auvergne, 75 height anomalies", "")
    zeta, geoid = (_modelled(name, ground, longitude, latitude) for name in ("zeta", "geoid"))
    for name, values in (
        ("model plus terrain", zeta),
        ("NGA's grid, a geoid", nga.sample(longitude, latitude)),
        ("NGA's grid, with our separation", nga.sample(longitude, latitude) + zeta - geoid),
    ):
        report(f"  {name}", fit_with_plane(tested - values, longitude, latitude))


def _colorado_heights(stations: Floats, ground: core.Ground) -> None:
    north, east, ellipsoidal, helmert = colorado_benchmarks()
    rigorous = core.correct_heights(ground, east, north, helmert, field=core.builtin_field()).h_rigorous
    geoids = {
        "model plus terrain": _modelled("geoid", ground, east, north),
        "NGA's grid": _nga("colorado").sample(east, north),
    }
    for kind, height in (("Helmert", helmert), ("rigorous", rigorous)):
        report(f"Colorado, {len(east)} benchmarks with {kind} heights", "")
        for name, geoid in geoids.items():
            report(f"  {name}", fit_with_plane(ellipsoidal - height - geoid, east, north))
    # With a satellite model, the c_nt of the stations owes nothing to EGM2008.
    satellite = core.ModelField(core.read_model(DATA / "models/ITU_GGC16.gfc"))
    disturbance = core.nt_disturbance(core.Stations(*stations), ground, field=satellite).bands["nt_dist"]
    place = np.random.default_rng(0).uniform([[-109], [36]], [[-103], [39]], (2, 4000))
    for label, points in (
        ("4000 random places", (*place, ground.dem.sample(*place))),
        ("the benchmarks", (east, north, helmert)),
    ):
        truth = core.correct_heights(ground, *points, nt_disturbance=disturbance, errors=None, field=None).c_nt
        found, without = (core.correct_heights(ground, *points, field=one) for one in (core.builtin_field(), None))
        left, sigma = found.c_nt - truth, np.asarray(found.s_nt)
        expected = next(limit.rms for limit in without.limits if limit.term == "c_nt")
        report(
            f"c_nt at {label}",
            f"rms {1000 * rms(truth):.1f} mm (expected {1000 * expected:.1f}), left {1000 * rms(left):.1f} "
            f"({100 * rms(left) / rms(truth):.0f} %); s_nt {1000 * rms(sigma):.1f}, within two "
            f"{100 * np.mean(np.abs(left) < 2 * sigma):.0f} %",
        )


def _job(with_model: bool) -> tuple[float, float]:
    """The seconds of loading the model, and of the whole job with it. Reading the DEM counts too."""
    dem = core.read_grid(ALPS)
    longitude, latitude = np.random.default_rng(0).uniform([[6], [45]], [[8], [47]], (2, POINTS))
    points = longitude, latitude, dem.sample(longitude, latitude)
    core.correct_heights(core.Ground(dem), *(values[:1] for values in points), field=None)
    field, loading = timed(lambda: core.builtin_field() if with_model else None)
    return loading, loading + timed(
        lambda: core.correct_heights(core.Ground(core.read_grid(ALPS)), *points, field=field)
    )[1]


def _speed() -> None:
    runs = [[in_new_process(partial(_job, with_model)) for with_model in (False, True)] for _ in range(3)]
    plain, modelled = (sorted(run[which][0][1] for run in runs)[1] for which in (0, 1))
    (loading, _), peak = runs[-1][1]
    report(
        f"{POINTS} benchmarks with the model",
        f"{modelled:.2f} s ({loading:.2f} of it loading), {peak:.2f} GB: "
        f"{modelled / plain:.1f} times {plain:.2f} s without",
    )


def builtin() -> None:
    """The built-in EGM2008 with a DEM's terrain, against real gravity, geoids and GNSS/levelling; and what it costs."""
    _packing()
    stations = colorado_stations()
    ground = core.Ground(core.read_grid(COLORADO_DEM))
    _colorado_gravity(stations, ground)
    _other_gravity()
    _alpine_geoids()
    _colorado_heights(stations, ground)
    _speed()
