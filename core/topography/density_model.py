"""A lateral density model from geologists' polygons."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

import numpy as np
from affine import Affine
from shapely.ops import unary_union

from ..numerics import Frame
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import (
    Floats,
    InputError,
    Message,
    Phrase,
    Progress,
    advance,
    announce,
    area_text,
    as_job,
    joined,
    listed,
    silent,
    stage,
    warn,
)
from ..spatial import (
    WGS84,
    Extent,
    Footprint,
    Grid,
    GridResult,
    RingProjector,
    covered_cells,
    ground_area,
    output_grid,
    parse_crs,
    polygons_in,
    valid_outline,
)
from .densities import conversion_notes, density_in_kilograms, with_detail
from .lithology.terms import DOUBTFUL, EXACT, GOOD, NOT_A_ROCK, Reading, Rock
from .rocks import RockTable

_DEFAULT_SECONDS = (30, 15, 3, 1)
_WANTED_CELLS_A_SIDE = 300
_LARGEST_SIGMA = 2000.0
_LONGEST_IN_NOTES = 80
_SLIVER = 1.0
"""Overlaps and gaps below this area (m²) are the rounding of shared edges."""


@dataclass(frozen=True, eq=False)
class RockUnit:
    """A mapped unit of rock. None and NaN both mean "not given".

    Attributes:
        outline: A shapely polygon or multipolygon, WKB or WKT.
        rock: Its name in the rock table, or the map's wording for it.
        density: In kg/m³. It wins over the table's.
        sigma: The standard deviation of the density (kg/m³). It wins over the table's.
        name: Stands for the unit in messages.
    """

    outline: Any
    _: KW_ONLY
    rock: str | None = None
    density: float | None = None
    sigma: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Wording:
    """One distinct wording of a map: its ``text``, the ``area`` (m²) whose density it decides, and its ``reading``."""

    text: str
    area: float
    reading: Reading


@dataclass(frozen=True, eq=False)
class DensityModel(GridResult):
    """With the ``wordings`` of its map, the largest first."""

    wordings: list[Wording] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class _Piece:
    name: str
    outline: Any
    density: float
    sigma: float


@as_job
def build_density_model(
    units: Sequence[RockUnit],
    *,
    crs: Any = WGS84,
    table: RockTable | None = None,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> DensityModel:
    """A lateral density model from polygons, on a grid in WGS 84.

    Args:
        units: The rock units. Where they overlap, the later one wins.
        crs: That of their outlines. Anything that pyproj takes.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        extent: West, south, east and north (degrees); by default, that of the units.
        resolution: The cell size (degrees); by default 30″, or finer for a small area.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The bands density and sigma (kg/m³), each the mean over the cell by area. Ground without a unit, or without a
        known density, counts as 2670 within a cell; a cell with nothing else is NaN. sigma is the mean over the units
        that have one. ``wordings`` lists each distinct wording that a density was sought from, with its ``text``,
        its ``area`` (m²) and its ``reading``, as ``RockTable.interpret`` gives it.
    """
    projector = RingProjector(parse_crs(crs, Message("the_polygon_layer", "The polygon layer")))
    table = table or RockTable.read()
    notes = list(table.notes)
    announce(Message("stage", "Reading the rock units…"))
    with stage(0, 0.15):
        pieces, wordings = _with_densities(units, table, projector)
    with stage(0.15, 0.75):
        visible = _without_overlaps(pieces, projector)
    shapes = [projector.rings(piece.outline, piece.name) for piece in visible]
    _bring_together([ring for rings in shapes for ring in rings], extent)
    layout = _layout(shapes, extent, resolution)
    announce(Message("stage", "Averaging the densities over the cells…"))
    with stage(0.8, 1):
        bands = _cell_means(layout, visible, shapes)
    return DensityModel(
        {name: replace(layout, values=values, name=name) for name, values in bands.items()},
        notes,
        dict.fromkeys(bands, "kg/m3"),
        wordings=wordings,
    )


def _bring_together(rings: list[Floats], extent: Extent | None) -> None:
    """Move rings by whole turns of longitude, to lie around the middle of the extent, or else their own."""
    if extent is None:
        middle = Frame.at_centre_of(Footprint.around(*np.concatenate(rings).T)).longitude
    else:
        middle = (extent[0] + extent[2]) / 2
    for ring in rings:
        ring[:, 0] -= 360 * np.rint(((ring[:, 0].min() + ring[:, 0].max()) / 2 - middle) / 360)


def _cell_means(layout: Grid, pieces: list[_Piece], shapes: list[list[Floats]]) -> dict[str, Floats]:
    mapped, known, density, with_sigma, sigma = sums = np.zeros((5, *layout.shape), np.float32)
    corner = np.array([layout.transform.c, layout.transform.f])
    cell = np.array([layout.transform.a, layout.transform.e])
    for done, (piece, rings) in enumerate(zip(pieces, shapes, strict=True)):
        advance(done / len(pieces))
        window, shares = covered_cells([(ring - corner) / cell for ring in rings], layout.shape)
        has_density, has_sigma = math.isfinite(piece.density), math.isfinite(piece.sigma)
        factors = np.nan_to_num([1, has_density, piece.density - STANDARD_DENSITY, has_sigma, piece.sigma])
        for total, factor in zip(sums, factors, strict=True):
            total[window] += factor * shares
    if not known.any():
        west, south, east, north = layout.bounds
        raise InputError(
            Message(
                "no_overlap",
                "The extent (longitude {west:g} to {east:g}, latitude {south:g} to {north:g}) holds no polygon with a "
                "density.",
                west=west,
                east=east,
                south=south,
                north=north,
            )
        )
    _note_gaps(layout, mapped)
    return {
        "density": np.where(known > 0, STANDARD_DENSITY + density, np.nan),
        "sigma": np.where(with_sigma > 0, sigma / np.maximum(with_sigma, 1e-12), np.nan),
    }


def _area(projector: RingProjector, geometry: Any, name: str) -> float:
    return ground_area(projector.rings(geometry, name))


def _with_areas(areas: dict[str, float]) -> Message:
    largest_first = sorted(areas, key=lambda name: -areas[name])
    return listed([with_detail(name, area_text(areas[name])) for name in largest_first], 25)


_UNMATCHED = Phrase("unmatched_rocks", "These rock names could not be read, and count as 2670 kg/m3: {value}.")
_NO_ROCKS = Phrase("not_rocks", "These say that the rock is not known, and count as 2670 kg/m3: {value}.")
_WATERS = Phrase(
    "water_or_ice",
    "These are water or ice, not rock: {value}. Their density holds from the surface down to the geoid. Where they "
    "are not that deep, give them the density of the rock beneath, and add them as 3D bodies.",
)
_DOUBTFUL = Phrase("doubtful_rocks", "These readings are doubtful. Check them in the table of wordings: {value}.")
_LOOSE = Phrase("loosely_matched_rocks", "These rock names were matched by a part of their text: {value}.")
_BLANK = Phrase("blank_units", "These have neither a density nor a rock, and count as 2670 kg/m3: {value}.")
_REPAIRED = Phrase(
    "outlines_repaired", "These outlines were not valid, and were repaired with all their parts kept: {value}."
)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_IN_NOTES else f"{text[:_LONGEST_IN_NOTES]}…"


class _Findings:
    """What the notes say of the units. The tallies hold an area (m²) for each name, or each wording."""

    def __init__(self, table: RockTable) -> None:
        self._table = table
        self.converted: list[str] = []
        self.empty: list[str] = []
        self.repaired, self.worded, self.blank = (defaultdict[str, float](float) for _ in range(3))

    def wordings(self) -> list[Wording]:
        largest_first = sorted(self.worded, key=lambda text: -self.worded[text])
        return [Wording(text, self.worded[text], self._table.interpret(text)) for text in largest_first]

    def _by_outcome(self) -> dict[Phrase, dict[str, float]]:
        tallies = {
            phrase: defaultdict[str, float](float) for phrase in (_UNMATCHED, _NO_ROCKS, _WATERS, _DOUBTFUL, _LOOSE)
        }
        for text, area in self.worded.items():
            reading = self._table.interpret(text)
            rock, confidence = reading.rock, reading.confidence
            if not rock:
                tallies[_NO_ROCKS if confidence == NOT_A_ROCK else _UNMATCHED][f"'{_shortened(text)}'"] += area
            elif confidence != EXACT:
                match = Message("matched_as", "'{text}' as {rock}", text=_shortened(text), rock=rock.name)
                tallies[{NOT_A_ROCK: _WATERS, DOUBTFUL: _DOUBTFUL, GOOD: _LOOSE}[confidence]][match] += area
        return dict(tallies)

    def refusal(self) -> Message:
        """The table's notes may hold the cause, such as its encoding."""
        refusal = Message("no_density", "No polygon has a density, or a rock of the table.")
        if self.worded:
            refusal = Message(
                "no_density",
                "No polygon has a density, or a rock of the table. These rock names are not in the table: {names}.",
                names=_with_areas({f"'{_shortened(text)}'": area for text, area in self.worded.items()}),
            )
        if causes := [note for note in self._table.notes if note.kind == "not_unicode"]:
            return Message("no_density", "{cause}", cause=joined([refusal, *causes]))
        return refusal

    def notes(self) -> list[Message]:
        tallies = self._by_outcome() | {_BLANK: self.blank, _REPAIRED: self.repaired}
        notes = conversion_notes(self.converted)
        notes += [phrase.of(_with_areas(tally)) for phrase, tally in tallies.items() if tally]
        if self.empty:
            notes.append(
                Message(
                    "empty_outlines",
                    "These have no outline with an area, and were left out: {names}.",
                    names=listed(self.empty),
                )
            )
        return notes


def _with_densities(
    units: Sequence[RockUnit], table: RockTable, projector: RingProjector
) -> tuple[list[_Piece], list[Wording]]:
    """Valid outlines, with NaN for a density that is not known."""
    pieces, found = [], _Findings(table)
    for number, unit in enumerate(units, 1):
        advance(number / len(units))
        name = unit.name or Message("unit_number", "unit {number}", number=number)
        outline, was_broken = valid_outline(unit.outline, name)
        if outline.is_empty:
            found.empty.append(name)
            continue
        text = " ".join((unit.rock or "").split())
        rock = table.interpret(text).rock if text else None
        sigma = unit_sigma(unit, rock, name, found.converted)
        if was_broken:
            found.repaired[name] += _area(projector, outline, name)
        if unit.density is not None and not math.isnan(unit.density):
            density = density_in_kilograms(unit.density, name, found.converted)
        else:
            density = rock.density if rock else math.nan
            (found.worded if text else found.blank)[text or name] += _area(projector, outline, name)
        pieces.append(_Piece(name, outline, density, math.nan if math.isnan(density) else sigma))
    if not any(math.isfinite(piece.density) for piece in pieces):
        raise InputError(found.refusal())
    warn(*found.notes())
    if unused := [f"'{_shortened(text)}'" for text in table.unused_edits(found.worded)]:
        warn(
            Message(
                "unused_edits", "These edited rows of the table apply to no polygon: {names}.", names=listed(unused)
            )
        )
    return pieces, found.wordings()


def unit_sigma(unit: RockUnit, rock: Rock | None, name: str, converted: list[str]) -> float:
    """The unit's own in kg/m³, or else its rock's, or NaN."""
    if unit.sigma is None or math.isnan(unit.sigma):
        return rock.sigma if rock else math.nan
    if not 0 <= unit.sigma <= _LARGEST_SIGMA:
        raise InputError(
            Message(
                "implausible_sigma",
                "The sigma of {name} is {sigma:g}. It must lie between 0 and {largest:g} kg/m3.",
                name=name,
                sigma=unit.sigma,
                largest=_LARGEST_SIGMA,
            )
        )
    if 0 < unit.sigma < 1:
        converted.append(with_detail(Message("sigma_of", "the sigma of {name}", name=name), f"{unit.sigma:g}"))
        return unit.sigma * 1000
    return unit.sigma


def _without_overlaps(pieces: list[_Piece], projector: RingProjector) -> list[_Piece]:
    """What shows of each piece when later ones lie on top."""
    bounds = np.array([piece.outline.bounds for piece in pieces])
    visible, hidden = [], {}
    for index, piece in enumerate(pieces):
        advance(index / len(pieces))
        later = bounds[index + 1 :]
        near = np.flatnonzero(((later[:, :2] < bounds[index, 2:]) & (later[:, 2:] > bounds[index, :2])).all(axis=1))
        others = [pieces[index + 1 + other].outline for other in near]
        above = [other for other in others if piece.outline.relate_pattern(other, "2********")]
        rest = piece.outline.difference(unary_union(above)) if above else piece.outline
        if (
            above
            and (lost := _area(projector, piece.outline, piece.name) - _area(projector, rest, piece.name)) > _SLIVER
        ):
            hidden[piece.name] = lost
        if polygons_in(rest):
            visible.append(replace(piece, outline=rest))
    if hidden:
        warn(
            Message(
                "overlapping_units",
                "Polygons overlap by {area}. The later one wins, as it is drawn on top. Hidden are parts of {names}.",
                area=area_text(sum(hidden.values())),
                names=_with_areas(hidden),
            )
        )
    return visible


def _layout(
    shapes: list[list[Floats]], extent: tuple[float, float, float, float] | None, resolution: float | None
) -> Grid:
    corners = np.concatenate([ring for rings in shapes for ring in rings])
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    west, south, east, north = extent = extent or (west, south, east, north)
    if south < -90.001 or north > 90.001:
        raise InputError(
            Message(
                "extent_not_in_degrees",
                "The extent (y {south:g} to {north:g}) is not in degrees. Give it with its CRS.",
                south=south,
                north=north,
            )
        )
    side = 3600 * max(east - west, north - south)
    cell = (
        next((seconds for seconds in _DEFAULT_SECONDS if side / seconds >= _WANTED_CELLS_A_SIDE), _DEFAULT_SECONDS[-1])
        / 3600
    )
    name = Message("the_density_model", "the density model")
    return output_grid(Grid(np.zeros((1, 1)), Affine.scale(cell, -cell), WGS84, name), extent, resolution)


def _note_gaps(layout: Grid, mapped: Floats) -> None:
    _, latitude = layout.coordinates(np.zeros(layout.shape[0]), np.arange(layout.shape[0]))
    cell_area = (RADIUS * np.radians(layout.transform.a)) ** 2 * np.cos(np.radians(latitude))
    gaps = np.where(mapped < 1 - 1e-5, 1 - mapped, 0).sum(axis=1, dtype=float) @ cell_area
    if gaps > _SLIVER:
        share = 100 * gaps / (cell_area.sum() * layout.shape[1])
        warn(
            Message(
                "unmapped_gaps",
                "Gaps without a polygon take up {area}, {share:.2g} % of the grid. They count as 2670 kg/m3.",
                area=area_text(gaps),
                share=share,
            )
        )
