"""Buried bodies, given by an outline, a top and a bottom."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..numerics import Frame
from ..reference import HEAVIEST, HIGHEST_GROUND, RADIUS
from ..runtime import Floats, InputError, Message, Phrase, listed, warn
from ..spatial import WGS84, Footprint, RingProjector, ground_area, parse_crs, to_lonlat, valid_outline
from .densities import density_in_kilograms, given_number, warn_of_grams, with_detail

if TYPE_CHECKING:
    from .surface import Surface

_LEAST_CONTRAST = -3500.0  # kg/m³: a cave in the heaviest common rock
_ON_WORLD_RELIEF = Phrase("bodies_off_dem", "Outside the DEM, and so clipped by the coarse world relief: {value}.")
_AT_SEA_LEVEL = Phrase(
    "bodies_off_dem", "Outside the DEM, and so without effect, since the ground there is at sea level: {value}."
)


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
class Boundary:
    """The top or the bottom of a body."""

    offset: float
    """At the body's centroid (m): above the geoid or, if it ``follows`` the ground, above the surface."""
    follows: bool
    tilts: bool
    """Whether it takes part in the body's dip."""

    def height(self, surface: Floats, rise: Floats) -> Floats:
        return self.offset + self.follows * surface + self.tilts * rise


_SURFACE, _GEOID = Boundary(0.0, follows=True, tilts=False), Boundary(0.0, follows=False, tilts=False)


@dataclass(frozen=True, eq=False)
class CheckedBody:
    """A body as the integral takes it."""

    name: str
    rings: list[Floats]
    """Its outline, as closed rings of (longitude, latitude) rows."""
    value: float
    """Its whole density or its contrast (kg/m³)."""
    is_contrast: bool
    top: Boundary
    bottom: Boundary
    centroid: Frame
    slope: tuple[float, float]
    """The rise of its top and bottom to the east and to the north (m/m)."""
    index: int
    """Among the bodies that were given."""
    has_mass: bool = True
    """False if no probe found it within the ground. It is still integrated, in case they missed a summit."""


class Bodies(list[CheckedBody]):
    """The bodies of one model. Where whole densities overlap, the later one wins."""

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


def checked_bodies(bodies: Sequence[Body]) -> Bodies:
    """With valid outlines in degrees, and densities in kg/m³. Those without an area are left out, with a warning."""
    checked, repaired, empty = Bodies(), [], []
    converted: list[str] = []
    projectors: dict[int, RingProjector] = {}
    contrasts = [abs(contrast) for body in bodies if (contrast := given_number(body.contrast))]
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
    warn_of_grams(converted)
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
    """The body's density or contrast (kg/m³), and whether it is a contrast."""
    density, contrast = given_number(body.density), given_number(body.contrast)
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


def _end(which: Message, height: float | None, depth: float | None) -> Boundary | None:
    if height is not None and depth is not None:
        raise InputError(
            Message("height_and_depth", "{end} is given both as a height and as a depth. Keep one.", end=which)
        )
    if depth is None:
        return None if height is None else Boundary(height, follows=False, tilts=True)
    if depth < 0:
        raise InputError(
            Message(
                "negative_depth",
                "{end} has a depth of {depth:g} m. Depths count downwards from 0.",
                end=which,
                depth=depth,
            )
        )
    return Boundary(-depth, follows=True, tilts=True)


def _ends(body: Body, name: str) -> tuple[Boundary, Boundary]:
    top = _end(Message("top_of", "The top of {name}", name=name), given_number(body.top), given_number(body.top_depth))
    bottom = _end(
        Message("bottom_of", "The bottom of {name}", name=name),
        given_number(body.bottom),
        given_number(body.bottom_depth),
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
    dip, direction = given_number(body.dip), given_number(body.dip_direction)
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


def flag_massless(bodies: Bodies, surface: Surface) -> Bodies:
    """Set ``has_mass`` of each body, and warn of those that lie off the DEMs or outside the ground."""
    flagged, massless, off_dem = Bodies(), [], []
    for body in bodies:
        # The middle of its bounds settles it for most bodies.
        on_dem, has_mass = (True, True) if all(_probe(body, surface, 1)) else _probe(body, surface, 100)
        flagged.append(body if has_mass else replace(body, has_mass=False))
        if not on_dem:
            off_dem.append(body.name)
        elif not has_mass:
            massless.append(body.name)
    if massless:
        warn(
            Message(
                "massless_bodies",
                "No effect comes from {names}: wholly outside the ground (above the surface, below the geoid, "
                "or without thickness). Check for depths given as heights.",
                names=listed(massless),
            )
        )
    if off_dem:
        warn((_ON_WORLD_RELIEF if surface.world_relief else _AT_SEA_LEVEL).of(listed(off_dem)))
    return flagged


def _probe(body: CheckedBody, surface: Surface, side: int) -> tuple[bool, bool]:
    """Whether any probe is on a DEM, and whether any finds mass.

    The probes are ``side`` by ``side`` over the body's bounds and, if that is more than one, along its outline.
    """
    corners = np.concatenate(body.rings)
    inner = np.meshgrid(*np.linspace(corners.min(axis=0), corners.max(axis=0), side + 2)[1:-1].T)
    lon, lat = (np.append(within, along if side > 1 else ()) for within, along in zip(inner, corners.T, strict=True))
    height = surface.heights(lon, lat)
    is_known = np.isfinite(height)
    height[~is_known] = HIGHEST_GROUND if surface.world_relief else 0
    rise = np.dot(body.slope, body.centroid.project(lon, lat))
    thickness = np.minimum(body.top.height(height, rise), height) - np.maximum(body.bottom.height(height, rise), 0)
    return bool(is_known.any()), bool((thickness > 0).any())
