"""The rock units of a geological map: the density of each, what shows of it, and their means over a grid's cells."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from shapely.ops import unary_union

from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, Phrase, advance, area_text, joined, listed, stage, warn
from ..spatial import Grid, RingProjector, covered_cells, ground_area, parse_crs, polygons_in, valid_outline
from .densities import density_in_kilograms, given_number, warn_of_grams, with_detail
from .lithology.rock_table import RockTable
from .lithology.vocabulary import DOUBTFUL, EXACT, GOOD, NOT_A_ROCK, Reading, Rock

_LARGEST_SIGMA = 2000.0  # kg/m³
_LONGEST_QUOTE = 80  # characters of a wording in a warning
_SLIVER = 1.0  # m²: smaller overlaps and gaps are the rounding of shared edges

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


@dataclass(frozen=True, eq=False)
class ResolvedUnit:
    """A rock unit with its density found."""

    index: int
    """Among the units that were given."""
    given: RockUnit
    name: str
    """Its own, or else one from its number."""
    wording: str
    """Its rock as the map words it, with single spaces; or empty."""
    reading: Reading | None
    """How the table read the wording. None if the unit has a density of its own, or no wording."""
    density: float
    sigma: float
    """Both in kg/m³, and NaN if they are not known."""

    @property
    def outline(self) -> Any:
        """A valid multipolygon, which may be empty."""
        return self._repair[0]

    @property
    def was_repaired(self) -> bool:
        return self._repair[1]

    @cached_property
    def _repair(self) -> tuple[Any, bool]:
        return valid_outline(self.given.outline, self.name)


def resolve_units(units: Sequence[RockUnit], table: RockTable) -> list[ResolvedUnit]:
    """Give each unit its own density and sigma, or else those of its rock in the table."""
    warn(*table.notes)
    resolved = []
    converted: list[str] = []
    for index, unit in enumerate(units):
        advance(index / len(units))
        name = unit.name or Message("unit_number", "unit {number}", number=index + 1)
        wording = " ".join((unit.rock or "").split())
        reading = table.interpret(wording) if wording else None
        rock = reading.rock if reading else None
        sigma = _unit_sigma(unit, rock, name, converted)
        density = rock.density if rock else math.nan
        if (own := given_number(unit.density)) is not None:
            density, reading = density_in_kilograms(own, name, converted), None
        resolved.append(ResolvedUnit(index, unit, name, wording, reading, density, sigma))
    warn_of_grams(converted)
    return resolved


def _unit_sigma(unit: RockUnit, rock: Rock | None, name: str, converted: list[str]) -> float:
    """The unit's own sigma in kg/m³, or else its rock's, or NaN."""
    if (sigma := given_number(unit.sigma)) is None:
        return rock.sigma if rock else math.nan
    if not 0 <= sigma <= _LARGEST_SIGMA:
        raise InputError(
            Message(
                "implausible_sigma",
                "The sigma of {name} is {sigma:g}. It must lie between 0 and {largest:g} kg/m3.",
                name=name,
                sigma=sigma,
                largest=_LARGEST_SIGMA,
            )
        )
    if 0 < sigma < 1:
        converted.append(with_detail(Message("sigma_of", "the sigma of {name}", name=name), f"{sigma:g}"))
        return sigma * 1000
    return sigma


@dataclass(frozen=True)
class Wording:
    """One distinct wording of a map: its ``text``, the ``area`` (m²) whose density it decides, and its ``reading``."""

    text: str
    area: float
    reading: Reading


class Outcrop(NamedTuple):
    """What shows of a unit when the later ones lie on top."""

    unit: ResolvedUnit
    rings: list[Floats]
    """Closed rings of (longitude, latitude) rows."""


def read_map(units: Sequence[RockUnit], crs: Any, table: RockTable) -> tuple[list[Outcrop], list[Wording]]:
    """The outcrops of the units, and their wordings from the largest area down. It warns of what is not clear."""
    projector = RingProjector(parse_crs(crs, Message("the_polygon_layer", "The polygon layer")))
    with stage(0, 0.1):
        resolved = resolve_units(units, table)
    with stage(0.1, 0.2):
        areas = _areas_to_report(resolved, projector)
    drawn = [unit for unit in resolved if not unit.outline.is_empty]
    worded = _totals([(unit.wording, area) for unit, area in areas.items() if unit.reading])
    if not any(math.isfinite(unit.density) for unit in drawn):
        raise InputError(_refusal_without_densities(worded, table))
    wordings = [Wording(text, area, table.interpret(text)) for text, area in worded.items()]
    _warn_of_readings(wordings)
    _warn_with_areas(_BLANK, [(unit.name, area) for unit, area in areas.items() if _is_blank(unit)])
    _warn_with_areas(_REPAIRED, [(unit.name, area) for unit, area in areas.items() if unit.was_repaired])
    if empty := [unit.name for unit in resolved if unit.outline.is_empty]:
        warn(
            Message(
                "empty_outlines", "These have no outline with an area, and were left out: {names}.", names=listed(empty)
            )
        )
    if unused := [f"'{_shortened(text)}'" for text in table.unused_edits(worded)]:
        warn(
            Message(
                "unused_edits", "These edited rows of the table apply to no polygon: {names}.", names=listed(unused)
            )
        )
    with stage(0.2, 1):
        return _outcrops(drawn, projector), sorted(wordings, key=lambda wording: -wording.area)


def _is_blank(unit: ResolvedUnit) -> bool:
    return math.isnan(unit.density) and not unit.wording


def _areas_to_report(units: Sequence[ResolvedUnit], projector: RingProjector) -> dict[ResolvedUnit, float]:
    """The areas (m²) of those units that a warning, or the table of wordings, may name."""
    areas = {}
    for unit in units:
        advance(unit.index / len(units))
        if not unit.outline.is_empty and (unit.reading or unit.was_repaired or _is_blank(unit)):
            areas[unit] = ground_area(projector.rings(unit.outline, unit.name))
    return areas


def _totals(areas: Sequence[tuple[str, float]]) -> dict[str, float]:
    totals = defaultdict[str, float](float)
    for name, area in areas:
        totals[name] += area
    return totals


def _with_areas(areas: Sequence[tuple[str, float]]) -> Message:
    """A list of the names, each with its total area, the largest first."""
    totals = sorted(_totals(areas).items(), key=lambda entry: -entry[1])
    return listed([with_detail(name, area_text(area)) for name, area in totals], 25)


def _warn_with_areas(warning: Phrase, areas: Sequence[tuple[str, float]]) -> None:
    if areas:
        warn(warning.of(_with_areas(areas)))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def _warn_of_readings(wordings: Sequence[Wording]) -> None:
    """Of every wording that is not just the name of a rock."""
    areas: dict[Phrase, list[tuple[str, float]]] = {
        warning: [] for warning in (_UNMATCHED, _NO_ROCKS, _WATERS, _DOUBTFUL, _LOOSE)
    }
    for wording in wordings:
        text, rock, confidence = _shortened(wording.text), wording.reading.rock, wording.reading.confidence
        if not rock:
            areas[_NO_ROCKS if confidence == NOT_A_ROCK else _UNMATCHED].append((f"'{text}'", wording.area))
        elif confidence != EXACT:
            match = Message("matched_as", "'{text}' as {rock}", text=text, rock=rock.name)
            areas[{NOT_A_ROCK: _WATERS, DOUBTFUL: _DOUBTFUL, GOOD: _LOOSE}[confidence]].append((match, wording.area))
    for warning, own in areas.items():
        _warn_with_areas(warning, own)


def _refusal_without_densities(worded: dict[str, float], table: RockTable) -> Message:
    refusal = Message("no_density", "No polygon has a density, or a rock of the table.")
    if worded:
        refusal = Message(
            "no_density",
            "No polygon has a density, or a rock of the table. These rock names are not in the table: {names}.",
            names=_with_areas([(f"'{_shortened(text)}'", area) for text, area in worded.items()]),
        )
    # A table that was read in the wrong encoding matches no name.
    if causes := [note for note in table.notes if note.kind == "not_unicode"]:
        return Message("no_density", "{cause}", cause=joined([refusal, *causes]))
    return refusal


def _outcrops(units: Sequence[ResolvedUnit], projector: RingProjector) -> list[Outcrop]:
    bounds = np.array([unit.outline.bounds for unit in units])
    outcrops, hidden = [], []
    for index, unit in enumerate(units):
        advance(index / len(units))
        later = bounds[index + 1 :]
        near = np.flatnonzero(((later[:, :2] < bounds[index, 2:]) & (later[:, 2:] > bounds[index, :2])).all(axis=1))
        others = [units[index + 1 + other].outline for other in near]
        # The pattern holds for polygons that share an area, and not only an edge.
        above = [other for other in others if unit.outline.relate_pattern(other, "2********")]
        rest = unit.outline.difference(unary_union(above)) if above else unit.outline
        rings = projector.rings(rest, unit.name)
        if above and (lost := ground_area(projector.rings(unit.outline, unit.name)) - ground_area(rings)) > _SLIVER:
            hidden.append((unit.name, lost))
        if polygons_in(rest):
            outcrops.append(Outcrop(unit, rings))
    if hidden:
        warn(
            Message(
                "overlapping_units",
                "Polygons overlap by {area}. The later one wins, as it is drawn on top. Hidden are parts of {names}.",
                area=area_text(sum(area for _, area in hidden)),
                names=_with_areas(hidden),
            )
        )
    return outcrops


def mean_densities(layout: Grid, outcrops: Sequence[Outcrop]) -> tuple[Grid, Grid]:
    """The density and its sigma (kg/m³) in each cell of a north-up grid in degrees, as means by area."""
    mapped, known, contrast, with_sigma, sigma = np.zeros((5, *layout.shape), np.float32)
    corner = np.array([layout.transform.c, layout.transform.f])
    cell = np.array([layout.transform.a, layout.transform.e])
    for done, (unit, rings) in enumerate(outcrops):
        advance(done / len(outcrops))
        window, shares = covered_cells([(ring - corner) / cell for ring in rings], layout.shape)
        mapped[window] += shares
        if math.isfinite(unit.density):
            known[window] += shares
            contrast[window] += (unit.density - STANDARD_DENSITY) * shares
            if math.isfinite(unit.sigma):
                with_sigma[window] += shares
                sigma[window] += unit.sigma * shares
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
    _warn_of_gaps(layout, mapped)
    return (
        replace(layout, values=np.where(known > 0, STANDARD_DENSITY + contrast, np.nan)),
        replace(layout, values=np.where(with_sigma > 0, sigma / np.maximum(with_sigma, 1e-12), np.nan)),
    )


def _warn_of_gaps(layout: Grid, mapped: Floats) -> None:
    _, latitude = layout.coordinates(np.zeros(layout.shape[0]), np.arange(layout.shape[0]))
    width, height = RADIUS * np.radians([layout.transform.a, -layout.transform.e])
    cell_area = width * height * np.cos(np.radians(latitude))
    gaps = np.where(mapped < 1 - 1e-5, 1 - mapped, 0).sum(axis=1, dtype=float) @ cell_area
    if gaps > _SLIVER:
        warn(
            Message(
                "unmapped_gaps",
                "Gaps without a polygon take up {area}, {share:.2g} % of the grid. They count as 2670 kg/m3.",
                area=area_text(gaps),
                share=100 * gaps / (cell_area.sum() * layout.shape[1]),
            )
        )
