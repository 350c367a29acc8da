"""Why Colorado's quasigeoid departs from a peer's: one chain, and the effect of each suspect through its linearity."""

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

from .. import core
from ..core.geoid import CAPS, ErrorSpectra, StokesHelmert, choose_kernel
from ..core.gravity import PLATE, GravityInput
from ..core.models import ModelPlusTerrain
from ..core.runtime import Floats, silent
from ..core.spatial import Spline
from .geoid import COLORADO, DATA, colorado_benchmarks, fit_with_plane, satellite_field
from .measure import report

USUAL = core.Kernel()
_SMOOTHING = 6
"""In nodes of the profile: it passes half of a wavelength of 47 km."""


class _Colorado:
    """Results are at the profile's nodes for the quasigeoid, and then at the benchmarks for the geoid."""

    def __init__(self) -> None:
        latitude, longitude, height, gravity, self.survey = np.loadtxt(DATA / "colorado/gravity.dat")[:, :5].T
        self.stations = core.Stations(longitude - 360, latitude, height, gravity)
        self.ground = core.Ground(core.read_grid(DATA / "colorado/colorado_3s.tif"))
        profile = np.loadtxt(DATA / "colorado/curtin2019_profile_37.5N.csv", delimiter=",", skiprows=1).T
        north, east, ellipsoidal, helmert = colorado_benchmarks()
        self.place = np.append(profile[1], east - 360), np.append(profile[0], north)
        self.on_profile, self.peer = np.arange(len(self.place[0])) < len(profile[0]), profile[3]
        self.peer_separation, field = profile[2] - profile[3], satellite_field()
        heights = core.correct_heights(self.ground, east, north, helmert, errors=None, field=None)
        self.tested = {"Helmert": ellipsoidal - helmert, "rigorous": ellipsoidal - heights.h_rigorous}
        given = GravityInput(self.stations, self.ground, None)
        self.area = given.layout(COLORADO, None).footprint
        options = {"gridding": "kriging", "solver": core.Solver(), "atmosphere": True, "progress": silent}
        self.chain = StokesHelmert(given, field, self.area, core.Kernel(cap=CAPS[-1]), **options)  # type: ignore[arg-type]
        self.gridded = self.chain.working.gridded

    def result(self, kernel: core.Kernel) -> Floats:
        found = self.chain.at(self.chain.cogeoid.parts(kernel), *self.place)
        self.separation = (found["geoid"] - found["quasigeoid"])[self.on_profile]
        return np.where(self.on_profile, found["quasigeoid"], found["geoid"])

    def effect(self, anomalies: Floats, kernel: core.Kernel = USUAL) -> Floats:
        """Of anomalies (mGal) on the ground. Only for the geoid are they continued downward."""
        continued = self.chain.continuation.response(anomalies.reshape(1, -1)).reshape(anomalies.shape)
        spline = Spline(self.chain.working.grid, *self.place)
        quasigeoid, geoid = (spline(self.chain.cogeoid.integral(kernel, one)) for one in (anomalies, continued))
        return np.where(self.on_profile, quasigeoid, geoid)

    def kriged(self, of_stations: Floats) -> Floats:
        """With the chain's own weights."""
        data, given = self.gridded.source, self.stations
        tree = cKDTree(np.column_stack([given.x, given.y, np.divide(given.height, 1e6)]))
        rows = tree.query(np.column_stack([(data.longitude + 180) % 360 - 180, data.latitude, data.height / 1e6]))[1]
        return (self.gridded.weights @ np.nan_to_num(of_stations[rows])).reshape(self.gridded.values.shape)

    def report(self, label: str, values: Floats, kinds: tuple[str, ...] = ("rigorous",)) -> None:
        report(label, f"profile: sd {_sd(values[self.on_profile] - self.peer)}")
        east, north = (axis[~self.on_profile] for axis in self.place)
        for kind in kinds:
            report(f"    {kind} heights", fit_with_plane(self.tested[kind] - values[~self.on_profile], east, north))


def _sd(values: Floats) -> str:
    return f"{100 * values.std(ddof=1):.2f} cm"


def _terrain_attraction(job: _Colorado, stations: core.Stations) -> Floats:
    """As the chain takes it out (mGal)."""
    effects = job.chain.working.reducer.terrain.effects(np.asarray(stations.x), np.asarray(stations.y), None)
    return effects["attraction"] + PLATE * 2670 * (np.asarray(stations.height) - effects["height"])


def _suspects(job: _Colorado, before: Floats, of_model: Floats) -> None:
    found = core.check_gravity(job.stations, job.ground, surveys=list(job.survey), correct=("shift", "bias"))
    for kind in ("shift", "bias", "potsdam"):
        own = [survey for survey in found.surveys if kind in survey.found]
        report(
            f"of {len(found.surveys)} surveys, with a finding: {kind}",
            f"{len(own)}, {sum(one.stations for one in own)} stations",
        )
    moved = _terrain_attraction(job, job.stations) - _terrain_attraction(job, found.stations)
    job.report("  with the shifts corrected", before + job.effect(job.kriged(moved)))
    levelled = np.subtract(found.stations.gravity, job.stations.gravity)
    job.report("  with the biases corrected", before + job.effect(job.kriged(levelled)))
    explained, apart = job.effect(job.kriged(found.values["misfit"])), (before - of_model)[job.on_profile]
    report("ours minus EGM2008 plus terrain, on the profile", _sd(apart))
    report("  less Stokes's integral of the stations' misfits to it", _sd(apart - explained[job.on_profile]))


def _report_short_waves(job: _Colorado, ours: Floats, of_model: Floats) -> None:
    def short(values: Floats) -> Floats:
        return values - ndimage.gaussian_filter1d(values, _SMOOTHING, mode="nearest")

    height = job.ground.dem.sample(*(axis[job.on_profile] for axis in job.place))
    left, left_by_model = (short(values[job.on_profile] - job.peer) for values in (ours, of_model))
    report("what is left at wavelengths under 47 km", f"{_sd(left)}; of EGM2008 plus terrain {_sd(left_by_model)}")
    correlations = np.corrcoef([left, left_by_model, short(height)])[0]
    report("  its correlation with that, and with the height", f"{correlations[1]:.2f}, {correlations[2]:.2f}")
    report("geoid minus quasigeoid, ours minus the peer's", _sd(job.separation - job.peer_separation))
    report(
        "  correlation of the peer's with the height",
        f"{np.corrcoef(short(job.peer_separation), short(height))[0, 1]:.2f}",
    )


def run() -> None:
    job = _Colorado()
    predicted = ModelPlusTerrain(core.builtin_field(), job.ground).predict(*job.place, None)
    of_model, relief = np.where(job.on_profile, predicted.zeta, predicted.geoid), job.chain.working.unseen_relief
    job.report("EGM2008 plus terrain", of_model)
    usual, drift = job.result(USUAL), relief.share * relief.attraction
    job.report("plain kriging, degree 160, cap 0.75 degrees", before := usual - job.effect(drift))
    _suspects(job, before, of_model)
    job.report(f"the relief's density allowed for ({100 * relief.share:+.1f} %)", usual, ("Helmert", "rigorous"))
    spectra = ErrorSpectra.of(job.gridded, job.chain.working.grid, job.chain.cogeoid.reference)
    bias, taken = spectra.bias, 1 - USUAL.left_to_model(100)[100]
    report(f"  gravity minus the satellites, to degree {bias.degree}", f"{(bias.found * bias.degree) ** 0.5:.2f} mGal")
    report("  the stations' random errors there", f"{spectra.noise[: bias.degree].sum() ** 0.5:.2f} mGal")
    report("  share of degree 100 that the kernel takes from them", f"{100 * taken:.0f} %")
    report("  effect of that on the geoid", f"{100 * spectra.bias_effect(USUAL):.1f} cm")
    kernel = choose_kernel(spectra, job.chain.cogeoid, ~job.gridded.is_filled, job.area)
    job.report(str(kernel), chosen := job.result(kernel), ("Helmert", "rigorous"))
    job.report("  with plain kriging", chosen - job.effect(drift, kernel))
    _report_short_waves(job, chosen, of_model)
