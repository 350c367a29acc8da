"""Gravity stations as users give them, and as checked: their free-air anomalies, and which of them are at sea."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from ..checks import check_readings, observed_gravity, remark_on_ground
from ..models import builtin_field
from ..reference import DEEPEST_GROUND, GRS80, LARGEST_ANOMALY, MGAL, SEA_WATER_DENSITY, SHEET_ATTRACTION
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Phrase,
    counted,
    findings_apart,
    require_choice,
    warn,
)
from ..spatial import THE_DEM, WGS84, Footprint, Points, as_column, locate_points, unit_vectors
from ..topography import DEPRESSION, OCEAN, POLDER_DEPTH, Ground, Sea, world_kinds
from .choices import BELOW_SEA_LEVEL
from .model_values import model_points

HIGHEST_DECK = 15.0  # m
"""A station that is higher above the sea is in the air."""

_NO_VALUE = -9999
_AT_SEA_LEVEL = 0.5  # m
_DEM_NOISE = 2.0  # m
_DEEP_HOLLOW = 100.0  # m
_MOST_PROBES = 300
"""So many stations are enough to compare with the built-in model."""
_CLEAR_STEP = 60.0  # mGal
"""A step in gravity that the built-in model cannot miss, even at a single station at sea."""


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


@dataclass(frozen=True, eq=False)
class Placing:
    """Where each station is: on land, on a ship or on the sea floor."""

    surface: Floats
    """The height (m) of the solid ground, wherever it or the station is below sea level. Elsewhere it may be NaN."""
    depth: Floats
    """Of the water at the station (m). It is NaN on land, and where nothing gives it."""
    on_floor: Flags
    over_water: Flags
    """On a ship, or in the air above the sea."""

    @property
    def at_sea(self) -> Flags:
        return self.on_floor | self.over_water


@dataclass(frozen=True, eq=False)
class CheckedStations:
    """The result of ``check_stations``. Its arrays have an entry for every station that was given."""

    points: Points
    """Stations that gave a depth as their height are here at the sea's surface, to which their anomalies refer."""
    gravity: Floats
    """Observed gravity or anomalies, as they were given. This and the next two are in mGal."""
    free_air: Floats
    sigma: Floats
    placing: Placing
    sea: Sea
    outlier_limit: float

    @property
    def footprint(self) -> Footprint:
        return Footprint.around(*self.points.usable_points()[:2])

    def only(self, chosen: Flags) -> CheckedStations:
        """The same stations, with only the ``chosen`` among the usable ones left usable."""
        points = copy(self.points)
        points.usable = points.for_all(chosen) == 1
        return replace(self, points=points)

    def dem_offset(self, surface: Floats) -> Floats:
        """How far (m) the usable stations are above a ``surface`` that stops at sea level, or above a dry hollow."""
        usable = self.points.usable
        height, solid = self.points.height[usable], self.placing.surface[usable]
        in_hollow = ~self.placing.at_sea[usable] & (solid < np.where(height < 0, np.inf, -POLDER_DEPTH))
        # Beyond the DEMs nothing says how deep a hollow is.
        return np.where(in_hollow, height - solid, np.where(surface > 0, height, np.maximum(height, 0)) - surface)


def check_stations(stations: Stations, ground: Ground | None = None) -> CheckedStations:
    """Finds which stations can be used, where they are, and their free-air anomalies.

    The ``ground`` helps to tell which of them are at sea.
    """
    stated = stations.below_sea_level
    require_choice(Message("the_low_ground", "What lies below sea level"), stated, BELOW_SEA_LEVEL)
    points = _located(stations, ground)
    given = points.column(stations.gravity, "gravity")
    sea = Sea(ground, None if stated == "auto" else stated != "dry_land")
    if _are_anomalies(given):
        warn(
            Message("taken_as_anomalies", "The gravity values are small, and were taken as free-air anomalies in mGal.")
        )
        free_air = np.where(np.abs(given) < LARGEST_ANOMALY, given, np.nan)
        points.exclude(points.usable & np.isnan(free_air), Message("implausible_anomaly", "no plausible anomaly"))
        placing = _place(points, None, sea, stated)
        check_readings(points, points.height, ground, grounded=False, gravity=free_air, as_anomalies=True)
    else:
        observed = observed_gravity(points, given, Message("not_used", "not used"))
        given = observed / MGAL
        points.usable &= np.isfinite(observed)
        placing = _place(points, observed, sea, stated)
        floor = placing.on_floor
        observed[floor] += floor_to_surface(points.latitude[floor], placing.depth[floor])
        free_air = free_air_anomaly(observed, points.latitude, np.where(points.usable, points.height, 0))
        check_readings(points, points.height, ground, grounded=False, gravity=observed)
        too_large = points.usable & (np.abs(free_air) > LARGEST_ANOMALY)
        points.exclude(too_large, Message("gravity_and_height_differ", "gravity and height do not fit"))
    if not points.usable.any():
        first = points.status().message(0) if len(given) else Message("no_station", "there is none")
        raise InputError(
            Message("no_usable_station", "No station can be used. The first says: {status}.", status=first)
        )
    if ground:
        remark_on_ground(points, ground)
    sigma = checked_sigmas(station_sigmas(stations, len(given)))
    return CheckedStations(points, given, free_air, sigma, placing, sea, stations.outlier_limit)


def stations_on_land(stations: Stations, ground: Ground) -> CheckedStations:
    """Checks the stations, and leaves only those usable that stand on the DEM's land."""
    checked = check_stations(stations, ground)
    longitude, latitude, height = checked.points.usable_points()
    is_ashore = ~checked.placing.at_sea[checked.points.usable]
    on_land = is_ashore & (height >= 0) & (ground.dem.sample(longitude, latitude) >= 0)
    if lost := len(checked.free_air) - np.count_nonzero(on_land):
        warn(
            counted(
                lost,
                "stations_off_land",
                "{count} station was left out: it lacks a value, or is outside the DEM, in a void or below sea level.",
                "{count} stations were left out: they lack a value, or are outside the DEM, in a void or below sea "
                "level.",
            )
        )
    return checked.only(on_land)


def require_some_on_dem(stations: CheckedStations, ground: Ground) -> None:
    """Stations beyond the DEM stay usable, but if none lies on it, that is refused."""
    if not ground.dem.covers(*stations.points.usable_points()[:2]).any():
        stations.points.require_overlap(ground.dem, THE_DEM)


def _located(stations: Stations, ground: Ground | None) -> Points:
    """The sea is deeper than any mine, so a negative height is judged only once ``_place`` has found what it means."""
    height = as_column(stations.height, "height")
    may_be_depth = (height < 0) & (height > DEEPEST_GROUND) & (height != _NO_VALUE)
    dem = ground.dem if ground else None
    points = locate_points(stations.x, stations.y, stations.crs, np.where(may_be_depth, 0, height), dem=dem)
    points.height = height
    return points


def station_sigmas(stations: Stations, count: int) -> Floats:
    """One for each station (mGal), as given."""
    sigma = as_column(stations.sigma, "sigma")
    return as_column(np.repeat(sigma, count) if len(sigma) == 1 else sigma, "sigma", count)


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
    """Sigmas of gravity (mGal), of which those that are missing or 0 become the median of the others."""
    known = sigma[sigma > 0]
    if (sigma < 0).any() or not len(known) or np.median(known) > 100:
        raise InputError(Message("bad_gravity_sigma", "The sigmas of gravity must be positive numbers, in mGal."))
    return np.where(sigma > 0, sigma, np.median(known))


def floor_to_surface(latitude: Floats, depth: Floats) -> Floats:
    """What gravity (m/s²) gains from the sea floor at a ``depth`` d (m) up to the surface; about −0.222 mGal/m.

        g(0) − g(−d) = γ(0) − γ(−d) + 4πG ρw d

    This is Poincaré and Prey's reduction: the water pulls the floor up as much as it pulls the surface down.
    """
    normal = GRS80.normal_gravity(latitude, np.zeros_like(depth)) - GRS80.normal_gravity(latitude, -depth)
    return normal + 2 * SHEET_ATTRACTION * SEA_WATER_DENSITY * depth


def _place(points: Points, gravity: Floats | None, sea: Sea, stated: str) -> Placing:
    """Decides where the stations at or below sea level are, and raises those at sea to its surface.

    ``gravity`` is observed (m/s²), or None for anomalies. ``stated`` is one of ``BELOW_SEA_LEVEL``.
    """
    height = points.height
    surface = points.for_all(sea.low_surface(*points.usable_points()[:2], height[points.usable] < 0))
    over_water = _over_bathymetry(points, surface, sea)
    low = points.usable & (height < 0) & ~over_water
    gives_depth = _find_wet(points, low, surface, sea) if stated == "auto" else low & (stated != "dry_land")
    on_floor = gives_depth & (stated == "sea_floor")
    if stated == "auto" and gravity is not None:
        if gives_depth.any():
            on_floor[gives_depth] = _find_floor(points, gravity, np.flatnonzero(gives_depth))
        in_open_hollow = low & ~gives_depth & (height < -_DEEP_HOLLOW) & ~(surface > _DEM_NOISE)
        _check_dry_hollows(points, gravity, np.flatnonzero(in_open_hollow))
    depth = np.where(gives_depth, -height, np.where(over_water, -surface, np.nan))
    placing = Placing(surface, depth, on_floor, over_water | gives_depth & ~on_floor)
    _report_placing(points, placing, gives_depth, low & ~gives_depth)
    if stated == "auto" and (low | over_water).any():
        warn(
            Message(
                "below_sea_level_inferred",
                "That was inferred from the DEM, the world's coasts and the gravity. If it is wrong, state what lies "
                "below sea level.",
            )
        )
    points.height = np.where(placing.at_sea, np.maximum(height, 0), height)
    points.exclude_implausible(points.height)
    return placing


def _over_bathymetry(points: Points, surface: Floats, sea: Sea) -> Flags:
    """Stations at sea level or above it, over a sea floor that the DEM has."""
    found = surface < -_DEM_NOISE
    place, height = (points.longitude[found], points.latitude[found]), points.height[found]
    # A station on a cliff can fall into a cell of the sea, but not into the middle of nine.
    is_open = sea.highest_around(*place) < -POLDER_DEPTH
    is_level, is_low = np.abs(height) < _AT_SEA_LEVEL, height <= -_AT_SEA_LEVEL
    sea.learn_from_ships(*place, is_open & is_level, is_low)
    found[found] = sea.covers(*place) & (is_level | is_open & ~is_low)
    return found


def _find_wet(points: Points, low: Flags, surface: Floats, sea: Sea) -> Flags:
    """Which of the ``low`` stations are at sea, so that their negative height is the water's depth."""
    place, ground = (points.longitude[low], points.latitude[low]), surface[low]
    world = world_kinds(*place, beside=1)
    by_ocean, in_depression = (world == OCEAN).any(axis=0), (world == DEPRESSION).any(axis=0)
    # Most DEMs have the sea as a void, or as a level at about 0, far above the station.
    is_level = (ground < _DEM_NOISE) & (ground > points.height[low] / 2) & (sea.highest_around(*place) < _DEM_NOISE)
    may_be_wet = low.copy()
    may_be_wet[low] = sea.covers(*place) | by_ocean & ~(ground < points.height[low] / 2) | is_level & ~in_depression
    # Shallow water looks like a polder, and the coast of a coarse DEM like a mine. Their neighbours decide.
    shallow, ashore = may_be_wet & (points.height > -POLDER_DEPTH), may_be_wet & (surface > _DEM_NOISE)
    wet, is_sure = may_be_wet & ~shallow & ~ashore, points.usable & ~shallow & ~ashore
    if wet.any():
        places = unit_vectors(points.longitude, points.latitude)
        for doubtful, others in ((ashore, is_sure & low), (shallow, is_sure)):
            wet[doubtful] = wet[others][cKDTree(places[others]).query(places[doubtful])[1]]
    return wet


def _excess_over_model(points: Points, gravity: Floats, rows: Integers) -> Floats:
    """Of observed gravity over that of the built-in model at sea level (mGal)."""
    longitude, latitude, level = points.longitude[rows], points.latitude[rows], np.zeros(len(rows))
    with findings_apart():
        model = model_points(builtin_field(), longitude, latitude, level, functionals=["anomaly"], ellipsoidal=False)
    return (gravity[rows] - GRS80.normal_gravity(latitude, level)) / MGAL - model.values["anomaly"]


def _probes(rows: Integers) -> Integers:
    return rows[:: len(rows) // _MOST_PROBES + 1]


def _find_floor(points: Points, gravity: Floats, wet: Integers) -> Flags:
    """Which of the ``wet`` stations read gravity on the sea floor, where it exceeds that on the surface."""

    def misfits(rows: Integers) -> tuple[Floats, Flags]:
        """The misfits (mGal) to the model as on a ship and as on the floor, and where either is clearly right."""
        step = -floor_to_surface(points.latitude[rows], -points.height[rows]) / MGAL
        both = np.abs(_excess_over_model(points, gravity, rows) - np.outer([0, 1], step))
        return both, (step > _CLEAR_STEP) & (both < step / 4)

    probed, is_clear = misfits(_probes(wet))
    ship, floor = np.median(probed, axis=1)
    # Readings on the floor are rare, so they need the better evidence.
    on_floor = np.full(len(wet), floor < 2 / 3 * ship)
    if is_clear.any(axis=1).all():
        is_ship, is_floor = misfits(wet)[1]
        on_floor = (on_floor | is_floor) & ~is_ship
    warn(_ship_or_floor(float(ship), float(floor)))
    return on_floor


def _check_dry_hollows(points: Points, gravity: Floats, deep: Integers) -> None:
    """Gravity grows on the way down into a hollow. Where it does not, the place may be a fjord or an inland sea."""
    if not len(rows := _probes(deep)):
        return
    latitude, excess = points.latitude[rows], _excess_over_model(points, gravity, rows)
    step = (GRS80.normal_gravity(latitude, points.height[rows]) - GRS80.normal_gravity(latitude, 0 * latitude)) / MGAL
    if 2 * np.median(np.abs(excess)) < np.median(np.abs(excess - step)):
        warn(
            Message(
                "dry_land_in_doubt",
                "The gravity of the stations taken as on dry land fits EGM2008 far better if they were on a ship, with "
                "the depth as their height. Check it.",
            )
        )


def _ship_or_floor(ship: float, floor: float) -> Message:
    misfits = Message(
        "ship_or_floor",
        "At sea, the stations with a negative height miss EGM2008 by {ship:.1f} mGal if they were on a ship, and by "
        "{floor:.1f} mGal if they were on the sea floor (medians).",
        ship=ship,
        floor=floor,
    )
    if 2 * min(ship, floor) < max(ship, floor):
        return misfits
    return Message("ship_or_floor_unclear", "{misfits} That is too close to be sure: check it.", misfits=misfits)


def _report_placing(points: Points, placing: Placing, gives_depth: Flags, dry: Flags) -> None:
    carries_depth = gives_depth & ~placing.on_floor
    afloat = placing.over_water & ~gives_depth & (points.height <= HIGHEST_DECK)
    aloft = placing.over_water & (points.height > HIGHEST_DECK)
    for which, remark in (
        (
            carries_depth,
            Phrase("ship_with_depth", "at sea: taken as a ship, and its height as a depth of {value:.0f} m"),
        ),
        (afloat, Phrase("ship_over_dem", "at sea: taken as a ship, over the DEM's {value:.0f} m of water")),
        (aloft, Phrase("over_the_sea", "over the DEM's {value:.0f} m of water")),
        (placing.on_floor, Phrase("on_sea_floor", "at sea: taken as on the sea floor, {value:.0f} m deep")),
    ):
        points.remark(which, remark, placing.depth)
    points.remark(dry, Message("dry_below_sea_level", "below sea level: taken as dry land"))
    notes = (
        counted(
            carries_depth.sum(),
            "ships_with_depth",
            "{count} station with a negative height: taken as on a ship at sea level, over water of that depth.",
            "{count} stations with a negative height: taken as on a ship at sea level, over water of that depth.",
        ),
        counted(
            afloat.sum(),
            "ships_over_dem",
            "{count} station over the DEM's sea floor: taken as on a ship.",
            "{count} stations over the DEM's sea floor: taken as on a ship.",
        ),
        counted(
            placing.on_floor.sum(),
            "sea_floor_stations",
            "{count} station with a negative height: taken as on the sea floor, and reduced to the sea's surface.",
            "{count} stations with a negative height: taken as on the sea floor, and reduced to the sea's surface.",
        ),
        counted(
            dry.sum(),
            "dry_low_stations",
            "{count} station with a negative height: taken as on dry land below sea level.",
            "{count} stations with a negative height: taken as on dry land below sea level.",
        ),
    )
    warn(*(note for note in notes if note.arguments["count"]))
