"""Conversion between height systems.

Each height is the geopotential number over some mean gravity, so conversions go through that number. The refined
orthometric heights are Helmert's plus a correction, and an ellipsoidal height is another one plus a geoid's.
"""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import GroundPoints
from ..gravity import OldSurfaceGravity
from ..models import Builtin, chosen_field
from ..reference import GRS80, MGAL
from ..runtime import Floats, InputError, Message, Progress, Statuses, as_job, as_list, findings, silent, stage, warn
from ..spatial import WGS84, Grid, Points, as_column
from ..topography import Ground
from .geopotential import DYNAMIC_GRAVITY, geopotential_number, height_from, rough_height
from .helmert_corrections import (
    VOIDS_MOVE_HEIGHT,
    HelmertCorrections,
    checked_disturbance,
    missing_term_notes,
    remark_on_disturbance,
)
from .routes import ORTHOMETRIC, REFINEMENTS, Route, checked_route
from .sources import GeoidSource, GravitySource, ModelledGeoid, model_plus_terrain, model_settings

if TYPE_CHECKING:
    from ..models import ModelField


_ROUNDS = 3
"""Each round of an inverse refinement gains about three digits."""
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
    field = chosen_field(field)
    gravity_source = GravitySource(
        gravity, anomaly, anomaly_kind, ground, model_plus_terrain(field, ground), on_surface, max_offset
    )
    converter = Converter(crs, gravity_source, nt_disturbance, geoid, geoid_system)
    return converter.convert(x, y, height, source, target)


@dataclass(frozen=True, eq=False)
class Converter:
    """The inputs of ``convert_heights``, for any number of conversions. The ``sources`` hold the ground and model."""

    crs: Any
    sources: GravitySource
    nt_disturbance: Grid | None
    geoid: Grid | None = None
    geoid_system: str = "helmert"

    def convert(self, x: ArrayLike, y: ArrayLike, height: ArrayLike, source: str, target: str) -> ConvertedHeights:
        ground, model = self.sources.ground, self.sources.model
        # A model's quasigeoid needs no density, and keeps all systems consistent with each other.
        route = checked_route(source, target, "normal" if model and not self.geoid else self.geoid_system)
        share = 0.0 if not model else 0.5 if route.takes_ground else 1.0
        with stage(0, share / 2):
            points, given, undulation = self._above_sea_level(x, y, as_column(height, "height"), route)
        sources = self.sources if route.takes_gravity else self.sources.only_normal()
        with stage(share / 2, share):
            surface = sources.at(points, _near_helmert(given, route.start, points))
        conversion = _Conversion(route, points, np.where(points.usable, given, np.nan), surface)
        warn(*(ground.notes if ground else []))
        if ground and isinstance(points, GroundPoints):
            with stage(share, 1):
                found = self._refined(conversion, points, ground)
        else:
            found = conversion.plain()
        if target == "ellipsoidal":
            found["height"] = found["height"] + undulation
        return dataclasses.replace(conversion.result(found), settings=self._settings(route, surface))

    def _above_sea_level(
        self, x: ArrayLike, y: ArrayLike, given: Floats, route: Route
    ) -> tuple[Points, Floats, Floats | float]:
        """The points, their heights in the route's start system, and any undulations (m)."""
        ground, model, is_ellipsoidal = self.sources.ground, self.sources.model, route.source == "ellipsoidal"
        if not route.takes_geoid:
            return _placed(x, y, rough_height(given, route.source), self.crs, route, ground), given, 0.0
        raw = Points(x, y, rough_height(given, route.source), self.crs)
        if self.geoid:
            given = _above_geoid(given, GeoidSource(self.geoid).at(raw)) if is_ellipsoidal else given
            points = _placed(x, y, rough_height(given, route.source), self.crs, route, ground)
            return points, given, GeoidSource(self.geoid).required_at(points)
        if not model:
            advice = Message(
                "needs_geoid", "Ellipsoidal heights need a geoid or quasigeoid. Give one, or use the built-in model."
            )
            raise InputError(advice)
        level = given if is_ellipsoidal else _near_helmert(given, route.start, raw)
        undulation = ModelledGeoid(model, "quasigeoid", level, is_ellipsoidal).at(raw)
        given = _above_geoid(given, undulation) if is_ellipsoidal else given
        points = _placed(x, y, rough_height(given, route.source), self.crs, route, ground)
        points.notes += raw.notes
        return points, given, undulation

    def _refined(self, conversion: _Conversion, points: GroundPoints, ground: Ground) -> dict[str, Floats]:
        """From or to a refined orthometric height. The columns of ``HelmertCorrections.correct`` come with it."""
        route, on_surface, disturbance, model = conversion.route, self.sources.on_surface, None, None
        if route.has_rigorous:
            disturbance = self.nt_disturbance and checked_disturbance(self.nt_disturbance, ground.dem)
            model = self.sources.model

        def on(ground: Ground) -> dict[str, Floats]:
            with stage(0, 0):
                corrections = HelmertCorrections(ground, disturbance, model=model)
            return conversion.refined_by(corrections, on_surface)

        to_millimetres = 1000 / (DYNAMIC_GRAVITY if route.target == "geopotential" else 1)
        found = points.compute(on, "height", 0.1, VOIDS_MOVE_HEIGHT, to_millimetres)
        points.dem_offset(found["surface"], self.sources.max_offset, on_surface)
        if disturbance:
            remark_on_disturbance(points, disturbance, found["c_nt"])
        if route.has_rigorous:
            highest = float(points.height[points.usable].max(initial=0))
            warn(*missing_term_notes(ground, bool(disturbance or model), highest))
        return found

    def _settings(self, route: Route, gravity: OldSurfaceGravity) -> dict[str, str]:
        uses = {
            "gravity": gravity.has_modelled,
            "the quasigeoid": route.takes_geoid and not self.geoid,
            "c_nt": route.takes_ground and route.has_rigorous,
        }
        return model_settings(self.sources.model, [use for use, is_used in uses.items() if is_used])


def _near_helmert(given: Floats, system: str, points: Points) -> Floats:
    """Heights within a metre or two of the Helmert heights, without gravity. Dynamic ones are up to 0.3 % off."""
    if system not in ("geopotential", "dynamic"):
        return given
    number = np.where(points.usable, given * (DYNAMIC_GRAVITY if system == "dynamic" else 1), np.nan)
    return height_from(number, "normal", points.latitude, partial(GRS80.normal_gravity, points.latitude))


def _above_geoid(ellipsoidal: Floats, undulation: Floats) -> Floats:
    """A point without an undulation keeps its height, so that its status names the geoid and not a missing height."""
    return np.where(np.isnan(undulation), ellipsoidal, ellipsoidal - undulation)


def _placed(x: ArrayLike, y: ArrayLike, height: Floats, crs: Any, route: Route, ground: Ground | None) -> Points:
    """The points, which must lie on the DEM if the route takes the ground."""
    if not route.takes_ground:
        return Points(x, y, height, crs)
    if not ground:
        start, end = _NAMES[route.start], _NAMES[route.end]
        raise InputError(Message("needs_dem", "Converting {start} to {end} needs a DEM.", start=start, end=end))
    return GroundPoints(x, y, height, crs, ground)


@dataclass(frozen=True, eq=False)
class _Conversion:
    """Takes the ``given`` heights from the route's start to its end. Both ways return "height" and "gravity" (m/s²)."""

    route: Route
    points: Points
    given: Floats
    gravity: OldSurfaceGravity

    def plain(self) -> dict[str, Floats]:
        """Between systems that take no ground."""
        height, gravity = self._through_geopotential(self.given)
        return {"height": height, "gravity": gravity}

    def refined_by(self, corrections: HelmertCorrections, on_surface: bool) -> dict[str, Floats]:
        """For the usable points: undo the start's refinement, change the system, and apply the end's."""
        points, usable, start, end = self.points, self.points.usable, self.route.start, self.route.end
        longitude, latitude, _ = points.usable_points()

        def corrections_at(helmert: Floats, done: int) -> dict[str, Floats]:
            with stage(done, done + 1, of=_ROUNDS + 1):
                gravity = self.gravity.at(helmert)[usable]
                return corrections.correct(longitude, latitude, helmert[usable], gravity, on_surface)

        height, found = self.given, {}
        rounds = _ROUNDS if start in REFINEMENTS else 0
        for done in range(rounds):
            found = corrections_at(height, done)
            height = self.given - points.for_all(found[REFINEMENTS[start]])
        height, gravity = self._through_geopotential(height)
        if end in REFINEMENTS:
            found = corrections_at(height, rounds)
            height = height + points.for_all(found[REFINEMENTS[end]])
        return found | {"height": height[usable], "gravity": gravity[usable]}

    def _through_geopotential(self, height: Floats) -> tuple[Floats, Floats]:
        """The heights at the end, and gravity at the Helmert height. Helmert's stand for all orthometric heights."""
        start, end = ("helmert" if one in ORTHOMETRIC else one for one in (self.route.start, self.route.end))
        converted = height
        if start != end:
            number = geopotential_number(height, start, self.points.latitude, self.gravity.at)
            converted = height_from(number, end, self.points.latitude, self.gravity.at)
        return converted, self.gravity.at(converted if end == "helmert" else height)

    def result(self, found: dict[str, Floats]) -> ConvertedHeights:
        route, points = self.route, self.points
        has_gravity = points.usable & route.takes_gravity
        on_gravity = []
        if has_gravity.any():
            on_gravity = self.gravity.notes(points.height if route.has_one_orthometric_end else None)
        closing = points.closing_notes()
        return ConvertedHeights(
            height=found["height"],
            gravity=np.where(has_gravity, found["gravity"] / MGAL, np.nan),
            gravity_source=as_list(np.where(has_gravity, self.gravity.source, "")),
            status=points.status(),
            notes=findings() + on_gravity + closing,
            ground_notes=findings() + [note for note in closing if note.kind != "status_summary"],
        )
