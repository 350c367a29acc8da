"""Single densities as users type them: in kg/m³, or in g/cm³."""

from __future__ import annotations

import math

from ..reference import HEAVIEST, LIGHTEST
from ..runtime import InputError, Message, listed, warn


def given_number(value: float | None) -> float | None:
    """None for both ways of leaving a number out, None and NaN."""
    return None if value is None or math.isnan(value) else float(value)


def density_in_kilograms(density: float, owner: str, converted: list[str]) -> float:
    """One density in kg/m³. ``owner`` names it in a refusal, and is added to ``converted`` if it was in g/cm³."""
    if LIGHTEST <= density * 1000 <= HEAVIEST:
        converted.append(with_detail(owner, f"{density:g}"))
        return density * 1000
    if not LIGHTEST <= density <= HEAVIEST:
        raise InputError(
            Message(
                "implausible_density",
                "The density of {owner} is {density:g}. It must lie between {lightest:g} and {heaviest:g} kg/m3. "
                "Give a whole density here, not a contrast.",
                owner=owner,
                density=density,
                lightest=LIGHTEST,
                heaviest=HEAVIEST,
            )
        )
    return density


def warn_of_grams(converted: list[str]) -> None:
    """One warning for all the densities that ``density_in_kilograms`` has converted."""
    if converted:
        warn(Message("densities_in_grams", "Densities were taken as g/cm3 for {names}.", names=listed(converted)))


def with_detail(name: str, detail: str) -> Message:
    """An entry in a list of names, such as "granite (2.65)"."""
    return Message("with_detail", "{name} ({detail})", name=name, detail=detail)
