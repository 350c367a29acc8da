"""Gravity stations: their anomalies, with duplicates merged and outliers flagged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import cKDTree

from ..checks import (
    LEFT_OUT,
    PREFERRED,
    STATIONS,
    UNDECIDED,
    check_readings,
    explain_offsets,
    find_disputes,
    heed_ground,
)
from ..reference import DEEPEST_GROUND, GRS80, LARGEST_ANOMALY, MGAL, STANDARD_DENSITY
from ..runtime import Flags, Floats, InputError, Integers, Message, Phrase, alert, counted, require_choice, stage
from ..spatial import WGS84, Footprint, Grid, Points, as_column
from ..topography import POLDER_DEPTH, Ground, Sea
from .choices import BELOW_SEA_LEVEL
from .observations import Observations, cross_validate
from .offshore import HIGHEST_DECK, floor_to_surface, place_stations
from .reduction import Reducer, Reduction
from .terrain_effects import PLATE

_SAME_PLACE, _AIRBORNE, _FAR_OFF = 10.0, 500.0, 150.0
"""Distances (m) between stations, and from the DEM's surface."""
_NO_VALUE = -9999


@dataclass(frozen=True, eq=False)
class Stations:
    """Gravity at points, on the ground, at sea or in the air.

    Attributes:
        x: Eastings or longitudes, in the units of ``crs``.
        y: Northings or latitudes, in the units of ``crs``.
        height: Above the geoid (m). At sea it may be minus the water's depth.
        gravity: Observed gravity, or else free-air anomalies (mGal). Gravity in Gal, m/s² or µGal is recognised.
        crs: Of ``x`` and ``y``, in any form that pyproj takes.
        sigma: Of the anomalies (mGal): one for all, or one for each.
        outlier_limit: Stations whose leave-one-out misfit passes so many sigmas are left out. 0 keeps them all.
        below_sea_level: What stations with a negative height are on: "dry_land", a "ship" over water of that depth, or
            the "sea_floor". The first also makes all low ground of the DEMs dry, and the others make it sea. "auto"
            infers it for each, and says so.
    """

    x: ArrayLike
    y: ArrayLike
    height: ArrayLike
    gravity: ArrayLike
    crs: Any = WGS84
    sigma: ArrayLike = 1.0
    outlier_limit: float = 5.0
    below_sea_level: str = "auto"


class Survey(Points):
    """Checked stations, with their free-air anomalies. The ``ground`` helps to tell which of them are at sea.

    Those that give a depth as their height are moved to the sea's surface, to which their anomalies refer.
    """

    def __init__(self, stations: Stations, ground: Ground | None = None) -> None:
        stated = stations.below_sea_level
        require_choice(Message("the_low_ground", "What lies below sea level"), stated, BELOW_SEA_LEVEL)
        super().__init__(stations.x, stations.y, stations.height, stations.crs, ground.dem if ground else None)
        self._limit, count = stations.outlier_limit, len(self.x)
        given = as_column(stations.gravity, "gravity", count)
        self.sea = Sea(ground, None if stated == "auto" else stated != "dry_land")
        if _are_anomalies(given):
            self.notes.append(
                Message(
                    "taken_as_anomalies", "The gravity values are small, and were taken as free-air anomalies in mGal."
                )
            )
            self.free_air = np.where(np.abs(given) < LARGEST_ANOMALY, given, np.nan)
            self.exclude(self.usable & np.isnan(self.free_air), Message("implausible_anomaly", "no plausible anomaly"))
            self._place(None, stated)
            check_readings(self, self.height, ground, grounded=False, gravity=self.free_air, as_anomalies=True)
        else:
            observed = self.observed_gravity(given, Message("not_used", "not used"))
            self.usable &= np.isfinite(observed)
            self._place(observed, stated)
            floor = self.placing.on_floor
            observed[floor] += floor_to_surface(self.latitude[floor], self.placing.depth[floor])
            self.free_air = free_air_anomaly(observed, self.latitude, np.where(self.usable, self.height, 0))
            check_readings(self, self.height, ground, grounded=False, gravity=observed)
            too_large = self.usable & (np.abs(self.free_air) > LARGEST_ANOMALY)
            self.exclude(too_large, Message("gravity_and_height_differ", "gravity and height do not fit"))
        if not self.usable.any():
            first = self.status().message(0) if count else Message("no_station", "there is none")
            raise InputError(
                Message("no_usable_station", "No station can be used. The first says: {status}.", status=first)
            )
        if ground:
            heed_ground(self, ground)
        sigma = as_column(stations.sigma, "sigma")
        self.sigma = checked_sigmas(as_column(np.repeat(sigma, count) if len(sigma) == 1 else sigma, "sigma", count))

    def exclude_implausible(self, height: Floats) -> None:
        """The sea is deeper than any mine, so depths wait for ``_place``."""
        super().exclude_implausible(
            np.where((height > DEEPEST_GROUND) & (height != _NO_VALUE), np.maximum(height, 0), height)
        )

    def _place(self, observed: Floats | None, stated: str) -> None:
        self.placing = place_stations(self, observed, self.sea, stated)
        self.height = np.where(self.placing.at_sea, np.maximum(self.height, 0), self.height)
        super().exclude_implausible(self.height)

    def dem_offset(self, surface: Floats) -> Floats:
        """How far (m) the usable stations are above a ``surface`` that stops at sea level, or above a dry hollow."""
        height, solid = self.height[self.usable], self.placing.surface[self.usable]
        in_hollow = ~self.placing.at_sea[self.usable] & (solid < np.where(height < 0, np.inf, -POLDER_DEPTH))
        # Beyond the DEMs nothing says how deep a hollow is.
        return np.where(in_hollow, height - solid, np.where(surface > 0, height, np.maximum(height, 0)) - surface)

    @property
    def footprint(self) -> Footprint:
        return Footprint.around(*self.usable_points()[:2])

    def keep_within(self, grid: Grid) -> None:
        inside = grid.covers(self.longitude, self.latitude)
        if not (inside & self.usable).any():
            raise InputError(
                Message(
                    "no_station_in_area",
                    "No station lies in the area ({area}); they span {footprint}. Check their CRS.",
                    area=grid.footprint.described(),
                    footprint=self.footprint.described(),
                )
            )
        self.usable &= inside

    def reduce(self, reducer: Reducer) -> tuple[Reduction, Floats]:
        """For the usable stations; and how far each is above the ground (m).

        A station is taken to be on the ground, with a plate for its misfit, unless it is so high that it must fly.
        """
        longitude, latitude, height = self.usable_points()
        with stage(0, 0.8):
            effects = reducer.terrain.effects(longitude, latitude, None)
        ground, offset = reducer.ground, np.maximum(height, 0) - effects["height"]
        on_dem = np.isfinite(ground.known_surface(longitude, latitude))
        misfit, over_water = self.dem_offset(effects["height"]), self.placing.over_water[self.usable]
        flies = (misfit > np.where(on_dem, _AIRBORNE, 4 * _AIRBORNE)) | over_water & (height > HIGHEST_DECK)
        flies &= height > 0
        density = ground.density.sample(longitude, latitude) if ground.density else np.nan
        effects["attraction"] += PLATE * np.nan_to_num(density, nan=STANDARD_DENSITY) * (offset - height * over_water)
        if flies.any():
            with stage(0.8, 0.9):
                aloft = reducer.terrain.effects(longitude[flies], latitude[flies], height[flies])
            for name, values in aloft.items():
                effects[name][flies] = values
        self._remark_on_heights(misfit, on_dem, flies)
        return reducer.reduction(reducer.sites(longitude, latitude), height, effects), np.where(flies, offset, 0)

    def _remark_on_heights(self, offset: Floats, on_dem: Flags, flies: Flags) -> None:
        shown = self.for_all(offset)
        self.remark(
            self.for_all(flies) == 1, Phrase("airborne", "{value:.0f} m above the ground: taken as airborne"), shown
        )
        self.remark(
            self.for_all(on_dem & ~flies & (np.abs(offset) > _FAR_OFF)) == 1,
            Phrase("off_the_dem", "{value:+.0f} m off the DEM"),
            shown,
        )
        self.remark(
            self.for_all(on_dem) == 0, Message("station_outside_dem", "outside the DEM: the terrain around it is rough")
        )
        if flies.any():
            self.notes.append(
                counted(
                    flies.sum(),
                    "airborne_stations",
                    "{count} station far above the ground: taken as airborne.",
                    "{count} stations far above the ground: taken as airborne.",
                )
            )
        if not on_dem.all():
            self.notes.append(
                counted(
                    (~on_dem).sum(),
                    "stations_outside_dem",
                    "{count} station outside the DEM: reduced with coarser ground.",
                    "{count} stations outside the DEM: reduced with coarser ground.",
                )
            )
        grounded = on_dem & ~flies if np.mean(flies) < 0.9 else on_dem
        grounded = grounded & ~self.placing.at_sea[self.usable]
        shown = self.for_all(np.where(grounded, offset, np.nan))
        explain_offsets(self, self.height, shown, np.abs(shown) > (np.inf if flies.any() else _FAR_OFF), STATIONS)

    def screen(self, reducer: Reducer) -> Screened:
        """Reduces the usable stations, leaves out the outliers, and merges the repeats."""
        with stage(0, 0.4):
            reduction, lift = self.reduce(reducer)
        longitude, latitude, _ = self.usable_points()
        residual = reduction.residual(self.free_air[self.usable])
        background = 0.0 if reducer.reference else float(np.median(residual))
        data = Observations(longitude, latitude, reduction.height, lift, residual, self.sigma[self.usable], background)
        data = replace(data, attraction=reduction.effects["attraction"])
        group = _same_places(data)
        with stage(0.4, 1):
            misfit, score, is_outlier = cross_validate(data, group, self._limit)
        self.remark(
            self.for_all(is_outlier) == 1,
            Phrase("gravity_outlier", "outlier: {value:+.1f} mGal from its neighbours"),
            self.for_all(misfit),
        )
        data, is_outlier = self._settle_repeats(data, group, score, is_outlier)
        merged, used, change = self._merge_repeats(data, group, is_outlier)
        self.notes.append(
            counted(
                len(group),
                "stations_screened",
                "Of {count} station, {merged} repeat a position and were merged, and {outliers} are outliers and were "
                "left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).",
                "Of {count} stations, {merged} repeat a position and were merged, and {outliers} are outliers and were "
                "left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).",
                merged=np.count_nonzero(~used & ~is_outlier),
                outliers=np.count_nonzero(is_outlier),
                misfit=float(np.sqrt(np.mean(misfit[~is_outlier] ** 2))),
            )
        )
        return Screened(merged, reduction, lift > 0, used, change, misfit, score)

    def _settle_repeats(
        self, data: Observations, group: Integers, score: Floats, is_outlier: Flags
    ) -> tuple[Observations, Flags]:
        """Of repeats that disagree, those that the neighbours speak against are outliers. Else their sigma grows."""
        found = find_disputes(group, data.value, data.sigma, score, ~is_outlier, bool(self._limit))
        if not found.spread.any():
            return data, is_outlier
        alert(found.finding())
        wins = (found.spread > 0) & ~found.loses & ~found.is_open
        self.remark(self.for_all(found.loses) == 1, LEFT_OUT, self.for_all(found.gap))
        self.remark(self.for_all(wins) == 1, PREFERRED, self.for_all(found.spread))
        self.remark(self.for_all(found.is_open) == 1, UNDECIDED, self.for_all(found.spread))
        self.sigma[self.usable] = np.hypot(data.sigma, found.is_open * found.spread / 2)
        return replace(data, sigma=self.sigma[self.usable]), is_outlier | found.loses

    def _merge_repeats(
        self, data: Observations, group: Integers, is_outlier: Flags
    ) -> tuple[Observations, Flags, Floats]:
        """The weighted mean of each place, in its first row; which rows those are; and what that adds to them."""
        kept = np.flatnonzero(~is_outlier)
        _, first, member = np.unique(group[kept], return_index=True, return_inverse=True)
        weight, leads = data.sigma[kept] ** -2, kept[first]
        shift = np.bincount(member, weight * data.value[kept]) / np.bincount(member, weight) - data.value[leads]
        used, change, row = np.zeros(len(group), bool), np.zeros(len(group)), np.zeros(len(group))
        used[leads], change[leads], row[kept] = True, shift, np.flatnonzero(self.usable)[leads][member] + 1
        self.remark(
            self.for_all(~used & ~is_outlier) == 1, Phrase("merged", "merged into row {value:.0f}"), self.for_all(row)
        )
        # Repeats are often copies, so merging does not lower the sigma.
        return replace(data.subset(leads), value=data.value[leads] + shift), used, change


@dataclass(frozen=True, eq=False)
class Screened:
    observations: Observations
    reduction: Reduction
    flies: Flags
    used: Flags
    change: Floats
    """What merging adds to a station's anomaly."""
    misfit: Floats
    score: Floats


def free_air_anomaly(gravity: Floats, latitude: Floats, height: Floats) -> Floats:
    """In mGal, from observed ``gravity`` (m/s²) at a ``latitude`` (degrees) and a ``height`` (m) above the geoid.

        Δg = g - γ(H)

    Foroughi eq. 1.10, with GRS80's normal gravity in closed form. ``Reduction.separation`` makes up for taking the
    orthometric height in place of the normal one.
    """
    return (gravity - GRS80.normal_gravity(latitude, height)) / MGAL


def _are_anomalies(given: Floats) -> bool:
    size = np.abs(given[np.isfinite(given)])
    if not len(size):
        return False
    # Anomalies pass through 9.8 and 980, but do not stay there.
    is_whole = any(np.mean(np.abs(size / factor - 9.8) < 0.1) > 0.5 for factor in (1, 100, 1e5, 1e8))
    return not is_whole and bool(np.median(size) < LARGEST_ANOMALY)


def checked_sigmas(sigma: Floats) -> Floats:
    """Those that are missing or 0 become the median of the others."""
    known = sigma[sigma > 0]
    if (sigma < 0).any() or not len(known) or np.median(known) > 100:
        raise InputError(Message("bad_gravity_sigma", "The sigmas of gravity must be positive numbers, in mGal."))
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


def level_notes(data: Observations) -> list[Message]:
    """A warning if the anomalies differ from the model's by more than their spread and their area explain."""
    blocks = np.unique(np.floor(data.positions / 50e3) @ np.array([1, 1e4, 1e8]), return_inverse=True)[1]
    means = np.bincount(blocks, data.value) / np.bincount(blocks)
    if abs(means.mean()) < 4 + 40 / len(means) ** 0.5:
        return []
    return [
        Message(
            "anomalies_biased",
            "The anomalies differ from the global geopotential model by {bias:+.0f} mGal on average, which would bend "
            "a geoid by decimetres. Check that they are free-air, not Bouguer, and not in the Potsdam datum "
            "(+14 mGal).",
            bias=float(means.mean()),
        )
    ]
