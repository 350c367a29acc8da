"""How well GNSS heights, levelled heights and a geoid agree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats
from ..earth.constants import ROUGH_GRAVITY
from ..errors import InputError
from ..gravity.surface_gravity import SurfaceGravity
from ..grids.coordinates import WGS84
from ..grids.geoid_sampling import required_undulations, sample_at, undulations
from ..grids.grid import Grid
from ..grids.plausibility import checked_lengths
from ..messages import Message, Phrase, Statuses
from ..points import Points, as_column
from ..runtime.progress import Progress, silent
from ..wording import counted, length_text
from . import SURFACES, TERMS
from .fit_statistics import Baselines, Statistics, Surface, WeightedStatistics, baselines, fit_surface, outliers
from .systems import geopotential_number, height_from
from .terms import PLATE_GRADIENT

KINDS = {"geoid": "helmert", "quasigeoid": "normal"}
"""The heights that go with each kind of model."""

_LARGEST_SIGMA = 2.0


@dataclass(frozen=True, eq=False)
class GeoidModel:
    """Heights (m) of a "geoid" or a "quasigeoid" above the ellipsoid, and optionally their standard deviations (m)."""

    grid: Grid
    kind: str = "geoid"
    sigma: Grid | None = None


@dataclass(frozen=True, eq=False)
class Congruency:
    """Lengths are in metres. NaN marks what was not computed."""

    longitude: Floats
    latitude: Floats
    height: Floats
    n_test: Floats
    n_model: Floats
    residual: Floats
    sigma: Floats
    standardised: Floats
    is_outlier: Flags
    status: Statuses
    """For each point. The residual is n_test - n_model; standardised, less the weighted mean, over its sigma."""
    statistics: Statistics
    without_outliers: Statistics
    weighted: WeightedStatistics | None
    """Outliers count in all results but the second."""
    surfaces: dict[str, Surface]
    baselines: list[Baselines]
    by_term: dict[str, Statistics]
    """Under "helmert", the fit before any correction; then with each further term added to the heights."""
    by_model: list[tuple[GeoidModel, Statistics]]
    """Over the points that all models have."""
    notes: list[Message]


def congruency(
    x: ArrayLike,
    y: ArrayLike,
    undulation: ArrayLike,
    models: Sequence[GeoidModel],
    *,
    crs: Any = WGS84,
    kind: str = "geoid",
    height: ArrayLike | None = None,
    sigma: ArrayLike | None = None,
    gravity: ArrayLike | None = None,
    anomaly: Grid | None = None,
    anomaly_kind: str = "free_air",
    corrections: Mapping[str, ArrayLike] | None = None,
    outlier_limit: float = 3.0,
    progress: Progress = silent,
) -> Congruency:
    """Compare ``undulation``, ellipsoidal less levelled height, with the first model, and the other models with that.

    ``kind`` is "geoid" if the levelled ``height`` is orthometric, and "quasigeoid" if it is normal. For a model of the
    other kind it is converted, given gravity as in ``convert_heights``; else the notes warn. ``sigma`` is that of the
    undulation. ``corrections`` holds terms of ``correct_heights`` by name.
    """
    if not models or not {kind, *(model.kind for model in models)} <= KINDS.keys():
        raise InputError(f"Give at least one model, and each side's kind as one of {', '.join(KINDS)}.")
    given = as_column(undulation, "undulation")
    levelled = np.full(len(given), np.nan) if height is None else as_column(height, "height", len(given))
    points = Points(x, y, given, crs)
    points.exclude_implausible(levelled)
    n_model = required_undulations(models[0].grid, points)
    tests = {kind: given}
    for other in {model.kind for model in models} - {kind}:
        tests[other] = given + _separation(points, levelled, kind, other, gravity, anomaly, anomaly_kind)
    n_test = tests[models[0].kind]
    points.exclude(points.usable & np.isnan(n_test), "no height or gravity to convert its kind with")
    residual = np.where(points.usable, n_test - n_model, np.nan)
    if not points.usable.any():
        raise InputError(
            f"No point can be compared with '{models[0].grid.name}'. The first says: "
            f"{[*points.status(), 'there is none'][0]}."
        )
    progress(0.2)

    total_sigma = _total_sigma(points, sigma, models[0].sigma)
    weighted = WeightedStatistics.of(residual, total_sigma)
    weights_from = total_sigma if weighted else None
    standardised = (
        (residual - weighted.mean) / np.sqrt(total_sigma**2 - weighted.mean_sigma**2) if weighted else np.nan * residual
    )
    is_outlier = outliers(residual, weights_from, outlier_limit)
    points.remark(
        is_outlier,
        Phrase("residual_outlier", "outlier: {value:+.3f} m from the median"),
        residual - np.nanmedian(residual),
    )
    statistics = Statistics.of(residual)
    fits = {name: fit_surface(name, points.longitude, points.latitude, residual, weights_from) for name in SURFACES}
    progress(0.5)

    others = [
        np.where(points.usable, tests[model.kind] - undulations(model.grid, points), np.nan) for model in models[1:]
    ]
    for model, values in zip(models[1:], others, strict=True):
        if np.isnan(values).all():
            raise InputError(
                f"The model '{model.grid.name}' ({model.grid.footprint}) has no value at any of the points."
            )
    common = np.isfinite(np.sum([residual, *others], axis=0))
    by_model = [
        (model, Statistics.of(values[common])) for model, values in zip(models, [residual, *others], strict=True)
    ]
    if weak := [name for name, fit in fits.items() if fit and np.isnan(fit.left_out_rms)]:
        points.notes.append(
            f"The points are too few, or too nearly in a line, to check these surfaces: {', '.join(weak)}."
        )
    by_term = _by_term(residual, corrections or {}, models[0].kind, points.notes)
    points.notes += _fit_notes(statistics, is_outlier, n_test, n_model, points.usable)
    return Congruency(
        points.longitude,
        points.latitude,
        levelled,
        n_test,
        n_model,
        residual,
        total_sigma,
        standardised,
        is_outlier,
        points.status(),
        statistics,
        Statistics.of(residual[~is_outlier]),
        weighted,
        {name: fit for name, fit in fits.items() if fit},
        baselines(points.longitude, points.latitude, residual),
        by_term,
        by_model,
        points.closing_notes(),
    )


def _separation(
    points: Points,
    height: Floats,
    kind: str,
    other: str,
    gravity: ArrayLike | None,
    anomaly: Grid | None,
    anomaly_kind: str,
) -> Floats:
    """What to add to an undulation of one kind to get the other: 0, with a warning, if that cannot be known."""
    mismatch = f"The points' heights go with a {kind}, but a model is a {other}."
    if np.isnan(height).all() or (gravity is None and anomaly is None):
        highest = 1000.0 if np.isnan(height).all() else float(np.nanmax(height))
        points.notes.append(
            f"{mismatch} They were compared as they are, so the residuals hold the separation of the two, some "
            f"{length_text(PLATE_GRADIENT * highest**2 / ROUGH_GRAVITY)} at {highest:.0f} m. To convert, give the "
            "heights, and gravity or anomalies."
        )
        return np.zeros(len(height))
    surface = SurfaceGravity(points, gravity, anomaly, anomaly_kind, None)
    number = geopotential_number(height, KINDS[kind], points.latitude, surface.at)
    points.notes += [f"{mismatch} They were converted to {KINDS[other]} heights for it.", *surface.notes(height)]
    return height - height_from(number, KINDS[other], points.latitude, surface.at)


def _total_sigma(points: Points, sigma: ArrayLike | None, model_sigma: Grid | None) -> Floats:
    parts = [] if sigma is None else [as_column(sigma, "sigma", len(points.x))]
    parts += [sample_at(checked_lengths(model_sigma, points.notes)[0], points)] if model_sigma else []
    if not parts:
        return np.full(len(points.x), np.nan)
    for values in parts:
        if (values < 0).any() or np.median(np.nan_to_num(values)) > _LARGEST_SIGMA:
            raise InputError(
                f"Sigmas run from {np.nanmin(values):g} to {np.nanmax(values):g}. They must be positive, in metres."
            )
    total = np.linalg.norm(parts, axis=0)
    points.remark(points.usable & ~(total > 0), "no sigma: left out of the weighted results")
    return np.where(points.usable & (total > 0), total, np.nan)


def _by_term(
    residual: Floats, corrections: Mapping[str, ArrayLike], kind: str, notes: list[Message]
) -> dict[str, Statistics]:
    given = {name: as_column(corrections[name], name, len(residual)) for name in TERMS if name in corrections}
    terms = {name: values for name, values in given.items() if np.isfinite(values).any()}
    if not terms:
        return {}
    if kind != "geoid":
        notes.append("The corrections lead to orthometric heights, so they were not applied against a quasigeoid.")
        return {}
    common = np.isfinite(np.sum([residual, *terms.values()], axis=0))
    if lacking := np.count_nonzero(np.isfinite(residual) & ~common):
        notes.append(f"The table of terms leaves out {counted(lacking, 'point')} without corrections.")
    steps = residual - np.cumsum([np.zeros(len(residual)), *terms.values()], axis=0)
    return {name: Statistics.of(values[common]) for name, values in zip(["helmert", *terms], steps, strict=True)}


def _fit_notes(
    statistics: Statistics, is_outlier: Flags, n_test: Floats, n_model: Floats, usable: Flags
) -> list[Message]:
    notes = []
    if abs(statistics.mean) > 5:
        swapped = abs(np.mean((n_test + n_model)[usable])) < 5
        cause = (
            "The two heights seem to be swapped, or the sign turned."
            if swapped
            else "Check the units and the ellipsoids."
        )
        notes.append(f"The mean residual is {statistics.mean:.1f} m, more than a datum's offset. {cause}")
    if is_outlier.any():
        notes.append(f"{counted(int(is_outlier.sum()), 'outlier')}: flagged, and still counted in the statistics.")
    return notes
