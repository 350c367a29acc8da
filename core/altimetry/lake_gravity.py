"""Free-air anomalies over lakes: a global model is removed, the rest collocated, and the model restored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from ..arrays import Floats
from ..earth.atmosphere import direct_effect
from ..earth.constants import MGAL, RADIUS
from ..errors import InputError
from ..gravity.stations import Stations, Survey
from ..grids.coordinates import WGS84, Footprint, unit_vectors
from ..grids.geographic import METRES_A_DEGREE, centres, extent_around
from ..grids.layout import Extent, GridResult, empty_bands, geographic_grid
from ..harmonics.evaluation import model_points
from ..harmonics.field import ModelField
from ..heights.fit_statistics import Statistics
from ..messages import Message, Phrase, Statuses
from ..points import Points
from ..runtime.progress import Progress, part, silent
from ..wording import counted
from .collocation import LAND, Collocation, Signals, covariance_tables
from .tracks import TrackPoints, Tracks, gradients, tau_test

_STEP, _REACH = 1 / 60, 10e3
"""The usual cell (degrees), and how far (m) from the data a cell may lie."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LakeGravity(GridResult):
    """The bands free_air, sigma and model (mGal). Each point of the tracks has a ``status``, and in ``track_values``
    its residual to the model (m), the residual gradient to the next point (µrad) and Pope's tau."""

    track_values: dict[str, Floats]
    status: Statuses


def altimetry_gravity(
    tracks: Tracks,
    field: ModelField,
    *,
    land: Stations | None = None,
    extent: Extent | None = None,
    resolution: float | None = None,
    scale: float | None = None,
    progress: Progress = silent,
) -> LakeGravity:
    """Anomalies as they would be observed, within 10 km of the tracks or ``land`` stations (Kingdon eq. 7.1-7.5).

    ``extent`` and ``resolution`` are in degrees: by default the tracks', and 1'. ``scale`` multiplies Tscherning and
    Rapp's degree variances; by default it is the likeliest for the data.
    """
    points, notes = TrackPoints(tracks), list(field.notes)
    longitude, latitude, height = (
        values[points.order] for values in (points.longitude, points.latitude, points.height)
    )
    zeta = _model(field, "zeta", longitude, latitude, height, True, part(progress, 0, 0.05))
    tau, is_outlier, noise = tau_test(points.along, points.stretch, height - zeta)
    points.remark(
        points.in_rows(is_outlier) == 1, Phrase("track_outlier", "outlier: tau is {value:+.1f}"), points.in_rows(tau)
    )
    kept = ~is_outlier
    stretch = np.unique(points.stretch[kept], return_inverse=True)[1]
    level = (np.bincount(stretch, (height - zeta)[kept]) / np.bincount(stretch))[stretch]
    residual, gradient = np.full(len(kept), np.nan), np.full(len(kept), np.nan)
    residual[kept] = (height - zeta)[kept] - level
    gradient[kept] = 1e6 * gradients(points.along[kept], stretch, residual[kept])
    notes.append(
        f"Of {counted(len(kept), 'height')} on tracks, {is_outlier.sum()} are outliers. The others show a noise of "
        f"{100 * noise:.1f} cm."
    )
    if (steepest := np.nanmedian(np.abs(gradient))) > 500 or noise > 1:
        raise InputError(
            f"The heights slope by {steepest:.0f} mm/km against the model, and scatter by {noise:.2f} m. They must be "
            "of open water, in metres, with one name for each pass."
        )
    water = RADIUS * unit_vectors(longitude[kept], latitude[kept])
    heights = Signals(water, residual[kept], np.full(len(water), (tracks.sigma or noise) ** 2), stretch)
    shore, shore_heights = _land_signals(land, field, notes, part(progress, 0.05, 0.1))
    collocation = Collocation(heights, shore, covariance_tables(_error_variances(field, notes)))
    scale = scale or collocation.likeliest_scale(part(progress, 0.1, 0.2))

    if not extent:
        margin = np.array(extent_around(Footprint.around(longitude, latitude), _REACH / METRES_A_DEGREE)) / _STEP
        extent = tuple(_STEP * np.concatenate([np.floor(margin[:2]), np.ceil(margin[2:])]))  # type: ignore[assignment]
    layout = geographic_grid(extent, resolution or _STEP, notes)  # type: ignore[arg-type]
    east, north = centres(layout)
    positions = RADIUS * unit_vectors(east, north)
    distance, nearest = cKDTree(np.vstack([water, shore.positions])).query(positions, distance_upper_bound=_REACH)
    if not (near := np.isfinite(distance)).any():
        raise InputError(f"No cell of the extent ({layout.footprint}) lies near the tracks.")
    surface = np.concatenate([level, shore_heights])[nearest[near]]
    model = _model(field, "anomaly", east[near], north[near], surface, False, part(progress, 0.2, 0.25))
    value, sigma = collocation.predict(positions[near], scale, part(progress, 0.25, 1))
    bands = empty_bands(layout, ("free_air", "sigma", "model"))
    for name, values in (("free_air", model + value), ("sigma", sigma), ("model", model)):
        bands[name].values[near] = values
    return LakeGravity(
        bands,
        notes + points.closing_notes(),
        dict.fromkeys(bands, "mGal"),
        field.settings | {"covariance_scale": f"{scale:.3g}"},
        track_values={
            name: points.in_rows(values)
            for name, values in (("residual", residual), ("gradient", gradient), ("tau", tau))
        },
        status=points.status(),
    )


def _model(
    field: ModelField,
    name: str,
    longitude: Floats,
    latitude: Floats,
    height: Floats,
    ellipsoidal: bool,
    progress: Progress,
) -> Floats:
    """A model's anomaly has the air's attraction, and an observed one lacks it."""
    found = model_points(
        field, longitude, latitude, height, functionals=[name], ellipsoidal=ellipsoidal, progress=progress
    )
    return found.values[name] - (name == "anomaly") * direct_effect(height) / MGAL


def _land_signals(
    land: Stations | None, field: ModelField, notes: list[Message], progress: Progress
) -> tuple[Signals, Floats]:
    """The median station of each cell of 1', as Kingdon thins them; and their heights."""
    if land is None:
        return Signals(np.empty((0, 3)), np.empty(0), np.empty(0), np.empty(0, int)), np.empty(0)
    survey = Survey(land)
    longitude, latitude, height = survey.usable_points()
    residual = survey.free_air[survey.usable] - _model(field, "anomaly", longitude, latitude, height, False, progress)
    cell = np.unique(np.floor(longitude / _STEP) + 1j * np.floor(latitude / _STEP), return_inverse=True)[1]
    counts = np.bincount(cell)
    median = np.lexsort((residual, cell))[np.cumsum(counts) - (counts + 1) // 2]
    notes += [
        *survey.notes,
        f"Of {counted(len(survey.x), 'land station')}, {len(median)} are used: one in each cell of 1'.",
    ]
    positions, noise = (
        RADIUS * unit_vectors(longitude[median], latitude[median]),
        survey.sigma[survey.usable][median] ** 2,
    )
    return Signals(positions, residual[median], noise, np.full(len(median), LAND)), height[median]


def _error_variances(field: ModelField, notes: list[Message]) -> Floats:
    if field.model.cosine_sigma is None:
        notes.append("The global model has no sigmas, so it was taken as exact, and the sigmas are too small.")
        return np.zeros(field.degree + 1)
    errors = field.errors
    variances = np.sum(errors.terms.real + errors.terms.imag, axis=0)
    return variances * (errors.factors * (errors.degrees - 1) / errors.radius / MGAL) ** 2


def compare_profiles(
    result: GridResult,
    x: ArrayLike,
    y: ArrayLike,
    anomaly: ArrayLike,
    *,
    crs: Any = WGS84,
    names: Sequence[Any] | None = None,
) -> dict[str, tuple[Statistics, Statistics]]:
    """Kingdon's table 7.1: along each profile, the result less the model, and less the measured ``anomaly`` (mGal)."""
    points = Points(x, y, anomaly, crs)
    ours, model = (result.bands[name].sample(points.longitude, points.latitude) for name in ("free_air", "model"))
    if not (known := points.usable & np.isfinite(ours)).any():
        raise InputError("No point of the profiles has an anomaly in mGal and lies on the result.")
    labels = np.array([str(name) for name in names] if names is not None else ["all"] * len(known))
    return {
        str(label): (Statistics.of((ours - model)[own]), Statistics.of((ours - points.height)[own]))
        for label in dict.fromkeys(labels[known])
        for own in [known & (labels == label)]
    }
