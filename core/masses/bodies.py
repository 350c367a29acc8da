"""Buried bodies, given by an outline, a top and a bottom."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats
from ..earth.constants import HEAVIEST, HIGHEST_GROUND, RADIUS
from ..errors import InputError
from ..grids.coordinates import WGS84, Footprint, parse_crs, to_lonlat
from ..grids.polygons import RingProjector, ground_area, valid_outline
from ..messages import Message, listed
from ..quadrature.frame import Frame
from .densities import conversion_notes, density_in_kilograms

_LEAST_CONTRAST = -3500.0


@dataclass(frozen=True, eq=False)
class Body:
    """A body with upright sides. ``outline`` is a shapely polygon or multipolygon, WKB or WKT, in ``crs``.

    Give its whole ``density`` or its ``contrast`` against the lateral model (kg/m³). Give each end as a height above
    the geoid or as a depth below the surface (m); without either, the body reaches the surface or the geoid.
    The given ends hold at the outline's centroid, and fall by ``dip`` degrees towards ``dip_direction``, clockwise
    from north. None and NaN both mean "not given". ``name`` stands for the body in messages.
    """

    outline: Any
    _: KW_ONLY
    crs: Any = WGS84
    density: float | None = None
    contrast: float | None = None
    top: float | None = None
    bottom: float | None = None
    top_depth: float | None = None
    bottom_depth: float | None = None
    dip: float | None = None
    dip_direction: float | None = None
    name: str = ""


@dataclass(frozen=True)
class End:
    """A top or a bottom. At the centroid it lies at ``offset`` plus, if it ``follows`` the ground, the surface."""

    offset: float
    follows: bool
    tilts: bool

    def height(self, surface: Floats, rise: Floats) -> Floats:
        return self.offset + self.follows * surface + self.tilts * rise


@dataclass(frozen=True, eq=False)
class CheckedBody:
    name: str
    rings: list[Floats]
    value: float
    is_contrast: bool
    top: End
    bottom: End
    centroid: Frame
    slope: tuple[float, float]
    """The rise of its ends to the east and to the north."""


class Bodies(list[CheckedBody]):
    @cached_property
    def footprint(self) -> Footprint:
        return Footprint.around(*np.concatenate([ring for body in self for ring in body.rings]).T)

    @cached_property
    def smallest_width(self) -> float:
        """Area over half the perimeter (m): the width of a dyke, or the radius of a disc."""

        def perimeter(ring: Floats) -> float:
            east, north = np.radians(np.diff(ring, axis=0)).T
            return RADIUS * float(np.hypot(east * np.cos(np.radians(ring[1:, 1])), north).sum())

        return min(2 * ground_area(body.rings) / sum(map(perimeter, body.rings)) for body in self)


def _given(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else float(value)


def checked_bodies(bodies: Sequence[Body], notes: list[Message]) -> Bodies:
    checked, repaired, empty = Bodies(), [], []
    converted: list[str] = []
    projectors: dict[int, RingProjector] = {}
    contrasts = [abs(contrast) for body in bodies if (contrast := _given(body.contrast))]
    contrasts_in_grams = bool(contrasts) and max(contrasts) <= HEAVIEST / 1000
    for number, body in enumerate(bodies, 1):
        name = body.name or f"body {number}"
        if id(body.crs) not in projectors:
            projectors[id(body.crs)] = RingProjector(parse_crs(body.crs, f"The layer of {name}"))
        projector = projectors[id(body.crs)]
        outline, was_broken = valid_outline(body.outline, name)
        if outline.is_empty:
            empty.append(name)
            continue
        repaired += [name] * was_broken
        rings = projector.rings(outline, name)
        centroid = Frame(
            *(float(angle[0]) for angle in to_lonlat(projector.wkt, *np.array(outline.centroid.coords).T[:2]))
        )
        value, is_contrast = _value(body, name, contrasts_in_grams, converted)
        checked.append(CheckedBody(name, rings, value, is_contrast, *_ends(body, name), centroid, _slope(body, name)))
    notes += conversion_notes(converted)
    if repaired:
        notes.append(f"The outline was not valid, and was repaired with all its parts kept, for {listed(repaired)}.")
    if empty:
        notes.append(f"There is no outline with an area, and so no effect, for {listed(empty)}.")
    return checked


def _value(body: Body, name: str, contrasts_in_grams: bool, converted: list[str]) -> tuple[float, bool]:
    density, contrast = _given(body.density), _given(body.contrast)
    if density is not None and contrast is None:
        return density_in_kilograms(density, name, converted), False
    if contrast is None or density is not None:
        found = "neither a density nor a contrast" if contrast is None else "both a density and a contrast"
        raise InputError(f"There is {found} for {name}. Give one of the two.")
    if contrasts_in_grams and contrast:
        converted.append(f"{name} (contrast {contrast:g})")
        contrast *= 1000
    elif 0 < abs(contrast) <= HEAVIEST / 1000 and not contrast.is_integer():
        raise InputError(f"The contrast of {name} is {contrast:g}, which looks like g/cm3, while others are in kg/m3.")
    if not _LEAST_CONTRAST <= contrast <= HEAVIEST:
        raise InputError(f"The contrast of {name} is {contrast:g} kg/m3, which no rock can have.")
    return contrast, True


def _ends(body: Body, name: str) -> tuple[End, End]:
    def end(which: str, height: float | None, depth: float | None, default: End) -> End:
        if height is not None and depth is not None:
            raise InputError(f"The {which} of {name} is given both as a height and as a depth. Keep one.")
        if depth is not None and depth < 0:
            raise InputError(f"The {which} of {name} has a depth of {depth:g} m. Depths count downwards from 0.")
        if depth is not None:
            return End(-depth, follows=True, tilts=True)
        return default if height is None else End(height, follows=False, tilts=True)

    top = end("top", _given(body.top), _given(body.top_depth), End(0.0, follows=True, tilts=False))
    bottom = end("bottom", _given(body.bottom), _given(body.bottom_depth), End(0.0, follows=False, tilts=False))
    if top.tilts and bottom.tilts and top.follows == bottom.follows and bottom.offset > top.offset:
        kind, sign = ("depth", -1) if top.follows else ("height", 1)
        advice = "Swap them." if top.follows else "Swap them or, if they are depths, give them as depths."
        raise InputError(
            f"The bottom of {name} ({kind} {sign * bottom.offset:g} m) is above its top "
            f"({kind} {sign * top.offset:g} m). {advice}"
        )
    return top, bottom


def _slope(body: Body, name: str) -> tuple[float, float]:
    dip, direction = _given(body.dip), _given(body.dip_direction)
    if not dip:
        return 0.0, 0.0
    if not 0 < dip < 90:
        raise InputError(f"The dip of {name} is {dip:g}°. It must be from 0 to under 90; an upright body needs none.")
    if direction is None or not 0 <= direction <= 360:
        raise InputError(f"There is a dip for {name}, but no dip direction from 0 to 360°.")
    fall = math.tan(math.radians(dip))
    return -fall * math.sin(math.radians(direction)), -fall * math.cos(math.radians(direction))


def sort_out_massless(
    bodies: Bodies, surface: Callable[[Floats, Floats], Floats], world_relief: bool, notes: list[Message]
) -> Bodies:
    """The bodies that have mass. Notes name those off the DEMs, where ``surface`` is NaN, or outside the ground."""

    def probe(body: CheckedBody, side: int) -> tuple[bool, bool]:
        """Whether any of its outline, or of a lattice over its bounds, is on a DEM; and whether any has mass."""
        corners = np.concatenate(body.rings)
        lattice = np.meshgrid(*np.linspace(corners.min(axis=0), corners.max(axis=0), side + 2)[1:-1].T)
        lon, lat = (np.append(inner, axis if side > 1 else ()) for inner, axis in zip(lattice, corners.T, strict=True))
        ground = surface(lon, lat)
        known = np.isfinite(ground)
        ground[~known] = HIGHEST_GROUND if world_relief else 0
        rise = np.dot(body.slope, body.centroid.project(lon, lat))
        thickness = np.minimum(body.top.height(ground, rise), ground) - np.maximum(body.bottom.height(ground, rise), 0)
        return bool(known.any()), bool((thickness > 0).any())

    massless, off_dem, with_mass = [], [], Bodies()
    for body in bodies:
        on_dem, has_mass = (True, True) if all(probe(body, 1)) else probe(body, 100)
        with_mass += [body] * has_mass
        if not on_dem:
            off_dem.append(body.name)
        elif not has_mass:
            massless.append(body.name)
    if massless:
        notes.append(
            f"No effect comes from {listed(massless)}: wholly outside the ground (above the surface, below the geoid, "
            "or without thickness). Check for depths given as heights."
        )
    if off_dem:
        outcome = (
            "clipped by the coarse world relief"
            if world_relief
            else "without effect, since the ground there is at sea level"
        )
        notes.append(f"Outside the DEM, and so {outcome}: {listed(off_dem)}.")
    return with_mass
