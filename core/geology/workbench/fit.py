"""The densities of chosen bodies and rock units that best explain gravity, by the estimator of ``core.inversion``."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...gravity import Stations
from ...reference import HEAVIEST, LIGHTEST, STANDARD_DENSITY
from ...runtime import Floats, InputError, Message, Progress, advance, as_job, listed, silent, stage
from ...spatial import WGS84
from ...topography import Ground, RockTable, RockUnit
from ..inversion.evidence import robust_weights
from ..inversion.linear_fit import LinearFit, fit_columns
from ..inversion.readings import Readings, read, survey_on_land
from ..inversion.regional import Neighbours, Regional
from ..inversion.unit_form import GRADIENT_SIGMA, LEAST_NOISE_FACTOR
from .effects import GRAVITY
from .observed import nearest_stations, regional_field, require_regional
from .pieces import PieceMaker, Places, Terms, effects_of
from .rock_map import PROBE_CONTRAST, MappedUnit, RockMap
from .section import attraction, with_rocks

MOST_PARTS = 100
_BODY_SIGMA, _UNIT_SIGMA = 500.0, 200.0
"""Of the present densities (kg/m³), where nothing gives one. A body's is wide, so that the stations decide."""
_ROUNDS, _COVARIANCE_ROUNDS = 6, (0, 1, 2, 4)
_FAR_FROM_PRIOR = 3.5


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
    rocks = None if units is None else RockMap(units, crs, table or RockTable.read())
    ground = with_rocks(ground, rocks) if rocks else ground
    parts = chosen_parts(ground, rocks, bodies, classes)
    with stage(0, 0):
        return fit_parts(stations, ground, parts, regional, PieceMaker(ground))


@dataclass(frozen=True, eq=False)
class Part:
    """Something with one density."""

    name: str
    indices: list[int]
    is_body: bool
    is_contrast: bool
    value: float
    sigma: float
    rings: list[Floats]
    attraction: Callable[[PieceMaker, Places], Floats]
    """Of 1 kg/m³ more in it (mGal)."""


def chosen_parts(
    ground: Ground, rocks: RockMap | None, bodies: Sequence[int] | None, classes: Sequence[str] | None
) -> list[Part]:
    by_index, by_name = {body.index: at for at, body in enumerate(ground.bodies)}, rocks.classes() if rocks else {}
    unknown = [str(one) for one in bodies or () if one not in by_index]
    if unknown := unknown + [one for one in classes or () if one not in by_name]:
        raise InputError(Message("unknown_parts", "These are no bodies or units: {names}.", names=listed(unknown)))
    parts = [_body_part(ground, by_index[index]) for index in dict.fromkeys(by_index if bodies is None else bodies)]
    if rocks:
        names = dict.fromkeys(by_name if classes is None else classes)
        parts += [_class_part(ground, rocks, name, by_name[name]) for name in names]
    if not 0 < len(parts) <= MOST_PARTS:
        raise InputError(
            Message(
                "parts_to_fit",
                "Choose from 1 to {most} bodies or classes of units to fit, not {count}.",
                most=MOST_PARTS,
                count=len(parts),
            )
        )
    return parts


def _pull(terms: Terms, places: Places) -> Floats:
    return effects_of(terms, places)[GRAVITY] / PROBE_CONTRAST


def _body_part(ground: Ground, at: int) -> Part:
    body = ground.bodies[at]

    def pull(maker: PieceMaker, places: Places) -> Floats:
        return _pull({maker.of_body(body, ground.bodies[at + 1 :]): 1.0}, places)

    return Part(body.name, [body.index], True, body.is_contrast, body.value, _BODY_SIGMA, body.rings, pull)


def _class_part(ground: Ground, rocks: RockMap, name: str, members: list[MappedUnit]) -> Part:
    def pull(maker: PieceMaker, places: Places) -> Floats:
        share = rocks.share_of(members)
        if not (ground.levels or ground.strata):
            covers = [maker.of_shape(share, ground.bodies)] if any(not one.is_contrast for one in ground.bodies) else []
            return _pull(dict.fromkeys([maker.of_shape(share), *covers], 1.0), places)
        both = (
            ground.with_density(replace(share, values=STANDARD_DENSITY + size * share.values))
            for size in (PROBE_CONTRAST, 0)
        )
        more, same = (attraction(one, places.longitude, places.latitude) for one in both)
        return (more - same) / PROBE_CONTRAST

    value, sigma = np.nan_to_num([members[0].density], nan=STANDARD_DENSITY)[0], members[0].sigma
    rings, indices = [ring for unit in members for ring in unit.rings], [unit.index for unit in members]
    return Part(name, indices, False, False, float(value), _UNIT_SIGMA if np.isnan(sigma) else sigma, rings, pull)


def fit_parts(stations: Stations, ground: Ground, parts: list[Part], regional: str, maker: PieceMaker) -> DensityFit:
    require_regional(regional)
    survey = survey_on_land(stations, ground.dem)
    corners = np.concatenate([ring for one in parts for ring in one.rings])
    survey.usable = survey.for_all(nearest_stations(*survey.usable_points()[:2], corners)) == 1
    with stage(0, 0.4):
        readings = read(survey, ground)
    places, columns = Places(readings.longitude, readings.latitude), []
    for done, one in enumerate(parts):
        advance(0.4 + 0.4 * done / len(parts))
        columns.append(one.attraction(maker, places))
    design, count = np.column_stack(columns), len(parts)
    prior, prior_sigma = np.array([(one.value, one.sigma) for one in parts]).T
    with stage(0.8, 1):
        found = fit_beside_regional(readings, design, prior_sigma)
    before, after = (
        values - regional_field(places.longitude, places.latitude, values, regional)[0]
        for values in (readings.bouguer, readings.bouguer - design @ found.change[:count])
    )
    names = [one.name for one in parts]
    advance(1.0)
    return DensityFit(
        names=names,
        bodies=[one.indices[0] for one in parts if one.is_body],
        units=[one.indices for one in parts if not one.is_body],
        prior=prior,
        density=prior + found.change[:count],
        sigma=found.sigma[:count],
        resolved=found.resolved[:count],
        longitude=places.longitude,
        latitude=places.latitude,
        misfit=after,
        rms_before=float(np.sqrt(np.mean(before**2))),
        rms=float(np.sqrt(np.mean(after**2))),
        notes=found.confusion_notes(names) + _doubts(parts, found) + survey.notes,
    )


def fit_beside_regional(readings: Readings, design: Floats, prior_sigma: Floats) -> LinearFit:
    """The rounds of ``fit_in_rounds``, for columns of any shape. Flat ground counts too: a body shows under it.

    The last column is the regional field's vertical gradient.
    """
    neighbours, remainder = Neighbours(readings.positions), readings.bouguer
    sigmas = np.append(prior_sigma, GRADIENT_SIGMA)
    for done in range(_ROUNDS):
        advance(done / _ROUNDS)
        if done in _COVARIANCE_ROUNDS:
            regional = Regional(readings, neighbours, remainder)
        whitening, deep = regional.whitening, regional.height_effect(remainder)
        weight = neighbours.trust * robust_weights(whitening @ remainder, neighbours) / LEAST_NOISE_FACTOR
        found = fit_columns(
            whitening @ np.column_stack([design, deep]), whitening @ (readings.bouguer - deep), weight, sigmas
        )
        remainder = readings.bouguer - design @ found.change[:-1]
    return found


def _doubts(parts: list[Part], found: LinearFit) -> list[Message]:
    unseen, strained = [], []
    for one, change, resolved in zip(parts, found.change, found.resolved, strict=False):
        density = one.value + change + STANDARD_DENSITY * one.is_contrast
        if one.sigma and resolved < 0.5:
            unseen.append(one.name)
        if abs(change) > _FAR_FROM_PRIOR * one.sigma or not LIGHTEST <= density <= HEAVIEST:
            strained.append(one.name)
    notes = []
    if unseen:
        notes.append(
            Message(
                "parts_unresolved",
                "The stations say little of {names}, so the result there is mostly the density from before.",
                names=listed(unseen),
            )
        )
    if strained:
        notes.append(
            Message(
                "parts_strained",
                "The fit takes {names} far from the density before. The shape may be wrong, or a body missing.",
                names=listed(strained),
            )
        )
    return notes
