"""The rock units of a geological map, and the one way from a unit to its density."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

from ..runtime import InputError, Message, advance, warn
from ..spatial import valid_outline
from .densities import density_in_kilograms, given_number, warn_of_grams, with_detail
from .lithology.rock_table import RockTable
from .lithology.vocabulary import Reading, Rock

_LARGEST_SIGMA = 2000.0  # kg/m³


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
        sigma = unit_sigma(unit, rock, name, converted)
        density = rock.density if rock else math.nan
        if (own := given_number(unit.density)) is not None:
            density, reading = density_in_kilograms(own, name, converted), None
        resolved.append(ResolvedUnit(index, unit, name, wording, reading, density, sigma))
    warn_of_grams(converted)
    return resolved


def unit_sigma(unit: RockUnit, rock: Rock | None, name: str, converted: list[str]) -> float:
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
