"""Free-air anomalies over lakes, by remove-compute-restore of a global geopotential model around a collocation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from ...models import ModelField
from ...numerics import NO_STRETCH, Statistics, covariance_tables
from ...reference import MGAL, RADIUS, direct_effect
from ...runtime import (
    Flags,
    Floats,
    InputError,
    Message,
    Progress,
    Statuses,
    as_job,
    counted,
    findings_apart,
    silent,
    stage,
    warn,
)
from ...spatial import (
    METRES_A_DEGREE,
    WGS84,
    Extent,
    Footprint,
    Grid,
    GridResult,
    Points,
    empty_bands,
    extent_around,
    geographic_grid,
    unit_vectors,
)
from ..model_values import model_points
from ..stations import Stations, Survey
from .tiles import Signals, Tiles
from .tracks import TrackPoints, Tracks
from .water import water_signals

_LARGEST_SCALE = 1e4
_STEP, _REACH = 1 / 60, 10e3
"""The usual cell (degrees), and how far (m) from the data a cell may lie."""
_ROUGHEST = 25.0
"""The scale of the covariance that only the highest ranges reach."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LakeGravity(GridResult):
    """Anomalies over a lake, and what became of each point of the tracks.

    Attributes:
        bands: "free_air", its "sigma", and the global "model"'s own anomaly (mGal).
        notes: What the user should know.
        units: Of each band.
        settings: The model's and the scale of the covariance, for the metadata.
        track_values: For each point, its "residual" to the model (m), the residual "gradient" to the next point
            (µrad), and Pope's "tau".
        status: For each point, "ok" or why it was left out.
    """

    track_values: dict[str, Floats]
    status: Statuses


@as_job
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
    """Free-air anomalies as they would be observed, within 10 km of the tracks or of stations on land.

        Δg = Δg(model) + collocation of (e - e(model), Δg(land) - Δg(model))

    Kingdon eq. 7.2 to 7.5, where e are the gradients along the tracks.

    Args:
        tracks: Heights (m) of the water.
        field: A global geopotential model, best with sigmas.
        land: Gravity (mGal) on the shores.
        extent: West, south, east and north (degrees). By default that of the tracks.
        resolution: The cell size (degrees). By default 1'.
        scale: The factor on Tscherning and Rapp's degree variances. By default the likeliest for the data.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        The bands "free_air", "sigma" and "model" (mGal), and the test of each point of the tracks.
    """
    if scale and not 0 < scale <= _LARGEST_SCALE:
        raise InputError(
            Message(
                "bad_covariance_scale",
                "The scale of the covariance is {scale:g}. It must lie between 0 and {most:g}.",
                scale=scale,
                most=_LARGEST_SCALE,
            )
        )
    points, notes = TrackPoints(tracks), list(field.notes)
    with stage(0, 0.05):
        water = water_signals(points, tracks, field)
    with stage(0.05, 0.1):
        shore, shore_heights = _land_signals(land, field)
    tiles = Tiles(water.signals, shore, covariance_tables(error_variances(field)))
    if not scale:
        with stage(0.1, 0.2):
            scale = tiles.likeliest_scale()
        notes += _roughness_notes(scale)

    layout = geographic_grid(extent or _extent_around(points), resolution or _STEP)
    data_positions = np.vstack([water.positions, shore.positions])
    near, surface = _cells_near(layout, data_positions, np.concatenate([water.level, shore_heights]))
    east, north = (degrees[near] for degrees in layout.centres())
    with stage(0.2, 0.25):
        model = _model_anomaly(field, east, north, surface)
    with stage(0.25, 1):
        residual, sigma = tiles.predict(RADIUS * unit_vectors(east, north), scale)
    bands = empty_bands(layout, ("free_air", "sigma", "model"))
    for name, values in (("free_air", model + residual), ("sigma", sigma), ("model", model)):
        bands[name].values[near] = values
    return LakeGravity(
        bands,
        notes + points.closing_notes(),
        dict.fromkeys(bands, "mGal"),
        field.settings | {"covariance_scale": f"{scale:.3g}", "heights_above": tracks.above},
        track_values=water.columns,
        status=points.status(),
    )


def _roughness_notes(scale: float) -> list[Message]:
    if scale < _ROUGHEST:
        return []
    return [
        Message(
            "water_too_rough",
            "The heights call for a field {scale:.0f} times as rough in variance as the Earth's mean. Echoes from the "
            "shore are the likelier cause, and would make false anomalies: leave out the heights near it.",
            scale=scale,
        )
    ]


def _extent_around(points: TrackPoints) -> Extent:
    """As far as the tracks reach, in whole cells of 1'."""
    footprint = Footprint.around(points.longitude[points.order], points.latitude[points.order])
    west, south, east, north = np.array(extent_around(footprint, _REACH / METRES_A_DEGREE)) / _STEP
    return _STEP * np.floor(west), _STEP * np.floor(south), _STEP * np.ceil(east), _STEP * np.ceil(north)


def _cells_near(layout: Grid, positions: Floats, heights: Floats) -> tuple[Flags, Floats]:
    """Which cells have data within reach, and for those the height (m) of the nearest."""
    distance, nearest = cKDTree(positions).query(RADIUS * unit_vectors(*layout.centres()), distance_upper_bound=_REACH)
    if not (near := np.isfinite(distance)).any():
        raise InputError(
            Message(
                "extent_off_the_tracks",
                "No cell of the extent ({extent}) lies near the tracks.",
                extent=layout.footprint.described(),
            )
        )
    return near, heights[nearest[near]]


def _model_anomaly(field: ModelField, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
    """In mGal, without the air's attraction, which a model has and an observed anomaly lacks."""
    with findings_apart():
        found = model_points(field, longitude, latitude, height, functionals=["anomaly"], ellipsoidal=False)
    return found.values["anomaly"] - direct_effect(height) / MGAL


def _land_signals(land: Stations | None, field: ModelField) -> tuple[Signals, Floats]:
    """The median station of each cell of 1', as Kingdon thins them, in mGal; and their heights (m).

        Δg(residual) = Δg - Δg(model)

    Kingdon eq. 7.3.
    """
    if land is None:
        return Signals(np.empty((0, 3)), np.empty(0), np.empty(0), np.empty(0, int)), np.empty(0)
    survey = Survey(land)
    longitude, latitude, height = survey.usable_points()
    residual = survey.free_air[survey.usable] - _model_anomaly(field, longitude, latitude, height)
    cell = np.unique(np.floor(longitude / _STEP) + 1j * np.floor(latitude / _STEP), return_inverse=True)[1]
    counts = np.bincount(cell)
    median = np.lexsort((residual, cell))[np.cumsum(counts) - (counts + 1) // 2]
    warn(*survey.notes)
    warn(
        counted(
            len(survey.x),
            "land_stations_thinned",
            "Of {count} land station, {used} is used.",
            "Of {count} land stations, {used} are used: one in each cell of 1'.",
            used=len(median),
        )
    )
    positions = RADIUS * unit_vectors(longitude[median], latitude[median])
    noise = survey.sigma[survey.usable][median] ** 2
    return Signals(positions, residual[median], noise, np.full(len(median), NO_STRETCH)), height[median]


def error_variances(field: ModelField) -> Floats:
    if field.model.cosine_sigma is None:
        warn(
            Message(
                "model_taken_as_exact",
                "The global geopotential model has no sigmas, so it was taken as exact, and the sigmas are too small.",
            )
        )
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
    """Compares a lake's anomalies with profiles by ship or air, as in Kingdon's table 7.1.

    Args:
        result: With the bands "free_air" and "model" (mGal), as from ``altimetry_gravity``.
        x: Eastings or longitudes, in the units of ``crs``.
        y: Northings or latitudes, in the units of ``crs``.
        anomaly: The measured free-air anomalies (mGal).
        crs: Of ``x`` and ``y``, in any form that pyproj takes.
        names: Each point's profile. By default there is one, "all".

    Returns:
        For each profile, the statistics (mGal) of the result minus the model, and of the result minus ``anomaly``.
    """
    points = Points(x, y, anomaly, crs)
    ours, model = (result.bands[name].sample(points.longitude, points.latitude) for name in ("free_air", "model"))
    if not (known := points.usable & np.isfinite(ours)).any():
        raise InputError(
            Message("no_profile_point", "No point of the profiles has an anomaly in mGal and lies on the result.")
        )
    labels = np.array([str(name) for name in names] if names is not None else ["all"] * len(known))
    table = {}
    for label in dict.fromkeys(labels[known]):
        own = known & (labels == label)
        table[str(label)] = Statistics.of((ours - model)[own]), Statistics.of((ours - points.height)[own])
    return table
