"""The Stokes-Helmert geoid of the Auvergne and of Colorado, with ITU_GGC16, against GNSS/levelling."""

from dataclasses import replace
from functools import partial

import numpy as np
from affine import Affine

from .. import core
from ..core.gravity import UpwardOperator
from ..core.runtime import Floats
from ..core.topography import USUAL_ERRORS
from .measure import ALPS, SHARED, in_new_process, report, timed

DATA = SHARED / "data"
AUVERGNE, COLORADO = (1.5, 45, 4.5, 47), (-109.05, 35.95, -102.95, 39.05)
COLORADO_PEERS = {"EGM2008": "egm2008_geoid_2.5m_colorado.tif", "GEOID99": "us_noaa_g1999u06.tif"}


def satellite_field() -> core.ModelField:
    return core.ModelField(core.read_model(DATA / "models/ITU_GGC16.gfc"))


def _fit(residuals: Floats) -> str:
    return f"mean {100 * residuals.mean():+.1f}, sd {100 * residuals.std(ddof=1):.2f} cm"


def _continuation() -> None:
    """Kingdon's 120 x 120 cells of 1' at 9.5 degrees south, under mountains of 3200 m."""
    alps = core.read_grid(ALPS)
    means = alps.values[:2400, :2400].reshape(120, 20, 120, 20).mean(axis=(1, 3), dtype=float)
    transform = Affine(1 / 60, 0, 147, 0, -1 / 60, -8.5)
    height = core.Grid(means * 3200 / means.max(), transform, "EPSG:4326")
    operator = UpwardOperator(height, height.values)
    bands = {"anomaly": replace(height, values=operator.apply(0.1 * height.values.ravel()).reshape(120, 120).round(2))}
    bands["height"] = height
    for method in ("jacobi", "krylov", "tikhonov"):
        found, seconds = timed(partial(core.continue_downward, bands, solver=core.Solver(method)), 3)
        report(
            f"14 400 cells continued downward: {method}",
            f"{seconds:.2f} s, {len(found.convergence.history) - 1} iterations",
        )
    report("  estimated condition number", f"{operator.condition:.0f}")


def _auvergne_inputs(fine: bool = True) -> tuple[core.AnomalyGrid, core.Ground, core.ModelField]:
    anomalies = core.AnomalyGrid(core.import_grid(DATA / "auvergne/anomaly.xyz").bands["value"])
    dem = core.read_grid(DATA / "auvergne/france_alps_15s.tif")
    return (
        anomalies,
        core.Ground(dem if fine else core.import_grid(DATA / "auvergne/elevation.xyz").bands["value"]),
        satellite_field(),
    )


def _auvergne_geoid(fine: bool, sigmas: bool) -> tuple[core.Geoid, float]:
    errors = USUAL_ERRORS if sigmas else None
    return timed(
        lambda: core.compute_geoid(*_auvergne_inputs(fine), kernel=core.Kernel(), extent=AUVERGNE, errors=errors)
    )


def _auvergne() -> None:
    latitude, longitude, tested = np.loadtxt(DATA / "auvergne/gnss.dat").T
    peer = core.import_grid(DATA / "auvergne/cshsoft_geoid.xyz").bands["value"]
    report("Auvergne, 75 points: CSHSOFT's geoid", _fit(tested - peer.sample(longitude, latitude)))
    for label, fine, sigmas in (
        ("0.02-degree DEM", False, False),
        ('15" DEM', True, False),
        ("with sigmas", True, True),
    ):
        (found, seconds), peak = in_new_process(partial(_auvergne_geoid, fine, sigmas))
        residuals = tested - found.bands["quasigeoid"].sample(longitude, latitude)
        report(f"  degree 160, cap 0.75, {label}", f"{_fit(residuals)}; {seconds:.0f} s, {peak:.2f} GB")
    for name in ("s_near", "s_far", "s_ref", "s_dem", "s_density", "sigma", "s_quasi"):
        values = 100 * found.bands[name].values
        report(f"    {name}: least, most, mean", f"{values.min():.2f}, {values.max():.2f}, {values.mean():.2f} cm")
    chosen = core.compute_geoid(*_auvergne_inputs(), extent=AUVERGNE, errors=None)
    residuals = tested - chosen.bands["quasigeoid"].sample(longitude, latitude)
    report(f"  {chosen.settings['kernel']}", _fit(residuals))
    best, seconds = timed(
        lambda: core.optimise_geoid(*_auvergne_inputs(), longitude, latitude, tested, kind="quasigeoid")
    )
    report(
        f"  search of {best.std.size} pairs: degree {best.best.degree}, cap {best.best.cap:g}",
        f"{_fit(best.residual)}, leave-one-out {100 * best.cross_validated:.2f} cm; {seconds:.0f} s",
    )


def colorado_benchmarks() -> Floats:
    """Rows of latitude, longitude, ellipsoidal height and Helmert height."""
    marks = np.loadtxt(DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4), comments=None)
    return marks[(np.abs(marks[:, 0] - 37.5) <= 1.5) & (np.abs(marks[:, 1] - 254) <= 3)].T


def _colorado_job() -> tuple[dict[str, Floats], Floats, float]:
    """Our geoids and the rigorous corrections at the benchmarks (m), and the seconds that the first geoid took."""
    latitude, longitude, height, gravity = np.loadtxt(DATA / "colorado/gravity.dat")[:, :4].T
    stations, field = core.Stations(longitude, latitude, height, gravity), satellite_field()
    ground, reading = timed(lambda: core.Ground(core.read_grid(DATA / "colorado/colorado_3s.tif")))
    found, seconds = timed(lambda: core.compute_geoid(stations, ground, field, extent=COLORADO))
    north, east, _, helmert = colorado_benchmarks()
    disturbance = core.nt_disturbance(stations, ground, field=field).bands["nt_dist"]
    corrected = core.correct_heights(ground, east, north, helmert, nt_disturbance=disturbance, errors=None, field=None)
    kept = core.compute_geoid(replace(stations, outlier_limit=0), ground, field, extent=COLORADO, errors=None)
    geoids = {
        "our geoid": found.bands["geoid"].sample(east, north),
        "ours with the outlying stations kept": kept.bands["geoid"].sample(east, north),
    }
    return geoids, corrected.c_total, reading + seconds


def fit_with_plane(residuals: Floats, longitude: Floats, latitude: Floats) -> str:
    east, north = 1.112 * np.cos(np.radians(latitude.mean())) * longitude, 1.112 * latitude  # In 100 km.
    design = np.column_stack([np.ones(len(east)), east, north])
    plane = np.linalg.lstsq(design, residuals, rcond=None)[0]
    return (
        f"{_fit(residuals)}; minus a plane {100 * np.std(residuals - design @ plane, ddof=1):.2f} cm "
        f"({100 * plane[1]:+.1f} east, {100 * plane[2]:+.1f} north in 100 km)"
    )


def _colorado() -> None:
    """Every model gets the same treatment: both kinds of height, each with and without a plane."""
    north, east, ellipsoidal, helmert = colorado_benchmarks()
    (geoids, correction, seconds), peak = in_new_process(_colorado_job)
    report("Colorado: 59 303 stations at 1', with sigmas", f"{seconds:.0f} s, {peak:.2f} GB")
    for name, file in COLORADO_PEERS.items():
        geoids[name] = core.import_grid(DATA / "geoids" / file).bands["value"].sample(east, north)
    for kind, height in (("Helmert", helmert), ("rigorous", helmert + correction)):
        report(f"  {len(east)} benchmarks with {kind} heights", "")
        for name, geoid in geoids.items():
            report(f"    {name}", fit_with_plane(ellipsoidal - height - geoid, east, north))


def run() -> None:
    _continuation()
    _auvergne()
    _colorado()
