"""How well GNSS heights, levelled heights and a geoid agree."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_points, undulations
from ..gravity import GravityField
from ..heights import PLATE_GRADIENT, change_system
from ..models import ModelField, chosen_model
from ..numerics import Baselines, Statistics, SurfaceFit, WeightedStatistics, baselines, fit_surface, outliers
from ..reference import ROUGH_GRAVITY, SURFACES, TERMS
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Message,
    Phrase,
    Progress,
    Statuses,
    as_job,
    counted,
    findings,
    length_text,
    listed,
    silent,
    stage,
    warn,
)
from ..spatial import (
    NO_DEM_HERE,
    THE_DEM,
    WGS84,
    Grid,
    Points,
    as_column,
    checked_lengths,
    extent_of,
    locate_points,
    sample_at,
)
from ..topography import Ground

SYSTEM_OF_KIND = {"geoid": "helmert", "quasigeoid": "normal"}
"""The heights that go with each kind of model."""

_LARGEST_SIGMA = 2.0  # m
_LARGEST_DATUM_OFFSET = 5.0  # m
_MAP_CELLS = 50
_SURFACE_NAMES = {
    "offset": Message("surface", "offset"),
    "plane": Message("surface", "plane"),
    "4-parameter": Message("surface", "4-parameter"),
    "5-parameter": Message("surface", "5-parameter"),
    "7-parameter": Message("surface", "7-parameter"),
}
_MISMATCH = {
    "geoid": Message("other_kind", "The points' heights go with a geoid, but a model is a quasigeoid."),
    "quasigeoid": Message("other_kind", "The points' heights go with a quasigeoid, but a model is a geoid."),
}
_CONVERTED = {
    "geoid": Message("converted_to_normal", "They were converted to normal heights for it."),
    "quasigeoid": Message("converted_to_helmert", "They were converted to Helmert heights for it."),
}
"""Both tables go by the kind of the points."""


@dataclass(frozen=True, eq=False)
class GeoidModel:
    """A geoid or quasigeoid to compare with.

    Attributes:
        grid: Its heights above the ellipsoid (m).
        kind: "geoid" or "quasigeoid".
        sigma: The standard deviations of those heights (m), if they are known.
    """

    grid: Grid
    kind: str = "geoid"
    sigma: Grid | None = None


@dataclass(frozen=True, eq=False)
class Congruency:
    """GNSS/levelling compared with a geoid. NaN marks what was not computed.

    Outliers count in all results but ``without_outliers``. Statistics have a ``count``, and a ``mean``, ``std``,
    ``rms``, ``min`` and ``max`` (m).

    Attributes:
        longitude: Of each point (degrees).
        latitude: Of each point (degrees).
        height: Each point's levelled height (m), if it was given.
        n_test: The ellipsoidal minus the levelled height (m), converted to the first model's kind.
        n_model: The first model's height at each point (m).
        residual: ``n_test`` minus ``n_model`` (m).
        sigma: The standard deviation of each residual (m), from those of the point and of the model.
        standardised: Each residual minus the weighted mean, over the sigma of that difference.
        is_outlier: Whether each point is one.
        status: For each point, "ok", or why it has no result or needs a look.
        statistics: Of all residuals.
        without_outliers: Of the residuals that are not outliers.
        weighted: The ``count``, the ``mean``, ``mean_sigma`` and ``std`` (m) and the ``variance_factor`` with the
            sigmas as weights. None without sigmas.
        surfaces: The corrector surfaces by name. Each has ``fitted`` values and leave-one-out residuals ``left_out``
            at the points, a ``std`` and a ``left_out_rms`` (m).
        baselines: For each class of length, from ``shortest`` to ``longest`` (m): the number of ``pairs``, and the
            ``rms`` (m) and the mean ``ppm`` of the differences between their residuals.
        by_term: Under "helmert", the statistics before any correction; then with each further term added.
        by_model: Each model with its statistics, over the points that all models have.
        notes: What to know before using the results.
        settings: The global model and what it served for, if one did, for a file to record.
        corrected: ``residual`` with all the terms of ``corrections`` added to the levelled heights (m), if any were.
        w0: The potential (m²/s²) of the first model's sea level, if that is a global model's.
    """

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
    statistics: Statistics
    without_outliers: Statistics
    weighted: WeightedStatistics | None
    surfaces: dict[str, SurfaceFit]
    baselines: list[Baselines]
    by_term: dict[str, Statistics]
    by_model: list[tuple[GeoidModel, Statistics]]
    notes: list[Message]
    settings: dict[str, str] = dataclasses.field(default_factory=dict)
    corrected: Floats | None = None
    w0: float | None = None


@as_job
def congruency(
    x: ArrayLike,
    y: ArrayLike,
    undulation: ArrayLike,
    models: Sequence[GeoidModel] = (),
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
    field: ModelField | None = None,
    ground: Ground | None = None,
    progress: Progress = silent,
) -> Congruency:
    """Compare GNSS/levelling with a geoid or quasigeoid, and other models with that one.

    Args:
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        undulation: The ellipsoidal minus the levelled height (m).
        models: The first is the one compared. The others appear only in ``by_model``.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        kind: "geoid" if the levelled heights are orthometric, and "quasigeoid" if they are normal.
        height: The levelled heights (m). With gravity or anomalies, they let the undulations be converted for a model
            of the other kind; else the notes warn.
        sigma: The standard deviation of each undulation (m), for weights.
        gravity: Observed at the points (mGal), with NaN where there is none.
        anomaly: Gravity anomalies (mGal), to predict gravity where none is observed.
        anomaly_kind: "free_air", or "bouguer" for simple Bouguer anomalies.
        corrections: Terms of ``correct_heights`` by name (m), to show what each does to the fit.
        outlier_limit: Outliers lie over this many times the scatter from the median. With 0 there are none.
        field: A global model; without ``models``, by default the built-in one. Its geoid or quasigeoid, of the
            points' own ``kind``, is then the first model. It also predicts any gravity that is lacking.
        ground: The terrain to add to the ``field``.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The residuals, their statistics, corrector surfaces and the agreement over baselines.
    """
    _require_kinds(kind, models)
    model = chosen_model(field or "builtin") if field or not models else None
    gravity_field = GravityField(
        ground, model, anomaly=anomaly, anomaly_kind=anomaly_kind, geoid=None if model else models[0].grid
    )
    points = locate_points(x, y, crs, as_column(undulation, "undulation"))
    levelled = np.full(len(points), np.nan) if height is None else points.column(height, "height")
    points.exclude_implausible(levelled)
    check_points(points, levelled, ground)
    compared = compare_with_geoid(
        points, levelled, kind, gravity_field, models, corrections or {}, sigma, gravity, outlier_limit
    )
    warn(*points.summary())
    return compared


def compare_with_geoid(
    points: Points,
    levelled: Floats,
    kind: str,
    gravity_field: GravityField,
    models: Sequence[GeoidModel],
    corrections: Mapping[str, ArrayLike],
    sigma: ArrayLike | None = None,
    observed: ArrayLike | None = None,
    outlier_limit: float = 3.0,
) -> Congruency:
    """``congruency`` for ``points`` whose heights are the undulations h - H (m), where H is ``levelled``.

    They are compared with the geoid of the ``gravity_field``. If that is a grid, it must be the first of ``models``.
    """
    global_model = None if gravity_field.geoid else gravity_field.model
    if global_model:
        _check_terrain(points, gravity_field.ground)
        models = [GeoidModel(_grid_for_maps(points, kind, gravity_field), kind), *models]

    with stage(0, 0.5, Message("stage", "Comparing GNSS and levelling with the model…")):
        n_model = gravity_field.undulations(points, kind, levelled)
    tests = {kind: points.height}
    for other in {model.kind for model in models} - {kind}:
        with stage(0.5, 0.8):
            tests[other] = points.height + _separation(points, levelled, kind, other, gravity_field, observed)
    n_test = tests[models[0].kind]
    residual = _residuals(points, n_test, n_model, models[0])

    total_sigma = _total_sigma(points, sigma, models[0].sigma)
    weighted = WeightedStatistics.of(residual, total_sigma)
    surfaces = _corrector_surfaces(points, residual, total_sigma if weighted else None)
    by_model = _by_model(points, residual, tests, models)
    by_term, corrected = _by_term(residual, corrections, models[0].kind)
    _check_offset(n_test[points.usable], n_model[points.usable])
    is_outlier = _flag_outliers(points, residual, total_sigma if weighted else None, outlier_limit)
    return Congruency(
        longitude=points.longitude,
        latitude=points.latitude,
        height=levelled,
        n_test=n_test,
        n_model=n_model,
        residual=residual,
        sigma=total_sigma,
        standardised=_standardised(residual, total_sigma, weighted),
        is_outlier=is_outlier,
        status=points.status(),
        statistics=Statistics.of(residual),
        without_outliers=Statistics.of(residual[~is_outlier]),
        weighted=weighted,
        surfaces=surfaces,
        baselines=baselines(points.longitude, points.latitude, residual),
        by_term=by_term,
        by_model=by_model,
        notes=findings(),
        settings=gravity_field.settings if global_model else {},
        corrected=corrected,
        w0=global_model.ellipsoid.surface_potential + global_model.offset if global_model else None,
    )


def _require_kinds(kind: str, models: Sequence[GeoidModel]) -> None:
    if not {kind, *(model.kind for model in models)} <= SYSTEM_OF_KIND.keys():
        raise InputError(
            Message("model_kinds", "Give each side's kind as one of {kinds}.", kinds=", ".join(SYSTEM_OF_KIND))
        )


def _check_terrain(points: Points, ground: Ground | None) -> None:
    """Say what the global model's terrain lacks. Points beyond the DEM get a remark."""
    if not ground:
        warn(
            Message(
                "model_without_dem",
                "Without a DEM the global model lacks the local relief, which is several centimetres in mountains.",
            )
        )
        return
    covered = ground.dem.covers(points.longitude, points.latitude)
    if not covered.any():
        points.require_overlap(ground.dem, THE_DEM)
    points.remark(points.usable & ~covered, NO_DEM_HERE)
    ground.report_findings()


def _grid_for_maps(points: Points, kind: str, gravity_field: GravityField) -> Grid:
    """A coarse grid of the global model around the points, for the contours of a map."""
    west, south, east, north = extent_of(*points.usable_points()[:2]) if points.usable.any() else (0, 0, 0, 0)
    step = max(east - west, north - south, 0.05) / _MAP_CELLS
    return gravity_field.geoid_grid(kind, (west - step, south - step, east + step, north + step), step)


def _separation(
    points: Points, height: Floats, kind: str, other: str, gravity_field: GravityField, observed: ArrayLike | None
) -> Floats:
    """What to add to an undulation of one ``kind`` to get the ``other`` (m). Foroughi eq. 4.2.

        ζ - N = H(orthometric) - H(normal)

    The orthometric height is Helmert's. Without heights or gravity the result is 0, with a warning.
    """
    if np.isnan(height).all() or (observed is None and not gravity_field.anomaly and not gravity_field.model):
        highest = 1000.0 if np.isnan(height).all() else float(np.nanmax(height))
        unconverted = Message(
            "not_converted",
            "They were compared as they are, so the residuals hold the separation of the two, some {size} at "
            "{height:.0f} m. To convert, give the heights, and gravity or anomalies.",
            size=length_text(PLATE_GRADIENT * highest**2 / ROUGH_GRAVITY),
            height=highest,
        )
        warn(_mismatch_note(kind, unconverted))
        return np.zeros(len(height))
    gravity = gravity_field.gravity(points, height, observed)
    if observed is not None:
        check_points(points, height, gravity_field.ground, gravity.observed)
    warn(_mismatch_note(kind, _CONVERTED[kind]))
    gravity.warn_of_sources(points.usable, height)
    return height - change_system(height, SYSTEM_OF_KIND[kind], SYSTEM_OF_KIND[other], points.latitude, gravity.at)


def _mismatch_note(kind: str, outcome: Message) -> Message:
    return Message(outcome.kind, "{mismatch} {outcome}", mismatch=_MISMATCH[kind], outcome=outcome)


def _residuals(points: Points, n_test: Floats, n_model: Floats, model: GeoidModel) -> Floats:
    """What is left (m) of the condition of congruency. Foroughi eq. 4.1.

        residual = (h - H) - N

    h is the ellipsoidal height, H the levelled one, and N that of the geoid or quasigeoid.
    """
    unconverted = Message("kind_not_converted", "no height or gravity to convert its kind with")
    points.exclude(points.usable & np.isnan(n_test), unconverted)
    if not points.usable.any():
        first = points.status().message(0) if len(n_test) else Message("no_points", "there is none")
        raise InputError(
            Message(
                "nothing_to_compare",
                "No point can be compared with '{name}'. The first says: {status}.",
                name=model.grid.name,
                status=first,
            )
        )
    return np.where(points.usable, n_test - n_model, np.nan)


def _total_sigma(points: Points, sigma: ArrayLike | None, model_sigma: Grid | None) -> Floats:
    """The sigma of each residual (m), or NaN where there is none.

        σ² = σ(h - H)² + σ(N)²

    A side without sigmas adds nothing.
    """
    parts = [] if sigma is None else [points.column(sigma, "sigma")]
    if model_sigma:
        parts.append(sample_at(checked_lengths(model_sigma)[0], points))
    if not parts:
        return np.full(len(points), np.nan)
    for values in parts:
        if (values < 0).any() or np.median(np.nan_to_num(values)) > _LARGEST_SIGMA:
            raise InputError(
                Message(
                    "implausible_sigmas",
                    "Sigmas run from {lowest:g} to {highest:g}. They must be positive, in metres.",
                    lowest=np.nanmin(values),
                    highest=np.nanmax(values),
                )
            )
    total = np.linalg.norm(parts, axis=0)
    points.remark(points.usable & ~(total > 0), Message("no_sigma", "no sigma: left out of the weighted results"))
    return np.where(points.usable & (total > 0), total, np.nan)


def _standardised(residual: Floats, sigma: Floats, weighted: WeightedStatistics | None) -> Floats:
    """Each residual's distance from the weighted mean, in sigmas of that distance.

        w = (residual - mean) / √(σ² - σ(mean)²)

    The variances subtract, since the residual is part of the mean.
    """
    if not weighted:
        return np.full(len(residual), np.nan)
    return (residual - weighted.mean) / np.sqrt(sigma**2 - weighted.mean_sigma**2)


def _flag_outliers(points: Points, residual: Floats, sigma: Floats | None, limit: float) -> Flags:
    is_outlier = outliers(residual, sigma, limit)
    remark = Phrase("residual_outlier", "outlier: {value:+.3f} m from the median")
    points.remark(is_outlier, remark, residual - np.nanmedian(residual))
    if is_outlier.any():
        warn(
            counted(
                is_outlier.sum(),
                "outliers",
                "{count} outlier: flagged, and still counted in the statistics.",
                "{count} outliers: flagged, and still counted in the statistics.",
            )
        )
    return is_outlier


def _corrector_surfaces(points: Points, residual: Floats, sigma: Floats | None) -> dict[str, SurfaceFit]:
    """The corrector surfaces for which there are enough points."""
    fits = {name: fit_surface(name, points.longitude, points.latitude, residual, sigma) for name in SURFACES}
    surfaces = {name: fit for name, fit in fits.items() if fit}
    if unchecked := [_SURFACE_NAMES[name] for name, fit in surfaces.items() if np.isnan(fit.left_out_rms)]:
        warn(
            Message(
                "unchecked_surfaces",
                "The points are too few, or too nearly in a line, to check these corrector surfaces: {names}.",
                names=listed(unchecked),
            )
        )
    return surfaces


def _by_model(
    points: Points, residual: Floats, tests: Mapping[str, Floats], models: Sequence[GeoidModel]
) -> list[tuple[GeoidModel, Statistics]]:
    """``residual`` is that of the first model, and ``tests`` holds the points' undulations for each kind of model."""
    residuals = [residual]
    for model in models[1:]:
        residuals.append(np.where(points.usable, tests[model.kind] - undulations(model.grid, points), np.nan))
        if np.isnan(residuals[-1]).all():
            raise InputError(
                Message(
                    "model_misses_points",
                    "The model '{name}' ({footprint}) has no value at any of the points.",
                    name=model.grid.name,
                    footprint=model.grid.footprint.described(),
                )
            )
    common = np.isfinite(np.sum(residuals, axis=0))
    return [(model, Statistics.of(values[common])) for model, values in zip(models, residuals, strict=True)]


def _by_term(
    residual: Floats, corrections: Mapping[str, ArrayLike], kind: str
) -> tuple[dict[str, Statistics], Floats | None]:
    """The statistics after each term, and the residuals after the last."""
    given = {name: as_column(corrections[name], name, len(residual)) for name in TERMS if name in corrections}
    terms = {name: values for name, values in given.items() if np.isfinite(values).any()}
    if not terms:
        return {}, None
    if kind != "geoid":
        warn(
            Message(
                "corrections_not_applied",
                "The corrections lead to orthometric heights, so they were not applied against a quasigeoid.",
            )
        )
        return {}, None
    common = np.isfinite(np.sum([residual, *terms.values()], axis=0))
    if lacking := np.count_nonzero(np.isfinite(residual) & ~common):
        warn(
            counted(
                lacking,
                "points_without_corrections",
                "The table of terms leaves out {count} point without corrections.",
                "The table of terms leaves out {count} points without corrections.",
            )
        )
    steps = residual - np.cumsum([np.zeros(len(residual)), *terms.values()], axis=0)
    named = zip(["helmert", *terms], steps, strict=True)
    return {name: Statistics.of(values[common]) for name, values in named}, steps[-1]


def _check_offset(n_test: Floats, n_model: Floats) -> None:
    """Warn of a mean residual that no vertical datum explains."""
    mean = float(np.mean(n_test - n_model))
    if abs(mean) <= _LARGEST_DATUM_OFFSET:
        return
    if abs(np.mean(n_test + n_model)) < _LARGEST_DATUM_OFFSET:
        cause = Message("swapped_heights", "The two heights seem to be swapped, or the sign turned.")
    else:
        cause = Message("check_ellipsoids", "Check the units and the ellipsoids.")
    warn(
        Message(
            "large_offset",
            "The mean residual is {mean:.1f} m, more than a vertical datum's offset. {cause}",
            mean=mean,
            cause=cause,
        )
    )
