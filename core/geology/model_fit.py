"""A geologist's model against gravity stations: its misfits, and the densities of its parts that fit best."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..gravity import CheckedStations, ReducedGravity, Stations
from ..reference import HEAVIEST, LIGHTEST, STANDARD_DENSITY
from ..runtime import (
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    as_job,
    findings,
    listed,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, unit_vectors
from ..topography import CheckedBody, Ground, RockTable, RockUnit
from .choices import REGIONALS
from .inversion import LinearFit, LinearSolution, Round, fit_in_rounds, solve_densities, warn_of_inseparable
from .pieces import PROBE_CONTRAST, PieceMaker, PieceSum, Places, anomalous_attraction
from .regional import plane_positions, reduced_network, stations_to_fit, survey_frame
from .rock_map import RockMap, build_rock_map, with_rock_map

_MOST_STATIONS = 4000
_MOST_PARTS = 100
_STATIONS_FOR_DEGREE = (1, 6, 15)  # the fewest for a constant, a plane and a quadratic
_NARROWEST_SURVEY = 1e-3  # width over length. Across a narrower line of stations, the polynomial has no slope.
_BODY_SIGMA = 500.0  # kg/m³, of a body's density before the fit. It is wide, so that the stations decide.
_UNIT_SIGMA = 200.0  # kg/m³, where neither a unit nor its rock gives one
_FAR_FROM_PRIOR = 3.5  # sigmas


@dataclass(frozen=True, eq=False)
class Misfits:
    """Stations held against a density model. Gravity is in mGal.

    Attributes:
        rows: The index of each among the stations that were given.
        longitude: In degrees.
        latitude: In degrees.
        bouguer: The complete Bouguer anomaly (mGal) for 2670 kg/m³, with the topography of the whole Earth.
        regional: The polynomial (mGal) that fits ``bouguer`` less ``computed`` best.
        observed: ``bouguer`` less ``regional`` (mGal).
        computed: The attraction (mGal) of the anomalous masses, on the ground at the station itself.
        misfit: ``observed`` less ``computed`` (mGal). Where it is positive, the model lacks mass.
        rms: That of ``misfit`` (mGal).
        degree: That of the regional polynomial: 0, 1 or 2.
    """

    rows: Integers
    longitude: Floats
    latitude: Floats
    bouguer: Floats
    regional: Floats
    observed: Floats
    computed: Floats
    misfit: Floats
    rms: float
    degree: int


def require_regional(regional: str) -> None:
    require_choice(Message("the_regional_field", "The regional field"), regional, REGIONALS)


def station_misfits(stations: ReducedGravity, computed: Floats, regional: str) -> Misfits:
    """Hold the stations' Bouguer anomalies against the attraction (mGal) that is ``computed`` for a model.

    The ``regional`` polynomial is fitted to what the model leaves, so that it cannot take up the model's own anomaly.
    Too few stations for its degree get a lower one.
    """
    place, left = (stations.longitude, stations.latitude), stations.residual - computed
    degree = min(REGIONALS.index(regional), sum(len(left) >= fewest for fewest in _STATIONS_FOR_DEGREE) - 1)
    east, north, _ = plane_positions(survey_frame(*place), *place).T
    east, north = np.array([east, north]) / max(np.hypot(east, north).max(), 1)
    design = np.column_stack([east**a * north**b for a in range(degree + 1) for b in range(degree + 1 - a)])
    trend = design @ np.linalg.lstsq(design, left, rcond=_NARROWEST_SURVEY)[0]
    observed, misfit = stations.residual - trend, left - trend
    rms = float(np.sqrt(np.mean(misfit**2)))
    return Misfits(stations.row, *place, stations.residual, trend, observed, computed, misfit, rms, degree)


def nearest_stations(stations: CheckedStations, longitude: Floats, latitude: Floats) -> CheckedStations:
    """Of a large survey, only those stations that are nearest to some places."""
    *place, _ = stations.points.usable_points()
    if len(place[0]) <= _MOST_STATIONS:
        return stations
    warn(
        Message(
            "nearest_stations",
            "Of the {count} stations, the {most} nearest to the outlines were used.",
            count=len(place[0]),
            most=_MOST_STATIONS,
        )
    )
    distance = cKDTree(unit_vectors(longitude, latitude)).query(unit_vectors(*place))[0]
    return stations.only(np.argsort(np.argsort(distance, kind="stable")) < _MOST_STATIONS)


@dataclass(frozen=True, eq=False)
class DensityFit:
    """An entry for each body and class of units that was fitted, the bodies first.

    Attributes:
        names: Of each.
        bodies: The index of each fitted body among those of the ground.
        units: For each fitted class, the indices of its units.
        prior: The density before the fit (kg/m³). For a body that has a contrast, this and the next are contrasts.
        density: As fitted (kg/m³).
        sigma: Its standard deviation (kg/m³), if all shapes, and all other densities, are right.
        resolved: The share from 0 to 1 of the prior's variance that gravity removes.
        longitude: Of each station that was used (degrees).
        latitude: Likewise (degrees).
        misfit: Its anomaly less the fitted model's and the regional polynomial (mGal).
        rms_before: Of the misfits with the densities as they were (mGal).
        rms: Of those with the fitted ones (mGal).
        notes: What to know before using the densities, such as which cannot be told apart.
    """

    names: list[str]
    bodies: list[int]
    units: list[list[int]]
    prior: Floats
    density: Floats
    sigma: Floats
    resolved: Floats
    longitude: Floats
    latitude: Floats
    misfit: Floats
    rms_before: float
    rms: float
    notes: list[Message]


@as_job
def fit_densities(
    stations: Stations,
    ground: Ground,
    *,
    bodies: Sequence[int] | None = None,
    units: Sequence[RockUnit] | None = None,
    classes: Sequence[str] | None = None,
    crs: Any = WGS84,
    table: RockTable | None = None,
    regional: str = "plane",
    progress: Progress = silent,
) -> DensityFit:
    """The densities of bodies and rock units that best explain gravity stations, with their shapes held fixed.

    As in ``estimate_density``, collocation takes out the regional field, and outliers weigh little.

    Args:
        stations: At least 20, on the ground.
        ground: The topography, and the bodies with the densities to start from.
        bodies: The indices of those to fit; by default all.
        units: Rock units, in place of a density raster. Those with one name, or else one rock, and one density are a
            class. A unit's sigma (kg/m³), or its rock's, says how far the fit may move it.
        classes: The names of the classes to fit; by default all.
        crs: That of the units' outlines. Anything that pyproj takes.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        regional: The field that is taken out of the misfits: "constant", "plane" or "quadratic". The densities do
            not depend on it.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The densities and their sigmas (kg/m³), and the stations' misfits (mGal).
    """
    rocks = None
    if units is not None:
        with stage(0, 0.05):
            rocks = build_rock_map(units, crs, table or RockTable.read())
        ground = with_rock_map(ground, rocks)
    with stage(0.05, 1):
        fit = fit_model(stations, ground, rocks, bodies, classes, regional, PieceMaker(ground.bare()))
    ground.report_findings()
    return replace(fit, notes=findings())


@as_job
def fit_model(
    stations: Stations,
    ground: Ground,
    rocks: RockMap | None,
    bodies: Sequence[int] | None,
    classes: Sequence[str] | None,
    regional: str,
    maker: PieceMaker,
) -> DensityFit:
    """``fit_densities`` for a ground whose lateral density is that of the ``rocks``, if there are any."""
    parts = _chosen_parts(ground, rocks, bodies, classes, maker)
    require_regional(regional)
    corners = np.concatenate([ring for part in parts for ring in part.rings])
    with stage(0, 0.4):
        network = reduced_network(nearest_stations(stations_to_fit(stations, ground), *corners.T), ground)
    used, columns = network.stations, []
    for done, part in enumerate(parts):
        with stage(0.4 + 0.4 * done / len(parts), 0.4 + 0.4 * (done + 1) / len(parts)):
            columns.append(part.attraction(used))
    attraction = np.column_stack(columns)
    prior, prior_sigma = np.array([(part.prior, part.sigma) for part in parts]).T

    def solve(data: Round, _: LinearSolution | None) -> LinearSolution:
        design = data.regional.whitening @ attraction
        fit, residual = solve_densities(data, design, prior_sigma)
        return LinearSolution(residual, used.residual - attraction @ fit.change[:-1], design.sum(axis=1), fit)

    with stage(0.8, 1):
        fit = fit_in_rounds(solve, network).solution.fit
    names, change = [part.name for part in parts], fit.change[:-1]
    warn_of_inseparable(fit, names)
    _warn_of_poor_fits(parts, fit)
    before, after = (station_misfits(used, attraction @ one, regional) for one in (0 * change, change))
    return DensityFit(
        names=names,
        bodies=[part.indices[0] for part in parts if part.is_body],
        units=[part.indices for part in parts if not part.is_body],
        prior=prior,
        density=prior + change,
        sigma=fit.sigma[:-1],
        resolved=fit.resolved[:-1],
        longitude=used.longitude,
        latitude=used.latitude,
        misfit=after.misfit,
        rms_before=before.rms,
        rms=after.rms,
        notes=findings(),
    )


@dataclass(frozen=True, eq=False)
class _Part:
    """A body, or a class of rock units: something with one density.

    Attributes:
        indices: That of the body, or those of the units.
        prior: Its density or contrast before the fit (kg/m³), which has the ``sigma``.
        rings: Its outlines, as longitudes and latitudes.
        attraction: Gives that of 1 kg/m³ more in it (mGal).
    """

    name: str
    indices: list[int]
    is_body: bool
    is_contrast: bool
    prior: float
    sigma: float
    rings: list[Floats]
    attraction: Callable[[Places], Floats]


def _chosen_parts(
    ground: Ground,
    rocks: RockMap | None,
    bodies: Sequence[int] | None,
    classes: Sequence[str] | None,
    maker: PieceMaker,
) -> list[_Part]:
    all_bodies, all_classes = ground.density_model.bodies, rocks.classes if rocks else {}
    position = {body.index: at for at, body in enumerate(all_bodies)}
    unknown = [str(index) for index in bodies or () if index not in position]
    unknown += [name for name in classes or () if name not in all_classes]
    if unknown:
        raise InputError(
            Message("unknown_parts", "The model has no such bodies or classes: {names}.", names=listed(unknown))
        )
    parts = []
    for index in dict.fromkeys(position if bodies is None else bodies):
        body, later = all_bodies[position[index]], all_bodies[position[index] + 1 :]
        attraction = partial(_body_attraction, maker, body, later)
        parts.append(_Part(body.name, [index], True, body.is_contrast, body.value, _BODY_SIGMA, body.rings, attraction))
    if rocks:
        names = dict.fromkeys(all_classes if classes is None else classes)
        parts += [_class_part(ground, rocks, name, maker) for name in names]
    if not 0 < len(parts) <= _MOST_PARTS:
        raise InputError(
            Message(
                "parts_to_fit",
                "Choose from 1 to {most} bodies or classes of units to fit, not {count}.",
                most=_MOST_PARTS,
                count=len(parts),
            )
        )
    return parts


def _body_attraction(maker: PieceMaker, body: CheckedBody, later: Sequence[CheckedBody], places: Places) -> Floats:
    return maker.of_body(body, later).effects(places)["g_density"] / PROBE_CONTRAST


def _class_part(ground: Ground, rocks: RockMap, name: str, maker: PieceMaker) -> _Part:
    members, model = rocks.classes[name], ground.density_model

    def attraction(places: Places) -> Floats:
        share = rocks.share_of(members)
        if model.levels or model.strata:
            # These cover a part of the units, and pieces know only of bodies. So the whole is integrated twice.
            lateral = (replace(share, values=STANDARD_DENSITY + one * share.values) for one in (PROBE_CONTRAST, 0))
            more, same = (
                anomalous_attraction(ground.with_density_model(replace(model, lateral=one)), places) for one in lateral
            )
            return (more - same) / PROBE_CONTRAST
        pieces = PieceSum({maker.of_shape(share): 1.0})
        if any(not body.is_contrast for body in model.bodies):
            pieces[maker.of_shape(share, model.bodies)] = 1.0
        return pieces.effect("g_density", places) / PROBE_CONTRAST

    sigma = _UNIT_SIGMA if np.isnan(members[0].sigma) else members[0].sigma
    indices, rings = [unit.index for unit in members], [ring for unit in members for ring in unit.rings]
    return _Part(name, indices, False, False, members[0].density, sigma, rings, attraction)


def _warn_of_poor_fits(parts: list[_Part], fit: LinearFit) -> None:
    unresolved, strained = [], []
    for part, change, resolved in zip(parts, fit.change[:-1], fit.resolved[:-1], strict=True):
        density = part.prior + change + STANDARD_DENSITY * part.is_contrast
        if part.sigma and resolved < 0.5:
            unresolved.append(part.name)
        if abs(change) > _FAR_FROM_PRIOR * part.sigma or not LIGHTEST <= density <= HEAVIEST:
            strained.append(part.name)
    if unresolved:
        warn(
            Message(
                "parts_unresolved",
                "The stations say little of {names}, so the result there is mostly the density from before.",
                names=listed(unresolved),
            )
        )
    if strained:
        warn(
            Message(
                "parts_strained",
                "The fit takes {names} far from the density before. The shape may be wrong, or a body missing.",
                names=listed(strained),
            )
        )
