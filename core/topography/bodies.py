"""Buried bodies, given by an outline, a top and a bottom."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..numerics import Frame
from ..reference import HEAVIEST, HIGHEST_GROUND, RADIUS
from ..runtime import Floats, InputError, Message, listed, warn
from ..spatial import WGS84, Footprint, RingProjector, ground_area, parse_crs, to_lonlat, valid_outline
from .densities import conversion_notes, density_in_kilograms, with_detail

_LEAST_CONTRAST = -3500.0


@dataclass(frozen=True, eq=False)
class Body:
    """A buried body with upright sides.

    Give its whole density or its contrast. Give each end as a height or as a depth; without either, the body reaches
    the surface or the geoid. The given ends hold at the outline's centroid. None and NaN both mean "not given".

    Attributes:
        outline: A shapely polygon or multipolygon, WKB or WKT, in ``crs``.
        crs: Anything that pyproj takes.
        density: Its whole density (kg/m³).
        contrast: Its density minus that of the lateral model (kg/m³).
        top: The height of its top above the geoid (m).
        bottom: The height of its bottom above the geoid (m).
        top_depth: The depth of its top below the surface (m).
        bottom_depth: The depth of its bottom below the surface (m).
        dip: The angle by which the given ends fall (degrees, from 0 to under 90).
        dip_direction: Towards which they fall (degrees, clockwise from north).
        name: Stands for the body in messages.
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


_SURFACE, _GEOID = End(0.0, follows=True, tilts=False), End(0.0, follows=False, tilts=False)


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
    index: int
    """Among the bodies that were given."""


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


def checked_bodies(bodies: Sequence[Body]) -> Bodies:
    checked, repaired, empty = Bodies(), [], []
    converted: list[str] = []
    projectors: dict[int, RingProjector] = {}
    contrasts = [abs(contrast) for body in bodies if (contrast := _given(body.contrast))]
    contrasts_in_grams = bool(contrasts) and max(contrasts) <= HEAVIEST / 1000
    for number, body in enumerate(bodies, 1):
        name = body.name or Message("body_number", "body {number}", number=number)
        if id(body.crs) not in projectors:
            projectors[id(body.crs)] = RingProjector(
                parse_crs(body.crs, Message("layer_of", "The layer of {name}", name=name))
            )
        projector = projectors[id(body.crs)]
        outline, was_broken = valid_outline(body.outline, name)
        if outline.is_empty:
            empty.append(name)
            continue
        if was_broken:
            repaired.append(name)
        rings = projector.rings(outline, name)
        centroid = Frame(
            *(float(angle[0]) for angle in to_lonlat(projector.wkt, *np.array(outline.centroid.coords).T[:2]))
        )
        value, is_contrast = _value(body, name, contrasts_in_grams, converted)
        shape = (*_ends(body, name), centroid, _slope(body, name))
        checked.append(CheckedBody(name, rings, value, is_contrast, *shape, number - 1))
    warn(*conversion_notes(converted))
    if repaired:
        warn(
            Message(
                "outlines_repaired",
                "The outline was not valid, and was repaired with all its parts kept, for {names}.",
                names=listed(repaired),
            )
        )
    if empty:
        warn(
            Message(
                "empty_outlines",
                "There is no outline with an area, and so no effect, for {names}.",
                names=listed(empty),
            )
        )
    return checked


def _value(body: Body, name: str, contrasts_in_grams: bool, converted: list[str]) -> tuple[float, bool]:
    density, contrast = _given(body.density), _given(body.contrast)
    if density is not None and contrast is None:
        return density_in_kilograms(density, name, converted), False
    if contrast is None:
        raise InputError(
            Message(
                "no_density", "There is neither a density nor a contrast for {name}. Give one of the two.", name=name
            )
        )
    if density is not None:
        raise InputError(
            Message(
                "density_and_contrast",
                "There is both a density and a contrast for {name}. Give one of the two.",
                name=name,
            )
        )
    if contrasts_in_grams and contrast:
        converted.append(with_detail(name, Message("contrast", "contrast {contrast:g}", contrast=contrast)))
        contrast *= 1000
    elif 0 < abs(contrast) <= HEAVIEST / 1000 and not contrast.is_integer():
        raise InputError(
            Message(
                "mixed_density_units",
                "The contrast of {name} is {contrast:g}, which looks like g/cm3, while others are in kg/m3.",
                name=name,
                contrast=contrast,
            )
        )
    if not _LEAST_CONTRAST <= contrast <= HEAVIEST:
        raise InputError(
            Message(
                "implausible_contrast",
                "The contrast of {name} is {contrast:g} kg/m3, which no rock can have.",
                name=name,
                contrast=contrast,
            )
        )
    return contrast, True


def _end(which: Message, height: float | None, depth: float | None) -> End | None:
    if height is not None and depth is not None:
        raise InputError(
            Message("height_and_depth", "{end} is given both as a height and as a depth. Keep one.", end=which)
        )
    if depth is None:
        return None if height is None else End(height, follows=False, tilts=True)
    if depth < 0:
        raise InputError(
            Message(
                "negative_depth",
                "{end} has a depth of {depth:g} m. Depths count downwards from 0.",
                end=which,
                depth=depth,
            )
        )
    return End(-depth, follows=True, tilts=True)


def _ends(body: Body, name: str) -> tuple[End, End]:
    top = _end(Message("top_of", "The top of {name}", name=name), _given(body.top), _given(body.top_depth))
    bottom = _end(
        Message("bottom_of", "The bottom of {name}", name=name), _given(body.bottom), _given(body.bottom_depth)
    )
    if top and bottom and top.follows == bottom.follows and bottom.offset > top.offset:
        if top.follows:
            raise InputError(
                Message(
                    "bottom_above_top",
                    "The bottom of {name} (depth {bottom:g} m) is above its top (depth {top:g} m). Swap them.",
                    name=name,
                    bottom=-bottom.offset,
                    top=-top.offset,
                )
            )
        raise InputError(
            Message(
                "bottom_above_top",
                "The bottom of {name} (height {bottom:g} m) is above its top (height {top:g} m). Swap them or, if they "
                "are depths, give them as depths.",
                name=name,
                bottom=bottom.offset,
                top=top.offset,
            )
        )
    return top or _SURFACE, bottom or _GEOID


def _slope(body: Body, name: str) -> tuple[float, float]:
    dip, direction = _given(body.dip), _given(body.dip_direction)
    if not dip:
        return 0.0, 0.0
    if not 0 < dip < 90:
        raise InputError(
            Message(
                "implausible_dip",
                "The dip of {name} is {dip:g}°. It must be from 0 to under 90; an upright body needs none.",
                name=name,
                dip=dip,
            )
        )
    if direction is None or not 0 <= direction <= 360:
        raise InputError(
            Message("no_dip_direction", "There is a dip for {name}, but no dip direction from 0 to 360°.", name=name)
        )
    fall = math.tan(math.radians(dip))
    return -fall * math.sin(math.radians(direction)), -fall * math.cos(math.radians(direction))


def sort_out_massless(bodies: Bodies, surface: Callable[[Floats, Floats], Floats], world_relief: bool) -> Bodies:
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
        if has_mass:
            with_mass.append(body)
        if not on_dem:
            off_dem.append(body.name)
        elif not has_mass:
            massless.append(body.name)
    warn(*_massless_notes(massless, off_dem, world_relief))
    return with_mass


def _massless_notes(massless: list[str], off_dem: list[str], world_relief: bool) -> list[Message]:
    notes = []
    if massless:
        notes.append(
            Message(
                "massless_bodies",
                "No effect comes from {names}: wholly outside the ground (above the surface, below the geoid, "
                "or without thickness). Check for depths given as heights.",
                names=listed(massless),
            )
        )
    if off_dem and world_relief:
        notes.append(
            Message(
                "bodies_off_dem",
                "Outside the DEM, and so clipped by the coarse world relief: {names}.",
                names=listed(off_dem),
            )
        )
    elif off_dem:
        notes.append(
            Message(
                "bodies_off_dem",
                "Outside the DEM, and so without effect, since the ground there is at sea level: {names}.",
                names=listed(off_dem),
            )
        )
    return notes
