"""A geoid fitted to two thirds of the benchmarks, at the other third, beside a plain collocation."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import curve_fit
from scipy.spatial.distance import cdist

from .. import core
from ..core.numerics import Collocation
from ..core.reference import RADIUS
from ..core.runtime import Floats, Integers
from ..core.spatial import unit_vectors
from .measure import SHARED, report, timed

_SPLITS = 20
_DATA = SHARED / "data"


def run() -> None:
    latitude, longitude, ellipsoidal, height = np.loadtxt(
        _DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)
    ).T
    colorado = longitude - 360, latitude, ellipsoidal, height
    _compare("Colorado, EGM2008", colorado, "geoids/egm2008_geoid_2.5m_colorado.tif", "helmert")
    _compare("Colorado, GEOID99", colorado, "geoids/us_noaa_g1999u06.tif", "helmert")
    latitude, longitude, undulation = np.loadtxt(_DATA / "auvergne/gnss.dat").T
    # Only the differences are published, and the fit uses no more. The DEM stands in for the heights.
    height = core.read_grid(_DATA / "auvergne/france_alps_15s.tif").sample(longitude, latitude)
    auvergne = longitude, latitude, height + undulation, height
    _compare("Auvergne, EGM2008", auvergne, "geoids/egm2008_geoid_2.5m_france_alps.tif", "normal")
    _compare("Auvergne, a peer's geoid", auvergne, "auvergne/cshsoft_geoid.xyz", "normal")


def _compare(label: str, columns: tuple[Floats, ...], file: str, system: str) -> None:
    """Every held-out benchmark counts, blunders too. Ours is read from its grid, as a user would."""
    geoid, (longitude, latitude, ellipsoidal, height) = core.import_grid(_DATA / file).bands["value"], columns
    extent = longitude.min(), latitude.min(), longitude.max(), latitude.max()
    residual = ellipsoidal - height - geoid.sample(longitude, latitude)
    fit = partial(core.fit_geoid, geoid=geoid, height_system=system, extent=extent)
    errors: dict[str, list[Floats]] = {name: [] for name in ("fitgeoid", *_PEERS)}
    sigmas = []
    for seed in range(_SPLITS):
        held, used = np.split(np.random.default_rng(seed).permutation(len(height)), [len(height) // 3])
        bands, place = fit(*(one[used] for one in columns)).grid.bands, (longitude[held], latitude[held])
        errors["fitgeoid"].append((ellipsoidal - height)[held] - bands["geoid"].sample(*place))
        sigmas.append(bands["sigma"].sample(*place))
        for name, peer in _PEERS.items():
            errors[name].append(_after_a_plane(longitude, latitude, residual, used, held, peer))
    ours = np.array(errors["fitgeoid"])
    for name, found in errors.items():
        wins = np.count_nonzero((ours**2).sum(axis=1) < np.square(found).sum(axis=1))
        beaten = "" if name == "fitgeoid" else f", worse than ours in {wins} of {_SPLITS} splits"
        report(f"{label}: {name}", f"rms {100 * np.sqrt(np.mean(np.square(found))):.2f} cm{beaten}")
    report(f"{label}: within the band sigma", f"{100 * np.mean(np.abs(ours) <= sigmas):.0f} %")
    whole, seconds = timed(lambda: fit(*columns))
    figures = f"{100 * whole.left_out.statistics.rms:.2f} cm left out, {whole.is_blunder.sum()} blunders"
    report(f"{label}: all points, {whole.grid.bands['geoid'].values.size:,} cells", f"{figures}, {seconds:.1f} s")


_Peer = Callable[[Floats, Floats, Floats, Floats, Floats], Floats]


def _after_a_plane(
    longitude: Floats, latitude: Floats, residual: Floats, used: Integers, held: Integers, peer: _Peer
) -> Floats:
    design = np.column_stack([np.ones(len(residual)), longitude, latitude])
    left = residual - design @ np.linalg.lstsq(design[used], residual[used], None)[0]
    return left[held] - peer(longitude[used], latitude[used], left[used], longitude[held], latitude[held])


def _textbook(longitude: Floats, latitude: Floats, values: Floats, east: Floats, north: Floats) -> Floats:
    """A second-order Markov covariance, fitted to the empirical one in classes of 10 km. The rest is noise."""

    def markov(distance: Floats, variance: float, length: float) -> Floats:
        return variance * (1 + distance / length) * np.exp(-distance / length)

    known, wanted = RADIUS / 1000 * unit_vectors(longitude, latitude), RADIUS / 1000 * unit_vectors(east, north)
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


def _by_variogram(longitude: Floats, latitude: Floats, values: Floats, east: Floats, north: Floats) -> Floats:
    return Collocation(longitude, latitude, values, mean=0).predict(east, north)[0]


_PEERS: dict[str, _Peer] = {
    "a plane alone": lambda _, __, ___, east, ____: np.zeros(len(east)),
    "textbook collocation": _textbook,
    "our gravity collocation": _by_variogram,
}
