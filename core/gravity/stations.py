"""Gravity stations: their anomalies, with duplicates merged and outliers flagged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..earth.constants import LARGEST_ANOMALY, MGAL, STANDARD_DENSITY
from ..earth.normal_gravity import GRS80
from ..errors import InputError
from ..grids.coordinates import WGS84, Footprint
from ..grids.grid import Grid
from ..harmonics.field import ModelField
from ..masses.gaps import void_notes
from ..masses.ground import Ground
from ..masses.ground_points import misfit_notes
from ..messages import Message, Phrase, Statuses
from ..points import Points, as_column
from ..runtime.progress import Progress, part, silent
from ..wording import counted
from .observations import Observations, cross_validate
from .reduction import PLATE, Reducer, Reduction

_SAME_PLACE, _AIRBORNE, _FAR_OFF = 10.0, 500.0, 150.0
"""Distances (m) between stations, and from the DEM's surface."""


@dataclass(frozen=True, eq=False)
class Stations:
    """Points with a ``height`` (m) above the geoid, and observed ``gravity`` or else free-air anomalies (mGal).

    ``sigma`` (mGal) is one for all, or one for each. Stations whose misfit to their neighbours passes ``outlier_limit``
    sigmas are left out; 0 keeps them all.
    """

    x: ArrayLike
    y: ArrayLike
    height: ArrayLike
    gravity: ArrayLike
    crs: Any = WGS84
    sigma: ArrayLike = 1.0
    outlier_limit: float = 5.0


@dataclass(frozen=True, eq=False)
class GravityAnomalies:
    """A column for each field of the algorithm ``gravityanomalies``, with NaN for what was not computed."""

    values: dict[str, Floats]
    status: Statuses
    notes: list[Message]


class Survey(Points):
    """Checked stations, with their free-air anomalies."""

    def __init__(self, stations: Stations) -> None:
        super().__init__(stations.x, stations.y, stations.height, stations.crs)
        self._limit, count = stations.outlier_limit, len(self.x)
        given = as_column(stations.gravity, "gravity", count)
        typical = np.abs(given[np.isfinite(given)])
        # Anomalies pass through 9.8 and 980, but do not stay there.
        is_whole = [
            np.mean(np.abs(typical / factor - 9.8) < 0.1) > 0.5 for factor in (1, 100, 1e5, 1e8) if len(typical)
        ]
        if len(typical) and not any(is_whole) and np.median(typical) < LARGEST_ANOMALY:
            self.notes.append("The gravity values are small, and were taken as free-air anomalies in mGal.")
            self.free_air = np.where(np.abs(given) < LARGEST_ANOMALY, given, np.nan)
            self.exclude(self.usable & np.isnan(self.free_air), "no plausible anomaly")
        else:
            observed = self.observed_gravity(given, "not used")
            self.usable &= np.isfinite(observed)
            normal = GRS80.normal_gravity(self.latitude, np.where(self.usable, self.height, 0))
            self.free_air = (observed - normal) / MGAL
            self.exclude(self.usable & (np.abs(self.free_air) > LARGEST_ANOMALY), "gravity and height do not fit")
        if not self.usable.any():
            raise InputError(f"No station can be used. The first says: {next(iter(self.status()), 'there is none')}.")
        sigma = as_column(stations.sigma, "sigma")
        self.sigma = checked_sigmas(as_column(np.repeat(sigma, count) if len(sigma) == 1 else sigma, "sigma", count))

    @property
    def footprint(self) -> Footprint:
        return Footprint.around(*self.usable_points()[:2])

    def keep_within(self, grid: Grid) -> None:
        inside = grid.covers(self.longitude, self.latitude)
        if not (inside & self.usable).any():
            raise InputError(
                f"No station lies in the area ({grid.footprint}); they span {self.footprint}. Check their CRS."
            )
        self.usable &= inside

    def reduce(self, reducer: Reducer, progress: Progress) -> tuple[Reduction, Floats]:
        """For the usable stations; and how far each is above the ground (m).

        A station is taken to be on the ground, with a plate for its misfit, unless it is so high that it must fly.
        """
        longitude, latitude, height = self.usable_points()
        effects = reducer.effects(longitude, latitude, None, part(progress, 0, 0.8))
        ground, offset = reducer.ground, np.maximum(height, 0) - effects["height"]
        on_dem = np.isfinite(ground.known_surface(longitude, latitude))
        flies = offset > np.where(on_dem, _AIRBORNE, 4 * _AIRBORNE)
        density = ground.density.sample(longitude, latitude) if ground.density else np.nan
        effects["attraction"] += PLATE * np.nan_to_num(density, nan=STANDARD_DENSITY) * offset
        if flies.any():
            aloft = reducer.effects(longitude[flies], latitude[flies], height[flies], part(progress, 0.8, 0.9))
            for name, values in aloft.items():
                effects[name][flies] = values
        shown = self.for_all(offset)
        self.remark(
            self.for_all(flies) == 1, Phrase("airborne", "{value:.0f} m above the ground: taken as airborne"), shown
        )
        self.remark(
            self.for_all(on_dem & ~flies & (np.abs(offset) > _FAR_OFF)) == 1,
            Phrase("off_the_dem", "{value:+.0f} m off the DEM"),
            shown,
        )
        self.remark(self.for_all(on_dem) == 0, "outside the DEM: the terrain around it is rough")
        if flies.any():
            self.notes.append(f"{counted(int(flies.sum()), 'station')} far above the ground: taken as airborne.")
        if not on_dem.all():
            self.notes.append(
                f"{counted(int((~on_dem).sum()), 'station')} outside the DEM: reduced with coarser ground."
            )
        grounded = on_dem & ~flies if np.mean(flies) < 0.9 else on_dem
        self.notes += misfit_notes(height[grounded], offset[grounded], np.inf if flies.any() else _FAR_OFF, "stations")
        return reducer.reduction(reducer.sites(longitude, latitude), height, effects), np.where(flies, offset, 0)

    def screen(self, reducer: Reducer, progress: Progress) -> Screened:
        reduction, lift = self.reduce(reducer, part(progress, 0, 0.4))
        longitude, latitude, _ = self.usable_points()
        residual = reduction.residual(self.free_air[self.usable])
        background = 0.0 if reducer.reference else float(np.median(residual))
        data = Observations(longitude, latitude, reduction.height, lift, residual, self.sigma[self.usable], background)
        group = _same_places(data)
        misfit, score, is_outlier = cross_validate(data, group, self._limit, part(progress, 0.4, 1))
        self.remark(
            self.for_all(is_outlier) == 1,
            Phrase("gravity_outlier", "outlier: {value:+.1f} mGal from its neighbours"),
            self.for_all(misfit),
        )

        kept = np.flatnonzero(~is_outlier)
        _, first, member = np.unique(group[kept], return_index=True, return_inverse=True)
        weight, leads = data.sigma[kept] ** -2, kept[first]
        shift = np.bincount(member, weight * residual[kept]) / np.bincount(member, weight) - residual[leads]
        # Repeats are often copies, so merging does not lower the sigma.
        merged = replace(data.subset(leads), value=residual[leads] + shift)
        used, change, row = np.zeros(len(group), bool), np.zeros(len(group)), np.zeros(len(group))
        used[leads], change[leads], row[kept] = True, shift, np.flatnonzero(self.usable)[leads][member] + 1
        self.remark(
            self.for_all(~used & ~is_outlier) == 1, Phrase("merged", "merged into row {value:.0f}"), self.for_all(row)
        )
        self.notes.append(
            f"Of {counted(len(group), 'station')}, {len(kept) - len(leads)} repeat a position and were merged, and "
            f"{is_outlier.sum()} are outliers and were left out. The others meet their neighbours within "
            f"{np.sqrt(np.mean(misfit[kept] ** 2)):.1f} mGal (rms)."
        )
        return Screened(merged, reduction, used, change, misfit, score)


@dataclass(frozen=True, eq=False)
class Screened:
    observations: Observations
    reduction: Reduction
    used: Flags
    change: Floats
    """What merging adds to a station's anomaly."""
    misfit: Floats
    score: Floats


def checked_sigmas(sigma: Floats) -> Floats:
    """Those that are missing or 0 become the median of the others."""
    known = sigma[sigma > 0]
    if (sigma < 0).any() or not len(known) or np.median(known) > 100:
        raise InputError("The sigmas of gravity must be positive numbers, in mGal.")
    return np.where(sigma > 0, sigma, np.median(known))


def _same_places(data: Observations) -> Integers:
    places = np.column_stack([data.positions, data.lift / 10])
    # A tree of many copies of one point would list all their pairs.
    distinct, which = np.unique(places.round(), axis=0, return_inverse=True)
    first, second = cKDTree(distinct).query_pairs(_SAME_PLACE, output_type="ndarray").T
    links = sparse.coo_matrix((np.ones(len(first)), (first, second)), (len(distinct),) * 2)
    group = sparse.csgraph.connected_components(links, directed=False)[1].astype(np.int64)
    # A dense profile is a chain of close stations, but not one place.
    is_chain = np.bincount(group)[group] > 4
    return np.where(is_chain, len(group) + np.arange(len(group)), group)[which.ravel()]


def gravity_anomalies(
    stations: Stations,
    ground: Ground,
    *,
    field: ModelField | None = None,
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GravityAnomalies:
    """Anomalies (mGal) on GRS80. Disturbances need the geoid's height, and so the ``field`` of a global model."""
    survey = Survey(stations)
    if not ground.dem.covers(*survey.usable_points()[:2]).any():
        survey.require_overlap(ground.dem, "the DEM")
    reducer = Reducer(ground, field, survey.footprint, atmosphere=atmosphere, progress=part(progress, 0, 0.2))
    found = survey.screen(reducer, part(progress, 0.2, 1))
    reduction, (longitude, latitude, height) = found.reduction, survey.usable_points()
    free_air = survey.free_air[survey.usable] + found.change
    undulation = reducer.reference.undulation(reducer.sites(longitude, latitude)) if reducer.reference else np.nan
    fall = (GRS80.normal_gravity(latitude, height) - GRS80.normal_gravity(latitude, height + undulation)) / MGAL
    columns = {
        "free_air": free_air,
        "bouguer": free_air - reduction.effects["attraction"],
        "nt_anom": free_air + reduction.to_nt,
        "dist": free_air + fall,
        "nt_dist": free_air + fall - reduction.effects["attraction"],
        "helmert": reduction.residual(free_air) + reduction.known,
        "known": reduction.known,
        "h_station": height,
        "g_sigma": survey.sigma[survey.usable],
        "dem_offset": height - reduction.effects["height"],
        "cv_misfit": found.misfit,
        "cv_score": found.score,
    }
    values = {name: survey.for_all(column) for name, column in columns.items()}
    values["used"] = np.nan_to_num(survey.for_all(found.used))
    notes = ground.notes + void_notes(ground) + (field.notes if field else []) + survey.closing_notes()
    notes += level_notes(found.observations) if field else ["Without a global model, disturbances were not computed."]
    return GravityAnomalies(values, survey.status(), notes)


def level_notes(data: Observations) -> list[Message]:
    """A warning if the anomalies differ from the model's by more than their spread and their area explain."""
    blocks = np.unique(np.floor(data.positions / 50e3) @ np.array([1, 1e4, 1e8]), return_inverse=True)[1]
    means = np.bincount(blocks, data.value) / np.bincount(blocks)
    if abs(means.mean()) < 4 + 40 / len(means) ** 0.5:
        return []
    return [
        f"The anomalies differ from the global model by {means.mean():+.0f} mGal on average, which would bend a geoid "
        "by decimetres. Check that they are free-air, not Bouguer, and not in the Potsdam datum (+14 mGal)."
    ]
