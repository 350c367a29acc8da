"""Conversion between height systems.

Each height is the geopotential number over some mean gravity, so conversions go through that number. The refined
orthometric heights are Helmert's plus a correction, and an ellipsoidal height is another one plus a geoid's.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..earth.constants import MGAL
from ..earth.normal_gravity import GRS80
from ..errors import InputError, require_choice
from ..gravity.surface_gravity import SurfaceGravity
from ..grids.coordinates import WGS84
from ..grids.geoid_sampling import required_undulations, undulations
from ..grids.grid import Grid
from ..masses.ground import Ground
from ..masses.ground_points import GroundPoints
from ..messages import Message, Statuses
from ..points import Points, as_column
from ..runtime.progress import Progress, part, silent
from . import SYSTEMS
from .helmert_corrections import HelmertCorrections, checked_disturbance, missing_term_notes, remark_missing_nt
from .terms import helmert_mean_gravity

DYNAMIC_GRAVITY = float(GRS80.normal_gravity(np.array(45.0), np.array(0.0)))

_REFINEMENTS = {"mader": "c_mader", "niethammer": "c_terrain", "rigorous": "c_total"}
_ORTHOMETRIC = {"helmert", *_REFINEMENTS}
_GEOID_SYSTEMS = ("helmert", "normal", "rigorous")
_ROUNDS = 3
"""Each round of an inverse refinement gains about three digits."""

Gravity = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class ConvertedHeights:
    """One entry for each point. NaN marks what was not computed."""

    height: Floats
    """In metres, or m²/s² for geopotential numbers."""
    gravity: Floats
    gravity_source: list[str]
    """In mGal; and "observed", "predicted" or "normal", or "" where the conversion takes none."""
    status: Statuses
    notes: list[Message]
    ground_notes: list[Message]
    """Those of the notes that neither count the points nor say where their gravity is from."""


def geopotential_number(height: Floats, system: str, latitude: Floats, gravity: Gravity) -> Floats:
    """In m²/s², from a dynamic, normal or Helmert height."""
    if system == "helmert":
        return height * helmert_mean_gravity(gravity(height), height)
    if system == "normal":
        return height * GRS80.mean_normal_gravity(latitude, height)
    return height * (DYNAMIC_GRAVITY if system == "dynamic" else 1.0)


def height_from(number: Floats, system: str, latitude: Floats, gravity: Gravity) -> Floats:
    """The inverse of ``geopotential_number``."""
    slope = 1.0 if system == "geopotential" else DYNAMIC_GRAVITY
    height = number / slope
    for _ in range(6):
        height = height + (number - geopotential_number(height, system, latitude, gravity)) / slope
    return height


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
    progress: Progress = silent,
) -> ConvertedHeights:
    """From the ``source`` system to the ``target``: "geopotential" (m²/s²), "dynamic", "normal", "helmert", "mader",
    "niethammer", "rigorous" or "ellipsoidal" (m).

    Surface gravity is ``gravity`` (mGal) where given; else it is predicted from a grid of "free_air" or simple
    "bouguer" ``anomaly`` (mGal) and the ground; else it is normal. Mader's, Niethammer's and rigorous heights need the
    ``ground``, and take the other arguments as ``correct_heights`` does. Ellipsoidal heights need a ``geoid``:
    less its heights, they are in ``geoid_system``, which is "helmert", "rigorous" or, for a quasigeoid, "normal".
    """
    _check_request(source, target, geoid, geoid_system)
    start, end = (
        geoid_system if system == "ellipsoidal" and source != target else system for system in (source, target)
    )
    given = as_column(height, "height")
    if source == "ellipsoidal" != target and geoid:
        shifted = given - undulations(geoid, Points(x, y, given, crs))
        given = np.where(np.isnan(shifted), given, shifted)
    rough = given / DYNAMIC_GRAVITY if source == "geopotential" else given
    refines = start != end and bool({start, end} & _REFINEMENTS.keys())
    if refines and not ground:
        raise InputError(f"Converting {start} to {end} heights needs a DEM.")
    points = GroundPoints(x, y, rough, crs, ground) if refines and ground else Points(x, y, rough, crs)
    undulation = (
        required_undulations(geoid, points) if geoid and source != target and "ellipsoidal" in (source, target) else 0.0
    )
    crosses = (start in _ORTHOMETRIC) != (end in _ORTHOMETRIC)
    takes_gravity = crosses or refines
    surface = SurfaceGravity(
        points, *((gravity, anomaly) if takes_gravity else (None, None)), anomaly_kind, ground.dem if ground else None
    )
    notes = list(ground.notes) if ground else []
    disturbance = (
        checked_disturbance(nt_disturbance, ground.dem, notes)
        if nt_disturbance and ground and "rigorous" in (start, end)
        else None
    )
    usable, given = points.usable, np.where(points.usable, given, np.nan)

    def convert(model: Ground | None, step: Progress) -> dict[str, Floats]:
        corrector = model and HelmertCorrections(model, disturbance, part(step, 0, 0))
        passes, found = iter(range(_ROUNDS + 1)), {}

        def refinement(system: str, helmert: Floats) -> Floats:
            if not corrector:
                return np.zeros_like(helmert)
            done, (longitude, latitude, _) = next(passes), points.usable_points()
            report = part(step, done / (_ROUNDS + 1), (done + 1) / (_ROUNDS + 1))
            found.update(
                corrector.correct(longitude, latitude, helmert[usable], surface.at(helmert)[usable], on_surface, report)
            )
            return points.for_all(found[_REFINEMENTS[system]])

        values = given
        for _ in range(_ROUNDS if refines and start in _REFINEMENTS else 0):
            values = given - refinement(start, values)
        plain_start, plain_end = ("helmert" if system in _ORTHOMETRIC else system for system in (start, end))
        helmert = values
        if plain_start != plain_end:
            number = geopotential_number(values, plain_start, points.latitude, surface.at)
            values = height_from(number, plain_end, points.latitude, surface.at)
        helmert = values if end in _ORTHOMETRIC else helmert
        if refines and end in _REFINEMENTS:
            values = values + refinement(end, values)
        return {**found, "height": values[usable], "gravity": surface.at(helmert)[usable]}

    if isinstance(points, GroundPoints) and ground:
        scale = 1000 / (DYNAMIC_GRAVITY if target == "geopotential" else 1)
        result = points.compute(convert, "height", 0.1, "the result by about {:.1f} mm", progress, scale)
        points.dem_offset(result["surface"], max_offset, on_surface)
        if disturbance:
            remark_missing_nt(points, result["c_nt"])
        if "rigorous" in (start, end):
            notes += missing_term_notes(ground, disturbance, float(rough[usable].max(initial=0)))
    else:
        result = {name: points.for_all(values) for name, values in convert(None, progress).items()}
    on_gravity = surface.notes(rough if crosses else None) if takes_gravity and usable.any() else []
    closing = points.closing_notes()
    progress(1.0)
    return ConvertedHeights(
        result["height"] + (undulation if target == "ellipsoidal" else 0),
        np.where(takes_gravity, result["gravity"] / MGAL, np.nan),
        [str(name) for name in np.where(usable & takes_gravity, surface.source, "")],
        points.status(),
        notes + on_gravity + closing,
        notes + [note for note in closing if note not in points.summary()],
    )


def _check_request(source: str, target: str, geoid: Grid | None, geoid_system: str) -> None:
    for system in (source, target):
        require_choice("The height system", system, SYSTEMS)
    require_choice("The geoid's system", geoid_system, _GEOID_SYSTEMS)
    if source != target and "ellipsoidal" in (source, target) and not geoid:
        raise InputError("Ellipsoidal heights need a geoid or quasigeoid model. Give one.")
