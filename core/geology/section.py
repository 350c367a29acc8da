"""A cross-section: its line, the rock that it cuts, and what the density does to gravity, heights and the geoid."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod
from scipy.spatial import cKDTree

from ..geoid import density_effect_at
from ..gravity import CheckedStations, ReducedGravity, Stations, bouguer_stations, stations_on_land
from ..heights import correct_heights
from ..models import Builtin, ModelField
from ..numerics import Frame
from ..reference import STANDARD_DENSITY
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Message,
    Progress,
    Statuses,
    as_job,
    as_list,
    findings,
    silent,
    stage,
    warn,
)
from ..spatial import NO_HEIGHT, WGS84, Footprint, Grid, Points, as_column, locate_points, parse_crs, to_lonlat
from ..topography import CheckedBody, DensityModel, Ground, RockTable, RockUnit
from .model_fit import Misfits, require_regional, station_misfits
from .pieces import Columns, anomalous_attraction, on_all
from .regional import survey_frame
from .rock_map import RockMap, build_rock_map, with_rock_map

_CORRECTIONS = ("c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell")
_MOST_POINTS = 100_000
_FEWEST_STEPS = 200
_MOST_USUAL_STEPS = 1000
_FEWEST_STEPS_IN_BLOCK = 24
_LONGEST_LINE = 3000e3  # m
_CORRIDOR_SHARE = 0.05  # of the line's length, to each side
# A line is straight in its own CRS, and so curved on the ground.
_PIECES_FOR_LENGTH = 512
_PIECES_FOR_CROSSINGS = 8

Span = tuple[float, float]
"""From and to, in metres along the line."""


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Values at evenly spaced points on the ground along a line. NaN marks what was not computed.

    Attributes:
        x: Of each point, in the units of the line's CRS.
        y: Likewise.
        distance: Along the line from its first vertex (m), on the ellipsoid.
        height: That of the ground (m).
        curves: The corrections "c_total", "c_terrain", "c_density", "c_nt", "c_normal" and "c_shell" (m), as
            ``correct_heights`` gives them; "g_density", the anomalous masses' attraction on the ground (mGal); and
            "n_density", their effect on the geoid (m), which is n_total of ``density_effect``.
        blocks: What the line cuts through, for the figure.
        azimuths: The directions (degrees) in which its two ends point.
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the section.
        stations: Those within the corridor, or None if there are none.
        station_distance: Of each of these along the line (m).
        station_offset: Of each to the left of the line (m).
        corridor: How far (m) to each side stations were taken.
        settings: What a file of it should record, in English.
    """

    x: Floats
    y: Floats
    distance: Floats
    height: Floats
    curves: dict[str, Floats]
    blocks: list[Block]
    azimuths: tuple[float, float]
    status: Statuses
    notes: list[Message]
    stations: Misfits | None = None
    station_distance: Floats | None = None
    station_offset: Floats | None = None
    corridor: float = 0.0
    settings: dict[str, str] = field(default_factory=dict)

    @classmethod
    def along(
        cls,
        line: SectionLine,
        curves: dict[str, Floats],
        blocks: list[Block],
        stations: Misfits | None = None,
        corridor: float = 0.0,
    ) -> CrossSection:
        """One without statuses or notes."""
        along, across = line.beside(stations.longitude, stations.latitude) if stations else (None, None)
        points = line.x, line.y, line.distance, line.height
        return cls(*points, curves, blocks, line.azimuths, Statuses(), [], stations, along, across, corridor)


@as_job
def cross_section(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    *,
    crs: Any = WGS84,
    spacing: float | None = None,
    units: Sequence[RockUnit] | None = None,
    units_crs: Any = WGS84,
    table: RockTable | None = None,
    stations: Stations | None = None,
    corridor: float | None = None,
    regional: str = "plane",
    nt_disturbance: Grid | None = None,
    field: ModelField | Builtin | None = "builtin",
    step: float | None = None,
    progress: Progress = silent,
) -> CrossSection:
    """The ground along a line, and the effects of its density in full 3D: masses beside the line count too.

    Args:
        ground: The topography and its density.
        x: Of the line's vertices: longitudes (degrees), or eastings in ``crs``.
        y: Their latitudes (degrees), or northings in ``crs``.
        crs: That of the line, which is straight in it. Anything that pyproj takes.
        spacing: Between the points (m), about. By default a cell of the DEM, within 200 to 1000 steps.
        units: Rock units, in place of a density raster. They become one as in ``build_density_model``.
        units_crs: That of their outlines.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        stations: Gravity on the ground, to hold the model against.
        corridor: Stations up to this far (m) to each side count. By default about a twentieth of the line's length.
        regional: The field that is taken out of them: "constant", "plane" or "quadratic".
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        field: The global model, or None for none. It gives c_nt wherever the disturbance does not.
        step: The finest cell (m) of Stokes's integral, as in ``density_effect``.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The curves, the shapes for ``section_figure``, and the stations' misfits.
    """
    require_regional(regional)
    line = section_line(x, y, crs, ground.dem, spacing)
    reach, rocks = corridor_reach(line, corridor), None
    if units is not None:
        with stage(0, 0.05):
            rocks = build_rock_map(units, units_crs, table or RockTable.read())
        ground = with_rock_map(ground, rocks)
    on_land = stations_on_land(stations, ground.bare()) if stations else None
    with stage(0.05, 0.2):
        heights = correct_heights(
            ground, line.longitude, line.latitude, line.height, nt_disturbance=nt_disturbance, field=field, errors=None
        )
    misfits = None
    if on_land is not None:
        with stage(0.2, 0.25):
            in_corridor = stations_in_corridor(on_land, ground, line, reach)
        if not in_corridor:
            warn(empty_corridor(reach))
        else:
            with stage(0.25, 0.28):
                misfits = station_misfits(in_corridor, anomalous_attraction(ground, in_corridor), regional)
    attraction, geoid = np.full((2, len(line.points)), np.nan)
    if ground.has_density:
        with stage(0.28, 0.3):
            attraction = anomalous_attraction(ground, line.points)
        with stage(0.3, 1, Message("stage", "Integrating the effect on the geoid…")):
            geoid = density_effect_at(ground, line.points.longitude, line.points.latitude, step)
    curves = {name: getattr(heights, name) for name in _CORRECTIONS}
    curves |= line.spread({"g_density": attraction, "n_density": geoid})
    section = CrossSection.along(line, curves, section_blocks(line, ground.density_model, rocks), misfits, reach)
    # A point lacks its height only for want of a DEM, which its status says already.
    status = Statuses([remark for remark in own if remark != NO_HEIGHT] for own in heights.status.remarks)
    return replace(section, status=status, notes=findings(), settings=heights.settings)


# The line


@dataclass(frozen=True, eq=False)
class SectionLine:
    """Evenly spaced points from the first vertex of a line to the last.

    Attributes:
        vertices: A row of x and one of y, in the CRS ``wkt``.
        distance: Of each point along the line (m), on the ellipsoid.
        height: That of the ground there (m), or NaN off the DEM.
    """

    vertices: Floats
    wkt: str
    distance: Floats
    x: Floats
    y: Floats
    longitude: Floats
    latitude: Floats
    height: Floats

    @property
    def length(self) -> float:
        return float(self.distance[-1])

    @property
    def on_dem(self) -> Flags:
        return np.isfinite(self.height)

    @cached_property
    def points(self) -> Points:
        """Those on the DEM."""
        return locate_points(self.longitude[self.on_dem], self.latitude[self.on_dem], WGS84)

    def spread(self, columns: Columns) -> Columns:
        """Columns for its ``points`` as columns for the whole line, with NaN off the DEM."""
        return on_all(self.on_dem, columns)

    @property
    def azimuths(self) -> tuple[float, float]:
        """The directions (degrees) in which its two ends point away from each other."""
        ends = self.longitude[0], self.latitude[0], self.longitude[-1], self.latitude[-1]
        forward, back, _ = Geod(ellps="GRS80").inv(*ends)
        return (forward + 180) % 360, (back + 180) % 360

    def lonlat_at(self, distance: Floats) -> tuple[Floats, Floats]:
        return to_lonlat(self.wkt, *(np.interp(distance, self.distance, axis) for axis in (self.x, self.y)))

    @cached_property
    def _frame(self) -> Frame:
        return survey_frame(self.longitude, self.latitude)

    def _in_plane(self, longitude: Floats, latitude: Floats) -> Floats:
        """East plus i times north (m)."""
        east, north = self._frame.project(longitude, latitude)
        return east + 1j * north

    @cached_property
    def _chords(self) -> tuple[Floats, Floats]:
        """The ends of a few straight pieces in the plane, and their distances (m) along the line."""
        corners, distance = _knots(self.vertices, self.wkt, _PIECES_FOR_CROSSINGS)
        return self._in_plane(*to_lonlat(self.wkt, *corners)), distance

    def beside(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """The distances (m) of places along the line, and to its left. The first goes on beyond both ends."""
        places, (corners, distance) = self._in_plane(longitude, latitude), self._chords
        own = np.interp(self.distance, distance, corners)
        nearest = cKDTree(np.column_stack([own.real, own.imag])).query(np.column_stack([places.real, places.imag]))[1]
        chord = np.clip(np.searchsorted(distance, self.distance[nearest]) - 1, 0, len(corners) - 2)
        step = np.diff(corners)[chord]
        relative = (places - corners[chord]) / step
        return distance[chord] + relative.real * np.diff(distance)[chord], relative.imag * np.abs(step)

    def spans_within(self, rings: list[Floats]) -> list[Span]:
        """Where it runs inside an outline, given as closed rings of longitudes and latitudes."""
        planar, (corners, distance) = [self._in_plane(*ring.T) for ring in rings], self._chords
        first, second = (np.concatenate([ring[some] for ring in planar]) for some in (np.s_[:-1], np.s_[1:]))
        spans: list[Span] = []
        for (start, end), (begins, ends) in zip(pairwise(corners), pairwise(distance), strict=True):
            # The chord becomes the real axis from 0 to 1.
            one, other = (first - start) / (end - start), (second - start) / (end - start)
            crosses = (one.imag > 0) != (other.imag > 0)
            one, other = one[crosses], other[crosses]
            cuts = np.sort(one.real + (other - one).real * one.imag / (one - other).imag)
            for enters, leaves in (begins + (ends - begins) * cuts.clip(0, 1)).reshape(-1, 2).tolist():
                if spans and enters - spans[-1][1] < 1e-3:
                    spans[-1] = spans[-1][0], max(leaves, spans[-1][1])
                elif leaves > enters:
                    spans.append((enters, leaves))
        return spans

    def may_cross(self, bounds: Floats) -> Flags:
        """Whether boxes of west, south, east and north (degrees) come near it."""
        middle, half = (bounds[:, :2] + bounds[:, 2:]) / 2, (bounds[:, 2:] - bounds[:, :2]) / 2
        along, across = self.beside(*middle.T)
        # A degree is less than 120 km.
        reach = 120e3 * np.hypot(*half.T) + self.distance[1]
        return np.hypot(along - along.clip(0, self.length), across) < reach


def section_line(
    x: ArrayLike, y: ArrayLike, crs: Any, dem: Grid, spacing: float | None = None, most_steps: int = _MOST_USUAL_STEPS
) -> SectionLine:
    """The points are about a ``spacing`` (m) apart; or else a cell of the DEM, in no more than ``most_steps``."""
    wkt = parse_crs(crs, Message("the_line", "The line")).to_wkt()
    vertices = np.array([east := as_column(x, "x"), as_column(y, "y", len(east))])
    knots, along = _knots(vertices, wkt, _PIECES_FOR_LENGTH)
    distance = np.linspace(0, along[-1], _step_count(along[-1], spacing, min(dem.cell_sides), most_steps) + 1)
    east, north = (np.interp(distance, along, axis) for axis in knots)
    longitude, latitude = to_lonlat(wkt, east, north)
    height = np.maximum(dem.sample(longitude, latitude), 0)
    if np.isnan(height).all():
        raise InputError(
            Message(
                "line_off_dem",
                "The DEM '{name}' has no heights along the line. The line spans {line}, and the DEM {dem}.",
                name=dem.name,
                line=Footprint.around(longitude, latitude).described(),
                dem=dem.footprint.described(),
            )
        )
    return SectionLine(vertices, wkt, distance, east, north, longitude, latitude, height)


def _knots(vertices: Floats, wkt: str, fewest_pieces: int) -> tuple[Floats, Floats]:
    """The vertices and some places between them, and their distances (m) along the line on the ellipsoid."""
    no_length = Message("line_without_length", "The line has no length. Draw one with two different ends.")
    if (legs := vertices.shape[1] - 1) < 1:
        raise InputError(no_length)
    places = np.linspace(0, legs, legs * -(-fewest_pieces // legs) + 1)
    knots = np.array([np.interp(places, np.arange(legs + 1), axis) for axis in vertices])
    longitude, latitude = to_lonlat(wkt, *knots)
    if np.isnan(longitude).any():
        raise InputError(Message("line_off_the_earth", "The line leaves the Earth. Check its CRS."))
    along = np.append(0, np.cumsum(Geod(ellps="GRS80").line_lengths(longitude, latitude)))
    if along[-1] < 1:
        raise InputError(no_length)
    if along[-1] > _LONGEST_LINE:
        raise InputError(
            Message(
                "line_too_long",
                "The line is {length:.0f} km long, and the limit is {most:.0f} km.",
                length=along[-1] / 1000,
                most=_LONGEST_LINE / 1000,
            )
        )
    is_new = np.diff(along, prepend=-1) > 0
    return knots[:, is_new], along[is_new]


def _step_count(length: float, spacing: float | None, cell: float, most_steps: int) -> int:
    if spacing is None:
        # An even number puts a point on the middle.
        return 2 * round(np.clip(length / cell, _FEWEST_STEPS, most_steps) / 2)
    if not (spacing > 0 and length / spacing < _MOST_POINTS):
        raise InputError(
            Message(
                "spacing_too_small",
                "A spacing of {spacing:g} m gives more than {most:,} points. Give a larger one, in metres.",
                spacing=spacing,
                most=_MOST_POINTS,
            )
        )
    return max(round(length / spacing), 1)


# The stations beside it


def corridor_reach(line: SectionLine, given: float | None) -> float:
    """How far (m) to each side of the line stations are taken."""
    if given is not None and not given > 0:
        raise InputError(Message("corridor_without_width", "The corridor must be a positive distance, in metres."))
    return given or float(f"{_CORRIDOR_SHARE * line.length:.1g}")


def stations_in_corridor(stations: CheckedStations, ground: Ground, line: SectionLine, reach: float) -> ReducedGravity:
    """Their Bouguer anomalies for 2670 kg/m³. None is screened out: one over a narrow body is no outlier."""
    along, across = line.beside(*stations.points.usable_points()[:2])
    is_near = (np.abs(across) <= reach) & (along > -1) & (along < line.length + 1)
    return bouguer_stations(stations.only(is_near), ground.bare(), screened=False)


def empty_corridor(reach: float) -> Message:
    return Message(
        "no_station_in_corridor",
        "No usable station lies within {reach:g} m of the line. Widen the corridor, or check the stations' CRS.",
        reach=reach,
    )


# The rock that it cuts


@dataclass(frozen=True, eq=False)
class Block:
    """Rock of one density in the plane of a section. A later block covers an earlier one, and all lie in the ground.

    Attributes:
        kind: One of "rock", "unit", "level", "stratum" and "body".
        name: For the legend. It may be empty.
        density: In kg/m³. That of a body with a ``contrast`` is the mean along the line.
        distance: Places along the line (m).
        top: The height (m) of its top at those places, or NaN off the DEM.
        bottom: Likewise.
        index: That among the units, or the bodies, that were given.
        contrast: That of a body which has one (kg/m³).
        drawn: For a body, three rows (m): its top and its bottom before the surface and the geoid clip them, and what
            its dip adds to a height.
    """

    kind: str
    name: str
    density: float
    distance: Floats
    top: Floats
    bottom: Floats
    index: int = -1
    contrast: float | None = None
    drawn: Floats | None = None


def section_blocks(line: SectionLine, model: DensityModel, rocks: RockMap | None) -> list[Block]:
    """The first block is all the ground, with the standard density. ``rocks`` stand for the model's lateral density."""
    geoid, place = np.where(line.on_dem, 0.0, np.nan), (line.longitude, line.latitude)
    blocks: list[Block] = []
    if rocks:
        blocks += _unit_blocks(line, rocks)
    elif model.lateral:
        blocks += _runs(line, "rock", "", model.lateral.cell_values(*place), line.height, geoid)
    for level in model.levels[::-1]:
        ends = (line.height - end if level.depths else geoid + end for end in (level.top, level.bottom))
        top, bottom = (np.clip(end, 0, line.height) for end in ends)
        blocks += _runs(line, "level", "", level.density.cell_values(*place), top, bottom)
    blocks += _stratum_blocks(line, model)
    # A contrast adds to whatever it lies in, so nothing covers it.
    for body in sorted(model.bodies, key=lambda body: body.is_contrast):
        blocks += (_body_block(line, model, body, span) for span in line.spans_within(body.rings))
    whole = Block("rock", "", STANDARD_DENSITY, line.distance, line.height, geoid)
    return [whole, *(block for block in blocks if (block.top > block.bottom).any())]


def _distances_in(line: SectionLine, span: Span) -> Floats:
    """The span's ends and the line's points between them, with more points if those are few."""
    inner = line.distance[(line.distance > span[0]) & (line.distance < span[1])]
    return np.union1d(
        inner, np.linspace(*span, _FEWEST_STEPS_IN_BLOCK + 1 if len(inner) < _FEWEST_STEPS_IN_BLOCK else 2)
    )


def _unit_blocks(line: SectionLine, rocks: RockMap) -> Iterator[Block]:
    for index in np.flatnonzero(line.may_cross(np.array([unit.bounds for unit in rocks.units]))):
        unit = rocks.units[index]
        for span in line.spans_within(unit.rings):
            distance = _distances_in(line, span)
            top = np.interp(distance, line.distance, line.height)
            yield Block("unit", unit.label, unit.density, distance, top, 0 * top, unit.index)


def _runs(line: SectionLine, kind: str, name: str, density: Floats, top: Floats, bottom: Floats) -> Iterator[Block]:
    """A block for each stretch of one known density. Neighbours meet halfway between their points."""
    half_step = line.distance[1] / 2
    for first, end in pairwise([0, *as_list(np.flatnonzero(density[1:] != density[:-1]) + 1), len(density)]):
        if np.isfinite(density[first]):
            own = line.distance[first:end]
            distance = np.concatenate([own[:1] - half_step, own, own[-1:] + half_step]).clip(0, line.length)
            upper, lower = (np.interp(distance, line.distance, end) for end in (top, bottom))
            yield Block(kind, name, float(density[first]), distance, upper, lower)


def _stratum_blocks(line: SectionLine, model: DensityModel) -> Iterator[Block]:
    top = line.height
    for stratum in model.strata:
        value = stratum.bottom.sample(line.longitude, line.latitude)
        bottom = {"height": value, "depth": line.height - value, "thickness": top - value}[stratum.kind]
        bottom = np.where(np.isnan(value), top, np.clip(bottom, 0, top))
        name = Message("stratum_above", "the stratum above '{name}'", name=stratum.bottom.name)
        yield from _runs(line, "stratum", name, np.where(np.isnan(value), np.nan, stratum.density), top, bottom)
        top = bottom


def _body_block(line: SectionLine, model: DensityModel, body: CheckedBody, span: Span) -> Block:
    distance = _distances_in(line, span)
    place, surface = line.lonlat_at(distance), np.interp(distance, line.distance, line.height)
    rise = np.dot(body.slope, body.centroid.project(*place))
    drawn = np.array([body.top.height(surface, rise), body.bottom.height(surface, rise), rise])
    top = np.clip(drawn[0], 0, surface)
    density, contrast = body.value, None
    if body.is_contrast:
        density, contrast = float(model.lateral_at(*place).mean()) + body.value, body.value
    return Block("body", body.name, density, distance, top, np.clip(drawn[1], 0, top), body.index, contrast, drawn)
