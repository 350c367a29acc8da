"""Geoids from real gravity, their cost for a whole country, and their fit to benchmarks."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from rasterio.windows import Window
from scipy.optimize import curve_fit
from scipy.spatial.distance import cdist

from .. import core
from ..core.gravity import upward_matrix
from ..core.reference import GRS80, MGAL, RADIUS
from .data import (
    ALPS,
    AUVERGNE,
    COLORADO,
    COLORADO_DEM,
    DATA,
    Floats,
    Indices,
    colorado_benchmarks,
    colorado_stations,
    imported,
    satellite_field,
)
from .measure import fit, fit_with_plane, in_new_process, report, timed

COLORADO_PEERS = {"EGM2008": "egm2008_geoid_2.5m_colorado.tif", "GEOID99": "us_noaa_g1999u06.tif"}
SURVEYED = (-110.0, 35.0, -102.0, 40.0)
COUNTRY = (-109.05, 29.2, -89.75, 39.05)
"""It shares Colorado's north-west corner."""
_CELLS_A_DEGREE = 1200
_STRIP = 256  # rows
_SPLITS = 20


def _continuation() -> None:
    """Kingdon's 120 x 120 cells of 1' at 9.5 degrees south, under mountains of 3200 m."""
    alps = core.read_grid(ALPS)
    means = alps.values[:2400, :2400].reshape(120, 20, 120, 20).mean(axis=(1, 3), dtype=float)
    transform = Affine(1 / 60, 0, 147, 0, -1 / 60, -8.5)
    height = core.Grid(means * 3200 / means.max(), transform, "EPSG:4326")
    operator = upward_matrix(height, height.values)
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
    anomalies = core.AnomalyGrid(imported("auvergne/anomaly.xyz"))
    dem = core.read_grid(DATA / "auvergne/france_alps_15s.tif")
    return (
        anomalies,
        core.Ground(dem if fine else imported("auvergne/elevation.xyz")),
        satellite_field(),
    )


def _auvergne_geoid(fine: bool, sigmas: bool) -> tuple[core.Geoid, float]:
    errors = core.InputErrors() if sigmas else None
    return timed(
        lambda: core.compute_geoid(*_auvergne_inputs(fine), kernel=core.Kernel(), extent=AUVERGNE, errors=errors)
    )


def _auvergne() -> None:
    latitude, longitude, tested = np.loadtxt(DATA / "auvergne/gnss.dat").T
    peer = imported("auvergne/cshsoft_geoid.xyz")
    report("Auvergne, 75 points: CSHSOFT's geoid", fit(tested - peer.sample(longitude, latitude)))
    for label, fine, sigmas in (
        ("0.02-degree DEM", False, False),
        ('15" DEM', True, False),
        ("with sigmas", True, True),
    ):
        (found, seconds), peak = in_new_process(partial(_auvergne_geoid, fine, sigmas))
        residuals = tested - found.bands["quasigeoid"].sample(longitude, latitude)
        report(f"  degree 160, cap 0.75, {label}", f"{fit(residuals)}; {seconds:.0f} s, {peak:.2f} GB")
    for name in ("s_near", "s_far", "s_ref", "s_dem", "s_density", "sigma", "s_quasi"):
        values = 100 * found.bands[name].values
        report(f"    {name}: least, most, mean", f"{values.min():.2f}, {values.max():.2f}, {values.mean():.2f} cm")
    chosen = core.compute_geoid(*_auvergne_inputs(), extent=AUVERGNE, errors=None)
    residuals = tested - chosen.bands["quasigeoid"].sample(longitude, latitude)
    report(f"  {chosen.settings['kernel']}", fit(residuals))
    best, seconds = timed(
        lambda: core.optimise_geoid(*_auvergne_inputs(), longitude, latitude, tested, kind="quasigeoid")
    )
    report(
        f"  search of {best.std.size} pairs: degree {best.best.degree}, cap {best.best.cap:g}",
        f"{fit(best.residual)}, leave-one-out {100 * best.cross_validated:.2f} cm; {seconds:.0f} s",
    )


def _colorado_job() -> tuple[dict[str, core.Grid], Floats, float]:
    """The geoid's bands, the rigorous corrections at the benchmarks (m), and the seconds that the geoid took."""
    stations, field = core.Stations(*colorado_stations()), satellite_field()
    ground, reading = timed(lambda: core.Ground(core.read_grid(COLORADO_DEM)))
    found, seconds = timed(lambda: core.compute_geoid(stations, ground, field, extent=COLORADO))
    north, east, _, helmert = colorado_benchmarks()
    disturbance = core.nt_disturbance(stations, ground, field=field).bands["nt_dist"]
    corrected = core.correct_heights(ground, east, north, helmert, nt_disturbance=disturbance, errors=None, field=None)
    return found.bands, corrected.c_total, reading + seconds


def _colorado() -> None:
    """Every model gets the same treatment: both kinds of height, each with and without a plane."""
    north, east, ellipsoidal, helmert = colorado_benchmarks()
    (bands, correction, seconds), peak = in_new_process(_colorado_job)
    report("Colorado: 59 303 stations at 1', with sigmas", f"{seconds:.0f} s, {peak:.2f} GB")
    profile = np.loadtxt(DATA / "colorado/curtin2019_profile_37.5N.csv", delimiter=",", skiprows=1).T
    off_peer = bands["quasigeoid"].sample(profile[1], profile[0]) - profile[3]
    report("  our quasigeoid minus Claessens and Filmer's, along 37.5 N", fit(off_peer))
    geoids = {"our geoid": bands["geoid"].sample(east, north)}
    for name, file in COLORADO_PEERS.items():
        geoids[name] = imported(f"geoids/{file}").sample(east, north)
    for kind, height in (("Helmert", helmert), ("rigorous", helmert + correction)):
        report(f"  {len(east)} benchmarks with {kind} heights", "")
        for name, geoid in geoids.items():
            report(f"    {name}", fit_with_plane(ellipsoidal - height - geoid, east, north))


def geoid() -> None:
    """The Stokes-Helmert geoid of the Auvergne and of Colorado, with ITU_GGC16, against GNSS/levelling."""
    _continuation()
    _auvergne()
    _colorado()


def _folded(index: Floats, count: int) -> Floats:
    index = index % (2 * count)
    return np.where(index < count, index, 2 * count - 1 - index)


def _write_country_dem(path: Path) -> None:
    """The surveyed part of Colorado, mirrored again and again, with the margin of 2 degrees that its own DEM has."""
    (west, south, east, north), cell = SURVEYED, 1 / _CELLS_A_DEGREE
    with rasterio.open(COLORADO_DEM) as source:
        real = source.read(1, window=rasterio.windows.from_bounds(west, south, east, north, source.transform))
    corner = Affine(cell, 0, west - 1, 0, -cell, north + 1)
    width, height = (round(_CELLS_A_DEGREE * (COUNTRY[axis + 2] - COUNTRY[axis] + 3.9)) for axis in (0, 1))
    columns = _folded(np.arange(width) - _CELLS_A_DEGREE, real.shape[1])
    layout = {"width": width, "height": height, "count": 1, "dtype": "int16", "crs": "EPSG:4326", "transform": corner}
    with rasterio.open(path, "w", "GTiff", tiled=True, compress="deflate", predictor=2, zlevel=1, **layout) as raster:
        for top in range(0, height, _STRIP):
            rows = _folded(np.arange(top, min(top + _STRIP, height)) - _CELLS_A_DEGREE, real.shape[0])
            raster.write(real[rows][:, columns], 1, window=Window(0, top, width, len(rows)))


def _country_stations() -> Floats:
    """Colorado's, mirrored with its ground. Each keeps what its anomaly has beyond the satellite model's."""
    (west, south, east, north), (longitude, latitude, height, gravity) = SURVEYED, colorado_stations()
    anomalies = core.model_grid(satellite_field(), functionals=["anom_sa"], extent=(-112, 26, -86, 42), resolution=0.05)
    model = anomalies.bands["anom_sa"]

    def expected(x: Floats, y: Floats) -> Floats:
        return GRS80.normal_gravity(y, height) / MGAL + model.sample(x, y)

    rest, copies = gravity - expected(longitude, latitude), []
    for across, down in np.ndindex(3, 3):
        x = west + across * (east - west) + (east - longitude if across % 2 else longitude - west)
        y = north - down * (north - south) - (latitude - south if down % 2 else north - latitude)
        copies.append(
            np.array([x, y, height, rest + expected(x, y)])[:, (x < COUNTRY[2] + 0.95) & (y > COUNTRY[1] - 0.95)]
        )
    return np.hstack(copies)


def _time_geoid(
    stations: Floats,
    dem: Path,
    extent: tuple[float, float, float, float],
    megabytes: str = "",
    scheduler: str | None = None,
) -> tuple[Floats, float]:
    os.environ["ORTHOGEOID_MEMORY_MB"] = megabytes

    def job() -> core.Geoid:
        # The made-up country is nothing like the real ground there.
        with core.trusting_inputs():
            ground = core.Ground(core.open_dem(dem))
            given = core.Stations(*stations)
            options: dict[str, Any] = {"kernel": core.Kernel(), "step": 1 / 60, "scheduler": scheduler}
            return core.compute_geoid(given, ground, satellite_field(), extent=extent, **options)

    found, seconds = timed(job)
    return found.bands["geoid"].values, seconds


def _on_a_cluster() -> tuple[Floats, float]:
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        return _time_geoid(colorado_stations(), COLORADO_DEM, COLORADO, scheduler=cluster.scheduler_address)


def country() -> None:
    """A geoid of ten times Colorado's area, and what tiles and a cluster do to Colorado's own."""
    colorado = partial(_time_geoid, colorado_stations(), COLORADO_DEM, COLORADO)
    (whole, seconds), peak = in_new_process(partial(colorado, "16384"))
    report("Colorado whole: the DEM in memory, and one tile", f"{seconds:.0f} s, {peak:.2f} GB")
    for label, job in (
        ("on a local cluster of two workers", _on_a_cluster),
        ("by small tiles, with a budget of 256 MB", partial(colorado, "256")),
        ("with the usual budget", colorado),
    ):
        (found, seconds), peak = in_new_process(job)
        off = 1000 * np.nanmax(np.abs(found - whole))
        report(f"  {label}", f"{seconds:.0f} s, {peak:.2f} GB; {off:.2f} mm off the whole at most")
    with tempfile.TemporaryDirectory() as folder:
        _write_country_dem(dem := Path(folder) / "country.tif")
        stations = _country_stations()
        (country, longer), peak = in_new_process(partial(_time_geoid, stations, dem, COUNTRY))
    report(
        f"{country.size / whole.size:.1f} times the cells, from {stations.shape[1]} stations",
        f"{longer:.0f} s, {peak:.2f} GB: {longer / seconds:.1f} times as long",
    )


def _cross_validate(label: str, columns: tuple[Floats, ...], file: str, system: str) -> None:
    """Every held-out benchmark counts, blunders too. Ours is read from its grid, as a user would."""
    geoid, (longitude, latitude, ellipsoidal, height) = imported(file), columns
    extent = longitude.min(), latitude.min(), longitude.max(), latitude.max()
    residual = ellipsoidal - height - geoid.sample(longitude, latitude)
    fitted = partial(core.fit_geoid, geoid=geoid, height_system=system, extent=extent)
    errors: dict[str, list[Floats]] = {name: [] for name in ("fitgeoid", *_FITTING_PEERS)}
    sigmas = []
    for seed in range(_SPLITS):
        held, used = np.split(np.random.default_rng(seed).permutation(len(height)), [len(height) // 3])
        bands, place = fitted(*(one[used] for one in columns)).grid.bands, (longitude[held], latitude[held])
        errors["fitgeoid"].append((ellipsoidal - height)[held] - bands["geoid"].sample(*place))
        sigmas.append(bands["sigma"].sample(*place))
        for name, peer in _FITTING_PEERS.items():
            errors[name].append(_after_a_plane(longitude, latitude, residual, used, held, peer))
    ours = np.array(errors["fitgeoid"])
    for name, found in errors.items():
        wins = np.count_nonzero((ours**2).sum(axis=1) < np.square(found).sum(axis=1))
        beaten = "" if name == "fitgeoid" else f", worse than ours in {wins} of {_SPLITS} splits"
        report(f"{label}: {name}", f"rms {100 * np.sqrt(np.mean(np.square(found))):.2f} cm{beaten}")
    report(f"{label}: within the band sigma", f"{100 * np.mean(np.abs(ours) <= sigmas):.0f} %")
    whole, seconds = timed(lambda: fitted(*columns))
    figures = f"{100 * whole.left_out.statistics.rms:.2f} cm left out, {whole.is_blunder.sum()} blunders"
    report(f"{label}: all points, {whole.grid.bands['geoid'].values.size:,} cells", f"{figures}, {seconds:.1f} s")


_Peer = Callable[[Floats, Floats, Floats, Floats, Floats], Floats]


def _after_a_plane(
    longitude: Floats, latitude: Floats, residual: Floats, used: Indices, held: Indices, peer: _Peer
) -> Floats:
    design = np.column_stack([np.ones(len(residual)), longitude, latitude])
    left = residual - design @ np.linalg.lstsq(design[used], residual[used], None)[0]
    return left[held] - peer(longitude[used], latitude[used], left[used], longitude[held], latitude[held])


def _on_the_sphere(longitude: Floats, latitude: Floats) -> Floats:
    """Cartesian positions in km."""
    east, north = np.radians([longitude, latitude])
    return RADIUS / 1000 * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _textbook(longitude: Floats, latitude: Floats, values: Floats, east: Floats, north: Floats) -> Floats:
    """A second-order Markov covariance, fitted to the empirical one in classes of 10 km. The rest is noise."""

    def markov(distance: Floats, variance: float, length: float) -> Floats:
        return variance * (1 + distance / length) * np.exp(-distance / length)

    known, wanted = _on_the_sphere(longitude, latitude), _on_the_sphere(east, north)
    distance, pairs, total = cdist(known, known), np.triu_indices(len(values), 1), float(values.var())
    classes = (distance[pairs] // 10).astype(int)
    counts, sums = np.bincount(classes)[:15], np.bincount(classes, np.outer(values, values)[pairs])[:15]
    middles, has = np.arange(5.0, 150, 10), counts > 0
    bounds = ([0, 1], [0.99 * total, 500])
    found = curve_fit(
        markov, middles[has], sums[has] / counts[has], [total / 2, 20], counts[has] ** -0.5, bounds=bounds
    )
    matrix = markov(distance, *found[0]) + (total - found[0][0]) * np.eye(len(values))
    return markov(cdist(wanted, known), *found[0]) @ np.linalg.solve(matrix, values)


_FITTING_PEERS: dict[str, _Peer] = {
    "a plane alone": lambda _, __, ___, east, ____: np.zeros(len(east)),
    "textbook collocation": _textbook,
}


def hybrid() -> None:
    """A geoid fitted to two thirds of the benchmarks, at the other third, beside a plain collocation."""
    latitude, longitude, ellipsoidal, height = np.loadtxt(
        DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)
    ).T
    colorado = longitude - 360, latitude, ellipsoidal, height
    _cross_validate("Colorado, EGM2008", colorado, "geoids/egm2008_geoid_2.5m_colorado.tif", "helmert")
    _cross_validate("Colorado, GEOID99", colorado, "geoids/us_noaa_g1999u06.tif", "helmert")
    latitude, longitude, undulation = np.loadtxt(DATA / "auvergne/gnss.dat").T
    # Only the differences are published, and the fitted uses no more. The DEM stands in for the heights.
    height = core.read_grid(DATA / "auvergne/france_alps_15s.tif").sample(longitude, latitude)
    auvergne = longitude, latitude, height + undulation, height
    _cross_validate("Auvergne, EGM2008", auvergne, "geoids/egm2008_geoid_2.5m_france_alps.tif", "normal")
    _cross_validate("Auvergne, a peer's geoid", auvergne, "auvergne/cshsoft_geoid.xyz", "normal")
