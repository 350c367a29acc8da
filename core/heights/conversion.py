"""Conversion between height systems.

Each height is the geopotential number over some mean gravity, so conversions go through that number. The refined
orthometric heights are Helmert's plus a correction, and an ellipsoidal height is another height plus a geoid's.
"""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_points, dem_offsets, place_on_ground, warn_of_dem_gaps
from ..gravity import GravityField
from ..models import Builtin, ModelField, chosen_model
from ..reference import GEOID_SYSTEMS, GRS80, MGAL, SYSTEMS
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Statuses,
    as_job,
    as_list,
    findings,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, Grid, Points, as_column, locate_points
from ..topography import Ground
from .corrections import HelmertCorrector, remark_on_dem_voids, remark_on_missing_terms
from .geopotential import GravityAtHeight, change_system, rough_height

REFINEMENTS = {"mader": "c_mader", "niethammer": "c_terrain", "rigorous": "c_total"}
"""The refined orthometric heights, and the correction that makes each from Helmert's."""

_ORTHOMETRIC = {"helmert", *REFINEMENTS}
_ROUNDS = 3
"""Of the iteration from a refined height back to Helmert's. Each gains about three digits."""
_GRAVITY_NOTES = ("gravity_sources", "anomalies_without_dem", "normal_gravity_is_rough")
_NAMES = {
    "geopotential": Message("system", "geopotential numbers"),
    "dynamic": Message("system", "dynamic heights"),
    "normal": Message("system", "normal heights"),
    "helmert": Message("system", "Helmert heights"),
    "mader": Message("system", "Mader heights"),
    "niethammer": Message("system", "Niethammer heights"),
    "rigorous": Message("system", "rigorous heights"),
}


@dataclass(frozen=True, eq=False)
class ConvertedHeights:
    """Heights in another system, with one entry for each point. NaN marks what was not computed.

    Attributes:
        height: In the target system (m, or m²/s² for geopotential numbers).
        gravity: The surface gravity that was used (mGal).
        gravity_source: "observed", "predicted" or "normal", or "" where the conversion takes no gravity.
        status: "ok", or why a point has no result or needs a look.
        notes: What to know before using the results.
        ground_notes: Those of the notes that neither count the points nor say where their gravity is from.
        settings: The global model and what it served for, if one did, for a file to record.
    """

    height: Floats
    gravity: Floats
    gravity_source: list[str]
    status: Statuses
    notes: list[Message]
    ground_notes: list[Message]
    settings: dict[str, str] = dataclasses.field(default_factory=dict)


@as_job
def convert_heights(
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    source: str,
    target: str,
    *,
    crs: Any = WGS84,
    gravity: ArrayLike | None = None,
    anomaly: Grid | None = None,
    anomaly_kind: str = "free_air",
    ground: Ground | None = None,
    nt_disturbance: Grid | None = None,
    geoid: Grid | None = None,
    geoid_system: str = "helmert",
    on_surface: bool = True,
    max_offset: float = 50.0,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> ConvertedHeights:
    """Convert heights from one system to another.

    Args:
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: In the ``source`` system (m, or m²/s² for geopotential numbers).
        source: "geopotential", "dynamic", "normal", "helmert", "mader", "niethammer", "rigorous" or "ellipsoidal".
        target: The system wanted, of the same choices.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        gravity: Observed at the points (mGal), with NaN where there is none.
        anomaly: Gravity anomalies (mGal), to predict gravity where none is observed. Failing both, the ``field``
            predicts it.
        anomaly_kind: "free_air", or "bouguer" for simple Bouguer anomalies.
        ground: The topography. Mader's, Niethammer's and rigorous heights need it.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for rigorous heights.
        geoid: The heights of a geoid or quasigeoid (m). Ellipsoidal heights need it, or a ``field``.
        geoid_system: What an ellipsoidal height minus the ``geoid`` is: "helmert", "rigorous" or, for a quasigeoid,
            "normal".
        on_surface: Take the ground's effect on the DEM's surface, as ``correct_heights`` does.
        max_offset: Points further off the DEM (m) get a remark in their status.
        field: The global model, or None for none. With the ``ground``, if there is one, it gives what is
            not given: gravity, which the observed values then improve, the term c_nt, and a quasigeoid.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The heights in the ``target`` system, with the gravity that was used.
    """
    model = chosen_model(field)
    gravity_field = GravityField(
        ground, model, anomaly=anomaly, anomaly_kind=anomaly_kind, geoid=geoid, nt_disturbance=nt_disturbance
    )
    # Without a grid, the model's quasigeoid serves: it needs no density, and keeps all systems consistent.
    route = checked_route(source, target, "normal" if model and not geoid else geoid_system)
    given = as_column(height, "height")
    dem = ground.dem if ground and route.needs_ground else None
    points = locate_points(x, y, crs, rough_height(given, source), dem=dem)
    converted = convert_points(points, given, route, gravity_field, gravity, on_surface, max_offset)
    warn(*points.summary())
    return converted


@dataclass(frozen=True)
class Route:
    """The way from the system ``source`` to the system ``target``.

    ``start`` and ``end`` are the same two, with the geoid's own system in place of "ellipsoidal".
    """

    source: str
    target: str
    start: str
    end: str

    @property
    def needs_geoid(self) -> bool:
        return self.source != self.target and "ellipsoidal" in (self.source, self.target)

    @property
    def needs_ground(self) -> bool:
        return self.start != self.end and (self.start in REFINEMENTS or self.end in REFINEMENTS)

    @property
    def has_one_orthometric_end(self) -> bool:
        """Only then does the result depend much on gravity."""
        return (self.start in _ORTHOMETRIC) != (self.end in _ORTHOMETRIC)

    @property
    def needs_gravity(self) -> bool:
        return self.has_one_orthometric_end or self.needs_ground


def checked_route(source: str, target: str, geoid_system: str = "normal") -> Route:
    require_systems([source, target], [geoid_system])
    start, end = (geoid_system if one == "ellipsoidal" and source != target else one for one in (source, target))
    return Route(source, target, start, end)


def require_systems(systems: list[str], geoid_systems: list[str]) -> None:
    for system in systems:
        require_choice(Message("height_system", "The height system"), system, SYSTEMS)
    for system in geoid_systems:
        require_choice(Message("geoid_system", "The geoid's system"), system, GEOID_SYSTEMS)


def convert_points(
    points: Points,
    given: Floats,
    route: Route,
    gravity_field: GravityField,
    observed: ArrayLike | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
) -> ConvertedHeights:
    """``convert_heights`` for the ``given`` heights of some ``points``, with any ``observed`` gravity (mGal)."""
    ground = gravity_field.ground
    warn(*ground.notes if ground else ())
    with stage(0, 0.3):
        height, undulation = to_route_start(points, given, route, gravity_field)
    near_helmert = _near_helmert(height, route.start, points.latitude)
    with stage(0.3, 0.6):
        if route.needs_gravity:
            gravity = gravity_field.gravity(points, near_helmert, observed, on_surface)
        else:
            gravity = GravityField(None, None).gravity(points, near_helmert)
    # Where the ground is integrated, that compares the heights with it.
    check_points(points, near_helmert, ground, gravity.observed, on_surface and not route.needs_ground, max_offset)
    if (has_gravity := points.usable & route.needs_gravity).any():
        gravity.warn_of_sources(has_gravity, points.height if route.has_one_orthometric_end else None)
    with stage(0.6, 1):
        height, helmert = to_route_end(points, height, route, gravity_field, gravity.at, on_surface, max_offset)
    return ConvertedHeights(
        height=height + undulation if route.target == "ellipsoidal" else height,
        gravity=np.where(has_gravity, gravity.at(helmert) / MGAL, np.nan),
        gravity_source=as_list(np.where(has_gravity, gravity.source, "")),
        status=points.status(),
        notes=findings(),
        ground_notes=[note for note in findings() if note.kind not in _GRAVITY_NOTES],
        settings=gravity_field.settings,
    )


def to_route_start(points: Points, given: Floats, route: Route, gravity_field: GravityField) -> tuple[Floats, Floats]:
    """The ``given`` heights in the route's start system, and the geoid's height (m) if the route needs it.

    Points that lack a geoid or a DEM are excluded, and get NaN.
    """
    if route.needs_ground and not gravity_field.ground:
        start, end = _NAMES[route.start], _NAMES[route.end]
        raise InputError(Message("needs_dem", "Converting {start} to {end} needs a DEM.", start=start, end=end))
    height, undulation = np.where(points.usable, given, np.nan), np.zeros(len(given))
    if route.needs_geoid:
        is_ellipsoidal = route.source == "ellipsoidal"
        level = height if is_ellipsoidal else _near_helmert(height, route.start, points.latitude)
        undulation = gravity_field.undulations(points, "quasigeoid", level, is_ellipsoidal)
        if is_ellipsoidal:
            height = points.height = height - undulation
    if route.needs_ground and gravity_field.ground:
        place_on_ground(points, gravity_field.ground)
    return np.where(points.usable, height, np.nan), undulation


def to_route_end(
    points: Points,
    height: Floats,
    route: Route,
    gravity_field: GravityField,
    gravity: GravityAtHeight,
    on_surface: bool = True,
    max_offset: float = 50.0,
) -> tuple[Floats, Floats]:
    """From heights in the route's start system to those in its end system, and the Helmert heights on the way (m).

    A refined height is first turned back into Helmert's, by iteration. The system is then changed, and any refinement
    of the end system is added.
    """
    if not route.needs_ground:
        return _through_geopotential(height, route, points.latitude, gravity)
    is_rigorous = "rigorous" in (route.start, route.end)
    corrector = HelmertCorrector(gravity_field if is_rigorous else GravityField(gravity_field.ground, None))
    longitude, latitude, _ = points.usable_points()
    task: dict[str, Any] = {"longitude": longitude, "latitude": latitude, "on_surface": on_surface}
    found: dict[str, Floats] = {}

    def refinement(system: str, helmert: Floats, step: int) -> Floats:
        task.update(height=helmert[points.usable], gravity=gravity(helmert)[points.usable])
        with stage(step, step + 1, of=_ROUNDS + 1):
            found.update(corrector.correct(**task))
        return points.for_all(found[REFINEMENTS[system]])

    unrefined = height
    for step in range(_ROUNDS if route.start in REFINEMENTS else 0):
        unrefined = height - refinement(route.start, unrefined, step)
    height, helmert = _through_geopotential(unrefined, route, points.latitude, gravity)
    if route.end in REFINEMENTS:
        height = height + refinement(route.end, height, _ROUNDS)

    ground = corrector.ground
    remark_on_dem_voids(points, ground, task, found, "c_mader" if "mader" in (route.start, route.end) else "c_terrain")
    dem_offsets(points, ground, points.for_all(found["surface"]), max_offset, on_surface)
    warn_of_dem_gaps(ground, points)
    if is_rigorous:
        remark_on_missing_terms(points, gravity_field)
    return height, helmert


def _through_geopotential(
    height: Floats, route: Route, latitude: Floats, gravity: GravityAtHeight
) -> tuple[Floats, Floats]:
    """The heights at the route's end, and those at its orthometric end. Helmert's stand for all orthometric heights."""
    start, end = ("helmert" if one in _ORTHOMETRIC else one for one in (route.start, route.end))
    converted = height if start == end else change_system(height, start, end, latitude, gravity)
    return converted, converted if end == "helmert" else height


def _near_helmert(height: Floats, system: str, latitude: Floats) -> Floats:
    """Heights within a metre or two of the Helmert heights, without gravity. Dynamic ones are up to 0.3 % off."""
    if system not in ("geopotential", "dynamic"):
        return height
    return change_system(height, system, "normal", latitude, partial(GRS80.normal_gravity, latitude))
