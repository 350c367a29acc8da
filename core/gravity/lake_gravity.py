"""Free-air anomalies over lakes, from the slopes of their surface (Kingdon, chapter 7).

A global model is removed, the rest is collocated together with any gravity on land, and the model is restored.
Neighbouring gradients share a height, so their errors are correlated. Taking the heights, with an unknown level for
each stretch, is the same as taking the gradients with that correlation, and needs no derivatives of the covariance.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize
from scipy.spatial import cKDTree

from ..models import ModelField, chosen_model
from ..numerics import (
    NO_STRETCH,
    TABLE_REACH,
    Collocation,
    Covariance,
    Observations,
    Statistics,
    Targets,
    covariance_tables,
    on_best_plane,
    on_sphere,
)
from ..reference import MGAL, direct_effect, tscherning_rapp
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    as_job,
    counted,
    findings,
    findings_apart,
    groups,
    run_tasks,
    silent,
    stage,
    warn,
)
from ..spatial import (
    METRES_A_DEGREE,
    WGS84,
    Extent,
    Footprint,
    Grid,
    GridResult,
    empty_bands,
    extent_around,
    geographic_grid,
    locate_points,
)
from .model_values import model_points
from .stations import Stations, check_stations
from .tracks import OrderedTracks, Tracks, order_tracks, reduce_tracks

_STEP = 1 / 60  # degrees
_REACH = 10e3  # m
"""How far from the data a cell of the result may lie."""
_LAST_DEGREE = 20_000
_LARGEST_SCALE = 1e4
_ROUGHEST_SCALE = 25.0
"""Only the highest ranges have a field as rough as that."""

_TILE = 30e3  # m
_TILE_REACH = TABLE_REACH / 2 - _TILE
_HEIGHTS_A_BLOCK = 4
_WHOLE_BLOCKS = 110
"""A tile takes all the heights of so many nearest blocks."""
_MEAN_BLOCKS = 300
"""It takes the means of so many next ones."""
_FAR_BLOCKS = 200
_NEAR_STATIONS = 200
_FAR_STATIONS = 100
_THINNING = 6
"""Of the far blocks and stations, it takes one in so many."""
_SAMPLE_TILES = 8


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
    field = chosen_model(field)
    ordered = order_tracks(tracks)
    with stage(0, 0.1):
        water = reduce_tracks(ordered, tracks, field)
        shore, shore_heights = _reduce_land(land, field)
    tiles = Tiles(water.heights, shore, covariance_tables(_degree_variances(field)))
    if not scale:
        with stage(0.1, 0.2):
            scale = tiles.likeliest_scale()
        _warn_if_too_rough(scale)
    layout = geographic_grid(extent or _extent_around(ordered), resolution or _STEP)
    data_positions = np.vstack([water.positions, shore.positions])
    near, surface = _cells_near(layout, data_positions, np.concatenate([water.level, shore_heights]))
    east, north = (degrees[near] for degrees in layout.centres())
    with stage(0.2, 0.25):
        model = _model_anomaly(field, east, north, surface)
    with stage(0.25, 1):
        residual, sigma = tiles.predict(on_sphere(east, north), scale)
    bands = empty_bands(layout, ("free_air", "sigma", "model"))
    for name, values in (("free_air", model + residual), ("sigma", sigma), ("model", model)):
        bands[name].values[near] = values
    warn(*ordered.points.summary())
    return LakeGravity(
        bands,
        findings(),
        dict.fromkeys(bands, "mGal"),
        field.settings | {"covariance_scale": f"{scale:.3g}", "heights_above": tracks.above},
        track_values=water.columns,
        status=ordered.points.status(),
    )


def _warn_if_too_rough(scale: float) -> None:
    if scale < _ROUGHEST_SCALE:
        return
    warn(
        Message(
            "water_too_rough",
            "The heights call for a field {scale:.0f} times as rough in variance as the Earth's mean. Echoes from the "
            "shore are the likelier cause, and would make false anomalies: leave out the heights near it.",
            scale=scale,
        )
    )


def _extent_around(ordered: OrderedTracks) -> Extent:
    """As far as the tracks reach, in whole cells of 1'."""
    footprint = Footprint.around(ordered.points.longitude[ordered.order], ordered.points.latitude[ordered.order])
    west, south, east, north = np.array(extent_around(footprint, _REACH / METRES_A_DEGREE)) / _STEP
    return _STEP * np.floor(west), _STEP * np.floor(south), _STEP * np.ceil(east), _STEP * np.ceil(north)


def _cells_near(layout: Grid, positions: Floats, heights: Floats) -> tuple[Flags, Floats]:
    """Which cells have data within reach, and for those the height (m) of the nearest."""
    distance, nearest = cKDTree(positions).query(on_sphere(*layout.centres()), distance_upper_bound=_REACH)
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


def _reduce_land(land: Stations | None, field: ModelField) -> tuple[Observations, Floats]:
    """The median station of each cell of 1', as Kingdon thins them, in mGal; and their heights (m).

        Δg(residual) = Δg - Δg(model)

    Kingdon eq. 7.3.
    """
    if land is None:
        return Observations.at(np.empty((0, 3)), np.empty(0), 0.0), np.empty(0)
    stations = check_stations(land)
    longitude, latitude, height = stations.points.usable_points()
    residual = stations.free_air[stations.points.usable] - _model_anomaly(field, longitude, latitude, height)
    cell = np.unique(np.floor(longitude / _STEP) + 1j * np.floor(latitude / _STEP), return_inverse=True)[1]
    counts = np.bincount(cell)
    median = np.lexsort((residual, cell))[np.cumsum(counts) - (counts + 1) // 2]
    warn(
        counted(
            len(stations.free_air),
            "land_stations_thinned",
            "Of {count} land station, {used} is used.",
            "Of {count} land stations, {used} are used: one in each cell of 1'.",
            used=len(median),
        )
    )
    positions = on_sphere(longitude[median], latitude[median])
    noise = stations.sigma[stations.points.usable][median] ** 2
    return Observations.at(positions, residual[median], noise), height[median]


def _degree_variances(field: ModelField) -> Floats:
    """Of anomalies (mGal²): a row of the model's commission errors, and one of what it omits.

    The second is Tscherning and Rapp's, as in Kingdon's section 7.2.3.
    """
    variances, first_omitted = np.zeros((2, _LAST_DEGREE + 1)), max(field.degree + 1, 3)
    variances[1, first_omitted:] = tscherning_rapp(np.arange(first_omitted, _LAST_DEGREE + 1.0))
    if field.model.cosine_sigma is None:
        warn(
            Message(
                "model_taken_as_exact",
                "The global geopotential model has no sigmas, so it was taken as exact, and the sigmas are too small.",
            )
        )
        return variances
    errors = field.errors
    to_anomaly = errors.factors * (errors.degrees - 1) / errors.radius / MGAL
    variances[0, 2 : field.degree + 1] = (np.sum(errors.terms.real + errors.terms.imag, axis=0) * to_anomaly**2)[2:]
    return variances


@dataclass(frozen=True, eq=False)
class Tiles:
    """The collocation, tile by tile. Each tile is solved from the data around it, which thin out with distance."""

    heights: Observations
    """The residual heights (m), in order along their tracks."""
    land: Observations
    """The residual anomalies (mGal)."""
    tables: Floats
    """The ``covariance_tables`` of the model's errors, and of what it omits. A scale multiplies the second."""

    @cached_property
    def _block(self) -> Integers:
        """Numbers runs of a few heights within each stretch."""
        first = np.searchsorted(self.heights.stretch, self.heights.stretch)
        return np.cumsum((np.arange(len(first)) - first) % _HEIGHTS_A_BLOCK == 0) - 1

    @cached_property
    def _block_means(self) -> Observations:
        heights, counts = self.heights, np.bincount(self._block)
        *axes, values, noise = (
            np.bincount(self._block, column) / counts
            for column in (*heights.positions.T, heights.values, heights.noise)
        )
        return Observations.at(
            np.column_stack(axes), values, noise / counts, stretch=heights.stretch[np.cumsum(counts) - 1]
        )

    @cached_property
    def _trees(self) -> tuple[cKDTree, cKDTree]:
        return cKDTree(self._block_means.positions), cKDTree(self.land.positions)

    def _around(self, middle: Floats) -> Observations:
        def nearest(tree: cKDTree, near: int, far: int) -> Integers:
            distance, found = tree.query(middle, near + far * _THINNING, distance_upper_bound=_TILE_REACH)
            found = found[np.isfinite(distance)]
            return np.concatenate([found[:near], found[near:][found[near:] % _THINNING == 0]])

        blocks = nearest(self._trees[0], _WHOLE_BLOCKS + _MEAN_BLOCKS, _FAR_BLOCKS)
        return self.heights.subset(np.isin(self._block, blocks[:_WHOLE_BLOCKS])).joined(
            self._block_means.subset(blocks[_WHOLE_BLOCKS:]),
            self.land.subset(nearest(self._trees[1], _NEAR_STATIONS, _FAR_STATIONS)),
        )

    def _collocation(self, data: Observations, scale: float) -> Collocation:
        # The added noise covers the error of interpolating in the table.
        noise = data.noise + np.where(data.stretch == NO_STRETCH, 0.02, 1e-7) * scale
        return Collocation(data._replace(noise=noise), Covariance.tabulated(self.tables[0] + scale * self.tables[1]))

    def likeliest_scale(self) -> float:
        """On Tscherning and Rapp's variances, which are those of the whole Earth. Most lakes lie in calmer fields."""
        middles = self._block_means.positions
        picked = np.unique(np.linspace(0, len(middles) - 1, _SAMPLE_TILES).astype(int))
        samples = [self._around(middle) for middle in middles[picked]]

        def negative_log_likelihood(logarithm: float) -> float:
            trials = [self._collocation(sample, np.exp(logarithm)) for sample in samples]
            return sum(run_tasks(lambda trial: trial.solve().negative_log_likelihood, trials))

        best = optimize.minimize_scalar(
            negative_log_likelihood, bounds=(-6, 4), method="bounded", options={"xatol": 0.05}
        )
        return float(np.exp(best.x))

    def predict(self, positions: Floats, scale: float) -> tuple[Floats, Floats]:
        """The residual anomalies and their sigmas (mGal)."""
        values, variance = np.zeros((2, len(positions)))

        def solve(tile: Integers) -> None:
            collocation = self._collocation(self._around(positions[tile].mean(axis=0)), scale)
            values[tile], variance[tile] = collocation.predict(Targets.at(positions[tile]))

        square = np.floor(on_best_plane(positions) / self._tile_side())
        run_tasks(solve, groups(np.unique(square[:, 0] + 1j * square[:, 1], return_inverse=True)[1]))
        return values, np.sqrt(variance)

    def _tile_side(self) -> float:
        """In m. Where the heights are dense, those that a tile takes reach less far, and it must lie within them."""
        tree = self._trees[0]
        reach = tree.query(tree.data[:: tree.n // 200 + 1], [_WHOLE_BLOCKS + _MEAN_BLOCKS])[0]
        return float(np.clip(np.median(reach) / 1.5, _TILE / 6, _TILE))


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
    points = locate_points(x, y, crs, anomaly)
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
