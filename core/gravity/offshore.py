"""Where a station at or below sea level is: on a ship, on the sea floor or on dry land."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..models import builtin_field
from ..reference import GRS80, MGAL, SEA_WATER_DENSITY, SHEET_ATTRACTION
from ..runtime import Flags, Floats, Integers, Message, Phrase, counted, findings_apart
from ..spatial import Points, unit_vectors
from ..topography import DEPRESSION, OCEAN, POLDER_DEPTH, Sea, world_kinds
from .model_values import model_points

_AT_SEA_LEVEL, HIGHEST_DECK = 0.5, 15.0
_DEM_NOISE, _DEEP_HOLLOW = 2.0, 100.0
"""All in metres."""
_MOST_PROBES = 300
_CLEAR_STEP = 60.0
"""A step in gravity (mGal) that the built-in model cannot miss, even at a single station at sea."""


@dataclass(frozen=True, eq=False)
class Placing:
    """For all stations."""

    surface: Floats
    """Of the solid ground (m), wherever it or the station is below sea level. Elsewhere it may be NaN."""
    depth: Floats
    """Of the water at the station (m). It is NaN on land, and where nothing gives it."""
    on_floor: Flags
    over_water: Flags
    """On a ship, or in the air above the sea."""

    @property
    def at_sea(self) -> Flags:
        return self.on_floor | self.over_water


def floor_to_surface(latitude: Floats, depth: Floats) -> Floats:
    """What gravity (m/s²) gains from the sea floor at a ``depth`` d (m) up to the surface; about −0.222 mGal/m.

        g(0) − g(−d) = γ(0) − γ(−d) + 4πG ρw d

    This is Poincaré and Prey's reduction: the water pulls the floor up as much as it pulls the surface down.
    """
    normal = GRS80.normal_gravity(latitude, np.zeros_like(depth)) - GRS80.normal_gravity(latitude, -depth)
    return normal + 2 * SHEET_ATTRACTION * SEA_WATER_DENSITY * depth


def place_stations(points: Points, gravity: Floats | None, sea: Sea, stated: str) -> Placing:
    """Decide, and say so in the points' status and notes.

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
        _doubt_dry_land(points, gravity, np.flatnonzero(in_open_hollow))
    depth = np.where(gives_depth, -height, np.where(over_water, -surface, np.nan))
    placing = Placing(surface, depth, on_floor, over_water | gives_depth & ~on_floor)
    _say(points, placing, gives_depth, low & ~gives_depth)
    if stated == "auto" and (low | over_water).any():
        points.notes.append(
            Message(
                "below_sea_level_inferred",
                "That was inferred from the DEM, the world's coasts and the gravity. If it is wrong, say under "
                "Advanced what lies below sea level.",
            )
        )
    return placing


def _over_bathymetry(points: Points, surface: Floats, sea: Sea) -> Flags:
    """Stations at sea level or above it, over a sea floor that the DEM has."""
    found = surface < -_DEM_NOISE
    place, height = (points.longitude[found], points.latitude[found]), points.height[found]
    # A station on a cliff can fall into a cell of the sea, but not into the middle of nine.
    is_open = sea.highest_around(*place) < -POLDER_DEPTH
    is_level, is_low = np.abs(height) < _AT_SEA_LEVEL, height <= -_AT_SEA_LEVEL
    sea.heed_ships(*place, is_open & is_level, is_low)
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


def _excess(points: Points, gravity: Floats, rows: Integers) -> Floats:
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
        """As on a ship and as on the floor (mGal), and where either leaves no doubt."""
        step = -floor_to_surface(points.latitude[rows], -points.height[rows]) / MGAL
        both = np.abs(_excess(points, gravity, rows) - np.outer([0, 1], step))
        return both, (step > _CLEAR_STEP) & (both < step / 4)

    probed, is_clear = misfits(_probes(wet))
    ship, floor = np.median(probed, axis=1)
    # Readings on the floor are rare, so they need the better evidence.
    on_floor = np.full(len(wet), floor < 2 / 3 * ship)
    if is_clear.any(axis=1).all():
        is_ship, is_floor = misfits(wet)[1]
        on_floor = (on_floor | is_floor) & ~is_ship
    points.notes.append(_evidence(float(ship), float(floor)))
    return on_floor


def _doubt_dry_land(points: Points, gravity: Floats, deep: Integers) -> None:
    """Gravity grows on the way down into a hollow. Where it does not, the place may be a fjord or an inland sea."""
    if not len(rows := _probes(deep)):
        return
    latitude, excess = points.latitude[rows], _excess(points, gravity, rows)
    step = (GRS80.normal_gravity(latitude, points.height[rows]) - GRS80.normal_gravity(latitude, 0 * latitude)) / MGAL
    if 2 * np.median(np.abs(excess)) < np.median(np.abs(excess - step)):
        points.notes.append(
            Message(
                "dry_land_in_doubt",
                "The gravity of the stations taken as on dry land fits EGM2008 far better if they were on a ship, with "
                "the depth as their height. Check it.",
            )
        )


def _evidence(ship: float, floor: float) -> Message:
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


def _say(points: Points, placing: Placing, gives_depth: Flags, dry: Flags) -> None:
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
    points.notes += [note for note in notes if note.arguments["count"]]
